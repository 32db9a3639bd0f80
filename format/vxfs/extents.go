package vxfs

import (
	"math"

	"github.com/quadrant-emu/quadrant/format/internal/source"
)

// An extent is a run of at least one block. One that starts at block 0 is a hole.
type extent struct{ start, blocks int64 }

const endless = math.MaxInt64

// after returns what is left of an extent after some of its blocks.
func (e extent) after(blocks int64) extent {
	if e.start != 0 {
		e.start += blocks
	}
	return extent{e.start, e.blocks - blocks}
}

// The mapping area of type IORG_EXT4: the size of indirect extents and two addresses, then ten direct extents.
const (
	ext4Direct     = 16
	ext4DirectSize = 8
	addressSize    = 4
	indirectLevels = 2
	perIndirect    = 2048
)

// findExt4 returns the extent of a file that starts at one of its blocks.
func (r *reader) findExt4(area []byte, block int64) (extent, error) {
	for at := int64(ext4Direct); at < int64(len(area)); at += ext4DirectSize {
		direct := extent{word(area, at), word(area, at+addressSize)}
		if block < direct.blocks {
			return direct.after(block), nil
		}
		block -= direct.blocks
	}
	// Other readers disagree on whether the area's spare word is its first. The size is never zero.
	if word(area, 0) == 0 {
		area = area[addressSize:]
	}
	size := word(area, 0)
	span := size * perIndirect // the number of blocks that one address leads to
	for level := int64(1); level <= indirectLevels && size != 0; level++ {
		if block < span {
			return r.descend(word(area, level*addressSize), span, size, block)
		}
		block, span = block-span, span*perIndirect
	}
	return extent{0, endless}, nil
}

// descend goes from an indirect extent that leads to span blocks down to a data extent of the given size.
func (r *reader) descend(address, span, size, block int64) (extent, error) {
	for span > size && address != 0 {
		if err := r.checkExtent(address, perIndirect*addressSize/r.blockSize); err != nil {
			return extent{}, err
		}
		span /= perIndirect
		entry, err := r.source.Read(address*r.blockSize+block/span*addressSize, addressSize)
		if err != nil {
			return extent{}, err
		}
		address, block = word(entry, 0), block%span
	}
	return extent{address, span}.after(block), nil
}

// A typed extent has a byte of type, seven bytes of block number in the file, an address and a size.
const (
	typedSize       = 16
	typedAddress    = 8
	typedBlocks     = 12
	typedOffsetMask = 1<<56 - 1
	maxTypedDepth   = 8

	typedUnused          = 0
	typedIndirect        = 1
	typedData            = 2
	typedIndirectFarAway = 3 // these two name a device, as only volumes on several devices do
	typedDataFarAway     = 4
)

// findTyped is like findExt4 for IORG_TYPED, whose extents form a tree in the order of the file.
func (r *reader) findTyped(table []byte, block int64) (extent, error) {
	from, end := int64(0), int64(endless) // the blocks of the file that the table is for
	for range maxTypedDepth {
		var best []byte
		bestOffset, base := int64(-1), int64(-1)
		for ; len(table) >= typedSize; table = table[typedSize:] {
			switch kind := table[0]; kind {
			case typedUnused:
				continue
			case typedIndirect, typedData:
			case typedIndirectFarAway, typedDataFarAway:
				return extent{}, source.Unsupported("an extent is on another device")
			default:
				return extent{}, source.Damaged("an extent has the type %d", kind)
			}
			offset := int64(be.Uint64(table) & typedOffsetMask)
			// Other readers disagree on whether offsets count from the start of the file or of the table.
			// They can be only the latter if the first is below the table's own.
			if base < 0 {
				if base = 0; offset < from {
					base = from
				}
			}
			if offset += base; offset > block {
				end = min(end, offset)
			} else if offset > bestOffset {
				best, bestOffset = table, offset
			}
		}
		hole := extent{0, end - block}
		if best == nil {
			return hole, nil
		}
		found := extent{word(best, typedAddress), word(best, typedBlocks)}
		if best[0] == typedData {
			if block-bestOffset >= found.blocks {
				return hole, nil
			}
			return found.after(block - bestOffset), nil
		}
		var err error
		if table, err = r.readTable(found.start, found.blocks); err != nil {
			return extent{}, err
		}
		from = bestOffset
	}
	return extent{}, source.Damaged("indirect extents loop, or are more than %d deep", maxTypedDepth)
}
