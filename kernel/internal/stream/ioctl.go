package stream

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/ldisc"
)

// maxModules is NSTRPUSH.
const maxModules = 16

// IsRequest reports whether a request of ioctl is for the head of a stream.
func IsRequest(request uint32) bool { return request >= abi.I_NREAD && request <= abi.I_PUNLINK }

// Ioctl serves the requests to the head of a stream.
func Ioctl(c file.Caller, f *file.File, request, arg uint32) (uint32, error) {
	e, ok := Of(f)
	if !ok {
		return 0, abi.ENOTTY
	}
	switch request {
	case abi.I_ISASTREAM:
		return 1, nil
	case abi.I_PUSH, abi.I_POP, abi.I_LOOK, abi.I_FIND, abi.I_LIST:
		return e.moduleRequest(c, request, arg)
	case abi.I_NREAD, abi.I_PEEK, abi.I_CKBAND, abi.I_GETBAND, abi.I_CANPUT, abi.I_ATMARK:
		return e.queueRequest(c, request, arg)
	case abi.I_FLUSH:
		return 0, e.flush(c.Machine(), arg, -1)
	case abi.I_FLUSHBAND:
		var info abi.Bandinfo
		if err := c.Load(arg, &info); err != nil {
			return 0, err
		}
		return 0, e.flush(c.Machine(), info.Flags, int(info.Band))
	case abi.I_STR:
		return e.forward(c, arg)
	case abi.I_SETSIG:
		return 0, e.watch(c, arg)
	case abi.I_GETSIG:
		if w := e.watchOf(c); w != nil {
			return 0, c.Store(arg, w.wanted)
		}
		return 0, abi.EINVAL
	case abi.I_SENDFD:
		return 0, e.sendFile(c, int32(arg))
	case abi.I_RECVFD:
		return 0, e.receiveFile(c, arg)
	}
	return 0, e.head.optionRequest(c, request, arg)
}

func (h *streamHead) optionRequest(c file.Caller, request, arg uint32) error {
	const modes, protocols = abi.RNORM | abi.RMSGD | abi.RMSGN, abi.RPROTNORM | abi.RPROTDAT | abi.RPROTDIS
	switch request {
	case abi.I_GRDOPT:
		return c.Store(arg, h.readOptions)
	case abi.I_GWROPT:
		return c.Store(arg, h.writeOptions)
	case abi.I_GETCLTIME:
		return c.Store(arg, h.closeTime)
	case abi.I_SRDOPT:
		if arg&^(modes|protocols) != 0 || bits.OnesCount32(arg&modes) > 1 || bits.OnesCount32(arg&protocols) > 1 {
			return abi.EINVAL
		}
		for _, group := range []uint32{modes, protocols} {
			if arg&group != 0 {
				h.readOptions = h.readOptions&^group | arg&group
			}
		}
		return nil
	case abi.I_SWROPT:
		if arg&^abi.SNDZERO == 0 {
			h.writeOptions = arg
			return nil
		}
	case abi.I_SETCLTIME:
		var delay int32
		if err := c.Load(arg, &delay); err != nil {
			return err
		} else if delay >= 0 {
			h.closeTime = delay
			return nil
		}
	}
	return abi.EINVAL // which is also the answer to I_LINK and its kin: no driver here is a multiplexer
}

// driver returns the name of the stream's driver, and of the modules that fit it.
func (e *End) driver() (name string, modules []string) {
	switch {
	case e.pipe != nil:
		return "pipedev", []string{"pipemod"}
	case e.master:
		return "ptm", nil
	}
	return "pts", []string{"ptem", "ldterm", "ttcompat"}
}

func loadModuleName(c file.Memory, addr uint32) (string, error) {
	name, err := c.LoadString(addr, abi.FMNAMESZ)
	if err != nil && !errors.Is(err, abi.ENAMETOOLONG) {
		return "", err
	} else if !slices.Contains([]string{"ptem", "ldterm", "ttcompat", "pipemod"}, name) {
		return "", abi.EINVAL
	}
	return name, nil
}

