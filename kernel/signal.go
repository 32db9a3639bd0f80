package kernel

import (
	"math/bits"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
)

// A sigset has bit n-1 set for signal n.
type sigset uint64

const (
	allSignals    sigset = 1<<(abi.NSIG-1) - 1
	unblockable   sigset = 1<<(abi.SIGKILL-1) | 1<<(abi.SIGSTOP-1)
	stopSignals   sigset = 1<<(abi.SIGSTOP-1) | 1<<(abi.SIGTSTP-1) | 1<<(abi.SIGTTIN-1) | 1<<(abi.SIGTTOU-1)
	quietSignals  sigset = 1<<(abi.SIGCHLD-1) | 1<<(abi.SIGPWR-1) | 1<<(abi.SIGIO-1) | 1<<(abi.SIGWINCH-1) | 1<<(abi.SIGURG-1) | 1<<(abi.SIGCONT-1) | 1<<(abi.SIGDIL-1)
	keepOnCapture sigset = 1<<(abi.SIGILL-1) | 1<<(abi.SIGTRAP-1) | 1<<(abi.SIGPWR-1) // SA_RESETHAND spares these
)

func validSignal(sig abi.Signal) bool    { return sig > 0 && sig < abi.NSIG }
func only(sig abi.Signal) sigset         { return 1 << (sig - 1) }
func (s sigset) has(sig abi.Signal) bool { return s&only(sig) != 0 }
func (s sigset) first() abi.Signal       { return abi.Signal(bits.TrailingZeros64(uint64(s)) + 1) }
func (s sigset) blockable() sigset       { return s & allSignals &^ unblockable }

func (s sigset) guest() abi.Sigset { return abi.Sigset{Words: [8]uint32{uint32(s), uint32(s >> 32)}} }
func sigsetOf(s abi.Sigset) sigset { return sigset(s.Words[0]) | sigset(s.Words[1])<<32 }

// withLowWord changes signals 1 to 32, which are all that the BSD calls can name.
func (s sigset) withLowWord(word uint32) sigset { return s>>32<<32 | sigset(word) }

// An action is what a process does with one signal.
type action struct {
	Handler uint32 `save:"Handler"`
	Mask    sigset `save:"Mask"`
	Flags   uint32 `save:"Flags"`
}

func (a action) catches() bool { return a.Handler != abi.SIG_DFL && a.Handler != abi.SIG_IGN }

func (p *process) ignores(sig abi.Signal) bool {
	handler := p.actions[sig].Handler
	return handler == abi.SIG_IGN || handler == abi.SIG_DFL && quietSignals.has(sig)
}

func (p *process) setAction(sig abi.Signal, a action) {
	p.actions[sig] = a
	if p.ignores(sig) {
		p.discard(only(sig))
	}
}

// pendingSignals holds signals that have been sent and not yet taken.
type pendingSignals struct {
	Set   sigset        `save:"Set"`
	Queue []abi.Siginfo `save:"Queue"`
}

// add merges a signal with one already pending, unless it came with a value to deliver.
func (q *pendingSignals) add(info abi.Siginfo) {
	if !q.Set.has(info.Signo) || info.Code < abi.SI_USER {
		q.Set, q.Queue = q.Set|only(info.Signo), append(q.Queue, info)
	}
}

func (q *pendingSignals) take(sig abi.Signal) abi.Siginfo {
	is := func(info abi.Siginfo) bool { return info.Signo == sig }
	i := slices.IndexFunc(q.Queue, is)
	info := q.Queue[i]
	if q.Queue = slices.Delete(q.Queue, i, i+1); !slices.ContainsFunc(q.Queue, is) {
		q.Set &^= only(sig)
	}
	return info
}

func (q *pendingSignals) discard(set sigset) {
	q.Set &^= set
	q.Queue = slices.DeleteFunc(q.Queue, func(info abi.Siginfo) bool { return set.has(info.Signo) })
}

func (p *process) discard(set sigset) {
	p.pending.discard(set)
	for _, t := range p.threads {
		t.pending.discard(set)
	}
}

func kernelSignal(sig abi.Signal) abi.Siginfo { return abi.Siginfo{Signo: sig} }

// signal sends a signal to whichever thread of the process takes it first.
func (p *process) signal(info abi.Siginfo) { p.post(&p.pending, info) }

