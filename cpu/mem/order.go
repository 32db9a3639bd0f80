package mem

import (
	"encoding/binary"
	"unsafe"
)

// A page is stored as 32-bit words in the little-endian order of every supported host, because WebAssembly has no
// byte swap and most accesses are to words. A narrower access finds its bytes by flipping low address bits, and a
// doubleword has its halves exchanged.
//
// Deprecated: only Quadrant's own engines can use it.
const (
	ByteSwizzle  = 3  // XOR into the address of a byte
	HalfSwizzle  = 2  // XOR into the address of a halfword
	DoubleRotate = 32 // rotate a doubleword by this on its way in or out
)

// Words returns the frame's contents as guest words, for reading only.
//
// Deprecated: only Quadrant's own engines can use it.
func (a *Arena) Words(f *Frame) *[PageSize / 4]uint32 {
	return (*[PageSize / 4]uint32)(a.Pointer(f.host))
}

func (a *Arena) bytes(f *Frame) *[PageSize]byte { return (*[PageSize]byte)(a.Pointer(f.host)) }

// swapDoubles copies whole doublewords between the guest's byte order and a page's; it is its own inverse.
func swapDoubles(to, from []byte) {
	const evenBytes, evenHalves = 0x00ff00ff00ff00ff, 0x0000ffff0000ffff
	if len(to) < len(from) || len(from) == 0 {
		return
	}
	dst, src := unsafe.Pointer(&to[0]), unsafe.Pointer(&from[0])
	for i := 0; i+8 <= len(from); i += 8 {
		v := binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(src, i))[:])
		v = v&evenBytes<<8 | v>>8&evenBytes
		binary.LittleEndian.PutUint64((*[8]byte)(unsafe.Add(dst, i))[:], v&evenHalves<<16|v>>16&evenHalves)
	}
}

// copyOut fills data from the frame, starting at offset.
func (a *Arena) copyOut(data []byte, f *Frame, offset int) {
	page := a.bytes(f)
	i := 0
	for ; i < len(data) && (offset+i)&3 != 0; i++ {
		data[i] = page[(offset+i)^ByteSwizzle]
	}
	whole := (len(data) - i) &^ 7
	swapDoubles(data[i:], page[offset+i:offset+i+whole])
	for i += whole; i < len(data); i++ {
		data[i] = page[(offset+i)^ByteSwizzle]
	}
}

// copyIn stores data in the frame, starting at offset.
func (a *Arena) copyIn(f *Frame, offset int, data []byte) {
	a.willWrite(f, offset, len(data))
	page := a.bytes(f)
	i := 0
	for ; i < len(data) && (offset+i)&3 != 0; i++ {
		page[(offset+i)^ByteSwizzle] = data[i]
	}
	whole := (len(data) - i) &^ 7
	swapDoubles(page[offset+i:], data[i:i+whole])
	for i += whole; i < len(data); i++ {
		page[(offset+i)^ByteSwizzle] = data[i]
	}
}
