package main

// This file makes the layer that puts the ports in a machine.

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/exhibit"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/internal/stage"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	// listCommand lists the ports. /etc/profile mentions it if it is there.
	listCommand = "/usr/local/bin/ports"
	othersWrite = 0o002
	// The list fits the screen of a phone.
	titleWidth, listingWidth = 16, 48
)

var programFolders = []string{"/usr/local/bin", "/usr/games"}

// writeImage returns the name of the index, within the site.
func writeImage(site tree, all []*port) (string, error) {
	base, err := image.Base()
	if err != nil {
		return "", err
	}
	below := inodesByPath(base)
	owners := map[string]string{listCommand: "the list of ports"}
	var layer []fsimage.File
	var listing strings.Builder
	for _, p := range all {
		files, err := p.files()
		if err != nil {
			return "", err
		}
		for _, file := range files {
			isDir := file.Mode&abi.S_IFMT == abi.S_IFDIR
			old, inBase := below[file.Path]
			switch {
			case inBase && (!isDir || old.Mode&abi.S_IFMT != abi.S_IFDIR):
				return "", fmt.Errorf("%s would hide the base system's %s", p.Name, file.Path)
			case inBase: // The uppermost directory's attributes are those that show.
				file.Mode, file.UID, file.GID, file.Mtime = old.Mode, old.UID, old.GID, old.Mtime
			case !isDir && owners[file.Path] != "":
				return "", fmt.Errorf("both %s and %s install %s", owners[file.Path], p.Name, file.Path)
			}
			owners[file.Path] = p.Name
			layer = append(layer, file)
		}
		listing.WriteString(p.entry(files))
	}
	script := "#!/usr/bin/sh\ncat <<'END'\n" + listing.String() + "\nThe licences are in /usr/local/share/doc.\nEND\n"
	layer = append(layer, fsimage.File{Path: listCommand, Mode: abi.S_IFREG | 0o555, UID: layer[0].UID, GID: layer[0].GID, Data: []byte(script)})
	index, err := exhibit.WriteImage(site.path(ports.Folder), layer)
	return path.Join(ports.Folder, index), err
}

func inodesByPath(m *fsimage.Image) map[string]fsimage.Inode {
	inodes, paths := map[string]fsimage.Inode{"/": m.Inodes[0]}, map[int]string{}
	for _, entry := range m.Entries {
		paths[entry.Inode] = paths[entry.Dir] + "/" + entry.Name
		inodes[paths[entry.Inode]] = m.Inodes[entry.Inode]
	}
	return inodes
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
		if file.Target == "" && info.Mode()&othersWrite != 0 {
			files[i].Mode |= 0o222
		}
	}
	return files, nil
}

// entry returns the port's lines in the list: its title, and then its programs.
func (p *port) entry(files []fsimage.File) string {
	text, line := "", fmt.Sprintf("%-*s", titleWidth, p.Title+" "+p.Version)
	for _, file := range files {
		if !slices.Contains(programFolders, path.Dir(file.Path)) {
			continue
		}
		name := path.Base(file.Path)
		if len(line)+1+len(name) > listingWidth {
			text, line = text+line+"\n", strings.Repeat(" ", titleWidth)
		}
		line += " " + name
	}
	return text + line + "\n"
}
