package file

import (
	"math"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	// MaxID is the largest user or group id.
	MaxID = math.MaxInt32 - 1
	// MinorMask selects the part of a device number that is not its driver.
	MinorMask = 1<<24 - 1
)

// A Machine is the kernel, as an object sees it.
type Machine interface {
	wait.Signaller
	Files() *Table
	FS() *vfs.FS
	// Now returns the guest's time of day.
	Now() time.Time
	// WantHost ends the current step early, because the embedder has something to do.
	WantHost()
}

// Memory is the address space of a caller. Values are structures of package abi, numbers, or slices of either.
type Memory interface {
	Load(addr uint32, into any) error
	Store(addr uint32, value any) error
	// StoreOptional is Store for a result that the caller may decline with a null pointer.
	StoreOptional(addr uint32, value any) error
	ReadBytes(addr uint32, data []byte) error
	WriteBytes(addr uint32, data []byte) error
	// LoadString fails with ENAMETOOLONG beyond the limit.
	LoadString(addr uint32, limit int) (string, error)
}

// A Caller is whoever makes a system call.
type Caller interface {
	Memory
	Machine() Machine
	Pid() int32
	Identity() vfs.Caller
	// Superuser reports whether the caller may do anything, and records that it asked.
	Superuser() bool
	// Raise sends the caller a signal.
	Raise(sig abi.Signal)

	// Sleep returns wait.ErrParked or wait.ErrInterrupted, which the call must return in turn.
	Sleep(q *wait.Queue) error
	// TimedOut starts the call's timeout on its first try, and reports whether it has run out.
	TimedOut(timeout time.Duration) bool
	// Progress is a word that lasts from one try of the call to the next. It begins as zero.
	Progress() *uint32
	// Charge accounts for bytes that the call has moved, and SliceSpent reports whether others should now run.
	Charge(bytes int)
	SliceSpent() bool
}

// BrokenPipe is the outcome of writing where nobody can read.
func BrokenPipe(c Caller) error {
	c.Raise(abi.SIGPIPE)
	return abi.EPIPE
}
