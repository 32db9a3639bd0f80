package media

import (
	"errors"
	"fmt"
	"slices"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

const bootType = "lif"

// survey finds the parts. The formats keep their headers in different places, so that several can start
// where the image does: a bootable disk or CD is a LIF volume as well as whatever else it is.
func (m *Image) survey(data source.Source) error {
	logical, err := logicalVolumes(data)
	if err != nil {
		return err
	}
	var whole []*Part
	for _, format := range formats() {
		if len(logical) > 0 && format.name != bootType {
			continue
		}
		part, err := try(format, format.name, data)
		if err != nil {
			return err
		}
		if part != nil {
			whole = append(whole, part)
		}
	}
	switch {
	case len(logical) > 0:
		m.Description, m.Parts = "LVM disk", append(logical, whole...)
	case len(whole) > 0:
		m.Description, m.Parts = whole[0].Info.Description, whole
	}
	if len(m.Parts) > 1 && slices.ContainsFunc(whole, isBootArea) {
		m.Description += " with a LIF boot area"
	}
	if len(logical) > 0 || slices.ContainsFunc(whole, func(p *Part) bool { return p.Err == nil }) {
		return nil
	}
	partitions, err := dosPartitions(data)
	if len(partitions) > 0 {
		m.Description, m.Parts = "disk with a DOS partition table", partitions
	}
	return err
}

func isBootArea(part *Part) bool { return part.Info.Type == bootType }

// try returns the part if the data has the format's signature, even if it cannot be opened.
func try(format *format, name string, data source.Source) (*Part, error) {
	part := &Part{Name: name, Data: data.Data, Size: data.Size, format: format}
	opened, err := format.open(data.Data, data.Size, Options{})
	switch {
	case err == nil:
		part.Info = opened.Info()
	case errors.Is(err, volume.ErrFormat):
		return nil, nil
	case volume.IsVerdict(err):
		part.Info, part.Err = volume.Info{Type: format.name, Description: "unreadable " + format.name + " volume"}, err
	default:
		return nil, err
	}
	return part, nil
}

// identify makes a part of a partition or a logical volume, whatever it holds.
func identify(name string, data source.Source) (*Part, error) {
	var unreadable *Part
	for _, format := range formats() {
		part, err := try(format, name, data)
		if err != nil || part != nil && part.Err == nil {
			return part, err
		}
		if unreadable == nil {
			unreadable = part
		}
	}
	if unreadable != nil {
		return unreadable, nil
	}
	err := fmt.Errorf("%w: %s holds no file system of a known kind; it may be swap space or raw data", volume.ErrUnsupported, name)
	return &Part{Name: name, Data: data.Data, Size: data.Size, Err: err}, nil
}

// How likely a part is to be the one that people mean.
const (
	rankUnknown = iota
	rankBootArea
	rankUnreadable // above a boot area, so that the damage is reported and not passed over
	rankKernels
	rankVolume
	rankLooksLikeRoot
	rankRoot
)

// usual picks the part that people mean by an image.
func usual(parts []*Part) (*Part, error) {
	best, bestRank := parts[0], -1
	if len(parts) == 1 {
		return best, nil
	}
	for _, part := range parts {
		rank, err := rankOf(part)
		if err != nil {
			return nil, err
		}
		if rank > bestRank || rank == bestRank && part.Size > best.Size {
			best, bestRank = part, rank
		}
	}
	return best, nil
}

func rankOf(part *Part) (int, error) {
	switch {
	case part.Info.Type == "":
		return rankUnknown, nil
	case isBootArea(part):
		return rankBootArea, nil
	case part.Err != nil:
		return rankUnreadable, nil
	case part.Info.MountPoint == "/":
		return rankRoot, nil
	case part.Info.MountPoint == "/stand":
		return rankKernels, nil
	}
	opened, err := part.Open(Options{})
	var entries []volume.Entry
	if err == nil {
		entries, err = opened.ReadDir(opened.Root())
	}
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(entry volume.Entry) bool { return entry.Name == name })
	}
	switch {
	case volume.IsVerdict(err):
		return rankUnreadable, nil
	case has("etc") && has("dev") && has("usr"):
		return rankLooksLikeRoot, nil
	case has("vmunix"):
		return rankKernels, nil
	}
	return rankVolume, err
}
