package vfs

// This file holds the media's part of a snapshot, which tells how to recognise each image and never copies one.

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/wire"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/mediafs"
)

// mediumKind stands in a snapshot for the type of any mount from a medium.
const mediumKind = "medium"

// A MissingMediumError says that a snapshot needs an image that is not attached.
type MissingMediumError struct {
	Name string // that it was attached under
	Size int64
	Path string // where it was first mounted; empty if it was not
	// Differs says that an image which seems to be meant for it is attached, but has other content.
	Differs bool
}

func (e *MissingMediumError) Error() string {
	needs := fmt.Sprintf("it needs the image %q of %d bytes", e.Name, e.Size)
	if e.Path != "" {
		needs += fmt.Sprintf(", which was mounted on %q", e.Path)
	}
	if e.Differs {
		return needs + "; the image in its place has other content"
	}
	return needs + "; that is not attached"
}

// The order of these flags is part of the format. The first is the lowest bit.
func (o *MediumOptions) savedFlags() []*bool { return []*bool{&o.Trusted, &o.Public, &o.Transient} }
func (o *VolumeOptions) savedFlags() []*bool {
	return []*bool{&o.NoSetID, &o.CDCase, &o.NoRockRidge, &o.NoJoliet}
}

func writeFlags(w *wire.Writer, flags []*bool) {
	var bits uint64
	for i, flag := range flags {
		if *flag {
			bits |= 1 << i
		}
	}
	w.Uint(bits)
}

func readFlags(r *wire.Reader, flags []*bool) {
	bits := r.Uint(1<<len(flags) - 1)
	for i, flag := range flags {
		*flag = bits&(1<<i) != 0
	}
}

func (m *Medium) identify() (_ []byte, err error) {
	if m.fingerprint == nil {
		m.fingerprint, err = m.source.Fingerprint()
	}
	return m.fingerprint, err
}

// identifyVolume hashes the start of a volume, where its header says when it was last written.
func (m *Medium) identifyVolume(options VolumeOptions) ([]byte, error) {
	const headerSize = 64 << 10
	part, err := m.part(options.Options)
	if err != nil {
		return nil, err
	}
	header := make([]byte, min(headerSize, part.Size))
	n, err := part.Data.ReadAt(header, 0)
	if n < len(header) && !volume.IsVerdict(err) {
		return nil, err
	}
	sum := sha256.Sum256(header[:n])
	return sum[:], nil
}

func (s *Saver) addMedia(w *wire.Writer) error {
	w.Count(len(s.fs.media))
	for _, m := range s.fs.media {
		fingerprint, err := m.identify()
		if err != nil {
			return fmt.Errorf("cannot read the image %q: %w", m.Name(), err)
		}
		if !m.file.IsZero() && m.file.Version() != m.fileVersion {
			return fmt.Errorf("the file of the image %q has changed since it was attached", m.Name())
		}
		w.String(m.Name())
		w.Count(m.unit)
		writeFlags(w, m.options.savedFlags())
		w.Count(m.opens)
		w.Uint(uint64(m.size))
		w.Raw(fingerprint)
		w.Uint32(s.Ref(m.file))
	}
	return nil
}

func (s *Saver) addVolume(w *wire.Writer, m *mount) error {
	options := VolumeOptions{m.Volume, m.NoSetID}
	sum, err := m.Medium.identifyVolume(options)
	w.Count(slices.Index(s.fs.media, m.Medium))
	w.String(options.Part)
	w.String(options.Type)
	writeFlags(w, options.savedFlags())
	w.Raw(sum)
	return err
}

// A savedMedium is an image that a snapshot needs.
type savedMedium struct {
	options     MediumOptions
	unit, opens int
	size        int64
	fingerprint []byte
	file        int     // a reference, counted from 1; 0 for an image of the embedder's
	medium      *Medium // once it has been found
}

// A savedVolume is what a snapshot says of a mount from a medium.
type savedVolume struct {
	from    *savedMedium
	options VolumeOptions
	sum     []byte
}

