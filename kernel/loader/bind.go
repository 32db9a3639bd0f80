package loader

import (
	"encoding/binary"
	"slices"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// plabelBit marks a function pointer that points at a target, not at code.
const plabelBit = 2

// A scope is the modules in which a name is looked up, in order.
type scope []*module

// scopeOf returns what a module can see: everything global, and whatever came with it.
func (p *Process) scopeOf(m *module) scope {
	var group []uint32
	if m.local {
		group = p.closure(m.group, m.text)
	}
	visible := make(scope, 0, len(p.modules))
	for i := range p.modules {
		if other := &p.modules[i]; !other.local || slices.Contains(group, other.text) {
			visible = append(visible, other)
		}
	}
	return visible
}

// find returns the definition of a name. The first wins, except that a common block gives way to initialised
// data or to a larger block, provided that its owner reaches it through the DLT and so will follow.
func (s scope) find(name string, c class) (owner *module, found *som.Export) {
	for _, m := range s {
		e := m.image.exports[c][name]
		if e == nil {
			continue
		}
		if found == nil || e.Type != som.ST_STORAGE || e.Size > found.Size {
			owner, found = m, e
		}
		if found.Type != som.ST_STORAGE || !owner.image.movable[name] {
			break
		}
	}
	return owner, found
}

// findData returns the address of a variable.
func (k *link) findData(s scope, name string) (addr uint32, ok bool) {
	if addr, ok := k.defined[definedName{name, data}]; ok {
		return addr, true
	}
	if owner, e := s.find(name, data); e != nil {
		return owner.address(e), true
	}
	return 0, false
}

// findCode returns what belongs in the PLT slot of a function. Its owner is nil if shl_definesym made it.
func (k *link) findCode(s scope, name string) (t target, owner *module, ok bool, err error) {
	if pointer, ok := k.defined[definedName{name, code}]; ok {
		t, err := k.readPlabel(pointer)
		return t, nil, true, err
	}
	if owner, e := s.find(name, code); e != nil {
		return target{owner.address(e), owner.linkage()}, owner, true, nil
	}
	return target{}, nil, false, nil
}

func (k *link) readPlabel(pointer uint32) (target, error) {
	if pointer&plabelBit == 0 {
		return target{addr: pointer}, nil
	}
	words, fault := k.space.Read64(pointer &^ 3)
	return target{uint32(words >> 32), uint32(words)}, check(fault)
}

// sharedPlabel returns the pointer that every module uses for a function, so that such pointers compare equal.
// It must be the program's or the function's own library's, since any other could be unloaded first.
func (s scope) sharedPlabel(name string) (pointer uint32, ok bool) {
	for _, m := range s {
		defines := m.image.exports[code][name] != nil
		if e := m.image.exports[plabel][name]; e != nil && (defines || m.isProgram()) {
			return m.address(e) | plabelBit, true
		}
		if defines {
			break
		}
	}
	return 0, false
}

// bind fills in a module's linkage tables and relocations. It takes every old value from the file, so it can be
// repeated. Unless immediate is set, a function that nothing defines is left to dld.sl's binder.
func (k *link) bind(m *module, immediate bool) error {
	s := k.scopeOf(m)
	d := m.image.Dynamic
	if err := k.checkModule(m, s); err != nil {
		return err
	}
	dlt, err := k.dataTable(m, s)
	if err != nil {
		return err
	}
	plt, err := k.codeTable(m, s, immediate)
	if err != nil {
		return err
	}
	if fault := k.space.Write(m.data+d.DLT, dlt); fault != nil {
		return fault
	}
	if fault := k.space.Write(m.data+d.PLT, plt); fault != nil {
		return fault
	}
	for _, r := range d.Relocations {
		if err := k.apply(m, s, r, dlt); err != nil {
			return err
		}
	}
	return nil
}

// checkModule makes the refusals that need no memory, which a survey therefore makes too.
func (k *link) checkModule(m *module, s scope) error {
	d := m.image.Dynamic
	if k.lookUps += int64(len(s)) * int64(len(d.DataImports)+len(d.CodeImports)+len(d.Relocations)); k.lookUps > maxLookUps {
		return refuse(abi.E2BIG, "%s and its libraries have too many imports and relocations", shown(m.path))
	}
	for _, r := range d.Relocations {
		switch {
		case r.Type == som.DR_INVOKE:
			return refuse(abi.ENOEXEC, "%s has a DR_INVOKE relocation, a call of its C++ elaborator, which Quadrant cannot make", shown(m.path))
		case r.Type == som.DR_DATA_EXT && r.Import >= len(d.DataImports):
			return refuse(abi.ENOEXEC, "%s is damaged: a data relocation names a procedure", shown(m.path))
		}
	}
	return k.checkStorage(m)
}

func (k *link) dataTable(m *module, s scope) ([]byte, error) {
	table := make([]byte, 0, len(m.image.dlt))
	for i, imp := range m.image.Dynamic.DataImports {
		addr := m.relocate(word(m.image.dlt, i))
		if imp.ThreadLocal || imp.Type == som.ST_TSTORAGE {
			var err error
			if addr, err = k.storageSlot(m, s, imp, word(m.image.dlt, i)); err != nil {
				return nil, err
			}
		} else if imp.Type != som.ST_NULL {
			found, ok, err := k.lookUp(s, imp.Name, classOf(imp.Type))
			switch {
			case err != nil:
				return nil, err
			case ok:
				addr = found
			case !m.ownsStorage(imp, addr):
				return nil, k.unresolved(m, imp.Name, classOf(imp.Type))
			}
		}
		table = binary.BigEndian.AppendUint32(table, addr)
	}
	return table, nil
}

// ownsStorage reports whether an import is a common block for which the linker made room in the module itself.
func (m *module) ownsStorage(imp som.Import, addr uint32) bool {
	return imp.Type == som.ST_STORAGE && addr-m.data < m.image.dataSize()
}

func (k *link) codeTable(m *module, s scope, immediate bool) ([]byte, error) {
	d := m.image.Dynamic
	table := make([]byte, 0, len(m.image.plt))
	for i, imp := range d.CodeImports {
		t := target{m.relocate(word(m.image.plt, 2*i)), m.linkage()}
		if imp.Type != som.ST_NULL {
			found, _, ok, err := k.findCode(s, imp.Name)
			switch {
			case err != nil:
				return nil, err
			case ok:
				t = found
			case immediate:
				return nil, k.unresolved(m, imp.Name, code)
			default:
				t = target{k.binder, m.data + d.PLT + 8*uint32(i)}
			}
		}
		table = binary.BigEndian.AppendUint64(table, t.words())
	}
	return table, nil
}

func (t target) words() uint64 { return uint64(t.addr)<<32 | uint64(t.linkage) }

// apply carries out one relocation, given the module's finished DLT.
func (k *link) apply(m *module, s scope, r som.Relocation, dlt []byte) error {
	d := m.image.Dynamic
	var value uint32
	switch r.Type {
	case som.DR_TEXT_INT:
		value = m.text + r.Value
	case som.DR_DATA_INT, som.DR_PLABEL_INT:
		value = m.data + r.Value
	case som.DR_PLABEL_EXT:
		imp, slot := d.Import(r.Import)
		value = m.data + slot | plabelBit
		if shared, ok := s.sharedPlabel(imp.Name); ok && imp.Type != som.ST_NULL {
			value = shared
		}
	case som.DR_DATA_EXT:
		value = word(dlt, r.Import) + r.Value
	case som.DR_PROPAGATE:
		return k.propagate(m, s, r)
	}
	return check(k.space.Write32(m.data+r.Location, value))
}

// original returns the library's variable of which a DR_PROPAGATE relocation describes a copy.
func (s scope) original(m *module, r som.Relocation) (*module, *som.Export) {
	others := slices.DeleteFunc(slices.Clone(s), func(other *module) bool { return other == m })
	for _, name := range m.image.copiedNames(r) {
		if owner, e := others.find(name, data); e != nil {
			return owner, e
		}
	}
	return nil, nil
}

// propagate gives a program's own copy of a library's variable its first value. The program is bound last, so
// the library's relocations are done. Without an original the copy stays as it was linked: the linkers of HP-UX 8
// and 9 also copy variables that the program never uses.
func (k *link) propagate(m *module, s scope, r som.Relocation) error {
	owner, e := s.original(m, r)
	if e == nil {
		return nil
	}
	content := make([]byte, min(r.Value, owner.image.roomFrom(e.Addr)))
	if fault := k.space.Read(owner.address(e), content); fault != nil {
		return fault
	}
	return check(k.space.Write(m.data+r.Location, content))
}

// bindLate binds the PLT slot through which a call has just reached the binder: a library loaded since may
// define the function.
func (k *link) bindLate(slot uint32) (target, error) {
	m := k.byAddress(slot)
	if m == nil || m.image.Dynamic == nil {
		return target{}, refuse(abi.EINVAL, "Call through the linkage table of a library that was unloaded")
	}
	d := m.image.Dynamic
	index := (slot - m.data - d.PLT) / 8
	if int64(index) >= int64(len(d.CodeImports)) {
		return target{}, refuse(abi.EINVAL, "Call through a damaged linkage table of %s", shown(m.path))
	}
	name := d.CodeImports[index].Name
	t, owner, ok, err := k.findCode(k.scopeOf(m), name)
	if err != nil {
		return target{}, err
	}
	if !ok {
		return target{}, k.unresolved(m, name, code)
	}
	if owner != nil && !slices.Contains(m.needs, owner.text) {
		m.needs = append(m.needs, owner.text)
	}
	return t, check(k.space.Write64(slot, t.words()))
}
