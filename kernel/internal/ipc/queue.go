package ipc

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
)

const (
	maxMessageSize    = 8192  // msgmax
	defaultQueueBytes = 16384 // msgmnb
	maxQueueMessages  = 1024
	messageTypeSize   = 4
)

// A Message has a type in a System V queue, and a priority in a POSIX one.
type Message struct {
	Rank int32  `save:"Rank"`
	Data []byte `save:"Data"`
}

// A Queue is a System V queue.
type Queue struct {
	Header      `save:"ipcHeader"`
	messages    []Message `save:"messages"`
	bytes       int       `save:"bytes"`
	capacity    int       `save:"capacity"`
	sender      int32     `save:"sender"`
	receiver    int32     `save:"receiver"`
	sendTime    int32     `save:"sendTime"`
	receiveTime int32     `save:"receiveTime"`
}

func (q *Queue) Describe() abi.MsqidDs {
	return abi.MsqidDs{
		Perm: q.Perm, Qnum: uint16(len(q.messages)), Qbytes: uint16(q.capacity), Cbytes: uint16(q.bytes),
		Lspid: q.sender, Lrpid: q.receiver, Stime: q.sendTime, Rtime: q.receiveTime, Ctime: q.Ctime,
	}
}

// choose returns the index of the message that the type argument of msgrcv selects, or -1.
func (q *Queue) choose(wanted int32) int {
	if wanted >= 0 {
		return slices.IndexFunc(q.messages, func(m Message) bool { return wanted == 0 || m.Rank == wanted })
	}
	best, bound := -1, min(-int64(wanted), math.MaxInt32)
	for i, m := range q.messages {
		if int64(m.Rank) <= bound {
			best, bound = i, int64(m.Rank)-1
		}
	}
	return best
}

// GetQueue serves msgget.
func (state *State) GetQueue(c file.Caller, key int32, flags uint32) (uint32, error) {
	return state.Queues.get(c, key, flags, func(*Queue) bool { return true },
		func(h Header) (*Queue, error) { return &Queue{Header: h, capacity: defaultQueueBytes}, nil })
}

// Configure serves IPC_SET, which for a queue also sets its capacity.
func (q *Queue) Configure(c file.Caller, addr uint32) error {
	var wanted abi.MsqidDs
	err := c.Load(addr, &wanted)
	if err == nil && int(wanted.Qbytes) > q.capacity && !c.Superuser() {
		err = abi.EPERM
	}
	if err == nil {
		err = q.Header.Configure(c, addr)
	}
	if err == nil {
		q.capacity = int(wanted.Qbytes)
	}
	return err
}

// LoadMessage reads a struct msgbuf that has size bytes of text.
func LoadMessage(c file.Memory, addr, size uint32) (Message, error) {
	if size > maxMessageSize {
		return Message{}, abi.EINVAL
	}
	data := make([]byte, messageTypeSize+size)
	err := c.ReadBytes(addr, data)
	return Message{int32(binary.BigEndian.Uint32(data)), data[messageTypeSize:]}, err
}

// Send adds a message, once there is room.
func (q *Queue) Send(c file.Caller, m Message, flags uint32) error {
	switch {
	case m.Rank < 1:
		return abi.EINVAL
	case q.bytes+len(m.Data) > q.capacity || len(q.messages) >= maxQueueMessages:
		return q.await(c, flags, abi.EAGAIN)
	}
	q.messages, q.bytes = append(q.messages, m), q.bytes+len(m.Data)
	q.sender, q.sendTime = c.Pid(), seconds(c)
	q.changed.Wake()
	return nil
}

// Receive moves a message of the wanted type to the struct msgbuf at addr, and returns the size of its text.
func (q *Queue) Receive(c file.Caller, addr uint32, room int, wanted int32, flags uint32) (uint32, error) {
	i := q.choose(wanted)
	switch {
	case room < 0:
		return 0, abi.EINVAL
	case i < 0:
		return 0, q.await(c, flags, abi.ENOMSG)
	case len(q.messages[i].Data) > room && flags&abi.MSG_NOERROR == 0:
		return 0, abi.E2BIG
	}
	m := q.messages[i]
	data := m.Data[:min(len(m.Data), room)]
	if err := c.WriteBytes(addr, append(binary.BigEndian.AppendUint32(nil, uint32(m.Rank)), data...)); err != nil {
		return 0, err
	}
	q.messages, q.bytes = slices.Delete(q.messages, i, i+1), q.bytes-len(m.Data)
	q.receiver, q.receiveTime = c.Pid(), seconds(c)
	q.changed.Wake()
	return uint32(len(data)), nil
}
