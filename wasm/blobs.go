//go:build js

package main

// This file reads the page's files where they lie, and at once, so that one of any size takes no memory.

import (
	"errors"
	"fmt"
	"io"
	"syscall/js"
)

// blobWindow is how much of a Blob is fetched at a time: each fetch is a trip to another process.
const blobWindow = 1 << 20

var errFileGone = errors.New("the file has changed or gone since it was chosen")

// A blob is the Content of web/lib/protocol.ts: a Blob, or under Node.js its bytes.
type blob struct{ js.Value }

func (b blob) Size() int64 {
	if b.InstanceOf(uint8Array) {
		return int64(b.Length())
	}
	return int64(b.Get("size").Float())
}

func (b blob) ReadAt(p []byte, offset int64) (count int, err error) {
	// The browser throws if the file behind the Blob has changed or gone.
	defer func() {
		if cause := recover(); cause != nil {
			if thrown, ok := cause.(js.Error); ok {
				cause = thrown.Get("name")
			}
			err = fmt.Errorf("%w (%v)", errFileGone, cause)
		}
	}()
	part := b.Call("slice", offset, offset+int64(len(p)))
	if !part.InstanceOf(uint8Array) {
		part = uint8Array.New(js.Global().Get("FileReaderSync").New().Call("readAsArrayBuffer", part))
	}
	if count = js.CopyBytesToGo(p, part); count < len(p) {
		return count, io.EOF
	}
	return count, nil
}

// A blobReader serves small reads from a window on a blob.
type blobReader struct {
	blob
	start  int64
	window []byte
}

func (r *blobReader) ReadAt(p []byte, offset int64) (count int, err error) {
	for count < len(p) {
		if offset < r.start || offset >= r.start+int64(len(r.window)) {
			if err := r.fetch(offset); err != nil {
				return count, err
			}
		}
		copied := copy(p[count:], r.window[offset-r.start:])
		count, offset = count+copied, offset+int64(copied)
	}
	return count, nil
}

func (r *blobReader) fetch(offset int64) error {
	if r.window == nil {
		r.window = make([]byte, blobWindow)
	}
	count, err := r.blob.ReadAt(r.window[:blobWindow], offset)
	r.start, r.window = offset, r.window[:count]
	if count == 0 {
		return err
	}
	return nil
}
