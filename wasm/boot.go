//go:build js

package main

// This file starts and stops the machine.

import (
	"errors"
	"syscall/js"

	"github.com/quadrant-emu/quadrant/internal/engines"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/wasm/internal/pace"
)

func (m *machine) boot(params js.Value) (any, error) {
	engine, err := engines.WithProfiles(textIn(params, "engine"), &m.profiles)
	if err != nil {
		return nil, err
	}
	if err := m.openNetwork(textIn(params, "relay")); err != nil {
		return nil, err
	}
	if err := m.openDisk(params); err != nil {
		return nil, err
	}
	m.pacer = pace.New(clockIn(params))
	m.pacer.SetSpeed(params.Get("speed").Float())
	m.pacer.SetPaused(params.Get("paused").Truthy())
	config := kernel.Config{FS: m.fs, Wake: m.wake, Engine: m.pacer.Wrap(engine), Network: m.network, Clock: m.pacer, Display: displayIn(params)}
	var restored any
	if snapshot := params.Get("snapshot"); snapshot.Truthy() {
		restored, err = m.restore(config, snapshot, params.Get("media"))
	} else {
		m.kernel, err = kernel.New(config)
	}
	if err != nil {
		return nil, err
	}
	if err := m.settleIn(params.Get("setting")); err != nil {
		return nil, err
	}
	user := object{
		"name": toName(m.user.name), "uid": m.user.uid, "gid": m.user.gid,
		"home": toName(m.user.home), "shell": toName(m.user.shell),
	}
	return object{
		"user": user, "restored": restored, "disk": m.describeDisk(m.fs.Status()), "media": m.describeMedia(), "system": m.ownSystem,
		"display": m.describeDisplay(),
	}, nil
}

// shutDown ends every program and saves the disk.
func (m *machine) shutDown() error {
	if !m.pacer.Paused() {
		m.drainNetwork()
	}
	for handle := range m.handles.open {
		// This only clears away unfinished work; the error that matters is that of saving.
		_ = m.fs.Await(func() error { return m.handles.close(handle) })
	}
	return errors.Join(m.kernel.Close(), m.network.Close(), m.fs.Close())
}
