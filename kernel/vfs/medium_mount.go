package vfs

// This file mounts the volumes of a medium.

import (
	"errors"
	"fmt"
	"path"
	"slices"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/disklayout"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/mediafs"
)

// VolumeOptions configures [Medium.Mount] and [Medium.MountOn].
type VolumeOptions struct {
	// Options choose the volume, and how it shows its names.
	media.Options
	// NoSetID ignores set-id bits and device files even on a medium that is trusted.
	NoSetID bool
}

// Mount shows the medium at a path, which is made if it is missing. Unless the options choose one
// volume, a disk that has several shows them all: where its own /etc/fstab puts them, or, if it holds
// no system, each in a directory named after it. One that cannot be mounted beside the others is
// left out, and [Options.OnMediumError] is told why. It is also told of a volume that is cut short.
func (m *Medium) Mount(dir string, options VolumeOptions) error {
	defer m.detachIfIdle()
	places, err := m.layout(options)
	if err != nil {
		return barePending(err)
	}
	var roots []Node
	var notes []error
	var top Node // the disk's own root, if it has one
	for _, place := range places {
		options.Part = place.Name
		root, err := m.mountPlace(dir, top, place, options)
		switch {
		case err == nil:
			if roots = append(roots, root); place.Path == "/" {
				top = root
			}
			if place.Info.Size > place.Size {
				notes = append(notes, fmt.Errorf("the %s volume is cut short, at %d of its %d bytes: some files may not be readable",
					place.Name, place.Size, place.Info.Size))
			}
		case errors.Is(err, ErrPending):
			for _, root := range slices.Backward(roots) {
				_ = root.detach() // nothing has had time to hold it
			}
			return ErrPending
		case place.Path == "/":
			return err
		default:
			notes = append(notes, fmt.Errorf("cannot mount %s on %q: %w", place.Name, path.Join(dir, place.Path), err))
		}
	}
	if len(roots) == 0 {
		return errors.Join(notes...)
	}
	for _, err := range notes {
		m.report(err)
	}
	return nil
}

func barePending(err error) error {
	if errors.Is(err, ErrPending) {
		return ErrPending
	}
	return err
}

func (m *Medium) layout(options VolumeOptions) ([]disklayout.Place, error) {
	image, err := m.Image()
	if err != nil {
		return nil, err
	}
	if options.Part == "" && options.Type == "" {
		return disklayout.Of(image)
	}
	part, err := image.Choose(options.Options)
	return []disklayout.Place{{Path: "/", Part: part}}, err
}

func (m *Medium) mountPlace(dir string, top Node, place disklayout.Place, options VolumeOptions) (Node, error) {
	opened, description, err := m.prepare(options)
	if err != nil {
		return Node{}, err
	}
	var point Node
	if top.IsZero() {
		point, err = m.fs.mountPoint(path.Join(dir, place.Path))
	} else {
		// The disk's symbolic links must not lead its volumes onto the machine's own directories.
		point, err = m.fs.LookupDir(&Caller{Root: top}, place.Path)
	}
	if err != nil {
		return Node{}, err
	}
	return m.cover(point, opened, description)
}

// MountOn mounts one volume on a directory that has been looked up, and returns its root.
func (m *Medium) MountOn(point Node, options VolumeOptions) (Node, error) {
	defer m.detachIfIdle()
	opened, description, err := m.prepare(options)
	if err != nil {
		return Node{}, barePending(err)
	}
	return m.cover(point, opened, description)
}

// prepare opens a volume that is not mounted yet, and describes its mount.
func (m *Medium) prepare(options VolumeOptions) (*mediafs.Volume, Mount, error) {
	if !slices.Contains(m.fs.media, m) {
		return nil, Mount{}, abi.ENXIO
	}
	opened, description, err := m.open(options)
	if err != nil {
		return nil, Mount{}, err
	}
	for _, root := range m.Mounts() {
		if other := root.mount; other.Volume.Part == description.Volume.Part {
			return nil, Mount{}, fmt.Errorf("the volume is mounted on %s already: %w", other.Path, abi.EBUSY)
		} else if other.Dev == description.Dev {
			description.Dev = 0 // a boot area shares its device with the file system around it
		}
	}
	return opened, description, nil
}

func (m *Medium) part(options media.Options) (*media.Part, error) {
	image, err := m.Image()
	if err != nil {
		return nil, err
	}
	return image.Choose(options)
}

func (m *Medium) open(options VolumeOptions) (*mediafs.Volume, Mount, error) {
	part, err := m.part(options.Options)
	if err != nil {
		return nil, Mount{}, err
	}
	reader, err := part.Open(options.Options)
	if err != nil {
		return nil, Mount{}, err
	}
	report := m.report
	if len(m.image.Parts) > 1 {
		report = func(err error) { m.report(fmt.Errorf("%s: %w", part.Name, err)) }
	}
	opened, err := m.fs.mediaCache().Open(reader, report)
	options.Part, options.Type = part.Name, part.Info.Type
	device, untrusted := m.deviceOf(part), options.NoSetID || !m.options.Trusted
	description := Mount{
		Source: device.source(), Type: part.Info.Type, Dev: device.Number, ReadOnly: true, NoSetID: untrusted, NoDevices: untrusted,
		Medium: m, Volume: options.Options,
	}
	return opened, description, err
}

func (m *Medium) cover(point Node, opened *mediafs.Volume, description Mount) (Node, error) {
	place, err := m.fs.describePoint(point)
	if err != nil {
		return Node{}, err
	}
	description.Path = place.Path
	return m.fs.attach(opened, point, description).root, nil
}

// Origin returns the reader of the volume that holds a file on a medium, and the file's ID there.
// For any other file the reader is nil. Its errors may wrap [ErrPending].
func (n Node) Origin() (volume.FS, volume.ID) {
	if n.IsZero() || n.mount.home().Medium == nil {
		return nil, 0
	}
	return mediafs.Origin(n.inode)
}
