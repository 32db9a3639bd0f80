package loader

import (
	"slices"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// Thread-local storage is one zeroed block for each thread, at which cr27 points. The program's
// variables come first, since its code has their offsets built in; the libraries' follow in the
// order of loading, and their code finds an offset in the DLT.
const (
	storageAlignment = 64
	maxStorage       = 64 << 20
)

// storageSize returns the room that a module's thread-local variables take.
func (m *module) storageSize() int64 {
	if m.image.Dynamic == nil {
		return 0
	}
	return (int64(m.image.Dynamic.ThreadData) + storageAlignment - 1) &^ (storageAlignment - 1)
}

// storageOffset returns where a module's variables start in the block, or for nil the block's size.
// Only modules loaded at start-up have any, and those keep their order for good.
func (p *Process) storageOffset(m *module) (offset int64) {
	for i := range p.modules {
		if &p.modules[i] == m {
			break
		}
		offset += p.modules[i].storageSize()
	}
	return offset
}

// checkStorage refuses the thread-local storage of a module that is being bound.
func (k *link) checkStorage(m *module) error {
	switch {
	case m.storageSize() == 0:
	case m.group != k.program().text:
		// The blocks of running threads cannot grow. HP-UX 11.00 refuses too.
		return refuse(abi.EINVAL, "Can't shl_load() a library containing Thread Local Storage: %s", shown(m.path))
	case k.storageOffset(nil) > maxStorage:
		return refuse(abi.ENOMEM, "%s has more thread-local storage than the limit of %d MiB", shown(m.path), maxStorage>>20)
	}
	return nil
}

// storageSlot returns what belongs in the DLT slot of a thread-local variable, given the file's value for it.
func (k *link) storageSlot(m *module, s scope, imp som.Import, linked uint32) (uint32, error) {
	if imp.Type != som.ST_NULL {
		// A common block that nothing exports is the module's own.
		i := slices.IndexFunc(s, func(other *module) bool { return other.image.exports[data][imp.Name] != nil })
		if i < 0 && (imp.Type != som.ST_TSTORAGE || m.storageSize() == 0) {
			return 0, k.unresolved(m, imp.Name, data)
		}
		if i >= 0 {
			e := s[i].image.exports[data][imp.Name]
			if !e.ThreadLocal && e.Type != som.ST_TSTORAGE {
				return 0, refuse(abi.ENOEXEC, "%s is thread-local in %s, but not in %s", shown(imp.Name), shown(m.path), shown(s[i].path))
			}
			m, linked = s[i], e.Addr
		}
	}
	return uint32(k.storageOffset(m)) + linked, nil
}
