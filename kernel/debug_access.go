package kernel

import (
	"encoding/binary"
	"errors"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// errTraceeAddress is a bad address in the traced process, as opposed to one in the debugger.
var errTraceeAddress = errors.Join(errors.New("bad address in the traced process"), abi.EFAULT)

func traceeError(f *mem.Fault) error {
	if err := faultError(f); err == nil || wait.WillRetry(err) || errors.Is(err, mem.ErrNoMemory) {
		return err
	}
	return errTraceeAddress
}

// poke writes to the process's memory. A page of text becomes its own copy, so a breakpoint
// reaches neither the file nor another process, and the engine drops what it had translated.
func (p *process) poke(addr uint32, data []byte) error {
	space := p.memory.space
	for at := uint64(addr); at < uint64(addr)+uint64(len(data)); at = at&^mem.PageMask + mem.PageSize {
		// A debugger that uses ttrace may have protected the page itself, to watch it.
		r, mapped := space.RegionAt(uint32(at))
		if !mapped || at < mem.PageSize || r.Prot&(mem.Write|mem.Exec) == 0 && !p.trace.threaded {
			return errTraceeAddress
		}
	}
	return traceeError(space.Poke(addr, data))
}

// copyTracee moves bytes between addr in a traced process and a buffer of the caller.
func (t *thread) copyTracee(p *process, addr uint32, buffer abi.Iovec, write bool) error {
	x, err := file.NewTransfer(t, buffer)
	for err == nil && x.Remaining() > 0 {
		at, data := addr+uint32(x.Done()), x.Chunk(file.ChunkSize)
		if write {
			if data, err = x.Peek(file.ChunkSize); err == nil {
				err = p.poke(at, data)
			}
			if err == nil {
				x.Advance(len(data))
			}
		} else if err = traceeError(p.memory.space.Peek(at, data)); err == nil {
			_, err = x.Put(data)
		}
		if err == nil {
			err = x.Yield()
		}
	}
	return err
}

func encoded(value any) []byte {
	data, _ := binary.Append(nil, binary.BigEndian, value) // callers pass values of fixed size
	return data
}

// storePart stores the first size bytes of a structure, for the calls that are told how much room there is.
func (t *thread) storePart(addr uint32, value any, size uint32, tooLarge abi.Errno) error {
	data := encoded(value)
	if uint64(size) > uint64(len(data)) {
		return tooLarge
	}
	return t.WriteBytes(addr, data[:size])
}

// loadPart replaces the first size bytes of a structure.
func (t *thread) loadPart(addr uint32, into any, size uint32, tooLarge abi.Errno) error {
	data := encoded(into)
	if uint64(size) > uint64(len(data)) {
		return tooLarge
	}
	if err := t.ReadBytes(addr, data[:size]); err != nil {
		return err
	}
	_, err := binary.Decode(data, binary.BigEndian, into)
	return err
}

// storePath gives the debugger as much of the latest exec's path, with its NUL, as there is room for.
func (t *thread) storePath(p *process, addr, size uint32) error {
	path := []byte(p.trace.path + "\x00")
	return t.WriteBytes(addr, path[:min(uint32(len(path)), size)])
}

// Offsets in abi.SaveState.
const (
	stateGR      = 4
	stateSAR     = 128
	statePCHead  = 132
	statePCTail  = 140
	statePSW     = 164
	stateSR0     = 176
	stateFR      = 256
	stateFREnd   = 512
	stateWide    = 640
	stateWideEnd = 896
	stateSize    = 1152
)

func writableRegister(offset uint32) bool {
	return offset >= stateGR && offset <= stateSAR || offset >= statePCHead && offset < statePCTail+8 || offset == statePSW ||
		offset >= stateSR0 && offset < stateSR0+16 || offset >= stateFR && offset < stateFREnd ||
		offset >= stateWide+8 && offset < stateWideEnd
}

func validRegisters(offset, size uint32) bool { return offset%4 == 0 && offset <= stateSize-size }

// readRegisters returns part of the save_state of a stopped thread.
func (t *thread) readRegisters(offset, size uint32) []byte {
	return encoded(t.registersAt(t.debug.stop.interruption()))[offset : offset+size]
}

// writeRegisters changes part of the save_state of a stopped thread, and reports whether that part may be changed.
func (t *thread) writeRegisters(offset uint32, data []byte) bool {
	if !writableRegister(offset) || !writableRegister(offset+uint32(len(data))-4) {
		return false
	}
	state, before := t.saveState(), t.cpu
	image := encoded(&state)
	copy(image[offset:], data)
	_, _ = binary.Decode(image, binary.BigEndian, &state)
	if offset >= stateWide {
		for i := range state.GR {
			state.GR[i] = uint32(state.Wide[i+1])
		}
	}
	t.restoreState(&state)
	// A call that has begun cannot go on with other arguments: it starts afresh, if the PC is still its own.
	changed := [5]uint64(before.GR[regNumber:]) != [5]uint64(t.cpu.GR[regNumber:]) || before.GR[regSP] != t.cpu.GR[regSP]
	if t.call.Active && (t.cpu.PC != before.PC || changed && t.call.Traced == callBegun) {
		t.abandonCall()
	}
	return true
}
