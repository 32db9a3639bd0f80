//go:build js

package main

// This file gives the translator the profiles that the images ship, and those that web/worker/profiles.ts keeps.

import (
	"syscall/js"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/engines"
	"github.com/quadrant-emu/quadrant/internal/profile"
)

// openProfiles keeps none for a machine without a disk, which leaves nothing in the browser.
func (m *machine) openProfiles(image *fsimage.Image, database string, save bool) {
	shipped := engines.ShippedIn(image)
	m.profiles.Sources = append(m.profiles.Sources, func(name string) []byte {
		m.readingProfiles++
		defer func() { m.readingProfiles-- }()
		return shipped(name)
	})
	if database == "" {
		return
	}
	m.profiles.Sources = append(m.profiles.Sources, func(name string) []byte {
		if data := m.await("readProfile", database, name); data.InstanceOf(uint8Array) && data.Length() <= profile.MaxSize {
			return fromJSBytes(data)
		}
		return nil
	})
	if save {
		m.profiles.Keep = func(name string, data []byte) { m.await("writeProfile", database, name, toJSBytes(data)) }
	}
}

// await calls a method of the host whose promise cannot be rejected, and blocks until that is resolved.
func (m *machine) await(method string, args ...any) js.Value {
	answer := make(chan js.Value, 1)
	receive := js.FuncOf(func(_ js.Value, args []js.Value) any {
		answer <- args[0]
		return nil
	})
	defer receive.Release()
	m.host.Call(method, args...).Call("then", receive)
	return <-answer
}
