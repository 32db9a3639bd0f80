package kernel

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/socket"
)

// destination reads the optional address of a sending call, which a stream ignores.
func (t *thread) destination(s *socket.Socket, addr, length uint32) (*socket.Address, error) {
	if addr == 0 || s.IsStream() {
		return nil, nil
	}
	to, err := s.LoadAddress(t, addr, length)
	return &to, err
}

// sysSendto serves send too, whose missing arguments are zero.
func sysSendto(t *thread, a args) (uint32, error) {
	fd, addr, size, flags, toAddr, toLength := a.descriptor(0), a.pointer(1), a.size(2), a.flags(3), a.pointer(4), a.uint(5)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	to, err := t.destination(s, toAddr, toLength)
	if err != nil {
		return 0, err
	}
	x, err := file.NewTransfer(t, abi.Iovec{Base: addr, Len: size})
	if err != nil {
		return 0, err
	}
	return x.Result(s.Send(x, flags, to, nil))
}

func sysRecvfrom(t *thread, a args) (uint32, error) {
	fd, addr, size, flags, fromAddr, lengthAddr := a.descriptor(0), a.pointer(1), a.size(2), a.flags(3), a.pointer(4), a.pointer(5)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	name, err := t.loadResultBuffer(fromAddr, lengthAddr)
	if err != nil {
		return 0, err
	}
	x, err := file.NewTransfer(t, abi.Iovec{Base: addr, Len: size})
	if err != nil {
		return 0, err
	}
	r, err := s.Receive(x, flags)
	file.ReleaseAll(x.Machine, r.Rights)
	n, err := x.Result(err)
	if err != nil {
		return 0, err
	}
	if fromAddr == 0 {
		return n, nil
	}
	return n, name.store(s.Encode(r.From))
}

// Places in abi.Msghdr and abi.XOpenMsghdr.
const (
	msgNamelenAt    = 4
	msgControllenAt = 20
	msgFlagsAt      = 24
	cmsgHeadSize    = 12
)

// A message is the argument of sendmsg or recvmsg.
type message struct {
	abi.Msghdr
	addr  uint32
	xopen bool
	data  *file.Transfer
}

func (t *thread) loadMessage(addr uint32, xopen bool) (m message, err error) {
	m.addr, m.xopen = addr, xopen
	switch err = t.Load(addr, &m.Msghdr); {
	case err != nil:
	case m.Iovlen > abi.IOV_MAX:
		err = abi.EMSGSIZE
	case m.Iovlen == 0:
		m.data, err = file.NewTransfer(t)
	default:
		m.data, err = file.LoadTransfer(t, m.Iov, m.Iovlen)
	}
	return m, err
}

// loadRights returns the files that a message passes: a plain list of descriptors, or SCM_RIGHTS items.
func (t *thread) loadRights(m message) (rights []*file.File, err error) {
	if m.Control == 0 || m.Controllen == 0 {
		return nil, nil
	}
	if m.Controllen > 4*socket.MaxRights+cmsgHeadSize || m.Controllen%4 != 0 {
		return nil, abi.EINVAL
	}
	words := make([]uint32, m.Controllen/4)
	if err := t.Load(m.Control, words); err != nil {
		return nil, err
	}
	descriptors := words
	if m.xopen {
		const head = cmsgHeadSize / 4
		for descriptors = nil; len(words) >= head; words = words[words[0]/4:] {
			if words[0] < cmsgHeadSize || int(words[0]/4) > len(words) || words[1] != abi.SOL_SOCKET || words[2] != abi.SCM_RIGHTS {
				return nil, abi.EINVAL
			}
			descriptors = append(descriptors, words[head:words[0]/4]...)
		}
	}
	for _, fd := range descriptors {
		f, err := t.p.files.get(int32(fd))
		if err != nil {
			return nil, err
		}
		rights = append(rights, f)
	}
	return rights, nil
}

func sysSendmsg(t *thread, a args) (uint32, error) {
	fd, addr, flags := a.descriptor(0), a.pointer(1), a.flags(2)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	m, err := t.loadMessage(addr, a.has(xopen))
	if err != nil {
		return 0, err
	}
	to, err := t.destination(s, m.Name, m.Namelen)
	if err != nil {
		return 0, err
	}
	rights, err := t.loadRights(m)
	if err != nil {
		return 0, err
	}
	return m.data.Result(s.Send(m.data, flags, to, rights))
}

