package disktest

import (
	"cmp"
	"maps"
	"slices"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

// VxFSOptions describe a VxFS volume. The zero value has layout 3, blocks of 1 KB and inodes of 256 bytes.
type VxFSOptions struct {
	Layout, BlockSize, InodeSize int64
	// Typed maps files with typed extents, as a volume of layout 3 or 4 may.
	Typed bool
	// Longest limits an extent's blocks, so that small files need indirect extents.
	Longest int64
	// These choose the other reading of what sources disagree on: typed offsets that count from their
	// table's start, and the spare word of an IORG_EXT4 area after the indirect addresses.
	RelativeOffsets, SpareLast bool
}

// The blocks of a volume's structures and of their replicas, in units of 8 KB.
const (
	VxFSTableAt     = 2
	VxFSStructureAt = 4
	vxfsUnit        = 8192
	vxfsDataAt      = 7
	vxfsArea        = 96
	vxfsUnitInodes  = 32 // in an allocation unit of layout 1
	vxfsUnitBlocks  = 64
)

type vxfsWriter struct {
	VxFSOptions
	image
	next int64 // block
}

// VxFS returns a volume as fs_vxfs(4) describes it.
func VxFS(files Files, options VxFSOptions) []byte {
	w := &vxfsWriter{VxFSOptions: options}
	w.Layout, w.BlockSize, w.InodeSize = cmp.Or(w.Layout, 3), cmp.Or(w.BlockSize, 1024), cmp.Or(w.InodeSize, 256)
	w.Longest = cmp.Or(w.Longest, 1<<20)
	nodes := files.number()
	count := roundUp(rootInode+int64(len(nodes)), vxfsUnitInodes)
	perUnit := vxfsUnit / w.BlockSize
	if w.next = vxfsDataAt * perUnit; w.Layout == 1 {
		w.next += count / vxfsUnitInodes * vxfsUnitBlocks
	}
	list := make([]byte, count*w.InodeSize)
	for _, n := range nodes {
		copy(list[n.number*w.InodeSize:], w.inode(n))
	}
	super := make([]byte, 1024)
	if w.Layout == 1 {
		for unit := range count / vxfsUnitInodes {
			w.write((vxfsDataAt*perUnit+unit*vxfsUnitBlocks)*w.BlockSize, list[unit*vxfsUnit:][:vxfsUnit])
		}
		put(super, 44, count)
		put(super, 108, vxfsDataAt*perUnit, 0, 2048, vxfsUnitBlocks)
		put(super, 152, vxfsUnitInodes)
	} else {
		w.structure(list)
		put(super, 368, VxFSTableAt*perUnit, (VxFSTableAt+1)*perUnit, 1, 0, 0, w.InodeSize)
	}
	put(super, 0, 0xa501fcf5, w.Layout, volumetest.Stamp.Unix())
	put(super, 32, w.BlockSize, w.next+5)
	put(super, 64, vxfsArea, 10)
	put(super, 192, 5)
	super[333] = 0x5a
	copy(super[348:], "test")
	w.write(8192, super)
	return w.at(0, (w.next+5)*w.BlockSize)
}

// structure writes the structural fileset and the object location table. The first 8 KB of the structural
// inodes have the originals, the second their replicas, and the third the primary fileset's list.
func (w *vxfsWriter) structure(primary []byte) {
	const filesets, list = 3, 5
	per, perUnit := vxfsUnit/w.InodeSize, vxfsUnit/w.BlockSize
	primaries := [2]int64{2*per + 1, 2*per + 2}
	headers := make([]byte, 2*w.BlockSize)
	put(headers, 4, 1)
	put(headers, 48, list, per+list)
	put(headers, w.BlockSize+4, 999)
	put(headers, w.BlockSize+48, primaries[:]...)
	listInode := make([]byte, 256)
	put(listInode, 0, 0x20000000, 1, 0, 0, 0, 3*vxfsUnit)
	listInode[49] = 1
	put(listInode, 96, VxFSStructureAt*perUnit, 3*perUnit)
	primaryInode := w.inode(&node{File: File{Mode: 0x20000000, Data: string(primary)}})
	table := make([]byte, w.BlockSize)
	put(table, 0, 0xa504fcf5, 56)
	put(table, 56, 3, 16, 6, 0, // the current usage table, which readers skip
		2, 16, filesets, per+filesets,
		4, 16, VxFSStructureAt*perUnit, (VxFSStructureAt+1)*perUnit,
		1, w.BlockSize-56-48)
	for replica := range int64(2) {
		at := func(number int64) int64 { return VxFSStructureAt*vxfsUnit + number*w.InodeSize }
		w.write(at(replica*per+filesets), w.inode(&node{File: File{Mode: 0x10000000, Data: string(headers)}}))
		w.write(at(replica*per+list), listInode)
		w.write(at(primaries[replica]), primaryInode)
		w.write((VxFSTableAt+replica)*vxfsUnit, table)
	}
}

// store writes an extent, with a gap after it so that no two are neighbours, and returns its block.
func (w *vxfsWriter) store(data []byte) int64 {
	start := w.next
	w.write(start*w.BlockSize, data)
	w.next += roundUp(int64(len(data)), w.BlockSize)/w.BlockSize + 1
	return start
}

func (w *vxfsWriter) inode(n *node) []byte {
	raw := make([]byte, 256)
	put(raw, 0, int64(n.Mode), n.links, int64(n.UID), int64(n.GID))
	putTimes(raw, 24)
	put(raw, 56, int64(n.Device))
	if n.is(volume.TypeDir) {
		put(raw, 56, n.parent)
		n.Data = w.directory(n)
	}
	blocks, size := n.blocks(w.BlockSize)
	be.PutUint64(raw[16:], uint64(size))
	area := raw[80:][:vxfsArea]
	if size <= vxfsArea && (n.is(volume.TypeDir) || n.is(volume.TypeSymlink)) {
		raw[49] = 2
		copy(area, n.Data)
		return raw
	}
	put(raw, 64, int64(len(blocks)))
	if w.Typed {
		raw[49] = 3
		w.mapTyped(area, blocks)
	} else {
		raw[49] = 1
		w.mapExt4(area, blocks)
	}
	return raw
}

// takeRun removes the blocks that follow one another from first on, and stores them as an extent.
func (w *vxfsWriter) takeRun(blocks map[int64][]byte, first int64) (start, count int64) {
	var data []byte
	for ; count < w.Longest && blocks[first+count] != nil; count++ {
		data = append(data, blocks[first+count]...)
		delete(blocks, first+count)
	}
	return w.store(data), count
}

func (w *vxfsWriter) mapExt4(area []byte, blocks map[int64][]byte) {
	next := int64(0)
	for direct := int64(0); direct < 10 && len(blocks) > 0; direct++ {
		start, count := int64(0), min(slices.Min(slices.Collect(maps.Keys(blocks)))-next, w.Longest)
		if count == 0 {
			start, count = w.takeRun(blocks, next)
		}
		put(area, 16+8*direct, start, count)
		next += count
	}
	if len(blocks) == 0 {
		return
	}
	const size, perTable = 2, 2048
	tables := map[int64][]byte{} // the single indirect one, then those under the double
	for _, index := range slices.Sorted(maps.Keys(blocks)) {
		slot := (index - next) / size
		if tables[slot/perTable] == nil {
			tables[slot/perTable] = make([]byte, 4*perTable)
		}
		entry := tables[slot/perTable][slot%perTable*4:]
		if be.Uint32(entry) == 0 {
			put(entry, 0, w.store(make([]byte, size*w.BlockSize)))
		}
		w.write((int64(be.Uint32(entry))+(index-next)%size)*w.BlockSize, blocks[index])
	}
	fields, double := []int64{0, size, 0, 0}, make([]byte, 4*perTable)
	for _, index := range slices.Sorted(maps.Keys(tables)) {
		if address := w.store(tables[index]); index == 0 {
			fields[2] = address
		} else {
			put(double, 4*(index-1), address)
		}
	}
	if delete(tables, 0); len(tables) > 0 {
		fields[3] = w.store(double)
	}
	if w.SpareLast {
		fields = fields[1:]
	}
	put(area, 0, fields...)
}

func (w *vxfsWriter) mapTyped(area []byte, blocks map[int64][]byte) {
	type typed struct{ kind, offset, start, count int64 }
	encode := func(table []byte, extents []typed, base int64) {
		for i, e := range extents {
			put(table, 16*int64(i), e.kind<<24|(e.offset-base)>>32, e.offset-base, e.start, e.count)
		}
	}
	var level []typed
	for _, index := range slices.Sorted(maps.Keys(blocks)) {
		if blocks[index] != nil {
			start, count := w.takeRun(blocks, index)
			level = append(level, typed{2, index, start, count})
		}
	}
	const perTable = 8 // far fewer than fit, for deep trees
	for len(level) > vxfsArea/16 {
		var above []typed
		for extents := range slices.Chunk(level, perTable) {
			table, base := make([]byte, w.BlockSize), int64(0)
			if w.RelativeOffsets {
				base = extents[0].offset
			}
			encode(table, extents, base)
			above = append(above, typed{1, extents[0].offset, w.store(table), 1})
		}
		level = above
	}
	encode(area, level, 0)
}

func (w *vxfsWriter) directory(n *node) string {
	length := func(entry child) int64 { return roundUp(10+int64(len(entry.name)), 4) }
	total := int64(4)
	for _, entry := range n.children {
		total += length(entry)
	}
	size, chains := w.BlockSize, w.BlockSize/32
	if total <= vxfsArea {
		size, chains = vxfsArea, 0
	}
	var data []byte
	for rest := n.children; len(rest) > 0 || data == nil; {
		block, at := make([]byte, size), 4+2*chains
		last := at
		for ; len(rest) > 0 && at+length(rest[0]) <= size; rest = rest[1:] {
			put(block, at, rest[0].number)
			putHalves(block, at+4, length(rest[0]), int64(len(rest[0].name)))
			copy(block[at+10:], rest[0].name)
			last, at = at, at+length(rest[0])
		}
		putHalves(block, last+4, size-last)
		putHalves(block, 0, size-at, chains)
		data = append(data, block...)
	}
	return string(data)
}
