package kernel

import (
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/stream"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	maxPid           = 30000
	maxProcesses     = 640 // nproc
	maxUserProcesses = 512 // maxuprc; the superuser is exempt
)

// A process is a program in execution, or what is left of one until its parent waits for it.
type process struct {
	k         *Kernel `save:"k"`
	inherited `save:"inherited"`

	pid      int32         `save:"pid"`
	slot     int32         `save:"slot"` // its place in the process table, as pstat shows it
	parent   *process      `save:"parent"`
	children []*process    `save:"children"`
	threads  []*thread     `save:"threads"`
	lwps     lwpTable      `save:"lwps"`
	memory   *addressSpace `save:"memory"`
	files    fileTable     `save:"files"`
	started  time.Time     `save:"started"`
	execed   bool          `save:"execed"`   // it has called exec since fork
	borrower bool          `save:"borrower"` // it runs in its parent's memory, after vfork

	pending     pendingSignals                     `save:"pending"`
	timers      [abi.ITIMER_PROF + 1]intervalTimer `save:"timers"`
	posixTimers []posixTimer                       `save:"posixTimers"`
	serialized  bool                               `save:"serialized"` // see serialize(2)
	usage       usage                              `save:"usage"`
	childUsage  usage                              `save:"childUsage"`
	reported    map[uint32]bool                    `save:"reported"` // missing calls that the user has been told of

	segmentLocks uint32 `save:"segmentLocks"` // see plock(2)

	trace   *tracing `save:"trace"` // nil unless a debugger controls it
	history history  `save:"history"`

	stopped    bool       `save:"stopped"`
	exited     bool       `save:"exited"`
	status     waitStatus `save:"status"` // its exit, or a stop or continuation that wait has not reported
	childEvent wait.Queue `save:"childEvent"`
}

// inherited is the part of a process that fork copies as it is.
type inherited struct {
	name         string                         `save:"name"` // the program's base name
	commandLine  string                         `save:"commandLine"`
	group        int32                          `save:"group"`
	session      *stream.Session                `save:"session"`
	creds        credentials                    `save:"creds"`
	root         vfs.Node                       `save:"root"`
	cwd          vfs.Node                       `save:"cwd"`
	umask        uint32                         `save:"umask"`
	nice         int32                          `save:"nice"` // 0 to 39; see nice(2)
	scheduling   scheduling                     `save:"scheduling"`
	binding      binding                        `save:"binding"`
	limits       [abi.RLIM_NLIMITS]abi.Rlimit64 `save:"limits"`
	actions      [abi.NSIG]action               `save:"actions"`
	signalReturn uint32                         `save:"signalReturn"`
	profile      profile                        `save:"profile"`
	auditID      int32                          `save:"auditID"`
	unaudited    bool                           `save:"unaudited"` // see setaudproc(2)
}

// usage is what a process has consumed.
type usage struct {
	User      time.Duration `save:"User"`
	System    time.Duration `save:"System"`
	Signals   int32         `save:"Signals"`
	Slept     int32         `save:"Slept"`
	Preempted int32         `save:"Preempted"`
	Bytes     int64         `save:"Bytes"`
}

func (u *usage) add(v usage) {
	u.User, u.System, u.Bytes = u.User+v.User, u.System+v.System, u.Bytes+v.Bytes
	u.Signals, u.Slept, u.Preempted = u.Signals+v.Signals, u.Slept+v.Slept, u.Preempted+v.Preempted
}

// allProcesses returns a list that stays whole while processes come and go.
func (k *Kernel) allProcesses() []*process { return slices.Clone(k.processes) }

func (k *Kernel) matching(match func(*process) bool) (found []*process) {
	for _, p := range k.processes {
		if match(p) {
			found = append(found, p)
		}
	}
	return found
}

func (k *Kernel) find(pid int32) *process {
	for _, p := range k.processes {
		if p.pid == pid {
			return p
		}
	}
	return nil
}

// findOrSelf resolves a pid argument in which 0 means the caller.
func (p *process) findOrSelf(pid int32) (*process, error) {
	if pid == 0 {
		return p, nil
	}
	if found := p.k.find(pid); found != nil {
		return found, nil
	}
	return nil, abi.ESRCH
}

