package kernel

import (
	"encoding/binary"
	"errors"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
)

// auditTrail is the state of auditing; see audit(4). It is on while there is a current file.
type auditTrail struct {
	current *logFile                 `save:"current"`
	next    *logFile                 `save:"next"`
	number  uint32                   `save:"number"` // of the current file, among all that there have been
	calls   [abi.AUD_SYSCALLS]uint32 `save:"calls"`
	events  [abi.AUD_EVENTS]uint32   `save:"events"`
}

func (trail *auditTrail) setCurrent(file *logFile) {
	trail.current.close()
	trail.current = file
	trail.number++
}

func (trail *auditTrail) setNext(file *logFile) {
	trail.next.close()
	trail.next = file
}

// overflowAudit moves the records that the current file has no room for to the next one.
func (k *Kernel) overflowAudit() {
	trail := &k.admin.audit
	full, backlog := trail.number, trail.current.backlog
	trail.setCurrent(trail.next)
	trail.next = nil
	for _, p := range k.processes {
		if p.history.IdentifiedIn == full {
			p.identifyForAudit()
		}
	}
	trail.current.add(backlog)
}

func (p *process) audited() bool {
	return p.k.admin.audit.current != nil && !p.unaudited && !p.history.AuditSuspended
}

func selected(outcomes uint32, errno uint16) bool {
	return errno == 0 && outcomes&abi.AUD_PASS != 0 || errno != 0 && outcomes&abi.AUD_FAIL != 0
}

func (p *process) addAuditRecord(event, errno uint16, body any) {
	header := abi.AuditHdr{Time: uint32(p.k.seconds()), Pid: uint16(p.pid), Error: errno, Event: event, Len: uint16(binary.Size(body))}
	p.k.admin.audit.current.add(header, body)
}

func (p *process) identifyForAudit() {
	c := p.creds
	body := abi.PirBody{Aid: p.auditID, Ruid: c.UID.Real, Rgid: c.GID.Real, Euid: c.UID.Effective, Egid: c.GID.Effective, TTY: p.terminalDevice()}
	if p.parent != nil {
		body.Ppid = int16(p.parent.pid)
	}
	p.history.IdentifiedIn = p.k.admin.audit.number
	p.addAuditRecord(uint16(p.number(enPidWrite)), 0, body)
}

func (p *process) audit(event, errno uint16, body []byte) {
	if p.history.IdentifiedIn != p.k.admin.audit.number {
		p.identifyForAudit()
	}
	p.addAuditRecord(event, errno, body)
	_ = p.k.flushLogs() // keepRecords finishes what is pending
}

// auditedArguments returns the body of a call's record, or nil if it is to have none: the argument
// words, then each path with its NUL. It is made first, because exec and exit take the paths away.
func (t *thread) auditedArguments(number uint32, a args) []byte {
	if number >= abi.AUD_SYSCALLS || t.k.admin.audit.calls[number] == 0 {
		return nil
	}
	kinds, body := t.k.calls[number].kinds, []byte{}
	for i := range kinds {
		body = binary.BigEndian.AppendUint32(body, a.word(i))
	}
	for i, kind := range kinds {
		if kind == kindString {
			name, _ := t.loadPath(a.pointer(i))
			body = append(append(body, name...), 0)
		}
	}
	return body
}

func (t *thread) auditCall(number uint32, body []byte, outcome error) {
	var errno abi.Errno
	if errors.Is(outcome, wait.ErrInterrupted) {
		errno = abi.EINTR
	} else if outcome != nil && !errors.Is(outcome, errNoReturn) {
		errno = errnoOf(outcome)
	}
	if trail := &t.k.admin.audit; trail.current != nil && selected(trail.calls[number], uint16(errno)) {
		t.p.audit(uint16(number), uint16(errno), body)
	}
}
