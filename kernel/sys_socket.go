package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/socket"
)

// socket returns the socket of a call's descriptor.
func (t *thread) socket(fd int32) (*socket.Socket, error) {
	f, err := t.file(fd)
	if err != nil {
		return nil, err
	}
	if s := socket.Of(f); s != nil {
		return s, nil
	}
	return nil, abi.ENOTSOCK
}

// socketKind decodes the arguments that socket and socketpair share, and checks that n such sockets can be opened.
func (t *thread) socketKind(a args, n int) (socket.Kind, error) {
	kind := socket.Kind{Domain: a.uint(0), Type: a.uint(1), Protocol: a.uint(2), XOpen: a.has(xopen)}
	if err := kind.Check(); err != nil {
		return kind, err
	}
	return kind, t.p.roomForFiles(n)
}

func sysSocket(t *thread, a args) (uint32, error) {
	kind, err := t.socketKind(a, 1)
	if err != nil {
		return 0, err
	}
	f, err := t.k.net.Open(kind, t.Identity())
	if err != nil {
		return 0, err
	}
	return t.p.install(f), nil
}

func sysSocketpair(t *thread, a args) (uint32, error) {
	domain, resultAddr := a.uint(0), a.pointer(3)
	if domain == abi.AF_INET {
		return 0, abi.EOPNOTSUPP
	}
	if err := t.writable(resultAddr, 8); err != nil {
		return 0, err
	}
	kind, err := t.socketKind(a, 2)
	if err != nil {
		return 0, err
	}
	pair, err := t.k.net.OpenPair(kind, t.Identity())
	if err != nil {
		return 0, err
	}
	return 0, t.Store(resultAddr, []uint32{t.p.install(pair[0]), t.p.install(pair[1])})
}

func sysBind(t *thread, a args) (uint32, error) {
	fd, addr, length := a.descriptor(0), a.pointer(1), a.uint(2)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	to, err := s.LoadAddress(t, addr, length)
	if err != nil {
		return 0, err
	}
	return 0, s.Bind(t, to)
}

func sysListen(t *thread, a args) (uint32, error) {
	fd, backlog := a.descriptor(0), a.int(1)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	return 0, s.Listen(backlog)
}

func sysAccept(t *thread, a args) (uint32, error) {
	fd, addr, lengthAddr := a.descriptor(0), a.pointer(1), a.pointer(2)
	s, err := t.socket(fd)
	if err == nil {
		err = s.CheckListening()
	}
	if err != nil {
		return 0, err
	}
	name, err := t.loadResultBuffer(addr, lengthAddr)
	if err == nil {
		err = s.AwaitConnection(t)
	}
	if err == nil {
		err = t.p.roomForFiles(1)
	}
	if err != nil {
		return 0, err
	}
	f, client := s.Accept()
	return t.p.install(f), name.store(client)
}

func sysConnect(t *thread, a args) (uint32, error) {
	fd, addr, length := a.descriptor(0), a.pointer(1), a.uint(2)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	return 0, s.Connect(t, addr, length)
}

func sysShutdown(t *thread, a args) (uint32, error) {
	fd, how := a.descriptor(0), a.uint(1)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	return 0, s.Shutdown(how)
}

func sysGetsockname(t *thread, a args) (uint32, error) {
	fd, addr, lengthAddr := a.descriptor(0), a.pointer(1), a.pointer(2)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	return 0, t.storeResult(addr, lengthAddr, s.Name())
}

func sysGetpeername(t *thread, a args) (uint32, error) {
	fd, addr, lengthAddr := a.descriptor(0), a.pointer(1), a.pointer(2)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	name, err := s.PeerName()
	if err != nil {
		return 0, err
	}
	return 0, t.storeResult(addr, lengthAddr, name)
}

func sysGetsockopt(t *thread, a args) (uint32, error) {
	fd, level, name, addr, lengthAddr := a.descriptor(0), a.uint(1), a.uint(2), a.pointer(3), a.pointer(4)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	buffer, err := t.loadResultBuffer(addr, lengthAddr)
	if err != nil {
		return 0, err
	}
	if addr == 0 {
		return 0, abi.EINVAL
	}
	values, err := s.GetOption(level, name)
	if err != nil {
		return 0, err
	}
	return 0, buffer.store(encoded(values))
}

func sysSetsockopt(t *thread, a args) (uint32, error) {
	fd, level, name, addr, length := a.descriptor(0), a.uint(1), a.uint(2), a.pointer(3), a.uint(4)
	s, err := t.socket(fd)
	if err != nil {
		return 0, err
	}
	return 0, s.SetOption(t, level, name, addr, length)
}
