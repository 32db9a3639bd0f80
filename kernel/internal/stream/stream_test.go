package stream

import (
	"errors"
	"slices"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/file/filetest"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

type machine struct {
	filetest.Machine
	table Table
}

func (m *machine) Streams() *Table { return &m.table }

type caller struct {
	filetest.Caller
	job Job
}

var errStopped = errors.New("stopped in the background")

func (c *caller) Job() Job                                  { return c.job }
func (*caller) StopInBackground(abi.Signal) error           { return errStopped }
func (*caller) GroupInSession(int32) bool                   { return true }
func (*caller) RestartTimeout()                             {}
func (*caller) Descriptor(int32) (*file.File, error)        { return nil, abi.EBADF }
func (*caller) Install(*file.File, func(int32) error) error { return abi.EMFILE }

func boot() (*machine, *caller) {
	m := &machine{table: NewTable()}
	c := &caller{job: Job{Session: &Session{ID: 7}, Group: 7, Leader: true}}
	c.On = m
	return m, c
}

func openPipe(m *machine) (r, w *file.File) {
	p := NewPipe(m, vfs.Caller{})
	return p.Open(m, vfs.Node{}, abi.O_RDONLY), p.Open(m, vfs.Node{}, abi.O_WRONLY)
}

func openTerminal(m *machine, c *caller) (master, slave *file.File) {
	p := m.table.NewPty(1)
	return file.New(m, Master{p}, vfs.Node{}, abi.O_RDWR), file.New(m, testkit.Must(OpenSlave(c, p, 0)), vfs.Node{}, abi.O_RDWR)
}

func TestLongWriteResumes(t *testing.T) {
	m, writer := boot()
	reader := &filetest.Caller{On: m}
	r, w := openPipe(m)
	text := string(testkit.Noise(1, pipeCapacity+10))
	filetest.WantWrite(t, writer, w, text, wait.ErrParked)
	if filetest.WantRead(t, reader, r, text[:pipeCapacity], nil); writer.Sleeper.Parked {
		t.Fatal("making room did not wake the writer")
	}
	filetest.WantWrite(t, writer, w, text, nil)
	filetest.WantRead(t, reader, r, text[pipeCapacity:], nil)
	filetest.WantRead(t, reader, r, "", wait.ErrParked)
	w.Release(m)
	filetest.WantRead(t, reader, r, "", nil)
}

func TestPipeWithoutAReaderBreaks(t *testing.T) {
	m, c := boot()
	r, w := openPipe(m)
	r.Release(m)
	if filetest.WantWrite(t, c, w, "x", abi.EPIPE); !slices.Equal(c.Raised, []abi.Signal{abi.SIGPIPE}) {
		t.Errorf("raised %v", c.Raised)
	}
}

func TestEmptyInputAsksTheHost(t *testing.T) {
	m, c := boot()
	p := NewInput(m)
	r := p.Open(m, vfs.Node{}, abi.O_RDONLY)
	if filetest.WantRead(t, c, r, "", wait.ErrParked); !m.HostWanted || !p.Wanted() {
		t.Fatal("the embedder was not asked")
	}
	testkit.Must(p.Put(m, []byte("typed")))
	filetest.WantRead(t, c, r, "typed", nil)
}

func TestEarlierWritesBecomeMessages(t *testing.T) {
	m, c := boot()
	r, w := openPipe(m)
	filetest.WantWrite(t, c, w, "one", nil)
	filetest.WantWrite(t, c, w, "two", nil)
	testkit.Must(Ioctl(c, r, abi.I_SRDOPT, abi.RMSGN))
	filetest.WantRead(t, c, r, "one", nil)
	filetest.WantRead(t, c, r, "two", nil)
}

func TestHigherBandsGoFirstAndAreAnnounced(t *testing.T) {
	m, c := boot()
	r, w := openPipe(m)
	from, _ := Of(r)
	to, _ := Of(w)
	testkit.Must(Ioctl(c, r, abi.I_SETSIG, abi.S_HIPRI))
	buffer := abi.Strbuf{MaxLen: 4, Len: 4, Buf: filetest.Second}
	for _, band := range []int{0, HighPriority, 5} {
		testkit.Check(t, c.Store(filetest.First, buffer), to.Put(c, filetest.First, 0, band))
	}
	if info, due := from.watchOf(c).Look(r, 3); !due || info.Code != abi.POLL_PRI {
		t.Errorf("the watch gives %+v, %v", info, due)
	}
	for _, want := range []int{HighPriority, 5, 0} {
		if _, band, err := from.Get(c, filetest.First, 0, 0); band != want || err != nil {
			t.Errorf("got band %d, %v; want %d", band, err, want)
		}
	}
}

func TestTerminalSignalsItsJobs(t *testing.T) {
	m, c := boot()
	master, slave := openTerminal(m, c)
	filetest.WantWrite(t, c, slave, "line\n", nil)
	filetest.WantRead(t, c, master, "line\r\n", nil)
	p := c.job.Session.Terminal
	p.Receive(m, []byte{p.Line.Termios.CC[abi.VINTR]})
	p.Resize(m, abi.Winsize{Row: 1, Col: 1})
	c.job.Group++
	filetest.WantRead(t, c, slave, "", errStopped)
	master.Release(m)
	filetest.WantWrite(t, c, slave, "x", abi.EIO)
	want := []filetest.Signal{{To: -7, Sig: abi.SIGINT}, {To: -7, Sig: abi.SIGWINCH}, {To: 7, Sig: abi.SIGHUP}, {To: 7, Sig: abi.SIGCONT}}
	if !slices.Equal(m.Signals, want) || m.table.Pty(1) != nil {
		t.Errorf("sent %v, want %v", m.Signals, want)
	}
}
