package main

// This file makes the layer that puts the ports in a machine.

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/internal/tools/stage"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	// listCommand lists the ports. /etc/profile mentions it if it is there.
	listCommand = "/usr/local/bin/ports"
	othersWrite = 0o002
	// The list fits the screen of a phone.
	titleWidth, listingWidth = 16, 48
)

// A layer gathers the ports' files.
type layer struct {
	below  map[string]fsimage.File
	files  map[string]fsimage.File
	owners map[string]string
}

// writeImage returns the name of the index, within ports.Folder.
func writeImage(site tree, all []*port, recipes string) (string, error) {
	base, err := image.Base()
	if err != nil {
		return "", err
	}
	l := layer{below: map[string]fsimage.File{}, files: map[string]fsimage.File{}, owners: map[string]string{}}
	for _, file := range base.Files() {
		l.below[file.Path] = file
	}
	var listing strings.Builder
	for _, p := range all {
		if err := l.addPort(p); err != nil {
			return "", err
		}
		listing.WriteString(p.entry())
	}
	if err := l.addProfiles(all, recipes, base); err != nil {
		return "", err
	}
	script := "#!/usr/bin/sh\ncat <<'END'\n" + listing.String() + "\nThe licences are in /usr/local/share/doc.\nEND\n"
	bin := l.below["/usr/bin"]
	if _, err := l.add("the list of ports", fsimage.File{Path: listCommand, Mode: abi.S_IFREG | 0o555, UID: bin.UID, GID: bin.GID, Data: []byte(script)}); err != nil {
		return "", err
	}
	return l.write(site)
}

func (l *layer) addPort(p *port) error {
	files, err := p.files()
	if err != nil {
		return err
	}
	for _, file := range files {
		name, err := l.add(p.Name, file)
		if err != nil {
			return err
		}
		if !isDir(file) {
			p.Files = append(p.Files, name)
		}
	}
	return nil
}

func isDir(file fsimage.File) bool { return file.Mode&abi.S_IFMT == abi.S_IFDIR }

// add returns where the file comes to lie.
func (l *layer) add(owner string, file fsimage.File) (string, error) {
	if file.Path = l.place(file.Path, isDir(file)); file.Link != "" {
		file.Link = l.place(file.Link, false)
	}
	old, inBase := l.below[file.Path]
	other, taken := l.files[file.Path]
	switch {
	case inBase && (!isDir(file) || !isDir(old)):
		return "", fmt.Errorf("%s would hide the base system's %s", owner, file.Path)
	case inBase: // The uppermost directory's attributes are those that show.
		file.Mode, file.UID, file.GID, file.Mtime = old.Mode, old.UID, old.GID, old.Mtime
	case taken && isDir(file) && isDir(other):
		file.Mode |= other.Mode
	case taken && (file.Mode != other.Mode || file.Target != other.Target || file.Link != other.Link || !bytes.Equal(file.Data, other.Data)):
		return "", fmt.Errorf("both %s and %s install %s", l.owners[file.Path], owner, file.Path)
	}
	l.files[file.Path], l.owners[file.Path] = file, owner
	return file.Path, nil
}

// place follows the base system's links to folders, such as /bin.
func (l *layer) place(name string, isFolder bool) string {
	if name == "/" {
		return name
	}
	dir := l.place(path.Dir(name), true)
	name = path.Join(dir, path.Base(name))
	switch target := l.below[name].Target; {
	case !isFolder || target == "":
		return name
	case path.IsAbs(target):
		return l.place(path.Clean(target), true)
	default:
		return l.place(path.Join(dir, target), true)
	}
}

// write compresses only the chunks that the site does not have yet.
func (l *layer) write(site tree) (string, error) {
	var files []fsimage.File
	for _, file := range l.files {
		files = append(files, file)
	}
	var index bytes.Buffer
	err := fsimage.RebuildRemote(&index, files,
		func(hash fsimage.Hash) int { return site.keep(ports.Folder + "/" + hash.Path()) },
		func(hash fsimage.Hash, stored []byte) error {
			return site.replace(ports.Folder+"/"+hash.Path(), stored)
		})
	if err != nil {
		return "", err
	}
	written, err := fsimage.OpenRemote(index.Bytes(), nil)
	if err != nil {
		return "", err
	}
	name := ports.IndexName(sha256.Sum256(index.Bytes()))
	return name, errors.Join(site.write(ports.Folder+"/"+name, index.Bytes()), site.write(ports.OutlineFile, written.Outline()))
}

// files returns the port's files. They are read-only, but for those that it installed for all to write, such as scores.
func (p *port) files() ([]fsimage.File, error) {
	files, err := stage.Read(p.root())
	if err != nil {
		return nil, err
	}
	for i, file := range files {
		info, err := os.Lstat(filepath.Join(p.root(), file.Path))
		if err != nil {
			return nil, err
		}
		if file.Target == "" && file.Link == "" && info.Mode()&othersWrite != 0 {
			files[i].Mode |= 0o222
		}
	}
	return files, nil
}

// entry returns the port's lines in the list: its title, and then its programs. A library has none.
func (p *port) entry() string {
	var names []string
	for _, file := range p.Files {
		if slices.Contains(ports.ProgramFolders, path.Dir(file)) {
			names = append(names, path.Base(file))
		}
	}
	if len(names) == 0 {
		return ""
	}
	slices.Sort(names)
	text, line := "", fmt.Sprintf("%-*s", titleWidth, p.Title+" "+p.Version)
	for _, name := range slices.Compact(names) {
		if len(line)+1+len(name) > listingWidth {
			text, line = text+line+"\n", strings.Repeat(" ", titleWidth)
		}
		line += " " + name
	}
	return text + line + "\n"
}
