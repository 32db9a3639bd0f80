package media

import (
	"encoding/binary"
	"fmt"
	"io"

	"github.com/quadrant-emu/quadrant/format/internal/source"
)

const (
	diskSector     = 512
	tableOffset    = 446
	tableEntrySize = 16
	primaryCount   = 4
	maxPartitions  = 64
)

// partition is one entry of a DOS partition table.
type partition struct {
	kind         byte
	start, count int64 // sectors
}

func (p partition) isEmpty() bool    { return p.kind == 0 || p.start == 0 || p.count == 0 }
func (p partition) isExtended() bool { return p.kind == 0x05 || p.kind == 0x0f || p.kind == 0x85 }

// readTable returns the four entries of the table in a sector, or none if there is no table.
func readTable(data source.Source, sector int64) ([]partition, error) {
	if !data.Holds(sector*diskSector, diskSector) {
		return nil, nil
	}
	block, err := data.Read(sector*diskSector, diskSector)
	if err != nil || block[510] != 0x55 || block[511] != 0xaa {
		return nil, err
	}
	table := make([]partition, primaryCount)
	for i := range table {
		entry := block[tableOffset+i*tableEntrySize:]
		if active := entry[0]; active != 0 && active != 0x80 {
			return nil, nil
		}
		table[i] = partition{entry[4], int64(binary.LittleEndian.Uint32(entry[8:])), int64(binary.LittleEndian.Uint32(entry[12:]))}
	}
	return table, nil
}

// dosPartitions returns the primary partitions as part1 to part4, and the logical ones from part5 on.
func dosPartitions(data source.Source) ([]*Part, error) {
	table, err := readTable(data, 0)
	if err != nil {
		return nil, err
	}
	for _, entry := range table {
		if entry.isExtended() && !entry.isEmpty() {
			logical, err := logicalPartitions(data, entry.start)
			if err != nil {
				return nil, err
			}
			table = append(table, logical...)
			break
		}
	}
	var parts []*Part
	found := false
	for i, entry := range table {
		if entry.isEmpty() || entry.isExtended() {
			continue
		}
		name, start := fmt.Sprintf("part%d", i+1), entry.start*diskSector
		if start >= data.Size {
			parts = append(parts, &Part{Name: name, Data: io.NewSectionReader(data.Data, 0, 0), Err: source.Damaged("%s starts beyond the end of the image", name)})
			continue
		}
		size := min(entry.count*diskSector, data.Size-start)
		part, err := identify(name, source.Source{Data: io.NewSectionReader(data.Data, start, size), Size: size})
		if err != nil {
			return nil, err
		}
		parts, found = append(parts, part), true
	}
	if !found { // two bytes of signature are too few to go by
		return nil, nil
	}
	return parts, nil
}

// logicalPartitions follows the chain of tables in an extended partition.
func logicalPartitions(data source.Source, first int64) ([]partition, error) {
	var found []partition
	seen := map[int64]bool{}
	for sector := first; ; {
		if seen[sector] {
			return nil, source.Damaged("the chain of extended partitions loops at sector %d", sector)
		}
		if seen[sector] = true; len(seen) > maxPartitions {
			return nil, source.Unsupported("the disk has more than %d logical partitions", maxPartitions)
		}
		table, err := readTable(data, sector)
		if table == nil {
			return found, err
		}
		if entry := table[0]; !entry.isEmpty() {
			entry.start += sector
			found = append(found, entry)
		}
		if !table[1].isExtended() {
			return found, nil
		}
		sector = first + table[1].start
	}
}
