package xz

// This file reads the streams and blocks of a .xz file.

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"io"
	"slices"
)

// Magic starts a .xz file.
const Magic = "\xfd7zXZ\x00"

const (
	frameSize = 12 // of a stream's header, and of its footer
	alignment = 4

	checkNone, checkCRC32, checkCRC64, checkSHA256 = 0, 1, 4, 10
	filterX86, filterLZMA2                         = 4, 0x21
)

// A counter knows how far it has read.
type counter struct {
	*bufio.Reader
	count int64
}

func (c *counter) Read(p []byte) (int, error) {
	count, err := c.Reader.Read(p)
	c.count += int64(count)
	return count, err
}

type reader struct {
	source counter
	check  byte
	blocks uint64    // so far in this stream
	block  io.Reader // nil between blocks
	sum    hash.Hash
}

// NewReader reads the streams of a .xz file, and ignores whatever follows the last.
// A filter or a check that it lacks is an [errors.ErrUnsupported].
func NewReader(source *bufio.Reader) (io.Reader, error) {
	r := &reader{source: counter{Reader: bufio.NewReaderSize(source, lookAhead)}}
	return r, r.startStream()
}

func (r *reader) Read(p []byte) (count int, err error) {
	for r.block == nil {
		if err := r.advance(); err != nil {
			return 0, err
		}
	}
	count, err = r.block.Read(p)
	if r.sum.Write(p[:count]); errors.Is(err, io.EOF) {
		err = r.endBlock()
	}
	return count, err
}

// advance starts the next block, or else the next stream.
func (r *reader) advance() error {
	next, err := r.source.Peek(1)
	if err != nil {
		return unexpected(err)
	}
	if next[0] != 0 {
		return r.startBlock((int(next[0]) + 1) * alignment)
	}
	if err := r.endStream(); err != nil {
		return err
	}
	for {
		switch next, err = r.source.Peek(len(Magic)); {
		case string(next) == Magic:
			return r.startStream()
		case err != nil:
			return err
		case binary.LittleEndian.Uint32(next) != 0:
			return io.EOF
		}
		_, _ = r.source.Discard(alignment) // they have been seen
	}
}

// checked returns a header without the CRC at its end.
func checked(header []byte) ([]byte, error) {
	end := len(header) - crc32.Size
	if crc32.ChecksumIEEE(header[:end]) != binary.LittleEndian.Uint32(header[end:]) {
		return nil, errors.New("a header does not match its checksum")
	}
	return header[:end], nil
}

func (r *reader) startStream() error {
	header := make([]byte, frameSize)
	if err := fill(&r.source, header); err != nil {
		return err
	}
	flags, err := checked(header[len(Magic):])
	if err != nil {
		return err
	}
	switch r.check, r.blocks, r.source.count = flags[1], 0, 0; r.check {
	case checkNone, checkCRC32:
		r.sum = crc32.NewIEEE()
	case checkCRC64:
		r.sum = crc64.New(crc64.MakeTable(crc64.ECMA))
	case checkSHA256:
		r.sum = sha256.New()
	default:
		return Unsupported(fmt.Sprintf("check number %d", r.check))
	}
	return nil
}

func (r *reader) startBlock(headerSize int) error {
	const filterCount, hasPackedSize, hasSize = 3, 0x40, 0x80
	header := make([]byte, headerSize)
	if err := fill(&r.source, header); err != nil {
		return err
	}
	header, err := checked(header)
	if err != nil {
		return err
	}
	flags, fields := header[1], bytes.NewBuffer(header[2:])
	number := func() int64 {
		value, _ := binary.ReadUvarint(fields) // a header that is too short names no usable filter
		return int64(value)
	}
	size := int64(unknownSize)
	if flags&hasPackedSize != 0 {
		number()
	}
	if flags&hasSize != 0 {
		size = number()
	}
	for range flags & filterCount {
		if id, length := number(), number(); id != filterX86 || length != 0 {
			return Unsupported(fmt.Sprintf("filter number %d", id))
		}
	}
	if id := number(); id != filterLZMA2 {
		return Unsupported(fmt.Sprintf("filter number %d", id))
	}
	block, err := newLZMA2(&r.source, r.source.Reader, fields.Next(int(number()&0xff)), size)
	if err != nil {
		return err
	}
	for range flags & filterCount {
		block = NewX86(block)
	}
	r.block = block
	r.sum.Reset()
	return nil
}

func (r *reader) endBlock() error {
	var want []byte
	if r.check != checkNone {
		if want = r.sum.Sum(nil); r.check != checkSHA256 {
			slices.Reverse(want)
		}
	}
	padding := int(-r.source.count & (alignment - 1))
	got := make([]byte, padding+len(want))
	if err := fill(&r.source, got); err != nil {
		return err
	}
	if !bytes.Equal(got[padding:], want) {
		return errors.New("a block does not match its checksum")
	}
	r.block = nil
	r.blocks++
	return nil
}

// endStream reads the index, which shows whether a whole block is missing, and the footer.
func (r *reader) endStream() error {
	sum := crc32.NewIEEE()
	index := byteReader{io.TeeReader(&r.source, sum)}
	_, _ = index.ReadByte() // the zero that has been seen
	count, err := binary.ReadUvarint(index)
	if err == nil && count != r.blocks {
		return fmt.Errorf("it has %d blocks, and its index lists %d", r.blocks, count)
	}
	for i := uint64(0); i < 2*count && err == nil; i++ {
		_, err = binary.ReadUvarint(index)
	}
	if err == nil {
		err = fill(index, make([]byte, -r.source.count&(alignment-1)))
	}
	end := make([]byte, crc32.Size+frameSize)
	if err == nil {
		err = fill(&r.source, end)
	}
	if err == nil && (binary.LittleEndian.Uint32(end) != sum.Sum32() || !bytes.HasSuffix(end, []byte("YZ"))) {
		return errors.New("its index or its footer is wrong")
	}
	return unexpected(err)
}

type byteReader struct{ io.Reader }

func (r byteReader) ReadByte() (byte, error) {
	var one [1]byte
	err := fill(r, one[:])
	return one[0], err
}

// Unsupported names a method or a filter that is not read. It is an [errors.ErrUnsupported].
type Unsupported string

func (u Unsupported) Error() string { return string(u) }
func (Unsupported) Unwrap() error   { return errors.ErrUnsupported }
