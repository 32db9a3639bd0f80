package fsimage

import (
	"bytes"
	"compress/flate"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// DefaultTime stamps files that have no time of their own: 1 November 1997, when HP-UX 11.00 was new.
const DefaultTime = 878342400

// binID is the user and the group "bin", which own the system's files.
const binID = 2

// File is one name to put in an image.
type File struct {
	Path                 string
	Mode, UID, GID, Rdev uint32 // Mode includes the file type; none means a regular file
	Mtime                int64  // seconds since 1970; zero means DefaultTime
	Data                 []byte
	Content              *io.SectionReader // instead of Data, for a file that need not fit in memory
	Target               string            // of a symbolic link
	Link                 string            // makes this another name of the file at that path; the other members are ignored
}

// Build writes a one-file image, whose bytes depend only on the tree that files describes.
// Missing directories are made, and a later File replaces an earlier one with the same path.
func Build(w io.Writer, files []File) error {
	return RebuildRemote(w, files, nil, nil)
}

// BuildRemote is Build for [OpenRemote]: it writes only the index, and hands each chunk to store,
// once, in a buffer that it then reuses.
func BuildRemote(index io.Writer, files []File, store func(Hash, []byte) error) error {
	return RebuildRemote(index, files, nil, store)
}

// RebuildRemote is BuildRemote for a store that may have some of the chunks. Those for which storedSize
// is not zero are neither compressed nor stored again.
func RebuildRemote(w io.Writer, files []File, storedSize func(Hash) int, store func(Hash, []byte) error) error {
	b := &builder{chunks: map[Hash]*Chunk{}, storedSize: storedSize, store: store}
	b.extents = b.storeData
	b.compressor, _ = flate.NewWriter(nil, flate.BestCompression) // only a bad level fails
	if err := b.addTree(files); err != nil {
		return err
	}
	return b.write(w)
}

// WriteChunks writes an image with no names that has the chosen chunks, to lay under an index. Nothing in it is
// compressed: it is for a container that compresses all of it at once and so finds what the files have in common.
func (m *Image) WriteChunks(w io.Writer, keep func(Hash) bool) error {
	b := builder{image: Image{Inodes: m.Inodes[:1]}, chunks: map[Hash]*Chunk{}}
	b.compressor, _ = flate.NewWriter(nil, flate.NoCompression) // only a bad level fails
	for _, chunk := range m.Chunks {
		if !keep(chunk.Hash) {
			continue
		}
		content, err := m.Read(chunk.Hash)
		if err != nil {
			return err
		}
		if _, err := b.chunk(content); err != nil {
			return err
		}
	}
	return b.write(w)
}

func (b *builder) write(w io.Writer) error {
	for _, part := range [][]byte{b.seal(magic, b.image.encode()), b.data.Bytes()} {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// seal compresses an index or an outline, and puts the header before it.
func (b *builder) seal(magic string, body []byte) []byte {
	var packed bytes.Buffer
	b.compress(&packed, body)
	header := binary.BigEndian.AppendUint32([]byte(magic), version)
	header = binary.BigEndian.AppendUint32(header, uint32(packed.Len()))
	sum := sha256.Sum256(packed.Bytes())
	return slices.Concat(header, sum[:], packed.Bytes())
}

type builder struct {
	files      map[string]File
	children   map[string][]string
	numbers    map[string]int // the inode of each path
	chunks     map[Hash]*Chunk
	image      Image
	data       bytes.Buffer
	compressor *flate.Writer
	store      func(Hash, []byte) error // takes the chunks, if they do not go in data
	storedSize func(Hash) int
	extents    func(name string, file File) ([]Extent, error)
	buffer     [ChunkSize]byte
}

func clean(name string) string { return path.Clean("/" + name) }

// collect indexes the files by path and by directory.
func (b *builder) collect(files []File) error {
	implied := File{Mode: abi.S_IFDIR | 0o755, UID: binID, GID: binID}
	b.files["/"] = implied
	for _, file := range files {
		name := clean(file.Path)
		if strings.Count(name, "/") > MaxDepth {
			return fmt.Errorf("%s: more than %d directories deep", name, MaxDepth)
		}
		b.files[name] = file
		for dir := path.Dir(name); dir != "/"; dir = path.Dir(dir) {
			if _, ok := b.files[dir]; !ok {
				b.files[dir] = implied
			}
		}
	}
	if len(b.files) > MaxNames {
		return fmt.Errorf("an image holds at most %d names", MaxNames)
	}
	if !b.files["/"].isDir() {
		return errors.New("/: not a directory")
	}
	for _, name := range slices.Sorted(maps.Keys(b.files))[1:] {
		dir := path.Dir(name)
		if !validName(path.Base(name)) {
			return fmt.Errorf("%q: not a valid file name", name)
		}
		if !b.files[dir].isDir() {
			return fmt.Errorf("%s: %s is not a directory", name, dir)
		}
		b.children[dir] = append(b.children[dir], name)
	}
	return nil
}

func (f File) isDir() bool { return f.Link == "" && f.Mode&abi.S_IFMT == abi.S_IFDIR }

// addTree goes breadth first, which gives the entries the order that the index wants.
func (b *builder) addTree(files []File) error {
	b.files, b.children, b.numbers = map[string]File{}, map[string][]string{}, map[string]int{}
	if err := b.collect(files); err != nil {
		return err
	}
	if _, err := b.inode("/"); err != nil {
		return err
	}
	for queue := []string{"/"}; len(queue) > 0; queue = queue[1:] {
		for _, name := range b.children[queue[0]] {
			number, err := b.inode(name)
			if err != nil {
				return err
			}
			b.image.Entries = append(b.image.Entries, Entry{Dir: b.numbers[queue[0]], Name: path.Base(name), Inode: number})
			if b.files[name].isDir() {
				queue = append(queue, name)
			}
		}
	}
	return nil
}

// inode returns the number of the inode that a path names, adding it on first sight.
func (b *builder) inode(name string) (int, error) {
	file := b.files[name]
	for hops := 0; file.Link != ""; hops++ {
		original, ok := b.files[clean(file.Link)]
		if !ok || original.isDir() || hops > len(b.files) {
			return 0, fmt.Errorf("%s: links to %s, which is not a file in the image", name, file.Link)
		}
		name, file = clean(file.Link), original
	}
	if number, ok := b.numbers[name]; ok {
		return number, nil
	}
	if file.Content == nil {
		file.Content = io.NewSectionReader(bytes.NewReader(file.Data), 0, int64(len(file.Data)))
	}
	inode := Inode{
		Mode: file.Mode, UID: file.UID, GID: file.GID, Rdev: file.Rdev,
		Mtime: file.Mtime, Size: file.Content.Size(), Target: file.Target,
	}
	if inode.Mode&abi.S_IFMT == 0 {
		inode.Mode |= abi.S_IFREG
	}
	if inode.Mtime == 0 {
		inode.Mtime = DefaultTime
	}
	if !inode.valid() || inode.Mode > 0xffff || inode.Mtime < 0 || inode.Mtime > maxTime || len(inode.Target) > maxTarget {
		return 0, fmt.Errorf("%s: its mode (%#o), time, target and data do not go together", name, file.Mode)
	}
	var err error
	if inode.Extents, err = b.extents(name, file); err != nil {
		return 0, err
	}
	b.numbers[name] = len(b.image.Inodes)
	b.image.Inodes = append(b.image.Inodes, inode)
	return b.numbers[name], nil
}

// storeData reads a file into chunks, and leaves holes for those that are all zeros.
func (b *builder) storeData(name string, file File) (extents []Extent, err error) {
	for index, size := int64(0), file.Content.Size(); index*ChunkSize < size; index++ {
		content := b.buffer[:min(ChunkSize, size-index*ChunkSize)]
		if count, err := file.Content.ReadAt(content, index*ChunkSize); count < len(content) {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if len(bytes.TrimLeft(content, "\x00")) == 0 {
			continue
		}
		chunk, err := b.chunk(content)
		if err != nil {
			return nil, err
		}
		extents = append(extents, Extent{Index: index, Chunk: chunk})
	}
	return extents, nil
}

func (b *builder) chunk(content []byte) (chunk *Chunk, err error) {
	hash := Hash(sha256.Sum256(content))
	if chunk = b.chunks[hash]; chunk != nil {
		return chunk, nil
	}
	chunk = &Chunk{Hash: hash, Size: len(content)}
	if b.storedSize != nil {
		chunk.stored = b.storedSize(hash)
	}
	if chunk.stored == 0 {
		start := b.data.Len()
		b.compress(&b.data, content)
		if chunk.stored = b.data.Len() - start; b.store != nil {
			err = b.store(hash, b.data.Bytes())
			b.data.Reset()
		}
	}
	b.chunks[hash], b.image.Chunks = chunk, append(b.image.Chunks, *chunk)
	return chunk, err
}

func (b *builder) compress(to *bytes.Buffer, content []byte) {
	b.compressor.Reset(to)
	// Writing to a buffer cannot fail.
	_, _ = b.compressor.Write(content)
	_ = b.compressor.Close()
}
