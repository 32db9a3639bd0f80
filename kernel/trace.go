package kernel

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

func (t *thread) tracef(format string, a ...any) { t.p.tracef(format, a...) }

func (p *process) tracef(format string, a ...any) {
	if p.k.trace != nil {
		fmt.Fprintf(p.k.trace, "[%d] %s\n", p.pid, fmt.Sprintf(format, a...))
	}
}

// describeCall formats a call before it runs, while its strings are still in memory.
func (t *thread) describeCall(call *row, a args) string {
	var shown []string
	for i := 0; i < len(call.kinds); i++ {
		text := fmt.Sprintf("%#x", a.word(i))
		switch call.kinds[i] {
		case kindUnused:
			continue
		case kindInt, kindDescriptor, kindLong:
			text = fmt.Sprint(a.int(i))
		case kindUnsigned, kindSize:
			text = fmt.Sprint(a.word(i))
		case kindMode:
			text = fmt.Sprintf("%#o", a.word(i))
		case kindSignal:
			text = a.signal(i).String()
		case kindWide:
			text = fmt.Sprint(a.wide(i))
			i++
		case kindString:
			if s, err := t.loadPath(a.word(i)); err == nil {
				text = strconv.Quote(s)
			}
		}
		shown = append(shown, text)
	}
	return call.name + "(" + strings.Join(shown, ", ") + ")"
}

func (t *thread) traceResult(call string, result uint32, err error) {
	const smallest = 1 << 24 // of the results that are more likely addresses than counts
	switch {
	case errors.Is(err, errNoReturn):
		t.tracef("%s", call)
	case errors.Is(err, wait.ErrInterrupted):
		t.tracef("%s interrupted", call)
	case err != nil:
		t.tracef("%s = -1 %s", call, errnoOf(err).Name())
	case result >= smallest:
		t.tracef("%s = %#x", call, result)
	default:
		t.tracef("%s = %d", call, result)
	}
}

// report tells the user something about a process, on its standard error or else its terminal.
func (p *process) report(format string, a ...any) {
	p.say("quadrant: " + p.name + ": " + fmt.Sprintf(format, a...) + "\n")
}

func (p *process) say(text string) {
	if f, err := p.files.get(2); err == nil && f.Writable() {
		if sink, ok := f.Object.(file.MessageSink); ok {
			sink.Message(p.k.machine(), f, []byte(text))
		}
	} else if terminal := p.session.Terminal; terminal != nil {
		stream.Slave{Pty: terminal}.Message(p.k.machine(), nil, []byte(text))
	}
}
