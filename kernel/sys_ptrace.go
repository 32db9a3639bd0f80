package kernel

import (
	"encoding/binary"
	"errors"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
)

const ptraceEvents = abi.PTRACE_SIGNAL | abi.PTRACE_FORK | abi.PTRACE_VFORK | abi.PTRACE_EXEC | abi.PTRACE_EXIT

// samePC is the address with which a thread goes on from where it stopped.
const samePC = 1

func sysPtrace(t *thread, a args) (uint32, error) {
	request, pid, addr, data, addr2 := a.uint(0), a.int(1), a.word(2), a.word(3), a.word(4)
	p := t.k.find(pid)
	switch {
	case request > abi.PT_GET_PROCESS_PATHNAME:
		return 0, abi.EIO
	case request == abi.PT_SETTRC && (t.p.trace != nil || !t.p.parent.alive()):
		return 0, abi.EPERM
	case request == abi.PT_SETTRC:
		t.p.startTracing(t.p.parent, false, false)
		return 0, nil
	case p == nil:
		return 0, abi.ESRCH
	case request == abi.PT_ATTACH && (p == t.p || p.trace != nil || !t.p.mayAttach(p)):
		return 0, abi.EPERM
	case request == abi.PT_ATTACH:
		p.resume(false)
		p.startTracing(t.p, false, true)
		p.threads[0].stopForSignal(kernelSignal(abi.SIGTRAP))
		return 0, nil
	case !p.tracedBy(t.p) || p.trace.threaded || len(p.trace.stopped) == 0:
		return 0, abi.ESRCH
	}
	result, err := t.ptraceStopped(p.trace.stopped[0], request, addr, data, addr2)
	if errors.Is(err, errTraceeAddress) {
		return 0, abi.EIO
	}
	return result, err
}

// ptraceStopped serves the requests to a stopped process, in which target is the thread that caused the stop.
func (t *thread) ptraceStopped(target *thread, request, addr, data, addr2 uint32) (uint32, error) {
	p := target.p
	switch request {
	case abi.PT_CONTIN, abi.PT_SINGLE, abi.PT_CONTIN1, abi.PT_SINGLE1, abi.PT_DETACH:
		return data, target.ptraceContinue(request, addr, abi.Signal(data), addr2)
	case abi.PT_EXIT:
		p.exit(exitedWith(0))
		return 0, nil
	case abi.PT_RDTEXT, abi.PT_RDDATA, abi.PT_WRTEXT, abi.PT_WRDATA:
		if addr%4 != 0 || int32(data) < 0 {
			return 0, abi.EIO
		}
		return 0, t.copyTracee(p, addr, abi.Iovec{Base: addr2, Len: data}, request == abi.PT_WRTEXT || request == abi.PT_WRDATA)
	case abi.PT_SET_EVENT_MASK, abi.PT_GET_EVENT_MASK:
		mask := abi.PtraceEvent{Signals: p.trace.mask.Signals.guest(), Events: p.trace.mask.Events}
		if request == abi.PT_GET_EVENT_MASK {
			return 0, t.storePart(addr, mask, data, abi.EIO)
		}
		err := t.loadPart(addr, &mask, data, abi.EIO)
		p.trace.mask = eventMask{Signals: sigsetOf(mask.Signals), Events: mask.Events & ptraceEvents}
		return 0, err
	case abi.PT_GET_PROCESS_STATE:
		state := abi.PtraceState{Event: target.debug.stop.State.Event, OtherPid: target.debug.stop.Other}
		if state.Event == abi.PTRACE_EXEC {
			state.PathLen = int32(len(p.trace.path))
		}
		return 0, t.storePart(addr, state, data, abi.EIO)
	case abi.PT_GET_PROCESS_PATHNAME:
		if int32(data) < 0 {
			return 0, abi.EIO
		}
		return 0, t.storePath(p, addr, data)
	}
	return target.ptraceWord(request, addr, data)
}

// ptraceWord serves the requests that read or write one word.
func (t *thread) ptraceWord(request, addr, data uint32) (_ uint32, err error) {
	word := encoded(data)
	switch area := t.p.userArea(); {
	case addr%4 != 0:
		err = abi.EIO
	case request == abi.PT_RIUSER || request == abi.PT_RDUSER:
		err = traceeError(t.space().Peek(addr, word))
	case request == abi.PT_WIUSER || request == abi.PT_WDUSER:
		err = t.p.poke(addr, word)
	case request == abi.PT_RUAREA && addr < uint32(len(area)):
		word = area[addr:]
	case request == abi.PT_RUREGS && validRegisters(addr, 4):
		word = t.readRegisters(addr, 4)
	case request == abi.PT_WUREGS && t.writeRegisters(addr, word):
	default:
		err = abi.EIO
	}
	return binary.BigEndian.Uint32(word), err
}

func (p *process) userArea() []byte {
	pages := func(bytes uint32) uint32 { return alignUp(bytes, mem.PageSize) / mem.PageSize }
	m := p.memory
	area := abi.UserArea{
		TextSize: pages(m.program.TextSize), DataSize: pages(m.brk - m.program.DataStart), StackSize: pages(p.stackTop() - stackBase),
	}
	cvalue.SetString(area.Command[:], p.name)
	return encoded(area)
}

func (t *thread) ptraceContinue(request, addr uint32, sig abi.Signal, addr2 uint32) error {
	p, keepsSignals := t.p, request == abi.PT_CONTIN1 || request == abi.PT_SINGLE1
	if sig != 0 && !validSignal(sig) || keepsSignals && addr != samePC {
		return abi.EIO
	}
	if !keepsSignals {
		p.discard(allSignals &^ only(abi.SIGKILL))
	}
	if addr != samePC && request == abi.PT_DETACH {
		t.moveTo(addr, addr2)
	} else if addr != samePC {
		t.moveTo(addr, addr+4)
	}
	if request == abi.PT_DETACH {
		t.debug.stop.Fault = nil // an untraced process holds no fault, so it gets the plain signal
	} else if sig != 0 && stopSignals.has(sig) {
		sig = 0 // the debugger has seen this stop, and would not hear of a second
	}
	t.proceed(sig, request == abi.PT_SINGLE || request == abi.PT_SINGLE1)
	if p.continueAll(); request == abi.PT_DETACH {
		p.detach()
	}
	return nil
}
