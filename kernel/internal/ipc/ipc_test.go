package ipc

import (
	"slices"
	"testing"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file/filetest"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

type machine struct {
	filetest.Machine
	state    State
	notified []int32
}

func (m *machine) IPC() *State                               { return &m.state }
func (*machine) Alive(pid int32) bool                        { return pid != 0 }
func (*machine) Receiving(*PosixQueue) bool                  { return false }
func (m *machine) NotifyOfMessage(pid int32, _ abi.Sigevent) { m.notified = append(m.notified, pid) }

func (m *machine) user(id uint32) *filetest.Caller {
	return &filetest.Caller{On: m, ID: int32(id), Who: vfs.Caller{UID: id, GID: id}}
}

func errorOf[T any](_ T, err error) error { return err }

func TestKeysAndPermissions(t *testing.T) {
	m := &machine{}
	owner, other := m.user(1), m.user(2)
	filetest.Want(t, errorOf(m.state.GetQueue(owner, 9, 0)), abi.ENOENT)
	id := int32(testkit.Must(m.state.GetQueue(owner, 9, abi.IPC_CREAT|0o604)))
	filetest.Want(t, errorOf(m.state.GetQueue(owner, 9, abi.IPC_CREAT|abi.IPC_EXCL)), abi.EEXIST)
	filetest.Want(t, errorOf(m.state.Queues.Find(other, id, vfs.MayWrite)), abi.EACCES)
	q := testkit.Must(m.state.Queues.Find(other, id, vfs.MayRead))
	filetest.Want(t, m.state.Queues.Remove(other, q), abi.EPERM)
	filetest.Want(t, errorOf(q.Receive(other, filetest.First, 8, 0, 0)), wait.ErrParked)
	if testkit.Check(t, m.state.Queues.Remove(owner, q)); other.Sleeper.Parked {
		t.Error("removing the queue did not wake its reader")
	}
	filetest.Want(t, errorOf(m.state.Queues.Find(other, id, 0)), abi.EIDRM)
	filetest.Want(t, errorOf(m.state.Queues.Find(owner, id, 0)), abi.EINVAL)
}

func TestMessagesAreChosenByType(t *testing.T) {
	m := &machine{}
	c := m.user(1)
	testkit.Must(m.state.GetQueue(c, abi.IPC_PRIVATE, 0o600))
	q := m.state.Queues[0]
	for _, rank := range []int32{3, 2, 1, 4} {
		testkit.Check(t, q.Send(c, Message{rank, []byte("text")}, 0))
	}
	filetest.Want(t, errorOf(q.Receive(c, filetest.First, 3, 0, 0)), abi.E2BIG)
	for _, step := range [][2]int32{{-3, 1}, {4, 4}, {0, 3}} {
		size := testkit.Must(q.Receive(c, filetest.First, 8, step[0], 0))
		if got := testkit.Must(LoadMessage(c, filetest.First, size)); got.Rank != step[1] || string(got.Data) != "text" {
			t.Errorf("asking for %d gives %+v", step[0], got)
		}
	}
	filetest.Want(t, errorOf(q.Receive(c, filetest.First, 8, 9, abi.IPC_NOWAIT)), abi.ENOMSG)
}

func TestOperationsAreAtomicAndUndone(t *testing.T) {
	m := &machine{}
	c := m.user(1)
	testkit.Must(m.state.GetSet(c, abi.IPC_PRIVATE, 2, 0o600))
	s, up := m.state.Sets[0], abi.Sembuf{Op: 2, Flags: abi.SEM_UNDO}
	filetest.Want(t, s.Operate(c, []abi.Sembuf{up, {Num: 1, Op: -1}}), wait.ErrParked)
	if testkit.Check(t, s.Operate(c, []abi.Sembuf{up, {Num: 1, Op: 1}})); !slices.Equal(s.values, []uint16{2, 1}) {
		t.Fatalf("the values are %v", s.values)
	}
	if m.state.Leave(c.ID); !slices.Equal(s.values, []uint16{0, 1}) {
		t.Errorf("after the exit they are %v", s.values)
	}
}

func TestSegmentsTakeTheFirstGap(t *testing.T) {
	m := &machine{}
	c := m.user(1)
	var places []uint32
	get := func(size uint32) {
		testkit.Must(m.state.GetSegment(c, abi.IPC_PRIVATE, size, 0o600, func(addr, _ uint32) *mem.Object {
			places = append(places, (addr-segmentBase)/mem.PageSize)
			return &mem.Object{}
		}))
	}
	get(1)
	get(1)
	testkit.Check(t, m.state.Segments.Remove(c, m.state.Segments[0]))
	get(mem.PageSize + 1)
	if get(mem.PageSize); !slices.Equal(places, []uint32{0, 1, 2, 0}) {
		t.Errorf("they begin at pages %v", places)
	}
}

func TestPosixQueueOutlivesItsName(t *testing.T) {
	m := &machine{}
	c := m.user(1)
	f := testkit.Must(m.state.OpenQueue(c, "/q", abi.O_CREAT|abi.O_RDWR, 0o600, 0))
	q := f.Object.(*PosixQueue)
	testkit.Check(t, m.state.UnlinkQueue(c, "/q"), q.Watch(c, f, abi.Sigevent{}))
	filetest.Want(t, errorOf(m.state.OpenQueue(c, "/q", abi.O_RDWR, 0, 0)), abi.ENOENT)
	filetest.Want(t, q.Watch(m.user(2), f, abi.Sigevent{}), abi.EBUSY)
	testkit.Check(t, q.Send(c, f, filetest.First, 1, 1), q.Send(c, f, filetest.First, 2, 5))
	if size := testkit.Must(q.Receive(c, f, filetest.First, 8192, 0)); size != 2 || !slices.Equal(m.notified, []int32{1}) {
		t.Errorf("the first message has %d bytes, and %v were notified", size, m.notified)
	}
	if f.Release(m); m.state.queued != 0 {
		t.Errorf("%d bytes are still claimed", m.state.queued)
	}
}

func TestNamedSemaphoreIsShared(t *testing.T) {
	m := &machine{}
	c := m.user(1)
	open := func() *int32 {
		return &testkit.Must(m.state.OpenSemaphore(c, "/s", abi.O_CREAT, 0o600, 1)).Object.(*Semaphore).Value
	}
	testkit.Check(t, m.state.Change(c, open(), Wait))
	filetest.Want(t, m.state.Change(c, open(), Try), abi.EAGAIN)
	filetest.Want(t, m.state.Change(c, open(), Wait), wait.ErrParked)
	if testkit.Check(t, m.state.Change(c, open(), Post)); c.Sleeper.Parked {
		t.Error("a post woke nobody")
	}
	for _, name := range []string{"s", "/", "/a/../b"} {
		filetest.Want(t, CheckName(name), abi.EINVAL)
	}
}
