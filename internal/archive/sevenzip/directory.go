package sevenzip

// This file parses an archive's directory: how the data was coded, and how it divides into files.

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"time"
	"unicode/utf16"

	"github.com/quadrant-emu/quadrant/internal/archive/xz"
)

// What introduces each section and property.
const (
	idEnd         = 0
	idHeader      = 1
	idProperties  = 2
	idMainStreams = 4
	idFiles       = 5
	idPackInfo    = 6
	idUnpackInfo  = 7
	idSubstreams  = 8
	idSize        = 9
	idCRC         = 10
	idFolder      = 11
	idUnpackSize  = 12
	idPartCount   = 13
	idEmptyStream = 14
	idEmptyFile   = 15
	idName        = 17
	idModTime     = 20
	idAttributes  = 21
)

// A folder has at most so many coders, and a coder so many inputs.
const mostCoders, mostInputs = 8, 4

var errDirectory = errors.New("its directory makes no sense")

// A folder is data that was compressed as one, by a tree of coders.
type folder struct {
	coders []coder
	inputs []input
	packed []*input // those that are read from the archive, in its order
	last   *coder   // whose output is the folder's
	sum    sum
}

type coder struct {
	method             string
	properties         []byte
	firstInput, inputs int
	size               int64 // of its output
	feeds              bool  // another coder
}

// An input is the output of a coder, or else a stretch of the archive.
type input struct {
	from         *coder
	offset, size int64
}

// A part is one file's share of a folder.
type part struct {
	folder *folder
	size   int64
	sum    sum
}

type sum struct {
	crc   uint32
	known bool
}

// A parser keeps its first error, and from then on reads zeros.
type parser struct {
	rest     []byte
	err      error
	maxFiles int
}

func (p *parser) fail(err error) {
	if p.rest = nil; p.err == nil {
		p.err = err
	}
}

func (p *parser) require(holds bool) {
	if !holds {
		p.fail(errDirectory)
	}
}

func (p *parser) take(count int64) (taken []byte) {
	if p.require(count <= int64(len(p.rest))); p.err == nil {
		taken, p.rest = p.rest[:count], p.rest[count:]
	}
	return taken
}

// fixed reads a little-endian number of up to 8 bytes.
func (p *parser) fixed(size int) uint64 {
	var field [8]byte
	copy(field[:], p.take(int64(size)))
	return binary.LittleEndian.Uint64(field[:])
}

// number reads a byte whose leading ones count the bytes that follow. Its other bits are the most significant.
func (p *parser) number() int64 {
	first := p.fixed(1)
	more := bits.LeadingZeros8(^uint8(first))
	value := int64(p.fixed(more) | first&(0x7f>>more)<<(8*more))
	p.require(value >= 0)
	return max(value, 0)
}

// index reads a number below a limit.
func (p *parser) index(limit int) int {
	value := p.number()
	if p.require(value < int64(limit)); p.err != nil {
		return 0
	}
	return int(value)
}

// count reads the length of a list that has at most so many items for each file.
func (p *parser) count(each int) int {
	value := p.number()
	if value > int64(each*p.maxFiles) {
		p.fail(ErrTooMany)
		return 0
	}
	return int(value)
}

// has takes an identifier, if it comes next.
func (p *parser) has(id byte) bool {
	if len(p.rest) == 0 || p.rest[0] != id {
		return false
	}
	p.rest = p.rest[1:]
	return true
}

func (p *parser) flags(count int) []bool {
	flags, packed := make([]bool, count), p.take(int64(count+7)/8)
	for i := range min(count, 8*len(packed)) {
		flags[i] = packed[i/8]&(0x80>>(i%8)) != 0
	}
	return flags
}

// present reads which items of a list have a value.
func (p *parser) present(count int) []bool {
	if p.fixed(1) == 0 {
		return p.flags(count)
	}
	all := make([]bool, count)
	for i := range all {
		all[i] = true
	}
	return all
}

// sums reads the optional checksums of a list.
func (p *parser) sums(count int) []sum {
	sums := make([]sum, count)
	if p.has(idCRC) {
		for i, known := range p.present(count) {
			if known {
				sums[i] = sum{uint32(p.fixed(4)), true}
			}
		}
	}
	return sums
}

// inline takes the byte that says that a list follows here, as it does from every known program.
func (p *parser) inline() {
	if p.fixed(1) != 0 {
		p.fail(xz.Unsupported("a directory in several streams"))
	}
}

func (p *parser) header() []File {
	if p.has(idProperties) {
		for p.number() != idEnd {
			p.take(p.number())
		}
	}
	var parts []part
	if p.has(idMainStreams) {
		parts = p.streams()
	}
	if !p.has(idFiles) {
		p.require(len(parts) == 0 && p.has(idEnd))
		return nil
	}
	return p.files(parts)
}

func (p *parser) streams() (parts []part) {
	var offset int64
	var sizes []int64
	if p.has(idPackInfo) {
		offset, sizes = p.number(), make([]int64, p.count(mostInputs))
		p.require(p.has(idSize))
		for i := range sizes {
			sizes[i] = p.number()
		}
		p.sums(len(sizes))
		p.require(p.has(idEnd))
	}
	var folders []folder
	if p.has(idUnpackInfo) {
		folders = p.folders()
	}
	for _, f := range folders {
		if p.require(len(f.packed) <= len(sizes)); p.err != nil {
			return nil
		}
		for _, in := range f.packed {
			in.offset, in.size = offset, sizes[0]
			offset, sizes = offset+sizes[0], sizes[1:]
		}
	}
	divided := p.has(idSubstreams)
	parts = p.parts(folders)
	p.require((!divided || p.has(idEnd)) && p.has(idEnd))
	return parts
}

