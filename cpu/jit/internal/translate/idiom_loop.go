package translate

import (
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
)

// A wordLoop goes through memory a word at a time, to copy, fill, compare or search. libc's string/word.h is written in
// this shape, from which any part but the count may be left out:
//
//	top: ldw,ma   4(from),loaded
//	     shrpw    kept,loaded,sar,value    the source is skewed against the other addresses
//	     copy     loaded,kept
//	     ldw,ma   4(other),rival
//	     cmpb,<>,n value,rival,out
//	     uxor,nbz loaded,pattern,r0        once or twice: stop at a byte that equals the pattern's
//	     b,n      out
//	     stw,ma   value,4(to)              or in the delay slot
//	     addib,<> -1,count,top
//
// A copy may also go downwards, with -4 and ,mb. A register that the loop lacks is zero here.
type wordLoop struct {
	from, other, to, count     uint8
	loaded, kept, value, rival uint8
	patterns                   []uint8
	down                       bool
}

// A loopReader looks no further than the first instruction that does not fit, since to look marks code as seen.
type loopReader struct {
	wordLoop
	source Source
	pc     uint32
	in     isa.Inst
}

func (r *loopReader) advance() {
	r.pc += 4
	r.in, _ = r.source.Instruction(r.pc)
}

// access takes a load or a store that steps its base by a word, and returns the base and the data's register.
func (r *loopReader) access(op isa.Op) (base, data uint8) {
	in := r.in
	want := isa.Inst{Op: op, Size: isa.Word, Flags: isa.Modify | isa.After, Imm: 4, B: in.B, T: in.T, Len: in.Len}
	if r.down {
		want.Flags, want.Imm = isa.Modify, -4
	}
	if in != want || in.B == 0 {
		return 0, 0
	}
	r.advance()
	return in.B, in.T
}

// skew takes the shift that joins two words, if there is one, and reports whether all is well.
func (r *loopReader) skew() bool {
	in := r.in
	if r.value = r.loaded; in.Op != isa.ShiftPair {
		return true
	}
	kept, loaded := in.A, in.B
	if r.down {
		kept, loaded = loaded, kept
	}
	r.kept, r.value = kept, in.T
	if in.Flags != isa.Variable || in.Cond != isa.Never || loaded != r.loaded || kept == 0 {
		return false
	}
	r.advance()
	if r.in != (isa.Inst{Op: isa.Or, A: loaded, T: kept}) {
		return false
	}
	r.advance()
	return true
}

// exits takes the tests that leave the loop early, and reports whether all is well.
func (r *loopReader) exits() bool {
	const maxPatterns = 2
	in := &r.in
	if r.other, r.rival = r.access(isa.Load); r.other != 0 {
		if in.Op != isa.CompareBranch || in.Flags != isa.Nullify || in.Nullifies(false) || in.Cond != isa.Equal|isa.Not ||
			in.A != r.value || in.B != r.rival {
			return false
		}
		r.advance()
	}
	for len(r.patterns) < maxPatterns && *in == (isa.Inst{Op: isa.UnitXor, Cond: isa.SomeByteZero | isa.Not, A: r.loaded, B: in.B}) {
		r.patterns = append(r.patterns, in.B)
		if r.advance(); in.Op != isa.Branch {
			return false
		}
		r.advance()
	}
	return true
}

// store takes the loop's store, if it comes next, and reports whether all is well.
func (r *loopReader) store() bool {
	to, value := r.access(isa.Store)
	if r.to = to; r.from == 0 {
		r.value = value
	}
	return to == 0 || value == r.value
}

// closes takes the branch back to top with its delay slot, and reports whether they are there.
func (r *loopReader) closes(top uint32) bool {
	in := r.in
	if in.Op != isa.AddBranch || in.Flags != isa.Immediate || in.Operand() != -1 || in.Cond != isa.Equal|isa.Not || r.pc+uint32(in.Imm) != top {
		return false
	}
	r.count = in.B
	r.advance()
	return r.in == isa.Inst{Op: isa.Or} || r.to == 0 && r.store() && r.to != 0
}

func recogniseWordLoop(source Source, n *node) idiom {
	r := loopReader{source: source, pc: n.pc, in: n.in}
	r.down = n.in.Imm < 0
	if r.from, r.loaded = r.access(isa.Load); r.from != 0 && (!r.skew() || !r.down && !r.exits()) {
		return nil
	}
	if !r.store() || !r.closes(n.pc) || !r.isSound() {
		return nil
	}
	return new(r.wordLoop)
}

// isSound reports whether each register has one part to play.
func (l *wordLoop) isSound() bool {
	written, constants := append(l.pointers(), l.count), l.patterns
	if l.from != 0 {
		written = append(written, l.loaded)
	} else {
		constants = []uint8{l.value}
	}
	if l.kept != 0 {
		written = append(written, l.kept, l.value)
	}
	if l.other != 0 {
		written = append(written, l.rival)
	}
	return areDistinct(written...) && setOf(written...)&setOf(constants...) == 0 && (l.other == 0 || l.to == 0)
}

func (l *wordLoop) pointers() []uint8 {
	return slices.DeleteFunc([]uint8{l.from, l.other, l.to}, func(r uint8) bool { return r == 0 })
}

// extent covers only the loop's first instruction, before which whole turns are skipped.
func (l *wordLoop) extent() (uint32, effect) {
	stepped := setOf(l.from, l.other, l.to, l.count, l.kept)
	f := effect{uses: stepped | setOf(l.patterns...), defines: stepped | setOf(l.loaded), exposes: true}
	if l.kept != 0 {
		f.uses |= setOf(sar)
	} else if l.from == 0 {
		f.uses |= setOf(l.value)
	}
	return 1, f
}
