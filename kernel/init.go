package kernel

import (
	"errors"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
)

const (
	initPid  = 1
	initPath = "/sbin/init"
)

func (k *Kernel) init() *process { return k.processes[0] }

// fresh returns what process 1, and each process that the embedder starts, begins with.
func (k *Kernel) fresh() inherited {
	root := k.fs.Root()
	return inherited{
		name: "init", commandLine: "init", group: initPid, session: &stream.Session{ID: initPid},
		root: root, cwd: root, umask: 0o022, nice: abi.NZERO, limits: defaultLimits(),
		signalReturn: gatewaySignalReturn, scheduling: timeshare,
	}
}

// idleInit returns a process 1 that runs no program: it only adopts orphans and disposes of them.
func (k *Kernel) idleInit() *process {
	return &process{k: k, pid: initPid, started: k.timeOfDay(), inherited: k.fresh()}
}

// asInit fills in the command for process 1.
func (k *Kernel) asInit(c *Command) error {
	if k.init().alive() {
		return errors.New("process 1 is running already")
	}
	if len(c.Argv) == 0 && c.Path == "" {
		c.Path = initPath
	}
	if len(c.Argv) == 0 {
		c.Argv = []string{"init"}
	}
	root := Root()
	c.User, c.Dir = &root, "/"
	return nil
}

// wakeInit readies process 1 for a program. Its parent is process 0, which is in no table.
func (k *Kernel) wakeInit(console *Terminal) *process {
	p := k.init()
	p.inherited, p.reported = k.fresh(), map[uint32]bool{}
	p.parent = &process{k: k, inherited: inherited{session: &stream.Session{}}}
	p.root.Hold()
	p.cwd.Hold()
	if console != nil {
		k.streams.Console = console.pty
	}
	return p
}

// isConsole reports whether a terminal goes by the name /dev/console, which takes a running init.
func (k *Kernel) isConsole(terminal *stream.Pty) bool {
	return terminal == k.streams.Console && k.init().alive()
}

// prepareRestart returns what starts process 1 again once every process has been killed, under the
// handle that the embedder has. It must be called while that process still holds its streams.
func (k *Kernel) prepareRestart() (restart func()) {
	i := slices.IndexFunc(k.spawned, func(s *Process) bool { return s.p == k.init() })
	if i < 0 {
		return func() {}
	}
	handle, program := k.spawned[i], *k.initProgram
	c := Command{
		Init: true, Path: program.Path, Argv: program.Argv, Env: program.Env,
		Terminal: handle.Terminal, Stdin: handle.Stdin, Stdout: handle.Stdout, Stderr: handle.Stderr,
	}
	var streams [3]*file.File
	if k.openStreams(&streams, c, Root()) != nil {
		return func() {} // its console has gone, so it ends with the rest
	}
	return func() {
		_ = k.asInit(&c) // process 1 has just been killed
		*handle = *k.start(c, streams, k.fs.Root())
		k.spawned[len(k.spawned)-1] = handle
	}
}
