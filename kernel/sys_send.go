package kernel

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func init() {
	guessed := partial("no source confirms the layout of X/Open's `struct msghdr`")
	register([]row{
		{abi.SYS_send, "send", "dxux", onSocket(sysSendto), full},
		{abi.SYS_send2, "send2", "dxux", onSocket(sysSendto), full},
		{abi.SYS_sendto, "sendto", "dxuxxd", onSocket(sysSendto), full},
		{abi.SYS_sendto2, "sendto2", "dxuxxd", onSocket(sysSendto), full},
		{abi.SYS_sendmsg, "sendmsg", "dxx", onMessage(hpux, sysSendmsg), full},
		{abi.SYS_sendmsg2, "sendmsg2", "dxx", onMessage(xopen, sysSendmsg), guessed},
		{abi.SYS_recv, "recv", "dxux", onSocket(sysRecvfrom), full},
		{abi.SYS_recv2, "recv2", "dxux", onSocket(sysRecvfrom), full},
		{abi.SYS_recvfrom, "recvfrom", "dxuxxx", onSocket(sysRecvfrom), full},
		{abi.SYS_recvfrom2, "recvfrom2", "dxuxxx", onSocket(sysRecvfrom), full},
		{abi.SYS_recvmsg, "recvmsg", "dxx", onMessage(hpux, sysRecvmsg), full},
		{abi.SYS_recvmsg2, "recvmsg2", "dxx", onMessage(xopen, sysRecvmsg), guessed},
		{abi.SYS_sendfile, "sendfile", "ddduxx", onSocket(sysSendfile), full},
		{abi.SYS_sendfile64, "sendfile64", "ddqqqqxx", onSocket(sysSendfile64), full},
	})
}

// destination reads the optional address of a sending call, which a stream ignores.
func (t *thread) destination(s *socket, addr, length uint32) (*address, error) {
	if addr == 0 || s.stream() {
		return nil, nil
	}
	to, err := t.loadAddress(s, addr, length)
	return &to, err
}

// sysSendto serves send too, whose missing arguments are zero.
func sysSendto(t *thread, s *socket, a args) (uint32, error) {
	to, err := t.destination(s, a[4], a[5])
	if err != nil {
		return 0, err
	}
	x, err := t.newTransfer(abi.Iovec{Base: a[1], Len: a[2]})
	if err != nil {
		return 0, err
	}
	return x.result(s.send(s.file, x, a[3], to, nil))
}

func sysRecvfrom(t *thread, s *socket, a args) (uint32, error) {
	name, err := t.loadResultBuffer(a[4], a[5])
	if err != nil {
		return 0, err
	}
	x, err := t.newTransfer(abi.Iovec{Base: a[1], Len: a[2]})
	if err != nil {
		return 0, err
	}
	r, err := s.receive(s.file, x, a[3])
	t.k.releaseAll(r.rights)
	n, err := x.result(err)
	if err != nil {
		return 0, err
	}
	return n, name.store(s.encode(r.from))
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
	data  *transfer
}

func onMessage(xopen bool, f func(t *thread, s *socket, m message, flags uint32) (uint32, error)) handler {
	return onSocket(func(t *thread, s *socket, a args) (_ uint32, err error) {
		m := message{addr: a[1], xopen: xopen}
		switch err = t.load(a[1], &m.Msghdr); {
		case err != nil:
		case m.Iovlen > abi.IOV_MAX:
			err = abi.EMSGSIZE
		case m.Iovlen == 0:
			m.data, err = t.newTransfer()
		default:
			m.data, err = t.loadTransfer(m.Iov, m.Iovlen)
		}
		if err != nil {
			return 0, err
		}
		return f(t, s, m, a[2])
	})
}

