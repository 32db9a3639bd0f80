package vfs

// This file names and reads the devices of a medium.

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	diskMajor, rawDiskMajor = 31, 188 // the SCSI disk driver's
	targetsOnBus            = 16
	// firstGroup is in the minor numbers of the first medium's logical volumes. Those below are other mounts'.
	firstGroup = 0x80
)

// A Device is a whole medium, or one partition or logical volume of it, as programs see it.
type Device struct {
	Medium            *Medium
	Part              string // a media.Part.Name; empty for the whole medium
	Path, RawPath     string // of the block and of the character special file
	Number, RawNumber uint32
	Mode              uint32 // the permissions of those files
	Logical           bool   // it is a logical volume
}

// Devices returns the whole medium, and then the parts that [Medium.Image] has found within it.
func (m *Medium) Devices() []Device {
	devices := []Device{m.deviceOf(nil)}
	if m.image != nil {
		for _, part := range m.image.Parts {
			if !isWhole(part) {
				devices = append(devices, m.deviceOf(part))
			}
		}
	}
	return devices
}

func isWhole(part *media.Part) bool { return part == nil || part.Name == part.Info.Type }

func (m *Medium) deviceOf(part *media.Part) Device {
	d := Device{Medium: m, Mode: 0o440}
	if m.options.Public {
		d.Mode = 0o444
	}
	bus, target := m.unit/targetsOnBus, m.unit%targetsOnBus
	name, minor := fmt.Sprintf("c%dt%dd0", bus, target), uint32(bus<<16|target<<12)
	if !isWhole(part) {
		kind := strings.TrimRight(part.Name, "0123456789")
		number, _ := strconv.ParseUint(part.Name[len(kind):], 10, 8)
		if d.Part, d.Logical = part.Name, kind == "lvol"; d.Logical {
			group := fmt.Sprintf("/dev/vg%02d/", m.unit)
			d.Path, d.RawPath = group+part.Name, group+"r"+part.Name
			d.Number = volumeMajor<<24 | uint32(firstGroup+m.unit)<<16 | uint32(number)
			d.RawNumber = d.Number
			return d
		}
		name, minor = fmt.Sprintf("%ss%d", name, number), minor|uint32(number)
	}
	d.Path, d.RawPath = "/dev/dsk/"+name, "/dev/rdsk/"+name
	d.Number, d.RawNumber = diskMajor<<24|minor, rawDiskMajor<<24|minor
	return d
}

// source returns what mnttab(4) calls the device. An image that is attached only to be mounted goes by its own name.
func (d Device) source() string {
	if d.Medium.options.Transient && d.Part == "" {
		return d.Medium.Name()
	}
	return d.Path
}

// content returns the bytes of the device. Those of a CD are its user data, even if the image has raw sectors.
func (d Device) content() (*io.SectionReader, error) {
	m := d.Medium
	image, err := m.Image()
	if err != nil && !volume.IsVerdict(err) {
		return nil, d.fail(err)
	}
	if image != nil {
		i := slices.IndexFunc(image.Parts, func(p *media.Part) bool { return p.Name == d.Part || d.Part == "" && isWhole(p) })
		if i >= 0 && image.Parts[i].Data != nil {
			return io.NewSectionReader(image.Parts[i].Data, 0, image.Parts[i].Size), nil
		} else if i >= 0 {
			return nil, d.fail(image.Parts[i].Err)
		}
	}
	return io.NewSectionReader(m.source, 0, m.size), nil
}

func (d Device) fail(err error) error {
	if errors.Is(err, ErrPending) {
		return ErrPending
	}
	d.Medium.report(fmt.Errorf("%s: %w", d.Path, err))
	return abi.EIO
}

// Size returns the size of the device in bytes.
func (d Device) Size() (int64, error) {
	content, err := d.content()
	if err != nil {
		return 0, err
	}
	return content.Size(), nil
}

// ReadAt is like [Node.ReadAt].
func (d Device) ReadAt(p []byte, offset int64) (int, error) {
	content, err := d.content()
	if err != nil || offset >= content.Size() {
		return 0, err
	}
	p = p[:min(int64(len(p)), content.Size()-offset)]
	if n, err := content.ReadAt(p, offset); n < len(p) {
		return 0, d.fail(err)
	}
	return len(p), nil
}

// Hold keeps the medium attached until Release, for a program that has the device open. A snapshot keeps the count.
func (d Device) Hold() { d.Medium.opens++ }

// Release undoes one Hold.
func (d Device) Release() {
	d.Medium.opens--
	d.Medium.detachIfIdle()
}