func (s *restorer) readMedia(r *wire.Reader) error {
	for range r.Uint(maxMedia) {
		m := &savedMedium{options: MediumOptions{Name: r.String(maxSnapshotIndex)}, unit: int(r.Uint(maxMedia - 1))}
		readFlags(r, m.options.savedFlags())
		m.opens, m.size, m.fingerprint = int(r.Uint(math.MaxInt32)), int64(r.Uint(math.MaxInt64)), r.Raw(sha256.Size)
		m.file = int(r.Uint(math.MaxInt32))
		if slices.ContainsFunc(s.media, func(other *savedMedium) bool { return other.unit == m.unit }) {
			return errBadSnapshot
		}
		s.media = append(s.media, m)
	}
	return nil
}

func (s *restorer) readVolume(r *wire.Reader) (*savedVolume, error) {
	if len(s.media) == 0 {
		return nil, errBadSnapshot
	}
	v := &savedVolume{from: s.media[r.Uint(uint64(len(s.media)-1))]}
	v.options.Part, v.options.Type = r.String(MaxName), r.String(MaxName)
	readFlags(r, v.options.savedFlags())
	v.sum = r.Raw(sha256.Size)
	return v, nil
}

func (s *restorer) missing(m *savedMedium, differs bool) error {
	err := &MissingMediumError{Name: m.options.Name, Size: m.size, Differs: differs}
	if i := slices.IndexFunc(s.mounts, func(saved *savedMount) bool { return saved.volume != nil && saved.volume.from == m }); i >= 0 {
		err.Path = s.mounts[i].mount.Path
	}
	return err
}

func (s *restorer) isImageOf(saved *savedMedium, m *Medium) (bool, error) {
	if m.size != saved.size {
		return false, nil
	}
	var fingerprint []byte
	err := s.fs.Await(func() (err error) {
		fingerprint, err = m.identify()
		return err
	})
	if err != nil {
		return false, fmt.Errorf("cannot read the image %q: %w", m.Name(), err)
	}
	return bytes.Equal(fingerprint, saved.fingerprint), nil
}

// matchMedia finds each of the embedder's images among those that are attached now. The rest of those are spare.
func (s *restorer) matchMedia() error {
	s.spare = slices.DeleteFunc(s.fs.Media(), func(m *Medium) bool { return !m.file.IsZero() })
	for _, saved := range s.media {
		for i := 0; saved.file == 0 && saved.medium == nil && i < len(s.spare); i++ {
			if same, err := s.isImageOf(saved, s.spare[i]); err != nil {
				return err
			} else if same {
				saved.medium = s.spare[i]
				s.spare = slices.Delete(s.spare, i, i+1)
			}
		}
	}
	for _, saved := range s.media {
		if saved.file == 0 && saved.medium == nil {
			return s.missing(saved, slices.ContainsFunc(s.spare, func(m *Medium) bool {
				return m.size == saved.size || path.Base(m.Name()) == path.Base(saved.options.Name)
			}))
		}
	}
	if len(s.media)+len(s.spare) > maxMedia {
		return fmt.Errorf("with the snapshot's, the machine would have more than %d images", maxMedia)
	}
	return nil
}

// bindFile attaches an image that is a file in the snapshot's tree, once the mount that holds it is in place.
func (s *restorer) bindFile(saved *savedMedium) error {
	if saved.medium != nil {
		return nil
	}
	if saved.file > len(s.refs) {
		return errBadSnapshot
	}
	file, err := s.resolve(s.refs[saved.file-1])
	if err != nil {
		return err
	}
	m := &Medium{fs: s.fs, options: saved.options}
	if file.Type() != abi.S_IFREG || s.fs.Await(func() error { return m.bind(file) }) != nil {
		return errBadSnapshot
	}
	if same, err := s.isImageOf(saved, m); !same {
		return cmp.Or(err, s.missing(saved, true))
	}
	saved.medium = m
	return nil
}

