package kernel

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func init() {
	register([]row{
		{abi.SYS_msgget, "msgget", "xo", sysMsgget, full},
		{abi.SYS_msgctl, "msgctl", "ddx", sysMsgctl, full},
		{abi.SYS_msgsnd, "msgsnd", "dxdo", sysMsgsnd, full},
		{abi.SYS_msgrcv, "msgrcv", "dxddo", sysMsgrcv, full},
	})
}

const (
	maxMessageSize    = 8192  // msgmax
	defaultQueueBytes = 16384 // msgmnb
	maxQueueMessages  = 1024
	messageTypeSize   = 4
)

// A queuedMessage has a type in a System V queue, and a priority in a POSIX one.
type queuedMessage struct {
	Rank int32  `save:"Rank"`
	Data []byte `save:"Data"`
}

// A messageQueue is a System V queue.
type messageQueue struct {
	ipcHeader   `save:"ipcHeader"`
	messages    []queuedMessage `save:"messages"`
	bytes       int             `save:"bytes"`
	capacity    int             `save:"capacity"`
	sender      int32           `save:"sender"`
	receiver    int32           `save:"receiver"`
	sendTime    int32           `save:"sendTime"`
	receiveTime int32           `save:"receiveTime"`
}

func sysMsgget(t *thread, a args) (uint32, error) {
	return ipcGet(t, &t.k.ipc.queues, a.int(0), a[1], func(*messageQueue) bool { return true },
		func(h ipcHeader) (*messageQueue, error) {
			return &messageQueue{ipcHeader: h, capacity: defaultQueueBytes}, nil
		})
}

func (q *messageQueue) describe() abi.MsqidDs {
	return abi.MsqidDs{
		Perm: q.Perm, Qnum: uint16(len(q.messages)), Qbytes: uint16(q.capacity), Cbytes: uint16(q.bytes),
		Lspid: q.sender, Lrpid: q.receiver, Stime: q.sendTime, Rtime: q.receiveTime, Ctime: q.Ctime,
	}
}

func sysMsgctl(t *thread, a args) (uint32, error) {
	q, err := ipcFind(t, t.k.ipc.queues, a.int(0), 0)
	if err != nil {
		return 0, err
	}
	switch a[1] {
	case abi.IPC_RMID:
		return 0, ipcRemove(t, &t.k.ipc.queues, q)
	case abi.IPC_STAT:
		return 0, q.stat(t, a[2], q.describe())
	case abi.IPC_SET:
		var wanted abi.MsqidDs
		if err = t.load(a[2], &wanted); err == nil && int(wanted.Qbytes) > q.capacity && !t.superuser() {
			err = abi.EPERM
		}
		if err == nil {
			err = q.set(t, a[2])
		}
		if err == nil {
			q.capacity = int(wanted.Qbytes)
		}
		return 0, err
	}
	return 0, abi.EINVAL
}

func sysMsgsnd(t *thread, a args) (uint32, error) {
	q, err := ipcFind(t, t.k.ipc.queues, a.int(0), vfs.MayWrite)
	if err != nil {
		return 0, err
	}
	if a[2] > maxMessageSize {
		return 0, abi.EINVAL
	}
	data := make([]byte, messageTypeSize+a[2])
	if err := t.readBytes(a[1], data); err != nil {
		return 0, err
	}
	m := queuedMessage{int32(binary.BigEndian.Uint32(data)), data[messageTypeSize:]}
	switch {
	case m.Rank < 1:
		return 0, abi.EINVAL
	case q.bytes+len(m.Data) > q.capacity || len(q.messages) >= maxQueueMessages:
		return 0, q.await(t, a[3], abi.EAGAIN)
	}
	q.messages, q.bytes = append(q.messages, m), q.bytes+len(m.Data)
	q.sender, q.sendTime = t.p.pid, t.k.seconds()
	q.changed.wake()
	return 0, nil
}

// choose returns the index of the message that the type argument of msgrcv selects, or -1.
func (q *messageQueue) choose(wanted int32) int {
	if wanted >= 0 {
		return slices.IndexFunc(q.messages, func(m queuedMessage) bool { return wanted == 0 || m.Rank == wanted })
	}
	best, bound := -1, min(-int64(wanted), math.MaxInt32)
	for i, m := range q.messages {
		if int64(m.Rank) <= bound {
			best, bound = i, int64(m.Rank)-1
		}
	}
	return best
}

func sysMsgrcv(t *thread, a args) (uint32, error) {
	q, err := ipcFind(t, t.k.ipc.queues, a.int(0), vfs.MayRead)
	if err != nil {
		return 0, err
	}
	room, flags, i := int(a.int(2)), a[4], q.choose(a.int(3))
	switch {
	case room < 0:
		return 0, abi.EINVAL
	case i < 0:
		return 0, q.await(t, flags, abi.ENOMSG)
	case len(q.messages[i].Data) > room && flags&abi.MSG_NOERROR == 0:
		return 0, abi.E2BIG
	}
	m := q.messages[i]
	data := m.Data[:min(len(m.Data), room)]
	if err := t.writeBytes(a[1], append(binary.BigEndian.AppendUint32(nil, uint32(m.Rank)), data...)); err != nil {
		return 0, err
	}
	q.messages, q.bytes = slices.Delete(q.messages, i, i+1), q.bytes-len(m.Data)
	q.receiver, q.receiveTime = t.p.pid, t.k.seconds()
	q.changed.wake()
	return uint32(len(data)), nil
}
