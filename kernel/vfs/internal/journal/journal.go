// Package journal keeps a disk in a store of named objects, so that a crash at any moment leaves
// an earlier state whole. docs/internals/storage.md describes the format.
//
// No object is ever changed. A commit first writes its data to new packs and then one record that
// names them, and only after that is anything deleted. Everything here blocks.
package journal

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Store is vfs.Store.
type Store interface {
	Claim() error
	List() ([]string, error)
	Get(name string) ([]byte, error)
	Put(name string, data []byte) error
	Delete(name string) error
	Close() error
}

// The errors that package vfs exports.
var (
	ErrInUse     = errors.New("the disk is in use by another machine")
	ErrTakenOver = errors.New("another machine has taken over the disk")
	ErrFull      = errors.New("there is no room left to save the disk")
	ErrNewer     = errors.New("the disk was written by a newer release of Quadrant")
	ErrDamaged   = errors.New("the disk is damaged")
	ErrNotDisk   = errors.New("not a Quadrant disk")
)

const (
	version      = 1
	formatName   = "format"
	formatPrefix = "Quadrant disk "
)

// The kinds of numbered object.
const (
	checkpointKind = "checkpoint"
	logKind        = "log"
	packKind       = "pack"
	reserveKind    = "reserve"
)

// ReservePrefix is vfs.ReservePrefix.
const ReservePrefix = reserveKind + "-"

func objectName(kind string, number uint64) string {
	return kind + "-" + strconv.FormatUint(number, 10)
}

// PackName returns the name of a pack in the store.
func PackName(id uint64) string { return objectName(packKind, id) }

// Options configures Open.
type Options struct {
	// ReadOnly neither claims nor changes the store, and stops at damage instead of failing.
	ReadOnly bool
	PackSize int
	MaxLogs  int // records between checkpoints, on a small disk
	Parallel int // store operations at a time
}

// Journal is an open disk. One goroutine at a time may use it.
type Journal struct {
	store   Store
	options Options

	sequence        uint64 // of the last record
	nextPack        uint64
	records         []string // the last checkpoint and the logs since
	checkpointBytes int
	logBytes        int
	reserves        int

	// undo names objects of a failed commit, or of a crashed one. They must go, in this order,
	// before anything is written, because their record's number will be used again.
	undo  []string
	trash []string // objects that no record needs
	packs []uint64 // those found by Open
}

