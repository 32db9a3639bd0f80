package kernel

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
)

// The arguments that a request of ttrace(2) takes. The others must be zero.
const (
	takesAddr = 1 << iota
	takesData
	takesAddr2
	takesAll = takesAddr | takesData | takesAddr2
)

var ttraceArguments = map[uint32]uint32{
	abi.TT_PROC_SETTRC: takesData, abi.TT_PROC_ATTACH: takesData, abi.TT_PROC_DETACH: 0,
	abi.TT_PROC_RDTEXT: takesAll, abi.TT_PROC_RDDATA: takesAll, abi.TT_PROC_WRTEXT: takesAll, abi.TT_PROC_WRDATA: takesAll,
	abi.TT_PROC_STOP: 0, abi.TT_PROC_CONTINUE: 0, abi.TT_PROC_EXIT: 0, abi.TT_PROC_CORE: 0,
	abi.TT_PROC_GET_PATHNAME: takesAddr | takesData, abi.TT_PROC_SET_SCBM: takesAll,
	abi.TT_PROC_GET_EVENT_MASK: takesAddr | takesData, abi.TT_PROC_SET_EVENT_MASK: takesAddr | takesData,
	abi.TT_PROC_GET_FIRST_LWP_STATE: takesAddr | takesData, abi.TT_PROC_GET_NEXT_LWP_STATE: takesAddr | takesData,
	abi.TT_PROC_GET_MPROTECT: takesAddr | takesAddr2, abi.TT_PROC_SET_MPROTECT: takesAll,
	abi.TT_LWP_STOP: 0, abi.TT_LWP_CONTINUE: takesAddr | takesData, abi.TT_LWP_SINGLE: takesAddr | takesData,
	abi.TT_LWP_RUREGS: takesAll, abi.TT_LWP_WUREGS: takesAll, abi.TT_LWP_GET_STATE: takesAddr | takesData,
	abi.TT_LWP_GET_EVENT_MASK: takesAddr | takesData, abi.TT_LWP_SET_EVENT_MASK: takesAddr | takesData,
}

// A ttraceRequest holds the low halves of the 64-bit arguments, since compilers widen a pointer either way.
type ttraceRequest struct{ kind, addr, data, addr2 uint32 }

func sysTtrace(t *thread, a args) (uint32, error) {
	request, pid, id, addr, data := a.uint(0), a.int(1), a.int(2), a.wide(4), a.wide(6)
	r := ttraceRequest{kind: request, addr: uint32(addr), data: uint32(data)}
	if err := t.Load(t.reg(regSP)-firstArgSlot-4*uint32(len(a.words)), &r.addr2); err != nil {
		return 0, err
	}
	takes, known := ttraceArguments[r.kind]
	given := cvalue.Bool(r.addr != 0)*takesAddr | cvalue.Bool(r.data != 0)*takesData | cvalue.Bool(r.addr2 != 0)*takesAddr2
	forThread := r.kind >= abi.TT_LWP_STOP
	if !known || given&^takes != 0 || forThread != (id != 0) || uint64(data) > math.MaxInt32 {
		return 0, abi.EINVAL
	}
	p := t.k.find(pid)
	switch {
	case r.kind == abi.TT_PROC_SETTRC || r.kind == abi.TT_PROC_ATTACH:
		return 0, t.ttraceBegin(r, pid)
	case p == nil || !p.tracedBy(t.p):
		return 0, abi.ESRCH
	case !p.trace.threaded:
		return 0, abi.EINVAL
	case p.threads[0].dying != nil:
		return 0, abi.EPROTO
	case !forThread:
		return t.ttraceProcess(p, r)
	}
	if target := p.thread(id); target != nil {
		return 0, t.ttraceThread(target, r)
	}
	return 0, abi.ESRCH
}

func (t *thread) ttraceBegin(r ttraceRequest, pid int32) error {
	self := r.kind == abi.TT_PROC_SETTRC
	switch p, err := t.p.findOrSelf(pid); {
	case r.data != abi.TT_VERSION || self != (pid == 0):
		return abi.EINVAL
	case err != nil:
		return err
	case p.trace != nil || !self && p == t.p:
		return abi.EACCES
	case self && !p.parent.alive() || !self && !t.p.mayAttach(p):
		return abi.EPERM
	case self:
		p.startTracing(p.parent, true, false)
	default:
		p.resume(false)
		p.startTracing(t.p, true, true)
		p.haltAll()
	}
	return nil
}