func (e *End) moduleRequest(c file.Caller, request, arg uint32) (uint32, error) {
	h, top := e.head, len(e.head.modules)-1
	switch {
	case request == abi.I_LIST:
		return e.listModules(c, arg)
	case e.hungUp && (request == abi.I_PUSH || request == abi.I_POP):
		return 0, abi.ENXIO
	case top < 0 && (request == abi.I_LOOK || request == abi.I_POP):
		return 0, abi.EINVAL
	case request == abi.I_LOOK:
		return 0, c.WriteBytes(arg, []byte(h.modules[top]+"\x00"))
	case request == abi.I_POP:
		popped := h.modules[top]
		if h.modules = h.modules[:top]; popped == "ldterm" && !slices.Contains(h.modules, popped) {
			e.terminal.setDiscipline(false)
		}
		return 0, nil
	}
	name, err := loadModuleName(c, arg)
	switch _, fitting := e.driver(); {
	case err != nil || request == abi.I_FIND:
		return cvalue.Bool(slices.Contains(h.modules, name)), err
	case len(h.modules) == maxModules:
		return 0, abi.EINVAL
	case !slices.Contains(fitting, name):
		return 0, abi.ENXIO
	}
	if h.modules = append(h.modules, name); name == "ldterm" {
		e.terminal.setDiscipline(true)
	}
	return 0, nil
}

// setDiscipline follows the pushing and popping of ldterm. A new terminal has its line discipline
// already, for the sake of programs that push nothing, so only a push after a pop changes anything.
func (p *Pty) setDiscipline(on bool) {
	if on != p.bare {
		return
	}
	termios := ldisc.New().Termios
	if p.bare = !on; p.bare {
		termios.Iflag, termios.Oflag, termios.Lflag = 0, 0, 0
		termios.CC[abi.VMIN], termios.CC[abi.VTIME] = 1, 0
	}
	p.Line.Configure(termios)
	p.changed.Wake()
}

func (e *End) listModules(c file.Caller, addr uint32) (uint32, error) {
	driver, _ := e.driver()
	names := append([]string{driver}, e.head.modules...)
	slices.Reverse(names)
	if addr == 0 {
		return uint32(len(names)), nil
	}
	var list abi.StrList
	if err := c.Load(addr, &list); err != nil {
		return 0, err
	} else if list.Count < 1 {
		return 0, abi.EINVAL
	}
	list.Count = min(list.Count, int32(len(names)))
	entries := make([]abi.StrMlist, list.Count)
	for i := range entries {
		cvalue.SetString(entries[i].Name[:], names[i])
	}
	if err := c.Store(list.Modules, entries); err != nil {
		return 0, err
	}
	return 0, c.Store(addr, list)
}

// queueRequest serves the requests that look at the queues.
func (e *End) queueRequest(c file.Caller, request, arg uint32) (uint32, error) {
	first := e.first()
	_, onLine := e.lineInput()
	switch {
	case request == abi.I_NREAD && first == nil:
		return 0, c.Store(arg, int32(0))
	case request == abi.I_NREAD:
		return uint32(len(e.head.messages)) + cvalue.Bool(onLine), c.Store(arg, int32(len(first.Data.Bytes)))
	case request == abi.I_PEEK:
		return peekMessage(c, first, arg)
	case request == abi.I_GETBAND && first == nil:
		return 0, abi.ENODATA
	case request == abi.I_GETBAND:
		return 0, c.Store(arg, int32(first.Band%HighPriority))
	case request == abi.I_ATMARK && (arg == 0 || arg&^(abi.ANYMARK|abi.LASTMARK) != 0), arg >= HighPriority:
		return 0, abi.EINVAL
	case request == abi.I_ATMARK: // no module here marks a message
		return 0, nil
	case request == abi.I_CKBAND:
		inBand := func(m *message) bool { return m.Band == int(arg) }
		return cvalue.Bool(arg == 0 && onLine || slices.ContainsFunc(e.head.messages, inBand)), nil
	case e.terminal != nil && arg == 0:
		events, _ := e.file.Object.Poll(e.file)
		return cvalue.Bool(events&abi.POLLOUT != 0), nil
	}
	return cvalue.Bool(e.peer.hasRoom(int(arg))), nil
}

