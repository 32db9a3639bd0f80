package xz

// This file undoes the filters for x86 code, which make the targets of calls absolute so that they repeat.
// They matter here because some versions of 7-Zip apply them to any file with execute permission.

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
)

const (
	opCall, opJump = 0xe8, 0xe9
	operandSize    = 4
)

// A branchReader copies code, and lets operand supply the bytes that follow each one.
type branchReader struct {
	code     *bufio.Reader
	operand  func(op byte) (target uint32, found bool, err error)
	position int64 // in the output, after the byte at hand
	previous byte
	buffer   [operandSize]byte
	pending  []byte
}

func (r *branchReader) Read(p []byte) (int, error) {
	for i := range p {
		if r.position++; len(r.pending) > 0 {
			p[i], r.pending = r.pending[0], r.pending[1:]
			r.previous = p[i]
			continue
		}
		op, err := r.code.ReadByte()
		if err != nil {
			return i, err
		}
		target, found, err := r.operand(op)
		if err != nil {
			return i, unexpected(err)
		}
		if p[i], r.previous = op, op; found {
			r.pending = binary.LittleEndian.AppendUint32(r.buffer[:0], target)
		}
	}
	return len(p), nil
}

func (r *branchReader) relative(target uint32) uint32 { return target - uint32(r.position+operandSize) }

// isNear reports whether the top byte of a displacement is only its sign.
func isNear(top byte) bool { return top == 0 || top == 0xff }

// NewX86 undoes the filter BCJ.
func NewX86(data io.Reader) io.Reader {
	r := &branchReader{code: bufio.NewReader(data)}
	// Bit n of passed is set if an opcode n bytes back was left alone. Its operand overlaps the one at hand.
	var passed uint8
	r.operand = func(op byte) (uint32, bool, error) {
		if passed = passed << 1 & 0b1110; op != opCall && op != opJump {
			return 0, false, nil
		}
		operand, err := r.code.Peek(operandSize)
		if errors.Is(err, io.EOF) {
			return 0, false, nil
		} else if err != nil {
			return 0, false, err
		}
		back := bits.Len8(passed >> 1)
		if bits.OnesCount8(passed) > 1 || back > 0 && isNear(operand[3-back]) || !isNear(operand[3]) {
			passed |= 1
			return 0, false, nil
		}
		target := r.relative(binary.LittleEndian.Uint32(operand))
		if back > 0 && isNear(byte(target>>(24-8*back))) {
			// The filter inverted the low bytes, so that the earlier opcode would not come to look like a branch.
			target = r.relative(target ^ (1<<(32-8*back) - 1))
		}
		passed = 0
		_, err = r.code.Discard(operandSize)
		const unused = 7 // the bits above 25 are the sign
		return uint32(int32(target<<unused) >> unused), true, err
	}
	return r
}

// NewX86Split undoes the filter BCJ2, which moves the targets to streams of their own. A range coder in the
// stream of choices says which opcodes have lost theirs.
func NewX86Split(code, calls, jumps, choices io.Reader) io.Reader {
	const certain, adaptation, narrowest = 1 << 11, 5, 1 << 24
	r := &branchReader{code: bufio.NewReader(code)}
	calls, jumps = bufio.NewReader(calls), bufio.NewReader(jumps)
	coded := bufio.NewReader(choices)
	// The odds of a call depend on the byte before it. Then come those of jumps, and of conditional ones.
	odds := make([]uint32, 256+2)
	for i := range odds {
		odds[i] = certain / 2
	}
	var width, value uint32
	r.operand = func(op byte) (uint32, bool, error) {
		chance, targets := &odds[r.previous], calls
		switch {
		case op == opJump:
			chance, targets = &odds[256], jumps
		case r.previous == 0x0f && op&0xf0 == 0x80:
			chance, targets = &odds[257], jumps
		case op != opCall:
			return 0, false, nil
		}
		if width == 0 {
			var first [5]byte
			if err := fill(coded, first[:]); err != nil {
				return 0, false, err
			}
			width, value = 1<<32-1, binary.BigEndian.Uint32(first[1:])
		} else if width < narrowest {
			next, err := coded.ReadByte()
			if err != nil {
				return 0, false, err
			}
			width, value = width<<8, value<<8|uint32(next)
		}
		bound := width / certain * *chance
		if value < bound {
			width, *chance = bound, *chance+(certain-*chance)>>adaptation
			return 0, false, nil
		}
		width, value, *chance = width-bound, value-bound, *chance-*chance>>adaptation
		err := fill(targets, r.buffer[:])
		return r.relative(binary.BigEndian.Uint32(r.buffer[:])), true, err
	}
	return r
}
