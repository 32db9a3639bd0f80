package file

import (
	"math"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// ChunkSize is the most that moves between guest memory and a file in one piece.
const ChunkSize = 64 << 10

// A Transfer is the guest's side of a read or a write. Its progress is the call's, so it resumes
// where it was when the call is tried again.
type Transfer struct {
	Caller  Caller
	Machine Machine
	Total   uint32
	// At is the offset at which a Positioned transfer, one of pread or pwrite, began.
	At         int64
	Positioned bool

	progress *uint32
	buffers  []abi.Iovec
	scratch  []byte
}

// NewTransfer begins or resumes a transfer, which lasts until the next one on the machine.
func NewTransfer(c Caller, buffers ...abi.Iovec) (*Transfer, error) {
	var total uint64
	for _, b := range buffers {
		total += uint64(b.Len)
	}
	if total > math.MaxInt32 {
		return nil, abi.EINVAL
	}
	machine := c.Machine()
	table := machine.Files()
	x := &table.transfer
	x.Caller, x.Machine, x.Total, x.Positioned = c, machine, uint32(total), false
	x.progress, x.buffers, x.scratch = c.Progress(), append(x.buffers[:0], buffers...), table.Scratch()
	// The program can shorten the vector between two tries.
	*x.progress = min(*x.progress, x.Total)
	return x, nil
}

// LoadTransfer reads the vector of readv(2).
func LoadTransfer(c Caller, addr, count uint32) (*Transfer, error) {
	if count == 0 || count > abi.IOV_MAX {
		return nil, abi.EINVAL
	}
	buffers := make([]abi.Iovec, count)
	if err := c.Load(addr, buffers); err != nil {
		return nil, err
	}
	return NewTransfer(c, buffers...)
}

func (x *Transfer) Done() int      { return int(*x.progress) }
func (x *Transfer) Remaining() int { return int(x.Total) - x.Done() }

// Chunk returns scratch space for the next piece of the transfer, of at most limit bytes.
func (x *Transfer) Chunk(limit int) []byte {
	return x.scratch[:min(limit, x.Remaining(), ChunkSize)]
}

// Advance counts n bytes as moved.
func (x *Transfer) Advance(n int) {
	*x.progress += uint32(n)
	x.Caller.Charge(n)
}

// Put copies as much of data to the guest as it has room for, and returns how much that was.
func (x *Transfer) Put(data []byte) (int, error) {
	data = data[:min(len(data), x.Remaining())]
	if err := x.each(data, x.Caller.WriteBytes); err != nil {
		return 0, err
	}
	x.Advance(len(data))
	return len(data), nil
}

// Peek returns up to limit of the guest's next bytes, without advancing.
func (x *Transfer) Peek(limit int) ([]byte, error) {
	data := x.Chunk(limit)
	return data, x.each(data, x.Caller.ReadBytes)
}

// Take is Peek followed by Advance.
func (x *Transfer) Take(limit int) ([]byte, error) {
	data, err := x.Peek(limit)
	if err != nil {
		return nil, err
	}
	x.Advance(len(data))
	return data, nil
}

func (x *Transfer) each(data []byte, move func(addr uint32, part []byte) error) error {
	skip := *x.progress
	for _, b := range x.buffers {
		if skip >= b.Len {
			skip -= b.Len
			continue
		}
		if len(data) == 0 {
			break
		}
		n := min(int(b.Len-skip), len(data))
		if err := move(b.Base+skip, data[:n]); err != nil {
			return err
		}
		data, skip = data[n:], 0
	}
	return nil
}

// Yield lets others run in the middle of a long transfer, once the time slice is spent.
func (x *Transfer) Yield() error {
	if x.Caller.SliceSpent() && x.Remaining() > 0 {
		return wait.ErrParked
	}
	return nil
}

// Result turns an object's answer into the call's. Whatever was moved before an error counts.
func (x *Transfer) Result(err error) (uint32, error) {
	if err == nil || x.Done() > 0 && !wait.WillRetry(err) {
		return uint32(x.Done()), nil
	}
	return 0, err
}
