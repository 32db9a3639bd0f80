package kernel

import (
	"errors"
	"fmt"
	"io"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// Device numbers have the driver in the top byte.
const (
	minorMask = file.MinorMask

	devConsole   = 0
	devNull      = 3<<24 | 2
	devZero      = 3<<24 | 3
	devFull      = 3<<24 | 4
	devRandom    = 4 << 24
	devBSDMaster = 16 << 24
	devBSDSlave  = 17 << 24
	devClone     = 72<<24 | 156
	devPts       = stream.DevPts
	devTTY       = 207 << 24

	bsdPtys = 32
)

// makeDevices fills /dev. It is a file system of its own, so that booting changes nothing on the disk.
func (k *Kernel) makeDevices() error {
	root := &vfs.Caller{}
	err := k.fs.MountMemory(deviceDir, vfs.MemoryOptions{Limit: 1 << 20})
	for _, dir := range []string{"pts", "pty", "ptym"} {
		err = errors.Join(err, k.fs.Mkdir(root, "/dev/"+dir, 0o755))
	}
	err = errors.Join(err, k.fs.MountMemory(sharedMemoryDir, vfs.MemoryOptions{Limit: 256 << 20}))
	if dir, failure := k.fs.Lookup(root, sharedMemoryDir); failure == nil {
		err = errors.Join(err, dir.Chmod(root, abi.S_ISVTX|0o777))
	}
	node := func(name string, dev uint32) {
		_, failure := k.fs.Mknod(root, "/dev/"+name, abi.S_IFCHR|0o666, dev)
		err = errors.Join(err, failure)
	}
	_, failure := k.fs.Mknod(root, k.fs.Root().Mount().Source, abi.S_IFBLK|0o640, k.fs.Root().Mount().Dev)
	err = errors.Join(err, failure)
	node("console", devConsole)
	node("null", devNull)
	node("zero", devZero)
	node("full", devFull)
	node("random", devRandom)
	node("urandom", devRandom|1)
	node("tty", devTTY)
	node("ptmx", devClone)
	node("ptym/clone", devClone)
	for i := range uint32(bsdPtys) {
		suffix := fmt.Sprintf("%c%x", 'p'+rune(i/16), i%16)
		node("pty"+suffix, devBSDMaster|i)
		node("tty"+suffix, devBSDSlave|i)
		err = errors.Join(err,
			k.fs.Link(root, "/dev/pty"+suffix, "/dev/ptym/pty"+suffix),
			k.fs.Link(root, "/dev/tty"+suffix, "/dev/pty/tty"+suffix))
	}
	return err
}

// openDevice returns the object behind a character special file.
func (t *thread) openDevice(dev, flags uint32) (file.Object, error) {
	k := t.k
	switch driver := dev &^ minorMask; {
	case dev == devNull || dev == devZero || dev == devFull || driver == devRandom:
		return memoryDevice{dev: dev}, nil
	case dev == devTTY:
		return stream.OpenSlave(t, t.p.session.Terminal, flags)
	case dev == devConsole:
		if !k.isConsole(k.streams.Console) {
			flags |= abi.O_NOCTTY // the embedder gives this terminal out
		}
		return stream.OpenSlave(t, k.streams.Console, flags)
	case driver == devPts || driver == devBSDSlave:
		return stream.OpenSlave(t, k.streams.Pty(dev), flags)
	case dev == devClone:
		terminal, err := stream.ClonePty(k.machine(), t.p.creds.UID.Real)
		return stream.Master{Pty: terminal}, err
	case driver == devBSDMaster && dev&minorMask < bsdPtys:
		slave := devBSDSlave | dev&minorMask
		if k.streams.Pty(slave) != nil {
			return nil, abi.EBUSY
		}
		return stream.Master{Pty: k.streams.NewPty(slave)}, nil
	}
	return nil, abi.ENXIO
}

// A memoryDevice is /dev/null, /dev/zero, /dev/full or /dev/random.
type memoryDevice struct {
	file.AlwaysReady `save:"alwaysReady"`
	dev              uint32 `save:"dev"`
}

func (memoryDevice) Size(*file.File) (int64, error) { return 0, nil }

func (d memoryDevice) Read(_ *file.File, x *file.Transfer) error {
	for d.dev != devNull && x.Remaining() > 0 {
		data := x.Chunk(file.ChunkSize)
		if d.dev == devZero || d.dev == devFull {
			clear(data)
		} else if _, err := io.ReadFull(kernelOf(x.Machine).entropy, data); err != nil {
			return abi.EIO
		}
		if _, err := x.Put(data); err != nil {
			return err
		}
		if err := x.Yield(); err != nil {
			return err
		}
	}
	return nil
}

func (d memoryDevice) Write(_ *file.File, x *file.Transfer) error {
	if d.dev == devFull {
		return abi.ENOSPC
	}
	x.Advance(x.Remaining())
	return nil
}
