package exhibit

// This file gives an exhibit the parts of the ports that it uses, as its lowest image.

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const howToGetPorts = "run make ports, or use a release"

// offered returns the ports that the exhibit may take from.
func (p *packer) offered() []*ports.Port {
	if p.Ports == nil || p.Manifest.Ports == false {
		return nil
	}
	return p.Ports.Ports
}

func (p *packer) addPorts() (err error) {
	tree, err := p.openTree(nil)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, tree.Close()) }()
	own := map[string]bool{}
	for _, layer := range p.layers {
		for _, file := range layer.Image.Files() {
			own[file.Path] = !isDir(file)
		}
	}
	saved, running, err := p.enter(tree)
	if err != nil {
		return err
	}
	p.installed.fs = tree
	n := newNeeds(p.installed, p.offered(), own)
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(own)), saved) {
		if n.byName[name] == nil && name != "/etc/motd" {
			n.addOwn(name)
		}
	}
	for _, text := range slices.Concat(running, p.Manifest.texts()) {
		n.addScript(text)
	}
	if err := errors.Join(p.addRequested(n), p.addDisplay(n)); err != nil {
		return err
	}
	var fontLists map[string]string
	if p.Manifest.Display != nil {
		if fontLists, err = n.addFonts(); err != nil {
			return err
		}
	}
	if err := errors.Join(n.addLaunchers(), n.err); err != nil {
		return err
	}
	p.hasAllPorts = false
	return errors.Join(p.writePorts(n, own, fontLists), p.addSources(n, own))
}

// enter brings a machine to where the exhibit starts. It returns the files that a snapshot has, and its processes' commands.
func (p *packer) enter(tree *vfs.FS) (files, commands []string, err error) {
	m := p.Manifest
	if m.Snapshot == "" {
		media := rack{Manifest: m, fs: tree}
		return nil, nil, media.mountAll(p.isWhole())
	}
	restored, err := p.restore(tree)
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, restored.Close()) }()
	if display := restored.Display(); display != nil {
		m.Display, m.noDisplay = displayOf(display), false
	}
	for _, process := range restored.Processes() {
		commands = append(commands, process.Command)
	}
	return changedNames(tree, "/", rootDevice(tree)), commands, nil
}

// changedNames lists the files below a folder that are not the images'.
func changedNames(tree *vfs.FS, folder string, device uint32) (names []string) {
	children, _ := tree.ReadDir(superuser, folder) // what cannot be read starts no program
	for _, child := range children {
		switch name := path.Join(folder, child.Name); {
		case !child.Node.Difference().Changed || child.Dev != device:
		case child.Node.IsDir():
			names = append(names, changedNames(tree, name, device)...)
		default:
			names = append(names, name)
		}
	}
	return names
}

func rootDevice(tree *vfs.FS) uint32 {
	// Neither can fail for the root.
	root, _ := tree.Lookup(superuser, "/")
	stat, _ := root.Stat()
	return stat.Dev
}

func (p *packer) restore(tree *vfs.FS) (*kernel.Kernel, error) {
	restored, err := kernel.Restore(kernel.Config{FS: tree}, p.snapshot)
	if err != nil {
		m := p.Manifest
		return nil, m.draft.mistake("snapshot", "%s: %w", m.draft.hostPath("snapshot", m.Snapshot), err)
	}
	return restored.Kernel, nil
}

// texts returns what the manifest itself gives to a shell.
func (m *Manifest) texts() []string {
	texts := slices.Clone(m.Command)
	for _, name := range slices.Sorted(maps.Keys(m.Env)) {
		texts = append(texts, m.Env[name])
	}
	for _, step := range m.demo() {
		if typed, ok := step["type"].(string); ok {
			texts = append(texts, strings.ReplaceAll(typed, "\r", "\n"))
		}
	}
	return texts
}

