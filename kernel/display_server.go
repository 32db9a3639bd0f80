package kernel

// This file starts the X server for its first client, and is the server's side of the display.

import (
	"errors"
	"path"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/display"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	displaySetting = "DISPLAY=:0.0"
	displayPort    = 6000
	// The server finds the device as its standard input, and the listening socket as descriptor 3.
	serverPath       = "/usr/bin/X11/X"
	serverListenerFD = 3
)

// displayState is what a machine knows of X. Without a display it is zero.
type displayState struct {
	device   *display.Device `save:"device"`
	server   *process        `save:"server"`
	listener *socket         `save:"listener"`
	input    waitQueue       `save:"input"`

	remote  func() network.Conn `save:"-"`
	advised *process            `save:"-"` // the last that was told that the server is missing
}

func (d *displayState) present() bool { return d.device != nil || d.remote != nil }

// leadsToDisplay recognises the addresses that the versions of Xlib dial for display 0. They are in
// no directory, so that a display changes nothing on the disk.
func (s *socket) leadsToDisplay(to address) bool {
	if !s.k.display.present() || !s.stream() {
		return false
	}
	if s.inet() {
		return to.Port == displayPort && (to.IP == abi.INADDR_ANY || isLoopback(to.IP) || to.IP == machineIP)
	}
	return slices.Contains([]string{"/tmp/.X11-unix/X0", "/usr/spool/sockets/X11/0", "/var/spool/sockets/X11/0"}, path.Clean(to.Path))
}

// connectDisplay is connect for an address that leadsToDisplay.
func (s *socket) connectDisplay(t *thread, to address) error {
	k, d := s.k, &s.k.display
	if d.remote == nil && d.server == nil {
		if err := k.startServer(t.p); err != nil {
			return err
		}
	}
	if s.inet() {
		if to.IP == abi.INADDR_ANY {
			to.IP = abi.INADDR_LOOPBACK
		}
		if !s.local.bound() {
			_ = s.bindPort(address{IP: sourceFor(to.IP)}, false) // there is always a free port
		}
	}
	switch s.remote = to; {
	case d.remote != nil:
		proxy, err := k.newProxy(d.remote(), to)
		if err != nil {
			return err
		}
		join(s, proxy)
		proxy.notify()
	case d.listener.file == nil:
		return abi.ECONNREFUSED
	default:
		d.listener.admit(s)
	}
	return nil
}

func (k *Kernel) startServer(client *process) error {
	d, user := &k.display, Guest()
	if _, err := k.fs.Lookup(&vfs.Caller{}, serverPath); willRetry(err) {
		return err
	} else if err != nil {
		if d.advised != client {
			d.advised = client
			client.report("there is no X server, %s. It is one of Quadrant's ports: build them with `make ports`, "+
				"or use a release that has them", serverPath)
		}
		return abi.ECONNREFUSED
	}
	listener, err := k.newSocket(abi.AF_UNIX, abi.SOCK_STREAM, credentials{})
	if err != nil {
		return err
	}
	if err := k.mayCreate(user.UID); err != nil {
		listener.destroy(false)
		return errors.Join(abi.ECONNREFUSED, err)
	}
	listener.state, listener.backlog = socketListening, maxBacklog

	p := k.init().newChild(k.fresh())
	p.startSession()
	p.name, p.creds = path.Base(serverPath), user.credentials()
	log := k.newFile(serverLog{}, vfs.Node{}, abi.O_WRONLY)
	p.installAt(0, k.newFile(displayFile{k}, vfs.Node{}, abi.O_RDWR))
	p.installAt(1, log)
	p.installAt(2, log.hold())
	p.installAt(serverListenerFD, listener.open())
	p.newThread().launch = &launch{Path: serverPath, Argv: []string{p.name}, Env: k.environment(user, nil)}
	d.server, d.listener = p, listener
	d.device.Attach()
	return nil
}

