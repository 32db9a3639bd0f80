package fsimage

import (
	"crypto/sha256"
	"fmt"
	"io"
	"sync"
)

// MaxViewSize bounds the file data of a [View], which keeps a record for each chunk.
const MaxViewSize = 32 << 30

// View returns the image that [Build] would write, without reading any data: each chunk is read from its
// file's Content when it is wanted, by one goroutine at a time. A chunk's Hash then stands for the file's
// path, size and time, so it is the same for the same files, but it verifies nothing. A view has no index
// and no stored chunks.
func View(files []File) (*Image, error) {
	b := &builder{}
	v := &view{places: map[Hash]place{}}
	m := &b.image
	m.view, m.byHash = v, map[Hash]*Chunk{}
	var total int64
	b.extents = func(name string, file File) (extents []Extent, err error) {
		size := file.Content.Size()
		if size > MaxViewSize-total {
			return nil, fmt.Errorf("%s: the files have more than the limit of %d GiB", name, MaxViewSize>>30)
		}
		total += size
		for offset := int64(0); offset < size; offset += ChunkSize {
			hash := sha256.Sum256(fmt.Appendf(nil, "%s\x00%d %d %d", name, size, file.Mtime, offset))
			chunk := &Chunk{Hash: hash, Size: int(min(ChunkSize, size-offset))}
			m.Chunks, m.byHash[hash], v.places[hash] = append(m.Chunks, *chunk), chunk, place{file.Content, offset}
			extents = append(extents, Extent{Index: offset / ChunkSize, Chunk: chunk})
		}
		return extents, nil
	}
	if err := b.addTree(files); err != nil {
		return nil, err
	}
	image := *m // so that the builder can be freed
	return &image, nil
}

type view struct {
	lock   sync.Mutex
	places map[Hash]place
}

// A place is where a chunk of a view starts.
type place struct {
	content *io.SectionReader
	offset  int64
}

// viewOf returns the view that a chunk comes from, or nil.
func (m *Image) viewOf(hash Hash) *view {
	if owner := m.owners[hash]; owner != nil {
		return owner.Image.viewOf(hash)
	}
	if !m.Has(hash) {
		return nil
	}
	return m.view
}

func (v *view) read(hash Hash) ([]byte, error) {
	v.lock.Lock()
	defer v.lock.Unlock()
	at := v.places[hash]
	content := make([]byte, min(ChunkSize, at.content.Size()-at.offset))
	_, err := io.ReadFull(io.NewSectionReader(at.content, at.offset, int64(len(content))), content)
	return content, err
}

// Files describes the image's tree, each directory before what it holds, in the form that [Build] and
// [View] take. A file's data is read when its Content is.
func (m *Image) Files() []File {
	paths := map[int]string{0: "/"} // the first name of each inode
	files := []File{m.file("/", 0)}
	for _, entry := range m.Entries {
		name := clean(paths[entry.Dir] + "/" + entry.Name)
		if first, named := paths[entry.Inode]; named {
			files = append(files, File{Path: name, Link: first})
		} else {
			paths[entry.Inode], files = name, append(files, m.file(name, entry.Inode))
		}
	}
	return files
}

func (m *Image) file(name string, number int) File {
	inode := &m.Inodes[number]
	return File{
		Path: name, Mode: inode.Mode, UID: inode.UID, GID: inode.GID, Rdev: inode.Rdev, Mtime: inode.Mtime,
		Target: inode.Target, Content: io.NewSectionReader(inodeReader{m, inode}, 0, inode.Size),
	}
}

// An inodeReader is read only within the file's size.
type inodeReader struct {
	image *Image
	inode *Inode
}

func (r inodeReader) ReadAt(p []byte, offset int64) (int, error) {
	clear(p)
	for _, extent := range r.inode.Extents {
		start := extent.Index*ChunkSize - offset
		if start >= int64(len(p)) || start+int64(extent.Chunk.Size) <= 0 {
			continue
		}
		content, err := r.image.Read(extent.Chunk.Hash)
		if err != nil {
			return 0, err
		}
		copy(p[max(start, 0):], content[max(-start, 0):])
	}
	return len(p), nil
}
