package dos

// This file follows the chains of clusters in the allocation table.

import (
	"sort"

	"github.com/quadrant-emu/quadrant/format/internal/source"
)

const (
	tablePartSize = 12 << 10 // a whole number of entries of each width
	mostRunsKept  = 1 << 16
)

// tableEntry returns what the table says of a cluster.
func (v *Volume) tableEntry(cluster uint32) (uint32, error) {
	bit := int64(cluster) * int64(v.width)
	start := bit / 8 / tablePartSize * tablePartSize
	if v.tablePart == nil || v.tablePartAt != start {
		size := (int64(firstCluster+v.clusters)*int64(v.width) + 7) / 8
		part, err := v.data.Read(v.table+start, int(min(tablePartSize, size-start)))
		if err != nil {
			return 0, err
		}
		v.tablePart, v.tablePartAt = part, start
	}
	at := int(bit/8 - start)
	if v.width == 32 {
		return uint32(uint32At(v.tablePart, at)) & v.lastValue(), nil
	}
	return uint32(uint16At(v.tablePart, at)) >> (bit % 8) & v.lastValue(), nil
}

// lastValue is the largest entry. FAT32 uses only 28 bits.
func (v *Volume) lastValue() uint32 { return 1<<min(v.width, 28) - 1 }

func (v *Volume) isCluster(n uint32) bool { return n >= firstCluster && n-firstCluster < v.clusters }

// A chain is the clusters of a file. Knowing all of them at once is how a loop is told from data.
type chain struct {
	runs   []run
	length uint32
	ended  bool
	// A chain that comes back to the mark loops. The mark moves on each time that the length doubles.
	mark uint32
}

// A run is clusters that follow each other on the disk.
type run struct {
	index          uint32 // within the file
	cluster, count uint32
}

func (c *chain) add(cluster uint32) {
	if last := len(c.runs) - 1; last >= 0 && c.runs[last].cluster+c.runs[last].count == cluster {
		c.runs[last].count++
	} else {
		c.runs = append(c.runs, run{c.length, cluster, 1})
	}
	if c.length++; c.length&(c.length-1) == 0 {
		c.mark = cluster
	}
}

// chainFrom follows a chain to its end, or to three times the wanted bytes, which is far enough to meet any
// loop among those. After an error of the source, it goes on where it stopped.
func (v *Volume) chainFrom(first uint32, wanted int64) (*chain, error) {
	if !v.isCluster(first) {
		return nil, source.Damaged("a file starts at cluster %d, and the volume has %d", first, v.clusters)
	}
	c := v.chains[first]
	if c == nil {
		if v.runsKept++; v.runsKept > mostRunsKept {
			v.chains, v.runsKept = map[uint32]*chain{}, 0
		}
		c = &chain{}
		c.add(first)
		v.chains[first] = c
	}
	for !c.ended && int64(c.length) <= 3*(wanted/v.clusterSize+1) {
		last := c.runs[len(c.runs)-1]
		next, err := v.tableEntry(last.cluster + last.count - 1)
		switch {
		case err != nil:
			return nil, err
		case next >= v.lastValue()-7:
			c.ended = true
		case !v.isCluster(next):
			return nil, source.Damaged("the chain from cluster %d leads to %#x, which is free, bad or outside the volume", first, next)
		case next == c.mark:
			return nil, source.Damaged("the chain from cluster %d loops", first)
		default:
			before := len(c.runs)
			c.add(next)
			v.runsKept += len(c.runs) - before
		}
	}
	return c, nil
}

// readChain reads bytes that lie within a chain.
func (v *Volume) readChain(c *chain, p []byte, offset int64) error {
	i := sort.Search(len(c.runs), func(i int) bool { return int64(c.runs[i].index) > offset/v.clusterSize }) - 1
	for ; len(p) > 0; i++ {
		r := c.runs[i]
		within := offset - int64(r.index)*v.clusterSize
		count := min(int64(len(p)), int64(r.count)*v.clusterSize-within)
		if err := v.data.Fill(p[:count], v.offsetOf(r.cluster)+within); err != nil {
			return err
		}
		p, offset = p[count:], offset+count
	}
	return nil
}

func (v *Volume) offsetOf(cluster uint32) int64 {
	return v.clusterStart + int64(cluster-firstCluster)*v.clusterSize
}