// openVolume completes a mount from a medium.
func (s *restorer) openVolume(m *mount, saved *savedVolume) error {
	if err := s.bindFile(saved.from); err != nil {
		return err
	}
	medium := saved.from.medium
	return s.fs.Await(func() error {
		opened, description, err := medium.open(saved.options)
		var sum []byte
		if err == nil {
			sum, err = medium.identifyVolume(saved.options)
		}
		switch {
		case err != nil:
			return fmt.Errorf("cannot mount the image %q on %s again: %w", medium.Name(), m.Path, err)
		case !bytes.Equal(sum, saved.sum):
			return s.missing(saved.from, true)
		}
		description.Path, description.Dev = m.Path, m.Dev
		m.Mount, m.volume = description, opened
		return nil
	})
}

// carrySpare keeps what is mounted from the images that the snapshot does not know.
func (s *restorer) carrySpare() error {
	for _, m := range s.fs.mounts {
		if slices.Contains(s.spare, m.Medium) {
			if err := s.carry(m); err != nil {
				return err
			}
		}
	}
	return nil
}

// findOnMedium returns a file that a process had open, which must be as it was.
func (s *restorer) findOnMedium(ref *savedRef) (node Node, err error) {
	m := ref.mount.mount
	if !ref.mount.grafted || m.home().Medium == nil {
		return node, errBadSnapshot
	}
	var attr driver.Attr
	err = s.fs.Await(func() (err error) {
		var inode driver.Inode
		if ref.flags&refHasPath != 0 {
			inode, err = findIn(m.volume, ref.path)
		} else {
			inode, err = m.home().volume.(*mediafs.Volume).File(volume.ID(ref.id))
		}
		if err == nil {
			node = m.node(inode)
			attr, err = inode.Stat()
		}
		return err
	})
	if errors.Is(err, abi.EIO) {
		return node, fmt.Errorf("cannot read the image %q: %w", m.home().Medium.Name(), m.home().Medium.Err())
	}
	if err != nil || !sameFile(attr, ref.saved) {
		i := slices.IndexFunc(s.media, func(saved *savedMedium) bool { return saved.medium == m.home().Medium })
		return node, s.missing(s.media[i], true)
	}
	return node, nil
}

func sameFile(attr driver.Attr, saved journal.Inode) bool {
	isRegular := attr.Mode&abi.S_IFMT == abi.S_IFREG
	return attr.Mode&abi.S_IFMT == saved.Mode&abi.S_IFMT && (!isRegular || attr.Size == saved.Size && attr.Mtime == saved.Mtime)
}

// installMedia gives each image the devices that it had. Those in the old tree's files go with that tree.
func (s *restorer) installMedia() {
	fs := s.fs
	for _, m := range fs.media {
		if m.file.IsZero() {
			continue
		}
		if m.source.Close(); m.file.mount.Type == hostType {
			m.file.Release()
		}
	}
	fs.media = nil
	for _, saved := range s.media {
		m := saved.medium
		m.unit, m.opens, fs.media = saved.unit, saved.opens, append(fs.media, m)
		if !m.file.IsZero() {
			m.file.Hold()
		}
	}
	for _, m := range s.spare {
		m.opens = 0
		_ = m.attach() // matchMedia has counted the units
	}
	for _, m := range fs.mounts {
		if m.Medium == nil {
			continue
		}
		part, _ := m.Medium.part(m.Volume) // it has been opened
		device := m.Medium.deviceOf(part)
		if m.Source = device.source(); slices.Contains(s.spare, m.Medium) && m == m.Medium.firstOn(device) {
			m.Dev = device.Number
		}
	}
}

// firstOn returns the oldest mount from a device.
func (m *Medium) firstOn(device Device) *mount {
	for _, root := range m.Mounts() {
		if part, _ := m.part(root.mount.Volume); m.deviceOf(part) == device {
			return root.mount
		}
	}
	return nil
}
