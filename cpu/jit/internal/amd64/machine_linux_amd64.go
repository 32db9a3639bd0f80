package amd64

import (
	"errors"
	"fmt"
	"runtime"
	"unsafe"

	"golang.org/x/sys/cpu"
	"golang.org/x/sys/unix"

	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// Supported says whether this processor has the instructions that the compiler uses.
var Supported = cpu.X86.HasAVX && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// Reach is how far from the start of its memory compiled code can get: a 32-bit address and a 32-bit offset.
const Reach = 8 << 30

// A machine's own mapping has, in order: a guard, the stack, the gate, the table, and the code.
const (
	pageSize   = 4096
	stackStart = 2 * maxFrame
	gateStart  = stackStart + 128<<20
	tableStart = gateStart + pageSize
	codeStart  = tableStart + 8<<16
	mappingEnd = codeStart + 512<<20
)

// A HostFunction is Go code that a module may import. It takes up to three words.
type HostFunction func(a, b, c uint32) uint32

// The gate holds what passes between Go and compiled code, which runs as a coroutine on a stack of its own.
type gate struct {
	goStack, ownStack, memory, function uintptr
	request                             uint64 // 1 more than the index of a host function; 0 when the call is over
	words                               [3]uint64
}

// A Machine holds modules that share a memory and a table, and runs them. It is for one goroutine at a time.
type Machine struct {
	mapping []byte
	cleanup runtime.Cleanup
	gate    *gate
	used    int
	hosts   []HostFunction
	symbols map[string]int // offsets of the mapping, as are these two
	start   int
	resume  int
}

// callCode calls a routine that returns with the stack as it found it, and no other register.
func callCode(address uintptr)

// NewMachine takes a memory whose capacity is Reach, and which cannot be accessed beyond its length.
func NewMachine(memory []byte, imports map[string]HostFunction) (*Machine, error) {
	mapping, err := unix.Mmap(-1, 0, mappingEnd, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE|unix.MAP_NORESERVE)
	if err != nil {
		return nil, fmt.Errorf("reserving room for compiled code: %w", err)
	}
	m := &Machine{mapping: mapping, gate: (*gate)(unsafe.Pointer(&mapping[gateStart])), used: codeStart, symbols: map[string]int{}}
	m.cleanup = runtime.AddCleanup(m, unmap, mapping)
	if err = unix.Mprotect(mapping[stackStart:codeStart], unix.PROT_READ|unix.PROT_WRITE); err == nil {
		m.gate.memory = uintptr(unsafe.Pointer(unsafe.SliceData(memory)))
		err = m.write(m.gateCode(memory, imports))
	}
	if err != nil {
		m.Close()
		return nil, fmt.Errorf("making room for compiled code: %w", err)
	}
	return m, nil
}

func unmap(mapping []byte) { _ = unix.Munmap(mapping) } // it fails only for what is not a mapping

// Close frees the code.
func (m *Machine) Close() {
	m.cleanup.Stop()
	unmap(m.mapping)
	*m = Machine{}
}

// gateCode returns the routines that change stacks, and a stub for each host function.
func (m *Machine) gateCode(linear []byte, imports map[string]HostFunction) []byte {
	var a assembler
	here := func() int { return codeStart + len(a.code) }
	access := func(e encoding, r register, field uintptr) {
		a.op(e, e != callAt, r, memory(noRegister, 0))
		patch(a.code, len(a.code)-4, gateStart+int(field)-here())
	}
	words := func(e encoding) {
		for i, r := range argumentRegisters[:len(m.gate.words)] {
			access(e, r, unsafe.Offsetof(m.gate.words)+8*uintptr(i))
		}
	}
	enter := func() int {
		start := here()
		access(movOut, rsp, unsafe.Offsetof(m.gate.goStack))
		access(movIn, rsp, unsafe.Offsetof(m.gate.ownStack))
		access(movIn, memoryBase, unsafe.Offsetof(m.gate.memory))
		words(movIn)
		return start
	}
	leave := func(request int) {
		words(movOut)
		a.constant(scratch, int64(request))
		access(movOut, scratch, unsafe.Offsetof(m.gate.request))
		access(movOut, rsp, unsafe.Offsetof(m.gate.ownStack))
		access(movIn, rsp, unsafe.Offsetof(m.gate.goStack))
		a.bytes(ret)
	}
	stub := func(name string, f HostFunction) {
		m.symbols[name], m.hosts = here(), append(m.hosts, f)
		leave(len(m.hosts))
	}

	m.start = enter()
	access(callAt, 0, unsafe.Offsetof(m.gate.function))
	leave(0)
	m.resume = enter()
	a.bytes(ret)
	for name, f := range imports {
		stub(name, f)
	}
	stub("memory.copy", func(to, from, size uint32) uint32 { return uint32(copy(linear[to:][:size], linear[from:][:size])) })
	stub("memory.fill", func(to, with, size uint32) uint32 {
		fill(linear[to:][:size], byte(with))
		return 0
	})
	return a.code
}

func fill(bytes []byte, with byte) {
	if with == 0 || len(bytes) == 0 {
		clear(bytes)
		return
	}
	bytes[0] = with
	for done := 1; done < len(bytes); done *= 2 {
		copy(bytes[done:], bytes[:done])
	}
}

// write adds code. No page can be written and run at once.
func (m *Machine) write(code []byte) error {
	end := m.used + len(code)
	if end > mappingEnd {
		return errors.New("there is no room for more compiled code")
	}
	pages := m.mapping[m.used&^(pageSize-1) : (end+pageSize-1)&^(pageSize-1)]
	if err := unix.Mprotect(pages, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		return err
	}
	copy(m.mapping[m.used:], code)
	m.used = (end + functionAlignment - 1) &^ (functionAlignment - 1)
	return unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC)
}

