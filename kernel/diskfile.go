package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// A diskFile is the file.Object of a regular file or a directory.
type diskFile struct {
	file.AlwaysReady `save:"alwaysReady"`
}

func (diskFile) Size(f *file.File) (int64, error) {
	stat, err := f.Node.Stat()
	return stat.Size, err
}

func (diskFile) Read(f *file.File, x *file.Transfer) error {
	if f.Node.IsDir() {
		return abi.EISDIR
	}
	t, offset := threadOf(x.Caller), f.Position(x)
	if err := t.awaitEnforcedLocks(f, *offset, x.Remaining(), false); err != nil {
		return err
	}
	for x.Remaining() > 0 {
		data := x.Chunk(file.ChunkSize)
		n, err := f.Node.Read(data, *offset)
		if err != nil || n == 0 {
			return err
		}
		if *offset >= f.MaxOffset() {
			return abi.EOVERFLOW
		}
		n = int(min(int64(n), f.MaxOffset()-*offset))
		t.k.overlayPages(f.Node, data[:n], *offset)
		if _, err := x.Put(data[:n]); err != nil {
			return err
		}
		if *offset += int64(n); n < len(data) {
			return nil
		}
		if err := x.Yield(); err != nil {
			return err
		}
	}
	return nil
}

func (d diskFile) Write(f *file.File, x *file.Transfer) error {
	t, offset := threadOf(x.Caller), f.Position(x)
	for x.Remaining() > 0 {
		if f.Flags&abi.O_APPEND != 0 && !x.Positioned {
			end, err := d.Size(f)
			if err != nil {
				return err
			}
			*offset = end
		}
		if err := t.awaitEnforcedLocks(f, *offset, x.Remaining(), true); err != nil {
			return err
		}
		room := min(f.MaxOffset(), t.p.limit(abi.RLIMIT_FSIZE)) - *offset
		if room <= 0 {
			if x.Done() == 0 && *offset >= t.p.limit(abi.RLIMIT_FSIZE) {
				t.signal(kernelSignal(abi.SIGXFSZ))
			}
			return abi.EFBIG
		}
		data, err := x.Peek(int(min(room, file.ChunkSize)))
		if err != nil {
			return err
		}
		n, err := t.k.writeFile(t.p.caller(), f.Node, data, *offset)
		if err != nil {
			return err
		}
		x.Advance(n)
		*offset += int64(n)
		if err := x.Yield(); err != nil {
			return err
		}
	}
	if f.Flags&(abi.O_SYNC|abi.O_DSYNC) == 0 {
		return nil
	}
	err := f.Node.Sync(&t.call.Ticket)
	if err != nil && !wait.WillRetry(err) {
		t.call.Done = 0 // the data is not safe, so the call must not count it
	}
	return err
}

func (d diskFile) Message(m file.Machine, f *file.File, text []byte) {
	k := kernelOf(m)
	if end, err := d.Size(f); err == nil && f.Flags&abi.O_APPEND != 0 {
		f.Offset = end
	}
	n, _ := k.writeFile(k.init().caller(), f.Node, text, f.Offset)
	f.Offset += int64(n)
}
