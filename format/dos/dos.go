// Package dos reads a DOS volume: FAT12, FAT16 or FAT32, with long names; see dosif(4).
package dos

import (
	"encoding/binary"
	"fmt"
	"io"
	"math/bits"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

const (
	bootSize     = 512
	firstCluster = 2
	// The number of clusters decides the width of the table's entries.
	mostClusters12, mostClusters16, mostClusters32 = 4084, 65524, 0x0ffffff5
)

// Volume is an open DOS volume. It is a [volume.FS] and a [volume.Folder].
type Volume struct {
	data source.Source
	info volume.Info

	width               int   // bits in an entry of the allocation table
	table               int64 // where that is
	rootStart, rootSize int64 // of a root directory that lies outside the clusters
	rootCluster         uint32
	clusterStart        int64
	clusterSize         int64
	clusters            uint32

	tablePart   []byte
	tablePartAt int64
	chains      map[uint32]*chain
	runsKept    int
	ledger      source.Ledger
}

// parameters are those of the boot sector.
type parameters struct {
	sectorSize, sectorsACluster, reserved, tables, rootEntries, sectors, tableSectors int64
}

// Open opens a volume. The error is [volume.ErrFormat] for another format.
func Open(r io.ReaderAt, size int64) (*Volume, error) {
	v := &Volume{data: source.Source{Data: r, Size: size}, chains: map[uint32]*chain{}, ledger: source.Ledger{Room: size}}
	boot, err := v.data.Header(0, bootSize)
	if err != nil {
		return nil, err
	}
	p, found := parseBoot(boot)
	if !found {
		if p, err = v.earliestFloppy(); err != nil {
			return nil, err
		}
		boot = make([]byte, bootSize)
	}
	if err := v.layOut(p, boot); err != nil {
		return nil, err
	}
	v.info = volume.Info{
		Type: "dos", Description: fmt.Sprintf("DOS FAT%d", v.width),
		BlockSize: int(v.clusterSize), MaxName: 255, Size: p.sectors * p.sectorSize,
	}
	if err := v.findFreeSpace(p, boot); err != nil {
		return nil, err
	}
	if err := v.findLabel(); err != nil {
		return nil, err
	}
	return v, nil
}

func uint16At(data []byte, offset int) int64 { return int64(binary.LittleEndian.Uint16(data[offset:])) }
func uint32At(data []byte, offset int) int64 { return int64(binary.LittleEndian.Uint32(data[offset:])) }

// The places in a boot sector that only FAT32 has.
const shortTableAt, longTableAt, flagsAt, rootClusterAt, infoSectorAt = 22, 36, 40, 44, 48

// parseBoot goes by the parameters alone: old volumes lack the signature, and those of other machines the jump.
func parseBoot(boot []byte) (p parameters, found bool) {
	p = parameters{
		sectorSize: uint16At(boot, 11), sectorsACluster: int64(boot[13]), reserved: uint16At(boot, 14), tables: int64(boot[16]),
		rootEntries: uint16At(boot, 17), sectors: uint16At(boot, 19), tableSectors: uint16At(boot, shortTableAt),
	}
	if p.sectors == 0 {
		p.sectors = uint32At(boot, 32)
	}
	if p.tableSectors == 0 {
		p.tableSectors = uint32At(boot, longTableAt)
	}
	isPower := func(n int64) bool { return bits.OnesCount64(uint64(n)) == 1 }
	medium := boot[21]
	return p, isPower(p.sectorSize) && p.sectorSize >= 128 && p.sectorSize <= 32<<10 && isPower(p.sectorsACluster) &&
		p.reserved > 0 && p.tables >= 1 && p.tables <= 4 && p.sectors > 0 && p.tableSectors > 0 && (medium == 0xf0 || medium >= 0xf8)
}

// earliestFloppy knows the disks of DOS 1, which have no parameters, by their size and the start of their table.
func (v *Volume) earliestFloppy() (parameters, error) {
	for medium, p := range map[byte]parameters{
		0xfe: {512, 1, 1, 2, 64, 320, 1}, 0xfc: {512, 1, 1, 2, 64, 360, 2},
		0xff: {512, 2, 1, 2, 112, 640, 1}, 0xfd: {512, 2, 1, 2, 112, 720, 2},
	} {
		if v.data.Size == p.sectors*p.sectorSize {
			start, err := v.data.Read(p.sectorSize, 3)
			if err != nil || [3]byte(start) == [3]byte{medium, 0xff, 0xff} {
				return p, err
			}
		}
	}
	return parameters{}, volume.ErrFormat
}

func (v *Volume) layOut(p parameters, boot []byte) error {
	const oneTableActive, activeTable = 0x80, 0x0f
	tableSize := p.tableSectors * p.sectorSize
	v.table, v.clusterSize = p.reserved*p.sectorSize, p.sectorsACluster*p.sectorSize
	v.rootStart, v.rootSize = v.table+p.tables*tableSize, p.rootEntries*entrySize
	v.clusterStart = v.rootStart + (v.rootSize+p.sectorSize-1)/p.sectorSize*p.sectorSize
	clusters := (p.sectors*p.sectorSize - v.clusterStart) / v.clusterSize
	switch {
	case clusters <= 0:
		return source.Damaged("the DOS volume's tables leave no room for files in its %d sectors", p.sectors)
	case uint16At(boot, shortTableAt) == 0 && uint32At(boot, longTableAt) != 0:
		v.width, v.rootCluster, clusters = 32, uint32(uint32At(boot, rootClusterAt)), min(clusters, mostClusters32)
		if flags := int64(boot[flagsAt]); flags&oneTableActive != 0 && flags&activeTable < p.tables {
			v.table += flags & activeTable * tableSize
		}
	case clusters <= mostClusters12:
		v.width = 12
	default:
		v.width, clusters = 16, min(clusters, mostClusters16)
	}
	v.clusters = uint32(max(0, min(clusters, tableSize*8/int64(v.width)-firstCluster)))
	return nil
}

// findFreeSpace counts a small table, and for FAT32 believes the count that the volume keeps.
func (v *Volume) findFreeSpace(p parameters, boot []byte) error {
	if v.width == 32 {
		const signature, freeAt = "RRaA", 488
		offset := uint16At(boot, infoSectorAt) * p.sectorSize
		if !v.data.Holds(offset, bootSize) {
			return nil
		}
		sector, err := v.data.Read(offset, bootSize)
		if err == nil && string(sector[:len(signature)]) == signature && uint32At(sector, freeAt) <= int64(v.clusters) {
			v.info.Free = uint32At(sector, freeAt) * v.clusterSize
		}
		return err
	}
	for i := range v.clusters {
		next, err := v.tableEntry(firstCluster + i)
		if err != nil {
			return err
		} else if next == 0 {
			v.info.Free += v.clusterSize
		}
	}
	return nil
}

// Info describes the volume.
func (v *Volume) Info() volume.Info { return v.info }
