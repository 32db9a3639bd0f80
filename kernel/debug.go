package kernel

import (
	"encoding/binary"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// tracing ties a process to its debugger. Under ptrace(2) its threads stop together and wait(2)
// reports them; under ttrace(2) each stops alone.
type tracing struct {
	tracer   *process  `save:"tracer"`
	threaded bool      `save:"threaded"` // by ttrace
	attached bool      `save:"attached"` // it was running before the debugger came, and so outlives it
	mask     eventMask `save:"mask"`
	path     string    `save:"path"` // of the latest exec

	calls    []byte `save:"calls"` // bit n%8 of byte n/8 is call n; empty selects every call
	inverted bool   `save:"inverted"`

	stopped []*thread `save:"stopped"` // in the order of stopping
	cursor  int       `save:"cursor"`  // in stopped, for TT_PROC_GET_NEXT_LWP_STATE
}

// An eventMask holds the events that stop a thread, and the signals that do not.
type eventMask struct {
	Signals sigset `save:"Signals"`
	Events  uint32 `save:"Events"`
	Options uint32 `save:"Options"`
}

// threadTrace is a thread's part of tracing.
type threadTrace struct {
	mask       eventMask  `save:"mask"`
	stop       *traceStop `save:"stop"` // nil while it runs
	step       stepState  `save:"step"`
	passed     sigset     `save:"passed"`     // pending signals that the debugger has let through
	fault      *heldFault `save:"fault"`      // likewise a fault
	restarting bool       `save:"restarting"` // a signal handler has returned to a call
	execPath   string     `save:"execPath"`   // of the exec in progress
}

type stepState uint8

const (
	stepOff stepState = iota
	stepArmed
	stepDone // the thread stops when it is next outside the kernel
)

// A traceStop is what a debugger can learn of why a thread stopped.
type traceStop struct {
	State  abi.TtraceState `save:"State"`
	Detail [128]byte       `save:"Detail"` // the union of ttstate_t
	Signal abi.Siginfo     `save:"Signal"`
	Fault  *heldFault      `save:"Fault"`
	Other  int32           `save:"Other"` // the process on the other side of a fork
}

// A heldFault is a fault that waits for the debugger's decision.
type heldFault struct {
	Fault       fault  `save:"Fault"`
	Addr        uint32 `save:"Addr"`
	Instruction uint32 `save:"Instruction"`
}

func (s *traceStop) interruption() interruption {
	if s.Fault == nil {
		return interruption{}
	}
	return interruption{trap: s.Fault.Fault.trap, addr: s.Fault.Addr, instruction: s.Fault.Instruction}
}

func (p *process) tracedBy(tracer *process) bool { return p.trace != nil && p.trace.tracer == tracer }

func (p *process) tracees() []*process {
	return p.k.matching(func(other *process) bool { return other.tracedBy(p) })
}

// waitable returns the children, and the other processes that have stopped or may stop for wait(2).
func (p *process) waitable() []*process {
	return append(p.k.matching(func(other *process) bool {
		return other.tracedBy(p) && other.parent != p && !other.trace.threaded
	}), p.children...)
}

// reportsTo says whether the process's status is for this waiter: a trap is the debugger's, and the rest the parent's.
func (p *process) reportsTo(waiter *process) bool {
	if p.status.Code == abi.CLD_TRAPPED {
		return p.tracedBy(waiter)
	}
	return p.parent == waiter
}

func (p *process) startTracing(tracer *process, threaded, attached bool) {
	p.trace = &tracing{tracer: tracer, threaded: threaded, attached: attached}
	for _, t := range p.threads {
		if t.call.Active {
			t.call.Traced = callBegun
		}
	}
}

// mayAttach requires that the target hold no identity which the debugger lacks.
func (p *process) mayAttach(target *process) bool {
	uid, gid := target.creds.UID, target.creds.GID
	own := p.creds.UID.Effective
	return target.pid != initPid && target.alive() && target.memory != nil && (own == 0 ||
		uid.Real == own && uid.Effective == own && uid.Saved == own && gid.Effective == gid.Real && gid.Saved == gid.Real)
}

// detach lets every thread go on untraced.
func (p *process) detach() {
	tracer := p.trace.tracer
	p.continueAll()
	for _, t := range p.threads {
		t.debug = threadTrace{}
	}
	p.trace = nil
	tracer.childEvent.Wake()
}

// leaveTracing is the part of exit that concerns debuggers.
func (p *process) leaveTracing() {
	for _, tracee := range p.tracees() {
		attached := tracee.trace.attached
		if tracee.detach(); !attached {
			tracee.signal(kernelSignal(abi.SIGKILL))
		}
	}
	if p.trace == nil {
		return
	}
	if tracer := p.trace.tracer; !p.trace.threaded && tracer != p.parent && len(tracer.children) < 2*maxProcesses {
		// Both the parent and the debugger wait for the end, so the debugger gets a zombie of its own.
		zombie := &process{k: p.k, pid: p.pid, parent: tracer, exited: true, status: p.status}
		zombie.group, zombie.session = p.group, p.session
		tracer.children = append(tracer.children, zombie)
		zombie.notifyParent()
	}
	p.detach()
}

// wants reports whether the process, or else the thread, has asked for an event.
func (t *thread) wants(event uint32) bool {
	return (t.p.trace.mask.Events|t.debug.mask.Events)&event != 0
}

func (t *thread) hasOption(option uint32) bool {
	return (t.p.trace.mask.Options|t.debug.mask.Options)&option != 0
}

// halt stops the thread where it is, and records its state.
func (t *thread) halt(event uint32) *traceStop {
	state := abi.TtraceState{Pid: t.p.pid, Lwpid: t.id, Event: event, Flags: abi.TTS_IS32BIT}
	switch {
	case t.suspensions > 0:
		state.Flags |= abi.TTS_WASSUSPENDED
	case t.call.Active && t.call.Traced == callBegun && event&(abi.TTEVT_FORK|abi.TTEVT_VFORK) == 0:
		state.Flags |= abi.TTS_WASSLEEPING
	default:
		state.Flags |= abi.TTS_WASRUNNING
	}
	if number := t.reg(regNumber); t.call.Active && t.k.row(number) != nil {
		var a args
		_ = t.loadArgs(t.k.row(number), &a) // what cannot be read shows as zero
		t.k.describeArguments(&state, number, a)
	}
	t.forgetStop()
	t.debug.stop, t.debug.step = &traceStop{State: state}, stepOff
	t.p.trace.stopped = append(t.p.trace.stopped, t)
	return t.debug.stop
}

// describeArguments gives each argument one entry, whether it takes one word or two.
func (k *Kernel) describeArguments(state *abi.TtraceState, number uint32, a args) {
	call := k.row(number)
	state.Flags |= abi.TTS_INSYSCALL
	state.Call, state.Count = int32(number), 0
	for i := 0; i < len(call.kinds); i++ {
		value := uint64(a.word(i))
		switch call.kinds[i] {
		case kindUnused:
			continue
		case kindInt, kindDescriptor, kindLong:
			value = uint64(a.int(i))
		case kindWide:
			value = uint64(a.wide(i))
			i++
		}
		state.Args[state.Count] = value
		state.Count++
	}
}

// haltAll stops the threads that still run. No event stopped them, so ttrace_wait does not report them.
func (p *process) haltAll() {
	for _, t := range p.threads {
		if t.debug.stop == nil {
			t.halt(abi.TTEVT_NONE)
		}
	}
}

// stopFor stops the thread for an event, and tells the debugger. Under ptrace, wait(2) shows sig.
func (t *thread) stopFor(event uint32, sig abi.Signal, detail any) *traceStop {
	p, tracer := t.p, t.p.trace.tracer
	stop := t.halt(event)
	_, _ = binary.Encode(stop.Detail[:], binary.BigEndian, detail) // every kind of detail fits
	t.tracef("stopped for the debugger")
	if !p.trace.threaded {
		p.haltAll()
		p.status = waitStatus{abi.CLD_TRAPPED, int32(sig)}
		if tracer.actions[abi.SIGCHLD].Flags&abi.SA_NOCLDSTOP == 0 {
			tracer.signal(p.childInfo())
		}
	}
	tracer.childEvent.Wake()
	return stop
}

// proceed lets a stopped thread go on, as if it had received sig unless that is zero.
func (t *thread) proceed(sig abi.Signal, step bool) {
	trace, stop := t.p.trace, t.debug.stop
	t.forgetStop()
	if step {
		if t.debug.step = stepArmed; t.call.Active {
			t.debug.step = stepDone
		}
	}
	switch {
	case sig == 0, sig == abi.SIGTRAP && trace.threaded && !t.hasOption(abi.TTEO_NORM_SIGTRAP):
	case stop.Fault != nil && sig == stop.Signal.Signo:
		t.debug.fault = stop.Fault
	default:
		info := stop.Signal
		if sig != info.Signo {
			info = trace.tracer.sent(abi.Siginfo{Signo: sig, Code: abi.SI_USER})
		}
		t.debug.passed |= only(sig)
		t.signal(info)
	}
	t.Wake()
}

// forgetStop takes a thread that goes on, or has ended, off the list of those stopped.
func (t *thread) forgetStop() {
	trace := t.p.trace
	if i := slices.Index(trace.stopped, t); i >= 0 {
		if trace.stopped = slices.Delete(trace.stopped, i, i+1); i < trace.cursor {
			trace.cursor--
		}
	}
	t.debug.stop = nil
}

func (p *process) continueAll() {
	for len(p.trace.stopped) > 0 {
		p.trace.stopped[0].proceed(0, false)
	}
	if p.status.Code == abi.CLD_TRAPPED {
		p.status = waitStatus{}
	}
}

// moveTo makes a stopped thread go on elsewhere, leaving any call that it was in.
func (t *thread) moveTo(pc, next uint32) {
	t.abandonCall()
	t.cpu.Jump(pc)
	t.cpu.NextPC = next &^ userPrivilege
}

// A stepper is an engine that can execute exactly one instruction.
type stepper interface {
	Step(state *cpu.State, space *mem.Space) cpu.Stop
}

func (t *thread) singleStep() {
	var stop cpu.Stop
	if engine, ok := t.k.engine.(stepper); ok {
		stop = engine.Step(&t.cpu, t.space())
	} else {
		stop = t.k.engine.Run(&t.cpu, t.space(), 1)
	}
	t.budget -= callCost
	if stop.Kind != cpu.StopFault { // which may only mean that a page must be fetched first
		t.debug.step = stepDone
	}
	if stop.Kind != cpu.StopBudget {
		t.trap(stop)
	}
}
