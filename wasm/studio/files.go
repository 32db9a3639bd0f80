//go:build js

package main

// This file shows the curator's files and the site's as file systems.

import (
	"errors"
	"io"
	"io/fs"
	"strings"
	"syscall/js"
	"testing/fstest"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

// A blob is a Blob of the page, which is read where it lies.
type blob struct{ js.Value }

func readerOf(value js.Value) *io.SectionReader {
	return io.NewSectionReader(blob{value}, 0, int64(value.Get("size").Float()))
}

func (b blob) ReadAt(p []byte, offset int64) (int, error) {
	answer := host.Call("read", b.Value, offset, len(p))
	if answer.Type() == js.TypeString {
		return 0, errors.New(answer.String())
	}
	return js.CopyBytesToGo(p, answer), nil
}

// inputs is a Map of names and Blobs.
type inputs struct{ js.Value }

func (in inputs) Open(name string) (fs.File, error) {
	found := in.Call("get", name)
	if found.IsUndefined() {
		return nil, &fs.PathError{Op: "open", Path: name, Err: errors.New("the studio has no such file")}
	}
	empty, err := fstest.MapFS{name: {}}.Open(name)
	return input{readerOf(found), empty}, err
}

// An input takes all but its content from an empty file of its name.
type input struct {
	*io.SectionReader
	empty fs.File
}

func (f input) Stat() (fs.FileInfo, error) { return f.empty.Stat() }
func (f input) Close() error               { return f.empty.Close() }

// A site fetches each of its files when that is first opened. It cannot list those of the ports,
// which may have been built after the rest.
type site struct{ files fstest.MapFS }

func newSite() site {
	s, names := site{fstest.MapFS{}}, host.Get("siteFiles")
	for i := range names.Length() {
		s.files[names.Index(i).String()] = &fstest.MapFile{}
	}
	return s
}

func (s site) Open(name string) (fs.File, error) {
	file, isOfPorts := s.files[name], strings.HasPrefix(name, ports.Folder+"/") && host.Get("hasPorts").Truthy()
	if file == nil && isOfPorts || file != nil && file.Data == nil {
		if data := fetch(name); data != nil {
			s.files[name] = &fstest.MapFile{Data: data}
		}
	}
	return s.files.Open(name)
}

// fetch returns nil for a file of the ports' source that the site goes without.
func fetch(name string) []byte {
	answers := make(chan js.Value, 1)
	receive := js.FuncOf(func(_ js.Value, args []js.Value) any {
		answers <- args[0]
		return nil
	})
	defer receive.Release()
	host.Call("fetch", name, receive)
	answer := <-answers
	if answer.IsNull() {
		return nil
	}
	data := make([]byte, answer.Length())
	js.CopyBytesToGo(data, answer)
	return data
}
