package lif

// This file reads the files that are made of records, each of which starts with its length.

import (
	"errors"

	"github.com/quadrant-emu/quadrant/format/volume"
)

// maxDecoded bounds a file of records, all of which must be read to know its size. A larger one is left as it is.
const maxDecoded = 16 << 20

func (v *Volume) isDecoded(f *file) bool {
	return (f.kind == ascii || f.kind == binaryRecords) && f.length <= maxDecoded && v.data.Holds(f.start, f.length)
}

// file returns a file whose size is known.
func (v *Volume) file(id volume.ID) (*file, error) {
	f := v.files[id]
	switch {
	case f == nil:
		return nil, errors.New("not a regular file")
	case f.size >= 0:
	case !v.isDecoded(f):
		f.size = f.length
	default:
		if err := v.readRecords(id, f); err != nil {
			return nil, err
		}
		f.size, f.hasRecords = int64(len(v.decoded)), true
	}
	return f, nil
}

func (v *Volume) readRecords(id volume.ID, f *file) error {
	stored, err := v.data.Read(f.start, int(f.length))
	if err == nil {
		v.decodedID, v.decoded = id, decode(stored, f.kind == ascii)
	}
	return err
}

// decode joins the records, which in text are lines. Any type can be given to data that is copied raw, so
// what is not a series of records is returned as it is.
func decode(stored []byte, isText bool) []byte {
	const endMark = 0xffff
	content, beforePadding := make([]byte, 0, len(stored)), 0
	for rest := stored; len(rest) > 0; {
		length := int(uint16At(rest, 0))
		if length == endMark {
			return content
		} else if 2+length > len(rest) {
			return stored
		}
		if content = append(content, rest[2:2+length]...); isText {
			content = append(content, '\n')
		}
		if length > 0 {
			beforePadding = len(content)
		}
		rest = rest[2+length+length%2:]
	}
	return content[:beforePadding]
}
