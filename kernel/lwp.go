package kernel

import (
	"math"
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/lists"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// maxThreads is nkthread: the threads of the whole machine.
const maxThreads = 4096

// lwp is what sets a thread apart from the others of its process.
type lwp struct {
	id          int32        `save:"id"`
	detached    bool         `save:"detached"`    // nothing will wait for its end
	suspensions int32        `save:"suspensions"` // calls of lwp_suspend not yet undone
	scheduling  scheduling   `save:"scheduling"`
	binding     binding      `save:"binding"`
	usage       usage        `save:"usage"` // processor time only
	cancel      cancellation `save:"cancel"`
	swappedOut  uint32       `save:"swappedOut"` // its value of lwpTable.swapAddr, while another thread has the word

	place       int64         `save:"place"` // among the real-time threads of its priority, lowest first; zero when not queued
	quantumUsed time.Duration `save:"quantumUsed"`
	yielded     bool          `save:"-"`
}

// lwpTable is what a process knows of its threads as a group.
type lwpTable struct {
	lastID   int32      `save:"lastID"`
	departed []int32    `save:"departed"` // threads that have ended and not been waited for
	ended    wait.Queue `save:"ended"`

	// Each thread has its own value of the word at swapAddr, which libc makes the variable errno.
	// swapOwner is the thread whose value it holds now.
	swapAddr  uint32 `save:"swapAddr"`
	swapOwner int32  `save:"swapOwner"`
}

func (p *process) thread(id int32) *thread {
	if i := slices.IndexFunc(p.threads, func(t *thread) bool { return t.id == id }); i >= 0 {
		return p.threads[i]
	}
	return nil
}

func (p *process) newLwpID() int32 {
	for id := p.lwps.lastID; ; {
		if id = id%(math.MaxInt32-1) + 1; p.thread(id) == nil && !slices.Contains(p.lwps.departed, id) {
			return id
		}
	}
}

func (p *process) mayCreateThread() error {
	total := 0
	for _, other := range p.k.processes {
		total += len(other.threads)
	}
	if total >= maxThreads || len(p.threads)+len(p.lwps.departed) >= abi.PTHREAD_THREADS_MAX {
		return abi.EAGAIN
	}
	return nil
}

// continueAs makes the thread of a new process the one that forked, as its library knows it.
func (t *thread) continueAs(forker *thread) {
	from := &forker.p.lwps
	t.id, t.p.lwps = forker.id, lwpTable{lastID: from.lastID, swapAddr: from.swapAddr, swapOwner: forker.id}
}

// becomeFirst makes the thread that survives exec the first of the new program.
func (t *thread) becomeFirst() {
	t.id, t.detached, t.cancel, t.p.lwps = 1, false, cancellation{}, lwpTable{lastID: 1}
}

// exit ends one thread, and with the last one the process.
func (t *thread) exit() {
	p := t.p
	if len(p.threads) == 1 {
		p.exit(exitedWith(0))
		return
	}
	p.threads = lists.Remove(p.threads, t)
	t.end()
	if !t.detached {
		p.lwps.departed = append(p.lwps.departed, t.id)
	}
	p.lwps.ended.Wake()
	if p.trace != nil {
		p.trace.tracer.childEvent.Wake()
	}
	p.wakeForSignals()
}

// swapWordIn gives the thread its own value of the process's swapped word.
func (t *thread) swapWordIn() {
	table := &t.p.lwps
	if table.swapAddr == 0 || table.swapOwner == t.id {
		return
	}
	value, fault := t.space().Read32(table.swapAddr)
	if fault != nil || t.space().Write32(table.swapAddr, t.swappedOut) != nil {
		return
	}
	if owner := t.p.thread(table.swapOwner); owner != nil {
		owner.swappedOut = value
	}
	table.swapOwner = t.id
}

// compareAndSwap is the instruction sequence that Quadrant's libraries use as one operation.
// PA-RISC can only load and clear, but on one processor it is enough that a thread stopped part of
// the way starts again. The first instruction does nothing, and sets the sequence apart from any
// that a compiler would write.
var compareAndSwap = [...]uint32{
	0x34000aa2, // ldi 0x551, %r0
	0x0f40109c, // ldw 0(%r26), %r28
	0x0b3c3880, // comclr,<> %r28, %r25, %r0
	0x0f581280, // stw %r24, 0(%r26)
}

func (t *thread) restartAtomicSequence() {
	current, fault := t.space().Read32(t.cpu.PC)
	done := slices.Index(compareAndSwap[:], current)
	if fault != nil || done < 2 || t.cpu.NextPC != t.cpu.PC+4 {
		return
	}
	start := t.cpu.PC - 4*uint32(done)
	var before [len(compareAndSwap)]uint32
	if t.Load(start, before[:done]) == nil && slices.Equal(before[:done], compareAndSwap[:done]) {
		t.cpu.Nullify = false
		t.cpu.Jump(start)
	}
}

// setThreadPointer carries out an instruction if it is "mtctl r, %cr27", with which HP's start-up
// code gives a static program its thread-local storage.
func (t *thread) setThreadPointer(instruction uint32) bool {
	const moveToCR27, sourceShift, sourceMask = 0x03601840, 16, 31 << 16
	if instruction&^sourceMask != moveToCR27 {
		return false
	}
	t.cpu.CR27 = uint64(t.reg(int(instruction & sourceMask >> sourceShift)))
	t.cpu.Jump(t.cpu.NextPC)
	return true
}
