// Package fsimage reads and writes base images: read-only file trees whose data lies in compressed
// chunks, each named by its SHA-256. An image is one file, or an index whose chunks are fetched on
// demand. docs/internals/storage.md describes the format.
package fsimage

import (
	"bytes"
	"compress/flate"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
)

// ChunkSize is the span of a file that one chunk covers.
const ChunkSize = 64 << 10

// Limits of an image.
const (
	MaxNames     = 500_000
	MaxDepth     = 256
	maxIndexSize = 128 << 20
	maxFileSize  = 128 << 30
	maxName      = 255
	maxTarget    = 1023
	maxStored    = 2 * ChunkSize
)

const (
	magic      = "QUADIMG\n"
	version    = 1
	headerSize = len(magic) + 4 + 4 + sha256.Size
)

// ErrDamaged is wrapped by the errors for an image or a chunk that fails its checks.
var ErrDamaged = errors.New("the base image is damaged")

// Hash is the SHA-256 of a chunk's content.
type Hash [sha256.Size]byte

// String returns the hash in hexadecimal.
func (h Hash) String() string { return hex.EncodeToString(h[:]) }

// Path returns where a chunk that is fetched on demand lies, relative to its index.
func (h Hash) Path() string { return "chunks/" + h.String()[:2] + "/" + h.String() + ".bin" }

// Chunk is a piece of file data.
type Chunk struct {
	Hash           Hash
	Size           int
	offset, stored int // where its compressed form lies in a one-file image
}

// Extent places a chunk at Index × ChunkSize in a file. What no chunk covers reads as zeros.
type Extent struct {
	Index int64
	Chunk *Chunk
}

// Inode is a file without its names. Mode includes the file type, as in stat(5).
type Inode struct {
	Mode, UID, GID, Rdev uint32
	Mtime                int64 // seconds since 1970
	Size                 int64
	Target               string
	Extents              []Extent
}

// Entry gives an inode a name in a directory. Dir and Inode index Image.Inodes.
type Entry struct {
	Dir   int
	Name  string
	Inode int
}

// Image is an open base image. It is safe for concurrent use, and must not be modified.
type Image struct {
	Inodes  []Inode // the first is the root directory
	Entries []Entry // sorted by directory and name; a directory is named before its content
	Chunks  []Chunk

	byHash map[Hash]*Chunk
	index  []byte
	data   []byte
	fetch  func(Hash) ([]byte, error)
	owners map[Hash]*Layer // of an overlay's chunks
	view   *view

	outline *outline
}

// Open reads an image that is one file. It decodes only the index, and keeps data.
func Open(data []byte) (*Image, error) {
	image, stored, err := openIndex(data)
	if err != nil {
		return nil, err
	}
	if len(image.data) != stored {
		return nil, fmt.Errorf("%w: it has %d bytes of data instead of %d", ErrDamaged, len(image.data), stored)
	}
	return image, nil
}

// OpenRemote reads an image from what [Image.Index] returned. Fetch gets what [Image.Stored]
// returned for a hash; it may block, and is called from several goroutines at once.
func OpenRemote(index []byte, fetch func(Hash) ([]byte, error)) (*Image, error) {
	image, _, err := openIndex(index)
	if err != nil {
		return nil, err
	}
	image.fetch = fetch
	return image, nil
}

// openIndex also returns the size of all chunks, compressed.
func openIndex(data []byte) (*Image, int, error) {
	index, end, err := unseal(magic, data)
	if err != nil {
		return nil, 0, err
	}
	image := &Image{index: data[:end], data: data[end:]}
	stored, err := image.decode(index)
	return image, stored, err
}

// unseal checks the header of an index or an outline, and returns what follows it, expanded, and where that ends.
func unseal(magic string, data []byte) ([]byte, int, error) {
	if len(data) < headerSize || string(data[:len(magic)]) != magic {
		return nil, 0, errors.New("not a Quadrant base image")
	}
	header := data[len(magic):headerSize]
	if found := binary.BigEndian.Uint32(header); found != version {
		return nil, 0, fmt.Errorf("the base image has format version %d; this release reads version %d", found, version)
	}
	length := int64(binary.BigEndian.Uint32(header[4:]))
	if length > int64(len(data)-headerSize) {
		return nil, 0, fmt.Errorf("%w: it ends inside its index", ErrDamaged)
	}
	end := headerSize + int(length)
	if sha256.Sum256(data[headerSize:end]) != Hash(header[8:]) {
		return nil, 0, fmt.Errorf("%w: its index fails its checksum", ErrDamaged)
	}
	index, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(data[headerSize:end])), maxIndexSize))
	if err != nil {
		return nil, 0, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return index, end, nil
}

// Blocks reports whether reading a chunk may block.
func (m *Image) Blocks(hash Hash) bool {
	if owner := m.owners[hash]; owner != nil {
		return owner.Image.Blocks(hash)
	}
	return m.fetch != nil || m.view != nil
}

// Index returns the image without its chunks. An overlay has none.
func (m *Image) Index() []byte { return m.index }

// Has reports whether a chunk belongs to the image.
func (m *Image) Has(hash Hash) bool { return m.byHash[hash] != nil }

// Stored returns a chunk in its compressed form, unverified.
func (m *Image) Stored(hash Hash) ([]byte, error) {
	chunk := m.byHash[hash]
	switch {
	case chunk == nil:
		return nil, fmt.Errorf("the base image has no chunk %s", hash)
	case m.owners != nil:
		return m.owners[hash].Image.Stored(hash)
	case m.fetch != nil:
		return m.fetch(hash)
	case m.view != nil:
		return nil, errors.New("a view has no stored chunks")
	}
	return m.data[chunk.offset:][:chunk.stored], nil
}

// Read returns the verified content of a chunk.
func (m *Image) Read(hash Hash) ([]byte, error) {
	if v := m.viewOf(hash); v != nil {
		return v.read(hash)
	}
	stored, err := m.Stored(hash)
	if err != nil {
		return nil, err
	}
	content := make([]byte, m.byHash[hash].Size)
	_, err = io.ReadFull(flate.NewReader(bytes.NewReader(stored)), content)
	if want := m.contentHash(hash); err != nil || sha256.Sum256(content) != want {
		if owner := m.owners[hash]; owner != nil && owner.OnDamage != nil {
			owner.OnDamage(want)
		}
		return nil, fmt.Errorf("%w: chunk %s fails its checksum", ErrDamaged, want)
	}
	return content, nil
}