// Install links an object with the host functions and with what earlier ones have exported.
func (m *Machine) Install(o *Object) error {
	base, addresses := m.used, map[int]int{tableSymbol: tableStart, copySymbol: m.symbols["memory.copy"], fillSymbol: m.symbols["memory.fill"]}
	for i, name := range o.imports {
		if addresses[i] = m.symbols[name]; addresses[i] == 0 {
			return fmt.Errorf("nothing exports %s", name)
		}
	}
	for i, start := range o.starts {
		addresses[len(o.imports)+i] = base + start
	}
	for _, r := range o.references {
		patch(o.code, r.at, addresses[r.symbol]-(base+r.at+4))
	}
	if err := m.write(o.code); err != nil {
		return err
	}
	for _, export := range o.exports {
		if export.Kind == wasm.FunctionKind {
			m.symbols[export.Name] = addresses[int(export.Index)]
		}
	}
	table := (*[1 << 16]uintptr)(unsafe.Pointer(&m.mapping[tableStart]))
	for i, start := range o.starts[:o.slotCount] {
		table[int(o.slot)+i] = m.address(base + start)
	}
	return nil
}

func (m *Machine) address(offset int) uintptr { return uintptr(unsafe.Pointer(&m.mapping[offset])) }

// Function returns a way to call an exported function of two words, which returns one.
func (m *Machine) Function(name string) func(a, b uint32) uint32 {
	const result = 1 // the first of resultRegisters, among the words
	g, function := m.gate, m.address(m.symbols[name])
	return func(a, b uint32) uint32 {
		g.function, g.ownStack, g.words[0], g.words[1] = function, m.address(gateStart), uint64(a), uint64(b)
		for callCode(m.address(m.start)); g.request != 0; callCode(m.address(m.resume)) {
			g.words[result] = uint64(m.hosts[g.request-1](uint32(g.words[0]), uint32(g.words[1]), uint32(g.words[2])))
		}
		return uint32(g.words[result])
	}
}
