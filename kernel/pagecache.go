package kernel

import (
	"errors"
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	// keptPrograms is how many files keep their pages, and the code translated from them, while unmapped.
	keptPrograms = 48
	// cleanDelay is the longest that a store to a mapped file stays unknown to the file system.
	cleanDelay = 500 * time.Millisecond
)

var errPastEnd = errors.New("beyond the end of the file")

// pageCache holds the pages of mapped files. Every mapping of a file shares one set, and reads and
// writes pass through it, so all of them see the same bytes.
type pageCache struct {
	files    map[vfs.Node]*mappedFile `save:"files"`
	all      []*mappedFile            `save:"all"`      // those too that a change by the host has displaced from files
	idle     []*mappedFile            `save:"idle"`     // those that nothing maps, oldest first
	writable int                      `save:"writable"` // how many files may have dirty pages
	untidy   bool                     `save:"untidy"`   // idle may hold files that are not worth keeping
	cleanAt  time.Duration            `save:"cleanAt"`
	nextText uint32                   `save:"nextText"` // from libraryBase, where the next library's text goes
}

type mappedFile struct {
	node     vfs.Node    `save:"node"` // held
	pages    *mem.Object `save:"pages"`
	version  uint64      `save:"version"`  // of the content that the pages reflect
	text     bool        `save:"text"`     // it is mapped as a program or a library
	writable bool        `save:"writable"` // it has been mapped shared and writable
	textAt   uint32      `save:"textAt"`   // where MAP_SHLIB has put it, or 0
}

func (m *mappedFile) ReadPage(offset int64, page []byte) error {
	n, err := m.node.ReadAt(page, offset)
	if err == nil && n == 0 {
		return errPastEnd
	}
	return err
}

// mapFile returns the pages of a regular file.
func (k *Kernel) mapFile(node vfs.Node) *mappedFile {
	c := &k.pages
	m := c.files[node]
	if m != nil && m.version != node.Version() && !m.writable {
		// The embedder or the host changed the file. Those who map it keep what they have.
		if !m.pages.Mapped() {
			k.dropPages(m)
		}
		m = nil
	}
	if m == nil {
		m = &mappedFile{node: node, version: node.Version()}
		m.pages = k.arena.NewObject(k.pagingOf(m))
		node.Hold()
		c.files[node], c.all = m, append(c.all, m)
	}
	m.clearTail()
	c.idle = append(lists.Remove(c.idle, m), m) // until something maps it
	return m
}

// clearTail zeroes what programs have stored beyond the end of the file, in its last page. Those bytes
// must reach neither a new mapping nor the file as it grows.
func (m *mappedFile) clearTail() {
	if m == nil || !m.writable {
		return
	}
	if stat, err := m.node.Stat(); err == nil && stat.Size&mem.PageMask != 0 {
		m.pages.WriteResident(stat.Size, make([]byte, -stat.Size&mem.PageMask))
	}
}

// placeText returns the address of a library's text. As on HP-UX, it is the same in every process that has room.
func (c *pageCache) placeText(m *mappedFile, length uint32) uint32 {
	if m.textAt == 0 && length <= libraryTop-libraryBase {
		if length > libraryTop-libraryBase-c.nextText {
			c.nextText = 0
		}
		m.textAt, c.nextText = libraryBase+c.nextText, c.nextText+length
	}
	return m.textAt
}

func (k *Kernel) pagingOf(m *mappedFile) mem.ObjectOptions {
	return mem.ObjectOptions{Pager: m, Unmapped: func() { k.noteUnmapped(m) }}
}

func (k *Kernel) noteUnmapped(m *mappedFile) {
	k.pages.idle = append(lists.Remove(k.pages.idle, m), m)
	k.pages.untidy = true
	_ = m.clean() // what cannot be written now is tried again by the timer
}

func (k *Kernel) markWritable(m *mappedFile) {
	if !m.writable {
		m.writable = true
		k.pages.writable++
	}
}

func (k *Kernel) dropPages(m *mappedFile) {
	c := &k.pages
	if c.idle, c.all = lists.Remove(c.idle, m), lists.Remove(c.all, m); c.files[m.node] == m {
		delete(c.files, m.node)
	}
	if m.writable {
		c.writable--
	}
	m.pages.Release()
	m.node.Release()
}

