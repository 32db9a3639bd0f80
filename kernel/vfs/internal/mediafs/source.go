package mediafs

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

const (
	// maxRun is how many blocks are asked of an image at once, while it is being read in order.
	maxRun = 16
	// maxFetches is for each image, so that one which never answers delays no other.
	maxFetches = 8
	// failureLife is how long a failed read is reported before it is tried again.
	failureLife = time.Second
	maxFailures = 1024
)

// Access says how the bytes of an image may be read.
type Access int

// The ways to read an image.
const (
	Slow  Access = iota // a read may block, so it runs on another goroutine
	Quick               // a read returns at once
	// Inner is for a file of the machine. A read may be pending, and the file does its own reading ahead.
	Inner
)

// Source reads an image through the cache. A read never blocks, and may fail with driver.ErrPending.
type Source struct {
	cache  *Cache
	image  io.ReaderAt
	size   int64
	access Access
	key    any

	fetching map[int64]bool
	running  int
	waiting  []func()
	failures map[int64]*failure
	closed   bool
}

type failure struct {
	err      error
	reported time.Time
}

// NewSource returns the reader of an image. An Inner image must be comparable: its blocks are
// found again by any Source of an equal one.
func (c *Cache) NewSource(image io.ReaderAt, size int64, access Access) *Source {
	s := &Source{cache: c, image: image, size: size, access: access, fetching: map[int64]bool{}, failures: map[int64]*failure{}}
	if s.key = s; access == Inner {
		s.key = image
	}
	return s
}

// Close forgets the image. Reads that are under way are ignored when they end.
func (s *Source) Close() {
	s.closed, s.waiting = true, nil
	s.cache.blocks.removeFunc(func(key blockKey) bool { return key.image == s })
}

// ReadAt is that of [io.ReaderAt].
func (s *Source) ReadAt(p []byte, offset int64) (int, error) {
	switch {
	case s.closed:
		return 0, errors.New("the image has been detached")
	case offset < 0:
		return 0, errors.New("a read at a negative offset")
	case offset >= s.size:
		return 0, io.EOF
	}
	count := int(min(int64(len(p)), s.size-offset))
	last := (offset + int64(count) - 1) / blockSize
	for done := 0; done < count; {
		at := offset + int64(done)
		data, err := s.block(at/blockSize, last)
		if err != nil {
			return 0, err
		}
		done += copy(p[done:count], data[at%blockSize:])
	}
	if count < len(p) {
		return count, io.EOF
	}
	return count, nil
}

// block returns one block of a read that goes on to the block last.
func (s *Source) block(index, last int64) ([]byte, error) {
	key := blockKey{s.key, index}
	if !s.cache.blocks.has(key) {
		if err := s.load(index, last); errors.Is(err, driver.ErrPending) {
			return nil, s.cache.pending()
		} else if err != nil {
			return nil, err
		}
	}
	b, _ := s.cache.blocks.get(key)
	s.cache.touch(b)
	return b.data, nil
}

func (s *Source) load(index, last int64) error {
	if f := s.failures[index]; f != nil {
		if f.reported.IsZero() {
			f.reported = time.Now()
		}
		if time.Since(f.reported) < failureLife {
			return f.err
		}
		delete(s.failures, index)
	}
	if s.fetching[index] {
		return driver.ErrPending
	}
	count := s.runLength(index, last)
	if s.access != Slow {
		data, err := s.read(index, count)
		s.store(index, data)
		return err
	}
	for i := range count {
		s.fetching[index+i] = true
	}
	s.inBackground(func() func() {
		data, err := s.read(index, count)
		return func() { s.finish(index, count, data, err) }
	})
	return driver.ErrPending
}

// inBackground runs work on another goroutine, and then what it returns on the file system's.
func (s *Source) inBackground(work func() (apply func())) {
	if s.running >= maxFetches {
		s.waiting = append(s.waiting, func() { s.inBackground(work) })
		return
	}
	s.running++
	go func() {
		apply := work()
		s.cache.queue.Post(func() {
			s.running--
			apply()
			if len(s.waiting) > 0 {
				next := s.waiting[0]
				s.waiting = s.waiting[1:]
				next()
			}
		})
	}()
}

// runLength says how many blocks to read from index on. It reads as far ahead as the cache goes back.
func (s *Source) runLength(index, last int64) int64 {
	if s.access == Inner {
		return 1
	}
	cached := func(i int64) bool { return s.cache.blocks.has(blockKey{s.key, i}) }
	var behind int64
	for behind < maxRun && cached(index-behind-1) {
		behind++
	}
	wanted, count := min(max(behind, last-index+1), maxRun), int64(1)
	for count < wanted && (index+count)*blockSize < s.size && !cached(index+count) && !s.fetching[index+count] {
		count++
	}
	return count
}

// read returns count blocks, or only the first if the trouble lies after it. It may run on any goroutine.
func (s *Source) read(index, count int64) ([]byte, error) {
	offset := index * blockSize
	data := make([]byte, min(count*blockSize, s.size-offset))
	switch n, err := s.image.ReadAt(data, offset); {
	case n == len(data):
		return data, nil
	case count > 1:
		return s.read(index, 1)
	case errors.Is(err, driver.ErrPending) && s.access == Inner:
		return nil, err
	case err == nil || errors.Is(err, io.EOF):
		return nil, fmt.Errorf("the image has no byte %d, though it had %d when it was attached", offset+int64(n), s.size)
	default:
		// The cause is kept as text: an error number of the host, or of a file, is not the guest's.
		return nil, fmt.Errorf("cannot read the image at byte %d: %s", offset, err.Error())
	}
}

func (s *Source) store(index int64, data []byte) {
	if len(data) > 0 && len(data) <= blockSize {
		s.cache.store(blockKey{s.key, index}, data)
		return
	}
	for ; len(data) > 0; index++ {
		// Each block has its own memory, or one that is in use would keep its whole run alive.
		size := min(len(data), blockSize)
		s.cache.store(blockKey{s.key, index}, bytes.Clone(data[:size]))
		data = data[size:]
	}
}

func (s *Source) finish(index, count int64, data []byte, err error) {
	for i := range count {
		delete(s.fetching, index+i)
	}
	if s.closed {
		return
	}
	if s.store(index, data); err != nil {
		if len(s.failures) >= maxFailures {
			clear(s.failures)
		}
		s.failures[index] = &failure{err: err}
	}
}

// Fingerprint tells images apart without reading all of them. It is the SHA-256 of the first four
// blocks, and of sixteen more that are spread evenly up to the last.
func (s *Source) Fingerprint() ([]byte, error) {
	const leading, spread = 4, 16
	blocks, sum := (s.size+blockSize-1)/blockSize, sha256.New()
	var pending error
	for i := range min(blocks, leading+spread) {
		index := i
		if i >= leading && blocks > leading+spread {
			index = (blocks - 1) * (i - leading + 1) / spread
		}
		data, err := s.block(index, index)
		if errors.Is(err, driver.ErrPending) {
			pending = err // the others are asked for meanwhile
		} else if err != nil {
			return nil, err
		}
		sum.Write(data)
	}
	if pending != nil {
		return nil, pending
	}
	return sum.Sum(nil), nil
}
