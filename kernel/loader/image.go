package loader

import (
	"encoding/binary"
	"fmt"

	"github.com/quadrant-emu/quadrant/format/som"
)

// A class separates the meanings of a name: a program's variable `index` does not hide libc's function.
type class uint8

const (
	code class = iota
	data
	plabel
	classCount
)

func classOf(t som.SymbolType) class {
	switch {
	case t.IsCode():
		return code
	case t == som.ST_PLABEL:
		return plabel
	}
	return data
}

func (c class) String() string { return [...]string{"code", "data", "plabel"}[c] }

// An image is a parsed file. Processes share it, and only its cache fields change.
type image struct {
	*som.File
	exports  [classCount]map[string]*som.Export
	dlt, plt []byte              // the linkage tables as the linker left them
	movable  map[string]bool     // data that the file reaches through its DLT
	copies   map[uint32][]string // the names of the variables that DR_PROPAGATE fills, by their offsets

	lastUse  uint64
	textPage uint32 // where a library's text goes in every process that has room there
}

// image returns the parsed form of a file.
func (l *Loader) image(file File) (*image, error) {
	id := file.Identity()
	im := l.images[id]
	if im == nil {
		var err error
		if im, err = parse(file); err != nil {
			return nil, err
		}
		l.evict()
		l.images[id] = im
	}
	l.clock++
	im.lastUse = l.clock
	return im, nil
}

// evict makes room for one image.
func (l *Loader) evict() {
	if len(l.images) < l.options.CachedFiles {
		return
	}
	var oldest Identity
	oldestUse := l.clock + 1
	for id, im := range l.images {
		if im.lastUse < oldestUse {
			oldest, oldestUse = id, im.lastUse
		}
	}
	delete(l.images, oldest)
}

func parse(file File) (*image, error) {
	f, err := som.Read(file, file.Size())
	if err != nil {
		return nil, err
	}
	im := &image{File: f}
	d := f.Dynamic
	if d == nil {
		return im, nil
	}
	for c := range im.exports {
		im.exports[c] = map[string]*som.Export{}
	}
	for i := range d.Exports {
		e := &d.Exports[i]
		byName := im.exports[classOf(e.Type)]
		if old := byName[e.Name]; old == nil || e.Version > old.Version {
			byName[e.Name] = e
		}
	}
	im.movable = map[string]bool{}
	for _, imp := range d.DataImports {
		if imp.Type != som.ST_NULL {
			im.movable[imp.Name] = true
		}
	}
	im.findCopies()
	if im.dlt, err = readAt(file, int64(f.Data.Offset)+int64(d.DLT), 4*len(d.DataImports)); err != nil {
		return nil, err
	}
	if im.plt, err = readAt(file, int64(f.Data.Offset)+int64(d.PLT), 8*len(d.CodeImports)); err != nil {
		return nil, err
	}
	return im, nil
}

func (im *image) findCopies() {
	const mostNames = 4
	im.copies = map[uint32][]string{}
	for _, r := range im.Dynamic.Relocations {
		if r.Type == som.DR_PROPAGATE {
			im.copies[r.Location] = nil
		}
	}
	for _, e := range im.Dynamic.Exports {
		if names, ok := im.copies[e.Addr-im.Data.Addr]; ok && e.Type.IsData() && len(names) < mostNames {
			im.copies[e.Addr-im.Data.Addr] = append(names, e.Name)
		}
	}
}

// copiedNames returns the names of the variable that a DR_PROPAGATE relocation fills. There is at least one.
func (im *image) copiedNames(r som.Relocation) []string {
	if names := im.copies[r.Location]; len(names) > 0 {
		return names
	}
	imp, _ := im.Dynamic.Import(r.Import)
	return []string{imp.Name}
}

// roomFrom returns the bytes from a link-time address to the end of its segment.
func (im *image) roomFrom(addr uint32) uint32 {
	end := im.Text.End()
	if addr >= im.Data.Addr {
		end = im.Data.Addr + im.dataSize()
	}
	return end - min(end, addr)
}

func readAt(file File, offset int64, length int) ([]byte, error) {
	content := make([]byte, length)
	if length == 0 {
		return content, nil
	}
	if n, err := file.ReadAt(content, offset); n < length {
		return nil, fmt.Errorf("reading at offset %d: %w", offset, err)
	}
	return content, nil
}

func word(table []byte, index int) uint32 { return binary.BigEndian.Uint32(table[4*index:]) }

// dataSize is the room that data and bss take together.
func (im *image) dataSize() uint32 { return im.Data.Size + im.BSSSize }
