package ipc

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
)

// A Semaphore is the file.Object of sem_open.
type Semaphore struct {
	named `save:"named"`
	Value int32 `save:"value"`
}

// OpenSemaphore serves sem_open.
func (state *State) OpenSemaphore(c file.Caller, name string, flags, mode uint32, value int32) (*file.File, error) {
	_, f, err := openNamed(c, &state.semaphores, name, flags&(abi.O_CREAT|abi.O_EXCL)|abi.O_RDWR, mode,
		func(n named) (*Semaphore, error) { return &Semaphore{n, value}, nil })
	return f, err
}

// UnlinkSemaphore serves sem_unlink.
func (state *State) UnlinkSemaphore(c file.Caller, name string) error {
	_, err := unlinkNamed(c, &state.semaphores, name)
	return err
}

// A SemaphoreOp is what a call does to a POSIX semaphore.
type SemaphoreOp int

// The operations of sem_post, sem_wait and sem_trywait.
const (
	Post SemaphoreOp = iota
	Wait
	Try
)

// Change operates on the count of a POSIX semaphore, named or not.
func (state *State) Change(c file.Caller, count *int32, op SemaphoreOp) error {
	switch {
	case op == Post && *count >= abi.SEM_VALUE_MAX:
		return abi.EOVERFLOW
	case op == Post:
		*count++
		state.Posted.Wake()
	case *count > 0:
		*count--
	case op == Try:
		return abi.EAGAIN
	default:
		return c.Sleep(&state.Posted)
	}
	return nil
}
