//go:build js

package main

// This file opens the base image, of which only the part that a login needs has come with the boot.

import (
	"errors"
	"sync"
	"syscall/js"

	"github.com/quadrant-emu/quadrant/format/fsimage"
)

// openBase reads what web/internal/siteimage wrote.
func openBase(host js.Value, data []byte) (*fsimage.Image, error) {
	rest := &lateImage{host: host}
	whole, err := fsimage.OpenRemote(data, rest.stored)
	if err != nil {
		return nil, err
	}
	early, err := fsimage.Open(data[len(whole.Index()):])
	if err != nil {
		return nil, err
	}
	return fsimage.Overlay(early, fsimage.Layer{Image: whole})
}

// A lateImage is asked of the worker when it is first read, and again after a failure.
type lateImage struct {
	host  js.Value
	lock  sync.Mutex
	image *fsimage.Image
}

func (l *lateImage) stored(hash fsimage.Hash) (_ []byte, err error) {
	l.lock.Lock()
	defer l.lock.Unlock()
	if l.image == nil {
		answer := make(chan js.Value, 1)
		receive := js.FuncOf(func(_ js.Value, args []js.Value) any {
			answer <- args[0]
			return nil
		})
		defer receive.Release()
		l.host.Call("lateImage", receive)
		data := <-answer
		if data.IsNull() {
			return nil, errors.New("the base image arrived damaged")
		}
		if l.image, err = fsimage.Open(fromJSBytes(data)); err != nil {
			return nil, err
		}
	}
	return l.image.Stored(hash)
}
