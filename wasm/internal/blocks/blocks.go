// Package blocks makes small reads cheap on a source where each read is costly.
package blocks

import (
	"io"
	"sync"
)

const (
	blockSize = 64 << 10
	// generation is half of the blocks that are kept.
	generation = 64
)

// A Reader reads whole blocks of its source, and keeps those that were used last.
type Reader struct {
	source io.ReaderAt
	size   int64

	lock          sync.Mutex
	recent, older map[int64][]byte
}

// NewReader returns a Reader of a source of the given size.
func NewReader(source io.ReaderAt, size int64) *Reader {
	return &Reader{source: source, size: size, recent: map[int64][]byte{}}
}

// ReadAt is that of [io.ReaderAt].
func (r *Reader) ReadAt(p []byte, offset int64) (count int, err error) {
	if len(p) >= blockSize || offset < 0 {
		return r.source.ReadAt(p, offset)
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	for count < len(p) {
		at := offset + int64(count)
		if at >= r.size {
			return count, io.EOF
		}
		block, err := r.block(at - at%blockSize)
		if err != nil {
			return count, err
		}
		count += copy(p[count:], block[at%blockSize:])
	}
	return count, nil
}

func (r *Reader) block(start int64) ([]byte, error) {
	if block, ok := r.recent[start]; ok {
		return block, nil
	}
	block, ok := r.older[start]
	if !ok {
		block = make([]byte, min(blockSize, r.size-start))
		if count, err := r.source.ReadAt(block, start); count < len(block) {
			return nil, err
		}
	}
	if len(r.recent) == generation {
		r.older, r.recent = r.recent, map[int64][]byte{}
	}
	r.recent[start] = block
	return block, nil
}
