// Package lif reads a volume in HP's Logical Interchange Format, which is one directory of contiguous
// files; see lif(4). HP-UX keeps its boot programs in one, at the start of a disk or CD.
package lif

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"time"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

const (
	blockSize = 256
	entrySize = 32
	nameSize  = 10

	magic = 0x8000

	// The types of file that matter here.
	purged, ascii, binaryRecords, endOfDirectory = 0, 1, -2, -1

	// The ID of a file is its place in the directory, counted from firstID.
	rootID, firstID volume.ID = 1, 2
)

// Volume is an open LIF volume. It is a [volume.FS] and a [volume.Folder].
type Volume struct {
	data    source.Source
	info    volume.Info
	files   map[volume.ID]*file
	listing source.Listing

	caseMatters bool

	decodedID volume.ID // the file of records that was read last
	decoded   []byte
}

type file struct {
	kind          int16
	start, length int64 // bytes, in whole blocks
	created       time.Time
	size          int64 // of its content, or -1 until its records have been read
	hasRecords    bool
}

func uint16At(data []byte, offset int) uint16 { return binary.BigEndian.Uint16(data[offset:]) }
func blocksAt(data []byte, offset int) int64 {
	return int64(binary.BigEndian.Uint32(data[offset:])) * blockSize
}

// Open opens a volume. The error is [volume.ErrFormat] for another format.
func Open(r io.ReaderAt, size int64) (*Volume, error) {
	const labelAt, directoryAt, markAt, mark, zeroAt, lengthAt, versionAt, geometryAt, createdAt = 2, 8, 12, 0x1000, 14, 16, 20, 24, 36
	v := &Volume{data: source.Source{Data: r, Size: size}, files: map[volume.ID]*file{}}
	header, err := v.data.Header(0, blockSize)
	if err != nil {
		return nil, err
	}
	// The boot block of PA-RISC Linux has the magic number, to satisfy the firmware, and no directory.
	start, length, label := blocksAt(header, directoryAt), blocksAt(header, lengthAt), source.Text(header[labelAt:directoryAt])
	if uint16At(header, 0) != magic || uint16At(header, markAt)&^mark != 0 || uint16At(header, zeroAt) != 0 ||
		uint16At(header, versionAt) > 0xff || start == 0 || length == 0 || bytes.HasPrefix(header[labelAt:], []byte("PALO\x00")) {
		return nil, volume.ErrFormat
	}
	v.info = volume.Info{
		Type: "lif", Description: "LIF", Label: label, Created: date(header[createdAt:]), BlockSize: blockSize, MaxName: nameSize,
	}
	if err := v.readDirectory(start, length); err != nil {
		return nil, err
	}
	folded := map[string]bool{}
	for _, entry := range v.listing.Entries {
		folded[source.Lower(entry.Name)] = true
	}
	v.caseMatters = len(folded) < len(v.listing.Entries)
	used, toDecode := start+length, int64(0)
	for _, f := range v.files {
		if used = max(used, f.start+f.length); v.isDecoded(f) {
			toDecode += f.length
		}
	}
	if toDecode > size {
		return nil, source.Damaged("the LIF files overlap: together they are larger than the image")
	}
	// The size is that of the tracks, surfaces and sectors, if the header gives them. A boot area ends with its files.
	whole := float64(blockSize)
	for at := geometryAt; at < createdAt; at += 4 {
		whole *= float64(binary.BigEndian.Uint32(header[at:]))
	}
	v.info.Size = max(used, int64(min(whole, float64(size))))
	v.info.Free, v.info.Files = v.info.Size-used, int64(len(v.files))
	return v, nil
}

func (v *Volume) readDirectory(start, length int64) error {
	const kindAt, startAt, lengthAt, createdAt = 10, 12, 16, 20
	id := firstID
	for offset := start; offset < start+length; offset += blockSize {
		block, err := v.data.Read(offset, blockSize)
		if err != nil {
			return err
		}
		for ; len(block) > 0; block, id = block[entrySize:], id+1 {
			f := &file{
				kind: int16(uint16At(block, kindAt)), start: blocksAt(block, startAt), length: blocksAt(block, lengthAt),
				created: date(block[createdAt:]), size: -1,
			}
			switch {
			case f.kind == endOfDirectory:
				return nil
			case id-firstID == volume.MaxEntries:
				return source.Unsupported("the LIF directory has more than %d entries", volume.MaxEntries)
			case f.kind == purged:
				continue
			}
			v.files[id] = f
			if err := v.listing.Add(source.Text(block[:nameSize]), id); err != nil {
				return err
			}
		}
	}
	return nil
}

// date decodes six pairs of decimal digits, which are taken as UTC. Some systems keep a version there instead.
func date(field []byte) time.Time {
	var parts [6]int
	for i := range parts {
		parts[i] = int(field[i]>>4*10 + field[i]&15)
	}
	if parts[1] < 1 || parts[1] > 12 || parts[2] < 1 {
		return time.Time{}
	}
	if parts[0] < 70 {
		parts[0] += 100
	}
	return time.Date(1900+parts[0], time.Month(parts[1]), parts[2], parts[3], parts[4], parts[5], 0, time.UTC)
}

// Info describes the volume.
func (v *Volume) Info() volume.Info { return v.info }

// Root returns the only directory.
func (v *Volume) Root() volume.ID { return rootID }

// Fold lets a name be given in any case, unless two files differ only in that.
func (v *Volume) Fold(name string) string {
	if v.caseMatters {
		return name
	}
	return source.Lower(name)
}

// ReadDir lists the directory.
func (v *Volume) ReadDir(dir volume.ID) ([]volume.Entry, error) {
	if dir != rootID {
		return nil, errors.New("not a directory")
	}
	return append([]volume.Entry(nil), v.listing.Entries...), nil
}

// Readlink fails: LIF has no symbolic links.
func (v *Volume) Readlink(volume.ID) (string, error) { return "", errors.New("not a symbolic link") }

// Stat describes a file.
func (v *Volume) Stat(id volume.ID) (volume.Attr, error) {
	attr := volume.Attr{Mode: volume.TypeDir | 0o555, Links: 2, Size: blockSize, Mtime: v.info.Created}
	if id != rootID {
		f, err := v.file(id)
		if err != nil {
			return volume.Attr{}, err
		}
		attr = volume.Attr{Mode: volume.TypeRegular | 0o555, Links: 1, Size: f.size, Allocated: f.length, Mtime: f.created}
	}
	attr.Atime, attr.Ctime = attr.Mtime, attr.Mtime
	return attr, nil
}

// ReadAt reads a file as lifcp(1) copies it: one of ASCII or BINARY records loses their lengths, and any other
// is its blocks.
func (v *Volume) ReadAt(id volume.ID, p []byte, offset int64) (int, error) {
	f, err := v.file(id)
	if err != nil {
		return 0, err
	}
	return source.ReadFile(p, offset, f.size, func(p []byte, offset int64) error {
		if !f.hasRecords {
			return v.data.Fill(p, f.start+offset)
		}
		if v.decodedID != id {
			if err := v.readRecords(id, f); err != nil {
				return err
			}
		}
		if offset+int64(len(p)) > int64(len(v.decoded)) {
			return source.Damaged("the image has changed while it was open")
		}
		copy(p, v.decoded[offset:])
		return nil
	})
}
