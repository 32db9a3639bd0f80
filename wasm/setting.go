//go:build js

package main

// This file gives the machine what an exhibit asks for: its images, user, environment and date.

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"syscall/js"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel"
)

// openLayers lays the setting's images over base. Their chunks come from the page; see web/lib/images.ts.
func (m *machine) openLayers(base *fsimage.Image, setting js.Value) (*fsimage.Image, error) {
	given := setting.Get("layers")
	opened := make([]fsimage.Layer, given.Length())
	for i := range opened {
		var err error
		if opened[i], err = m.openLayer(given.Index(i)); err != nil {
			return nil, err
		}
	}
	return fsimage.Overlay(base, opened...)
}

// openLayer opens a SentLayer of web/lib/protocol.ts.
func (m *machine) openLayer(sent js.Value) (layer fsimage.Layer, err error) {
	url, index := textIn(sent, "url"), fromJSBytes(sent.Get("index"))
	damaged := map[string]bool{} // these must not come from the browser's cache again
	ask := func(name string) ([]byte, error) {
		return m.requests.ask(m.host, "chunk", object{"index": url, "name": name, "damaged": damaged[name], "optional": m.readingProfiles > 0})
	}
	blame := func(name string) {
		damaged[name] = true
		m.host.Call("chunk", object{"index": url, "name": name, "damaged": true})
	}
	fetch := func(hash fsimage.Hash) ([]byte, error) { return ask(hash.Path()) }
	fetchIndex := func(sum fsimage.Hash) ([]byte, error) {
		name := sum.String()[:16] + ".index.bin"
		whole, err := ask(name)
		if err == nil && sha256.Sum256(whole) != sum {
			blame(name)
		}
		return whole, err
	}
	layer.OnDamage = func(hash fsimage.Hash) { blame(hash.Path()) }
	if sent.Get("isOutline").Truthy() {
		layer.Image, err = fsimage.OpenOutline(index, fetchIndex, fetch)
	} else {
		layer.Image, err = fsimage.OpenRemote(index, fetch)
	}
	if err != nil {
		return layer, codedError{"download", fmt.Errorf("%s: %w", url, err)}
	}
	return layer, nil
}

// addLayer lays one more image under the disk of the running machine.
func (m *machine) addLayer(params js.Value) task {
	layer, err := m.openLayer(params)
	return func() (any, error) {
		if err != nil {
			return nil, err
		}
		return nil, m.fs.Extend(layer)
	}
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
