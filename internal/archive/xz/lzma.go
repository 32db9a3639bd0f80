// Package xz reads the .xz and .lzma formats, and the bare streams of them that 7-Zip uses.
//
// The decoding is that of github.com/ulikunitz/xz/lzma. The framing is read here, because that module's own
// reader allocates whatever dictionary a header asks for, up to 4 GiB for each block.
package xz

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/bits"

	"github.com/ulikunitz/xz/lzma"
)

// MaxDictionary is the most memory that one stream may need, which is what the best presets of 7-Zip use.
const MaxDictionary = 256 << 20

// ErrTooLarge says that a stream needs more than MaxDictionary.
var ErrTooLarge = errors.New("its dictionary is too large")

const (
	unknownSize = -1
	// propertiesSize is the length of LZMA's parameters: one byte, and the size of the dictionary.
	propertiesSize = 5
	// bestRatio is more than LZMA makes of one byte.
	bestRatio = 8 << 10
	// lookAhead is how much input is searched for the end of a stream, so that a small one takes little memory.
	lookAhead = 64 << 10
)

// dictionary returns the memory for a stream, which never looks back further than it is long.
func dictionary(declared, longest int64) (int, error) {
	needed := max(min(declared, longest), lzma.MinDictCap)
	if needed > MaxDictionary {
		return 0, ErrTooLarge
	}
	return int(needed), nil
}

// longestOutput bounds what the rest of the input can expand to.
func longestOutput(source *bufio.Reader) int64 {
	if rest, err := source.Peek(lookAhead); errors.Is(err, io.EOF) {
		return int64(len(rest)) * bestRatio
	}
	return math.MaxInt64
}

// MatchLZMA reports whether data starts as a .lzma file. The format has no magic number, so this accepts only
// the values that compressors write.
func MatchLZMA(start []byte) bool {
	const mostProperties, largest = 9 * 5 * 5, 1 << 38
	if len(start) < lzma.HeaderLen+2 || start[0] >= mostProperties || start[0]%9+start[0]/9%5 > 4 {
		return false
	}
	declared, size := binary.LittleEndian.Uint32(start[1:]), int64(binary.LittleEndian.Uint64(start[propertiesSize:]))
	leading := declared >> bits.TrailingZeros32(declared)
	isRound := leading == 1 || leading == 3 || declared%(1<<20) == 0
	// The usual first byte is evidence enough for a file that states its size.
	const usual = 0x5d
	isSized := size == unknownSize || start[0] == usual && size >= 0 && size < largest
	return isRound && declared >= lzma.MinDictCap && isSized && start[lzma.HeaderLen] == 0
}

// NewLZMAReader reads a .lzma file.
func NewLZMAReader(source *bufio.Reader) (io.Reader, error) {
	var header [lzma.HeaderLen]byte
	if err := fill(source, header[:]); err != nil {
		return nil, err
	}
	return NewBareLZMA(source, header[:propertiesSize], int64(binary.LittleEndian.Uint64(header[propertiesSize:])))
}

// NewBareLZMA reads a stream that has no header. The size is that of the output, or -1.
func NewBareLZMA(data io.Reader, properties []byte, size int64) (io.Reader, error) {
	if len(properties) != propertiesSize {
		return nil, errors.New("the parameters of LZMA are wrong")
	}
	source := bufio.NewReaderSize(data, lookAhead)
	longest := longestOutput(source)
	if size >= 0 {
		longest = min(longest, size)
	}
	needed, err := dictionary(int64(binary.LittleEndian.Uint32(properties[1:])), longest)
	if err != nil {
		return nil, err
	}
	header := binary.LittleEndian.AppendUint32([]byte{properties[0]}, uint32(needed))
	header = binary.LittleEndian.AppendUint64(header, uint64(size))
	r, err := lzma.NewReader(bufio.NewReader(io.MultiReader(bytes.NewReader(header), source)))
	return r, unexpected(err)
}

// NewBareLZMA2 reads a stream of LZMA2 chunks. The size is that of the output, or -1.
func NewBareLZMA2(data io.Reader, properties []byte, size int64) (io.Reader, error) {
	source := bufio.NewReaderSize(data, lookAhead)
	return newLZMA2(source, source, properties, size)
}

// newLZMA2 takes from data, which reads through ahead, no more than the stream.
func newLZMA2(data io.Reader, ahead *bufio.Reader, properties []byte, size int64) (io.Reader, error) {
	const largestCode = 40
	if len(properties) != 1 || properties[0] > largestCode {
		return nil, errors.New("the parameters of LZMA2 are wrong")
	}
	longest := min(longestOutput(ahead), sizeOfChunks(ahead))
	if size >= 0 {
		longest = min(longest, size)
	}
	needed, err := dictionary(int64(2|properties[0]&1)<<(properties[0]/2+11), longest)
	if err != nil {
		return nil, err
	}
	return lzma.Reader2Config{DictCap: needed}.NewReader2(data)
}

// sizeOfChunks adds up the output of an LZMA2 stream whose end is in sight.
func sizeOfChunks(source *bufio.Reader) (size int64) {
	const compressed, withProperties, highBits = 0x80, 0xc0, 0x1f
	rest, _ := source.Peek(lookAhead) // the decoder will meet the same error
	for at := 0; at < len(rest); {
		control := rest[at]
		if control == 0 {
			return size
		} else if len(rest)-at < 5 {
			break
		}
		length := int(binary.BigEndian.Uint16(rest[at+1:])) + 1
		if size += int64(length); control < compressed {
			at += 3 + length
			continue
		}
		size += int64(control&highBits) << 16
		if at += 5 + int(binary.BigEndian.Uint16(rest[at+3:])) + 1; control >= withProperties {
			at++
		}
	}
	return math.MaxInt64
}

func fill(r io.Reader, p []byte) error {
	_, err := io.ReadFull(r, p)
	return unexpected(err)
}

// unexpected is for places where the data may not end.
func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