func (p *process) alive() bool { return len(p.threads) > 0 }

// mayCreate applies the limits on the number of processes.
func (k *Kernel) mayCreate(uid uint32) error {
	if len(k.processes) >= maxProcesses ||
		uid != 0 && len(k.matching(func(p *process) bool { return p.creds.UID.Real == uid })) >= maxUserProcesses {
		return abi.EAGAIN
	}
	return nil
}

// newChild returns a process with no threads, memory or files.
func (p *process) newChild(legacy inherited) *process {
	k := p.k
	child := &process{
		k: k, inherited: legacy, pid: k.newPid(), slot: k.freeSlot(), parent: p,
		started: k.timeOfDay(), reported: map[uint32]bool{},
	}
	child.root.Hold()
	child.cwd.Hold()
	p.children, k.processes = append(p.children, child), append(k.processes, child)
	return child
}

func (k *Kernel) newPid() int32 {
	for {
		k.lastPid = k.lastPid%maxPid + 1
		pid := k.lastPid
		if !slices.ContainsFunc(k.processes, func(p *process) bool {
			return p.pid == pid || p.group == pid || p.session.ID == pid
		}) {
			return pid
		}
	}
}

// fork copies the calling thread into a new process. With borrow, as for vfork, the two share memory.
func (t *thread) fork(borrow bool) (*process, error) {
	p := t.p
	if err := t.k.mayCreate(p.creds.UID.Real); err != nil {
		return nil, err
	}
	memory := p.memory
	if borrow {
		memory.users++
	} else if memory = memory.fork(); memory == nil {
		return nil, abi.ENOMEM
	}
	child := p.newChild(p.inherited)
	child.memory, child.borrower, child.files = memory, borrow, p.files.clone()
	c := child.newThread()
	c.cpu, c.mask, c.altStack = t.cpu, t.mask, t.altStack
	c.continueAs(t)
	c.succeed(uint32(p.pid))
	c.setSecondResult(1)
	if p.trace != nil {
		t.traceFork(c)
	}
	t.budget -= sliceBudget / 20
	return child, nil
}

// dropMemory gives up the address space, and lets a parent that lent it go on.
func (p *process) dropMemory() {
	p.dropAsync()
	p.segmentLocks = 0
	if p.memory != nil {
		p.memory.release()
		p.memory = nil
	}
	if p.borrower {
		p.borrower = false
		p.parent.childEvent.Wake()
	}
}

// exit ends the process; see exit(2).
func (p *process) exit(status waitStatus) {
	k := p.k
	p.account(status)
	threads := p.threads
	p.threads = nil
	for _, t := range threads {
		t.end()
	}
	p.exited, p.stopped, p.status = true, false, status
	p.timers = [len(p.timers)]intervalTimer{}
	p.posixTimers = nil
	p.closeFiles(func(descriptor) bool { return true })
	p.dropMemory()
	k.ipc.Leave(p.pid)
	p.leaveTracing()
	p.root.Release()
	p.cwd.Release()
	p.root, p.cwd = vfs.Node{}, vfs.Node{}
	spawned := k.forgetSpawned(p)
	if p.pid == initPid {
		k.processes[0] = k.idleInit()
		defer k.killAll()
	}
	if p.leadsSession() {
		p.session.End(k.machine())
	}

	children := p.children
	p.children = nil
	for _, child := range children {
		child.parent = k.init()
		k.init().children = append(k.init().children, child)
	}
	for _, child := range children {
		if child.exited {
			child.notifyParent()
		} else if child.group != p.group && child.session == p.session {
			k.hangUpIfOrphaned(child.group)
		}
	}
	if p.parent.group != p.group && p.parent.session == p.session {
		k.hangUpIfOrphaned(p.group)
	}
	if !spawned {
		p.notifyParent()
		return
	}
	// It is the embedder that waits for this one, and not process 1.
	k.hostWanted = true
	p.parent.childEvent.Wake()
	p.reap()
}