// trimPages frees the pages of unmapped files, sparing the last keep programs. It reports whether it freed any.
func (k *Kernel) trimPages(keep int) (freed bool) {
	c := &k.pages
	c.idle = slices.DeleteFunc(c.idle, func(m *mappedFile) bool { return m.pages.Mapped() })
	for _, m := range slices.Backward(slices.Clone(c.idle)) {
		if m.text && !m.writable && keep > 0 && c.files[m.node] == m && m.linked() {
			keep--
		} else if !wait.WillRetry(m.clean()) {
			k.dropPages(m)
			freed = true
		}
	}
	return freed
}

func (m *mappedFile) linked() bool {
	stat, err := m.node.Stat()
	return err == nil && stat.Nlink > 0
}

// clean writes stores made through shared mappings to the file.
func (m *mappedFile) clean() error {
	if !m.writable {
		return nil
	}
	stat, err := m.node.Stat()
	if err != nil {
		return err
	}
	return m.pages.Clean(0, -1, func(offset int64, page []byte) error {
		for page = page[:min(int64(len(page)), max(stat.Size-offset, 0))]; len(page) > 0; {
			n, err := m.node.WriteAt(page, offset)
			if err != nil {
				return err
			}
			page, offset = page[n:], offset+int64(n)
		}
		return nil
	})
}

func (k *Kernel) cleanPages() (err error) {
	for _, m := range k.pages.files {
		if failure := m.clean(); err == nil {
			err = failure
		}
	}
	return err
}

// notePageActivity starts the timer that writes back, and frees, the pages that a time slice may have left.
func (k *Kernel) notePageActivity() {
	if c := &k.pages; c.cleanAt == 0 && (c.writable > 0 || c.untidy) {
		c.cleanAt = k.now + cleanDelay
		k.wakeBy(c.cleanAt)
	}
}

func (k *Kernel) expirePageTimer() {
	c := &k.pages
	if !k.due(c.cleanAt) {
		return
	}
	c.cleanAt, c.untidy = 0, false
	pending := wait.WillRetry(k.cleanPages())
	if k.trimPages(keptPrograms); pending {
		k.notePageActivity()
	}
}

// forgetUnlinked has the timer look for cached programs that have lost their last name.
func (k *Kernel) forgetUnlinked() { k.pages.untidy = true }

// checkNotText refuses to let a file change under the processes that run it.
func (k *Kernel) checkNotText(node vfs.Node) error {
	if m := k.pages.files[node]; m != nil && m.text && m.pages.Mapped() {
		return abi.ETXTBSY
	}
	return nil
}

// overlayPages makes a read see what has been stored through shared mappings.
func (k *Kernel) overlayPages(node vfs.Node, data []byte, offset int64) {
	if m := k.pages.files[node]; m != nil && m.writable {
		m.pages.ReadResident(offset, data)
	}
}

// changingPages returns the pages that must follow a change to a file, or nil if nothing needs them.
func (k *Kernel) changingPages(node vfs.Node) *mappedFile {
	m := k.pages.files[node]
	if m != nil && !m.writable && !m.pages.Mapped() {
		k.dropPages(m)
		return nil
	}
	if m != nil {
		m.version = node.Version()
	}
	return m
}

func (k *Kernel) writeFile(caller *vfs.Caller, node vfs.Node, data []byte, offset int64) (int, error) {
	k.pages.files[node].clearTail()
	n, err := node.Write(caller, data, offset)
	if n > 0 {
		if m := k.changingPages(node); m != nil {
			m.pages.WriteResident(offset, data[:n])
		}
	}
	return n, err
}

func (k *Kernel) truncateFile(caller *vfs.Caller, node vfs.Node, size int64) error {
	stat, err := node.Stat()
	if err == nil {
		err = node.Truncate(caller, size)
	}
	if err == nil {
		k.truncatePages(node, min(size, stat.Size))
	}
	return err
}

func (k *Kernel) truncatePages(node vfs.Node, size int64) {
	if m := k.changingPages(node); m != nil {
		m.pages.Truncate(size)
	}
}
