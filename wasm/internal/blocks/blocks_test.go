package blocks

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"testing"
)

type source struct {
	data  []byte
	reads int
	err   error
}

func (s *source) ReadAt(p []byte, offset int64) (int, error) {
	if s.reads++; s.err != nil {
		return 0, s.err
	}
	return bytes.NewReader(s.data).ReadAt(p, offset)
}

func TestReadsAsItsSourceDoes(t *testing.T) {
	chacha := rand.NewChaCha8([32]byte{1})
	data := make([]byte, 3*generation*blockSize+100)
	_, _ = chacha.Read(data)
	random, r := rand.New(chacha), NewReader(&source{data: data}, int64(len(data)))
	for i := range 1000 {
		length, offset := 1+random.IntN(blockSize+1000), random.Int64N(int64(len(data)))
		if i%10 == 0 {
			offset = int64(len(data) - length/2)
		}
		got, want := make([]byte, length), make([]byte, length)
		count, err := r.ReadAt(got, offset)
		wantCount, wantErr := bytes.NewReader(data).ReadAt(want, offset)
		if !bytes.Equal(got[:count], want[:wantCount]) || !errors.Is(err, wantErr) {
			t.Fatalf("%d bytes at %d: got %d and %v, want %d and %v", length, offset, count, err, wantCount, wantErr)
		}
	}
	if kept := len(r.recent) + len(r.older); kept > 2*generation {
		t.Errorf("%d blocks are kept", kept)
	}
}

func TestKeepsBlocksButNotFailures(t *testing.T) {
	s := &source{data: make([]byte, blockSize), err: io.ErrClosedPipe}
	r := NewReader(s, blockSize)
	if _, err := r.ReadAt(make([]byte, 8), 0); !errors.Is(err, io.ErrClosedPipe) {
		t.Fatalf("got %v", err)
	}
	s.err, s.reads = nil, 0
	for offset := int64(0); offset < blockSize; offset += 512 {
		if _, err := r.ReadAt(make([]byte, 512), offset); err != nil {
			t.Fatal(err)
		}
	}
	if s.reads != 1 {
		t.Errorf("one block took %d reads", s.reads)
	}
}
