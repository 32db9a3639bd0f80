package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/drive"
	"github.com/quadrant-emu/quadrant/internal/engines"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/internal/profile"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/kernel/vfs/folderstore"
)

func init() { commands["run"] = command{"run an HP-UX program", runProgram} }

const (
	hostMount = "/host"
	// exitCannotStart is the status when the machine itself fails, as with env(1).
	exitCannotStart = 125
)

// list is a flag that may be given more than once.
type list []string

func (l *list) String() string     { return strings.Join(*l, " ") }
func (l *list) Set(s string) error { *l = append(*l, s); return nil }

type runOptions struct {
	network             networkOptions
	display             displayOptions
	noHost, trace, root bool
	verbatim            bool
	noPorts             bool
	disk, engine, dir   string
	profileFolder       string
	profiles            profile.Library
	memory              int64
	boot                bootOptions
	system              systemOptions
	snapshots           snapshotOptions
	add                 addOptions
	mounts              mountOptions
	env                 list
}

func (o *runOptions) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("quadrant run", flag.ContinueOnError)
	flags.BoolVar(&o.noHost, "no-host", false, "do not mount the current folder at "+hostMount)
	flags.BoolVar(&o.noPorts, "no-ports", false, "leave out the programs that make ports has built, such as vi")
	flags.BoolVar(&o.verbatim, "raw-terminal", false, "do not translate the escape sequences of HP's terminals, nor Backspace")
	o.mounts.addFlags(flags)
	flags.StringVar(&o.disk, "disk", "", "keep the machine's files in the folder `DIR`")
	flags.StringVar(&o.engine, "engine", "", "the CPU: `interp` or jit")
	flags.StringVar(&o.profileFolder, "profiles", "", "keep which code is hot in the folder `DIR`, for later runs or an exhibit")
	flags.BoolVar(&o.trace, "trace", false, "print each system call on standard error")
	flags.Var(&o.env, "env", "set `NAME=VALUE`, or pass on the host's NAME; may be repeated")
	flags.StringVar(&o.dir, "cwd", "", "start in the guest directory `DIR`")
	flags.BoolVar(&o.root, "root", false, "run as the machine's superuser")
	flags.Int64Var(&o.memory, "memory", 1024, "the machine's memory in `MB`")
	o.boot.addFlags(flags)
	o.system.addFlags(flags)
	o.snapshots.addFlags(flags)
	o.add.addFlags(flags)
	o.network.addFlags(flags)
	o.display.addFlags(flags)
	flags.Usage = func() {
		fmt.Fprint(flags.Output(), "usage: quadrant run [flags] PROGRAM [ARG...]\n",
			"       quadrant run [flags] --add FILE\n",
			"       quadrant run [flags] --init\n",
			"       quadrant run [flags] --restore FILE\n\n",
			"PROGRAM is a guest path or a name on the guest's PATH. The current folder is\n",
			"mounted at "+hostMount+" and is the working directory.\n\n")
		flags.PrintDefaults()
	}
	return flags
}

func runProgram(args []string) int {
	var options runOptions
	flags := options.flags()
	if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
		return 0
	} else if err != nil {
		return exitUsage
	}
	argv := options.boot.program(flags.Args())
	if (len(argv) == 0 && len(options.add.files) == 0) == (options.snapshots.restore == "") {
		flags.Usage()
		return exitUsage
	}
	status, err := options.run(argv)
	if err != nil {
		fmt.Fprintln(os.Stderr, "quadrant:", err)
		return exitCannotStart
	}
	return status
}

