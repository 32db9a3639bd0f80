// Package guest builds C programs with the SDK and runs them on a machine, for tests.
// QUADRANT_ENGINE names the engine, and QUADRANT_TRACE=1 logs system calls.
package guest

import (
	"bytes"
	"cmp"
	"io"
	"os"
	"path"
	"slices"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/engines"
	_ "github.com/quadrant-emu/quadrant/internal/importer" // for swinstall
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// patience is how long a machine may run, by the host's clock, before the test counts it as hung.
func patience() time.Duration {
	if Full() {
		return 5 * time.Minute
	}
	return time.Minute
}

// Options describes a test machine. The zero value is an ordinary one.
type Options struct {
	// Image replaces the base image. Its data may take real time to come.
	Image *fsimage.Image
	// Config is the kernel's, in which the package sets FS and Wake, and Clock and Engine if they are nil.
	Config kernel.Config
	// Store gives the machine a disk.
	Store vfs.Store
	// Media are images to attach, here and before each restore.
	Media [][]byte
	// RealTime makes the machine wait out its timers. Otherwise its clock jumps whenever it is idle,
	// which suits any test in which nothing outside the machine has to answer.
	RealTime bool
	// Migrate makes Run replace the machine with a restored snapshot of it, again and again.
	Migrate bool
}

// A Machine is a kernel on the base image. It is closed when the test ends.
type Machine struct {
	*kernel.Kernel
	t        testing.TB
	wake     chan struct{}
	realTime bool
	skipped  time.Duration

	config               kernel.Config
	image                *fsimage.Image
	media                [][]byte
	migrating            bool
	steps, nextMigration int
}

type machineClock struct{ m *Machine }

func (c machineClock) Now() time.Time { return time.Now().Add(c.m.skipped) }

// New boots a machine.
func New(t testing.TB, options Options) *Machine {
	t.Helper()
	m := &Machine{t: t, wake: make(chan struct{}, 1), realTime: options.RealTime || options.Store != nil || options.Image != nil}
	config := options.Config
	var err error
	config.Wake = func() {
		select {
		case m.wake <- struct{}{}:
		default:
		}
	}
	if config.Clock == nil {
		config.Clock = machineClock{m}
	}
	if config.Engine == nil {
		config.Engine, err = engines.Named(os.Getenv("QUADRANT_ENGINE"))
		testkit.Check(t, err)
	}
	if os.Getenv("QUADRANT_TRACE") != "" {
		config.Trace = t.Output()
		if options.Config.Trace != nil {
			config.Trace = io.MultiWriter(config.Trace, options.Config.Trace)
		}
	}
	m.config, m.migrating, m.image, m.media = config, options.Migrate, options.Image, options.Media
	config.FS = newFS(t, m.image, options.Store)
	m.attachMedia(config.FS)
	m.Kernel, err = kernel.New(config)
	testkit.Check(t, err)
	t.Cleanup(m.shutDown)
	return m
}

// NewFS returns the base system's files, over a disk if there is a store.
func NewFS(t testing.TB, store vfs.Store) *vfs.FS {
	t.Helper()
	return newFS(t, nil, store)
}

func newFS(t testing.TB, own *fsimage.Image, store vfs.Store) *vfs.FS {
	t.Helper()
	base, err := image.Base()
	testkit.Check(t, err)
	fs, err := vfs.New(vfs.Options{Image: cmp.Or(own, base), Store: store})
	testkit.Check(t, err)
	return fs
}

func (m *Machine) attachMedia(fs *vfs.FS) {
	m.t.Helper()
	for _, data := range m.media {
		medium, err := fs.Attach(bytes.NewReader(data), int64(len(data)), vfs.MediumOptions{Quick: true})
		testkit.Check(m.t, err)
		_, _ = medium.Image() // one that is not recognised still has a device
	}
}

func (m *Machine) shutDown() {
	testkit.Check(m.t, m.Close())
	testkit.Check(m.t, m.FS().Close())
}

// Restore replaces the machine with the one in a snapshot.
func (m *Machine) Restore(snapshot []byte) *kernel.Restored {
	m.t.Helper()
	config := m.config
	config.FS = newFS(m.t, m.image, nil)
	m.attachMedia(config.FS)
	restored, err := kernel.Restore(config, snapshot)
	testkit.Check(m.t, err)
	m.shutDown()
	m.Kernel = restored.Kernel
	return restored
}

// migrate moves the machine through a snapshot, at ever longer intervals, and returns what has become of a process.
func (m *Machine) migrate(p *kernel.Process) *kernel.Process {
	m.t.Helper()
	if m.steps++; !m.migrating || m.steps < m.nextMigration {
		return p
	}
	m.nextMigration = m.steps*3/2 + 1
	var snapshot bytes.Buffer
	testkit.Check(m.t, m.Snapshot(&snapshot, kernel.SnapshotOptions{}))
	processes := m.Restore(snapshot.Bytes()).Processes
	return processes[slices.IndexFunc(processes, func(q *kernel.Process) bool { return q.Pid() == p.Pid() })]
}

// Mkdir makes a folder and those above it that are missing, owned by the guest user.
func (m *Machine) Mkdir(name string) {
	m.t.Helper()
	if _, err := m.FS().Lookup(&vfs.Caller{}, name); err != nil {
		m.create(name, func() error { return m.FS().Mkdir(&vfs.Caller{}, name, 0o755) })
	}
}

// WriteFile puts a file in the machine, owned by the guest user.
func (m *Machine) WriteFile(name string, data []byte, mode uint32) {
	m.t.Helper()
	m.create(name, func() error { return m.FS().WriteFile(&vfs.Caller{}, name, data, mode) })
}

func (m *Machine) create(name string, create func() error) {
	m.t.Helper()
	m.Mkdir(path.Dir(name))
	testkit.Check(m.t, m.FS().Await(create))
	node, err := m.FS().Lookup(&vfs.Caller{}, name)
	testkit.Check(m.t, err)
	testkit.Check(m.t, node.Chown(&vfs.Caller{}, kernel.Guest().UID, kernel.Guest().GID))
}

// ReadFile returns a file of the machine.
func (m *Machine) ReadFile(name string) (data []byte) {
	m.t.Helper()
	testkit.Check(m.t, m.FS().Await(func() (err error) {
		data, err = m.FS().ReadFile(&vfs.Caller{}, name)
		return err
	}))
	return data
}

// Until steps the machine until pump is done, and reports false if it hangs first. Pump also says
// whether it moved any bytes.
func (m *Machine) Until(pump func() (moved, done bool)) bool {
	const longestSkip = time.Hour
	giveUp, skipLimit := time.Now().Add(patience()), m.skipped+longestSkip
	for time.Now().Before(giveUp) && m.skipped < skipLimit {
		limit := 5 * time.Millisecond
		if m.migrating {
			limit = 0
		}
		idle := m.Step(limit)
		switch moved, done := pump(); {
		case done:
			return true
		case moved || idle <= 0:
		case m.realTime:
			select {
			case <-m.wake:
			case <-time.After(min(idle, time.Second)):
			}
		case idle == kernel.Forever:
			return false
		default:
			m.skipped += idle
		}
	}
	return false
}

// A Result is what a program did.
type Result struct {
	kernel.Status
	Stdout, Stderr string
}

// Run runs a command with the given input, until it exits.
func (m *Machine) Run(command kernel.Command, stdin string) (result Result) {
	m.t.Helper()
	command.Stdin, command.Stdout, command.Stderr = m.NewInput(), m.NewOutput(), m.NewOutput()
	process, err := m.Spawn(command)
	testkit.Check(m.t, err)
	input, buffer := []byte(stdin), make([]byte, 64<<10)
	var stdout, stderr []byte
	collect := func(from *kernel.Output, into *[]byte) (moved bool) {
		for n, _ := from.Get(buffer); n > 0; n, _ = from.Get(buffer) {
			*into, moved = append(*into, buffer[:n]...), true
		}
		return moved
	}
	finished := m.Until(func() (moved, done bool) {
		n, err := process.Stdin.Put(input)
		if input = input[n:]; len(input) == 0 && err == nil {
			process.Stdin.Close()
			moved = true
		}
		moved = collect(process.Stdout, &stdout) || moved
		moved = collect(process.Stderr, &stderr) || moved
		if result.Status, done = process.Exited(); !done {
			process = m.migrate(process)
		}
		return moved || n > 0, done
	})
	if !finished {
		m.t.Fatalf("%q hangs\nstdout: %s\nstderr: %s", command.Argv, stdout, stderr)
	}
	result.Stdout, result.Stderr = string(stdout), string(stderr)
	return result
}

// Shell runs a shell command as the guest user.
func (m *Machine) Shell(script string) Result {
	m.t.Helper()
	return m.Run(kernel.Command{Argv: []string{"sh", "-c", script}}, "")
}

// ProgramPath is where Run puts its program.
const ProgramPath = "/tmp/bin/program"

// Run runs a program on a machine of its own.
func Run(t testing.TB, program []byte, args ...string) Result {
	t.Helper()
	m := New(t, Options{})
	m.WriteFile(ProgramPath, program, 0o755)
	return m.Run(kernel.Command{Argv: append([]string{ProgramPath}, args...)}, "")
}
