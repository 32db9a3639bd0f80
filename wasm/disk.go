//go:build js

package main

// This file opens the disk, and keeps the page told of its state.

import (
	"errors"
	"syscall/js"

	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/wasm/internal/idbstore"
)

// diskReport is what the page was last told.
type diskReport struct {
	state     string
	unsaved   bool
	used      int64
	noStorage string // why a disk that was asked for is not being kept
}

// usedStep is how far the space in use moves between reports while a program is writing.
const usedStep = 1 << 20

func (m *machine) openDisk(params js.Value) error {
	base, err := openBase(m.host, fromJSBytes(params.Get("image")))
	if err != nil {
		return err
	}
	if base, err = m.openLayers(base, params.Get("setting")); err != nil {
		return err
	}
	if system := params.Get("system"); system.Truthy() {
		if base, err = m.openOwnSystem(base, system); err != nil {
			return err
		}
	}
	m.openProfiles(base, textIn(params, "database"), params.Get("save").Truthy())
	options := vfs.Options{Image: base, OnMediumError: m.reportMediumError}
	m.disk.noStorage = textIn(params, "noStorage")
	if database := textIn(params, "database"); database != "" {
		store, err := idbstore.Open(database)
		switch {
		case errors.Is(err, idbstore.ErrUnavailable):
			m.disk.noStorage = err.Error()
		case err != nil:
			return diskError(err)
		default:
			options.Store, options.NoSave = store, !params.Get("save").Truthy()
		}
	}
	if m.fs, err = vfs.New(options); err != nil {
		return diskError(err)
	}
	return nil
}

func diskError(err error) error {
	switch {
	case errors.Is(err, vfs.ErrNewer):
		return codedError{"disk-newer", err}
	case errors.Is(err, vfs.ErrInUse):
		return codedError{"disk-busy", err}
	}
	return codedError{"disk-unreadable", err}
}

func unsaved(status vfs.Status) bool { return status.Persistent && !status.Saved }

func diskState(status vfs.Status) string {
	switch {
	case !status.Persistent:
		return "memory"
	case errors.Is(status.Err, vfs.ErrFull):
		return "full"
	case status.Err != nil:
		return "failed"
	case status.Saved:
		return "saved"
	}
	return "saving"
}

func (m *machine) describeDisk(status vfs.Status) object {
	m.disk.state, m.disk.unsaved, m.disk.used = diskState(status), unsaved(status), status.Used
	description := object{"state": m.disk.state, "unsaved": m.disk.unsaved, "used": status.Used}
	if m.disk.state == "failed" {
		description["reason"] = status.Err.Error()
	} else if m.disk.noStorage != "" {
		description["reason"] = m.disk.noStorage
	}
	return description
}

func (m *machine) reportDisk() {
	status := m.fs.Status()
	state := diskState(status)
	moved := max(status.Used-m.disk.used, m.disk.used-status.Used)
	if state != m.disk.state || unsaved(status) != m.disk.unsaved || moved >= usedStep || moved > 0 && state == "saved" {
		m.host.Call("disk", m.describeDisk(status))
	}
}

func (m *machine) sync(js.Value) task {
	var ticket uint64
	return func() (any, error) { return nil, about("cannot save", m.kernel.Sync(&ticket)) }
}

// isSavingFirst reports whether programs must wait for a save, which it begins if need be. A disk that fails holds nobody up.
func (m *machine) isSavingFirst() bool {
	if !m.saveFirst {
		return false
	}
	m.kernel.StepFiles()
	if diskState(m.fs.Status()) == "saving" && mustWait(m.kernel.Sync(&m.saveTicket)) {
		return true
	}
	m.saveTicket = 0
	return false
}
