package kernel

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func TestEncodingAgreesWithPackageBinary(t *testing.T) {
	type withFloat struct {
		A uint8
		B [2]float64
		C int16
	}
	for _, value := range []any{new(abi.Stat), new(abi.Stat64), new(abi.Ucontext), new(abi.Siginfo), new(withFloat), new(uint32)} {
		noise := make([]byte, binary.Size(value))
		_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
		if _, err := binary.Decode(noise, binary.BigEndian, value); err != nil {
			t.Fatal(err)
		}
		want, _ := binary.Append([]byte{1}, binary.BigEndian, value)
		for range 2 { // the second time, the type is known
			if got, err := appendEncoded([]byte{1}, value); err != nil || !bytes.Equal(got, want) {
				t.Errorf("%T: %v\n got %x\nwant %x", value, err, got, want)
			}
		}
	}
}
