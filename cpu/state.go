// Package cpu executes the unprivileged instructions of PA-RISC 1.1, and of PA-RISC 2.0 in narrow mode.
//
// The address space is flat: space registers hold what a program puts in them, but select nothing.
package cpu

import (
	"fmt"

	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// GatewayPage is the page that programs branch into for a system call. It needs no mapping.
const GatewayPage = 0xC0000000

// State is everything a thread keeps in the processor. It is plain data; the zero value needs only a Jump.
type State struct {
	// GR holds the general registers. A 32-bit program's values are the low halves. GR[0] must stay zero.
	GR [32]uint64 `save:"GR"`
	// FR holds the floating-point registers. The left (L) word of each is its high half, and that of FR[0] is
	// the status register.
	FR [32]uint64 `save:"FR"`
	// Carry has a bit set for each bit position that carried out in the last addition. Only the top bit of each
	// four is architectural: see PSW.
	Carry uint64 `save:"Carry"`
	// PC and NextPC are the front and back of the instruction address queue, without privilege bits. They differ
	// by other than 4 in the delay slot of a taken branch.
	PC         uint32    `save:"PC"`
	NextPC     uint32    `save:"NextPC"`
	SAR        uint32    `save:"SAR"` // the shift amount register, cr11
	SR         [8]uint32 `save:"SR"`  // the space registers
	CR26       uint64    `save:"CR26"`
	CR27       uint64    `save:"CR27"`       // readable by programs; cr27 is the thread pointer
	Timer      uint64    `save:"Timer"`      // the interval timer, cr16, which advances by one for each instruction
	Nullify    bool      `save:"Nullify"`    // PSW[N]: the instruction at PC is to be skipped
	DivideStep bool      `save:"DivideStep"` // PSW[V]
}

// Jump makes execution continue at addr, whose privilege bits are ignored.
func (s *State) Jump(addr uint32) {
	s.PC, s.NextPC, s.Nullify = addr&^3, addr&^3+4, false
}

// Skip steps over the instruction at PC, as after emulating it.
func (s *State) Skip() {
	s.PC, s.NextPC, s.Nullify = s.NextPC, s.NextPC+4, false
}

// The positions of the fields of the processor status word.
const (
	pswNullify    = 1 << 21
	pswDivideStep = 1 << 17
	pswUser       = 1<<18 | 0xf // C, Q, P, D and I: translation, protection and interrupts are on
	pswLowCarry   = 8
	pswHighCarry  = 32
)

func carryPosition(digit int) int {
	if digit < 8 {
		return pswLowCarry + digit
	}
	return pswHighCarry + digit - 8
}

// PSW returns the processor status word. Its low half is the PA-RISC 1.1 one.
func (s *State) PSW() uint64 {
	psw := uint64(pswUser)
	if s.Nullify {
		psw |= pswNullify
	}
	if s.DivideStep {
		psw |= pswDivideStep
	}
	for digit := range 16 {
		psw |= s.Carry >> (4*digit + 3) & 1 << carryPosition(digit)
	}
	return psw
}

// SetPSW sets the fields of the processor status word that a program can affect: N, V and the carry bits.
func (s *State) SetPSW(psw uint64) {
	s.Nullify, s.DivideStep, s.Carry = psw&pswNullify != 0, psw&pswDivideStep != 0, 0
	for digit := range 16 {
		s.Carry |= psw >> carryPosition(digit) & 1 << (4*digit + 3)
	}
}

// StopKind says why an Engine stopped.
type StopKind uint8

// The reasons to stop. For all but StopBudget and StopGateway, PC is the instruction at fault, which has had no
// effect: running again retries it.
const (
	StopBudget      StopKind = iota // the budget is spent
	StopGateway                     // PC is in GatewayPage, and the delay slot has run
	StopFault                       // an access failed: see Stop.Fault
	StopUnaligned                   // Stop.Addr is not a multiple of the operand's size
	StopIllegal                     // no such instruction
	StopPrivileged                  // a privileged instruction or register
	StopBreak                       // a break instruction
	StopOverflow                    // signed overflow in a trapping addition or subtraction
	StopConditional                 // a trap on condition, which is how millicode reports division by zero
	StopFloat                       // an enabled floating-point exception: see Stop.Exceptions
)

var stopNames = [...]string{
	"end of time slice", "system call", "memory fault", "unaligned access", "illegal instruction",
	"privileged instruction", "break instruction", "integer overflow", "conditional trap", "floating-point exception",
}

func (k StopKind) String() string {
	if int(k) < len(stopNames) {
		return stopNames[k]
	}
	return fmt.Sprintf("stop %d", k)
}

// The floating-point exceptions, placed as the enable bits of the status register.
const (
	FloatInexact = 1 << iota
	FloatUnderflow
	FloatOverflow
	FloatDivideByZero
	FloatInvalid
)

// A Stop is the outcome of Engine.Run.
type Stop struct {
	Kind        StopKind
	Exceptions  uint8      // for StopFloat, the enabled exceptions that occurred
	Addr        uint32     // the data address for StopFault and StopUnaligned, otherwise PC
	Instruction uint32     // the instruction word at fault, if it could be fetched
	Fault       *mem.Fault // for StopFault
	Executed    int64      // instructions run; translated code estimates it
}

// An Engine runs threads. One engine serves all the spaces of one arena.
type Engine interface {
	// Run executes from state.PC until something needs the kernel, or for about budget instructions.
	Run(state *State, space *mem.Space, budget int64) Stop
}
