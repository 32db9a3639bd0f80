// Package mediafs is the read-only driver for the volumes of disk and CD images, and their caches.
package mediafs

import (
	"fmt"
	"time"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

const (
	blockSize = 64 << 10
	// usualBlocks is the size of the block cache, and mostBlocks its size while one operation needs more.
	usualBlocks = 32 << 20 / blockSize
	mostBlocks  = 128 << 20 / blockSize
	// loanLife is how long the cache stays enlarged for such an operation.
	loanLife = 10 * time.Second

	maxAttributes = 16 << 10
	maxListings   = 16 << 20 // bytes, roughly
)

// Cache holds what all the media of one machine have read most recently.
type Cache struct {
	queue      *driver.Queue
	blocks     lru[blockKey, *block]
	attributes lru[fileKey, volume.Attr]
	listings   lru[fileKey, *listing]
	volumes    uint64 // how many have been opened

	// An operation that is pending starts again from the top, so it ends only if all the blocks that
	// it reads fit at once. Those read since the last poll are counted as one operation's.
	lastPoll, attempt uint64
	touched           int
	loan              int
	loanUntil         time.Time
}

type blockKey struct {
	image any
	index int64
}

type block struct {
	data    []byte
	attempt uint64 // that last read it
}

type fileKey struct {
	volume *Volume
	id     volume.ID
}

// NewCache returns an empty cache, whose reads in the background end through the queue.
func NewCache(queue *driver.Queue) *Cache { return &Cache{queue: queue, attempt: 1} }

// beginAttempt says that what has been read so far will not be needed again.
func (c *Cache) beginAttempt() { c.attempt, c.touched = c.attempt+1, 0 }

func (c *Cache) touch(b *block) {
	if poll := c.queue.Polls(); poll != c.lastPoll {
		c.lastPoll = poll
		c.beginAttempt()
	}
	if b.attempt != c.attempt {
		b.attempt = c.attempt
		c.touched++
	}
}

func (c *Cache) store(key blockKey, data []byte) {
	if c.loan > 0 && time.Now().After(c.loanUntil) {
		c.loan = 0
	}
	c.blocks.put(key, &block{data: data}, 1, max(usualBlocks, c.loan))
}

// pending is the error of a read that must be repeated. It makes room for the next attempt to get further.
func (c *Cache) pending() error {
	if c.lastPoll != c.queue.Polls() || c.touched <= usualBlocks/2 {
		return driver.ErrPending
	}
	if c.touched > mostBlocks-usualBlocks/2 {
		c.beginAttempt()
		return fmt.Errorf("%w: one operation needs more than the %d MB that can be cached", volume.ErrUnsupported, mostBlocks*blockSize>>20)
	}
	c.loan, c.loanUntil = max(c.loan, min(2*c.touched, mostBlocks)), time.Now().Add(loanLife)
	return driver.ErrPending
}
