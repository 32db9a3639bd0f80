package vfs

// This file reads what save.go writes.

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/wire"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

const (
	maxSnapshotIndex  = 256 << 20
	maxSnapshotMounts = 256
)

var errBadSnapshot = errors.New("the files in the snapshot are damaged")

// restorer builds a second tree of mounts beside the one in use. It reads the whole snapshot before
// it mounts anything, because a mount may need the data of a file that holds its image.
type restorer struct {
	fs, next *FS
	media    []*savedMedium
	spare    []*Medium // attached now, and unknown to the snapshot
	mounts   []*savedMount
	refs     []*savedRef
}

type savedMount struct {
	mount   *mount
	grafted bool         // false in the end for a host folder that is not mounted now
	draft   *tree.Draft  // of a tree; for a loopback mount of one, once it is grafted
	source  string       // of a loopback mount
	volume  *savedVolume // of a mount from a medium
}

type savedRef struct {
	mount  *savedMount
	layout []string
	flags  uint32
	path   string
	id     uint64        // in the tree, or on the medium
	saved  journal.Inode // of a file that the snapshot does not own
	copied *tree.Inode   // to use if its path fails
	node   Node          // once it is resolved
}

// Restore replaces the changes to the base image, and the mounts in memory, by those of a snapshot
// that a [Saver] wrote. Host mounts stay, and are matched with the snapshot's by their paths. With
// a Store, the next write-back replaces the disk in one step. Restore blocks, and reads no further
// than the snapshot's end. If it fails, nothing has changed; otherwise all older Nodes are invalid.
//
// Each image that was given to [FS.Attach] must be attached again, or the error is a
// [MissingMediumError]. It is recognised by its content, and mounted as it was in the snapshot.
//
// The files named to the Saver are returned by their index, and are held until done is called.
func (fs *FS) Restore(r io.Reader) (nodes []Node, done func(), err error) {
	s := restorer{fs: fs, next: &FS{queue: fs.queue, clock: fs.clock}}
	for _, step := range []func() error{
		func() error { return s.readIndex(r) }, s.matchMedia, func() error { return s.readData(r) }, s.graftAll, s.resolveAll,
	} {
		if err := step(); err != nil {
			return nil, nil, err
		}
	}
	nodes = []Node{{}}
	for _, ref := range s.refs {
		nodes = append(nodes, ref.node)
	}
	held := slices.Clone(nodes[1:])
	for _, node := range held {
		node.Hold()
	}
	s.install()
	return nodes, func() {
		for _, node := range held {
			node.Release()
		}
		held = nil
	}, nil
}

func cutShort(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%w: they are cut short", errBadSnapshot)
	}
	return err
}

func readSnapshotIndex(r io.Reader) (_ []byte, version uint32, err error) {
	var header [len(snapshotMagic) + 8]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return nil, 0, cutShort(err)
	}
	numbers, ok := bytes.CutPrefix(header[:], []byte(snapshotMagic))
	version, size := binary.BigEndian.Uint32(numbers), binary.BigEndian.Uint32(numbers[4:])
	switch {
	case ok && version > snapshotVersion:
		return nil, 0, fmt.Errorf("the snapshot's files have format %d; this release reads up to %d", version, snapshotVersion)
	case !ok || version == 0 || size > maxSnapshotIndex:
		return nil, 0, errBadSnapshot
	}
	var index bytes.Buffer
	_, err = io.CopyN(&index, r, int64(size))
	return index.Bytes(), version, cutShort(err)
}

func (s *restorer) readIndex(stream io.Reader) error {
	index, version, err := readSnapshotIndex(stream)
	r := wire.NewReader(index)
	if err == nil && version > versionWithoutMedia {
		err = s.readMedia(r)
	}
	if err != nil {
		return err
	}
	for range r.Uint(maxSnapshotMounts) {
		if err := s.readMount(r); err != nil {
			return err
		}
	}
	if len(s.mounts) == 0 {
		return errBadSnapshot
	}
	for range r.Count(3) {
		if !s.readRef(r) {
			return errBadSnapshot
		}
	}
	if !r.Done() {
		return errBadSnapshot
	}
	return nil
}

