package vfs

// This file writes the files' half of a machine's snapshot. docs/internals/storage.md describes the format.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/quadrant-emu/quadrant/internal/wire"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

const (
	snapshotMagic = "QUADFILE"
	// A machine with no media is saved in the format before, which has no list of them.
	snapshotVersion, versionWithoutMedia = 2, 1
	// copiesMount stands in a frame for the copies of files, which are numbered by their reference.
	copiesMount = 1<<32 - 1
	// smallFile is the size up to which every file of the base image that is referred to is pinned.
	smallFile = 1 << 20
)

// What may follow the type of a mount in memory, in this order.
const optionReadOnly, optionNoSetID = ",ro", ",nosuid"

// The flags of a reference to a file that the snapshot does not own.
const (
	refHasPath = 1 << iota
	refHasData
	refOnMedium
)

// frame precedes a chunk of file data. One with no size ends the stream.
type frame struct{ mount, file, index, size uint32 }

const frameSize = 16

// Saver is a snapshot of the files: the changes to the base image, the mounts in memory, and the
// files that have no name left. Host mounts and media are only referred to. Name each file that must be found
// again with Ref or Pin, and then read it to the end. Nothing may change the files meanwhile.
type Saver struct {
	fs     *FS
	nodes  []Node
	refs   map[Node]uint32
	pinned map[Node]bool

	started, ended bool
	output         bytes.Buffer
	files          []savedFile // whose data is still to come
	offset         int64       // in the first of those
	buffer         []byte
}

type savedFile struct {
	frame
	inode   driver.Inode
	version uint64
	length  int64
}

// NewSaver starts a snapshot.
func (fs *FS) NewSaver() *Saver {
	return &Saver{fs: fs, refs: map[Node]uint32{{}: 0}, pinned: map[Node]bool{}}
}

// Ref returns the index at which [FS.Restore] will return a file. The zero Node has index 0.
func (s *Saver) Ref(node Node) uint32 {
	if _, known := s.refs[node]; !known {
		s.nodes = append(s.nodes, node)
		s.refs[node] = uint32(len(s.nodes))
	}
	return s.refs[node]
}

// Pin is Ref that also keeps the content of a file of the base image or of the host. If the name
// has other content when the snapshot is restored, the file comes back without a name.
func (s *Saver) Pin(node Node) uint32 {
	s.pinned[node] = true
	return s.Ref(node)
}

// Read returns the next bytes of the snapshot, or none and [ErrPending].
func (s *Saver) Read(p []byte) (int, error) {
	var err error
	for s.output.Len() < len(p) && !s.ended && err == nil {
		if s.started {
			err = s.addChunk()
		} else {
			err = s.start()
		}
	}
	if err != nil && (s.output.Len() == 0 || !errors.Is(err, ErrPending)) {
		return 0, err
	}
	if s.output.Len() == 0 && s.ended {
		return 0, io.EOF
	}
	return s.output.Read(p)
}

// start writes everything but file data.
func (s *Saver) start() error {
	s.files = nil
	var w wire.Writer
	version := uint32(versionWithoutMedia)
	if len(s.fs.media) > 0 {
		version = snapshotVersion
		if err := s.addMedia(&w); err != nil {
			return err
		}
	}
	numbers := map[*mount]uint32{}
	w.Count(len(s.fs.mounts))
	for i, m := range s.fs.mounts {
		numbers[m] = uint32(i)
		if err := s.addMount(&w, m, uint32(i)); err != nil {
			return fmt.Errorf("cannot save the mount %s: %w", m.Path, err)
		}
	}
	w.Count(len(s.nodes))
	for _, node := range s.nodes {
		w.Uint32(numbers[node.mount])
		if err := s.addRef(&w, node); err != nil {
			return fmt.Errorf("cannot save an open file on %s: %w", node.mount.Path, err)
		}
	}
	header := binary.BigEndian.AppendUint32([]byte(snapshotMagic), version)
	s.output.Write(binary.BigEndian.AppendUint32(header, uint32(len(w.Data))))
	s.output.Write(w.Data)
	s.started, s.buffer = true, make([]byte, journal.ChunkSize)
	return nil
}

// owned returns a file's inode if the dump of its tree holds it.
func owned(node Node) *tree.Inode {
	if inode, ok := node.inode.(*tree.Inode); ok && inode.ID() != 0 {
		return inode
	}
	return nil
}