// addRequested takes in the ports, or single commands, that the manifest asks for.
func (p *packer) addRequested(n *needs) error {
	m := p.Manifest
	names, _ := m.Ports.([]any)
	if p.Ports == nil && (m.Ports == true || len(names) > 0) {
		return m.draft.mistake("ports", "the ports have not been built: %s", howToGetPorts)
	}
	if m.Ports == true {
		for _, port := range p.Ports.Ports {
			n.addWhole(port)
		}
	}
	for i, item := range names {
		name := item.(string) // Check has passed it
		if port := p.Ports.Named(name); port != nil {
			n.addWhole(port)
		} else if n.byName[n.locate(name)] != nil {
			n.follow([]string{name})
		} else {
			var known []string
			for _, port := range p.Ports.Ports {
				known = append(known, port.Name)
			}
			return m.draft.mistake(fmt.Sprintf("ports[%d]", i), "%s is neither a port nor a command of one: choose from %s", name, strings.Join(known, ", "))
		}
	}
	return nil
}

func (p *packer) addDisplay(n *needs) error {
	m := p.Manifest
	wasGiven := m.Display != nil
	client := n.chooseDisplay()
	switch {
	case m.Display == nil && m.demoNeedsDisplay():
		return m.draft.mistake("kiosk", "the demo has steps for a display, and the exhibit has none")
	case m.Display == nil:
		return nil
	case n.addDisplay() || !p.isWhole():
	case wasGiven || client == "":
		return m.draft.mistake("display", "a display needs the X server, which is a port: %s", howToGetPorts)
	case m.Display.Frameless:
		return fmt.Errorf("%s needs a display, and so the X server, which is a port: %s", client, howToGetPorts)
	default:
		m.Display, p.Notes = nil, append(p.Notes, fmt.Sprintf("%s needs a display, and the exhibit has no X server: %s.", client, howToGetPorts))
		return nil
	}
	if p.Screen = "a desktop"; m.Display.Frameless {
		p.Screen = "one program, which fills the frame"
		if !wasGiven && n.startsShellAfter {
			p.Start = client
		}
	}
	return nil
}

func isDir(file fsimage.File) bool { return file.Mode&abi.S_IFMT == abi.S_IFDIR }

// writePorts leaves out the files that the exhibit's other images have, as they do when it is packed again.
func (p *packer) writePorts(n *needs, own map[string]bool, fontLists map[string]string) error {
	if len(n.chosen) == 0 {
		return nil
	}
	all := p.Ports.Image.Files()
	var files []fsimage.File
	filled, used := map[string]bool{}, map[string]bool{}
	for _, file := range all {
		if isDir(file) {
			continue
		}
		known := n.byName[file.Path]
		isWanted := !own[file.Path] && (known == nil && p.Manifest.Ports == true || known != nil && known.wanted)
		for dir := file.Path; dir != "/"; {
			dir = path.Dir(dir)
			filled[dir], used[dir] = true, used[dir] || isWanted
		}
		if text, ok := fontLists[file.Path]; ok {
			file.Content, file.Data = nil, []byte(text)
		}
		if isWanted {
			files = append(files, file)
		}
	}
	if len(files) == 0 {
		return nil
	}
	// A folder that a port leaves empty, as for saved games, goes with the one that it is in.
	for _, file := range all {
		if isDir(file) && (used[file.Path] || !filled[file.Path] && used[path.Dir(file.Path)]) {
			files, used[file.Path] = append(files, file), true
		}
	}
	stored := func(hash fsimage.Hash) []byte {
		data, _ := fs.ReadFile(p.Ports.Site, ports.Folder+"/"+hash.Path()) // one that is not there is compressed anew
		return data
	}
	index, err := writeImage(filepath.Join(p.stage, imageFolder), files, stored)
	if err != nil {
		return fmt.Errorf("the ports: %w", err)
	}
	layer, err := OpenImage(filepath.Join(p.stage, imageFolder, index))
	p.Manifest.Images = slices.Insert(p.Manifest.Images, 0, path.Join(imageFolder, index))
	p.layers = slices.Insert(p.layers, 0, fsimage.Layer{Image: layer})
	return err
}
