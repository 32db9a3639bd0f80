package kernel

import "github.com/quadrant-emu/quadrant/kernel/abi"

// The kinds of argument, as a row spells them. They say what C type an argument has, and how a trace shows it.
const (
	// These have 32 bits in every program.
	kindInt        = 'd'
	kindUnsigned   = 'u'
	kindDescriptor = 'f'
	kindSignal     = 'g'
	kindFlags      = 'x' // or another int that reads best in hexadecimal
	kindMode       = 'o' // flags that read best in octal

	// These are as wide as the program's pointers.
	kindPointer = 'p'
	kindString  = 's' // a pointer to a path or a name
	kindSize    = 'z' // an unsigned long
	kindLong    = 'l'
	kindWord    = 'a' // a pointer or a number, as another argument decides

	// A 64-bit number takes two words, from an even one on, which may leave the word before it unused.
	kindWide   = 'q'
	kindUnused = '_'
)

// args holds a call's argument words. A handler begins by naming those that it uses, each by the method for its kind.
type args struct {
	words  [8]uint32
	traits traits
}

func (a *args) int(i int) int32         { return int32(a.words[i]) }
func (a *args) uint(i int) uint32       { return a.words[i] }
func (a *args) descriptor(i int) int32  { return int32(a.words[i]) }
func (a *args) signal(i int) abi.Signal { return abi.Signal(a.words[i]) }
func (a *args) flags(i int) uint32      { return a.words[i] }
func (a *args) pointer(i int) uint32    { return a.words[i] }
func (a *args) size(i int) uint32       { return a.words[i] }
func (a *args) long(i int) int32        { return int32(a.words[i]) }
func (a *args) word(i int) uint32       { return a.words[i] }
func (a *args) has(trait traits) bool   { return a.traits&trait != 0 }

// wide returns the 64-bit argument in words i and i+1, of which the second is the high half.
func (a *args) wide(i int) int64 { return int64(a.words[i+1])<<32 | int64(a.words[i]) }

// offset returns an off_t argument, which the large form of a call moves to the next pair of words.
func (a *args) offset(i int) int64 {
	if a.has(large) {
		return a.wide(i + i&1)
	}
	return int64(a.long(i))
}

const (
	registerArgs = 4
	firstArgSlot = 36 // argument i has its place at sp - firstArgSlot - 4*i
)

func (t *thread) loadArgs(call *row, a *args) error {
	a.traits = call.traits
	for i := range min(len(call.kinds), registerArgs) {
		a.words[i] = t.reg(regArg0 - i)
	}
	for i := registerArgs; i < len(call.kinds); i++ {
		word, fault := t.space().Read32(t.reg(regSP) - firstArgSlot - 4*uint32(i))
		if fault != nil {
			return fault
		}
		a.words[i] = word
	}
	return nil
}
