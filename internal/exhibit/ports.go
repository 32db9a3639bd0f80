package exhibit

// This file gives an exhibit the parts of the ports that it uses, as its lowest image.

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/internal/profile"
	"github.com/quadrant-emu/quadrant/kernel/abi"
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
	if err := errors.Join(p.addRequested(n), p.settleDisplay(n)); err != nil {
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
		isShared := p.Manifest.Ports == true || path.Dir(file.Path) == profile.Folder
		isWanted := !own[file.Path] && (known == nil && isShared || known != nil && known.wanted)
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
		// The site may be a server, which need not say plainly that it lacks a chunk.
		if !p.Ports.Image.Has(hash) {
			return nil
		}
		data, _ := fs.ReadFile(p.Ports.Site, ports.Folder+"/"+hash.Path()) // one that is not there is compressed anew
		return data
	}
	index, err := writeImage(p.stage.below(imageFolder), files, stored)
	if err != nil {
		return fmt.Errorf("the ports: %w", err)
	}
	layer, err := openImage(p.stage.read, path.Join(imageFolder, index))
	p.Manifest.Images = slices.Insert(p.Manifest.Images, 0, path.Join(imageFolder, index))
	p.layers = slices.Insert(p.layers, 0, fsimage.Layer{Image: layer})
	return err
}
