package amd64

import "encoding/binary"

// A register is one of the 16 general ones, by its number in an instruction, or 16 more for an xmm register.
type register uint8

const (
	rax register = iota
	rcx
	rdx
	rbx
	rsp
	rbp
	rsi
	rdi
	r8
	r9
	r10
	r11
	r12
	r13
	r14
	r15
	xmm0

	noRegister register = 255
)

// No web gets these. Division needs the first two anyway.
const (
	scratch, scratch2           = rax, rdx
	floatScratch, floatScratch2 = xmm0 + 15, xmm0 + 14
	memoryBase                  = r15
)

type registerSet uint32

const (
	generalRegisters registerSet = 0xffff &^ (1<<scratch | 1<<scratch2 | 1<<rsp | 1<<memoryBase)
	floatRegisters   registerSet = 0xffff << xmm0 &^ (1<<floatScratch | 1<<floatScratch2)
)

// The calling convention. A translation's results are its second and third arguments, updated, so they stay in place.
var (
	argumentRegisters = []register{rcx, rbx, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14}
	resultRegisters   = argumentRegisters[1:]
)

// A condition is the low half of the opcode of a jcc, a setcc or a cmovcc.
type condition uint8

const (
	below condition = 2 + iota
	aboveOrEqual
	equal
	notEqual
	belowOrEqual
	above
)

const (
	less condition = 12 + iota
	greaterOrEqual
	lessOrEqual
	greater
)

func (c condition) not() condition { return c ^ 1 }

// An encoding is an opcode in the low byte, with what goes around it. Prefixes and maps are numbered as in VEX.
type encoding uint32

const (
	prefixShift, mapShift, digitShift = 8, 10, 12

	prefix66, prefixF3, prefixF2 encoding = 1 << prefixShift, 2 << prefixShift, 3 << prefixShift
	map0F, map0F38, map0F3A      encoding = 1 << mapShift, 2 << mapShift, 3 << mapShift

	vex           encoding = 1 << 15
	byteRegisters encoding = 1 << 16 // without a REX prefix, four of them would mean ah to bh
	takesByte     encoding = 1 << 17 // as an immediate

	single, double, packed = vex | prefixF3 | map0F, vex | prefixF2 | map0F, vex | prefix66 | map0F
)

// digit returns the encoding with an extension of its opcode, which takes the place of the register.
func (e encoding) digit(n uint8) encoding { return e | encoding(n)<<digitShift }

// Instructions whose register is the destination, unless they are named Out.
const (
	add, or, and, sub, xor, cmp encoding = 0x03, 0x0b, 0x23, 0x2b, 0x33, 0x3b

	movsxd, test, movOut, movIn, lea encoding = 0x63, 0x85, 0x89, 0x8b, 0x8d

	imulBy, combineWith, combineWithByte, shiftBy, movOutImmediate, testWith encoding = 0x69, 0x81, 0x83, 0xc1, 0xc7, 0xf7

	div, idiv        encoding = 0xf7 | 6<<digitShift, 0xf7 | 7<<digitShift
	callAt, jumpAt   encoding = 0xff | 2<<digitShift, 0xff | 4<<digitShift
	imul, cmov, set           = map0F | 0xaf, map0F | 0x40, map0F | 0x90
	movzxByte                 = map0F | 0xb6
	movzxHalf                 = map0F | 0xb7
	shlx, sarx, shrx          = vex | prefix66 | map0F38 | 0xf7, vex | prefixF3 | map0F38 | 0xf7, vex | prefixF2 | map0F38 | 0xf7

	vmovupsIn, vmovupsOut = vex | map0F | 0x10, vex | map0F | 0x11
	vmovqIn, vmovqOut     = packed | 0x6e, packed | 0x7e
	vucomisd              = packed | 0x2e
	vcmpsd                = double | takesByte | 0xc2
	vroundsd              = vex | prefix66 | map0F3A | takesByte | 0x0b
)

// Instructions without a ModRM byte.
const (
	callNear, jumpNear, jumpShort, jumpShortIf, ret, breakpoint, signExtend = 0xe8, 0xe9, 0xeb, 0x70, 0xc3, 0xcc, 0x99

	rex, rexWide = 0x40, 0x48
)

const functionAlignment = 32

// An operand is a register, or base + index<<scale + offset. With no base, the offset is from the next instruction.
type operand struct {
	base, index register
	scale       uint8
	isMemory    bool
	offset      int32
}

func direct(r register) operand { return operand{base: r, index: noRegister} }

func memory(base register, offset int32) operand {
	return operand{base: base, index: noRegister, isMemory: true, offset: offset}
}

func indexed(base, index register, scale uint8, offset int32) operand {
	return operand{base: base, index: index, scale: scale, isMemory: true, offset: offset}
}

