package kernel

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/format/core"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// coreSignals leave a core file when they kill a process.
const coreSignals sigset = 1<<(abi.SIGQUIT-1) | 1<<(abi.SIGILL-1) | 1<<(abi.SIGTRAP-1) | 1<<(abi.SIGABRT-1) |
	1<<(abi.SIGEMT-1) | 1<<(abi.SIGFPE-1) | 1<<(abi.SIGBUS-1) | 1<<(abi.SIGSEGV-1) | 1<<(abi.SIGSYS-1) |
	1<<(abi.SIGXCPU-1) | 1<<(abi.SIGXFSZ-1)

// A coreDump is a core file on its way to the disk, which may take many time slices; see core(4).
type coreDump struct {
	Signal   abi.Signal  `save:"Signal"`
	Pending  []byte      `save:"Pending"`  // what comes before the next byte of memory
	Segments []coreRange `save:"Segments"` // those not yet begun
	Current  coreRange   `save:"Current"`  // what is left of the one in hand
	Offset   int64       `save:"Offset"`
	Limit    int64       `save:"Limit"`
}

type coreRange struct {
	Type uint32 `save:"Type"`
	Addr uint32 `save:"Addr"`
	Len  uint32 `save:"Len"`
}

// die ends the process for a signal, first writing a core file if one is due.
func (t *thread) die(sig abi.Signal, in interruption) {
	p := t.p
	limit := min(p.limit(abi.RLIMIT_CORE), p.limit(abi.RLIMIT_FSIZE))
	if !coreSignals.has(sig) || limit == 0 || p.memory == nil ||
		p.creds.UID.Effective != p.creds.UID.Real || p.creds.GID.Effective != p.creds.GID.Real {
		p.exit(killedBy(sig))
		return
	}
	t.dying = t.planCore(sig, in, limit)
	for _, other := range p.threads {
		if other != t {
			other.end()
		}
	}
	p.threads, t.suspensions = []*thread{t}, 0
	t.endCall()
}

// finishDying writes more of the core file, and ends the process when that is done, has failed, or SIGKILL comes.
func (t *thread) finishDying() {
	status := killedBy(t.dying.Signal)
	if !t.deliverable().has(abi.SIGKILL) {
		switch err := t.writeCore(t.p, t.dying, "core"); {
		case errors.Is(err, vfs.ErrPending):
			_ = t.park(&t.k.storage)
			return
		case errors.Is(err, wait.ErrParked):
			return
		case err == nil:
			status.Code = abi.CLD_DUMPED
		default:
			t.p.report("cannot write a core file: %v", err)
		}
	}
	t.dying = nil
	t.p.exit(status)
}

// planCore records the registers of every thread, beginning with this one, and lists the memory to write.
func (t *thread) planCore(sig abi.Signal, in interruption, limit int64) *coreDump {
	p, m := t.p, t.p.memory
	file := core.File{Kernel: "HP-UX " + systemRelease, Note: t.describePC()}
	if caller := t.symbolize(t.reg(regRP) &^ userPrivilege); t.cpu.PC != gatewayCall && t.symbolize(t.cpu.PC) != "" && caller != "" {
		file.Note += ", with a return address in " + caller
	}
	var magic [4]byte
	_, _ = m.text.ReadAt(magic[:], 0) // exec has read it; if it has since left the cache, it stays zero
	file.Exec.Exdata = abi.CoreExdata{
		System: binary.BigEndian.Uint16(magic[:]), Magic: binary.BigEndian.Uint16(magic[2:]), Entry: m.program.Entry,
		TextSize: m.program.TextSize, DataAddr: m.program.DataStart, DataSize: m.program.Break - m.program.DataStart,
	}
	cvalue.SetString(file.Exec.Command[:], p.name)
	first := abi.ProcInfo{Signal: sig, Trap: in.trap, Lwpid: t.id, Registers: t.registersAt(in)}
	file.Threads = append(file.Threads, first)
	for _, other := range p.threads {
		if other != t {
			file.Threads = append(file.Threads, abi.ProcInfo{Lwpid: other.id, Registers: other.registersAt(interruption{})})
		}
	}
	return &coreDump{Signal: sig, Pending: file.Preamble(), Segments: p.coreRanges(), Limit: min(limit, math.MaxInt32)}
}

