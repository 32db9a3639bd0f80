package kernel

import (
	"bufio"
	"compress/flate"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"reflect"
	"time"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/internal/wire"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/graph"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
	"github.com/quadrant-emu/quadrant/kernel/internal/socket"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/loader"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// The layout of a snapshot is in docs/internals/snapshots.md.
const (
	snapshotMagic   = "QUADSNAP"
	snapshotVersion = 1
)

type snapshotHeader struct {
	Magic       [len(snapshotMagic)]byte
	Version     uint32
	MemoryLimit int64
}

// savedState is the root of the graph in a snapshot.
type savedState struct {
	Kernel *Kernel           `save:"Kernel"`
	Data   map[string][]byte `save:"Data"`
}

// savedTypes are the types that kernel state holds behind an interface. The keys are the format's own names, and
// never change, whatever becomes of the types.
var savedTypes = map[string]reflect.Type{
	"kernel.diskDevice":      reflect.TypeFor[diskDevice](),
	"kernel.diskFile":        reflect.TypeFor[diskFile](),
	"kernel.displayFile":     reflect.TypeFor[displayFile](),
	"kernel.memoryDevice":    reflect.TypeFor[memoryDevice](),
	"kernel.ptyMaster":       reflect.TypeFor[stream.Master](),
	"kernel.ptySlave":        reflect.TypeFor[stream.Slave](),
	"kernel.serverLog":       reflect.TypeFor[serverLog](),
	"*kernel.namedSemaphore": reflect.TypeFor[*ipc.Semaphore](),
	"*kernel.pipe":           reflect.TypeFor[*stream.Pipe](),
	"*kernel.posixQueue":     reflect.TypeFor[*ipc.PosixQueue](),
	"*kernel.socket":         reflect.TypeFor[*socket.Socket](),
}

// standIns are the types that the format knows by others: a socket's stack by its kernel, and a listener by its file.
var standIns = map[reflect.Type]graph.StandIn{
	reflect.TypeFor[*socket.Stack](): {
		As:   reflect.TypeFor[*Kernel](),
		Save: func(v any) any { return kernelOf(v.(*socket.Stack).Machine()) },
		Load: func(v any) any { return &v.(*Kernel).net },
	},
	reflect.TypeFor[wait.Listener](): {As: reflect.TypeFor[*file.File]()},
}

// The types that other packages save.
var (
	nodeType    = reflect.TypeFor[vfs.Node]()
	spaceType   = reflect.TypeFor[*mem.Space]()
	objectType  = reflect.TypeFor[*mem.Object]()
	programType = reflect.TypeFor[*loader.Process]()
	timeType    = reflect.TypeFor[time.Time]()
)

// SnapshotOptions configures Kernel.Snapshot.
type SnapshotOptions struct {
	// Data is the embedder's own state, which Restore gives back. By convention, "screen" holds the
	// UTF-8 text and escape sequences that redraw the first terminal.
	Data map[string][]byte
}

// Snapshot writes the whole machine: processes, memory, pipes, timers and files. It blocks while file
// data is on its way. The machine is unchanged, and can go on running.
func (k *Kernel) Snapshot(w io.Writer, options SnapshotOptions) error {
	if k.halted != nil {
		return k.halted
	}
	_ = k.fs.Await(k.cleanPages) // a page that cannot be written back is saved as it is
	k.trimPages(0)
	s := saver{k: k, files: k.fs.NewSaver()}
	state, err := s.codec().Encode(&savedState{k, options.Data})
	if err != nil {
		return fmt.Errorf("cannot save the machine: %w", err)
	}

	sum := sha256.New()
	summed := bufio.NewWriter(io.MultiWriter(w, sum))
	header := snapshotHeader{Version: snapshotVersion, MemoryLimit: k.arena.Limit()}
	copy(header.Magic[:], snapshotMagic)
	body, _ := flate.NewWriter(summed, flate.BestSpeed)
	for _, step := range []func() error{
		func() error { return binary.Write(summed, binary.BigEndian, header) },
		func() error { return binary.Write(body, binary.BigEndian, uint32(len(state))) },
		func() error { return binary.Write(body, binary.BigEndian, state) },
		func() error { return k.arena.Save(body, s.spaces, s.objects) },
		func() error {
			return k.fs.Await(func() error {
				_, err := io.Copy(body, s.files)
				return err
			})
		},
		body.Close,
		summed.Flush,
		func() error { return binary.Write(w, binary.BigEndian, sum.Sum(nil)) },
	} {
		if err := step(); err != nil {
			return fmt.Errorf("cannot save the machine: %w", err)
		}
	}
	return nil
}

// A saver numbers the files and the memory that the kernel's state refers to.
type saver struct {
	k       *Kernel
	files   *vfs.Saver
	spaces  []*mem.Space
	objects []*mem.Object
	indices map[any]int
	texts   map[[2]uint64]vfs.Node // by device and inode
}

func number(n int) []byte { return binary.AppendUvarint(nil, uint64(n)) }

// index returns the place of an item in a list, from 1, adding it if it is new. Nil is 0.
func index[T any](s *saver, list *[]*T, item *T) []byte {
	if item != nil && s.indices[item] == 0 {
		*list = append(*list, item)
		s.indices[item] = len(*list)
	}
	return number(s.indices[item])
}

func (s *saver) codec() *graph.Codec {
	s.indices = map[any]int{}
	return &graph.Codec{Dynamic: savedTypes, StandIns: standIns, Externals: map[reflect.Type]graph.External{
		nodeType:    {Name: "file", Save: func(v any) ([]byte, error) { return number(int(s.files.Ref(v.(vfs.Node)))), nil }},
		spaceType:   {Name: "space", Save: func(v any) ([]byte, error) { return index(s, &s.spaces, v.(*mem.Space)), nil }},
		objectType:  {Name: "pages", Save: func(v any) ([]byte, error) { return index(s, &s.objects, v.(*mem.Object)), nil }},
		timeType:    {Name: "time", Save: func(v any) ([]byte, error) { return v.(time.Time).UTC().MarshalBinary() }},
		programType: {Name: "program", Save: func(v any) ([]byte, error) { return s.program(v.(*loader.Process)) }},
	}}
}

// pinTexts keeps the content of every running program and library, because the release that
// restores the snapshot may have others under the same names.
func (s *saver) pinTexts() {
	s.texts = map[[2]uint64]vfs.Node{}
	pin := func(node vfs.Node) {
		if stat, err := node.Stat(); err == nil {
			s.files.Pin(node)
			s.texts[[2]uint64{uint64(stat.Dev), uint64(stat.Ino)}] = node
		}
	}
	for _, m := range s.k.pages.all {
		if m.text && m.pages.Mapped() {
			pin(m.node)
		}
	}
	for _, p := range s.k.processes {
		if p.memory != nil {
			pin(p.memory.text)
		}
	}
}

func (s *saver) program(p *loader.Process) ([]byte, error) {
	if s.texts == nil {
		s.pinTexts()
	}
	data, identities := p.Save()
	var w wire.Writer
	w.Count(len(identities))
	for _, id := range identities {
		node, ok := s.texts[[2]uint64{id.Device, id.Inode}]
		if !ok {
			return nil, errors.New("a process has unmapped a library that it still has loaded")
		}
		w.Uint32(s.files.Ref(node))
	}
	w.String(string(data))
	return w.Data, nil
}
