package tree

import (
	"container/list"
	"errors"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal"
)

const (
	maxFetches = 16
	// failureLife is how long a failed fetch is reported before it is tried again.
	failureLife = time.Second
	// loanLife is how long the cache stays enlarged for a read that would not fit in it.
	loanLife = 10 * time.Second
	// entryOverhead makes even the smallest entries count against the size of the cache.
	entryOverhead = 256
)

// source is what is fetched as a unit: a pack, or a chunk of the base image.
type source struct {
	pack *pack
	base *fsimage.Chunk
}

func (c *chunk) source() source { return source{c.pack, c.base} }

func (s source) size() int64 {
	if s.pack != nil {
		return int64(s.pack.Size) + entryOverhead
	}
	return int64(s.base.Size) + entryOverhead
}

type cacheEntry struct {
	source
	serial   uint64
	element  *list.Element // nil while it is being fetched
	wanted   bool          // an operation waits for it, rather than read-ahead
	data     []byte
	failedAt time.Time
}

// cache holds the data most recently used, and fetches what is missing.
type cache struct {
	tree    *Tree
	entries map[source]*cacheEntry
	order   list.List // most recent first
	size    int64
	serial  uint64
	running int
	waiting []*cacheEntry

	loan      int64 // extra room, so that all parts of one large read are present at once
	loanUntil time.Time
}

func (k *cache) init(t *Tree) { k.tree, k.entries = t, map[source]*cacheEntry{} }

// blocks reports whether reading a source takes a trip outside.
func (k *cache) blocks(s source) bool {
	image := k.tree.image()
	return s.pack != nil || image != nil && s.base != nil && image.Blocks(s.base.Hash)
}

// fetch is pending until content can return each of the chunks without waiting.
func (k *cache) fetch(chunks []*chunk) error {
	var outcome error
	var previous source
	var size int64
	for _, c := range chunks {
		s := c.source()
		if c.data != nil || s == previous || !k.blocks(s) {
			continue
		}
		previous, size = s, size+s.size()
		if _, err := k.get(s); errors.Is(err, driver.ErrPending) {
			outcome = err
		} else if err != nil {
			return err
		}
	}
	if outcome != nil && size > k.tree.options.CacheSize/4 {
		k.loan, k.loanUntil = max(k.loan, size), time.Now().Add(loanLife)
	}
	return outcome
}

// prefetch starts fetching chunks, as far as that delays nobody.
func (k *cache) prefetch(chunks []*chunk) {
	var previous source
	budget := k.tree.options.CacheSize / 2
	for _, c := range chunks {
		s := c.source()
		if c.data != nil || s == previous || !k.blocks(s) {
			continue
		}
		if budget -= s.size(); budget < 0 || k.running >= maxFetches {
			return
		}
		if previous = s; k.entries[s] == nil {
			k.start(k.newEntry(s))
		}
	}
}

// content returns the valid bytes of a chunk, verified.
func (k *cache) content(c *chunk) ([]byte, error) {
	if c.data != nil {
		return c.data[:c.valid], nil
	}
	entry, err := k.get(c.source())
	if err != nil {
		return nil, err
	}
	data := entry.data
	if c.pack != nil {
		var ok bool
		if data, ok = extract(data, c.location, c.verified != entry.serial); !ok {
			return nil, abi.EIO
		}
		c.verified = entry.serial
	}
	if len(data) < int(c.valid) {
		return nil, abi.EIO
	}
	return data[:c.valid], nil
}

// extract returns a chunk's bytes in its pack, and whether they are intact.
func extract(pack []byte, at journal.Location, verify bool) ([]byte, bool) {
	if int(at.Offset+at.Size) > len(pack) {
		return nil, false
	}
	data := pack[at.Offset:][:at.Size]
	return data, !verify || journal.Sum(data) == at.Sum
}

func (k *cache) get(s source) (*cacheEntry, error) {
	entry := k.entries[s]
	if entry != nil && entry.element != nil && entry.data == nil && time.Since(entry.failedAt) > failureLife {
		k.evict(entry)
		entry = nil
	}
	if entry == nil {
		entry = k.newEntry(s)
		if k.blocks(s) {
			k.start(entry)
		} else {
			k.fill(entry, k.read(s))
		}
	}
	if entry.element == nil {
		entry.wanted = true
		return nil, driver.ErrPending
	}
	k.order.MoveToFront(entry.element)
	if entry.data == nil {
		return nil, abi.EIO
	}
	return entry, nil
}

func (k *cache) newEntry(s source) *cacheEntry {
	k.serial++
	entry := &cacheEntry{source: s, serial: k.serial}
	k.entries[s] = entry
	return entry
}

// read returns nil if it fails. It may run on any goroutine.
func (k *cache) read(s source) []byte {
	var data []byte
	var err error
	switch image := k.tree.image(); {
	case s.pack != nil:
		data, err = k.tree.options.Store.Get(journal.PackName(s.pack.ID))
	case image != nil:
		data, err = image.Read(s.base.Hash)
	}
	if err != nil || len(data) == 0 {
		return nil
	}
	return data
}

func (k *cache) start(entry *cacheEntry) {
	if k.running >= maxFetches {
		k.waiting = append(k.waiting, entry)
		return
	}
	k.running++
	go func() {
		data := k.read(entry.source)
		k.tree.options.Queue.Post(func() { k.finish(entry, data) })
	}()
}

func (k *cache) finish(entry *cacheEntry, data []byte) {
	k.running--
	if data == nil && !entry.wanted {
		delete(k.entries, entry.source)
	} else {
		k.fill(entry, data)
	}
	if len(k.waiting) > 0 {
		next := k.waiting[0]
		k.waiting = k.waiting[1:]
		k.start(next)
	}
}

func (k *cache) fill(entry *cacheEntry, data []byte) {
	if k.loan > 0 && time.Now().After(k.loanUntil) {
		k.loan = 0
	}
	k.size += entry.size()
	for k.size > k.tree.options.CacheSize+k.loan && k.order.Len() > 1 {
		k.evict(k.order.Back().Value.(*cacheEntry))
	}
	entry.data, entry.element = data, k.order.PushFront(entry)
	if data == nil {
		entry.failedAt = time.Now()
	}
}

func (k *cache) evict(entry *cacheEntry) {
	k.order.Remove(entry.element)
	k.size -= entry.size()
	delete(k.entries, entry.source)
}

// forget drops a pack that is no longer in use.
func (k *cache) forget(p *pack) {
	if entry := k.entries[source{pack: p}]; entry != nil && entry.element != nil {
		k.evict(entry)
	}
}
