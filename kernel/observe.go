package kernel

// This file lets an embedder look into a machine between steps. Nothing here changes what a program sees.

import (
	"encoding/binary"
	"io"
	"time"

	"github.com/quadrant-emu/quadrant/cpu"
)

// ProcessInfo describes a process.
type ProcessInfo struct {
	Pid, Parent int
	// Command is the start of its command line.
	Command string
	// State is running, sleeping, stopped or zombie.
	State string
	// Call is the system call in which it sleeps, if any.
	Call string
	// CPU is the processor time that it has used, and Memory its resident bytes.
	CPU    time.Duration
	Memory int64
}

// Processes lists the processes, oldest first.
func (k *Kernel) Processes() []ProcessInfo {
	list := make([]ProcessInfo, len(k.processes))
	for i, p := range k.processes {
		info := &list[i]
		*info = ProcessInfo{Pid: int(p.pid), Command: p.commandLine, State: "sleeping", CPU: p.usage.User + p.usage.System}
		if p.parent != nil {
			info.Parent = int(p.parent.pid)
		}
		if p.memory != nil {
			info.Memory = p.memory.space.Resident()
		}
		switch t := p.busiestThread(); {
		case p.exited:
			info.State = "zombie"
		case p.stopped:
			info.State = "stopped"
		case t == nil:
		case t.runnable():
			info.State = "running"
		case t.call.Active:
			info.Call = k.callName(t.reg(regNumber))
		}
	}
	return list
}

// busiestThread returns a thread that can run, or else the first, or nil.
func (p *process) busiestThread() *thread {
	var chosen *thread
	for _, t := range p.threads {
		if chosen == nil || t.runnable() && !chosen.runnable() {
			chosen = t
		}
	}
	return chosen
}

// A CodeView shows where a process is in its program.
type CodeView struct {
	// PC is its next instruction, which for one in a system call is the place that the call returns to.
	PC uint32
	// Symbol names that place, if its file has a name for it.
	Symbol    string
	Registers [32]uint32
	// Instructions are those around PC that are in memory.
	Instructions []Instruction
}

// An Instruction is one line of a disassembly.
type Instruction struct {
	Address, Word uint32
	Text          string
}

// ViewCode disassembles the code that a process is running. It returns nil for one that has none.
func (k *Kernel) ViewCode(pid int) *CodeView {
	const before, after = 5, 6
	for _, p := range k.processes {
		t := p.busiestThread()
		if int(p.pid) != pid || t == nil || p.memory == nil {
			continue
		}
		view := &CodeView{PC: t.cpu.PC}
		if t.call.Active {
			view.PC = t.reg(regLink) &^ 3
		}
		view.Symbol = t.symbolize(view.PC)
		for n := range view.Registers {
			view.Registers[n] = t.reg(n)
		}
		for i := -before; i <= after; i++ {
			var bytes [4]byte
			if address := view.PC + uint32(4*i); t.space().Peek(address, bytes[:]) == nil {
				word := binary.BigEndian.Uint32(bytes[:])
				view.Instructions = append(view.Instructions, Instruction{address, word, cpu.Disassemble(word, address)})
			}
		}
		return view
	}
	return nil
}

// SetTrace replaces Config.Trace. Nil ends the tracing.
func (k *Kernel) SetTrace(w io.Writer) { k.trace = w }

// StepFiles is Step for a machine that is paused: the file system goes on loading and saving, and no program runs.
func (k *Kernel) StepFiles() {
	if k.fs.Poll() {
		k.storage.Wake()
	}
}
