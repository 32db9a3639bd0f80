// Package sevenzip reads 7z archives, one file after another.
//
// It has the methods that 7-Zip chooses by itself, and Deflate and BZip2. A library with all of them would bring
// Brotli, Zstandard and net/http into the page, whose first download has every package's tables.
package sevenzip

import (
	"bufio"
	"compress/bzip2"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"time"

	"github.com/quadrant-emu/quadrant/internal/archive/xz"
)

// Magic starts an archive.
const Magic = "7z\xbc\xaf\x27\x1c"

const (
	signatureSize = 32
	// MaxDirectory bounds the list of an archive's files, which is held in memory.
	MaxDirectory = 64 << 20
)

// The errors for archives beyond the limits. There is [xz.ErrTooLarge] too.
var (
	ErrTooMany   = errors.New("it has too many files")
	ErrDirectory = errors.New("its directory is too large")
)

// A File is one member.
type File struct {
	Name    string // as it is stored: with backslashes, if it comes from an old program for Windows
	Size    int64
	ModTime time.Time
	IsDir   bool
	Mode    uint32 // st_mode, or 0 if it does not come from Unix

	part *part // nil if it has no data
}

// A Reader reads an archive.
type Reader struct {
	Files []File

	data   io.ReaderAt
	size   int64
	folder *folder // that is being decoded
	output io.Reader
}

// Open reads an archive's directory. A method that it lacks, here or in a file, is an [errors.ErrUnsupported].
func Open(data io.ReaderAt, size int64, maxFiles int) (*Reader, error) {
	r, order := &Reader{data: data, size: size}, binary.LittleEndian
	signature, err := io.ReadAll(io.NewSectionReader(data, 0, signatureSize))
	if err != nil {
		return nil, err
	} else if len(signature) < signatureSize {
		return nil, io.ErrUnexpectedEOF
	} else if crc32.ChecksumIEEE(signature[12:]) != order.Uint32(signature[8:]) {
		return nil, errors.New("its header does not match its checksum")
	}
	whole := part{size: int64(order.Uint64(signature[20:])), sum: sum{order.Uint32(signature[28:]), true}}
	source, err := r.section(int64(order.Uint64(signature[12:])), whole.size)
	// The directory may be compressed, and is then described by a smaller one.
	for range 2 {
		if err != nil || whole.size == 0 {
			return r, err
		} else if whole.size > MaxDirectory {
			return nil, ErrDirectory
		}
		p := parser{maxFiles: maxFiles}
		if p.rest, err = io.ReadAll(whole.reader(source, "its directory")); err != nil {
			return nil, err
		}
		if p.number() == idHeader {
			r.Files = p.header()
			return r, p.err
		}
		parts := p.streams()
		if p.require(len(parts) == 1); p.err != nil {
			return nil, p.err
		}
		whole = parts[0]
		source, err = r.decode(whole.folder)
	}
	return nil, errDirectory
}

// section returns packed data, whose offsets start after the signature.
func (r *Reader) section(offset, size int64) (io.Reader, error) {
	if room := r.size - signatureSize; offset < 0 || size < 0 || offset > room || size > room-offset {
		return nil, io.ErrUnexpectedEOF
	}
	return io.NewSectionReader(r.data, signatureSize+offset, size), nil
}

// Content returns a file's data. Files are compressed together, so each must be read to its end, and in order.
func (r *Reader) Content(f File) (_ io.Reader, err error) {
	if f.part == nil {
		return io.MultiReader(), nil
	}
	if f.part.folder != r.folder {
		r.folder, r.output = nil, nil
		if r.output, err = r.decode(f.part.folder); err != nil {
			return nil, err
		}
		r.folder = f.part.folder
	}
	return f.part.reader(r.output, fmt.Sprintf("%q", f.Name)), nil
}

func (r *Reader) decode(f *folder) (io.Reader, error) {
	// Each stream may take a whole dictionary, and BCJ2 has three of them.
	const mostDictionaries = 3
	dictionaries := 0
	for _, c := range f.coders {
		switch c.method {
		case methodAES:
			return nil, xz.Unsupported("encryption")
		case methodLZMA, methodLZMA2:
			dictionaries++
		}
	}
	if dictionaries > mostDictionaries {
		return nil, xz.ErrTooLarge
	}
	return r.outputOf(f, f.last)
}

// The methods, by their identifiers.
const (
	methodCopy    = "\x00"
	methodLZMA    = "\x03\x01\x01"
	methodLZMA2   = "\x21"
	methodBCJ     = "\x03\x03\x01\x03"
	methodBCJ2    = "\x03\x03\x01\x1b"
	methodDeflate = "\x04\x01\x08"
	methodBZip2   = "\x04\x02\x02"
	methodAES     = "\x06\xf1\x07\x01"
	methodPPMd    = "\x03\x04\x01"
)

// outputOf ends because the parser lets each coder feed only one other, and the last feed none.
func (r *Reader) outputOf(f *folder, c *coder) (_ io.Reader, err error) {
	inputs := make([]io.Reader, c.inputs)
	for i, in := range f.inputs[c.firstInput:][:c.inputs] {
		if in.from != nil {
			inputs[i], err = r.outputOf(f, in.from)
			inputs[i] = io.LimitReader(inputs[i], in.from.size)
		} else {
			inputs[i], err = r.section(in.offset, in.size)
		}
		if err != nil {
			return nil, err
		}
	}
	if c.method == methodBCJ2 && len(inputs) == 4 {
		return xz.NewX86Split(inputs[0], inputs[1], inputs[2], inputs[3]), nil
	} else if len(inputs) != 1 {
		return nil, errDirectory
	}
	switch c.method {
	case methodCopy:
		return inputs[0], nil
	case methodLZMA:
		return xz.NewBareLZMA(inputs[0], c.properties, c.size)
	case methodLZMA2:
		return xz.NewBareLZMA2(inputs[0], c.properties, c.size)
	case methodBCJ:
		return xz.NewX86(inputs[0]), nil
	case methodDeflate:
		return flate.NewReader(inputs[0]), nil
	case methodBZip2:
		return bzip2.NewReader(bufio.NewReader(inputs[0])), nil
	case methodPPMd:
		return nil, xz.Unsupported("the method PPMd")
	}
	return nil, xz.Unsupported(fmt.Sprintf("the method numbered %X", c.method))
}

// A partReader takes one part from the output of its folder, and checks it.
type partReader struct {
	source io.Reader
	left   int64
	crc    uint32
	want   sum
	name   string
}

func (p *part) reader(source io.Reader, name string) io.Reader {
	return &partReader{source: source, left: p.size, want: p.sum, name: name}
}

func (r *partReader) Read(p []byte) (int, error) {
	if r.left == 0 {
		if r.want.known && r.crc != r.want.crc {
			return 0, fmt.Errorf("%s does not match its checksum", r.name)
		}
		return 0, io.EOF
	}
	count, err := r.source.Read(p[:min(int64(len(p)), r.left)])
	r.left, r.crc = r.left-int64(count), crc32.Update(r.crc, crc32.IEEETable, p[:count])
	if errors.Is(err, io.EOF) {
		if err = nil; r.left > 0 {
			err = io.ErrUnexpectedEOF
		}
	}
	return count, err
}
