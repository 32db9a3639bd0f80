package stream

import (
	"errors"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
)

// This file serves getmsg(2) and putmsg(2).

// loadBuffer reads a strbuf. A null pointer gives one that neither holds nor takes anything.
func loadBuffer(c file.Memory, addr uint32) (abi.Strbuf, error) {
	buffer := abi.Strbuf{MaxLen: -1, Len: -1}
	if addr == 0 {
		return buffer, nil
	}
	err := c.Load(addr, &buffer)
	return buffer, err
}

// deliverPart copies a part of a message to the strbuf at addr, and returns what did not fit.
func deliverPart(c file.Memory, addr uint32, part messagePart) (rest messagePart, err error) {
	buffer, err := loadBuffer(c, addr)
	if buffer.Len, rest = -1, part; err == nil && part.Present && buffer.MaxLen >= 0 {
		n := min(int(buffer.MaxLen), len(part.Bytes))
		buffer.Len, rest = int32(n), messagePart{n < len(part.Bytes), part.Bytes[n:]}
		err = c.WriteBytes(buffer.Buf, part.Bytes[:n])
	}
	if err == nil {
		err = c.StoreOptional(addr, buffer)
	}
	return rest, err
}

// Get takes the first message if it is of at least the given band, and returns its band.
func (e *End) Get(c file.Caller, controlAddr, dataAddr uint32, least int) (more uint32, band int, err error) {
	if e.terminal != nil && !e.master && !e.hungUp {
		if err := e.terminal.requireForeground(c, abi.SIGTTIN); err != nil {
			return 0, 0, err
		}
	}
	m := e.first()
	ended := m == nil || m.Band < least
	switch {
	case ended && !e.hungUp:
		return 0, 0, e.wait(c)
	case ended:
		m = &message{Control: messagePart{Present: true}, Data: messagePart{Present: true}}
	case m.File != nil:
		return 0, 0, abi.EBADMSG
	}
	control, controlErr := deliverPart(c, controlAddr, m.Control)
	data, dataErr := deliverPart(c, dataAddr, m.Data)
	if err := errors.Join(controlErr, dataErr); err != nil || ended {
		return 0, 0, err
	}
	e.leave(m, control, data)
	return cvalue.Bool(control.Present)*abi.MORECTL | cvalue.Bool(data.Present)*abi.MOREDATA, m.Band, nil
}

func loadMessagePart(c file.Memory, buffer abi.Strbuf, limit int32) (messagePart, error) {
	if buffer.Len > limit {
		return messagePart{}, abi.ERANGE
	}
	part := messagePart{buffer.Len >= 0, make([]byte, max(buffer.Len, 0))}
	return part, c.ReadBytes(buffer.Buf, part.Bytes)
}

// Put sends a message in a band. A negative band stands for flags that make no sense.
func (e *End) Put(c file.Caller, controlAddr, dataAddr uint32, band int) error {
	control, controlErr := loadBuffer(c, controlAddr)
	data, dataErr := loadBuffer(c, dataAddr)
	switch err := errors.Join(controlErr, dataErr); {
	case err != nil:
		return err
	case band < 0 || band == HighPriority && control.Len < 0:
		return abi.EINVAL
	case control.Len < 0 && data.Len < 0:
		return nil
	case e.terminal != nil && !e.hungUp && control.Len < 0 && band == 0 && data.Len > 0 && data.Len <= maxStreamData:
		return e.putOnLine(c, data)
	}
	m := &message{Band: band}
	m.Control, controlErr = loadMessagePart(c, control, maxStreamControl)
	m.Data, dataErr = loadMessagePart(c, data, maxStreamData)
	if err := errors.Join(controlErr, dataErr); err != nil {
		return err
	}
	return e.send(c, m)
}

// putOnLine sends ordinary data through a terminal's line discipline. Once it has begun, it waits
// for room whatever the file's flags, so that no message is sent in part.
func (e *End) putOnLine(c file.Caller, data abi.Strbuf) error {
	x, err := file.NewTransfer(c, abi.Iovec{Base: data.Buf, Len: uint32(data.Len)})
	if err == nil {
		err = e.file.Object.Write(e.file, x)
	}
	switch blocked := err == nil || errors.Is(err, abi.EAGAIN) || errors.Is(err, abi.EWOULDBLOCK); {
	case !blocked || x.Remaining() == 0:
		return err
	case x.Done() == 0:
		return abi.EAGAIN
	}
	return c.Sleep(e.changed)
}
