package kernel

import (
	"bytes"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	maxDatagram = 65507
	// maxBuffered bounds the data queued on all sockets. Beyond it each may still hold a little.
	maxBuffered    = 128 << 20
	leastBuffer    = 4096
	segmentCost    = 64        // counted against a buffer, so that empty datagrams fill it too
	lowWater       = 1024      // a socket with less room to send is not writable
	maxRights      = 64        // descriptors in one message
	maxInFlight    = 512       // descriptors in all queues, which also bounds how deeply sockets nest
	streamSegments = 256 << 10 // a stream's segment grows to this size
)

// A segment is a datagram, or a run of a stream's bytes.
type segment struct {
	Data   []byte      `save:"Data"`
	From   address     `save:"From"`
	Rights []*openFile `save:"Rights"`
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

func (s *socket) unread() int { return s.queued }

// sendRoom returns how many bytes s may add to the queue of to.
func (s *socket) sendRoom(to *socket) int {
	capacity := int(s.option(abi.SOL_SOCKET, abi.SO_SNDBUF) + to.option(abi.SOL_SOCKET, abi.SO_RCVBUF))
	if s.k.net.buffered > maxBuffered {
		capacity = 0
	}
	return max(max(capacity, leastBuffer)-to.queued-segmentCost*len(to.segments), 0)
}

func (s *socket) account(n int) {
	s.queued += n
	s.k.net.buffered += n
}

// deliver queues a copy of a segment, and takes a hold on its rights.
func (s *socket) deliver(seg segment) {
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
			f.hold()
		}
		s.k.net.inFlight += len(seg.Rights)
		seg.Data = bytes.Clone(seg.Data)
		s.segments = append(s.segments, seg)
	}
	s.notify()
}

