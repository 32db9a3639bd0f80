package kernel

import (
	"encoding/binary"
	"errors"
	"path"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func init() {
	tables := partial("no source confirms the layout of its tables")
	register([]row{
		{abi.SYS_audctl, "audctl", "dxxo", privileged(sysAudctl), partial("no source confirms the numbers of its operations")},
		{abi.SYS_audswitch, "audswitch", "d", privileged(sysAudswitch), full},
		{abi.SYS_audwrite, "audwrite", "x", privileged(sysAudwrite), partial("a record that fits in neither file is lost; the caller does not wait")},
		{abi.SYS_getaudid, "getaudid", "", privileged(sysGetaudid), full},
		{abi.SYS_setaudid, "setaudid", "d", privileged(sysSetaudid), full},
		{abi.SYS_getaudproc, "getaudproc", "", privileged(sysGetaudproc), full},
		{abi.SYS_setaudproc, "setaudproc", "d", privileged(sysSetaudproc), full},
		{abi.SYS_getevent, "getevent", "xx", privileged(sysGetevent), tables},
		{abi.SYS_setevent, "setevent", "xx", privileged(sysSetevent), tables},
	})
}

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
func (t *thread) auditedArguments(call *row, a args) []byte {
	if !t.p.audited() || call.number >= abi.AUD_SYSCALLS || t.k.admin.audit.calls[call.number] == 0 {
		return nil
	}
	body, _ := binary.Append([]byte{}, binary.BigEndian, a[:len(call.kinds)])
	for i, kind := range call.kinds {
		if kind == 's' {
			name, _ := t.loadPath(a[i])
			body = append(append(body, name...), 0)
		}
	}
	return body
}

func (t *thread) auditCall(number uint32, body []byte, outcome error) {
	var errno abi.Errno
	if errors.Is(outcome, errInterrupted) {
		errno = abi.EINTR
	} else if outcome != nil && !errors.Is(outcome, errNoReturn) {
		errno = errnoOf(outcome)
	}
	if trail := &t.k.admin.audit; trail.current != nil && selected(trail.calls[number], uint16(errno)) {
		t.p.audit(uint16(number), uint16(errno), body)
	}
}

func sysAudwrite(t *thread, a args) (uint32, error) {
	var header abi.AuditHdr
	if err := t.load(a[0], &header); err != nil {
		return 0, err
	}
	event := t.p.eventType(header.Event)
	if event >= abi.AUD_EVENTS || header.Len > abi.MAX_AUD_TEXT {
		return 0, abi.EINVAL
	}
	body := make([]byte, header.Len)
	if err := t.readBytes(a[0]+uint32(binary.Size(header)), body); err != nil {
		return 0, err
	}
	// Suspension does not count: it is how a program that audits itself silences the kernel.
	if trail := &t.k.admin.audit; trail.current != nil && !t.p.unaudited && selected(trail.events[event], header.Error) {
		t.p.audit(header.Event, header.Error, body)
	}
	return 0, nil
}

// openAuditFile returns nil for an optional file that is not named.
func (t *thread) openAuditFile(addr, mode uint32, optional bool) (*logFile, error) {
	name, err := t.loadPath(addr)
	switch {
	case optional && (addr == 0 || err == nil && name == ""):
		return nil, nil
	case errors.Is(err, abi.ENAMETOOLONG) || err == nil && !path.IsAbs(name):
		return nil, abi.EINVAL
	case err != nil:
		return nil, err
	}
	caller := t.p.caller()
	if node, err := t.k.fs.Lookup(caller, name); err == nil && node.Type() != abi.S_IFREG {
		return nil, abi.EPERM
	}
	caller.Umask = 0
	node, err := t.k.fs.Open(caller, name, vfs.OpenOptions{Write: true, Create: true, Mode: mode & 0o777})
	if err != nil {
		return nil, err
	}
	return &logFile{path: name, node: node}, nil
}

func sysAudctl(t *thread, a args) (uint32, error) {
	trail, command := &t.k.admin.audit, a[0]
	switch err := t.k.flushLogs(); {
	case err != nil:
		return 0, err
	case command < abi.AUD_ON || command > abi.AUD_SWITCH:
		return 0, abi.EINVAL
	case command == abi.AUD_ON && trail.current != nil:
		return 0, abi.EBUSY
	case command != abi.AUD_ON && trail.current == nil:
		return 0, abi.EALREADY
	case command == abi.AUD_GET:
		return 0, t.storeAuditNames(a[1], a[2])
	case command == abi.AUD_OFF:
		trail.setCurrent(nil)
		trail.setNext(nil)
	case command != abi.AUD_SWITCH:
		return 0, t.setAuditFiles(a, command != abi.AUD_SETNEXT, command != abi.AUD_SETCURR)
	case trail.next == nil:
		return 0, abi.ENOENT
	default:
		trail.setCurrent(trail.next)
		trail.next = nil
	}
	return 0, nil
}

func (t *thread) setAuditFiles(a args, setCurrent, setNext bool) (err error) {
	trail := &t.k.admin.audit
	var current, next *logFile
	if setCurrent {
		if current, err = t.openAuditFile(a[1], a[3], false); err != nil {
			return err
		}
	}
	if setNext {
		if next, err = t.openAuditFile(a[2], a[3], true); err != nil {
			current.close()
			return err
		}
		trail.setNext(next)
	}
	if setCurrent {
		trail.setCurrent(current)
	}
	return nil
}

func (t *thread) storeAuditNames(currentAddr, nextAddr uint32) error {
	trail := &t.k.admin.audit
	next, outcome := "", error(abi.ENOENT)
	if trail.next != nil {
		next, outcome = trail.next.path, nil
	}
	if err := errors.Join(t.storeName(trail.current.path, currentAddr, abi.MAXPATHLEN), t.storeName(next, nextAddr, abi.MAXPATHLEN)); err != nil {
		return err
	}
	return outcome
}

func sysAudswitch(t *thread, a args) (uint32, error) {
	if a[0] != abi.AUD_SUSPEND && a[0] != abi.AUD_RESUME {
		return 0, abi.EINVAL
	}
	t.p.history.AuditSuspended = a[0] == abi.AUD_SUSPEND
	return 0, nil
}

func sysGetaudid(t *thread, _ args) (uint32, error)   { return uint32(t.p.auditID), nil }
func sysGetaudproc(t *thread, _ args) (uint32, error) { return boolWord(!t.p.unaudited), nil }

func sysSetaudid(t *thread, a args) (uint32, error) {
	if a[0] > maxID {
		return 0, abi.EINVAL
	}
	t.p.auditID, t.p.history.IdentifiedIn = a.int(0), 0
	return 0, nil
}

func sysSetaudproc(t *thread, a args) (uint32, error) {
	if a[0] != abi.AUD_PROC && a[0] != abi.AUD_CLEAR {
		return 0, abi.EINVAL
	}
	t.p.unaudited = a[0] == abi.AUD_CLEAR
	return 0, nil
}

func sysGetevent(t *thread, a args) (uint32, error) {
	trail := &t.k.admin.audit
	return 0, errors.Join(t.store(a[0], trail.calls[:]), t.store(a[1], trail.events[:]))
}

func sysSetevent(t *thread, a args) (uint32, error) {
	wanted := t.k.admin.audit
	err := errors.Join(t.load(a[0], wanted.calls[:]), t.load(a[1], wanted.events[:]))
	if err == nil {
		t.k.admin.audit = wanted
	}
	return 0, err
}