// registersAt returns the registers as a debugger sees them, with the fault that stopped the thread, if any.
func (t *thread) registersAt(in interruption) abi.SaveState {
	state := t.saveState()
	switch {
	case in.trap != 0:
		state.Flags |= abi.SS_INTRAP
		state.IIR, state.IOR = in.instruction, in.addr
	case t.cpu.PC == gatewayCall:
		state.Flags |= abi.SS_INSYSCALL
	}
	return state
}

// stackTop returns the end of the pages of the main stack that are in use, or of all of them if no thread is on it.
func (p *process) stackTop() uint32 {
	end := p.memory.stackEnd
	for _, t := range p.threads {
		if sp := t.reg(regSP); sp >= stackBase && sp < end {
			return alignUp(sp+1, mem.PageSize)
		}
	}
	return end
}

// coreRanges lists the private, writable memory: the rest can be had from files.
func (p *process) coreRanges() (ranges []coreRange) {
	m := p.memory
	for _, r := range m.space.Regions() {
		next := coreRange{abi.CORE_MMF, r.Addr, r.Length}
		switch {
		case r.Shared || r.Prot&mem.Write == 0:
			continue
		case r.Name == stackName:
			next.Type, next.Len = abi.CORE_STACK, min(r.Length, max(p.stackTop(), r.Addr)-r.Addr)
		case r.End() > uint64(m.program.DataStart) && r.Addr < m.heapEnd:
			next.Type = abi.CORE_DATA
		}
		if last := len(ranges) - 1; last >= 0 && ranges[last].Type == next.Type && ranges[last].Addr+ranges[last].Len == next.Addr {
			ranges[last].Len += next.Len
		} else if next.Len > 0 {
			ranges = append(ranges, next)
		}
	}
	return ranges
}

// createCore opens a core file in the folder of its process, and with its rights.
func (p *process) createCore(name string) (*file.File, error) {
	k := p.k
	node, err := k.fs.Open(p.caller(), name, vfs.OpenOptions{
		Write: true, Create: true, Truncate: true, Mode: 0o600,
		Check: func(node vfs.Node) error {
			if node.Type() != abi.S_IFREG {
				return abi.EACCES
			}
			return k.checkNotText(node)
		},
	})
	if err != nil {
		return nil, err
	}
	k.truncatePages(node, 0)
	return file.New(k.machine(), diskFile{}, node, abi.O_WRONLY), nil
}

// writeCore goes on with the core file of p, which the thread's call holds open. It is tried again as a handler is.
func (t *thread) writeCore(p *process, d *coreDump, name string) (err error) {
	if t.call.File == nil {
		if t.call.File, err = p.createCore(name); err != nil {
			return err
		}
	}
	node := t.call.File.Node
	for d.Offset < d.Limit && len(d.Pending)+len(d.Segments)+int(d.Current.Len) > 0 {
		if t.budget <= 0 {
			return wait.ErrParked
		}
		data, err := d.next(p)
		if err != nil {
			return err
		}
		n := int(min(int64(len(data)), d.Limit-d.Offset))
		// Untouched memory becomes a hole.
		if bytes.Count(data, []byte{0}) < len(data) {
			if n, err = t.k.writeFile(p.caller(), node, data[:n], d.Offset); err != nil {
				return err
			}
		}
		d.advance(n)
		t.budget -= callCost
	}
	return t.k.truncateFile(p.caller(), node, d.Offset)
}

// next returns the next header, or up to a page of memory.
func (d *coreDump) next(p *process) ([]byte, error) {
	if len(d.Pending) == 0 && d.Current.Len == 0 {
		d.Current, d.Segments = d.Segments[0], d.Segments[1:]
		d.Pending = core.Segment{Type: d.Current.Type, Addr: d.Current.Addr, Len: d.Current.Len}.Head()
	}
	if len(d.Pending) > 0 {
		return d.Pending, nil
	}
	page := p.k.files.Scratch()[:min(d.Current.Len, mem.PageSize-d.Current.Addr&mem.PageMask)]
	if err := faultError(p.memory.space.Peek(d.Current.Addr, page)); wait.WillRetry(err) {
		return nil, err
	} else if err != nil {
		clear(page) // a mapping that reaches beyond its file
	}
	return page, nil
}

func (d *coreDump) advance(n int) {
	if d.Offset += int64(n); len(d.Pending) > 0 {
		d.Pending = d.Pending[n:]
	} else {
		d.Current.Addr, d.Current.Len = d.Current.Addr+uint32(n), d.Current.Len-uint32(n)
	}
}
