// Package disktest writes HFS and VxFS volumes and LVM disks for tests, in HP's layouts, which no free
// tool writes. It shares no code with the readers, and leaves out what they ignore, such as free maps.
package disktest

import (
	"cmp"
	"encoding/binary"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

var be = binary.BigEndian

// File is a file to write. With no Mode it is a regular one.
type File struct {
	Mode, UID, GID, Device uint32
	Data                   string           // or a symbolic link's target
	Pieces                 map[int64]string // more data, by offset, with holes between
	SameAs                 string           // the path of which this is a hard link
}

// Files are the files of a volume, by their paths from its root. Directories may be left out.
type Files map[string]File

// From takes files in the notation of [volumetest.Tree].
func From(tree map[string]string) Files {
	files := Files{}
	for name, content := range tree {
		file := File{Data: content}
		switch {
		case strings.HasSuffix(name, "/"):
			file = File{Mode: volume.TypeDir | 0o755}
		case strings.HasPrefix(content, "=> "):
			file = File{SameAs: content[3:]}
		case strings.HasPrefix(content, "-> "):
			file = File{Mode: volume.TypeSymlink | 0o777, Data: content[3:]}
		case strings.HasPrefix(content, "#!"):
			file.Mode = volume.TypeRegular | 0o755
		}
		files[path.Clean(name)] = file
	}
	return files
}

type node struct {
	File
	number, parent, links int64
	children              []child
}

type child struct {
	name   string
	number int64
}

const rootInode = 2

func (n *node) is(kind uint32) bool { return n.Mode&volume.TypeMask == kind }

// number gives the files inodes, from the root's on, in the order of their paths.
func (files Files) number() []*node {
	nodes := []*node{{File: File{Mode: volume.TypeDir | 0o755}, number: rootInode, parent: rootInode, links: 2}}
	byPath := map[string]*node{".": nodes[0]}
	var add func(name string) *node
	add = func(name string) *node {
		if n := byPath[name]; n != nil {
			return n
		}
		parent := add(path.Dir(name))
		file, given := files[name]
		if !given {
			file.Mode = volume.TypeDir | 0o755
		}
		file.Mode = cmp.Or(file.Mode, volume.TypeRegular|0o644)
		n := &node{File: file, number: rootInode + int64(len(nodes)), parent: parent.number}
		if file.SameAs != "" {
			n = add(file.SameAs)
		} else {
			nodes = append(nodes, n)
		}
		if n.links++; n.is(volume.TypeDir) {
			n.links++
			parent.links++
		}
		byPath[name], parent.children = n, append(parent.children, child{path.Base(name), n.number})
		return n
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		add(name)
	}
	return nodes
}

// blocks cuts a file into blocks, leaving out the holes, and returns them with its size.
func (f File) blocks(blockSize int64) (blocks map[int64][]byte, size int64) {
	blocks = map[int64][]byte{}
	add := func(offset int64, data string) {
		size = max(size, offset+int64(len(data)))
		for len(data) > 0 {
			if blocks[offset/blockSize] == nil {
				blocks[offset/blockSize] = make([]byte, blockSize)
			}
			count := copy(blocks[offset/blockSize][offset%blockSize:], data)
			offset, data = offset+int64(count), data[count:]
		}
	}
	add(0, f.Data)
	for offset, data := range f.Pieces {
		add(offset, data)
	}
	return blocks, size
}

// image is a volume that grows as it is written.
type image struct{ bytes []byte }

// at returns bytes to write to, which are valid until the next call.
func (m *image) at(offset, length int64) []byte {
	if more := offset + length - int64(len(m.bytes)); more > 0 {
		m.bytes = append(m.bytes, make([]byte, more)...)
	}
	return m.bytes[offset : offset+length]
}

func (m *image) write(offset int64, data []byte) { copy(m.at(offset, int64(len(data))), data) }

// put stores words of 32 bits.
func put(p []byte, offset int64, words ...int64) {
	for i, word := range words {
		be.PutUint32(p[offset+4*int64(i):], uint32(word))
	}
}

// putHalves stores fields of 16 bits.
func putHalves(p []byte, offset int64, halves ...int64) {
	for i, half := range halves {
		be.PutUint16(p[offset+2*int64(i):], uint16(half))
	}
}

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }

// putTimes stores three times, each with a spare word: [volumetest.Stamp] for the last change of the data,
// a second later for the last access, and two for the inode's.
func putTimes(p []byte, offset int64) {
	stamp := volumetest.Stamp.Unix()
	put(p, offset, stamp+1, 0, stamp, 0, stamp+2, 0)
}
