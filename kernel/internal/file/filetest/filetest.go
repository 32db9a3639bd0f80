// Package filetest stands in for the kernel in the tests of file objects, so that they need no guest.
package filetest

import (
	"bytes"
	"encoding/binary"
	"errors"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A Signal is one that was sent to a pid or a group.
type Signal struct {
	To  int32
	Sig abi.Signal
}

// A Machine is a file.Machine that records what is asked of it.
type Machine struct {
	Tree       *vfs.FS
	Signals    []Signal
	HostWanted bool
	files      file.Table
}

func (m *Machine) Files() *file.Table { return &m.files }
func (m *Machine) FS() *vfs.FS        { return m.Tree }
func (m *Machine) Now() time.Time     { return time.Unix(1e9, 0) }
func (m *Machine) WantHost()          { m.HostWanted = true }
func (m *Machine) SignalOwner(owner int32, sig abi.Signal) {
	m.Signals = append(m.Signals, Signal{owner, sig})
}

// Two addresses in a Caller's memory, with MemorySize/2 bytes or nearly so at each. Those below First fault.
const (
	MemorySize = 1 << 20
	First      = 4096
	Second     = MemorySize / 2
)

// A Caller is a file.Caller with a flat memory.
type Caller struct {
	On      file.Machine
	ID      int32
	Who     vfs.Caller
	Raised  []abi.Signal
	Sleeper wait.Sleeper
	Expired bool // what TimedOut reports

	memory   [MemorySize]byte
	progress uint32
}

func (c *Caller) Machine() file.Machine       { return c.On }
func (c *Caller) Pid() int32                  { return c.ID }
func (c *Caller) Identity() vfs.Caller        { return c.Who }
func (c *Caller) Superuser() bool             { return c.Who.UID == 0 }
func (c *Caller) Raise(sig abi.Signal)        { c.Raised = append(c.Raised, sig) }
func (c *Caller) TimedOut(time.Duration) bool { return c.Expired }
func (c *Caller) Progress() *uint32           { return &c.progress }
func (c *Caller) Charge(int)                  {}
func (c *Caller) SliceSpent() bool            { return false }
func (c *Caller) Wake()                       {}

func (c *Caller) Sleep(q *wait.Queue) error {
	c.Sleeper.Park(c, q)
	return wait.ErrParked
}

// End follows each try of a call, and forgets the progress of one that is over.
func (c *Caller) End(err error) error {
	if !wait.WillRetry(err) {
		c.progress = 0
	}
	return err
}

// Bytes returns a part of the memory, or nil if it has no such part.
func (c *Caller) Bytes(addr uint32, size int) []byte {
	if addr < First || int(addr)+size > MemorySize {
		return nil
	}
	return c.memory[addr:][:size]
}

func move(to, from []byte) error {
	if len(to) != len(from) {
		return abi.EFAULT
	}
	copy(to, from)
	return nil
}

func (c *Caller) ReadBytes(addr uint32, data []byte) error {
	return move(data, c.Bytes(addr, len(data)))
}
func (c *Caller) WriteBytes(addr uint32, data []byte) error {
	return move(c.Bytes(addr, len(data)), data)
}

func (c *Caller) Load(addr uint32, into any) error {
	if _, err := binary.Decode(c.Bytes(addr, binary.Size(into)), binary.BigEndian, into); err != nil {
		return abi.EFAULT
	}
	return nil
}

func (c *Caller) Store(addr uint32, value any) error {
	if _, err := binary.Encode(c.Bytes(addr, binary.Size(value)), binary.BigEndian, value); err != nil {
		return abi.EFAULT
	}
	return nil
}

func (c *Caller) StoreOptional(addr uint32, value any) error {
	if addr == 0 {
		return nil
	}
	return c.Store(addr, value)
}

func (c *Caller) LoadString(addr uint32, limit int) (string, error) {
	text, _, found := bytes.Cut(c.Bytes(addr, limit+1), []byte{0})
	if !found {
		return "", abi.ENAMETOOLONG
	}
	return string(text), nil
}

// A Transferrer is a Caller, or a test's own type that embeds one.
type Transferrer interface {
	file.Caller
	End(err error) error
	Bytes(addr uint32, size int) []byte
}

// Write is one try of write(2).
func Write(c Transferrer, f *file.File, text string) (int, error) {
	copy(c.Bytes(First, len(text)), text)
	return transfer(c, f, len(text), f.Object.Write)
}

// Read is one try of read(2).
func Read(c Transferrer, f *file.File, size int) (string, error) {
	n, err := transfer(c, f, size, f.Object.Read)
	return string(c.Bytes(First, n)), err
}

func transfer(c Transferrer, f *file.File, size int, move func(*file.File, *file.Transfer) error) (int, error) {
	x, err := file.NewTransfer(c, abi.Iovec{Base: First, Len: uint32(size)})
	if err != nil {
		return 0, err
	}
	n, err := x.Result(move(f, x))
	return int(n), c.End(err)
}

// Want fails a test unless an error is the wanted one, which may be nil.
func Want(t testing.TB, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got the error %v, want %v", err, want)
	}
}

// WantRead fails a test unless a read gives the wanted text and error.
func WantRead(t testing.TB, c Transferrer, f *file.File, text string, want error) {
	t.Helper()
	if got, err := Read(c, f, Second); got != text || !errors.Is(err, want) {
		t.Fatalf("read %.40q, %v; want %.40q, %v", got, err, text, want)
	}
}

// WantWrite fails a test unless a write gives the wanted error, or without one takes all of the text.
func WantWrite(t testing.TB, c Transferrer, f *file.File, text string, want error) {
	t.Helper()
	if n, err := Write(c, f, text); !errors.Is(err, want) || err == nil && n != len(text) {
		t.Fatalf("wrote %d of %d bytes, %v; want %v", n, len(text), err, want)
	}
}
