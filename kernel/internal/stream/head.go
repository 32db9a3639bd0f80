package stream

import (
	"bytes"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

const (
	maxStreamData    = file.ChunkSize // STRMSGSZ
	maxStreamControl = 1024           // STRCTLSZ
	// messageOverhead counts against flow control, so that empty messages cannot pile up.
	messageOverhead = 16
	// HighPriority is the band that we give to a message which goes before all bands.
	HighPriority = 256
	// defaultCloseTime is in milliseconds. Nothing is queued on the writing side, so close never has to wait it out.
	defaultCloseTime = 15000
)

// A messagePart is the control or the data part of a message. An empty part differs from an absent one.
type messagePart struct {
	Present bool   `save:"Present"`
	Bytes   []byte `save:"Bytes"`
}

// A message is what putmsg sends, or a file that I_SENDFD passes.
type message struct {
	Control messagePart `save:"Control"`
	Data    messagePart `save:"Data"`
	Band    int         `save:"Band"`
	File    *file.File  `save:"File"`
	UID     uint32      `save:"UID"`
	GID     uint32      `save:"GID"` // of the sender of File
}

func dataMessage(data []byte) *message {
	return &message{Data: messagePart{true, bytes.Clone(data)}}
}

func (m *message) cost() int { return len(m.Control.Bytes) + len(m.Data.Bytes) + messageOverhead }

// A streamHead is one end of a stream: its options, and the messages that wait to be read; see stream(2).
type streamHead struct {
	messages []*message `save:"messages"` // highest band first
	used     [2]int     `save:"used"`     // of flow control: by band 0, and by all others

	modules      []string `save:"modules"` // bottom first
	readOptions  uint32   `save:"readOptions"`
	writeOptions uint32   `save:"writeOptions"`
	closeTime    int32    `save:"closeTime"`
}

// streamHeads are the two ends of a pipe or a terminal. They are made when a program first treats it as a stream.
type streamHeads [2]*streamHead

// The ends in streamHeads.
const (
	readerEnd, writerEnd = 0, 1
	slaveEnd, masterEnd  = 0, 1
)

func newStreamHeads() (heads streamHeads) {
	for i := range heads {
		heads[i] = &streamHead{readOptions: abi.RNORM | abi.RPROTNORM, closeTime: defaultCloseTime}
	}
	return heads
}

// waiting reports whether there is a message. The head may be nil.
func (h *streamHead) waiting() bool { return h != nil && len(h.messages) > 0 }

func (h *streamHead) hasRoom(band int) bool {
	return band == HighPriority || h.used[min(band, 1)] < pipeCapacity
}

// add queues a message. A head holds one of high priority, and drops others until that is read.
func (h *streamHead) add(m *message) {
	i := len(h.messages)
	for i > 0 && h.messages[i-1].Band < m.Band {
		i--
	}
	if m.Band != HighPriority || i == 0 {
		h.messages = slices.Insert(h.messages, i, m)
		h.used[min(m.Band, 1)] += m.cost()
	}
}

// pop removes the first message, and returns it.
func (h *streamHead) pop() *message {
	m := h.messages[0]
	h.messages[0], h.messages = nil, h.messages[1:]
	h.used[min(m.Band, 1)] -= m.cost()
	return m
}

// leave replaces the parts of the first message by what a reader has left of them.
func (h *streamHead) leave(control, data messagePart) {
	m := h.messages[0]
	if !control.Present && !data.Present {
		h.pop()
		return
	}
	h.used[min(m.Band, 1)] -= m.cost()
	m.Control, m.Data = control, data
	h.used[min(m.Band, 1)] += m.cost()
}

// flush discards the messages of a band, or all if that is negative. The head may be nil.
func (h *streamHead) flush(machine file.Machine, band int) {
	var files []*file.File
	if h != nil {
		h.messages = slices.DeleteFunc(h.messages, func(m *message) bool {
			if band >= 0 && m.Band != band {
				return false
			}
			if h.used[min(m.Band, 1)] -= m.cost(); m.File != nil {
				files = append(files, m.File)
			}
			return true
		})
	}
	for _, f := range files {
		f.Release(machine)
	}
}

// unread counts the data that waits. The head may be nil.
func (h *streamHead) unread() (n int) {
	if h != nil {
		for _, m := range h.messages {
			n += len(m.Data.Bytes)
		}
	}
	return n
}

// events returns what poll(2) says of the first message. The head may be nil.
func (h *streamHead) events() int16 {
	switch {
	case !h.waiting():
		return 0
	case h.messages[0].Band == HighPriority:
		return abi.POLLPRI
	case h.messages[0].Band > 0:
		return abi.POLLIN | abi.POLLRDBAND
	}
	return file.PollRead
}

// read serves read(2) from the messages that are there, as the read options say.
func (h *streamHead) read(x *file.Transfer, changed *wait.Queue) error {
	defer changed.Wake()
	for h.waiting() && x.Remaining() > 0 {
		m := h.messages[0]
		data := m.Data.Bytes
		switch {
		case m.File != nil || m.Control.Present && h.readOptions&abi.RPROTNORM != 0:
			return abi.EBADMSG // which the caller sees only if it has nothing else
		case m.Control.Present && h.readOptions&abi.RPROTDAT != 0:
			data = slices.Concat(m.Control.Bytes, data)
		case !m.Data.Present:
			if h.pop(); !h.waiting() && x.Done() == 0 {
				return wait.ErrParked // not asleep: the call is tried again, and finds nothing
			}
			continue
		}
		if len(data) == 0 && x.Done() > 0 {
			break
		}
		n, err := x.Put(data)
		if err != nil {
			return keepPartial(x, err)
		}
		h.leave(messagePart{}, messagePart{n < len(data) && h.readOptions&abi.RMSGD == 0, data[n:]})
		if len(data) == 0 || h.readOptions&abi.RNORM == 0 {
			break
		}
	}
	return nil
}

// keepPartial ends a read that has some data, where trying again might wait for more.
func keepPartial(x *file.Transfer, err error) error {
	if x.Done() > 0 {
		return nil
	}
	return err
}
