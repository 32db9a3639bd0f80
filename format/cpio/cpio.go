// Package cpio reads cpio archives: binary ones in either byte order and those of cpio -c, as in cpio(4),
// and the two hexadecimal forms of System V release 4.
package cpio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	binaryMagic   = 0o070707
	octalMagic    = "070707"
	hexMagic      = "070701"
	checkedMagic  = "070702"
	trailer       = "TRAILER!!!"
	maxNameLength = 4096

	binaryHeaderSize = 26
	octalHeaderSize  = 76
	hexHeaderSize    = 110
)

// A Header describes one file. The data of a symbolic link is its target.
type Header struct {
	Name                  string
	Mode, UID, GID, Links uint32
	// Identity is the same for each name of a file with several Links. Each name may come with the data, or
	// only one.
	Identity [2]uint64
	Device   uint32 // HP-UX's device number, for a special file
	ModTime  int64  // seconds since 1970
	Size     int64
}

// A Reader goes through an archive. Read gives the data of the file that Next last returned.
type Reader struct {
	source io.Reader
	offset int64
	align  int64 // what names and data are padded to
	left   int64

	checked   bool
	sum, want uint32
}

// Match reports whether a file that begins with start is a cpio archive.
func Match(start []byte) bool {
	// The magic number is short, so the first header must also make sense.
	h, err := NewReader(bytes.NewReader(start)).Next()
	return errors.Is(err, io.EOF) || err == nil && h.Mode&abi.S_IFMT != 0
}

// NewReader reads an archive from r.
func NewReader(r io.Reader) *Reader { return &Reader{source: r, align: 1} }

func (r *Reader) take(count int64) ([]byte, error) {
	data := make([]byte, count)
	_, err := io.ReadFull(r.source, data)
	if r.offset += count; errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return data, err
}

func (r *Reader) skipPadding() error {
	_, err := r.take(-r.offset & (r.align - 1))
	return err
}

func (r *Reader) Read(p []byte) (int, error) {
	if r.left == 0 {
		if r.checked && r.sum != r.want {
			return 0, errors.New("a file does not match its checksum")
		}
		return 0, io.EOF
	}
	count, err := r.source.Read(p[:min(int64(len(p)), r.left)])
	r.left, r.offset = r.left-int64(count), r.offset+int64(count)
	if r.checked {
		for _, b := range p[:count] {
			r.sum += uint32(b)
		}
	}
	if errors.Is(err, io.EOF) {
		if err = nil; r.left > 0 {
			err = io.ErrUnexpectedEOF
		}
	}
	return count, err
}

// Next returns the next file's header, or io.EOF at the archive's trailer.
func (r *Reader) Next() (*Header, error) {
	if _, err := io.Copy(io.Discard, r); err != nil {
		return nil, err
	}
	if err := r.skipPadding(); err != nil {
		return nil, err
	}
	damaged := fmt.Errorf("the header at byte %d is damaged", r.offset)
	h, nameSize, err := r.readFields()
	if err != nil {
		return nil, err
	}
	if h == nil || nameSize < 2 || nameSize > maxNameLength {
		return nil, damaged
	}
	name, err := r.take(int64(nameSize))
	if err != nil {
		return nil, err
	}
	var terminated bool
	if h.Name, _, terminated = strings.Cut(string(name), "\x00"); !terminated || h.Name == "" {
		return nil, damaged
	}
	if h.Name == trailer {
		return nil, io.EOF
	}
	if kind := h.Mode & abi.S_IFMT; (kind == abi.S_IFCHR || kind == abi.S_IFBLK) && h.Size != 0 {
		// HP-UX keeps its 32-bit device number in place of the size.
		h.Device, h.Size = uint32(h.Size), 0
	}
	r.left, r.checked = h.Size, r.checked && h.Mode&abi.S_IFMT == abi.S_IFREG
	return h, r.skipPadding()
}

// readFields reads the fixed part of a header. It returns no Header for one that makes no sense.
func (r *Reader) readFields() (h *Header, nameSize uint64, err error) {
	start, err := r.take(int64(len(octalMagic)))
	if err != nil {
		return nil, 0, err
	}
	var order binary.ByteOrder
	var size int
	switch magic := string(start); {
	case magic == octalMagic:
		size, r.align = octalHeaderSize, 1
	case magic == hexMagic || magic == checkedMagic:
		size, r.align = hexHeaderSize, 4
	case binary.BigEndian.Uint16(start) == binaryMagic:
		size, r.align, order = binaryHeaderSize, 2, binary.BigEndian
	case binary.LittleEndian.Uint16(start) == binaryMagic:
		size, r.align, order = binaryHeaderSize, 2, binary.LittleEndian
	default:
		return nil, 0, nil
	}
	rest, err := r.take(int64(size - len(start)))
	if err != nil {
		return nil, 0, err
	}
	r.checked, r.sum = string(start) == checkedMagic, 0
	switch size {
	case binaryHeaderSize:
		h, nameSize = oldHeader(binaryFields(append(start, rest...)[2:], order))
	case octalHeaderSize:
		h, nameSize = oldHeader(textFields(rest, 8, 6, 6, 6, 6, 6, 6, 6, 11, 6, 11))
	default:
		h, nameSize, r.want = hexHeader(textFields(rest, 16, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8))
	}
	return h, nameSize, nil
}

// binaryFields decodes the fields of cpio(4). A long one has its high half first in either byte order.
func binaryFields(data []byte, order binary.ByteOrder) (fields []uint64) {
	for _, halves := range []int{1, 1, 1, 1, 1, 1, 1, 2, 1, 2} {
		var value uint64
		for range halves {
			value, data = value<<16|uint64(order.Uint16(data)), data[2:]
		}
		fields = append(fields, value)
	}
	return fields
}

func textFields(data []byte, base int, widths ...int) (fields []uint64) {
	for _, width := range widths {
		value, err := strconv.ParseUint(strings.TrimSpace(string(data[:width])), base, 64)
		if err != nil {
			return nil
		}
		fields, data = append(fields, value), data[width:]
	}
	return fields
}

func oldHeader(fields []uint64) (h *Header, nameSize uint64) {
	const dev, ino, mode, uid, gid, links, rdev, mtime, name, size = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9
	if fields == nil {
		return nil, 0
	}
	return &Header{
		Mode: uint32(fields[mode]), UID: uint32(fields[uid]), GID: uint32(fields[gid]), Links: uint32(fields[links]),
		Identity: [2]uint64{fields[dev], fields[ino]}, Device: device(fields[rdev]>>8, fields[rdev]&0xff),
		ModTime: int64(fields[mtime]), Size: int64(fields[size]),
	}, fields[name]
}

func hexHeader(fields []uint64) (h *Header, nameSize uint64, checksum uint32) {
	const ino, mode, uid, gid, links, mtime, size, devMajor, devMinor, major, minor, name, sum = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
	if fields == nil {
		return nil, 0, 0
	}
	return &Header{
		Mode: uint32(fields[mode]), UID: uint32(fields[uid]), GID: uint32(fields[gid]), Links: uint32(fields[links]),
		Identity: [2]uint64{fields[devMajor]<<32 | fields[devMinor], fields[ino]}, Device: device(fields[major], fields[minor]),
		ModTime: int64(fields[mtime]), Size: int64(fields[size]),
	}, fields[name], uint32(fields[sum])
}

func device(major, minor uint64) uint32 { return uint32(major<<24 | minor&0xffffff) }
