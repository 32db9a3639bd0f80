package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
)

// The pages of these calls answer a bad address with EINVAL.

// posixQueue returns the queue of a call's descriptor, and its file.
func (t *thread) posixQueue(fd int32) (*ipc.PosixQueue, *file.File, error) {
	f, err := t.file(fd)
	if err != nil {
		return nil, nil, err
	}
	if q, ok := f.Object.(*ipc.PosixQueue); ok {
		return q, f, nil
	}
	return nil, nil, abi.EBADF
}

func sysMqOpen(t *thread, a args) (uint32, error) {
	nameAddr, flags, mode, attrAddr := a.pointer(0), a.flags(1), a.uint(2), a.pointer(3)
	return t.openNamed(nameAddr, func(name string) (*file.File, error) {
		return t.k.ipc.OpenQueue(t, name, flags, mode, attrAddr)
	})
}

func sysMqUnlink(t *thread, a args) (uint32, error) {
	nameAddr := a.pointer(0)
	name, err := t.loadObjectName(nameAddr)
	if err != nil {
		return 0, err
	}
	return 0, t.k.ipc.UnlinkQueue(t, name)
}

func sysMqClose(t *thread, a args) (uint32, error) {
	fd := a.descriptor(0)
	q, f, err := t.posixQueue(fd)
	if err != nil {
		return 0, err
	}
	_ = q.Unwatch(t, f) // it need not have been watching
	return 0, t.p.closeDescriptor(fd)
}

func sysMqSend(t *thread, a args) (uint32, error) {
	fd, addr, size, priority := a.descriptor(0), a.pointer(1), a.size(2), a.uint(3)
	q, f, err := t.posixQueue(fd)
	if err != nil {
		return 0, err
	}
	return 0, faultAsInvalid(q.Send(t, f, addr, size, priority))
}

func sysMqReceive(t *thread, a args) (uint32, error) {
	fd, addr, room, priorityAddr := a.descriptor(0), a.pointer(1), a.size(2), a.pointer(3)
	q, f, err := t.posixQueue(fd)
	if err != nil {
		return 0, err
	}
	size, err := q.Receive(t, f, addr, room, priorityAddr)
	return size, faultAsInvalid(err)
}

func sysMqNotify(t *thread, a args) (uint32, error) {
	fd, eventAddr := a.descriptor(0), a.pointer(1)
	q, f, err := t.posixQueue(fd)
	if err != nil {
		return 0, err
	}
	if eventAddr == 0 {
		return 0, q.Unwatch(t, nil)
	}
	event, err := t.loadSigevent(eventAddr)
	if err != nil {
		return 0, faultAsInvalid(err)
	}
	return 0, q.Watch(t, f, event)
}

func sysMqGetattr(t *thread, a args) (uint32, error) {
	fd, addr := a.descriptor(0), a.pointer(1)
	q, f, err := t.posixQueue(fd)
	if err != nil {
		return 0, err
	}
	return 0, faultAsInvalid(t.Store(addr, q.Attributes(f)))
}

func sysMqSetattr(t *thread, a args) (uint32, error) {
	fd, newAddr, oldAddr := a.descriptor(0), a.pointer(1), a.pointer(2)
	q, f, err := t.posixQueue(fd)
	if err != nil {
		return 0, err
	}
	if newAddr == 0 {
		return 0, abi.EINVAL
	}
	set, err := exchange(t, newAddr, oldAddr, q.Attributes(f), func(*abi.MqAttr) error { return nil })
	if set != nil {
		f.Flags = f.Flags&^abi.O_NONBLOCK | uint32(set.Flags)&abi.O_NONBLOCK
	}
	return 0, faultAsInvalid(err)
}
