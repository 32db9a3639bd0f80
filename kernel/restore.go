package kernel

import (
	"bufio"
	"bytes"
	"compress/flate"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/internal/wire"
	"github.com/quadrant-emu/quadrant/kernel/internal/graph"
	"github.com/quadrant-emu/quadrant/kernel/loader"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// maxStateSize bounds the kernel's own part of a snapshot, which is mostly the data in pipes and sockets.
const maxStateSize = 512 << 20

// The reasons why Restore refuses a snapshot. Test for them with errors.Is.
var (
	ErrNotSnapshot     = errors.New("this is not a Quadrant snapshot")
	ErrSnapshotDamaged = errors.New("the snapshot is damaged or incomplete")
	ErrSnapshotNewer   = errors.New("the snapshot was made by a newer release of Quadrant")
)

// Restored is a machine that Restore has brought back.
type Restored struct {
	Kernel *Kernel
	// Processes are those that Spawn started and that were still running, oldest first.
	Processes []*Process
	// Data is SnapshotOptions.Data.
	Data map[string][]byte
}

// IsSnapshot reports whether data begins as a snapshot does.
func IsSnapshot(data []byte) bool { return bytes.HasPrefix(data, []byte(snapshotMagic)) }

// Restore is New for a machine that goes on from a snapshot. The files of config.FS are replaced by
// the snapshot's, apart from its host mounts; a snapshot that is refused for damage or for its
// version changes nothing. Timers keep the time they had left, and connections to other hosts are reset.
func Restore(config Config, snapshot []byte) (restored *Restored, err error) {
	header, body, err := openSnapshot(snapshot)
	if err != nil {
		return nil, err
	}
	if config.MemoryLimit == 0 {
		config.MemoryLimit = header.MemoryLimit
	}
	k, err := newKernel(config)
	if err != nil {
		return nil, err
	}
	// The checksum has ruled out accidents, but not a file that was made to be inconsistent.
	defer func() {
		if recover() != nil {
			restored, err = nil, ErrSnapshotDamaged
		}
	}()
	r := restorer{k: k}
	data, err := r.read(body)
	switch {
	case errors.Is(err, graph.ErrUnknown):
		return nil, fmt.Errorf("%w (%w)", ErrSnapshotNewer, err)
	case errors.Is(err, graph.ErrDamaged) || errors.Is(err, mem.ErrBadSnapshot):
		return nil, ErrSnapshotDamaged
	case err != nil:
		return nil, fmt.Errorf("cannot restore the snapshot: %w", err)
	}
	if err := k.addDisplay(config.Display); err != nil {
		return nil, err
	}
	k.resume()
	return &Restored{Kernel: k, Processes: slices.Clone(k.spawned), Data: data}, nil
}

func openSnapshot(snapshot []byte) (header snapshotHeader, body io.Reader, err error) {
	if !IsSnapshot(snapshot) {
		return header, nil, ErrNotSnapshot
	}
	start, err := binary.Decode(snapshot, binary.BigEndian, &header)
	end := len(snapshot) - sha256.Size
	switch {
	case err == nil && header.Version > snapshotVersion:
		return header, nil, ErrSnapshotNewer
	case err != nil || end < start || sha256.Sum256(snapshot[:end]) != [sha256.Size]byte(snapshot[end:]):
		return header, nil, ErrSnapshotDamaged
	}
	return header, bufio.NewReader(flate.NewReader(bytes.NewReader(snapshot[start:end]))), nil
}

// A restorer turns the numbers in the kernel's state back into files and memory.
type restorer struct {
	k       *Kernel
	nodes   []vfs.Node // nil on the first pass
	spaces  []*mem.Space
	objects []*mem.Object
}

func (r *restorer) read(body io.Reader) (map[string][]byte, error) {
	k := r.k
	var size uint32
	if binary.Read(body, binary.BigEndian, &size) != nil || size > maxStateSize {
		return nil, graph.ErrDamaged
	}
	state, err := io.ReadAll(io.LimitReader(body, int64(size)))
	if err != nil {
		return nil, graph.ErrDamaged
	}
	if r.spaces, r.objects, err = k.arena.Restore(body); err != nil {
		return nil, err
	}
	// A first pass checks the state while the files can still be left alone.
	if err := r.codec().Decode(state, &savedState{}); err != nil {
		return nil, err
	}
	nodes, done, err := k.fs.Restore(body)
	if err != nil {
		return nil, err
	}
	defer done()
	r.nodes = nodes
	saved := savedState{Kernel: k}
	err = r.codec().Decode(state, &saved)
	return saved.Data, err
}

func pick[T any](list []T, data []byte) (item T, err error) {
	switch i, n := binary.Uvarint(data); {
	case n != len(data) || i > uint64(len(list)):
		return item, graph.ErrDamaged
	case i > 0:
		item = list[i-1]
	}
	return item, nil
}

func (r *restorer) codec() *graph.Codec {
	return &graph.Codec{Dynamic: savedTypes, StandIns: standIns, Externals: map[reflect.Type]graph.External{
		spaceType:   {Load: func(data []byte, _ bool) (any, error) { return pick(r.spaces, data) }},
		objectType:  {Load: func(data []byte, _ bool) (any, error) { return pick(r.objects, data) }},
		nodeType:    {Load: r.node},
		programType: {Load: r.program},
		timeType: {Load: func(data []byte, _ bool) (any, error) {
			var t time.Time
			err := t.UnmarshalBinary(data)
			return t, err
		}},
	}}
}

// node takes the hold that a field has on its node. A map's key has none.
func (r *restorer) node(data []byte, key bool) (any, error) {
	if r.nodes == nil {
		return nil, nil
	}
	node, err := pick(r.nodes[1:], data)
	if !key && !node.IsZero() {
		node.Hold()
	}
	return node, err
}

func (r *restorer) program(data []byte, _ bool) (_ any, err error) {
	if r.nodes == nil {
		return nil, nil
	}
	in := wire.NewReader(data)
	files := make([]loader.File, in.Count(1))
	for i := range files {
		if files[i], err = r.k.loaderFile(r.nodes[in.Uint(uint64(len(r.nodes)-1))]); err != nil {
			return nil, err
		}
	}
	state := []byte(in.String(math.MaxInt32))
	var program *loader.Process
	err = r.k.fs.Await(func() (err error) {
		program, err = r.k.loader.Restore(state, files)
		return err
	})
	return program, err
}

// resume rebuilds what a snapshot leaves out. Every thread is woken, and parks again if it must.
func (k *Kernel) resume() {
	k.fromSnapshot = true
	k.boot = k.clock.Now().Add(-k.now)
	for _, m := range k.pages.all {
		m.version = m.node.Version()
		m.pages.SetOptions(k.pagingOf(m))
	}
	held := map[*addressSpace]bool{nil: true}
	for _, p := range k.processes {
		if m := p.memory; !held[m] {
			held[m] = true
			m.text.HoldText()
			m.text.Release()
		}
		for _, t := range p.threads {
			t.Wake()
		}
	}
	k.net.ResetOutside()
}

// guardRestored halts the machine if a restored state turns out to be inconsistent.
func (k *Kernel) guardRestored(idle *time.Duration) {
	if cause := recover(); cause != nil {
		k.halted, *idle = fmt.Errorf("the machine has stopped: %w (%v)", ErrSnapshotDamaged, cause), Forever
	}
}
