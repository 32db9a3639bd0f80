package media

import "github.com/quadrant-emu/quadrant/format/internal/source"

// logicalVolumes returns the parts of an LVM disk, and none for another image.
func logicalVolumes(source.Source) ([]*Part, error) {
	return nil, nil
}
