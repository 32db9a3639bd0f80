package kernel

import (
	"errors"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// A resultBuffer is a buffer whose size the guest passes by reference, and gets back as the length used.
type resultBuffer struct {
	t                  *thread
	addr, sizeAt, size uint32
}

// loadResultBuffer checks the buffer first, so that a later store cannot lose what the call took.
func (t *thread) loadResultBuffer(addr, sizeAt uint32) (resultBuffer, error) {
	const longest = 256
	b := resultBuffer{t: t, addr: addr, sizeAt: sizeAt}
	if addr == 0 {
		return b, nil
	}
	if err := t.Load(sizeAt, &b.size); err != nil {
		return b, err
	}
	if int32(b.size) < 0 {
		return b, abi.EINVAL
	}
	return b, errors.Join(t.writable(sizeAt, 4), t.writable(addr, int(min(b.size, longest))))
}

func (b resultBuffer) store(data []byte) error {
	if b.addr == 0 {
		return nil
	}
	data = data[:min(len(data), int(b.size))]
	return errors.Join(b.t.WriteBytes(b.addr, data), b.t.Store(b.sizeAt, uint32(len(data))))
}

func (t *thread) storeResult(addr, sizeAt uint32, data []byte) error {
	if addr == 0 {
		return abi.EFAULT
	}
	buffer, err := t.loadResultBuffer(addr, sizeAt)
	if err != nil {
		return err
	}
	return buffer.store(data)
}