// signal sends a signal to this thread alone.
func (t *thread) signal(info abi.Siginfo) { t.p.post(&t.pending, info) }

func (p *process) post(queue *pendingSignals, info abi.Siginfo) {
	sig := info.Signo
	if !p.alive() {
		return
	}
	switch {
	case sig == abi.SIGCONT:
		p.discard(stopSignals)
		p.resume(true)
	case sig == abi.SIGKILL:
		if p.resume(false); p.trace != nil {
			p.continueAll()
		}
	case stopSignals.has(sig):
		p.discard(only(abi.SIGCONT))
	}
	if p.ignores(sig) && p.trace == nil && !slices.ContainsFunc(p.threads, func(t *thread) bool { return (t.mask | t.call.Accepts).has(sig) }) {
		return
	}
	queue.add(info)
	for _, t := range p.threads {
		t.Wake()
	}
}

func (k *Kernel) signalGroup(group int32, sig abi.Signal) {
	for _, p := range k.group(group) {
		p.signal(kernelSignal(sig))
	}
}

// signalOwner signals the process, or if negative the group, that F_SETOWN named.
func (k *Kernel) signalOwner(owner int32, sig abi.Signal) {
	if owner < 0 {
		k.signalGroup(-owner, sig)
	} else if p := k.find(owner); p != nil {
		p.signal(kernelSignal(sig))
	}
}

func (t *thread) deliverable() sigset {
	ready := (t.pending.Set | t.p.pending.Set) &^ t.mask
	if ready != 0 {
		ready &^= t.leftForSigwait()
	}
	if t.inhibited > 0 {
		return ready & unblockable
	}
	return ready
}

// caught returns those of the signals that have a handler.
func (p *process) caught(set sigset) (caught sigset) {
	for ; set != 0; set &= set - 1 {
		if sig := set.first(); p.actions[sig].catches() {
			caught |= only(sig)
		}
	}
	return caught
}

func (t *thread) handlerWaiting() bool { return t.p.caught(t.deliverable()) != 0 }

func (t *thread) defaultActionWaiting() bool { return t.p.caught(t.deliverable()) != t.deliverable() }

// dequeue removes the lowest of the pending signals in set.
func (t *thread) dequeue(set sigset) abi.Siginfo {
	sig := set.first()
	t.debug.passed &^= only(sig)
	if t.pending.Set.has(sig) {
		return t.pending.take(sig)
	}
	return t.p.pending.take(sig)
}

// takeSignal acts on one pending signal, and reports whether there was one. During a call only
// default actions are taken; a handler waits until the call ends or would sleep.
func (t *thread) takeSignal() bool {
	ready := t.deliverable()
	if ready == 0 {
		return false
	}
	p := t.p
	defaults := ready &^ p.caught(ready)
	if defaults == 0 {
		if t.call.Active {
			return false
		}
		t.enterHandler(t.dequeue(ready), interruption{})
		return true
	}
	if defaults.has(abi.SIGKILL) {
		defaults = only(abi.SIGKILL)
	}
	switch sig := t.dequeue(defaults).Signo; {
	case p.ignores(sig):
	case !stopSignals.has(sig):
		t.tracef("killed by %v", sig)
		t.die(sig, interruption{})
	case sig == abi.SIGSTOP || !t.k.orphaned(p.group):
		p.stop(sig)
	}
	return true
}

// interruptCall runs a handler in place of a call that would have slept. The registers still
// describe the call, so the handler's return can either repeat it or fail it.
func (t *thread) interruptCall(number uint32) {
	t.enterHandler(t.dequeue(t.p.caught(t.deliverable())), interruption{syscall: number})
}

// signalStreams sends SIGPOLL for the conditions that have come about since the latest look, and
// drops the watches of streams that were closed.
func (k *Kernel) signalStreams() {
	k.streams.Sweep(func(w *stream.Watch) bool {
		p := k.find(w.Pid)
		if p == nil {
			return true
		}
		fd := slices.IndexFunc(p.files, func(d descriptor) bool { return w.Covers(d.file) })
		if fd < 0 {
			return true
		}
		if info, due := w.Look(p.files[fd].file, fd); due {
			p.signal(info)
		}
		return false
	})
}