// lentToStoppedChild reports whether a child of vfork has the process's memory, and has stopped at that event.
func (p *process) lentToStoppedChild() bool {
	return slices.ContainsFunc(p.children, func(c *process) bool {
		return c.borrower && slices.ContainsFunc(c.threads, func(t *thread) bool {
			return t.debug.stop != nil && t.debug.stop.State.Event == abi.TTEVT_VFORK
		})
	})
}

func (t *thread) ttraceProcess(p *process, r ttraceRequest) (uint32, error) {
	trace := p.trace
	switch r.kind {
	case abi.TT_PROC_DETACH:
		p.detach()
	case abi.TT_PROC_EXIT:
		p.exit(exitedWith(0))
	case abi.TT_PROC_STOP, abi.TT_PROC_CONTINUE:
		if p.lentToStoppedChild() {
			return 0, abi.EDEADLK
		} else if r.kind == abi.TT_PROC_CONTINUE {
			p.continueAll()
		} else if !p.threads[0].deliverable().has(abi.SIGKILL) {
			p.haltAll()
		}
	case abi.TT_PROC_GET_PATHNAME:
		if r.data > abi.MAXPATHLEN {
			return 0, abi.EINVAL
		} else if trace.path == "" {
			return 0, abi.EPROTO
		}
		return 0, t.storePath(p, r.addr, r.data)
	case abi.TT_PROC_GET_EVENT_MASK, abi.TT_PROC_SET_EVENT_MASK:
		return 0, t.exchangeMask(&trace.mask, r, r.kind == abi.TT_PROC_SET_EVENT_MASK)
	case abi.TT_PROC_GET_FIRST_LWP_STATE, abi.TT_PROC_GET_NEXT_LWP_STATE:
		if r.kind == abi.TT_PROC_GET_FIRST_LWP_STATE {
			trace.cursor = 0
		}
		if trace.cursor >= len(trace.stopped) {
			return 0, nil
		}
		if err := t.storeStop(trace.stopped[trace.cursor], r.addr, r.data); err != nil {
			return 0, err
		}
		trace.cursor++
		return 1, nil
	case abi.TT_PROC_SET_SCBM:
		return 0, t.selectCalls(trace, r)
	case abi.TT_PROC_CORE:
		if t.call.Core == nil {
			t.call.Core = p.threads[0].planCore(0, interruption{}, math.MaxInt32)
		}
		return 0, t.writeCore(p, t.call.Core, fmt.Sprintf("core.%d", p.pid))
	default:
		return 0, t.ttraceMemory(p, r)
	}
	return 0, nil
}

func (t *thread) ttraceMemory(p *process, r ttraceRequest) error {
	m := p.memory
	write := r.kind == abi.TT_PROC_WRTEXT || r.kind == abi.TT_PROC_WRDATA
	switch {
	case (r.kind == abi.TT_PROC_RDTEXT || r.kind == abi.TT_PROC_WRTEXT) && (r.addr|r.data)%4 != 0:
		return abi.EINVAL
	case (write || r.kind == abi.TT_PROC_SET_MPROTECT) && m.users > 1:
		return abi.EPROTO
	case r.kind == abi.TT_PROC_GET_MPROTECT:
		if region, mapped := m.space.RegionAt(r.addr); mapped {
			return t.Store(r.addr2, uint32(region.Prot))
		}
		return abi.EFAULT
	case r.kind == abi.TT_PROC_SET_MPROTECT:
		within := r.addr & mem.PageMask
		_, err := p.threads[0].protect(r.addr-within, r.data+within, r.addr2)
		return err
	}
	return t.copyTracee(p, r.addr, abi.Iovec{Base: r.addr2, Len: r.data}, write)
}

func (t *thread) selectCalls(trace *tracing, r ttraceRequest) error {
	if r.addr != abi.TTSCBM_SELECT && r.addr != abi.TTSCBM_UNSELECT || int(r.data) > maxCalls/8 || r.data == 0 && r.addr2 != 0 {
		return abi.EINVAL
	}
	calls := make([]byte, r.data)
	err := t.ReadBytes(r.addr2, calls)
	if err == nil {
		trace.calls, trace.inverted = calls, r.addr == abi.TTSCBM_UNSELECT
	}
	return err
}

func (t *thread) exchangeMask(mask *eventMask, r ttraceRequest, set bool) error {
	event := abi.TtraceEvent{Signals: mask.Signals.guest(), Events: mask.Events, Options: mask.Options}
	if !set {
		return t.storePart(r.addr, event, r.data, abi.EINVAL)
	}
	err := t.loadPart(r.addr, &event, r.data, abi.EINVAL)
	*mask = eventMask{sigsetOf(event.Signals), event.Events, event.Options}
	return err
}

