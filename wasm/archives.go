//go:build js

package main

// This file serves the calls that export and import tar archives.

import (
	"syscall/js"

	"github.com/quadrant-emu/quadrant/kernel/vfs/tarfile"
)

func (m *machine) exportTar(params js.Value) task {
	options := tarfile.ExportOptions{ChangesOnly: params.Get("changesOnly").Truthy(), Name: nameIn(params, "name")}
	return onPath(func(m *machine, name string) (any, error) {
		exporter, err := tarfile.NewExporter(m.fs, name, options)
		if err != nil {
			return nil, err
		}
		return m.handles.add(exporter), nil
	})(m, params)
}

func (m *machine) importTar(params js.Value) task {
	folder := absolute(m.user.home, nameIn(params, "path"))
	archive := &blobReader{blob: blob{params.Get("archive")}}
	var importer *tarfile.Importer
	var handle int // so that a shutdown clears away a half-written file
	return func() (any, error) {
		if importer == nil {
			checked, err := tarfile.NewImporter(m.fs, folder, archive, tarfile.ImportOptions{})
			if err != nil {
				return nil, err
			}
			importer, handle = checked, m.handles.add(checked)
		}
		err := importer.Step()
		if !mustWait(err) {
			_ = m.handles.close(handle) // the error worth reporting is the first
		}
		return nil, err
	}
}
