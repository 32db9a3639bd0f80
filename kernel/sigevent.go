package kernel

import "github.com/quadrant-emu/quadrant/kernel/abi"

// loadSigevent reads and checks a request for notification. As on HP-UX 11.00, SIGEV_THREAD is refused.
// Only the first three words are read, since 10.20's structure has no more that matter.
func (t *thread) loadSigevent(addr uint32) (abi.Sigevent, error) {
	var words [3]int32
	if err := t.Load(addr, words[:]); err != nil {
		return abi.Sigevent{}, err
	}
	event := abi.Sigevent{Notify: words[0], Signo: abi.Signal(words[1]), Value: abi.Sigval{Value: uint32(words[2])}}
	if event.Notify != abi.SIGEV_NONE && (event.Notify != abi.SIGEV_SIGNAL || !validSignal(event.Signo)) {
		return event, abi.EINVAL
	}
	return event, nil
}

// notify sends the signal that an event asks for, if any, with code as its si_code.
func (p *process) notify(event abi.Sigevent, code correctedNumber) {
	if event.Notify == abi.SIGEV_SIGNAL && validSignal(event.Signo) {
		p.signal(abi.Siginfo{Signo: event.Signo, Code: p.number(code), Value: event.Value})
	}
}
