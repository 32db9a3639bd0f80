package kernel

import (
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
	"github.com/quadrant-emu/quadrant/kernel/internal/socket"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// This file is the kernel as the packages beneath it see it: a thread is their Caller, and a machine their Machine.

var (
	_ stream.Caller  = (*thread)(nil)
	_ stream.Machine = machine{}
	_ socket.Machine = machine{}
	_ ipc.Machine    = machine{}
)

// machine keeps the methods that those packages need out of Kernel's public ones.
type machine struct{ k *Kernel }

func (k *Kernel) machine() machine { return machine{k} }

// kernelOf and threadOf are for the file objects of this package, which need more than the interfaces give.
func kernelOf(m file.Machine) *Kernel { return m.(machine).k }
func threadOf(c file.Caller) *thread  { return c.(*thread) }

func (m machine) FS() *vfs.FS                              { return m.k.fs }
func (m machine) Now() time.Time                           { return m.k.timeOfDay() }
func (m machine) WantHost()                                { m.k.hostWanted = true }
func (m machine) Files() *file.Table                       { return &m.k.files }
func (m machine) Streams() *stream.Table                   { return &m.k.streams }
func (m machine) IPC() *ipc.State                          { return &m.k.ipc }
func (m machine) SignalOwner(owner int32, sig abi.Signal)  { m.k.signalOwner(owner, sig) }
func (m machine) InBackground(work func() (finish func())) { m.k.inBackground(work) }

func (m machine) Service(c file.Caller, to socket.Address) (socket.Service, error) {
	return m.k.displayService(threadOf(c).p, to)
}

func (m machine) Alive(pid int32) bool {
	p := m.k.find(pid)
	return p != nil && p.alive()
}

func (m machine) Receiving(q *ipc.PosixQueue) bool {
	return slices.ContainsFunc(m.k.threadsIn(abi.SYS_mq_receive), func(t *thread) bool {
		return t.call.File != nil && t.call.File.Object == file.Object(q)
	})
}

func (m machine) NotifyOfMessage(pid int32, event abi.Sigevent) {
	m.k.find(pid).notify(event, siMessageQueue)
}

func (t *thread) Machine() file.Machine                   { return t.k.machine() }
func (t *thread) Pid() int32                              { return t.p.pid }
func (t *thread) Identity() vfs.Caller                    { return t.p.identity() }
func (t *thread) Raise(sig abi.Signal)                    { t.signal(kernelSignal(sig)) }
func (t *thread) Sleep(q *wait.Queue) error               { return t.sleepOn(q) }
func (t *thread) Progress() *uint32                       { return &t.call.Done }
func (t *thread) SliceSpent() bool                        { return t.budget <= 0 }
func (t *thread) RestartTimeout()                         { t.call.Deadline = 0 }
func (t *thread) Job() stream.Job                         { return t.p.job() }
func (t *thread) GroupInSession(group int32) bool         { return t.k.groupInSession(group, t.p.session) }
func (t *thread) Descriptor(fd int32) (*file.File, error) { return t.p.files.get(fd) }

func (t *thread) Charge(bytes int) {
	const bytesPerInstruction = 8
	t.budget -= int64(bytes / bytesPerInstruction)
	t.p.usage.Bytes += int64(bytes)
}

func (t *thread) Install(f *file.File, announce func(fd int32) error) error {
	fd, err := t.p.freeDescriptor(0)
	if err == nil {
		err = announce(fd)
	}
	if err == nil {
		t.p.installAt(fd, f)
	}
	return err
}
