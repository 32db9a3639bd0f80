package kernel

import (
	"errors"
	"path"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/display"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/socket"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// This file starts the X server for its first client, and is the server's side of the display.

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
	listener *socket.Socket  `save:"listener"`
	input    wait.Queue      `save:"input"`

	remote  func() network.Conn `save:"-"`
	advised *process            `save:"-"` // the last that was told that the server is missing
}

func (d *displayState) present() bool { return d.device != nil || d.remote != nil }

// leadsToDisplay recognises the addresses that the versions of Xlib dial for display 0. They are in
// no directory, so that a display changes nothing on the disk.
func leadsToDisplay(to socket.Address) bool {
	if to.Path == "" {
		return to.Port == displayPort && socket.IsThisHost(to.IP)
	}
	return slices.Contains([]string{"/tmp/.X11-unix/X0", "/usr/spool/sockets/X11/0", "/var/spool/sockets/X11/0"}, path.Clean(to.Path))
}

// displayService returns the X server for a client that dials it, having started it if need be.
func (k *Kernel) displayService(client *process, to socket.Address) (service socket.Service, err error) {
	switch d := &k.display; {
	case !d.present() || !leadsToDisplay(to):
	case d.remote != nil:
		service.Conn = d.remote()
	default:
		if d.server == nil {
			err = k.startServer(client)
		}
		service.Listener = d.listener
	}
	return service, err
}

func (k *Kernel) startServer(client *process) error {
	d, user := &k.display, Guest()
	if _, err := k.fs.Lookup(&vfs.Caller{}, serverPath); wait.WillRetry(err) {
		return err
	} else if err != nil {
		if d.advised != client {
			d.advised = client
			client.report("there is no X server, %s. It is one of Quadrant's ports: build them with `make ports`, "+
				"or use a release that has them", serverPath)
		}
		return abi.ECONNREFUSED
	}
	if err := k.mayCreate(user.UID); err != nil {
		return errors.Join(abi.ECONNREFUSED, err)
	}
	listener, err := k.net.OpenService()
	if err != nil {
		return err
	}

	p := k.init().newChild(k.fresh())
	p.startSession()
	p.name, p.creds = path.Base(serverPath), user.credentials()
	log := file.New(k.machine(), serverLog{}, vfs.Node{}, abi.O_WRONLY)
	p.installAt(0, file.New(k.machine(), displayFile{k}, vfs.Node{}, abi.O_RDWR))
	p.installAt(1, log)
	p.installAt(2, log.Hold())
	p.installAt(serverListenerFD, listener)
	p.newThread().launch = &launch{Path: serverPath, Argv: []string{p.name}, Env: k.environment(user, nil)}
	d.server, d.listener = p, socket.Of(listener)
	d.device.Attach()
	return nil
}

// displayConnections returns the clients' ends of the connections to the server, accepted or not.
func (k *Kernel) displayConnections() (ends []*socket.Socket) {
	if k.display.server == nil {
		return nil
	}
	connections := k.display.listener.Waiting()
	for _, d := range k.display.server.files {
		if s := socket.Of(d.file); s != nil {
			connections = append(connections, s)
		}
	}
	for _, s := range connections {
		if s.Peer() != nil {
			ends = append(ends, s.Peer())
		}
	}
	return ends
}

// holdersOf returns the processes that have a socket open, oldest first.
func (k *Kernel) holdersOf(s *socket.Socket) []*process {
	return k.matching(func(p *process) bool {
		return s.File() != nil && slices.ContainsFunc(p.files, func(d descriptor) bool { return d.file == s.File() })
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
	if connection := socket.Of(f); connection != nil && connection.Peer() != nil {
		if holders := s.k.holdersOf(connection.Peer()); len(holders) > 0 {
			return int(holders[0].pid)
		}
	}
	return 0
}

// A displayFile is the file.Object of the display.
type displayFile struct {
	k *Kernel `save:"k"`
}

func (displayFile) Stat() vfs.Stat                         { return vfs.Stat{Mode: abi.S_IFCHR | 0o600} }
func (displayFile) Write(*file.File, *file.Transfer) error { return abi.EINVAL }

func (o displayFile) Read(f *file.File, x *file.Transfer) error {
	d := &o.k.display
	if len(d.device.Events()) == 0 {
		return f.Wait(x.Caller, &d.input)
	}
	n, err := x.Put(d.device.Events())
	d.device.Consume(n)
	return err
}

// Poll is called whenever the server has served its clients, which is when there may be a new picture.
func (o displayFile) Poll(*file.File) (events int16, q *wait.Queue) {
	d := &o.k.display
	if d.device.Touch(); len(d.device.Events()) > 0 {
		events = file.PollRead
	}
	return events, &d.input
}

func (o displayFile) Ioctl(c file.Caller, _ *file.File, request, arg uint32) (uint32, error) {
	t := threadOf(c)
	result, cost, err := o.k.display.device.Control(t.space(), request, arg)
	t.budget -= int64(cost)
	return result, err
}

func (displayFile) Close(m file.Machine, _ *file.File) {
	k := kernelOf(m)
	k.display.server, k.display.listener, k.hostWanted = nil, nil, true
	k.display.device.Detach()
}

// serverLog is the server's standard error. It has nobody else to tell, so it tells its clients' users.
type serverLog struct {
	file.AlwaysReady `save:"-"`
}

func (serverLog) Stat() vfs.Stat                        { return vfs.Stat{Mode: abi.S_IFCHR | 0o200} }
func (serverLog) Read(*file.File, *file.Transfer) error { return nil }

func (l serverLog) Write(f *file.File, x *file.Transfer) error {
	text, err := x.Take(file.ChunkSize)
	l.Message(x.Machine, f, text)
	return err
}

func (serverLog) Message(m file.Machine, _ *file.File, text []byte) {
	k := kernelOf(m)
	var told []*file.File
	for _, connection := range k.displayConnections() {
		for _, p := range k.holdersOf(connection) {
			if f, err := p.files.get(2); err == nil && f.Object != (serverLog{}) && !slices.Contains(told, f) {
				told = append(told, f)
				p.say(string(text))
			}
		}
	}
}