func (s *restorer) readMount(r *wire.Reader) (err error) {
	m := newMount(nil, Mount{Type: r.String(MaxName), Path: r.String(MaxPath), Dev: r.Uint32()})
	m.Type, m.NoSetID = strings.CutSuffix(m.Type, optionNoSetID)
	m.Type, m.ReadOnly = strings.CutSuffix(m.Type, optionReadOnly)
	saved, isRoot := &savedMount{mount: m}, len(s.mounts) == 0
	s.mounts = append(s.mounts, saved)
	switch {
	case isRoot != (m.Type == rootType):
		return errBadSnapshot
	case m.Type == loopbackType:
		saved.source = r.String(MaxPath)
	case m.Type == mediumKind:
		saved.volume, err = s.readVolume(r)
	case m.Type == hostType:
		for _, now := range s.fs.mounts {
			if now.Type == hostType && now.Path == m.Path {
				m.volume, m.Source, m.ReadOnly = now.volume, now.Source, now.ReadOnly
			}
		}
	case isRoot || m.Type == memoryType:
		options := tree.Options{MemoryLimit: int64(r.Uint(math.MaxInt64)), Now: s.fs.now, Queue: s.fs.queue}
		if m.Source = memorySource; isRoot {
			options, m.Source = s.fs.disk.DraftOptions(), rootSource
		}
		if saved.draft, err = readDraft(r, options); err == nil {
			m.volume = saved.draft.Tree
		}
	default:
		return errBadSnapshot
	}
	return err
}

func readDraft(r *wire.Reader, options tree.Options) (*tree.Draft, error) {
	dump := tree.Dump{Record: journal.Decode(r.Raw(r.Count(1)))}
	if dump.Record == nil {
		return nil, errBadSnapshot
	}
	for range dump.Record.Inodes {
		dump.Inos = append(dump.Inos, r.Uint32())
	}
	draft, err := tree.NewDraft(options, dump)
	if err != nil {
		return nil, errBadSnapshot
	}
	return draft, nil
}

func (s *restorer) readRef(r *wire.Reader) bool {
	ref := &savedRef{mount: s.mounts[r.Uint(uint64(len(s.mounts)-1))], layout: make([]string, r.Count(1))}
	for i := range ref.layout {
		ref.layout[i] = r.String(MaxName)
	}
	s.refs = append(s.refs, ref)
	if ref.id = uint64(r.Uint32()); ref.id != 0 {
		return true
	}
	ref.flags, ref.path = r.Uint32(), r.String(maxSnapshotIndex)
	ino := r.Uint32()
	ref.saved.Decode(r)
	if ref.flags&refOnMedium != 0 {
		ref.id = r.Uint(math.MaxUint64)
		return true
	}
	ref.copied = cmp.Or(ref.mount.draft, s.mounts[0].draft).AddNameless(ref.saved, ino)
	return ref.copied != nil
}

func (s *restorer) readData(r io.Reader) error {
	var header [frameSize]byte
	word := func(i int) uint32 { return binary.BigEndian.Uint32(header[4*i:]) }
	for {
		if _, err := io.ReadFull(r, header[:]); err != nil {
			return cutShort(err)
		}
		f := frame{mount: word(0), file: word(1), index: word(2), size: word(3)}
		if f.size == 0 {
			return nil
		}
		file := s.fileOf(f)
		if file == nil || f.size > journal.ChunkSize {
			return errBadSnapshot
		}
		data := make([]byte, f.size)
		if _, err := io.ReadFull(r, data); err != nil {
			return cutShort(err)
		}
		if err := file.Fill(int64(f.index), data); errors.Is(err, abi.ENOSPC) {
			return fmt.Errorf("the files in the snapshot do not fit: %w", err)
		} else if err != nil {
			return errBadSnapshot
		}
	}
}

func (s *restorer) fileOf(f frame) *tree.Inode {
	switch {
	case f.mount == copiesMount && f.file-1 < uint32(len(s.refs)):
		return s.refs[f.file-1].copied
	case f.mount < uint32(len(s.mounts)) && s.mounts[f.mount].draft != nil:
		return s.mounts[f.mount].draft.Inode(f.file)
	}
	return nil
}