// displayConnections returns the clients' ends of the connections to the server, accepted or not.
func (k *Kernel) displayConnections() (ends []*socket) {
	if k.display.server == nil {
		return nil
	}
	connections := slices.Clone(k.display.listener.accepted)
	for _, d := range k.display.server.files {
		if s := socketOf(d.file); s != nil {
			connections = append(connections, s)
		}
	}
	for _, s := range connections {
		if s.peer != nil {
			ends = append(ends, s.peer)
		}
	}
	return ends
}

func socketOf(f *openFile) (s *socket) {
	if f != nil {
		s, _ = f.object.(*socket)
	}
	return s
}

// holdersOf returns the processes that have a socket open, oldest first.
func (k *Kernel) holdersOf(s *socket) []*process {
	return k.matching(func(p *process) bool {
		return s.file != nil && slices.ContainsFunc(p.files, func(d descriptor) bool { return d.file == s.file })
	})
}

func containsPid(processes []*process, pid int) bool {
	return slices.ContainsFunc(processes, func(p *process) bool { return int(p.pid) == pid })
}

// displayServer is the display.Server of a machine, whether or not one runs.
type displayServer struct{ k *Kernel }

func (s displayServer) Space() *mem.Space {
	if p := s.k.display.server; p != nil && p.memory != nil {
		return p.memory.space
	}
	return nil
}

func (s displayServer) Client(fd int32) int {
	if s.k.display.server == nil {
		return 0
	}
	f, _ := s.k.display.server.files.get(fd)
	if connection := socketOf(f); connection != nil && connection.peer != nil {
		if holders := s.k.holdersOf(connection.peer); len(holders) > 0 {
			return int(holders[0].pid)
		}
	}
	return 0
}

// A displayFile is the fileObject of the display.
type displayFile struct {
	k *Kernel `save:"k"`
}

func (displayFile) stat() vfs.Stat                   { return vfs.Stat{Mode: abi.S_IFCHR | 0o600} }
func (displayFile) write(*openFile, *transfer) error { return abi.EINVAL }

func (o displayFile) read(f *openFile, x *transfer) error {
	d := &o.k.display
	if len(d.device.Events()) == 0 {
		return f.wait(x.t, &d.input)
	}
	n, err := x.put(d.device.Events())
	d.device.Consume(n)
	return err
}

// poll is called whenever the server has served its clients, which is when there may be a new picture.
func (o displayFile) poll(*openFile) (events int16, q *waitQueue) {
	d := &o.k.display
	if d.device.Touch(); len(d.device.Events()) > 0 {
		events = pollRead
	}
	return events, &d.input
}

func (o displayFile) ioctl(t *thread, _ *openFile, request, arg uint32) (uint32, error) {
	result, cost, err := o.k.display.device.Control(t.space(), request, arg)
	t.budget -= int64(cost)
	return result, err
}

func (displayFile) close(k *Kernel, _ *openFile) {
	k.display.server, k.display.listener, k.hostWanted = nil, nil, true
	k.display.device.Detach()
}

// serverLog is the server's standard error. It has nobody else to tell, so it tells its clients' users.
type serverLog struct {
	alwaysReady `save:"-"`
}

func (serverLog) stat() vfs.Stat                  { return vfs.Stat{Mode: abi.S_IFCHR | 0o200} }
func (serverLog) read(*openFile, *transfer) error { return nil }

func (l serverLog) write(f *openFile, x *transfer) error {
	text, err := x.take(chunkSize)
	l.message(x.t.k, f, text)
	return err
}

func (serverLog) message(k *Kernel, _ *openFile, text []byte) {
	var told []*openFile
	for _, connection := range k.displayConnections() {
		for _, p := range k.holdersOf(connection) {
			if f, err := p.files.get(2); err == nil && f.object != (serverLog{}) && !slices.Contains(told, f) {
				told = append(told, f)
				p.say(string(text))
			}
		}
	}
}
