package disktest

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

// HFSOptions describe an HFS volume. The zero value has long names, and blocks of 8 KB in eight fragments.
type HFSOptions struct {
	Magic                   uint32
	ShortNames, FastLinks   bool
	BlockSize, FragmentSize int64
	MountPoint              string
}

const (
	hfsSector      = 1024
	hfsInode       = 128
	hfsDirect      = 12
	hfsGroupBlocks = 32
	hfsStaggers    = 4 // a group's tables move on by a block in each of so many groups
)

type hfsWriter struct {
	HFSOptions
	image
	spareAt, inodesAt, dataAt, groupSize int64 // bytes, in a group
	next                                 int64
}

// HFS returns a volume as fs(4) describes it, in small cylinder groups that each have a block of inodes.
func HFS(files Files, options HFSOptions) []byte {
	w := &hfsWriter{HFSOptions: options}
	if w.ShortNames {
		w.Magic = cmp.Or(w.Magic, 0x011954)
	}
	w.Magic, w.BlockSize = cmp.Or(w.Magic, 0x095014), cmp.Or(w.BlockSize, 8192)
	w.FragmentSize = cmp.Or(w.FragmentSize, max(w.BlockSize/8, hfsSector))
	w.spareAt = roundUp(16384, w.BlockSize)
	w.inodesAt = w.spareAt + roundUp(8192, w.BlockSize) + w.BlockSize
	w.dataAt, w.groupSize = w.inodesAt+w.BlockSize, hfsGroupBlocks*w.BlockSize
	for _, n := range files.number() {
		at := n.number * hfsInode
		w.write(w.tables(at/w.BlockSize)+w.inodesAt+at%w.BlockSize, w.inode(n))
	}
	groups := roundUp(int64(len(w.bytes)), w.groupSize) / w.groupSize
	w.at(0, groups*w.groupSize)
	super := w.superblock(groups)
	for group := range groups {
		w.write(w.tables(group)+w.spareAt, super)
	}
	copy(super[212:], w.MountPoint)
	w.write(8192, super)
	return w.bytes
}

func (w *hfsWriter) tables(group int64) int64 {
	return group*w.groupSize + group%hfsStaggers*w.BlockSize
}

func (w *hfsWriter) superblock(groups int64) []byte {
	log2 := func(n int64) int64 { return int64(bits.TrailingZeros64(uint64(n))) }
	fragment, block := w.FragmentSize, w.BlockSize
	perGroup := w.groupSize / fragment
	super := make([]byte, 2048)
	put(super, 8, w.spareAt/fragment, (w.inodesAt-block)/fragment, w.inodesAt/fragment, w.dataAt/fragment, block/fragment, -hfsStaggers,
		volumetest.Stamp.Unix(), groups*perGroup, groups*(perGroup-w.dataAt/fragment), groups, block, fragment, block/fragment, 10, 0, 60,
		-block, -fragment, log2(block), log2(fragment), 1, block/4, log2(block/fragment), log2(fragment/hfsSector), 2048,
		-block/16, log2(block/16), block/4, block/hfsInode, fragment/hfsSector)
	put(super, 184, block/hfsInode, perGroup, 1, 2, 0, 3) // two blocks and three fragments are free
	super[209] = 0x17
	put(super, 1372, int64(w.Magic))
	copy(super[1376:], "test")
	return super
}

// allocate returns the offset of some fragments, which lie within one block.
func (w *hfsWriter) allocate(size int64) int64 {
	if w.next%w.BlockSize+size > w.BlockSize {
		w.next = roundUp(w.next, w.BlockSize)
	}
	w.next = max(w.next, w.next/w.groupSize*w.groupSize+hfsStaggers*w.BlockSize+w.dataAt)
	w.at(w.next, size)
	w.next += size
	return w.next - size
}

func (w *hfsWriter) inode(n *node) []byte {
	raw := make([]byte, hfsInode)
	putHalves(raw, 0, int64(n.Mode), n.links, int64(n.UID), int64(n.GID))
	putHalves(raw, 112, int64(n.UID>>16), int64(n.GID>>16))
	putTimes(raw, 16)
	put(raw, 40, int64(n.Device))
	if n.is(volume.TypeDir) {
		n.Data = w.directory(n)
	}
	blocks, size := n.blocks(w.BlockSize)
	be.PutUint64(raw[8:], uint64(size))
	if w.FastLinks && n.is(volume.TypeSymlink) && size < 60 {
		copy(raw[40:], n.Data)
		put(raw, 100, 1)
		return raw
	}
	held := int64(0)
	for _, index := range slices.Sorted(maps.Keys(blocks)) {
		data := blocks[index]
		if size <= hfsDirect*w.BlockSize && index == size/w.BlockSize {
			data = data[:roundUp(size%w.BlockSize, w.FragmentSize)]
		}
		at := w.allocate(int64(len(data)))
		w.write(at, data)
		held += int64(len(data)) + w.link(raw, index, at/w.FragmentSize)
	}
	put(raw, 104, held/hfsSector)
	return raw
}

// link records the address of a file's block, and returns how many bytes of indirect blocks that took.
func (w *hfsWriter) link(inode []byte, index, address int64) (added int64) {
	slot, perBlock := index, w.BlockSize/4
	var steps []int64 // the entry in each indirect block
	if rest := index - hfsDirect; rest >= 0 {
		slot, steps = hfsDirect, []int64{rest % perBlock}
		for rest /= perBlock; rest > 0; rest /= perBlock {
			rest--
			slot, steps = slot+1, slices.Insert(steps, 0, rest%perBlock)
		}
	}
	entry := func() []byte { return inode[40+4*slot:] }
	for _, step := range steps {
		table := int64(be.Uint32(entry())) * w.FragmentSize
		if table == 0 {
			table, added = w.allocate(w.BlockSize), added+w.BlockSize
			put(entry(), 0, table/w.FragmentSize)
		}
		entry = func() []byte { return w.at(table+4*step, 4) }
	}
	put(entry(), 0, address)
	return added
}

func (w *hfsWriter) directory(n *node) string {
	var data []byte
	last := int64(0)
	finishSector := func() {
		end := roundUp(int64(len(data)), hfsSector)
		for w.ShortNames && int64(len(data)) < end {
			last, data = int64(len(data)), append(data, make([]byte, 32)...)
			putHalves(data, last+4, 32)
		}
		data = append(data, make([]byte, end-int64(len(data)))...)
		putHalves(data, last+4, end-last)
	}
	for _, entry := range append([]child{{".", n.number}, {"..", n.parent}}, n.children...) {
		length := 8 + roundUp(int64(len(entry.name))+1, 4)
		if w.ShortNames {
			entry.name, length = entry.name[:min(len(entry.name), 14)], 32
		}
		if int64(len(data))%hfsSector+length > hfsSector {
			finishSector()
		}
		last, data = int64(len(data)), append(data, make([]byte, length)...)
		put(data, last, entry.number)
		putHalves(data, last+4, length, int64(len(entry.name)))
		copy(data[last+8:], entry.name)
	}
	finishSector()
	return string(data)
}