func (o *runOptions) run(argv []string) (status int, err error) {
	const leastMemory, mostMemory = 8, 3072
	if o.memory < leastMemory || o.memory > mostMemory {
		return 0, fmt.Errorf("--memory %d: give between %d and %d MB", o.memory, leastMemory, mostMemory)
	}
	engine, err := engines.WithProfiles(o.engine, &o.profiles)
	if err != nil {
		return 0, err
	}
	user := kernel.Guest()
	if o.root {
		user = kernel.Root()
	}
	fs, err := o.openFiles()
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, fs.Close()) }()
	if !o.noHost {
		o.mounts.flags = slices.Insert(o.mounts.flags, 0, mountFlag{text: ".:" + hostMount})
	}
	o.mounts.messages = os.Stderr
	if err := o.mounts.apply(fs, user); err != nil {
		return 0, err
	}

	loop := drive.NewLoop()
	host := &hostStreams{loop: loop, verbatim: o.verbatim}
	o.mounts.messages = traceWriter{host}
	config := kernel.Config{FS: fs, Wake: loop.Wake, Engine: engine, MemoryLimit: o.memory << 20}
	if config.Network, err = o.network.open(o.boot.init); err != nil {
		return 0, err
	}
	if client, ok := config.Network.(io.Closer); ok {
		defer client.Close()
	}
	if config.Display, err = o.display.config(); err != nil {
		return 0, err
	}
	if o.trace {
		config.Trace = traceWriter{host}
	}
	if len(argv) == 0 && o.snapshots.restore == "" {
		return 0, o.add.addOnly(config, user)
	}
	var k *kernel.Kernel
	var process *kernel.Process
	if o.snapshots.restore != "" {
		k, process, err = o.snapshots.load(config, host)
		err = adviseOnImages(err)
	} else if k, err = kernel.New(config); err == nil {
		process, err = o.start(k, argv, user)
	}
	if k != nil {
		defer func() { err = errors.Join(err, k.Close()) }()
		defer host.release()
	}
	if err != nil {
		return 0, err
	}
	return o.display.photograph(k, host, func() (int, error) { return o.snapshots.follow(k, process, host) })
}

func (o *runOptions) start(k *kernel.Kernel, argv []string, user kernel.User) (*kernel.Process, error) {
	program := kernel.Command{Argv: argv, Env: o.environment(), Dir: o.dir, User: &user}
	if o.dir == "" && !o.noHost {
		program.Dir = hostMount
	}
	if err := o.add.addFor(k, &program); err != nil {
		return nil, err
	}
	if err := o.checkName(k.FS(), argv[0], user); err != nil {
		return nil, err
	}
	if o.boot.init {
		return boot(k, program)
	}
	return spawn(k, program)
}

func (o *runOptions) openFiles() (*vfs.FS, error) {
	base, err := image.Base()
	if err == nil && !o.noPorts {
		base, err = ports.Over(base)
	}
	if err == nil {
		base, err = o.system.over(base)
	}
	if err != nil {
		return nil, err
	}
	o.profiles.Sources = append(o.profiles.Sources, engines.ShippedIn(base))
	if o.profileFolder != "" {
		if err := engines.KeepIn(&o.profiles, o.profileFolder); err != nil {
			return nil, fmt.Errorf("--profiles: %w", err)
		}
	}
	options := vfs.Options{Image: base, OnMediumError: o.mounts.report}
	if o.disk == "" {
		return vfs.New(options)
	}
	var fs *vfs.FS
	if options.Store, err = folderstore.Open(o.disk); err == nil {
		fs, err = vfs.New(options)
	}
	if err != nil {
		return nil, fmt.Errorf("--disk %s: %w", o.disk, err)
	}
	return fs, nil
}

func (o *runOptions) environment() (env []string) {
	for _, setting := range o.env {
		if strings.Contains(setting, "=") {
			env = append(env, setting)
		} else if value, ok := os.LookupEnv(setting); ok {
			env = append(env, setting+"="+value)
		}
	}
	return env
}

// checkName catches the two usual slips with a program's name, and says how to mend them.
func (o *runOptions) checkName(fs *vfs.FS, name string, user kernel.User) error {
	info, err := os.Stat(name)
	if err != nil || !info.Mode().IsRegular() || !strings.Contains(name, "/") || o.dir != "" {
		return nil
	}
	guestPath := name
	if !path.IsAbs(name) {
		guestPath = path.Join(hostMount, name)
	}
	caller := &vfs.Caller{UID: user.UID, GID: user.GID}
	node, err := fs.Lookup(caller, guestPath)
	switch {
	case err != nil:
		return fmt.Errorf("%s is outside the machine: run it from its own folder, or show that folder with --mount", name)
	case node.Access(caller, vfs.MayExecute) != nil:
		return fmt.Errorf("%s is not executable: run chmod +x on it", name)
	}
	return nil
}
