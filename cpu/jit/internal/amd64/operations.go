package amd64

import "github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"

// A form is a family of WebAssembly's instructions that are lowered alike.
type form uint8

const (
	unknown form = iota
	loading
	storing
	zeroTesting // against zero
	extending   // an integer, or counting its bits
	extracting  // the bits of a double
	masking     // the sign of a double; detail is taken from the sign bit to make the mask
	converting  // a float, or to one; detail is the immediate, if the instruction has one

	comparing // integers; detail is the condition
	ordering  // doubles; likewise
	combining // integers, where no bit of the result depends on higher ones
	shifting  // detail is the digit for a constant count
	dividing  // detail is the register that has the result
	floating

	firstBinary = comparing
)

type operation struct {
	form   form
	code   encoding
	wide   bool // for integers: the result, or what is stored, can have more than 32 bits
	float  bool // the result is in an xmm register
	detail uint8
}

// The digits of shiftBy.
const rotateLeft, rotateRight, shiftLeft, shiftRight, shiftSigned = 0, 1, 4, 5, 7

// The modes of vroundsd, with its exception suppressed.
const toNearest, towardZero = 8, 11

var operations = func() (table [256]operation) {
	table = [...]operation{
		wasm.I32Load:    {form: loading, code: movIn},
		wasm.I64Load:    {form: loading, code: movIn, wide: true},
		wasm.F32Load:    {form: loading, code: single | 0x10, float: true},
		wasm.F64Load:    {form: loading, code: double | 0x10, float: true},
		wasm.I64Load8U:  {form: loading, code: movzxByte},
		wasm.I64Load16U: {form: loading, code: movzxHalf},
		wasm.I64Load32U: {form: loading, code: movIn},
		wasm.I32Store:   {form: storing, code: movOut},
		wasm.I64Store:   {form: storing, code: movOut, wide: true},
		wasm.F32Store:   {form: storing, code: single | 0x11},
		wasm.F64Store:   {form: storing, code: double | 0x11},
		wasm.I64Store8:  {form: storing, code: byteRegisters | 0x88},
		wasm.I64Store16: {form: storing, code: prefix66 | movOut},
		wasm.I64Store32: {form: storing, code: movOut},

		wasm.I32Eqz: {form: zeroTesting},
		wasm.I64Eqz: {form: zeroTesting},
		wasm.F64Eq:  {form: ordering, detail: uint8(notEqual)}, // of the mask and zero
		wasm.F64Ne:  {form: ordering, detail: uint8(equal)},
		wasm.F64Lt:  {form: ordering, detail: uint8(above)},
		wasm.F64Gt:  {form: ordering, detail: uint8(above)},
		wasm.F64Le:  {form: ordering, detail: uint8(aboveOrEqual)},
		wasm.F64Ge:  {form: ordering, detail: uint8(aboveOrEqual)},

		wasm.F32Sqrt:    {form: converting, code: single | 0x51, float: true},
		wasm.F32Add:     {form: floating, code: single | 0x58, float: true},
		wasm.F32Sub:     {form: floating, code: single | 0x5c, float: true},
		wasm.F32Mul:     {form: floating, code: single | 0x59, float: true},
		wasm.F32Div:     {form: floating, code: single | 0x5e, float: true},
		wasm.F64Abs:     {form: masking, code: packed | 0x54, float: true, detail: 1},
		wasm.F64Neg:     {form: masking, code: packed | 0x57, float: true},
		wasm.F64Trunc:   {form: converting, code: vroundsd, float: true, detail: towardZero},
		wasm.F64Nearest: {form: converting, code: vroundsd, float: true, detail: toNearest},
		wasm.F64Sqrt:    {form: converting, code: double | 0x51, float: true},
		wasm.F64Add:     {form: floating, code: double | 0x58, float: true},
		wasm.F64Sub:     {form: floating, code: double | 0x5c, float: true},
		wasm.F64Mul:     {form: floating, code: double | 0x59, float: true},
		wasm.F64Div:     {form: floating, code: double | 0x5e, float: true},

		wasm.I32WrapI64:        {form: extending, code: movIn},
		wasm.I64TruncF64S:      {form: converting, code: double | 0x2c, wide: true},
		wasm.F32DemoteF64:      {form: converting, code: double | 0x5a, float: true},
		wasm.F64ConvertI64S:    {form: converting, code: double | 0x2a, wide: true, float: true},
		wasm.F64PromoteF32:     {form: converting, code: single | 0x5a, float: true},
		wasm.I64ReinterpretF64: {form: extracting, code: vmovqOut, wide: true},
		wasm.F64ReinterpretI64: {form: converting, code: vmovqIn, wide: true, float: true},
		wasm.I32ReinterpretF32: {form: extracting, code: vmovqOut},
		wasm.F32ReinterpretI32: {form: converting, code: vmovqIn, float: true},
		wasm.I64Extend8S:       {form: extending, code: byteRegisters | map0F | 0xbe, wide: true},
		wasm.I64Extend16S:      {form: extending, code: map0F | 0xbf, wide: true},
		wasm.I64Extend32S:      {form: extending, code: movsxd, wide: true},

		255: {},
	}

	// Both sizes of integer have these, in the same order.
	for i, cond := range []condition{equal, notEqual, less, below, greater, above, lessOrEqual, belowOrEqual, greaterOrEqual, aboveOrEqual} {
		o := operation{form: comparing, detail: uint8(cond)}
		table[int(wasm.I32Eq)+i], table[int(wasm.I64Eq)+i] = o, o
	}
	const counts = 3 // they come before add
	for i, o := range []operation{
		{form: extending, code: prefixF3 | map0F | 0xbd}, // clz
		{form: extending, code: prefixF3 | map0F | 0xbc}, // ctz
		{form: extending, code: prefixF3 | map0F | 0xb8}, // popcnt
		{form: combining, code: add},
		{form: combining, code: sub},
		{form: combining, code: imul},
		{form: dividing, code: idiv, detail: uint8(rax)},
		{form: dividing, code: div, detail: uint8(rax)},
		{}, // rem_s, for which x86 faults on overflow
		{form: dividing, code: div, detail: uint8(rdx)},
		{form: combining, code: and},
		{form: combining, code: or},
		{form: combining, code: xor},
		{form: shifting, code: shlx, detail: shiftLeft},
		{form: shifting, code: sarx, detail: shiftSigned},
		{form: shifting, code: shrx, detail: shiftRight},
		{form: shifting, detail: rotateLeft},
		{form: shifting, detail: rotateRight},
	} {
		table[int(wasm.I32Add)-counts+i] = o
		o.wide = true
		table[int(wasm.I64Add)-counts+i] = o
	}
	return table
}()
