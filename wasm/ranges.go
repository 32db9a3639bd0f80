//go:build js

package main

// This file reads the images that only the page can reach: those on a server, and under Node.js all.

import (
	"io"
	"syscall/js"
)

// A pageImage blocks its reader until the page has answered; see web/lib/media.ts.
type pageImage struct {
	*machine
	source int
	size   int64
}

func (p pageImage) ReadAt(data []byte, offset int64) (int, error) {
	length := min(int64(len(data)), p.size-offset)
	if length <= 0 {
		return 0, io.EOF
	}
	got, err := p.requests.ask(p.host, "range", object{"source": p.source, "offset": offset, "length": length})
	if err != nil {
		return 0, codedError{"download", err}
	}
	if count := copy(data, got); count < len(data) {
		return count, io.EOF
	}
	return len(data), nil
}

// imageIn returns the content of a SentImage.
func (m *machine) imageIn(image js.Value) (data io.ReaderAt, size int64) {
	size = int64(image.Get("size").Float())
	if content := image.Get("blob"); content.Truthy() {
		return blob{content}, size
	}
	return pageImage{m, image.Get("source").Int(), size}, size
}
