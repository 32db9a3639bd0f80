package socket

import (
	"bytes"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

const (
	maxDatagram = 65507
	// maxBuffered bounds the data queued on all sockets. Beyond it each may still hold a little.
	maxBuffered    = 128 << 20
	leastBuffer    = 4096
	segmentCost    = 64        // counted against a buffer, so that empty datagrams fill it too
	lowWater       = 1024      // a socket with less room to send is not writable
	MaxRights      = 64        // descriptors in one message
	maxInFlight    = 512       // descriptors in all queues, which also bounds how deeply sockets nest
	streamSegments = 256 << 10 // a stream's segment grows to this size
)

// A segment is a datagram, or a run of a stream's bytes.
type segment struct {
	Data   []byte       `save:"Data"`
	From   Address      `save:"From"`
	Rights []*file.File `save:"Rights"`
}

// A receiveQueue is what has arrived at a socket.
type receiveQueue struct {
	segments []segment  `save:"segments"`
	queued   int        `save:"queued"`
	urgent   urgentData `save:"urgent"`
}

// urgentData is TCP's one byte out of band, and its place in the stream.
type urgentData struct {
	Byte   byte `save:"Byte"`
	Unread bool `save:"Unread"`
	Marked bool `save:"Marked"`
	Before int  `save:"Before"` // bytes to read until the mark
}

func (s *Socket) Unread() int { return s.queued }

// sendRoom returns how many bytes s may add to the queue of to.
func (s *Socket) sendRoom(to *Socket) int {
	capacity := int(s.option(abi.SOL_SOCKET, abi.SO_SNDBUF) + to.option(abi.SOL_SOCKET, abi.SO_RCVBUF))
	if s.net.buffered > maxBuffered {
		capacity = 0
	}
	return max(max(capacity, leastBuffer)-to.queued-segmentCost*len(to.segments), 0)
}

func (s *Socket) account(n int) {
	s.queued += n
	s.net.buffered += n
}

// deliver queues a copy of a segment, and takes a hold on its rights.
func (s *Socket) deliver(seg segment) {
	if s.noReads {
		return
	}
	if s.inet() {
		s.countDelivery(seg)
	}
	s.account(len(seg.Data))
	if last := len(s.segments) - 1; s.stream() && last >= 0 && seg.Rights == nil && len(s.segments[last].Data) < streamSegments {
		s.segments[last].Data = append(s.segments[last].Data, seg.Data...)
	} else {
		for _, f := range seg.Rights {
			f.Hold()
		}
		s.net.inFlight += len(seg.Rights)
		seg.Data = bytes.Clone(seg.Data)
		s.segments = append(s.segments, seg)
	}
	s.notify()
}

// consume removes n bytes of the first segment, or all of a datagram. The caller gets its rights.
func (s *Socket) consume(n int) (rights []*file.File) {
	first := &s.segments[0]
	wasFull := s.peer != nil && s.peer.sendRoom(s) < lowWater
	if !s.stream() {
		n = len(first.Data)
	}
	rights, first.Rights, first.Data = first.Rights, nil, first.Data[n:]
	s.net.inFlight -= len(rights)
	if len(first.Data) == 0 {
		s.segments[0] = segment{}
		s.segments = s.segments[1:]
	}
	if s.account(-n); s.urgent.Marked {
		s.urgent.Before -= n
		s.urgent.Marked = s.urgent.Before >= 0
	}
	s.wakeSenders(wasFull)
	return rights
}

// wakeSenders follows the making of room in the queue. A peer that had none also earns a SIGIO.
func (s *Socket) wakeSenders(wasFull bool) {
	switch {
	case !s.stream() && !s.inet():
		s.changed.Wake() // sendto waits here, and poll on the sender's own queue
		for _, other := range s.net.sockets {
			if other.peer == s {
				other.changed.Wake()
			}
		}
	case s.peer != nil && wasFull:
		s.peer.notify()
	case s.peer != nil:
		s.peer.changed.Wake()
		s.peer.link.pump()
	}
}

func (s *Socket) discard() {
	for len(s.segments) > 0 {
		file.ReleaseAll(s.net.machine, s.consume(len(s.segments[0].Data)))
	}
}

// Collect frees sockets that only each other's queues, or their own, keep open.
func (n *Stack) Collect() {
	if n.inFlight == 0 {
		return
	}
	carried := func(s *Socket, visit func(*Socket)) {
		for _, holder := range append([]*Socket{s}, s.accepted...) {
			for _, seg := range holder.segments {
				for _, f := range seg.Rights {
					if inner, ok := f.Object.(*Socket); ok {
						visit(inner)
					}
				}
			}
		}
	}
	opened := slices.DeleteFunc(slices.Clone(n.sockets), func(s *Socket) bool { return s.file == nil })
	queuedRefs, live := map[*Socket]int{}, map[*Socket]bool{}
	for _, s := range opened {
		carried(s, func(inner *Socket) { queuedRefs[inner]++ })
	}
	var mark func(*Socket)
	mark = func(s *Socket) {
		if !live[s] {
			live[s] = true
			carried(s, mark)
		}
	}
	for _, s := range opened {
		if s.file.Refs() > queuedRefs[s] {
			mark(s)
		}
	}
	for _, s := range opened {
		if !live[s] {
			for _, holder := range append([]*Socket{s}, s.accepted...) {
				holder.discard()
			}
		}
	}
}

// Send serves every sending call. A nil to means the socket's peer.
func (s *Socket) Send(x *file.Transfer, flags uint32, to *Address, rights []*file.File) error {
	switch {
	case flags&^(abi.MSG_OOB|abi.MSG_DONTROUTE|abi.MSG_EOR) != 0, flags&abi.MSG_OOB != 0 && (!s.inet() || !s.stream()):
		return abi.EOPNOTSUPP
	case rights != nil && s.inet():
		return abi.EINVAL
	case x.Done() == 0 && s.net.inFlight+len(rights) > maxInFlight:
		return abi.ENOBUFS
	case !s.stream():
		return s.sendDatagram(x, to, rights)
	}
	err := s.sendStream(x, func(limit int) ([]byte, error) {
		if flags&abi.MSG_OOB != 0 && x.Remaining() > 1 {
			limit = min(limit, x.Remaining()-1)
		}
		return x.Take(limit)
	}, func(data []byte) {
		seg := segment{Data: data}
		if x.Done() == len(data) {
			seg.Rights = rights
		}
		if flags&abi.MSG_OOB != 0 && x.Remaining() == 0 {
			s.peer.deliverUrgent(data[0])
		} else {
			s.peer.deliver(seg)
		}
	})
	if err == nil && x.Total == 0 && rights != nil && s.peer != nil {
		if s.sendRoom(s.peer) == 0 {
			return s.file.Wait(x.Caller, &s.changed)
		}
		s.peer.deliver(segment{Rights: rights})
	}
	return err
}

// SendFrom is Send for a stream whose data next produces. That advances the transfer by what it returns.
func (s *Socket) SendFrom(x *file.Transfer, next func(limit int) ([]byte, error)) error {
	return s.sendStream(x, next, func(data []byte) { s.peer.deliver(segment{Data: data}) })
}

// sendStream moves bytes from next to deliver, as room allows, until none remain.
func (s *Socket) sendStream(x *file.Transfer, next func(limit int) ([]byte, error), deliver func([]byte)) error {
	for {
		switch {
		case s.err != 0:
			return s.takeError()
		case s.noWrites:
			return file.BrokenPipe(x.Caller)
		case s.state == Connecting:
			return s.file.Wait(x.Caller, &s.changed)
		case s.state != Connected:
			return abi.ENOTCONN
		case x.Remaining() == 0:
			return nil
		case s.peer == nil:
			// TCP learns that the peer has closed only from the answer to a first send.
			_, err := next(file.ChunkSize)
			if s.noWrites = true; err != nil || x.Remaining() == 0 {
				return err
			}
		case s.sendRoom(s.peer) == 0:
			return s.file.Wait(x.Caller, &s.changed)
		case x.Caller.SliceSpent():
			return wait.ErrParked
		default:
			data, err := next(s.sendRoom(s.peer))
			if err != nil {
				return err
			}
			deliver(data)
		}
	}
}

func (s *Socket) deliverUrgent(c byte) {
	s.urgent = urgentData{Byte: c, Unread: true, Marked: true, Before: s.queued}
	// Nothing carries urgency beyond the machine, so a proxy keeps the byte in line.
	if s.flag(abi.SO_OOBINLINE) || s.link != nil {
		s.urgent.Unread = false
		s.deliver(segment{Data: []byte{c}})
	}
	if s.file != nil {
		s.net.machine.SignalOwner(s.file.Owner, abi.SIGURG)
	}
	s.changed.Wake()
}

func (s *Socket) sendDatagram(x *file.Transfer, to *Address, rights []*file.File) (err error) {
	connected, target := s.state == Connected, s.peer
	switch {
	case s.err != 0:
		return s.takeError()
	case s.noWrites:
		return file.BrokenPipe(x.Caller)
	case to != nil && connected && *to != s.remote:
		return abi.EISCONN
	case to == nil && !connected, to != nil && !to.bound():
		return abi.EDESTADDRREQ
	case int(x.Total) > min(int(s.option(abi.SOL_SOCKET, abi.SO_SNDBUF)), maxDatagram):
		return abi.EMSGSIZE
	case s.inet() && !s.local.bound():
		err = s.bindPort(Address{}, false)
	}
	if connected {
		to = new(s.remote)
	}
	if err == nil && (s.inet() || !connected) {
		target, err = s.findPeer(x.Caller, to)
	}
	switch {
	case err != nil:
		return err
	case !s.inet() && target == nil:
		return abi.ECONNREFUSED
	case !s.inet() && s.sendRoom(target) == 0:
		return s.file.Wait(x.Caller, &target.changed)
	}
	data, err := x.Take(file.ChunkSize)
	if err != nil {
		return err
	}
	from := s.local.withoutNode()
	if s.inet() && from.IP == abi.INADDR_ANY {
		from.IP = sourceFor(to.IP)
	}
	if target == nil && isLocal(to.IP) {
		s.net.traffic.NoPorts++
	}
	switch {
	case s.inet() && !isLocal(to.IP):
		s.countPacket(len(data), true, false)
		s.sendOutside(*to, data)
	case target == nil && connected:
		s.err = abi.ECONNREFUSED
		s.notify()
	case target != nil && s.sendRoom(target) > 0: // otherwise it is lost, as UDP allows
		target.deliver(segment{Data: data, From: from, Rights: rights})
	}
	return nil
}

// A Receipt is what comes with the data of a receiving call. The caller owns its rights.
type Receipt struct {
	From   Address
	Rights []*file.File
	Flags  uint32
}

// Receive serves every receiving call.
func (s *Socket) Receive(x *file.Transfer, flags uint32) (r Receipt, err error) {
	peek := flags&abi.MSG_PEEK != 0
	r.From = s.remote
	switch {
	case flags&^(abi.MSG_OOB|abi.MSG_PEEK|abi.MSG_WAITALL) != 0, flags&abi.MSG_OOB != 0 && (!s.inet() || !s.stream()):
		return r, abi.EOPNOTSUPP
	case flags&abi.MSG_OOB != 0 && !s.urgent.Unread:
		return r, abi.EINVAL
	case flags&abi.MSG_OOB != 0:
		_, err = x.Put([]byte{s.urgent.Byte})
		s.urgent.Unread, r.Flags = peek || err != nil, abi.MSG_OOB
		return r, err
	}
	for i := 0; i < len(s.segments); {
		seg := s.segments[i]
		if x.Done() > 0 && (seg.Rights != nil || s.urgent.Marked && s.urgent.Before == 0) {
			return r, nil
		}
		if s.urgent.Marked && s.urgent.Before > 0 {
			seg.Data = seg.Data[:min(len(seg.Data), s.urgent.Before)]
		}
		n, err := x.Put(seg.Data)
		if err != nil {
			return r, err
		}
		if i++; !peek {
			r.Rights, i = s.consume(n), 0
		}
		if !s.stream() {
			if r.From = seg.From; n < len(seg.Data) {
				r.Flags = abi.MSG_TRUNC
			}
			return r, nil
		}
		if x.Remaining() == 0 || seg.Rights != nil || peek && s.urgent.Marked {
			return r, nil
		}
	}
	switch {
	case x.Done() > 0 && (peek || flags&abi.MSG_WAITALL == 0 || s.err != 0):
		return r, nil
	case s.err != 0:
		return r, s.takeError()
	case s.atEnd || s.noReads:
		return r, nil
	case s.stream() && s.state != Connected && s.state != Connecting:
		return r, abi.ENOTCONN
	case s.stream() && x.Remaining() == 0:
		return r, nil
	}
	return r, s.file.Wait(x.Caller, &s.changed)
}
