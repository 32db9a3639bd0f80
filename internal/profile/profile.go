// Package profile stores what the translator has learnt about a program or a library, so that it need not learn it
// again. A profile holds no code: it only says where to start translating and how far to go, so a wrong one can cost
// time, and nothing else. docs/internals/profiles.md describes the format.
package profile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/cespare/xxhash/v2"
)

// Limits of a profile.
const (
	MaxSize  = 512 << 10 // as stored, in bytes
	MaxJumps = 2048      // in a page
)

// PageWords is the number of instructions in a page.
const PageWords = 1024

const (
	magic   = "QUADHOT\n"
	version = 1
	sumSize = 8
)

// A Profile describes a mapping of text. It has the pages with hot code, by their number in the mapping.
type Profile map[uint32]*Page

// A Page says which of its instructions matter, by their index.
type Page struct {
	Sum   uint64 // of the code that it describes
	Ran   Set
	Roots Set // where translations have started
	Jumps []Jump
}

// A Jump is a target that a computed jump has had.
type Jump struct {
	Site     uint16
	Distance int32 // in instructions
}

// A Set holds indexes of a page's instructions.
type Set [PageWords / 8]byte

// Has reports whether the set holds i.
func (s *Set) Has(i uint32) bool { return s[i/8]>>(i%8)&1 != 0 }

// Add puts i in the set.
func (s *Set) Add(i uint32) { s[i/8] |= 1 << (i % 8) }

// AddJump records a jump, unless it is known or there is no room.
func (p *Page) AddJump(j Jump) {
	if len(p.Jumps) < MaxJumps && !slices.Contains(p.Jumps, j) {
		p.Jumps = append(p.Jumps, j)
	}
}

// Sum returns the checksum of a page of code.
func Sum(words []uint32) uint64 {
	data := make([]byte, 0, 4*PageWords)
	for _, word := range words {
		data = binary.BigEndian.AppendUint32(data, word)
	}
	return xxhash.Sum64(data)
}

// Name returns the name of a mapping's profile, given the Sum of its first page and its number of pages.
func Name(first uint64, pages uint32) string { return fmt.Sprintf("%016x-%d", first, pages) }

// Merge adds another profile, and takes over its pages. Where the two describe different code, the other's counts.
func (p Profile) Merge(other Profile) {
	for number, more := range other {
		page := p[number]
		if page == nil || page.Sum != more.Sum {
			p[number] = more
			continue
		}
		for i := range page.Ran {
			page.Ran[i] |= more.Ran[i]
			page.Roots[i] |= more.Roots[i]
		}
		known := make(map[Jump]bool, len(page.Jumps))
		for _, j := range page.Jumps {
			known[j] = true
		}
		for _, j := range more.Jumps {
			if !known[j] && len(page.Jumps) < MaxJumps {
				page.Jumps = append(page.Jumps, j)
			}
		}
	}
}

const (
	pageSize = 4 + sumSize + 2*len(Set{}) + 2 // without its jumps
	jumpSize = 2 + 4
)

// Encode returns the stored form. It leaves out the pages that would take it beyond MaxSize.
func (p Profile) Encode() []byte {
	order := binary.LittleEndian
	data := order.AppendUint32([]byte(magic), version)
	for _, number := range slices.Sorted(maps.Keys(p)) {
		page := p[number]
		if len(data)+pageSize+jumpSize*len(page.Jumps)+sumSize > MaxSize {
			break
		}
		data = order.AppendUint64(order.AppendUint32(data, number), page.Sum)
		data = order.AppendUint16(append(append(data, page.Ran[:]...), page.Roots[:]...), uint16(len(page.Jumps)))
		for _, j := range page.Jumps {
			data = order.AppendUint32(order.AppendUint16(data, j.Site), uint32(j.Distance))
		}
	}
	return order.AppendUint64(data, xxhash.Sum64(data))
}

var errDamaged = errors.New("the profile is damaged")

// Decode reads the stored form.
func Decode(data []byte) (Profile, error) {
	order, end := binary.LittleEndian, len(data)-sumSize
	switch {
	case len(data) > MaxSize:
		return nil, fmt.Errorf("the profile has more than %d bytes", MaxSize)
	case end < len(magic)+4 || !bytes.HasPrefix(data, []byte(magic)):
		return nil, errors.New("it is not a profile")
	case order.Uint32(data[len(magic):]) != version:
		return nil, fmt.Errorf("the profile is of version %d, which this release cannot read", order.Uint32(data[len(magic):]))
	case order.Uint64(data[end:]) != xxhash.Sum64(data[:end]):
		return nil, errDamaged
	}
	p, rest := Profile{}, bytes.NewBuffer(data[len(magic)+4:end])
	for rest.Len() >= pageSize {
		number := order.Uint32(rest.Next(4))
		page := &Page{Sum: order.Uint64(rest.Next(sumSize)), Ran: Set(rest.Next(len(Set{}))), Roots: Set(rest.Next(len(Set{})))}
		count := int(order.Uint16(rest.Next(2)))
		if count > MaxJumps || rest.Len() < count*jumpSize {
			return nil, errDamaged
		}
		for range count {
			j := Jump{Site: order.Uint16(rest.Next(2)), Distance: int32(order.Uint32(rest.Next(4)))}
			if page.Jumps = append(page.Jumps, j); j.Site >= PageWords {
				return nil, errDamaged
			}
		}
		p[number] = page
	}
	if rest.Len() != 0 {
		return nil, errDamaged
	}
	return p, nil
}
