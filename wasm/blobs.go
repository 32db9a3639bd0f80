//go:build js

package main

// This file reads the page's files where they lie, so that one of any size takes no memory.

import (
	"fmt"
	"io"
	"sync"
	"syscall/js"
)

// blobWindow is how much of a Blob is fetched at a time: each fetch is a trip to another process.
const blobWindow = 1 << 20

// A blob is the Content of web/lib/protocol.ts: a Blob, or under Node.js its bytes.
type blob struct{ js.Value }

func (b blob) Size() int64 {
	if b.InstanceOf(uint8Array) {
		return int64(b.Length())
	}
	return int64(b.Get("size").Float())
}

// passage is the one array through which every blob is read; see web/worker/blobs.ts.
var passage struct {
	sync.Mutex
	array js.Value
}

func (b blob) ReadAt(p []byte, offset int64) (count int, err error) {
	passage.Lock()
	defer passage.Unlock()
	if passage.array.IsUndefined() {
		passage.array = uint8Array.New(blobWindow)
	}
	for count < len(p) {
		got := workerHost().Call("readContent", b.Value, offset+int64(count), min(len(p)-count, blobWindow), passage.array)
		if got.Type() == js.TypeString {
			return count, fmt.Errorf("the file has changed or gone since it was chosen (%s)", got.String())
		} else if got.Int() == 0 {
			return count, io.EOF
		}
		count += js.CopyBytesToGo(p[count:count+got.Int()], passage.array)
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
