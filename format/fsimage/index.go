package fsimage

import (
	"fmt"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/wire"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// maxTime keeps a time in seconds representable in nanoseconds.
const maxTime = 1 << 33

func (m *Image) encode() []byte {
	var w wire.Writer
	numbers := make(map[Hash]int, len(m.Chunks))
	w.Count(len(m.Chunks))
	for i, chunk := range m.Chunks {
		numbers[chunk.Hash] = i
		w.Raw(chunk.Hash[:])
		w.Count(chunk.Size)
		w.Count(chunk.stored)
	}
	w.Count(len(m.Inodes))
	for _, inode := range m.Inodes {
		for _, v := range [...]uint32{inode.Mode, inode.UID, inode.GID, inode.Rdev} {
			w.Uint32(v)
		}
		w.Uint(uint64(inode.Mtime))
		w.Uint(uint64(inode.Size))
		w.String(inode.Target)
		w.Count(len(inode.Extents))
		for _, extent := range inode.Extents {
			w.Uint(uint64(extent.Index))
			w.Count(numbers[extent.Chunk.Hash])
		}
	}
	w.Count(len(m.Entries))
	for _, entry := range m.Entries {
		w.Count(entry.Dir)
		w.String(entry.Name)
		w.Count(entry.Inode)
	}
	return w.Data
}

// decode fills in the image from its index, and returns the size of all chunks, compressed.
func (m *Image) decode(index []byte) (int, error) {
	r := wire.NewReader(index)
	m.Chunks = make([]Chunk, r.Count(len(Hash{})))
	m.byHash = make(map[Hash]*Chunk, len(m.Chunks))
	stored := 0
	for i := range m.Chunks {
		chunk := &m.Chunks[i]
		copy(chunk.Hash[:], r.Raw(len(Hash{})))
		chunk.Size = int(r.Uint(ChunkSize))
		chunk.offset, chunk.stored = stored, int(r.Uint(maxStored))
		stored += chunk.stored
		m.byHash[chunk.Hash] = chunk
	}
	m.Inodes = make([]Inode, r.Uint(uint64(min(MaxNames+1, len(index)))))
	for i := range m.Inodes {
		if !m.decodeInode(r, &m.Inodes[i]) {
			return 0, fmt.Errorf("%w: inode %d makes no sense", ErrDamaged, i)
		}
	}
	m.Entries = make([]Entry, r.Uint(uint64(min(MaxNames, len(index)))))
	for i := range m.Entries {
		m.Entries[i] = Entry{Dir: int(r.Uint(MaxNames)), Name: r.String(maxName), Inode: int(r.Uint(MaxNames))}
	}
	if !r.Done() || len(m.byHash) != len(m.Chunks) || !m.isTree() {
		return 0, fmt.Errorf("%w: its index does not describe a tree", ErrDamaged)
	}
	return stored, nil
}

func (m *Image) decodeInode(r *wire.Reader, inode *Inode) bool {
	*inode = Inode{
		Mode: uint32(r.Uint(0xffff)), UID: r.Uint32(), GID: r.Uint32(), Rdev: r.Uint32(),
		Mtime: int64(r.Uint(maxTime)), Size: int64(r.Uint(maxFileSize)), Target: r.String(maxTarget),
	}
	inode.Extents = make([]Extent, r.Count(2))
	previous := int64(-1)
	for i := range inode.Extents {
		index, number := int64(r.Uint(maxFileSize/ChunkSize)), r.Uint32()
		if index <= previous || uint64(number) >= uint64(len(m.Chunks)) {
			return false
		}
		chunk := &m.Chunks[number]
		if chunk.Size == 0 || index*ChunkSize+int64(chunk.Size) > inode.Size {
			return false
		}
		inode.Extents[i], previous = Extent{Index: index, Chunk: chunk}, index
	}
	return inode.valid()
}

func (inode *Inode) valid() bool {
	switch inode.Mode & abi.S_IFMT {
	case abi.S_IFREG:
		return inode.Target == ""
	case abi.S_IFLNK:
		return inode.Target != "" && !strings.Contains(inode.Target, "\x00") && inode.Size == 0
	case abi.S_IFDIR, abi.S_IFIFO, abi.S_IFCHR, abi.S_IFBLK, abi.S_IFSOCK:
		return inode.Target == "" && inode.Size == 0
	}
	return false
}

func (inode *Inode) isDir() bool { return inode.Mode&abi.S_IFMT == abi.S_IFDIR }

func validName(name string) bool {
	return name != "" && name != "." && name != ".." && len(name) <= maxName && !strings.ContainsAny(name, "/\x00")
}

// isTree checks that names are unique, and that each directory has one, given before it is used.
func (m *Image) isTree() bool {
	if len(m.Inodes) == 0 || !m.Inodes[0].isDir() {
		return false
	}
	depths := make([]int, len(m.Inodes)) // of the directories seen so far
	depths[0] = 1
	var previous Entry
	for _, entry := range m.Entries {
		sorted := entry.Dir > previous.Dir || entry.Dir == previous.Dir && entry.Name > previous.Name
		if !sorted || !validName(entry.Name) || max(entry.Dir, entry.Inode) >= len(m.Inodes) {
			return false
		}
		if depth := depths[entry.Dir]; depth == 0 || depth > MaxDepth || depths[entry.Inode] != 0 {
			return false
		}
		if m.Inodes[entry.Inode].isDir() {
			depths[entry.Inode] = depths[entry.Dir] + 1
		}
		previous = entry
	}
	return true
}