func (p *parser) folders() []folder {
	p.require(p.has(idFolder))
	folders := make([]folder, p.count(1))
	p.inline()
	for i := 0; i < len(folders) && p.err == nil; i++ {
		folders[i] = p.folder()
	}
	p.require(p.has(idUnpackSize))
	for _, f := range folders {
		for i := range f.coders {
			f.coders[i].size = p.number()
		}
	}
	for i, sum := range p.sums(len(folders)) {
		folders[i].sum = sum
	}
	p.require(p.has(idEnd))
	return folders
}

func (p *parser) folder() (f folder) {
	const idLength, severalInputs, hasProperties = 0x0f, 0x10, 0x20
	f.coders = make([]coder, p.index(mostCoders+1))
	for i := range f.coders {
		flags := p.fixed(1)
		c := coder{method: string(p.take(int64(flags & idLength))), firstInput: len(f.inputs), inputs: 1}
		if flags&severalInputs != 0 {
			c.inputs = p.index(mostInputs + 1)
			p.require(p.number() == 1) // output
		}
		if flags&hasProperties != 0 {
			c.properties = p.take(p.number())
		}
		f.coders[i], f.inputs = c, append(f.inputs, make([]input, c.inputs)...)
	}
	if p.require(len(f.coders) > 0 && len(f.inputs) >= len(f.coders)); p.err != nil {
		return f
	}
	for range len(f.coders) - 1 {
		in, from := &f.inputs[p.index(len(f.inputs))], &f.coders[p.index(len(f.coders))]
		p.require(in.from == nil && !from.feeds)
		in.from, from.feeds = from, true
	}
	for i := range f.coders {
		if !f.coders[i].feeds {
			f.last = &f.coders[i]
		}
	}
	for i := range f.inputs {
		if f.inputs[i].from == nil {
			f.packed = append(f.packed, &f.inputs[i])
		}
	}
	for i := 0; i < len(f.packed) && len(f.packed) > 1; i++ {
		f.packed[i] = &f.inputs[p.index(len(f.inputs))]
	}
	return f
}

func (p *parser) parts(folders []folder) (parts []part) {
	counts, counted, total := make([]int, len(folders)), p.has(idPartCount), 0
	for i := range counts {
		if counts[i] = 1; counted {
			counts[i] = p.count(1)
		}
		if total += counts[i]; total > p.maxFiles {
			p.fail(ErrTooMany)
		}
	}
	sized := p.has(idSize)
	var unsummed []int
	for i := 0; i < len(folders) && p.err == nil; i++ {
		f := &folders[i]
		left := f.last.size
		for n := range counts[i] {
			next := part{folder: f, size: left}
			if n < counts[i]-1 {
				next.size = p.number()
				p.require(sized && next.size <= left)
			}
			if counts[i] == 1 && f.sum.known {
				next.sum = f.sum
			} else {
				unsummed = append(unsummed, len(parts))
			}
			left, parts = left-next.size, append(parts, next)
		}
	}
	for i, sum := range p.sums(len(unsummed)) {
		parts[unsummed[i]].sum = sum
	}
	return parts
}

func (p *parser) files(parts []part) []File {
	files := make([]File, p.count(1))
	properties := map[int64][]byte{}
	for id := p.number(); id != idEnd; id = p.number() {
		if value := p.take(p.number()); id <= idAttributes {
			properties[id] = value
		}
	}
	read := func(id int64, parse func(*parser)) {
		if value, found := properties[id]; found {
			inner := parser{rest: value}
			if parse(&inner); inner.err != nil {
				p.fail(inner.err)
			}
		}
	}
	isEmpty := make([]bool, len(files))
	read(idEmptyStream, func(p *parser) { isEmpty = p.flags(len(files)) })
	var empty []*File
	for i := range files {
		if f := &files[i]; isEmpty[i] {
			f.IsDir, empty = true, append(empty, f)
		} else if p.require(len(parts) > 0); p.err == nil {
			f.part, f.Size, parts = &parts[0], parts[0].size, parts[1:]
		}
	}
	p.require(len(parts) == 0)
	read(idEmptyFile, func(p *parser) {
		for i, isFile := range p.flags(len(empty)) {
			empty[i].IsDir = !isFile
		}
	})
	read(idName, func(p *parser) { p.names(files) })
	read(idModTime, func(p *parser) {
		const ticksASecond, secondsFrom1601 = 10_000_000, 11_644_473_600
		p.values(files, 8, func(f *File, ticks uint64) { f.ModTime = time.Unix(int64(ticks/ticksASecond)-secondsFrom1601, 0) })
	})
	read(idAttributes, func(p *parser) {
		const hasUnixMode = 0x8000
		p.values(files, 4, func(f *File, attributes uint64) {
			if attributes&hasUnixMode != 0 {
				f.Mode = uint32(attributes >> 16)
			}
		})
	})
	return files
}

func (p *parser) names(files []File) {
	p.inline()
	for i := range files {
		var name []uint16
		for unit := p.fixed(2); unit != 0; unit = p.fixed(2) {
			name = append(name, uint16(unit))
		}
		files[i].Name = string(utf16.Decode(name))
	}
}

// values reads a number for each file that has one.
func (p *parser) values(files []File, size int, set func(*File, uint64)) {
	present := p.present(len(files))
	p.inline()
	for i := range files {
		if present[i] {
			set(&files[i], p.fixed(size))
		}
	}
}
