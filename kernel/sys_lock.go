package kernel

import (
	"errors"
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/reclock"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// maxLocks bounds the record locks on one file.
const maxLocks = 4096

// lockRange turns a position and a length, which may be negative or zero, into a range of bytes.
func (t *thread) lockRange(f *file.File, whence uint32, start, length int64) (reclock.Lock, error) {
	if _, ok := f.Object.(diskFile); !ok {
		return reclock.Lock{}, abi.EINVAL
	}
	start, err := f.ResolveOffset(start, whence)
	lock := reclock.Lock{Owner: t.p.pid, Start: start, End: start + length}
	switch {
	case length == 0:
		lock.End = reclock.ToEnd
	case length < 0:
		lock.Start, lock.End = lock.End, lock.Start
	}
	if err == nil && (lock.Start < 0 || lock.End < lock.Start) {
		err = abi.EINVAL
	}
	return lock, err
}

func (k *Kernel) setLocks(node vfs.Node, set reclock.Set) error {
	switch {
	case len(set) > maxLocks:
		return abi.ENOLCK
	case len(set) == 0:
		delete(k.locks, node)
	default:
		k.locks[node] = set
	}
	k.unlocked.Wake()
	return nil
}

func (p *process) dropLocks(node vfs.Node) {
	if set := p.k.locks[node]; set != nil {
		_ = p.k.setLocks(node, set.Without(reclock.Lock{Owner: p.pid, End: reclock.ToEnd}))
	}
}

// awaitRange returns nil if no other process's lock is in the way. Otherwise it fails with
// EACCES, or sleeps if it may and that would not close a circle of waiting processes.
func (t *thread) awaitRange(node vfs.Node, want reclock.Lock, wait bool) error {
	t.call.Blocker = 0
	held, conflict := t.k.locks[node].Conflict(want)
	switch {
	case !conflict:
		return nil
	case !wait:
		return abi.EACCES
	case t.k.waitsFor(held.Owner, t.p.pid):
		return abi.EDEADLK
	}
	t.call.Blocker = held.Owner
	return t.Sleep(&t.k.unlocked)
}

// waitsFor reports whether one process waits, through any chain of others, for a lock that another holds.
func (k *Kernel) waitsFor(waiter, holder int32) bool {
	chain := []int32{waiter}
	for i := 0; i < len(chain); i++ {
		if p := k.find(chain[i]); p != nil {
			for _, t := range p.threads {
				if next := t.call.Blocker; t.sleeper.Parked && next != 0 && !slices.Contains(chain, next) {
					chain = append(chain, next)
				}
			}
		}
	}
	return slices.Contains(chain, holder)
}

func (t *thread) lock(f *file.File, want reclock.Lock, wait bool) error {
	if err := t.awaitRange(f.Node, want, wait); err != nil {
		return err
	}
	// A lock ends when its owner closes the file, which another thread may have done meanwhile.
	if !slices.ContainsFunc(t.p.files, func(d descriptor) bool { return d.file == f }) {
		return abi.EBADF
	}
	return t.k.setLocks(f.Node, t.k.locks[f.Node].With(want))
}

func enforcesLocks(stat vfs.Stat) bool { return stat.Mode&(abi.S_ENFMT|abi.S_IXGRP) == abi.S_ENFMT }

// awaitEnforcedLocks makes a read or a write respect the locks of a file in enforcement mode.
func (t *thread) awaitEnforcedLocks(f *file.File, offset int64, length int, write bool) error {
	if t.k.locks[f.Node] == nil {
		return nil
	}
	if stat, err := f.Node.Stat(); err != nil || !enforcesLocks(stat) {
		return err
	}
	want := reclock.Lock{Owner: t.p.pid, Start: offset, End: offset + int64(length), Exclusive: write}
	err := t.awaitRange(f.Node, want, !f.Nonblocking())
	if errors.Is(err, abi.EACCES) {
		return abi.EAGAIN
	}
	return err
}

func sysLockf(t *thread, a args) (uint32, error) {
	fd, command, size := a.descriptor(0), a.uint(1), a.offset(2)
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	want, err := t.lockRange(f, abi.SEEK_CUR, 0, size)
	if err != nil {
		return 0, err
	}
	want.Exclusive = true
	switch command {
	case abi.F_ULOCK:
		return 0, t.k.setLocks(f.Node, t.k.locks[f.Node].Without(want))
	case abi.F_TEST:
		return 0, t.awaitRange(f.Node, want, false)
	case abi.F_LOCK, abi.F_TLOCK:
		if !f.Writable() && !t.p.inPrivilegedGroup(abi.PRIV_LOCKRDONLY) {
			return 0, abi.EBADF
		}
		return 0, t.lock(f, want, command == abi.F_LOCK)
	}
	return 0, abi.EINVAL
}

func (t *thread) fcntlLock(f *file.File, command, addr uint32, wide bool) error {
	request, err := t.loadFlock(addr, wide)
	if err != nil {
		return err
	}
	want, err := t.lockRange(f, uint32(request.Whence), request.Start, request.Len)
	want.Exclusive = request.Type == abi.F_WRLCK
	switch {
	case err != nil:
		return err
	case request.Type == abi.F_UNLCK && command != abi.F_GETLK:
		return t.k.setLocks(f.Node, t.k.locks[f.Node].Without(want))
	case request.Type != abi.F_RDLCK && request.Type != abi.F_WRLCK:
		return abi.EINVAL
	case command != abi.F_GETLK && (want.Exclusive && !f.Writable() || !want.Exclusive && !f.Readable()):
		return abi.EBADF
	case command != abi.F_GETLK:
		return t.lock(f, want, command == abi.F_SETLKW)
	}
	request.Type = abi.F_UNLCK
	if held, conflict := t.k.locks[f.Node].Conflict(want); conflict {
		request = abi.Flock64{Type: abi.F_RDLCK, Start: held.Start, Len: held.End - held.Start, Pid: held.Owner}
		if held.Exclusive {
			request.Type = abi.F_WRLCK
		}
		if held.End == reclock.ToEnd {
			request.Len = 0
		}
	}
	return t.storeFlock(addr, request, wide)
}

func (t *thread) loadFlock(addr uint32, wide bool) (l abi.Flock64, err error) {
	if wide {
		err = t.Load(addr, &l)
		return l, err
	}
	var n abi.Flock
	err = t.Load(addr, &n)
	return abi.Flock64{Type: n.Type, Whence: n.Whence, Start: int64(n.Start), Len: int64(n.Len), Pid: n.Pid}, err
}

func (t *thread) storeFlock(addr uint32, l abi.Flock64, wide bool) error {
	switch {
	case wide:
		return t.Store(addr, l)
	case max(l.Start, l.Len) > math.MaxInt32:
		return abi.EOVERFLOW
	}
	return t.Store(addr, abi.Flock{Type: l.Type, Whence: l.Whence, Start: int32(l.Start), Len: int32(l.Len), Pid: l.Pid})
}
