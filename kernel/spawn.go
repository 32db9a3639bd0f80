package kernel

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/ownfolder"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A User is whom a program runs as.
type User struct {
	UID, GID   uint32
	Name, Home string
}

// Guest returns the ordinary user of the base system.
func Guest() User { return User{UID: 100, GID: 20, Name: "guest", Home: "/home/guest"} }

// Root returns the superuser.
func Root() User { return User{UID: 0, GID: 3, Name: "root", Home: "/"} }

func (u User) credentials() credentials {
	return credentials{UID: sameIDs(u.UID), GID: sameIDs(u.GID), Groups: []uint32{u.GID}}
}

const (
	defaultPath  = "/usr/bin:/usr/local/bin:/usr/contrib/bin:/usr/games:/usr/bin/X11:/usr/sbin:."
	defaultShell = "/usr/bin/sh"
)

// A Command is a program to start, in a session of its own.
type Command struct {
	// Argv is the arguments, beginning with the program's name.
	Argv []string
	// Path is the program, if that is not Argv[0]. A name without a slash is looked for on PATH.
	Path string
	// Env holds NAME=value settings, which add to or replace PATH, HOME, LOGNAME, SHELL, TERM and DISPLAY.
	Env []string
	// Dir is the working directory. It defaults to the user's home, or to / if there is none.
	Dir string
	// User defaults to Guest.
	User *User
	// Terminal becomes the controlling terminal, unless another session has it.
	Terminal *Terminal
	// A stream that is not given is the Terminal, or without one /dev/null.
	Stdin          *Input
	Stdout, Stderr *Output
	// Init boots the machine: the program, by default /sbin/init, runs as process 1, as the superuser
	// and in /, and the Terminal becomes /dev/console. reboot(2) starts it again as the same Process.
	// If it ends, every other process is killed.
	Init bool
}

// A Process is a program that the embedder started.
type Process struct {
	p *process `save:"p"`
	// The streams of its Command, which is how the embedder of a restored machine finds them.
	Terminal *Terminal `save:"Terminal"`
	Stdin    *Input    `save:"Stdin"`
	Stdout   *Output   `save:"Stdout"`
	Stderr   *Output   `save:"Stderr"`
}

// A Status is how a process ended.
type Status struct {
	// Code is the exit status as a shell gives it: 128 plus the signal for a process that was killed,
	// 127 if the program was not found, and 126 if it could not be run.
	Code int
	// Signal is the signal that killed it, or 0.
	Signal abi.Signal
}

const (
	statusCannotRun = 126
	statusNotFound  = 127
	statusSignalled = 128
)

// Pid returns the process ID.
func (p *Process) Pid() int { return int(p.p.pid) }

// Exited returns the status of a process that has ended.
func (p *Process) Exited() (Status, bool) {
	s := p.p.status
	if !p.p.exited || s.Code == abi.CLD_EXITED {
		return Status{Code: int(s.Value)}, p.p.exited
	}
	return Status{Code: statusSignalled + int(s.Value), Signal: abi.Signal(s.Value)}, true
}

// Signal sends a signal to the process and the others of its group, as a terminal would.
func (p *Process) Signal(sig abi.Signal) error {
	if !validSignal(sig) {
		return abi.EINVAL
	}
	if !p.p.exited {
		p.p.k.signalGroup(p.p.group, sig)
	}
	return nil
}

// A launch is the program that a spawned process is about to load.
type launch struct {
	Path string   `save:"Path"`
	Argv []string `save:"Argv"`
	Env  []string `save:"Env"`
}

// Spawn makes a process, which loads its program during Step. If that fails, it says why on its
// standard error and exits.
func (k *Kernel) Spawn(c Command) (*Process, error) {
	if k.halted != nil {
		return nil, k.halted
	}
	if c.Init {
		if err := k.asInit(&c); err != nil {
			return nil, err
		}
	}
	if len(c.Argv) == 0 {
		return nil, errors.New("no program is named")
	}
	if slices.ContainsFunc(slices.Concat(c.Argv, c.Env), func(s string) bool { return strings.Contains(s, "\x00") }) {
		return nil, errors.New("an argument or a variable contains a NUL")
	}
	if c.User == nil {
		guest := Guest()
		c.User = &guest
	}
	if err := k.mayCreate(c.User.UID); err != nil {
		return nil, fmt.Errorf("too many processes: %w", err)
	}
	dir, err := k.startingDir(c.Dir, *c.User)
	if err != nil {
		return nil, err
	}
	var streams [3]*file.File
	if err := k.openStreams(&streams, c, *c.User); err != nil {
		return nil, err
	}
	return k.start(c, streams, dir), nil
}