// consume removes n bytes of the first segment, or all of a datagram. The caller gets its rights.
func (s *socket) consume(n int) (rights []*openFile) {
	first := &s.segments[0]
	wasFull := s.peer != nil && s.peer.sendRoom(s) < lowWater
	if !s.stream() {
		n = len(first.Data)
	}
	rights, first.Rights, first.Data = first.Rights, nil, first.Data[n:]
	s.k.net.inFlight -= len(rights)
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
func (s *socket) wakeSenders(wasFull bool) {
	switch {
	case !s.stream() && !s.inet():
		s.changed.wake() // sendto waits here, and poll on the sender's own queue
		for _, other := range s.k.net.sockets {
			if other.peer == s {
				other.changed.wake()
			}
		}
	case s.peer != nil && wasFull:
		s.peer.notify()
	case s.peer != nil:
		s.peer.changed.wake()
		s.peer.link.pump()
	}
}

func (k *Kernel) releaseAll(files []*openFile) {
	for _, f := range files {
		f.release(k)
	}
}

func (s *socket) discard() {
	for len(s.segments) > 0 {
		s.k.releaseAll(s.consume(len(s.segments[0].Data)))
	}
}

// collectSockets frees sockets that only each other's queues, or their own, keep open.
func (k *Kernel) collectSockets() {
	if k.net.inFlight == 0 {
		return
	}
	carried := func(s *socket, visit func(*socket)) {
		for _, holder := range append([]*socket{s}, s.accepted...) {
			for _, seg := range holder.segments {
				for _, f := range seg.Rights {
					if inner, ok := f.object.(*socket); ok {
						visit(inner)
					}
				}
			}
		}
	}
	opened := slices.DeleteFunc(slices.Clone(k.net.sockets), func(s *socket) bool { return s.file == nil })
	queuedRefs, live := map[*socket]int{}, map[*socket]bool{}
	for _, s := range opened {
		carried(s, func(inner *socket) { queuedRefs[inner]++ })
	}
	var mark func(*socket)
	mark = func(s *socket) {
		if !live[s] {
			live[s] = true
			carried(s, mark)
		}
	}
	for _, s := range opened {
		if s.file.refs > queuedRefs[s] {
			mark(s)
		}
	}
	for _, s := range opened {
		if !live[s] {
			for _, holder := range append([]*socket{s}, s.accepted...) {
				holder.discard()
			}
		}
	}
}

func (t *thread) brokenPipe() error {
	t.signal(kernelSignal(abi.SIGPIPE))
	return abi.EPIPE
}

// send serves every sending call. A nil to means the socket's peer.
func (s *socket) send(f *openFile, x *transfer, flags uint32, to *address, rights []*openFile) error {
	switch {
	case flags&^(abi.MSG_OOB|abi.MSG_DONTROUTE|abi.MSG_EOR) != 0, flags&abi.MSG_OOB != 0 && (!s.inet() || !s.stream()):
		return abi.EOPNOTSUPP
	case rights != nil && s.inet():
		return abi.EINVAL
	case x.done() == 0 && s.k.net.inFlight+len(rights) > maxInFlight:
		return abi.ENOBUFS
	case !s.stream():
		return s.sendDatagram(f, x, to, rights)
	}
	err := s.sendStream(f, x.t, x.remaining, func(limit int) ([]byte, error) {
		if flags&abi.MSG_OOB != 0 && x.remaining() > 1 {
			limit = min(limit, x.remaining()-1)
		}
		return x.take(limit)
	}, func(data []byte) {
		seg := segment{Data: data}
		if x.done() == len(data) {
			seg.Rights = rights
		}
		if flags&abi.MSG_OOB != 0 && x.remaining() == 0 {
			s.peer.deliverUrgent(data[0])
		} else {
			s.peer.deliver(seg)
		}
	})
	if err == nil && x.total == 0 && rights != nil && s.peer != nil {
		if s.sendRoom(s.peer) == 0 {
			return f.wait(x.t, &s.changed)
		}
		s.peer.deliver(segment{Rights: rights})
	}
	return err
}

// sendStream moves bytes from next to deliver, as room allows, until none remain.
func (s *socket) sendStream(f *openFile, t *thread, remaining func() int, next func(limit int) ([]byte, error), deliver func([]byte)) error {
	for {
		switch {
		case s.err != 0:
			return s.takeError()
		case s.noWrites:
			return t.brokenPipe()
		case s.state == socketConnecting:
			return f.wait(t, &s.changed)
		case s.state != socketConnected:
			return abi.ENOTCONN
		case remaining() == 0:
			return nil
		case s.peer == nil:
			// TCP learns that the peer has closed only from the answer to a first send.
			_, err := next(chunkSize)
			if s.noWrites = true; err != nil || remaining() == 0 {
				return err
			}
		case s.sendRoom(s.peer) == 0:
			return f.wait(t, &s.changed)
		case t.budget <= 0:
			return errParked
		default:
			data, err := next(s.sendRoom(s.peer))
			if err != nil {
				return err
			}
			deliver(data)
		}
	}
}

func (s *socket) deliverUrgent(c byte) {
	s.urgent = urgentData{Byte: c, Unread: true, Marked: true, Before: s.queued}
	// Nothing carries urgency beyond the machine, so a proxy keeps the byte in line.
	if s.flag(abi.SO_OOBINLINE) || s.link != nil {
		s.urgent.Unread = false
		s.deliver(segment{Data: []byte{c}})
	}
	if s.file != nil {
		s.k.signalOwner(s.file.owner, abi.SIGURG)
	}
	s.changed.wake()
}

func (s *socket) sendDatagram(f *openFile, x *transfer, to *address, rights []*openFile) (err error) {
	connected, target := s.state == socketConnected, s.peer
	switch {
	case s.err != 0:
		return s.takeError()
	case s.noWrites:
		return x.t.brokenPipe()
	case to != nil && connected && *to != s.remote:
		return abi.EISCONN
	case to == nil && !connected, to != nil && !to.bound():
		return abi.EDESTADDRREQ
	case int(x.total) > min(int(s.option(abi.SOL_SOCKET, abi.SO_SNDBUF)), maxDatagram):
		return abi.EMSGSIZE
	case s.inet() && !s.local.bound():
		err = s.bindPort(address{}, false)
	}
	if connected {
		to = new(s.remote)
	}
	if err == nil && (s.inet() || !connected) {
		target, err = x.t.findPeer(s, to)
	}
	switch {
	case err != nil:
		return err
	case !s.inet() && target == nil:
		return abi.ECONNREFUSED
	case !s.inet() && s.sendRoom(target) == 0:
		return f.wait(x.t, &target.changed)
	}
	data, err := x.take(chunkSize)
	if err != nil {
		return err
	}
	from := s.local.withoutNode()
	if s.inet() && from.IP == abi.INADDR_ANY {
		from.IP = sourceFor(to.IP)
	}
	if target == nil && isLocal(to.IP) {
		s.k.net.traffic.NoPorts++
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

// A receipt is what comes with the data of a receiving call. The caller owns its rights.
type receipt struct {
	from   address
	rights []*openFile
	flags  uint32
}

// receive serves every receiving call.
func (s *socket) receive(f *openFile, x *transfer, flags uint32) (r receipt, err error) {
	peek := flags&abi.MSG_PEEK != 0
	r.from = s.remote
	switch {
	case flags&^(abi.MSG_OOB|abi.MSG_PEEK|abi.MSG_WAITALL) != 0, flags&abi.MSG_OOB != 0 && (!s.inet() || !s.stream()):
		return r, abi.EOPNOTSUPP
	case flags&abi.MSG_OOB != 0 && !s.urgent.Unread:
		return r, abi.EINVAL
	case flags&abi.MSG_OOB != 0:
		_, err = x.put([]byte{s.urgent.Byte})
		s.urgent.Unread, r.flags = peek || err != nil, abi.MSG_OOB
		return r, err
	}
	for i := 0; i < len(s.segments); {
		seg := s.segments[i]
		if x.done() > 0 && (seg.Rights != nil || s.urgent.Marked && s.urgent.Before == 0) {
			return r, nil
		}
		if s.urgent.Marked && s.urgent.Before > 0 {
			seg.Data = seg.Data[:min(len(seg.Data), s.urgent.Before)]
		}
		n, err := x.put(seg.Data)
		if err != nil {
			return r, err
		}
		if i++; !peek {
			r.rights, i = s.consume(n), 0
		}
		if !s.stream() {
			if r.from = seg.From; n < len(seg.Data) {
				r.flags = abi.MSG_TRUNC
			}
			return r, nil
		}
		if x.remaining() == 0 || seg.Rights != nil || peek && s.urgent.Marked {
			return r, nil
		}
	}
	switch {
	case x.done() > 0 && (peek || flags&abi.MSG_WAITALL == 0 || s.err != 0):
		return r, nil
	case s.err != 0:
		return r, s.takeError()
	case s.atEnd || s.noReads:
		return r, nil
	case s.stream() && s.state != socketConnected && s.state != socketConnecting:
		return r, abi.ENOTCONN
	case s.stream() && x.remaining() == 0:
		return r, nil
	}
	return r, f.wait(x.t, &s.changed)
}
