//go:build unix

package mem

import (
	"errors"
	"math"
	"runtime"
	"syscall"

	"golang.org/x/sys/unix"
)

// mapGuarded returns all that a 32-bit address and a 32-bit offset can reach, of which only size bytes can be
// accessed. Translated code in such a memory needs no bounds checks.
func mapGuarded(size int) ([]byte, error) {
	bytes, err := syscall.Mmap(-1, 0, min(8<<30, math.MaxInt), syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		return nil, err
	}
	if err := unix.Mprotect(bytes[:size], syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		return nil, errors.Join(err, syscall.Munmap(bytes))
	}
	return bytes, nil
}

// reserve maps the store outside the Go heap, where its size would put off every garbage collection.
func (s *store) reserve(size int) error {
	bytes, err := mapGuarded(size)
	if err != nil { // the address space is limited
		bytes, err = syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	}
	if err != nil {
		return err
	}
	s.bytes = bytes[:size]
	runtime.AddCleanup(s, func(bytes []byte) { _ = syscall.Munmap(bytes) }, bytes)
	return nil
}
