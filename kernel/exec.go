package kernel

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/loader"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// maxInterpreterLine is the longest #! line.
const maxInterpreterLine = 256

// An execError is a failure of exec that the errno alone would not explain.
type execError struct {
	errno  abi.Errno
	reason string
}

func (e *execError) Error() string { return e.reason }
func (e *execError) Unwrap() error { return e.errno }

// errShellScript is the failure for a text file without #!, which the caller may give to the shell.
var errShellScript = &execError{abi.ENOEXEC, "is not a program"}

func (t *thread) explainExec(name string, err error) {
	if explained, ok := errors.AsType[*execError](err); ok && explained != errShellScript {
		t.p.say("quadrant: " + name + ": " + explained.reason + "\n")
	}
}

// loadStrings reads an argument vector, taking its size out of room.
func (t *thread) loadStrings(vector uint32, room *int) (list []string, err error) {
	for ; vector != 0; vector += 4 {
		addr, fault := t.space().Read32(vector)
		if fault != nil || addr == 0 {
			return list, faultError(fault)
		}
		s, fault := t.space().ReadString(addr, *room)
		*room -= len(s) + 1 + 4
		if *room < 0 || fault != nil && fault.Cause == mem.TooLong {
			return nil, abi.E2BIG
		} else if fault != nil {
			return nil, fault
		}
		t.budget -= int64(len(s))
		list = append(list, s)
	}
	return list, nil
}

// findProgram checks that a file may be executed, and returns its first bytes.
func (t *thread) findProgram(name string) (node vfs.Node, head []byte, err error) {
	caller := t.p.caller()
	if node, err = t.k.fs.Lookup(caller, name); err != nil {
		return node, nil, err
	}
	if node.Type() != abi.S_IFREG {
		return node, nil, abi.EACCES
	}
	if err := node.Access(caller, vfs.MayExecute); err != nil {
		return node, nil, err
	}
	if t.k.openForWriting(node) {
		return node, nil, abi.ETXTBSY
	}
	head = make([]byte, maxInterpreterLine)
	n, err := node.ReadAt(head, 0)
	return node, head[:n], err
}

func (k *Kernel) openForWriting(node vfs.Node) bool {
	return slices.ContainsFunc(k.processes, func(p *process) bool {
		return slices.ContainsFunc(p.files, func(d descriptor) bool {
			return d.file != nil && d.file.Node == node && d.file.Writable()
		})
	})
}

// interpreterOf parses a #! line into the interpreter and its optional argument.
func interpreterOf(head []byte) (interpreter string, argument []string, err error) {
	end := bytes.IndexAny(head, "\n\x00")
	if end < 0 && len(head) == maxInterpreterLine {
		return "", nil, &execError{abi.ENOEXEC, fmt.Sprintf("its #! line is longer than %d bytes", maxInterpreterLine)}
	} else if end < 0 {
		end = len(head)
	}
	interpreter = strings.Trim(string(head[len("#!"):end]), " \t")
	if i := strings.IndexAny(interpreter, " \t"); i >= 0 {
		interpreter, argument = interpreter[:i], []string{strings.TrimLeft(interpreter[i:], " \t")}
	}
	if interpreter == "" {
		return "", nil, errShellScript
	}
	return interpreter, argument, nil
}

// exec replaces the process's program; see exec(2). If it fails, nothing has changed.
func (t *thread) exec(name string, argv, env []string) error {
	node, head, err := t.findProgram(name)
	if err != nil {
		return err
	}
	if len(argv) == 0 {
		argv = []string{""}
	}
	programName, setID := name, true
	if bytes.HasPrefix(head, []byte("#!")) {
		var argument []string
		if programName, argument, err = interpreterOf(head); err != nil {
			return err
		}
		node, head, err = t.findProgram(programName)
		if errors.Is(err, abi.ENOENT) && strings.HasSuffix(programName, "\r") {
			return &execError{abi.ENOENT, "its #! line ends in a carriage return: the script has DOS line ends"}
		} else if errors.Is(err, abi.ENOENT) {
			return &execError{abi.ENOENT, fmt.Sprintf("its interpreter %q is not there", programName)}
		} else if err != nil {
			return err
		}
		argv, setID = slices.Concat(argv[:1], argument, []string{name}, argv[1:]), false
	}
	creds, err := t.credentialsFor(node, setID && t.p.trace == nil)
	if err != nil {
		return err
	}
	memory, err := t.loadProgram(node, programName, creds, env)
	if bad, ok := errors.AsType[*som.Error](err); ok {
		return refusal(bad, head)
	} else if err != nil {
		return err
	}
	state, err := memory.buildStack(argv, env)
	if err != nil {
		memory.release()
		return err
	}
	t.become(memory, state, creds)
	t.p.name, t.p.commandLine = path.Base(name), strings.Join(argv[:min(len(argv), abi.PST_CLEN)], " ")
	return nil
}

// refusal picks the errno for a file that the loader rejects. ENOEXEC invites a shell to read the
// file as a script, so a damaged or foreign binary gets EINVAL.
func refusal(bad *som.Error, head []byte) error {
	switch {
	case som.ProblemOf(bad) != som.NotProgram:
		return &execError{abi.EINVAL, bad.Error()}
	case bytes.IndexByte(head, 0) < 0:
		return errShellScript
	case bytes.HasPrefix(plaintext.Normalize(head), []byte("#!")):
		return &execError{abi.ENOEXEC, "it is a script in UTF-16, which an import converts"}
	}
	return &execError{abi.ENOEXEC, bad.Error()}
}

