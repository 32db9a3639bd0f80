package importer

// This file finds the real thing in an archive that is only one more wrapping.

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// unwrap returns what is in an archive's only file, in its pieces, or in the disc of its cue sheet.
// For any other archive it returns the entries.
func (u *unpacking) unwrap(entries []entry, in *format) ([]entry, error) {
	files := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return e.kind == abi.S_IFDIR })
	inner, err := joinEntries(files)
	switch {
	case err != nil && !isFault(err):
		return nil, err
	case err != nil:
		u.warn("The pieces were not joined: %v.", err)
	case inner.file != nil:
		u.layers = append(u.layers, piecesLayer)
	case len(files) == 1 && files[0].data != nil && u.isWrapped(files[0], in):
		inner = files[0]
	default:
		inner = u.takeDisc(files, in)
	}
	if inner.file == nil {
		return entries, nil
	}
	if _, err := cleanName(inner.name); err != nil {
		return nil, err
	}
	return u.unpackFile(inner)
}

// isWrapped reports whether an archive's only file is the real thing in one more wrapping. A library, or a
// compressed manual page, is wanted as it is.
func (u *unpacking) isWrapped(only entry, in *format) bool {
	look := &unpacking{Job: u.Job}
	_, f, start, err := look.decompress(only.data)
	switch {
	case err != nil || in.name == "uuencode":
		return true // and unpacking it will find the same fault
	case f != nil && f.name == imageLayer && len(look.layers) == 0:
		return isImage(only.data)
	case f != nil:
		return f.name != "ar"
	}
	return len(look.layers) > 0 && contentOf(start) != otherContent
}

// takeDisc returns the image that an archive's one cue sheet describes, and sets aside the files beside them.
func (u *unpacking) takeDisc(files []entry, in *format) (disc entry) {
	const mostFiles = 120 // a disc has up to 99 tracks
	if len(files) > mostFiles {
		return disc
	}
	var sheets, others []entry
	var text []byte
	for _, e := range files {
		if e.data != nil && e.data.size <= sniffSize {
			// If it cannot be read, installing it will say so.
			if start, err := e.data.start(sniffSize); err == nil && isCueSheet(start) {
				sheets, text = append(sheets, e), plaintext.Normalize(start)
				continue
			}
		}
		others = append(others, e)
	}
	if len(sheets) != 1 {
		return disc
	}
	// Files are often renamed after the sheet was written, or compressed.
	firstTrack, _, _ := bytes.Cut(bytes.ToLower(text), []byte("track 01 "))
	at := slices.IndexFunc(others, func(e entry) bool {
		name := strings.ToLower(withoutSuffixes(e.name, 1))
		isNamed := bytes.Contains(firstTrack, []byte(path.Base(name))) || path.Ext(name) == ".bin" || len(others) == 1
		return isNamed && e.data != nil && u.isWrapped(e, in)
	})
	if at < 0 {
		return disc
	}
	disc = others[at]
	u.note("%s only describes the disc %s, and was left out.", sheets[0].name, disc.name)
	if others = slices.Delete(others, at, at+1); len(others) > 0 && !u.isChoosing() {
		u.further = append(u.further, others)
	}
	return disc
}
