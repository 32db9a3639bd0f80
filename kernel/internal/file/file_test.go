package file_test

import (
	"math"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/file/filetest"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

type closer struct {
	file.Object
	closed int
}

func (*closer) Poll(*file.File) (int16, *wait.Queue) { return 0, nil }
func (o *closer) Close(file.Machine, *file.File)     { o.closed++ }

func TestLastReleaseCloses(t *testing.T) {
	m, object := &filetest.Machine{}, &closer{}
	f := file.New(m, object, vfs.Node{}, abi.O_RDWR)
	if f.Hold().Release(m); object.closed != 0 || m.Files().Count() != 1 {
		t.Fatal("a file that is still held was closed")
	}
	if f.Release(m); object.closed != 1 || m.Files().Count() != 0 {
		t.Errorf("closed %d times, with %d files left", object.closed, m.Files().Count())
	}
}

func TestThreeWaysNotToBlock(t *testing.T) {
	for flags, want := range map[uint32]error{0: wait.ErrParked, abi.O_NONBLOCK: abi.EAGAIN, abi.O_NDELAY: nil, file.FlagNBIO: abi.EWOULDBLOCK} {
		filetest.Want(t, (&file.File{Flags: flags}).Wait(&filetest.Caller{}, &wait.Queue{}), want)
	}
}

func TestTransferResumesAcrossBuffers(t *testing.T) {
	c := &filetest.Caller{On: &filetest.Machine{}}
	vector := []abi.Iovec{{Base: filetest.First, Len: 3}, {}, {Base: filetest.Second, Len: 4}}
	for _, piece := range []string{"ab", "cd", "efgh"} {
		testkit.Must(testkit.Must(file.NewTransfer(c, vector...)).Put([]byte(piece)))
	}
	if got := string(c.Bytes(filetest.First, 3)) + string(c.Bytes(filetest.Second, 5)); got != "abcdefg\x00" {
		t.Errorf("the buffers hold %q", got)
	}
	if x := testkit.Must(file.NewTransfer(c, vector[0])); x.Remaining() != 0 {
		t.Errorf("%d bytes remain of a vector that was shortened", x.Remaining())
	}
}

func TestWhatMovedBeforeAnErrorCounts(t *testing.T) {
	c := &filetest.Caller{On: &filetest.Machine{}}
	x := testkit.Must(file.NewTransfer(c, abi.Iovec{Base: filetest.First, Len: 2}, abi.Iovec{Len: 2}))
	testkit.Must(x.Take(2))
	_, fault := x.Take(2)
	filetest.Want(t, fault, abi.EFAULT)
	if n, err := x.Result(fault); n != 2 || err != nil {
		t.Errorf("got %d, %v", n, err)
	}
	_, err := x.Result(wait.ErrParked)
	filetest.Want(t, err, wait.ErrParked)
	_, err = file.NewTransfer(c, abi.Iovec{Len: math.MaxInt32}, abi.Iovec{Len: 1})
	filetest.Want(t, err, abi.EINVAL)
}