// start is the part of Spawn that cannot fail.
func (k *Kernel) start(c Command, streams [3]*file.File, dir vfs.Node) *Process {
	if c.Path == "" {
		c.Path = c.Argv[0]
	}
	user := *c.User
	program := &launch{Path: c.Path, Argv: slices.Clone(c.Argv), Env: k.environment(user, c.Env)}
	var p *process
	if c.Init {
		p, k.initProgram = k.wakeInit(c.Terminal), program
	} else {
		p = k.init().newChild(k.fresh())
		p.startSession()
		if c.Terminal != nil && c.Terminal.pty.Attach(p.job()) {
			k.recordLogin(p, c.Terminal.pty, user.Name)
		}
	}
	p.creds = user.credentials()
	p.name = c.Argv[0]
	setDirectory(&p.cwd, dir)
	for fd, f := range streams {
		p.installAt(int32(fd), f)
	}
	p.newThread().launch = program
	spawned := &Process{p, c.Terminal, c.Stdin, c.Stdout, c.Stderr}
	k.spawned = append(k.spawned, spawned)
	return spawned
}

// forgetSpawned notes the end of a process, and reports whether the embedder started it.
func (k *Kernel) forgetSpawned(p *process) bool {
	i := slices.IndexFunc(k.spawned, func(s *Process) bool { return s.p == p })
	if i < 0 {
		return false
	}
	if k.spawned[i].Terminal != nil {
		k.recordLogout(p)
	}
	k.spawned = slices.Delete(k.spawned, i, i+1)
	return true
}

func (k *Kernel) startingDir(path string, user User) (vfs.Node, error) {
	caller := &vfs.Caller{UID: user.UID, GID: user.GID}
	if path == "" {
		if home, err := k.fs.LookupDir(caller, user.Home); err == nil || wait.WillRetry(err) {
			return home, err
		}
		return k.fs.Root(), nil
	}
	dir, err := k.fs.LookupDir(caller, path)
	if err != nil {
		err = fmt.Errorf("working directory %s: %w", path, err)
	}
	return dir, err
}

func (k *Kernel) openStreams(streams *[3]*file.File, c Command, user User) error {
	path, object := "/dev/null", file.Object(memoryDevice{dev: devNull})
	if c.Terminal != nil {
		if c.Terminal.pty.HungUp {
			return errors.New("the terminal is closed")
		}
		path = c.Terminal.pty.SlavePath()
	}
	root := &vfs.Caller{}
	node, err := k.fs.Open(root, path, vfs.OpenOptions{})
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if c.Terminal != nil {
		object = c.Terminal.pty.AddSlave()
		_ = node.Chown(root, user.UID, stream.TTYGroup)
	}
	fallback := file.New(k.machine(), object, node, abi.O_RDWR)
	defer fallback.Release(k.machine())
	if c.Stdin != nil {
		streams[0] = c.Stdin.pipe.Open(k.machine(), vfs.Node{}, abi.O_RDONLY)
	}
	for i, out := range []*Output{c.Stdout, c.Stderr} {
		if out != nil {
			streams[1+i] = out.pipe.Open(k.machine(), vfs.Node{}, abi.O_WRONLY)
		}
	}
	for fd, f := range streams {
		if f == nil {
			streams[fd] = fallback.Hold()
		}
	}
	return nil
}

func (k *Kernel) environment(user User, settings []string) []string {
	// Under a user's own HP-UX, Quadrant's commands stand in for those that it lacks.
	search := defaultPath
	if _, err := k.fs.LookupDir(&vfs.Caller{}, ownfolder.Commands); err == nil {
		search = strings.TrimSuffix(search, ".") + ownfolder.Commands + ":."
	}
	env := []string{"PATH=" + search, "HOME=" + user.Home, "LOGNAME=" + user.Name, "SHELL=" + defaultShell, "TERM=xterm"}
	if k.display.present() {
		env = append(env, displaySetting)
	}
	for _, setting := range settings {
		name, _, _ := strings.Cut(setting, "=")
		env = append(slices.DeleteFunc(env, func(s string) bool { return strings.HasPrefix(s, name+"=") }), setting)
	}
	return env
}

func lookupEnv(env []string, name string) string {
	for _, setting := range env {
		if value, ok := strings.CutPrefix(setting, name+"="); ok {
			return value
		}
	}
	return ""
}

// startProgram loads the program of a spawned process, as execvp would.
func (t *thread) startProgram() {
	l, p := t.launch, t.p
	candidates := []string{l.Path}
	if !strings.Contains(l.Path, "/") {
		candidates = nil
		for dir := range strings.SplitSeq(lookupEnv(l.Env, "PATH"), ":") {
			candidates = append(candidates, strings.TrimPrefix(dir+"/", "./")+l.Path)
		}
	}
	var failure error = abi.ENOENT
	for _, path := range candidates {
		err := t.exec(path, l.Argv, l.Env)
		if errors.Is(err, errShellScript) {
			err = t.exec(defaultShell, append([]string{"sh", path}, l.Argv[1:]...), l.Env)
		}
		switch {
		case err == nil:
			t.launch = nil
			return
		case wait.WillRetry(err):
			_ = t.park(&t.k.storage)
			return
		case failure == error(abi.ENOENT): //nolint:errorlint // an explained ENOENT is worth keeping
			failure = err
		}
	}
	p.name = l.Path
	p.report("%v", failure)
	if errors.Is(failure, abi.ENOENT) {
		p.exit(exitedWith(statusNotFound))
	} else {
		p.exit(exitedWith(statusCannotRun))
	}
}
