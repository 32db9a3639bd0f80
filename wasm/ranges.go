//go:build js

package main

// This file reads the images of disks and CDs: from a Blob, or through the page. Either read blocks its goroutine.

import (
	"errors"
	"fmt"
	"io"
	"syscall/js"
)

// An imageData is the content of a SentImage; see web/lib/media.ts.
type imageData struct {
	size int64
	fill func(p []byte, offset int64) (int, error) // which lies within the image
}

func (m *machine) imageIn(sent js.Value) imageData {
	size := int64(sent.Get("size").Float())
	if content := sent.Get("blob"); content.Truthy() {
		return imageData{size, func(p []byte, offset int64) (int, error) { return m.readBlob(content, p, offset) }}
	}
	source := sent.Get("source").Int()
	return imageData{size, func(p []byte, offset int64) (int, error) {
		got, err := m.requests.ask(m.host, "range", object{"source": source, "offset": offset, "length": len(p)})
		if err != nil {
			return 0, codedError{"download", err}
		}
		return copy(p, got), nil
	}}
}

func (i imageData) ReadAt(p []byte, offset int64) (count int, err error) {
	if offset < 0 {
		return 0, errors.New("a read at a negative offset")
	}
	if length := min(int64(len(p)), i.size-offset); length > 0 {
		count, err = i.fill(p[:length], offset)
	}
	if err == nil && count < len(p) {
		err = io.EOF
	}
	return count, err
}

// readBlob is served by web/worker/blobs.ts.
func (m *machine) readBlob(content js.Value, p []byte, offset int64) (count int, err error) {
	done := make(chan struct{})
	receive := js.FuncOf(func(_ js.Value, args []js.Value) any {
		if answer := args[0]; answer.Type() == js.TypeString {
			err = fmt.Errorf("%w (%s)", errFileGone, answer.String())
		} else {
			count = js.CopyBytesToGo(p, answer)
		}
		close(done)
		return nil
	})
	defer receive.Release()
	m.host.Call("readBlob", content, offset, len(p), receive)
	<-done
	return count, err
}
