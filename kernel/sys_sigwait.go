package kernel

import (
	"encoding/binary"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// maxQueuedSignals bounds one process's queue, which senders that have exited would otherwise fill without end.
const maxQueuedSignals = 1024

// sent returns a signal marked as coming from the process.
func (p *process) sent(info abi.Siginfo) abi.Siginfo {
	info.Pid, info.Status = uint32(p.pid), p.creds.UID.Real
	return info
}

// queuedBy counts the signals that a process has queued and that are still pending.
func (k *Kernel) queuedBy(sender *process) (count int) {
	for _, p := range k.processes {
		for _, info := range p.pending.Queue {
			if p.alive() && info.Code == abi.SI_QUEUE && info.Pid == uint32(sender.pid) {
				count++
			}
		}
	}
	return count
}

func sysSigqueue(t *thread, a args) (uint32, error) {
	pid, sig, value := a.int(0), a.signal(1), a.word(2)
	target := t.k.find(pid)
	switch {
	case sig != 0 && (!validSignal(sig) || pid == initPid && unblockable.has(sig)):
		return 0, abi.EINVAL
	case target == nil:
		return 0, abi.ESRCH
	case !t.p.maySignal(target, sig):
		return 0, abi.EPERM
	case sig == 0:
		return 0, nil
	case t.k.queuedBy(t.p) >= abi.SIGQUEUE_MAX || len(target.pending.Queue) >= maxQueuedSignals:
		return 0, abi.EAGAIN
	}
	target.signal(t.p.sent(abi.Siginfo{Signo: sig, Code: abi.SI_QUEUE, Value: abi.Sigval{Value: value}}))
	return 0, nil
}

// leftForSigwait returns the signals that the thread must not act on, because a sigwait will take them.
func (t *thread) leftForSigwait() sigset {
	var others sigset
	for _, other := range t.p.threads {
		if other.suspensions == 0 {
			others |= other.call.Accepts
		}
	}
	return t.call.Accepts | others&^t.pending.Set
}

// wakeForSignals has the threads look again at the process's signals, which one of them had been left to take.
func (p *process) wakeForSignals() {
	if p.pending.Set != 0 {
		for _, t := range p.threads {
			t.Wake()
		}
	}
}

// acceptSignal takes one of a set of signals, or sleeps. The result must fit at resultAddr.
func (t *thread) acceptSignal(setAddr, timeoutAddr, resultAddr uint32, resultSize int) (info abi.Siginfo, err error) {
	var set abi.Sigset
	if err := t.Load(setAddr, &set); err != nil {
		return info, err
	}
	timeout, err := t.loadTimeout(timeoutAddr, true)
	if err == nil {
		err = t.writable(resultAddr, resultSize)
	}
	if err != nil {
		return info, err
	}
	t.call.Accepts = sigsetOf(set).blockable()
	if ready := (t.pending.Set | t.p.pending.Set) & t.call.Accepts; ready != 0 {
		info = t.dequeue(ready)
		t.p.wakeForSignals()
		return info, nil
	}
	if timeout != Forever && t.TimedOut(timeout) {
		return info, abi.EAGAIN
	}
	return info, t.sleepOn()
}

func sysSigwait(t *thread, a args) (uint32, error) {
	setAddr, resultAddr := a.pointer(0), a.pointer(1)
	info, err := t.acceptSignal(setAddr, 0, resultAddr, binary.Size(abi.Signal(0)))
	if err != nil {
		return 0, err
	}
	return 0, t.Store(resultAddr, info.Signo)
}

func sysSigwaitinfo(t *thread, a args) (uint32, error) {
	setAddr, infoAddr := a.pointer(0), a.pointer(1)
	return t.awaitSignal(setAddr, infoAddr, 0)
}

func sysSigtimedwait(t *thread, a args) (uint32, error) {
	setAddr, infoAddr, timeoutAddr := a.pointer(0), a.pointer(1), a.pointer(2)
	return t.awaitSignal(setAddr, infoAddr, timeoutAddr)
}

func (t *thread) awaitSignal(setAddr, infoAddr, timeoutAddr uint32) (uint32, error) {
	size := 0
	if infoAddr != 0 {
		size = binary.Size(abi.Siginfo{})
	}
	info, err := t.acceptSignal(setAddr, timeoutAddr, infoAddr, size)
	if err != nil {
		return 0, err
	}
	return uint32(info.Signo), t.StoreOptional(infoAddr, info)
}