func (t *thread) credentialsFor(program vfs.Node, setID bool) (credentials, error) {
	creds := t.p.creds
	stat, err := program.Stat()
	setID = setID && !program.Mount().NoSetID
	if setID && stat.Mode&abi.S_ISUID != 0 {
		creds.UID.Effective = stat.UID
	}
	if setID && stat.Mode&abi.S_ISGID != 0 && !enforcesLocks(stat) {
		creds.GID.Effective = stat.GID
	}
	creds.UID.Saved, creds.GID.Saved = creds.UID.Effective, creds.GID.Effective
	return creds, err
}

func (t *thread) loadProgram(node vfs.Node, name string, creds credentials, env []string) (*addressSpace, error) {
	k, p := t.k, t.p
	file, err := k.loaderFile(node)
	if err != nil {
		return nil, err
	}
	if !path.IsAbs(name) {
		dir, _ := k.fs.Path(p.caller(), p.cwd)
		name = path.Join(dir, name)
	}
	m := &addressSpace{k: k, space: k.arena.NewSpace(), text: node, users: 1}
	node.HoldText()
	m.program, err = k.loader.Exec(m.space, file, loader.ExecOptions{
		Path: name, SetID: creds.UID.Effective != creds.UID.Real || creds.GID.Effective != creds.GID.Real,
		SearchPath: searchPathIn(env),
	})
	if err == nil {
		err = m.addHeapAndStack(p)
	}
	if err != nil {
		m.release()
		return nil, err
	}
	t.budget -= sliceBudget / 20
	return m, nil
}

func searchPathIn(env []string) string {
	for _, setting := range env {
		if value, ok := strings.CutPrefix(setting, "SHLIB_PATH="); ok {
			return value
		}
	}
	return ""
}

func (m *addressSpace) addHeapAndStack(p *process) error {
	const leastStack = 64 << 10
	m.brk, m.heapEnd = m.program.Break, alignUp(m.program.Break, mem.PageSize)+mem.PageSize
	m.stackEnd = stackBase + alignUp(uint32(max(p.limit(abi.RLIMIT_STACK), leastStack)), mem.PageSize)
	err := errors.Join(
		m.space.Map(mem.Region{Addr: m.heapEnd - mem.PageSize, Length: mem.PageSize, Prot: allRights, Name: "heap"}),
		m.space.Map(mem.Region{Addr: stackBase, Length: m.stackEnd - stackBase, Prot: allRights, Name: stackName}))
	m.recount()
	var freed int64
	if p.memory != nil && p.memory.users == 1 {
		freed = p.memory.reserved
	}
	if err != nil || m.k.reserved-freed > m.k.reservable() || int64(m.brk-m.program.DataStart) > p.limit(abi.RLIMIT_DATA) {
		return &execError{abi.ENOMEM, fmt.Sprintf("there is no room for its %d KB of data", (m.brk-m.program.DataStart)>>10)}
	}
	return nil
}

// processorInfo is the block that start-up code reads the kind of processor from: its version, the
// floating-point unit's model and revision as copr,0,0 reports them, a spare word, and the key bits.
var processorInfo = []uint32{abi.CPU_PA_RISC2_0, chipModel<<16 | 1<<11, 0, keyBits}

// buildStack lays out the strings, then argv, envp and the processor block, then a first frame.
func (m *addressSpace) buildStack(argv, env []string) (state cpu.State, err error) {
	var image []byte
	here := func() uint32 { return stackBase + uint32(len(image)) }
	padTo := func(addr uint32) { image = append(image, make([]byte, addr-here())...) }
	words := func(values []uint32) uint32 {
		addr := here()
		image, _ = binary.Append(image, binary.BigEndian, values)
		return addr
	}
	place := func(list []string) (pointers []uint32) {
		for _, s := range list {
			pointers, image = append(pointers, here()), append(append(image, s...), 0)
		}
		return append(pointers, 0)
	}
	argPointers, envPointers := place(argv), place(env)
	padTo(alignUp(here(), 4))
	arguments := []uint32{uint32(len(argv)), words(argPointers), words(envPointers), words(processorInfo)}
	const frame = firstArgSlot + 4*(registerArgs-1)
	sp := alignUp(here()+frame, stackAlign)
	padTo(sp - frame)
	for i, argument := range slices.Backward(arguments) {
		words([]uint32{argument})
		state.GR[regArg0-i] = uint64(argument)
	}
	if sp > m.stackEnd || len(image) > abi.ARG_MAX+maxInterpreterLine+abi.MAXPATHLEN {
		return state, abi.E2BIG
	}
	state.GR[regSP], state.GR[regDP] = uint64(sp), uint64(m.program.DP)
	state.Jump(m.program.Entry)
	return state, faultError(m.space.Write(stackBase, image))
}

// become is the part of exec that cannot fail.
func (t *thread) become(memory *addressSpace, state cpu.State, creds credentials) {
	p := t.p
	for _, other := range p.threads {
		if other != t {
			other.end()
		}
	}
	p.threads, p.posixTimers = []*thread{t}, nil
	t.becomeFirst()
	p.dropMemory()
	p.memory, p.creds, p.execed, p.signalReturn = memory, creds, true, gatewaySignalReturn
	p.profile, p.history.AuditSuspended = profile{}, false
	p.closeFiles(func(d descriptor) bool { return d.closeOnExec })
	for sig, act := range p.actions {
		if p.actions[sig] = (action{}); act.Handler == abi.SIG_IGN {
			p.actions[sig].Handler = abi.SIG_IGN
		}
	}
	t.cpu, t.altStack, t.inhibited = state, abi.Stack{}, 0
}
