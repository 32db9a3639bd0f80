package kernel

import (
	"errors"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
)

func (t *thread) stream(fd int32, allowed func(*file.File) bool) (*stream.End, error) {
	f, err := t.file(fd)
	if err != nil || !allowed(f) {
		return nil, abi.EBADF
	}
	if e, ok := stream.Of(f); ok {
		return e, nil
	}
	return nil, abi.ENOSTR
}

// loadFlag reads an argument that the call will also write.
func (t *thread) loadFlag(addr uint32) (value uint32, err error) {
	if err = t.Load(addr, &value); err == nil {
		err = t.writable(addr, 4)
	}
	return value, err
}

func sysGetmsg(t *thread, a args) (uint32, error) {
	fd, controlAddr, dataAddr, flagsAddr := a.descriptor(0), a.pointer(1), a.pointer(2), a.pointer(3)
	e, err := t.stream(fd, (*file.File).Readable)
	if err != nil {
		return 0, err
	}
	flags, err := t.loadFlag(flagsAddr)
	if err != nil {
		return 0, err
	} else if flags&^abi.RS_HIPRI != 0 {
		return 0, abi.EINVAL
	}
	more, band, err := e.Get(t, controlAddr, dataAddr, int(flags)*stream.HighPriority)
	if err != nil {
		return 0, err
	}
	return more, t.Store(flagsAddr, cvalue.Bool(band == stream.HighPriority)*abi.RS_HIPRI)
}

func sysGetpmsg(t *thread, a args) (uint32, error) {
	fd, controlAddr, dataAddr, bandAddr, flagsAddr := a.descriptor(0), a.pointer(1), a.pointer(2), a.pointer(3), a.pointer(4)
	e, err := t.stream(fd, (*file.File).Readable)
	if err != nil {
		return 0, err
	}
	least, bandErr := t.loadFlag(bandAddr)
	flags, flagsErr := t.loadFlag(flagsAddr)
	switch err := errors.Join(bandErr, flagsErr); {
	case err != nil:
		return 0, err
	case flags == abi.MSG_ANY:
		least = 0
	case flags == abi.MSG_HIPRI && least == 0:
		least = stream.HighPriority
	case flags != abi.MSG_BAND || least >= stream.HighPriority:
		return 0, abi.EINVAL
	}
	more, band, err := e.Get(t, controlAddr, dataAddr, int(least))
	if err != nil {
		return 0, err
	}
	if flags = abi.MSG_BAND; band == stream.HighPriority {
		flags, band = abi.MSG_HIPRI, 0
	}
	return more, errors.Join(t.Store(bandAddr, int32(band)), t.Store(flagsAddr, flags))
}

func sysPutmsg(t *thread, a args) (uint32, error) {
	fd, controlAddr, dataAddr, flags := a.descriptor(0), a.pointer(1), a.pointer(2), a.flags(3)
	band := -1
	if flags&^abi.RS_HIPRI == 0 {
		band = int(flags) * stream.HighPriority
	}
	e, err := t.stream(fd, (*file.File).Writable)
	if err != nil {
		return 0, err
	}
	return 0, e.Put(t, controlAddr, dataAddr, band)
}

func sysPutpmsg(t *thread, a args) (uint32, error) {
	fd, controlAddr, dataAddr, wanted, flags := a.descriptor(0), a.pointer(1), a.pointer(2), a.uint(3), a.flags(4)
	band := -1
	if flags == abi.MSG_HIPRI && wanted == 0 {
		band = stream.HighPriority
	} else if flags == abi.MSG_BAND && wanted < stream.HighPriority {
		band = int(wanted)
	}
	e, err := t.stream(fd, (*file.File).Writable)
	if err != nil {
		return 0, err
	}
	return 0, e.Put(t, controlAddr, dataAddr, band)
}
