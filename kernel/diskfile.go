package kernel

import "github.com/quadrant-emu/quadrant/kernel/abi"

// A diskFile is the fileObject of a regular file or a directory.
type diskFile struct {
	alwaysReady `save:"alwaysReady"`
}

func (diskFile) size(f *openFile) (int64, error) {
	stat, err := f.node.Stat()
	return stat.Size, err
}

// position returns the offset at which a transfer goes on, and a way to move it.
func (f *openFile) position(x *transfer) *int64 {
	if x.at != nil {
		return new(*x.at + int64(x.done()))
	}
	return &f.offset
}

func (diskFile) read(f *openFile, x *transfer) error {
	if f.node.IsDir() {
		return abi.EISDIR
	}
	offset := f.position(x)
	if err := x.t.awaitEnforcedLocks(f, *offset, x.remaining(), false); err != nil {
		return err
	}
	for x.remaining() > 0 {
		data := x.chunk(chunkSize)
		n, err := f.node.Read(data, *offset)
		if err != nil || n == 0 {
			return err
		}
		if *offset >= f.maxOffset() {
			return abi.EOVERFLOW
		}
		n = int(min(int64(n), f.maxOffset()-*offset))
		x.t.k.overlayPages(f.node, data[:n], *offset)
		if _, err := x.put(data[:n]); err != nil {
			return err
		}
		if *offset += int64(n); n < len(data) {
			return nil
		}
		if err := x.yield(); err != nil {
			return err
		}
	}
	return nil
}

func (d diskFile) write(f *openFile, x *transfer) error {
	t, offset := x.t, f.position(x)
	for x.remaining() > 0 {
		if f.flags&abi.O_APPEND != 0 && x.at == nil {
			end, err := d.size(f)
			if err != nil {
				return err
			}
			*offset = end
		}
		if err := t.awaitEnforcedLocks(f, *offset, x.remaining(), true); err != nil {
			return err
		}
		room := min(f.maxOffset(), t.p.limit(abi.RLIMIT_FSIZE)) - *offset
		if room <= 0 {
			if x.done() == 0 && *offset >= t.p.limit(abi.RLIMIT_FSIZE) {
				t.signal(kernelSignal(abi.SIGXFSZ))
			}
			return abi.EFBIG
		}
		data, err := x.peek(int(min(room, chunkSize)))
		if err != nil {
			return err
		}
		n, err := t.k.writeFile(t.p.caller(), f.node, data, *offset)
		if err != nil {
			return err
		}
		x.advance(n)
		*offset += int64(n)
		if err := x.yield(); err != nil {
			return err
		}
	}
	if f.flags&(abi.O_SYNC|abi.O_DSYNC) == 0 {
		return nil
	}
	err := f.node.Sync(&t.call.Ticket)
	if err != nil && !willRetry(err) {
		t.call.Done = 0 // the data is not safe, so the call must not count it
	}
	return err
}

func (d diskFile) message(k *Kernel, f *openFile, text []byte) {
	if end, err := d.size(f); err == nil && f.flags&abi.O_APPEND != 0 {
		f.offset = end
	}
	n, _ := k.writeFile(k.init().caller(), f.node, text, f.offset)
	f.offset += int64(n)
}
