package loader

import (
	"encoding/binary"
	"errors"
	"strings"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// The operations of dld.sl's system call. The guest's side of each is in assets/dld/request.h.
// A saved machine holds its own dld.sl and libdld, so an operation never changes its number or meaning.
const (
	opStart = iota + 1
	opBind
	opNextInitializer
	opLoad
	opUnload
	opSweep
	opFindSymbol
	opDescribe
	opDefineSymbol
	opListSymbol
	opAddress
	opThreadStorage
	opFinish
)

const dldPath = "/usr/lib/dld.sl"

// A request is the guest's struct dld_request: words that go in and come back, then room for a message.
type request [8]uint32

const (
	requestSize = 4 * len(request{})
	messageSize = 1280
)

// Call carries out dld.sl's system call, whose arguments are an operation and the address of a request. The
// result is 0, or an errno value with a message in the request. An error means that nothing has changed: a file
// or a page could not be had, or an address was bad (*mem.Fault).
func (l *Loader) Call(p *Process, space *mem.Space, files FileSystem, operation, requestAddr uint32) (uint32, error) {
	// With the request resident, the reply cannot fail after the work is done.
	if fault := space.Touch(requestAddr, uint32(requestSize+messageSize), mem.Write); fault != nil {
		return 0, fault
	}
	var raw [requestSize]byte
	if fault := space.Read(requestAddr, raw[:]); fault != nil {
		return 0, fault
	}
	var r request
	for i := range r {
		r[i] = word(raw[:], i)
	}
	k := &link{Process: p.Clone(), loader: l, space: space, files: files}
	text, err := k.dispatch(operation, &r)
	var status uint32
	if err != nil {
		k.undo()
		refused, ok := errors.AsType[*refusal](err)
		if !ok {
			return 0, err
		}
		status, text = uint32(refused.errno), refused.message
		if operation == opStart || operation == opBind {
			// dld.sl prints these as they are: it has no strings of its own.
			text = dldPath + ": " + strings.ReplaceAll(text, "\n", "\n"+dldPath+": ") + "\n"
			if refused.explanation != "" {
				text += "quadrant: " + refused.explanation + "\n"
			}
		}
	} else {
		*p = *k.Process
	}
	reply := make([]byte, 0, requestSize+len(text)+1)
	for _, w := range r {
		reply = binary.BigEndian.AppendUint32(reply, w)
	}
	// The end of a message matters most.
	reply = append(append(reply, text[max(0, len(text)-messageSize+1):]...), 0)
	return status, check(space.Write(requestAddr, reply))
}

// dispatch runs one operation, leaving its results in r. It returns the text that goes with them.
func (k *link) dispatch(operation uint32, r *request) (text string, err error) {
	if (k.binder == 0) != (operation == opStart) {
		return "", refuse(abi.EINVAL, "dld.sl must start the program once, before any other request")
	}
	switch operation {
	case opStart:
		k.binder = r[1] &^ 3
		if r[0] != 0 {
			k.searchPath, err = k.environment(r[0], "SHLIB_PATH=")
		}
		if err == nil {
			err = k.start()
		}
		r[0], r[1] = uint32(len(k.calls)), uint32(k.storageOffset(nil))
	case opBind:
		var t target
		t, err = k.bindLate(r[0])
		r[0], r[1] = t.addr, t.linkage
	case opNextInitializer:
		*r = request{}
		if len(k.calls) > 0 {
			call := k.calls[0]
			k.calls = k.calls[1:]
			if r[0], r[1] = call.plabel, call.handle; call.loading {
				r[2] = 1
			}
		}
	case opLoad:
		r[0], err = k.open(r[0], r[1])
	case opUnload:
		err = k.close(r[0])
	case opSweep:
		k.sweep()
	case opFindSymbol:
		err = k.findSymbol(r)
	case opDescribe:
		return k.describe(r)
	case opDefineSymbol:
		err = k.defineSymbol(r[0], r[1], r[2])
	case opListSymbol:
		return k.listSymbol(r)
	case opAddress:
		return k.nameAddress(r)
	case opThreadStorage:
		r[0] = uint32(k.storageOffset(nil))
	case opFinish:
		err = k.finish()
	default:
		err = refuse(abi.EINVAL, "Unknown operation %d", operation)
	}
	return "", err
}

// environment returns the value of the variable that starts with prefix.
func (k *link) environment(envp uint32, prefix string) (string, error) {
	const maxVariables = 1 << 20
	start := make([]byte, len(prefix))
	for i := uint32(0); i < maxVariables; i++ {
		entry, fault := k.space.Read32(envp + 4*i)
		if fault != nil || entry == 0 {
			return "", check(fault)
		}
		// A short variable at the end of a mapping is not the one wanted.
		if k.space.Read(entry, start) != nil || string(start) != prefix {
			continue
		}
		variable, fault := k.space.ReadString(entry, maxVariable)
		if fault != nil && fault.Cause == mem.TooLong {
			return "", refuse(abi.E2BIG, "%s is longer than %d KiB", strings.TrimSuffix(prefix, "="), maxVariable>>10)
		}
		return strings.TrimPrefix(variable, prefix), check(fault)
	}
	return "", nil
}
