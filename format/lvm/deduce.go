package lvm

import (
	"bytes"
	"io"
	"slices"

	"github.com/quadrant-emu/quadrant/format/hfs"
	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/format/vxfs"
)

const (
	reservedArea  = 128 * sector  // the PVRA
	bootDataStart = 2912 * sector // on every bootable disk
	usualExtent   = 4 << 20
	searchLimit   = 4 << 20
	maxProbes     = 16 // volumes
)

// deduceLayout does without the record's pointers, which HP does not document. It looks for the disk's map
// by its ID. Then, of the usual figures and those anywhere in the record, it takes the start and the extent
// size that put the most file systems at the starts of volumes. It returns nil if none does.
func (r record) deduceLayout(data source.Source) (*layout, error) {
	head, err := data.Read(0, int(min(data.Size, searchLimit)/sector*sector))
	if err != nil {
		return nil, err
	}
	mapAt := reservedArea
	for mapAt < len(head) && !bytes.HasPrefix(head[mapAt:], r.diskID()) {
		mapAt += sector
	}
	if mapAt >= len(head) {
		return nil, nil
	}
	var found group
	found.own, _ = parseMap(head[mapAt+mapHeader:]) // the next map's ID or the trailer's time ends it
	found.add(found.own)

	var starts, sizes []int64
	for offset := recordNumbers; offset < recordSize; offset += 4 {
		if start := r.word(offset) * sector; start > int64(mapAt) && start <= maxExtent && !slices.Contains(starts, start) {
			starts = append(starts, start)
		}
		if size := extentBytes(r.word(offset)); size != 0 && !slices.Contains(sizes, size) {
			sizes = append(sizes, size)
		}
	}
	var best *layout
	bestScore := 0
	for _, size := range append([]int64{usualExtent}, sizes...) {
		for _, start := range append(starts, bootDataStart) {
			candidate := &layout{group: found, start: start, extentSize: size, extentSpace: size}
			if !candidate.fits(data.Size) {
				continue
			}
			score, err := candidate.countFileSystems(data, maxProbes)
			if err != nil {
				return nil, err
			}
			// A lone volume in the first extent suits several sizes, and then the record's own is the likelier.
			if score > bestScore || score > 0 && score == bestScore && !slices.Contains(sizes, best.extentSize) {
				best, bestScore = candidate, score
			}
		}
	}
	return best, nil
}

// fits says whether every extent that is in use is within the image.
func (l *layout) fits(size int64) bool {
	beyond := min(max(size-l.start, 0)/l.extentSpace, int64(len(l.own)))
	return !slices.ContainsFunc(l.own[beyond:], func(u use) bool { return u.volume != 0 })
}

// countFileSystems counts the volumes that hold a file system, until it has enough.
func (l *layout) countFileSystems(data source.Source, enough int) (count int, err error) {
	volumes := l.disk(data).Volumes
	for _, v := range volumes[:min(len(volumes), maxProbes)] {
		if found, err := isFileSystem(source.Source{Data: v, Size: v.Size}); err != nil {
			return 0, err
		} else if found {
			count++
		}
		if count == enough {
			break
		}
	}
	return count, nil
}

// isFileSystem says whether the data is a file system that opens and has room.
func isFileSystem(data source.Source) (bool, error) {
	for _, open := range []func(io.ReaderAt, int64) (volume.FS, error){hfs.Open, vxfs.Open} {
		if opened, err := open(data.Data, data.Size); !volume.IsVerdict(err) {
			return err == nil && opened.Info().Size <= data.Size, err
		}
	}
	return false, nil
}
