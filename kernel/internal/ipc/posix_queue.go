package ipc

import (
	"errors"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// maxQueuedBytes bounds what all POSIX queues together may come to hold.
const maxQueuedBytes = 64 << 20

// messageCost is what a message takes besides its bytes.
const messageCost = 64

// A PosixQueue is the file.Object of mq_open.
type PosixQueue struct {
	named       `save:"named"`
	maxMessages int32      `save:"maxMessages"`
	maxSize     int32      `save:"maxSize"`
	messages    []Message  `save:"messages"` // highest priority first
	opens       int        `save:"opens"`
	changed     wait.Queue `save:"changed"`

	watcher     int32        `save:"watcher"` // the pid to notify, and the file that it asked through
	watcherFile *file.File   `save:"watcherFile"`
	event       abi.Sigevent `save:"event"`
}

func (q *PosixQueue) claim() int64 { return int64(q.maxMessages) * (int64(q.maxSize) + messageCost) }

func (q *PosixQueue) Close(machine file.Machine, f *file.File) {
	if q.opens--; q.watcherFile == f {
		q.watcher, q.watcherFile = 0, nil
	}
	q.freeIfUnused(machine.(Machine).IPC())
}

func (q *PosixQueue) freeIfUnused(state *State) {
	if q.opens == 0 && q.Name == "" {
		state.queued -= int(q.claim())
	}
}

func (q *PosixQueue) await(c file.Caller, f *file.File) error {
	if f.Nonblocking() {
		return abi.EAGAIN
	}
	return c.Sleep(&q.changed)
}

func (q *PosixQueue) Attributes(f *file.File) abi.MqAttr {
	return abi.MqAttr{Flags: int32(f.Flags & abi.O_NONBLOCK), Maxmsg: q.maxMessages, Msgsize: q.maxSize, Curmsgs: int32(len(q.messages))}
}

// OpenQueue serves mq_open. It reads the optional attributes only if it makes the queue.
func (state *State) OpenQueue(c file.Caller, name string, flags, mode, attrAddr uint32) (*file.File, error) {
	q, f, err := openNamed(c, &state.mqueues, name, flags, mode, func(n named) (*PosixQueue, error) {
		attr := abi.MqAttr{Maxmsg: 10, Msgsize: 8192}
		if attrAddr != 0 {
			if err := c.Load(attrAddr, &attr); err != nil {
				return nil, err
			}
		}
		q := &PosixQueue{named: n, maxMessages: attr.Maxmsg, maxSize: attr.Msgsize}
		switch {
		case attr.Maxmsg <= 0 || attr.Msgsize <= 0:
			return nil, abi.EINVAL
		case int64(state.queued)+q.claim() > maxQueuedBytes:
			return nil, abi.ENOSPC
		}
		state.queued += int(q.claim())
		return q, nil
	})
	if err == nil {
		q.opens++
	}
	return f, err
}

// UnlinkQueue serves mq_unlink.
func (state *State) UnlinkQueue(c file.Caller, name string) error {
	q, err := unlinkNamed(c, &state.mqueues, name)
	if err == nil {
		q.freeIfUnused(state)
	}
	return err
}

// Send adds the message at addr behind those of its priority, once there is room.
func (q *PosixQueue) Send(c file.Caller, f *file.File, addr, size, priority uint32) error {
	switch {
	case !f.Writable():
		return abi.EBADF
	case size > uint32(q.maxSize):
		return abi.EMSGSIZE
	case priority >= abi.MQ_PRIO_MAX:
		return abi.EINVAL
	case len(q.messages) >= int(q.maxMessages):
		return q.await(c, f)
	}
	m := Message{int32(priority), make([]byte, size)}
	if err := c.ReadBytes(addr, m.Data); err != nil {
		return err
	}
	if machine, pid := machineOf(c), q.watcher; len(q.messages) == 0 && machine.Alive(pid) && !machine.Receiving(q) {
		q.watcher, q.watcherFile = 0, nil
		machine.NotifyOfMessage(pid, q.event)
	}
	at := len(q.messages)
	for at > 0 && q.messages[at-1].Rank < m.Rank {
		at--
	}
	q.messages = slices.Insert(q.messages, at, m)
	q.changed.Wake()
	return nil
}

// Receive moves the first message to addr, and returns its size.
func (q *PosixQueue) Receive(c file.Caller, f *file.File, addr, room, priorityAddr uint32) (uint32, error) {
	switch {
	case !f.Readable():
		return 0, abi.EBADF
	case room < uint32(q.maxSize):
		return 0, abi.EMSGSIZE
	case len(q.messages) == 0:
		return 0, q.await(c, f)
	}
	m := q.messages[0]
	if err := errors.Join(c.WriteBytes(addr, m.Data), c.StoreOptional(priorityAddr, m.Rank)); err != nil {
		return 0, err
	}
	q.messages[0], q.messages = Message{}, q.messages[1:]
	q.changed.Wake()
	return uint32(len(m.Data)), nil
}

// Watch has the caller told when a message comes to an empty queue that nobody waits on.
func (q *PosixQueue) Watch(c file.Caller, f *file.File, event abi.Sigevent) error {
	if machineOf(c).Alive(q.watcher) {
		return abi.EBUSY
	}
	q.watcher, q.watcherFile, q.event = c.Pid(), f, event
	return nil
}

// Unwatch undoes the caller's Watch. Given a file, it undoes only one that was made through it.
func (q *PosixQueue) Unwatch(c file.Caller, through *file.File) error {
	if q.watcher != c.Pid() || through != nil && through != q.watcherFile {
		return abi.EINVAL
	}
	q.watcher, q.watcherFile = 0, nil
	return nil
}