type assembler struct {
	code       []byte
	references []reference
}

func (a *assembler) bytes(b ...byte) { a.code = append(a.code, b...) }

func (a *assembler) word(n int32) { a.code = binary.LittleEndian.AppendUint32(a.code, uint32(n)) }

func (a *assembler) align(size int) {
	for len(a.code)%size != 0 {
		a.bytes(breakpoint)
	}
}

// patch sets the word at an offset of some code.
func patch(code []byte, at, n int) { binary.LittleEndian.PutUint32(code[at:], uint32(n)) }

// refer says that the last word is the distance to a symbol.
func (a *assembler) refer(symbol int) {
	a.references = append(a.references, reference{len(a.code) - 4, symbol})
}

func fitsByte(n int64) bool { return n == int64(int8(n)) }

// op appends an instruction with a register and one more operand. One with a digit takes register 0.
func (a *assembler) op(e encoding, wide bool, r register, o operand) { a.op3(e, wide, r, 0, o) }

// op3 is op with the first source of a VEX instruction.
func (a *assembler) op3(e encoding, wide bool, r, source register, o operand) {
	high := func(r register) byte {
		if r == noRegister {
			return 0
		}
		return byte(r) >> 3 & 1
	}
	extension, prefix, table := high(r)<<2|high(o.index)<<1|high(o.base), byte(e>>prefixShift&3), byte(e>>mapShift&3)
	var w byte
	if wide {
		w = 1
	}
	if e&vex != 0 {
		a.bytes(0xc4, ^extension<<5|table, w<<7|^byte(source)&15<<3|prefix)
	} else {
		if prefix != 0 {
			a.bytes([...]byte{1: 0x66, 0xf3, 0xf2}[prefix])
		}
		if extension != 0 || wide || e&byteRegisters != 0 {
			a.bytes(rex | w<<3 | extension)
		}
		if table != 0 { // the other two are used only with VEX
			a.bytes(0x0f)
		}
	}
	a.bytes(byte(e))
	a.modRM(byte(r)&7|byte(e>>digitShift&7), o)
}

func (a *assembler) modRM(field byte, o operand) {
	const noOffset, byteOffset, wordOffset, isRegister, hasSIB, relative = 0x00, 0x40, 0x80, 0xc0, 4, 5
	base := byte(o.base) & 7
	mode := byte(wordOffset)
	switch {
	case !o.isMemory:
		a.bytes(isRegister | field<<3 | base)
		return
	case o.base == noRegister:
		a.bytes(field<<3 | relative)
		a.word(o.offset)
		return
	case o.offset == 0 && base != relative:
		mode = noOffset
	case fitsByte(int64(o.offset)):
		mode = byteOffset
	}
	switch {
	case o.index != noRegister:
		a.bytes(mode|field<<3|hasSIB, o.scale<<6|byte(o.index)&7<<3|base)
	case base == hasSIB:
		a.bytes(mode|field<<3|hasSIB, hasSIB<<3|base)
	default:
		a.bytes(mode | field<<3 | base)
	}
	switch mode {
	case byteOffset:
		a.bytes(byte(o.offset))
	case wordOffset:
		a.word(o.offset)
	}
}

// combineWith appends one of add to cmp, with an immediate.
func (a *assembler) combineWith(e encoding, wide bool, o operand, n int64) {
	if digit := uint8(e >> 3); fitsByte(n) {
		a.op(combineWithByte.digit(digit), wide, 0, o)
		a.bytes(byte(n))
	} else {
		a.op(combineWith.digit(digit), wide, 0, o)
		a.word(int32(n))
	}
}

// constant loads a register, and leaves the flags alone.
func (a *assembler) constant(r register, n int64) {
	const movImmediate = 0xb8
	switch {
	case n == int64(uint32(n)):
		if r >= r8 {
			a.bytes(rex | 1)
		}
		a.bytes(movImmediate | byte(r)&7)
		a.word(int32(n))
	case n == int64(int32(n)):
		a.op(movOutImmediate, true, 0, direct(r))
		a.word(int32(n))
	default:
		a.bytes(rexWide|byte(r)>>3, movImmediate|byte(r)&7)
		a.code = binary.LittleEndian.AppendUint64(a.code, uint64(n))
	}
}

// fetch and put move the whole of a register.
func (a *assembler) fetch(r register, from operand) {
	switch {
	case from == direct(r):
	case r >= xmm0:
		a.op(vmovupsIn, false, r, from)
	default:
		a.op(movIn, true, r, from)
	}
}

func (a *assembler) put(r register, to operand) {
	switch {
	case to == direct(r):
	case r >= xmm0:
		a.op(vmovupsOut, false, r, to)
	default:
		a.op(movOut, true, r, to)
	}
}
