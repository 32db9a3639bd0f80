package kernel

import (
	"encoding/binary"
	"errors"
	"path"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func sysAudwrite(t *thread, a args) (uint32, error) {
	recordAddr := a.pointer(0)
	var header abi.AuditHdr
	if err := t.Load(recordAddr, &header); err != nil {
		return 0, err
	}
	event := t.p.eventType(header.Event)
	if event >= abi.AUD_EVENTS || header.Len > abi.MAX_AUD_TEXT {
		return 0, abi.EINVAL
	}
	body := make([]byte, header.Len)
	if err := t.ReadBytes(recordAddr+uint32(binary.Size(header)), body); err != nil {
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
	command, currentAddr, nextAddr, mode := a.uint(0), a.pointer(1), a.pointer(2), a.uint(3)
	trail := &t.k.admin.audit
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
		return 0, t.storeAuditNames(currentAddr, nextAddr)
	case command == abi.AUD_OFF:
		trail.setCurrent(nil)
		trail.setNext(nil)
	case command != abi.AUD_SWITCH:
		return 0, t.setAuditFiles(currentAddr, nextAddr, mode, command != abi.AUD_SETNEXT, command != abi.AUD_SETCURR)
	case trail.next == nil:
		return 0, abi.ENOENT
	default:
		trail.setCurrent(trail.next)
		trail.next = nil
	}
	return 0, nil
}

func (t *thread) setAuditFiles(currentAddr, nextAddr, mode uint32, setCurrent, setNext bool) (err error) {
	trail := &t.k.admin.audit
	var current, next *logFile
	if setCurrent {
		if current, err = t.openAuditFile(currentAddr, mode, false); err != nil {
			return err
		}
	}
	if setNext {
		if next, err = t.openAuditFile(nextAddr, mode, true); err != nil {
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
	command := a.uint(0)
	if command != abi.AUD_SUSPEND && command != abi.AUD_RESUME {
		return 0, abi.EINVAL
	}
	t.p.history.AuditSuspended = command == abi.AUD_SUSPEND
	return 0, nil
}

func sysGetaudid(t *thread, _ args) (uint32, error)   { return uint32(t.p.auditID), nil }
func sysGetaudproc(t *thread, _ args) (uint32, error) { return cvalue.Bool(!t.p.unaudited), nil }

func sysSetaudid(t *thread, a args) (uint32, error) {
	id := a.int(0)
	if uint32(id) > maxID {
		return 0, abi.EINVAL
	}
	t.p.auditID, t.p.history.IdentifiedIn = id, 0
	return 0, nil
}

func sysSetaudproc(t *thread, a args) (uint32, error) {
	setting := a.uint(0)
	if setting != abi.AUD_PROC && setting != abi.AUD_CLEAR {
		return 0, abi.EINVAL
	}
	t.p.unaudited = setting == abi.AUD_CLEAR
	return 0, nil
}

func sysGetevent(t *thread, a args) (uint32, error) {
	callsAddr, eventsAddr := a.pointer(0), a.pointer(1)
	trail := &t.k.admin.audit
	return 0, errors.Join(t.Store(callsAddr, trail.calls[:]), t.Store(eventsAddr, trail.events[:]))
}

func sysSetevent(t *thread, a args) (uint32, error) {
	callsAddr, eventsAddr := a.pointer(0), a.pointer(1)
	wanted := t.k.admin.audit
	err := errors.Join(t.Load(callsAddr, wanted.calls[:]), t.Load(eventsAddr, wanted.events[:]))
	if err == nil {
		t.k.admin.audit = wanted
	}
	return 0, err
}