func sysRecvmsg(t *thread, a args) (uint32, error) {
	fd, addr, flags := a.descriptor(0), a.pointer(1), a.flags(2)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	m, err := t.loadMessage(addr, a.has(xopen))
	if err != nil {
		return 0, err
	}
	name, err := t.loadResultBuffer(m.Name, m.addr+msgNamelenAt)
	if err != nil {
		return 0, err
	}
	control, err := t.loadResultBuffer(m.Control, m.addr+msgControllenAt)
	if err != nil {
		return 0, err
	}
	r, err := s.Receive(m.data, flags)
	n, err := m.data.Result(err)
	if err != nil {
		return 0, err
	}
	// Files that find no room, in the buffer or among the descriptors, are closed.
	head := cmsgHeadSize * cvalue.Bool(m.xopen)
	var items []uint32
	for _, f := range r.Rights {
		if _, full := t.p.freeDescriptor(0); full != nil || head+4*uint32(len(items)+1) > control.size {
			r.Flags |= abi.MSG_CTRUNC
			f.Release(t.k.machine())
		} else {
			items = append(items, t.p.install(f))
		}
	}
	if m.xopen && items != nil {
		items = append([]uint32{head + 4*uint32(len(items)), abi.SOL_SOCKET, abi.SCM_RIGHTS}, items...)
	}
	data, _ := binary.Append(nil, binary.BigEndian, items)
	if err = errors.Join(name.store(s.Encode(r.From)), control.store(data)); m.xopen {
		err = errors.Join(err, t.Store(m.addr+msgFlagsAt, r.Flags))
	}
	return n, err
}

func sysSendfile(t *thread, a args) (uint32, error) {
	fd, source, offset, length, endsAddr, flags := a.descriptor(0), a.descriptor(1), a.long(2), a.size(3), a.pointer(4), a.flags(5)
	return t.sendFile(fd, source, int64(offset), int64(length), endsAddr, flags)
}

func sysSendfile64(t *thread, a args) (uint32, error) {
	fd, source, offset, length, endsAddr, flags := a.descriptor(0), a.descriptor(1), a.wide(2), a.wide(4), a.pointer(6), a.flags(7)
	n, err := t.sendFile(fd, source, offset, length, endsAddr, flags)
	if err != nil {
		return 0, err
	}
	return t.wideResult(int64(n))
}

// sendFile sends a header, a range of a file and a trailer. One call sends less than 2 GB.
func (t *thread) sendFile(fd, source int32, offset, length int64, ends, flags uint32) (uint32, error) {
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	f, err := t.p.files.get(source)
	switch {
	case err != nil || !f.Readable():
		return 0, abi.EBADF
	case !s.IsTCP():
		return 0, abi.EOPNOTSUPP
	case offset < 0 || length < 0 || flags&^abi.SF_DISCONNECT != 0 || f.Node.IsZero() || f.Node.Type() != abi.S_IFREG:
		return 0, abi.EINVAL
	}
	var parts [2]abi.Iovec
	if ends != 0 {
		err = t.Load(ends, parts[:])
	}
	stat, statErr := f.Node.Stat()
	if err = errors.Join(err, statErr); err != nil {
		return 0, err
	}
	if available := max(stat.Size-offset, 0); length == 0 || length > available {
		length = available
	}
	for i := range parts {
		parts[i].Len *= cvalue.Bool(parts[i].Base != 0)
	}
	header := int(parts[0].Len)
	body := int(max(min(length, math.MaxInt32-int64(parts[0].Len)-int64(parts[1].Len)), 0))
	x, err := file.NewTransfer(t, parts[0], abi.Iovec{Len: uint32(body)}, parts[1])
	if err != nil {
		return 0, err
	}
	err = s.SendFrom(x, func(limit int) ([]byte, error) {
		at := x.Done() - header
		switch {
		case at < 0:
			return x.Take(min(limit, -at))
		case at >= body:
			return x.Take(limit)
		}
		data := x.Chunk(min(limit, body-at))
		if n, err := f.Node.Read(data, offset+int64(at)); err != nil || n < len(data) {
			return nil, errors.Join(err, abi.EIO)
		}
		t.k.overlayPages(f.Node, data, offset+int64(at))
		x.Advance(len(data))
		return data, nil
	})
	if err == nil && x.Remaining() == 0 && flags&abi.SF_DISCONNECT != 0 {
		s.Disconnect()
	}
	return x.Result(err)
}
