//go:build js

package main

// This file starts a machine on a user's own HP-UX, or with its libraries.

import (
	"syscall/js"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/ownfolder"
	"github.com/quadrant-emu/quadrant/internal/ownsystem"
	"github.com/quadrant-emu/quadrant/wasm/internal/blocks"
)

// openOwnSystem lays the SentSystem of web/lib/system.ts over base. It blocks.
func (m *machine) openOwnSystem(base *fsimage.Image, system js.Value) (*fsimage.Image, error) {
	name, role := nameIn(system, "name"), ownsystem.Root
	if textIn(system, "role") == "libraries" {
		role = ownsystem.Libraries
	}
	var source importer.Source
	if list := system.Get("files"); list.Truthy() {
		files := make([]importer.File, list.Length())
		for i := range files {
			files[i].Name = nameIn(list.Index(i), "name")
			if content := (blob{list.Index(i).Get("blob")}); content.Truthy() {
				files[i].Data, files[i].Size = content, content.Size()
			}
		}
		source = importer.Folder(name, files)
	} else {
		data := m.imageIn(system)
		source = importer.Data(name, blocks.NewReader(data, data.size), data.size)
	}
	image, report, err := ownsystem.Open(base, source, role)
	if err != nil {
		return nil, codedError{"system-unusable", err}
	}
	m.ownSystem = object{
		"files": report.Files, "libraries": report.Libraries, "notes": texts(report.Notes),
		"hasLoader": report.HasLoader, "hasShell": report.HasShell, "hasInit": report.HasInit,
	}
	return image, nil
}

// shellOf returns the shell that an account names, or Quadrant's if a user's own system lacks that one.
func (m *machine) shellOf(named string) (string, error) {
	if m.ownSystem == nil {
		return named, nil
	}
	if _, err := m.fs.Lookup(superuser, named); err == nil || mustWait(err) {
		return named, err
	}
	return ownfolder.Commands + "/sh", nil
}
