package mediafs

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// numbered is an image in which each block begins with the low byte of its number.
type numbered struct {
	reads  atomic.Int64
	broken int64 // a block that cannot be read, unless 0
}

func (n *numbered) ReadAt(p []byte, offset int64) (int, error) {
	n.reads.Add(1)
	for at := 0; at < len(p); at += blockSize {
		index := (offset + int64(at)) / blockSize
		if index == n.broken && index != 0 {
			return at, abi.ENOENT
		}
		p[at] = byte(index)
	}
	return len(p), nil
}

func await(c *Cache, operation func() error) error {
	for {
		c.queue.Run()
		if err := operation(); !errors.Is(err, driver.ErrPending) {
			return err
		}
		<-c.queue.Ready()
	}
}

// readBlocks is one operation that looks at the start of each block in a range.
func readBlocks(s *Source, first, end int64) error {
	return await(s.cache, func() error {
		var head [1]byte
		for index := first; index < end; index++ {
			if _, err := s.ReadAt(head[:], index*blockSize); err != nil {
				return err
			} else if head[0] != byte(index) {
				return fmt.Errorf("block %d begins with %d", index, head[0])
			}
		}
		return nil
	})
}

func TestCacheIsBoundedAndReadsAhead(t *testing.T) {
	for _, access := range []Access{Slow, Quick} {
		const blocks = 2 * usualBlocks
		image, c := &numbered{}, NewCache(driver.NewQueue())
		s := c.NewSource(image, 1<<40, access)
		for index := range int64(blocks) {
			if err := readBlocks(s, index, index+1); err != nil {
				t.Fatal(err)
			}
		}
		if reads := image.reads.Load(); c.blocks.weight != usualBlocks || reads > blocks/maxRun+8 {
			t.Errorf("access %d: %d blocks are cached after %d reads", access, c.blocks.weight, reads)
		}
		if s.Close(); c.blocks.weight != 0 {
			t.Errorf("%d blocks outlive their image", c.blocks.weight)
		}
	}
}

func TestAnOperationLargerThanTheCacheEnds(t *testing.T) {
	s := NewCache(driver.NewQueue()).NewSource(&numbered{}, 1<<40, Slow)
	if err := readBlocks(s, 0, usualBlocks*3/2); err != nil {
		t.Error(err)
	}
	if err := readBlocks(s, 0, 2*mostBlocks); !errors.Is(err, volume.ErrUnsupported) || s.cache.blocks.weight > mostBlocks {
		t.Errorf("got %v, with %d blocks cached", err, s.cache.blocks.weight)
	}
}

func TestABadBlockSpoilsOnlyItself(t *testing.T) {
	for _, access := range []Access{Slow, Quick} {
		s := NewCache(driver.NewQueue()).NewSource(&numbered{broken: 6}, 1<<30, access)
		if err := errors.Join(readBlocks(s, 0, 6), readBlocks(s, 7, 20)); err != nil {
			t.Error(err)
		}
		if err := readBlocks(s, 6, 7); err == nil || errors.Is(err, abi.ENOENT) || !strings.Contains(err.Error(), "at byte 393216") {
			t.Errorf("got %v", err)
		}
	}
}

// graph is a volume whose directories hold whatever a function says. Odd IDs are directories.
type graph func(dir volume.ID) []volume.Entry

func (graph) Info() volume.Info                               { return volume.Info{} }
func (graph) Root() volume.ID                                 { return 1 }
func (g graph) ReadDir(dir volume.ID) ([]volume.Entry, error) { return g(dir), nil }
func (graph) Readlink(volume.ID) (string, error)              { return "", volume.ErrDamaged }
func (graph) ReadAt(volume.ID, []byte, int64) (int, error)    { return 0, io.EOF }

func (graph) Stat(id volume.ID) (volume.Attr, error) {
	if id%2 == 1 {
		return volume.Attr{Mode: volume.TypeDir}, nil
	}
	return volume.Attr{Mode: volume.TypeRegular, Size: 1}, nil
}

// visit walks as find(1) does, and counts the names that it reaches and those that fail.
func visit(t *testing.T, dir driver.Inode) (reached, failed int) {
	err := dir.ReadDir(0, func(e driver.Entry) bool {
		switch child, err := dir.Lookup(e.Name); {
		case errors.Is(err, abi.EIO):
			failed++
		case err != nil:
			t.Fatal(err)
		case child.Type() == abi.S_IFDIR:
			if parent, name := child.Parent(); parent != dir || name != e.Name {
				t.Fatalf("%s has another parent or name", e.Name)
			}
			below, failedBelow := visit(t, child)
			reached, failed = reached+1+below, failed+failedBelow
		default:
			reached++
		}
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	return reached, failed
}

func TestEveryWalkEnds(t *testing.T) {
	for cause, c := range map[string]struct {
		volume          graph
		reached, failed int
	}{
		`"/self": damaged volume: it is a second name for the directory "/"`: {
			func(dir volume.ID) []volume.Entry { return []volume.Entry{{Name: "self", ID: dir}} }, 0, 1,
		},
		// Without a loop, this has 2 to the power of 100 paths.
		`"/b": damaged volume: it is a second name for the directory "/a"`: {
			func(dir volume.ID) []volume.Entry {
				if dir > 200 {
					return nil
				}
				return []volume.Entry{{Name: "a", ID: dir + 2}, {Name: "b", ID: dir + 2}}
			}, 100, 100,
		},
		"more than 256 deep": {
			func(dir volume.ID) []volume.Entry { return []volume.Entry{{Name: "d", ID: dir + 2}} }, volume.MaxDepth, 1,
		},
	} {
		var reason error
		v, err := NewCache(driver.NewQueue()).Open(c.volume, func(err error) { reason = err })
		if err != nil {
			t.Fatal(err)
		}
		if reached, failed := visit(t, v.Root()); reached != c.reached || failed != c.failed || !strings.Contains(fmt.Sprint(reason), cause) {
			t.Errorf("%s: %d names were reached and %d failed, the last for %v", cause, reached, failed, reason)
		}
	}
}

func TestFilesKeepTheirIdentityBeyondTheCaches(t *testing.T) {
	const dirs, filesInEach = 30, 5000
	c := NewCache(driver.NewQueue())
	v, err := c.Open(graph(func(dir volume.ID) (entries []volume.Entry) {
		for i := range volume.ID(filesInEach) {
			if dir == 1 && i < dirs {
				entries = append(entries, volume.Entry{Name: fmt.Sprint(i), ID: 2*i + 3})
			} else if dir != 1 {
				entries = append(entries, volume.Entry{Name: fmt.Sprint(i), ID: dir<<40 | i*i*i*2})
			}
		}
		return entries
	}), func(error) {})
	if err != nil {
		t.Fatal(err)
	}
	find := func() driver.Inode {
		dir, _ := v.Root().Lookup("0")
		file, _ := dir.Lookup("7")
		return file
	}
	first := find()
	if reached, _ := visit(t, v.Root()); reached != dirs*(filesInEach+1) || len(v.numbers) != dirs*filesInEach {
		t.Errorf("%d names have %d inode numbers", reached, len(v.numbers))
	}
	if c.attributes.weight > maxAttributes || c.listings.weight > maxListings || c.listings.has(fileKey{v, 3}) || find() != first {
		t.Errorf("the caches weigh %d and %d; the file was %v and is %v", c.attributes.weight, c.listings.weight, first, find())
	}
	if _, err := first.ReadAt(make([]byte, 1), 0); !errors.Is(err, abi.EIO) {
		t.Errorf("a file that is shorter than its size gives %v", err)
	}
}