func (s *Saver) addMount(w *wire.Writer, m *mount, number uint32) error {
	path, err := s.fs.Path(&Caller{}, m.root)
	if err != nil {
		return err
	}
	kind := m.Type
	if kind == memoryType && m.ReadOnly {
		kind += optionReadOnly
	}
	if m.Type == memoryType && m.NoSetID {
		kind += optionNoSetID
	}
	if m.Medium != nil {
		kind = mediumKind
	}
	w.String(kind)
	w.String(path)
	w.Uint32(m.Dev)
	if m.Medium != nil {
		return s.addVolume(w, m)
	}
	if m.Type == loopbackType {
		source, err := s.fs.Path(&Caller{}, m.source)
		w.String(source)
		return err
	}
	volume, ok := m.volume.(*tree.Tree)
	if !ok {
		return nil
	}
	var nameless []*tree.Inode
	for _, node := range s.nodes {
		if inode := owned(node); inode != nil && node.mount.home() == m {
			if attr, _ := inode.Stat(); attr.Nlink == 0 {
				nameless = append(nameless, inode)
			}
		}
	}
	dump, files := volume.Dump(nameless)
	w.Uint(uint64(volume.Limit()))
	w.String(string(dump.Record.Encode()))
	for i, file := range files {
		w.Uint32(dump.Inos[i])
		if attr, _ := file.Stat(); file.Type() == abi.S_IFREG {
			s.files = append(s.files, savedFile{frame{mount: number, file: file.ID()}, file, file.Version(), attr.Size})
		}
	}
	return nil
}

func (s *Saver) addRef(w *wire.Writer, node Node) error {
	var layout []string
	inode, inTree := node.inode.(*tree.Inode)
	if inTree {
		layout = inode.Layout()
	}
	w.Count(len(layout))
	for _, name := range layout {
		w.String(name)
	}
	if owned(node) != nil {
		w.Uint32(inode.ID())
		return nil
	}
	w.Uint32(0)

	attr, err := node.inode.Stat()
	if err != nil {
		return err
	}
	copied := journal.Inode{
		Mode: attr.Mode, UID: attr.UID, GID: attr.GID, Rdev: attr.Rdev, Atime: attr.Atime, Mtime: attr.Mtime, Ctime: attr.Ctime,
	}
	var flags uint32
	path, named := node.inode.Locate()
	if named {
		flags |= refHasPath
	}
	reader, id := node.Origin()
	if reader != nil {
		flags |= refOnMedium
		copied.Size = attr.Size
	} else if node.Type() == abi.S_IFREG && (!named || s.pinned[node] || inTree && attr.Size <= smallFile) {
		flags |= refHasData
		copied.Size = attr.Size
		s.files = append(s.files, savedFile{frame{mount: copiesMount, file: s.refs[node]}, node.inode, node.Version(), attr.Size})
	}
	if node.Type() == abi.S_IFLNK {
		if copied.Target, err = node.Readlink(); err != nil {
			return err
		}
	}
	w.Uint32(flags)
	w.String(path)
	w.Uint32(attr.Ino)
	copied.Encode(w)
	if reader != nil {
		w.Uint(uint64(id))
	}
	return nil
}

// addChunk writes the next chunk of file data, or the end of the stream.
func (s *Saver) addChunk() error {
	if len(s.files) == 0 {
		s.output.Write(make([]byte, frameSize))
		s.ended = true
		return nil
	}
	file := &s.files[0]
	if file.inode.Version() != file.version {
		return errors.New("a file changed while it was being saved")
	}
	offset, size := s.offset, int(min(journal.ChunkSize, file.length-s.offset))
	if sparse, ok := file.inode.(*tree.Inode); ok {
		offset, size = sparse.NextChunk(s.offset)
	}
	if size <= 0 {
		s.files, s.offset = s.files[1:], 0
		return nil
	}
	if _, err := file.inode.ReadAt(s.buffer[:size], offset); err != nil {
		return err
	}
	for _, word := range [...]uint32{file.mount, file.file, uint32(offset / journal.ChunkSize), uint32(size)} {
		s.output.Write(binary.BigEndian.AppendUint32(s.output.AvailableBuffer(), word))
	}
	s.output.Write(s.buffer[:size])
	s.offset = offset + int64(size)
	return nil
}
