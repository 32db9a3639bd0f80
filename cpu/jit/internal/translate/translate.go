// Package translate turns PA-RISC code into WebAssembly, a guest function at a time.
//
// Guest registers are cached in locals, but every result that could be seen is also stored to core.Registers. So the
// state in memory is exact wherever code may leave, and leaving needs no more than a program counter. Whatever is
// rare, and every trap, is left to the interpreter.
//
// A translated function takes (cell, target, fuel, stack) and returns (next, fuel). A guest call is a real call, after
// which the caller compares next with its return address. If they differ it returns next in turn, up to the
// dispatcher if need be: the WebAssembly stack is only a prediction, and holds no guest state.
package translate

import (
	"fmt"

	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
)

// A cell says where the translation of an address starts: the low half is a slot of the function table, and the high
// half an entry point of that function. A zero cell leads to the runtime's handler of misses.
const (
	Slots      = 1 << 14
	labelShift = 16
	slotMask   = 1<<labelShift - 1
)

// SlotOf returns the function that a cell leads to.
func SlotOf(cell uint32) uint32 { return cell & slotMask }

// Shared is the part of linear memory through which translated code and its engine talk.
type Shared struct {
	// Cells holds, for each page of the running space, the offset of an array with a cell for each of its words.
	// Zero will do for a page without any, as the first page of linear memory is all zeros.
	Cells [1 << 20]uint32
	// Gaps counts, for each slot, how often the function came to code that it lacks. LastGap is the latest such slot.
	Gaps    [Slots]uint32
	LastGap uint32
	// Surprises counts the predicted TLB entries that were wrong. LastSurprised is the slot of the latest.
	Surprises, LastSurprised uint32
	Entries                  [1 << 12]uint32
	// Missed is the latest address that was found to have no translation.
	Missed uint32
	// JumpSite and JumpTarget describe the latest computed jump that went somewhere new.
	JumpSite, JumpTarget uint32
	// Span describes the latest lookup for several accesses that failed.
	Span struct {
		Addr         uint32
		Slot, Length uint16
	}
}

// A Layout gives the offsets in linear memory of a core.Registers, a mem.TLB and a Shared.
type Layout struct{ Registers, TLB, Shared uint32 }

// A Source is a stretch of guest code that is mapped, and stays valid, as a whole.
type Source interface {
	// Contains reports whether an address is in the stretch.
	Contains(addr uint32) bool
	// Seen reports whether the instruction at an address has been run or translated before.
	Seen(addr uint32) bool
	// Instruction returns the instruction at an address, if it is at hand.
	Instruction(addr uint32) (isa.Inst, bool)
	// Targets returns where the computed jump at an address has gone.
	Targets(site uint32) []uint32
	// Claimed reports whether an address starts a translation that is better entered than repeated.
	Claimed(addr uint32) bool
	// Straddles reports whether the access at an address had better not share its lookup with later ones.
	Straddles(addr uint32) bool
	// Cell returns the offset in linear memory of an address's cell.
	Cell(addr uint32) uint32
}

// A Request asks for the translation of the code that can be reached from Root without a call.
type Request struct {
	Layout Layout
	Source Source
	Root   uint32
	Slot   uint32
	Index  uint32 // among the translations of its module
	// AlignedStack permits the assumption that sp is a multiple of 64, as the calling convention has it. Where it
	// is not, the code counts a gap and leaves the instruction to the interpreter.
	AlignedStack bool
	// Predict lets chained loads presume that their TLB entries stay the same.
	Predict bool
	// CheckedBounds says that the host spends instructions on checking each address.
	CheckedBounds bool
}

// An Entry is an address at which a function can be entered.
type Entry struct{ Addr, Cell uint32 }

// A Result is a translation, ready for Link.
type Result struct {
	Function wasm.Function
	Entries  []Entry
	Size     int // in guest instructions
}

// Translate answers a request.
func Translate(r Request) Result {
	g := exploreAround(r.Source, r.Root)
	top := arrange(g)
	e := newEmitter(r, g)
	e.function(top)

	function := wasm.Function{Name: fmt.Sprintf("guest_%x", r.Root), Signature: guestSignature, Code: e.Code}
	result := Result{Function: function, Size: g.size, Entries: []Entry{{g.root.pc, r.Slot}}}
	for _, b := range g.blocks[1:] {
		if head := b.nodes[0]; b.label != 0 && head.isPublic() && head.kind == instruction {
			result.Entries = append(result.Entries, Entry{head.pc, r.Slot | b.label<<labelShift})
		}
	}
	return result
}
