//go:build js

package main

// This file gives the machine what an exhibit asks for: its images, user, environment and date.

import (
	"cmp"
	"fmt"
	"syscall/js"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel"
)

// openLayers lays the setting's images over base. Their chunks come from the page; see web/lib/images.ts.
func (m *machine) openLayers(base *fsimage.Image, setting js.Value) (*fsimage.Image, error) {
	damaged := map[fsimage.Hash]bool{} // these must not come from the browser's cache again
	given := setting.Get("layers")
	opened := make([]fsimage.Layer, given.Length())
	for i := range opened {
		url := textIn(given.Index(i), "url")
		image, err := fsimage.OpenRemote(fromJSBytes(given.Index(i).Get("index")), func(hash fsimage.Hash) ([]byte, error) {
			return m.requests.ask(m.host, "chunk", object{"index": url, "name": hash.Path(), "damaged": damaged[hash]})
		})
		if err != nil {
			return nil, codedError{"download", fmt.Errorf("%s: %w", url, err)}
		}
		opened[i] = fsimage.Layer{Image: image, OnDamage: func(hash fsimage.Hash) {
			damaged[hash] = true
			m.host.Call("chunk", object{"index": url, "name": hash.Path(), "damaged": true})
		}}
	}
	return fsimage.Overlay(base, opened...)
}

// A shiftedClock runs at the host's pace, from another time.
type shiftedClock struct{ origin, start time.Time }

func (c shiftedClock) Now() time.Time { return c.origin.Add(time.Since(c.start)) }

// clockIn returns the clock for the date that a boot asks for, which by default is the present.
func clockIn(params js.Value) kernel.Clock {
	date := params.Get("setting").Get("date")
	if date.IsUndefined() {
		now := time.Now()
		return shiftedClock{origin: now, start: now}
	}
	return shiftedClock{origin: time.UnixMilli(int64(date.Float())), start: time.Now()}
}

// settleIn chooses the account and the environment that programs start with.
func (m *machine) settleIn(setting js.Value) error {
	m.env = namesIn(setting, "env")
	name := nameIn(setting, "user")
	err := m.fs.Await(func() (err error) {
		m.user, err = m.findAccount(cmp.Or(name, defaultAccount))
		return err
	})
	if name == "" {
		return nil // Whatever is wrong with /etc/passwd, root's account is there to mend it with.
	}
	return err
}
