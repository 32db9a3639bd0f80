package media

import (
	"errors"
	"fmt"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/lvm"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// logicalVolumes returns the parts of an LVM disk, and none for another image.
func logicalVolumes(data source.Source) ([]*Part, error) {
	disk, err := lvm.Open(data.Data, data.Size)
	if errors.Is(err, volume.ErrFormat) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if len(disk.Volumes) == 0 {
		return nil, source.Unsupported("the LVM disk has no part of any logical volume")
	}
	parts := make([]*Part, len(disk.Volumes))
	for i, logical := range disk.Volumes {
		if parts[i], err = logicalPart(logical); err != nil {
			return nil, err
		}
	}
	return parts, nil
}

func logicalPart(logical *lvm.Volume) (*Part, error) {
	name, data := fmt.Sprintf("lvol%d", logical.Number), source.Source{Data: logical, Size: logical.Size}
	// Where the signatures cannot be read, each format would take the failure for damage of its own.
	const signatures = 64 << 10
	if _, err := data.Read(signatures, 1); volume.IsVerdict(err) {
		return &Part{Name: name, Data: logical, Size: logical.Size, Err: err}, nil
	} else if err != nil {
		return nil, err
	}
	part, err := identify(name, data)
	if err == nil && part.Err == nil && logical.Missing > 0 {
		part.Info.Description += fmt.Sprintf(", of which %d MB are on another disk", logical.Missing>>20)
	}
	return part, err
}