// storeStop gives the debugger the ttstate_t of a stopped thread.
func (t *thread) storeStop(target *thread, addr, size uint32) error {
	stop := target.debug.stop
	return t.storePart(addr, append(encoded(stop.State), stop.Detail[:]...), size, abi.EINVAL)
}

func (t *thread) ttraceThread(target *thread, r ttraceRequest) error {
	resumes := r.kind == abi.TT_LWP_CONTINUE || r.kind == abi.TT_LWP_SINGLE
	switch sig := abi.Signal(r.data); {
	case r.kind == abi.TT_LWP_GET_EVENT_MASK || r.kind == abi.TT_LWP_SET_EVENT_MASK:
		return t.exchangeMask(&target.debug.mask, r, r.kind == abi.TT_LWP_SET_EVENT_MASK)
	case resumes && sig != 0 && !validSignal(sig):
		return abi.EINVAL
	case (resumes || r.kind == abi.TT_LWP_STOP) && target.p.lentToStoppedChild():
		return abi.EDEADLK
	case (target.debug.stop != nil) == (r.kind == abi.TT_LWP_STOP) || target.deliverable().has(abi.SIGKILL):
		return abi.EPROTO
	case r.kind == abi.TT_LWP_STOP:
		target.halt(abi.TTEVT_NONE)
	case r.kind == abi.TT_LWP_GET_STATE:
		return t.storeStop(target, r.addr, r.data)
	case resumes:
		if r.addr != abi.TT_NOPC {
			target.moveTo(r.addr, r.addr+4)
		}
		target.proceed(sig, r.kind == abi.TT_LWP_SINGLE)
	default:
		return t.ttraceRegisters(target, r)
	}
	return nil
}

func (t *thread) ttraceRegisters(target *thread, r ttraceRequest) error {
	if r.data != 4 && r.data != 8 || !validRegisters(r.addr, r.data) {
		return abi.EINVAL
	}
	data := target.readRegisters(r.addr, r.data)
	if r.kind == abi.TT_LWP_RUREGS {
		return t.WriteBytes(r.addr2, data)
	}
	err := t.ReadBytes(r.addr2, data)
	if err == nil && !target.writeRegisters(r.addr, data) {
		return abi.EINVAL
	}
	return err
}

// sysTtraceWait notes as its progress that it has slept, to tell a process that died from one that never was.
func sysTtraceWait(t *thread, a args) (uint32, error) {
	pid, id, option, addr, size := a.int(0), a.int(1), a.uint(2), a.pointer(3), a.size(4)
	if pid == 0 && id != 0 || option != abi.TTRACE_WAITOK && option != abi.TTRACE_NOWAIT ||
		uint64(size) > uint64(binary.Size(abi.TtraceState{})+len(traceStop{}.Detail)) {
		return 0, abi.EINVAL
	}
	tracees := slices.DeleteFunc(t.p.tracees(), func(p *process) bool {
		return !p.trace.threaded || pid != 0 && p.pid != pid || id != 0 && p.thread(id) == nil
	})
	if len(tracees) == 0 {
		return 0, t.whyNoTracee(pid, id)
	}
	for _, p := range tracees {
		for _, target := range p.trace.stopped {
			state := &target.debug.stop.State
			fresh := state.Flags&abi.TTS_WAITEDFOR == 0
			// A thread that is named is reported however it stopped, and again if asked again.
			if target.id != id && (id != 0 || !fresh || state.Event == abi.TTEVT_NONE) {
				continue
			}
			if err := t.storeStop(target, addr, size); err != nil {
				return 0, err
			}
			state.Flags |= abi.TTS_WAITEDFOR
			return cvalue.Bool(fresh), nil
		}
	}
	if option == abi.TTRACE_NOWAIT {
		return 0, t.WriteBytes(addr, make([]byte, size))
	}
	t.call.Done = 1
	return 0, t.Sleep(&t.p.childEvent)
}

func (t *thread) whyNoTracee(pid, id int32) error {
	switch p := t.k.find(pid); {
	case t.call.Done != 0 || pid == 0 || p != nil && p.exited && p.parent == t.p:
		return abi.ECHILD
	case p == nil || p.exited:
		return abi.ESRCH
	case !p.tracedBy(t.p) || !p.trace.threaded:
		return abi.EACCES
	case id < 0:
		return abi.EINVAL
	}
	return abi.ESRCH
}