// loadRights returns the files that a message passes: a plain list of descriptors, or SCM_RIGHTS items.
func (t *thread) loadRights(m message) (rights []*openFile, err error) {
	if m.Control == 0 || m.Controllen == 0 {
		return nil, nil
	}
	if m.Controllen > 4*maxRights+cmsgHeadSize || m.Controllen%4 != 0 {
		return nil, abi.EINVAL
	}
	words := make([]uint32, m.Controllen/4)
	if err := t.load(m.Control, words); err != nil {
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

func sysSendmsg(t *thread, s *socket, m message, flags uint32) (uint32, error) {
	to, err := t.destination(s, m.Name, m.Namelen)
	if err != nil {
		return 0, err
	}
	rights, err := t.loadRights(m)
	if err != nil {
		return 0, err
	}
	return m.data.result(s.send(s.file, m.data, flags, to, rights))
}

func sysRecvmsg(t *thread, s *socket, m message, flags uint32) (uint32, error) {
	name, err := t.loadResultBuffer(m.Name, m.addr+msgNamelenAt)
	if err != nil {
		return 0, err
	}
	control, err := t.loadResultBuffer(m.Control, m.addr+msgControllenAt)
	if err != nil {
		return 0, err
	}
	r, err := s.receive(s.file, m.data, flags)
	n, err := m.data.result(err)
	if err != nil {
		return 0, err
	}
	// Files that find no room, in the buffer or among the descriptors, are closed.
	head := cmsgHeadSize * boolWord(m.xopen)
	var items []uint32
	for _, f := range r.rights {
		if _, full := t.p.freeDescriptor(0); full != nil || head+4*uint32(len(items)+1) > control.size {
			r.flags |= abi.MSG_CTRUNC
			f.release(t.k)
		} else {
			items = append(items, t.p.install(f))
		}
	}
	if m.xopen && items != nil {
		items = append([]uint32{head + 4*uint32(len(items)), abi.SOL_SOCKET, abi.SCM_RIGHTS}, items...)
	}
	data, _ := binary.Append(nil, binary.BigEndian, items)
	if err = errors.Join(name.store(s.encode(r.from)), control.store(data)); m.xopen {
		err = errors.Join(err, t.store(m.addr+msgFlagsAt, r.flags))
	}
	return n, err
}

func sysSendfile(t *thread, s *socket, a args) (uint32, error) {
	return t.sendFile(s, a.int(1), int64(a.int(2)), int64(a[3]), a[4], a[5])
}

func sysSendfile64(t *thread, s *socket, a args) (uint32, error) {
	n, err := t.sendFile(s, a.int(1), a.wide(2), a.wide(4), a[6], a[7])
	if err != nil {
		return 0, err
	}
	return t.wideResult(int64(n))
}

// sendFile sends a header, a range of a file and a trailer. One call sends less than 2 GB.
func (t *thread) sendFile(s *socket, fd int32, offset, length int64, ends, flags uint32) (uint32, error) {
	f, err := t.p.files.get(fd)
	switch {
	case err != nil || !f.readable():
		return 0, abi.EBADF
	case !s.inet() || !s.stream():
		return 0, abi.EOPNOTSUPP
	case offset < 0 || length < 0 || flags&^abi.SF_DISCONNECT != 0 || f.node.IsZero() || f.node.Type() != abi.S_IFREG:
		return 0, abi.EINVAL
	}
	var parts [2]abi.Iovec
	if ends != 0 {
		err = t.load(ends, parts[:])
	}
	stat, statErr := f.node.Stat()
	if err = errors.Join(err, statErr); err != nil {
		return 0, err
	}
	if available := max(stat.Size-offset, 0); length == 0 || length > available {
		length = available
	}
	for i := range parts {
		parts[i].Len *= boolWord(parts[i].Base != 0)
	}
	header := int(parts[0].Len)
	body := int(max(min(length, math.MaxInt32-int64(parts[0].Len)-int64(parts[1].Len)), 0))
	x, err := t.newTransfer(parts[0], abi.Iovec{Len: uint32(body)}, parts[1])
	if err != nil {
		return 0, err
	}
	err = s.sendStream(s.file, t, x.remaining, func(limit int) ([]byte, error) {
		at := x.done() - header
		switch {
		case at < 0:
			return x.take(min(limit, -at))
		case at >= body:
			return x.take(limit)
		}
		data := x.chunk(min(limit, body-at))
		if n, err := f.node.Read(data, offset+int64(at)); err != nil || n < len(data) {
			return nil, errors.Join(err, abi.EIO)
		}
		t.k.overlayPages(f.node, data, offset+int64(at))
		x.advance(len(data))
		return data, nil
	}, func(data []byte) { s.peer.deliver(segment{Data: data}) })
	if err == nil && x.remaining() == 0 && flags&abi.SF_DISCONNECT != 0 {
		s.shutdown(true, true)
	}
	return x.result(err)
}
