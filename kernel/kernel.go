// Package kernel is the HP-UX kernel of one machine: processes, signals, terminals and system calls.
//
// A Kernel belongs to one goroutine and never blocks it. The embedder starts programs with Spawn,
// calls Step in a loop, and moves bytes through Terminal, Input and Output between the steps.
package kernel

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
	"github.com/quadrant-emu/quadrant/kernel/internal/reclock"
	"github.com/quadrant-emu/quadrant/kernel/internal/socket"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/loader"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

//go:generate go test -run TestGenerated -update

// A Clock tells the time. Differences between its readings must never be negative.
type Clock interface{ Now() time.Time }

type hostClock struct{}

func (hostClock) Now() time.Time { return time.Now() }

// Config describes a machine. Only FS is required.
type Config struct {
	// FS is the file tree. The kernel mounts /dev on it, and sets its clock and its wake function.
	FS *vfs.FS
	// Wake is called, on any goroutine, when Step has work sooner than it last said. It must not block.
	Wake func()
	// Engine makes the CPU for the machine's memory. The default is the interpreter.
	Engine func(*mem.Arena) (cpu.Engine, error)
	// MemoryLimit bounds guest memory, in bytes. The default is mem.DefaultLimit.
	MemoryLimit int64
	// Clock defaults to the host's.
	Clock Clock
	// Entropy feeds /dev/random. It defaults to the host's.
	Entropy io.Reader
	// Network carries connections to other hosts. Without one, sockets reach only the machine itself.
	Network network.Network
	// Trace, if set, receives a line for each system call and signal.
	Trace io.Writer
	// Display gives the machine an X display, and its programs the variable DISPLAY.
	Display *DisplayConfig
}

// host is what a machine is given by its embedder, or can make again.
type host struct {
	calls   *[maxCalls]row
	fs      *vfs.FS
	arena   *mem.Arena
	engine  cpu.Engine
	loader  *loader.Loader
	clock   Clock
	entropy io.Reader
	trace   io.Writer

	background   *background
	boot         time.Time
	encoding     [512]byte // spares Load and Store an allocation for all but large values
	fromSnapshot bool
	mountsListed uint64       // the version of the mounts that mnttab shows
	disksListed  []vfs.Device // those that have special files
	halted       error
}

// A Kernel is one running machine.
//
// A snapshot holds all that can be reached from it, by the names of the fields; see snapshot.go.
type Kernel struct {
	host      `save:"-"`
	scheduler `save:"-"`

	now       time.Duration `save:"now"`       // since boot, as of the last reading of the clock
	clockSkew time.Duration `save:"clockSkew"` // what the guest has added to the time of day
	slew      slew          `save:"slew"`
	lastTurn  uint64        `save:"lastTurn"` // orders the threads in ksleep, and the real-time ones
	timezone  abi.Timezone  `save:"timezone"`
	names     machineNames  `save:"names"`

	spawned   []*Process `save:"spawned"`   // those that are still running
	processes []*process `save:"processes"` // oldest first, beginning with init
	lastPid   int32      `save:"lastPid"`
	reserved  int64      `save:"reserved"` // bytes of memory promised to processes

	initProgram *launch `save:"initProgram"` // what process 1 was last given to run

	storage  wait.Queue               `save:"storage"` // calls that wait for the file system
	files    file.Table               `save:"*"`
	streams  stream.Table             `save:"*"`
	locks    map[vfs.Node]reclock.Set `save:"locks"`
	unlocked wait.Queue               `save:"unlocked"` // calls that wait for a record lock
	pages    pageCache                `save:"pages"`
	net      socket.Stack             `save:"net"`
	ipc      ipc.State                `save:"ipc"`
	async    asyncState               `save:"async"`
	admin    adminState               `save:"admin"`
	meters   meters                   `save:"meters"`
	display  displayState             `save:"display"`
}

// New boots a machine. No program runs on it until Spawn.
func New(config Config) (*Kernel, error) {
	k, err := newKernel(config)
	if err != nil {
		return nil, err
	}
	if err := k.addDisplay(config.Display); err != nil {
		return nil, err
	}
	if err := k.fs.Await(k.makeDevices); err != nil {
		return nil, fmt.Errorf("cannot make /dev: %w", err)
	}
	k.processes, k.lastPid = []*process{k.idleInit()}, initPid
	k.recordBoot()
	k.listMounts()
	return k, nil
}

func newKernel(config Config) (*Kernel, error) {
	if config.FS == nil {
		return nil, errors.New("kernel: Config.FS is required")
	}
	arena, err := mem.NewArena(mem.ArenaOptions{Limit: config.MemoryLimit})
	if err != nil {
		return nil, err
	}
	k := &Kernel{
		host: host{
			calls: &syscalls, fs: config.FS, arena: arena, loader: loader.New(loader.Options{}),
			clock: config.Clock, entropy: config.Entropy, trace: config.Trace,
			background: &background{wake: config.Wake},
		},
		names:   machineNames{Host: defaultHostname, Node: defaultHostname},
		streams: stream.NewTable(), locks: map[vfs.Node]reclock.Set{},
		pages: pageCache{files: map[vfs.Node]*mappedFile{}},
	}
	k.net = socket.NewStack(k.machine(), config.Network)
	if k.clock == nil {
		k.clock = hostClock{}
	}
	if k.entropy == nil {
		k.entropy = rand.Reader
	}
	if config.Engine == nil {
		k.engine = cpu.NewInterpreter(arena)
	} else if k.engine, err = config.Engine(arena); err != nil {
		return nil, err
	}
	k.boot = k.clock.Now()
	k.fs.SetClock(k.timeOfDay)
	if config.Wake != nil {
		k.fs.SetWake(config.Wake)
	}
	return k, nil
}

// Halted returns why the machine has stopped for good, or nil while it runs.
func (k *Kernel) Halted() error { return k.halted }

// FS returns the machine's file tree.
func (k *Kernel) FS() *vfs.FS { return k.fs }

// MemoryUsed returns the bytes that guest pages occupy.
func (k *Kernel) MemoryUsed() int64 { return k.arena.Used() }

// Draining reports whether data that programs sent before closing their sockets has yet to leave
// the machine. An embedder that is about to Close should first Step until it has.
func (k *Kernel) Draining() bool { return k.net.Draining() }

// Sync is vfs.FS.Sync, which it precedes by writing back what programs stored in mapped files.
func (k *Kernel) Sync(ticket *uint64) error {
	if *ticket == 0 {
		if err := k.cleanPages(); err != nil {
			return err
		}
	}
	return k.fs.Sync(ticket)
}

// Close kills every process and writes back mapped files. The caller then closes the FS.
func (k *Kernel) Close() error {
	if errors.Is(k.halted, ErrSnapshotDamaged) {
		return k.halted
	}
	k.killAll()
	_ = k.fs.Await(k.flushLogs) // it is only ever pending
	err := k.fs.Await(k.cleanPages)
	k.trimPages(0)
	if closer, ok := k.engine.(io.Closer); ok {
		err = errors.Join(err, closer.Close())
	}
	return err
}