// Open reads a disk's records, oldest first. It writes nothing except to format an empty store.
func Open(store Store, options Options) (*Journal, []*Record, error) {
	formatted, err := checkFormat(store)
	if err != nil {
		return nil, nil, err
	}
	if options.ReadOnly {
		return openView(store, options)
	}
	if err := store.Claim(); err != nil {
		return nil, nil, err
	}
	if !formatted {
		// Whoever had the store before the claim may have formatted it meanwhile.
		if formatted, err = checkFormat(store); err == nil && !formatted {
			err = store.Put(formatName, fmt.Appendf(nil, "%s%d\n", formatPrefix, version))
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return load(store, options)
}

// openView tries more than once, because the disk's owner may replace records while they are read.
func openView(store Store, options Options) (j *Journal, records []*Record, err error) {
	for range 3 {
		if j, records, err = load(store, options); !errors.Is(err, ErrDamaged) {
			return j, records, err
		}
	}
	return j, records, nil
}

// checkFormat reports whether the store holds a disk, as opposed to nothing.
func checkFormat(store Store) (bool, error) {
	data, err := store.Get(formatName)
	if err != nil {
		return false, err
	}
	if len(data) == 0 {
		names, err := store.List()
		if i := slices.IndexFunc(names, func(name string) bool { return name != formatName }); i >= 0 {
			return false, fmt.Errorf("%w: it holds %q but no %q", ErrNotDisk, names[i], formatName)
		}
		return false, err
	}
	line, _, _ := strings.Cut(string(data), "\n")
	number, ok := strings.CutPrefix(strings.TrimSpace(line), formatPrefix)
	switch found, err := strconv.ParseUint(number, 10, 32); {
	case !ok || err != nil || found == 0:
		return false, fmt.Errorf("%w: %q does not name a format", ErrNotDisk, formatName)
	case found > version:
		return false, fmt.Errorf("%w (format %d; this release reads up to %d)", ErrNewer, found, version)
	}
	return true, nil
}

// load returns the records before the damage along with ErrDamaged.
func load(store Store, options Options) (*Journal, []*Record, error) {
	names, err := store.List()
	if err != nil {
		return nil, nil, err
	}
	numbers := map[string][]uint64{}
	for _, name := range names {
		kind, digits, _ := strings.Cut(name, "-")
		if number, err := strconv.ParseUint(digits, 10, 62); err == nil && name == objectName(kind, number) {
			numbers[kind] = append(numbers[kind], number)
		}
	}
	for _, list := range numbers {
		slices.Sort(list)
	}
	j := &Journal{store: store, options: options, nextPack: 1, packs: numbers[packKind]}
	if len(j.packs) > 0 {
		j.nextPack += j.packs[len(j.packs)-1]
	}
	for slices.Contains(numbers[reserveKind], uint64(j.reserves)) && j.reserves < len(reserveSizes) {
		j.reserves++
	}
	records, err := j.loadCheckpoint(numbers[checkpointKind])
	if err != nil {
		return j, nil, err
	}
	records, err = j.loadLogs(records, numbers[logKind])
	return j, records, err
}

func (j *Journal) loadCheckpoint(numbers []uint64) ([]*Record, error) {
	for i, number := range slices.Backward(numbers) {
		name := objectName(checkpointKind, number)
		data, err := j.store.Get(name)
		if err != nil {
			return nil, err
		}
		if len(data) == 0 {
			j.undo = append(j.undo, name)
			continue
		}
		record := Decode(data)
		if record == nil || record.sequence != number {
			return nil, fmt.Errorf("%w: %s fails its checksum", ErrDamaged, name)
		}
		for _, older := range numbers[:i] {
			j.trash = append(j.trash, objectName(checkpointKind, older))
		}
		j.accept(name, record)
		j.checkpointBytes = len(data)
		return []*Record{record}, nil
	}
	return nil, nil
}

func (j *Journal) loadLogs(records []*Record, numbers []uint64) ([]*Record, error) {
	for len(numbers) > 0 && numbers[0] <= j.sequence {
		j.trash = append(j.trash, objectName(logKind, numbers[0]))
		numbers = numbers[1:]
	}
	objects := make([][]byte, len(numbers))
	reads := newGroup(4 * j.options.Parallel)
	for i, number := range numbers {
		reads.start(func() (err error) {
			objects[i], err = j.store.Get(objectName(logKind, number))
			return err
		})
	}
	if err := reads.wait(); err != nil {
		return nil, err
	}
	for i, data := range objects {
		name := objectName(logKind, numbers[i])
		if numbers[i] != j.sequence+1 {
			return records, fmt.Errorf("%w: record %d is missing", ErrDamaged, j.sequence+1)
		}
		if len(data) == 0 {
			j.undo = append(j.undo, name)
			continue
		}
		record := Decode(data)
		if record == nil || record.sequence != numbers[i] {
			return records, fmt.Errorf("%w: %s fails its checksum", ErrDamaged, name)
		}
		j.accept(name, record)
		j.logBytes += len(data)
		records = append(records, record)
	}
	// An unfinished checkpoint can only be the very next record. A later one has lost its content.
	for _, name := range j.undo {
		if name != objectName(checkpointKind, j.sequence+1) && name != objectName(logKind, j.sequence+1) {
			return records, fmt.Errorf("%w: %s is empty", ErrDamaged, name)
		}
	}
	return records, nil
}

func (j *Journal) accept(name string, record *Record) {
	j.records = append(j.records, name)
	j.sequence = record.sequence
	j.nextPack = max(j.nextPack, record.nextPack)
}

// Sweep marks the packs that Open found, and that hold nothing of use, for the next commit to delete.
func (j *Journal) Sweep(used func(id uint64) bool) {
	for _, id := range j.packs {
		if !used(id) {
			j.trash = append(j.trash, PackName(id))
		}
	}
	j.packs = nil
}

// Untidy reports whether objects are waiting to be deleted.
func (j *Journal) Untidy() bool { return len(j.undo)+len(j.trash) > 0 }

// Size returns the bytes that the records take.
func (j *Journal) Size() int64 { return int64(j.checkpointBytes + j.logBytes) }

// WantsCheckpoint reports whether opening the disk would be much quicker after a checkpoint.
// The bounds grow with the checkpoint, so that its cost for each commit stays the same.
func (j *Journal) WantsCheckpoint() bool {
	return len(j.records) > max(j.options.MaxLogs, j.checkpointBytes>>16) || j.logBytes > max(256<<10, j.checkpointBytes/2)
}

// group runs a bounded number of store operations at once, and keeps the first error.
type group struct {
	slots   chan struct{}
	running sync.WaitGroup
	mu      sync.Mutex
	err     error
}

func newGroup(limit int) *group { return &group{slots: make(chan struct{}, limit)} }

// start waits for a free slot. It starts nothing, and returns false, once an operation has failed.
func (g *group) start(operation func() error) bool {
	g.slots <- struct{}{}
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.err != nil {
		<-g.slots
		return false
	}
	g.running.Go(func() {
		err := operation()
		g.mu.Lock()
		if g.err == nil {
			g.err = err
		}
		g.mu.Unlock()
		<-g.slots
	})
	return true
}

func (g *group) wait() error {
	g.running.Wait()
	return g.err
}