func peekMessage(c file.Memory, m *message, addr uint32) (uint32, error) {
	const dataOffset, flagsOffset = 12, 24 // in abi.Strpeek
	var peek abi.Strpeek
	switch err := c.Load(addr, &peek); {
	case err != nil:
		return 0, err
	case peek.Flags&^abi.RS_HIPRI != 0:
		return 0, abi.EINVAL
	case m == nil || peek.Flags != 0 && m.Band != HighPriority:
		return 0, nil
	case m.File != nil:
		return 0, abi.EBADMSG
	}
	_, controlErr := deliverPart(c, addr, m.Control)
	_, dataErr := deliverPart(c, addr+dataOffset, m.Data)
	return 1, errors.Join(controlErr, dataErr, c.Store(addr+flagsOffset, cvalue.Bool(m.Band == HighPriority)*abi.RS_HIPRI))
}

// flush discards what waits to be read, what has been written and not yet read, or both.
func (e *End) flush(machine file.Machine, which uint32, band int) error {
	if which == 0 || which&^abi.FLUSHRW != 0 {
		return abi.EINVAL
	}
	for side, head := range []*streamHead{e.head, e.peer} {
		if which&(abi.FLUSHR<<side) == 0 {
			continue
		}
		if head.flush(machine, band); e.terminal != nil && band <= 0 {
			queue := uint32(abi.TCOFLUSH)
			if head == e.terminal.heads[slaveEnd] {
				queue = abi.TCIFLUSH
			}
			_ = e.terminal.flush(queue)
		}
	}
	e.changed.Wake()
	return nil
}

// forward serves I_STR, which wraps a request to a module or the driver.
func (e *End) forward(c file.Caller, addr uint32) (uint32, error) {
	const byValue, output, sizeShift, sizeMask = 0x20000000, 0x40000000, 16, 0x1fff // the fields of a request
	var wrapped abi.Strioctl
	if err := c.Load(addr, &wrapped); err != nil {
		return 0, err
	}
	object, ok := e.file.Object.(file.Controllable)
	size, arg := int32(wrapped.Command>>sizeShift&sizeMask), wrapped.Data
	switch {
	case !ok || wrapped.Len < 0 || wrapped.Len > maxStreamData || wrapped.Timeout < -1:
		return 0, abi.EINVAL
	case e.hungUp && !e.master:
		return 0, abi.ENXIO
	case wrapped.Command&(byValue|output) == 0 && wrapped.Len < size:
		return 0, abi.EINVAL
	case wrapped.Command&byValue != 0:
		if arg = 0; wrapped.Len >= 4 {
			if err := c.Load(wrapped.Data, &arg); err != nil {
				return 0, err
			}
		}
	}
	result, err := object.Ioctl(c, e.file, wrapped.Command, arg)
	if err != nil {
		return 0, err
	}
	if wrapped.Len = 0; wrapped.Command&output != 0 {
		wrapped.Len = size
	}
	return result, c.Store(addr, wrapped)
}

func (e *End) sendFile(c file.Caller, fd int32) error {
	f, err := c.(Caller).Descriptor(fd)
	switch {
	case err != nil || !e.file.Writable():
		return abi.EBADF
	case e.pipe == nil:
		return abi.EINVAL
	case e.hungUp:
		return abi.ENXIO
	case !e.peer.hasRoom(0):
		return abi.EAGAIN
	}
	// Pipes that held each other's reading ends could never close.
	if inner, ok := f.Object.(*Pipe); ok && f.Readable() && (inner == e.pipe || inner.heads[readerEnd].waiting() &&
		slices.ContainsFunc(inner.heads[readerEnd].messages, func(m *message) bool { return m.File != nil })) {
		return abi.ETOOMANYREFS
	}
	sender := c.Identity()
	return e.send(c, &message{File: f.Hold(), UID: sender.UID, GID: sender.GID})
}

func (e *End) receiveFile(c file.Caller, addr uint32) error {
	m := e.first()
	switch {
	case !e.file.Readable():
		return abi.EBADF
	case m == nil && e.hungUp:
		return abi.ENXIO
	case m == nil:
		return e.wait(c)
	case m.File == nil:
		return abi.EBADMSG
	}
	err := c.(Caller).Install(m.File, func(fd int32) error {
		return c.Store(addr, abi.Strrecvfd{Fd: uint32(fd), UID: m.UID, GID: m.GID})
	})
	if err == nil {
		e.head.pop()
		e.changed.Wake()
	}
	return err
}
