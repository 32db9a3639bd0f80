package kernel

import (
	"errors"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func init() {
	guessed := partial("no source confirms the layout of `struct mq_attr`")
	register([]row{
		{abi.SYS_mq_open, "mq_open", "sxox", sysMqOpen, guessed},
		{abi.SYS_mq_unlink, "mq_unlink", "s", sysMqUnlink, full},
		{abi.SYS_mq_close, "mq_close", "d", onQueue(sysMqClose), full},
		{abi.SYS_mq_send, "mq_send", "dxuu", onQueue(sysMqSend), full},
		{abi.SYS_mq_receive, "mq_receive", "dxux", onQueue(sysMqReceive), full},
		{abi.SYS_mq_notify, "mq_notify", "dx", onQueue(sysMqNotify), full},
		{abi.SYS_mq_getattr, "mq_getattr", "dx", onQueue(sysMqGetattr), guessed},
		{abi.SYS_mq_setattr, "mq_setattr", "dxx", onQueue(sysMqSetattr), guessed},
	})
}

// maxQueuedBytes bounds what all POSIX queues together may come to hold.
const maxQueuedBytes = 64 << 20

// A posixQueue is the fileObject of mq_open.
type posixQueue struct {
	named       `save:"named"`
	maxMessages int32           `save:"maxMessages"`
	maxSize     int32           `save:"maxSize"`
	messages    []queuedMessage `save:"messages"` // highest priority first
	opens       int             `save:"opens"`
	changed     waitQueue       `save:"changed"`

	watcher     int32        `save:"watcher"` // the process to notify, and the file that it asked through
	watcherFile *openFile    `save:"watcherFile"`
	event       abi.Sigevent `save:"event"`
}

func (q *posixQueue) claim() int64 { return int64(q.maxMessages) * (int64(q.maxSize) + segmentCost) }

// onQueue makes a handler of a function that works on a queue. Their pages name EINVAL for a bad address.
func onQueue(f func(*thread, *posixQueue, *openFile, args) (uint32, error)) handler {
	return func(t *thread, a args) (uint32, error) {
		file, err := t.file(a[0])
		if err != nil {
			return 0, err
		}
		q, ok := file.object.(*posixQueue)
		if !ok {
			return 0, abi.EBADF
		}
		result, err := f(t, q, file, a)
		return result, faultAsInvalid(err)
	}
}

// faultAsInvalid is for the calls whose pages answer a bad address with EINVAL.
func faultAsInvalid(err error) error {
	if _, faulted := errors.AsType[*mem.Fault](err); faulted && !willRetry(err) || errors.Is(err, abi.EFAULT) {
		return abi.EINVAL
	}
	return err
}

func sysMqOpen(t *thread, a args) (uint32, error) {
	ipc := &t.k.ipc
	q, fd, err := openNamed(t, &ipc.mqueues, a, func(n named) (*posixQueue, error) {
		attr := abi.MqAttr{Maxmsg: 10, Msgsize: 8192}
		if a[3] != 0 {
			if err := t.load(a[3], &attr); err != nil {
				return nil, err
			}
		}
		q := &posixQueue{named: n, maxMessages: attr.Maxmsg, maxSize: attr.Msgsize}
		switch {
		case attr.Maxmsg <= 0 || attr.Msgsize <= 0:
			return nil, abi.EINVAL
		case int64(ipc.queued)+q.claim() > maxQueuedBytes:
			return nil, abi.ENOSPC
		}
		ipc.queued += int(q.claim())
		return q, nil
	})
	if err == nil {
		q.opens++
	}
	return fd, err
}

func (q *posixQueue) close(k *Kernel, f *openFile) {
	if q.opens--; q.watcherFile == f {
		q.watcher, q.watcherFile = 0, nil
	}
	q.freeIfUnused(k)
}

func (q *posixQueue) freeIfUnused(k *Kernel) {
	if q.opens == 0 && q.Name == "" {
		k.ipc.queued -= int(q.claim())
	}
}

func sysMqUnlink(t *thread, a args) (uint32, error) {
	q, err := unlinkNamed(t, &t.k.ipc.mqueues, a[0])
	if err == nil {
		q.freeIfUnused(t.k)
	}
	return 0, err
}

func sysMqClose(t *thread, q *posixQueue, f *openFile, a args) (uint32, error) {
	if q.watcher == t.p.pid && q.watcherFile == f {
		q.watcher, q.watcherFile = 0, nil
	}
	return sysClose(t, a)
}

// watching returns the process that is registered for notification, if it still lives.
func (q *posixQueue) watching(k *Kernel) *process {
	if p := k.find(q.watcher); p != nil && p.alive() {
		return p
	}
	return nil
}

func sysMqSend(t *thread, q *posixQueue, f *openFile, a args) (uint32, error) {
	switch {
	case !f.writable():
		return 0, abi.EBADF
	case a[2] > uint32(q.maxSize):
		return 0, abi.EMSGSIZE
	case a[3] >= abi.MQ_PRIO_MAX:
		return 0, abi.EINVAL
	case len(q.messages) >= int(q.maxMessages):
		return 0, q.await(t, f)
	}
	m := queuedMessage{a.int(3), make([]byte, a[2])}
	if err := t.readBytes(a[1], m.Data); err != nil {
		return 0, err
	}
	awaited := slices.ContainsFunc(t.k.threadsIn(abi.SYS_mq_receive), func(other *thread) bool {
		return other.call.File != nil && other.call.File.object == fileObject(q)
	})
	if p := q.watching(t.k); p != nil && len(q.messages) == 0 && !awaited {
		q.watcher, q.watcherFile = 0, nil
		p.notify(q.event, siMessageQueue)
	}
	at := len(q.messages)
	for at > 0 && q.messages[at-1].Rank < m.Rank {
		at--
	}
	q.messages = slices.Insert(q.messages, at, m)
	q.changed.wake()
	return 0, nil
}

func (q *posixQueue) await(t *thread, f *openFile) error {
	if f.nonblocking() {
		return abi.EAGAIN
	}
	return t.sleep(&q.changed)
}

func sysMqReceive(t *thread, q *posixQueue, f *openFile, a args) (uint32, error) {
	switch {
	case !f.readable():
		return 0, abi.EBADF
	case a[2] < uint32(q.maxSize):
		return 0, abi.EMSGSIZE
	case len(q.messages) == 0:
		return 0, q.await(t, f)
	}
	m := q.messages[0]
	if err := errors.Join(t.writeBytes(a[1], m.Data), t.storeOptional(a[3], m.Rank)); err != nil {
		return 0, err
	}
	q.messages[0], q.messages = queuedMessage{}, q.messages[1:]
	q.changed.wake()
	return uint32(len(m.Data)), nil
}

func sysMqNotify(t *thread, q *posixQueue, f *openFile, a args) (uint32, error) {
	watcher := q.watching(t.k)
	if a[1] == 0 {
		if watcher != t.p {
			return 0, abi.EINVAL
		}
		q.watcher, q.watcherFile = 0, nil
		return 0, nil
	}
	event, err := t.loadSigevent(a[1])
	switch {
	case err != nil:
		return 0, err
	case watcher != nil:
		return 0, abi.EBUSY
	}
	q.watcher, q.watcherFile, q.event = t.p.pid, f, event
	return 0, nil
}

func (q *posixQueue) attributes(f *openFile) abi.MqAttr {
	return abi.MqAttr{Flags: int32(f.flags & abi.O_NONBLOCK), Maxmsg: q.maxMessages, Msgsize: q.maxSize, Curmsgs: int32(len(q.messages))}
}

func sysMqGetattr(t *thread, q *posixQueue, f *openFile, a args) (uint32, error) {
	return 0, t.store(a[1], q.attributes(f))
}

func sysMqSetattr(t *thread, q *posixQueue, f *openFile, a args) (uint32, error) {
	if a[1] == 0 {
		return 0, abi.EINVAL
	}
	set, err := exchange(t, a[1], a[2], q.attributes(f), func(*abi.MqAttr) error { return nil })
	if set != nil {
		f.flags = f.flags&^abi.O_NONBLOCK | uint32(set.Flags)&abi.O_NONBLOCK
	}
	return 0, err
}
