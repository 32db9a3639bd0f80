package loader

import (
	"maps"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// Where opFindSymbol looks.
const (
	searchAll          = iota // everything global
	searchModule              // one library, as shl_findsym does
	searchDependencies        // a library and those it depends on, as dlsym does
	searchFrom                // the module that holds an address, and those after it
	searchAfter               // only those after it
)

// maxDefinitions bounds what shl_definesym can make the emulator hold for one process.
const maxDefinitions = 4096

// lookUp returns the address of a variable, or a pointer to a function.
func (k *link) lookUp(s scope, name string, c class) (value uint32, ok bool, err error) {
	if c == data {
		value, ok = k.findData(s, name)
		return value, ok, nil
	}
	t, _, ok, err := k.findCode(s, name)
	if !ok || err != nil {
		return 0, false, err
	}
	value, err = k.pointerTo(name, t)
	return value, true, err
}

// pointerTo returns a pointer to a function: the one that the modules share if it leads to t, or else a new one.
func (k *link) pointerTo(name string, t target) (uint32, error) {
	if pointer, ok := k.scopeOf(k.program()).sharedPlabel(name); ok {
		if shared, err := k.readPlabel(pointer); err != nil || shared == t {
			return pointer, err
		}
	}
	if pointer, ok := k.plabels[t]; ok {
		return pointer, nil
	}
	if k.nextPlabel&mem.PageMask == 0 {
		page, ok := placeData(k.space, mem.PageSize)
		if !ok || k.space.Map(mem.Region{Addr: page, Length: mem.PageSize, Prot: mem.Read | mem.Write, Name: "plabels"}) != nil {
			return 0, refuse(abi.ENOMEM, "No room for a pointer to %s", shown(name))
		}
		k.nextPlabel, k.pages = page, append(k.pages, page)
	}
	slot := k.nextPlabel
	if fault := k.space.Write64(slot, t.words()); fault != nil {
		return 0, fault
	}
	if k.plabels == nil {
		k.plabels = map[target]uint32{}
	}
	k.nextPlabel += 8
	k.plabels[t] = slot | plabelBit
	return slot | plabelBit, nil
}

func (k *link) searchScope(how, handle uint32) (scope, error) {
	global := k.scopeOf(k.program())
	if how == searchAll {
		return global, nil
	}
	if how == searchFrom || how == searchAfter {
		m := k.byAddress(handle)
		if m == nil {
			return nil, refuse(abi.EINVAL, "The caller is in no loaded library")
		}
		s := k.scopeOf(m)
		return s[slices.Index(s, m)+int(how-searchFrom):], nil
	}
	m, err := k.module(handle)
	switch {
	case err != nil:
		return nil, err
	case how == searchModule:
		return scope{m}, nil
	case m.isProgram():
		return global, nil
	}
	var s scope
	for _, member := range slices.Backward(k.closure(m.text)) {
		s = append(s, k.byHandle(member))
	}
	return s, nil
}

// findSymbol takes {search, handle, name, type} and gives {value, handle of the owner}.
func (k *link) findSymbol(r *request) error {
	name, err := k.guestString(r[2], som.MaxNameLength)
	if err != nil {
		return err
	}
	s, err := k.searchScope(r[0], r[1])
	if err != nil {
		return err
	}
	classes := []class{code, data}
	if kind := som.SymbolType(r[3]); kind != som.ST_NULL {
		classes = []class{classOf(kind)}
	}
	for _, c := range classes {
		if value, ok := k.defined[definedName{name, c}]; ok && r[0] == searchAll {
			r[0], r[1] = value, 0
			return nil
		}
	}
	for i, m := range s {
		for _, c := range classes {
			if m.image.exports[c][name] != nil {
				owner, e := s[i:].find(name, c)
				r[1] = owner.text
				r[0], err = k.valueOf(owner, e)
				return err
			}
		}
	}
	return refuse(abi.ENOSYM, "Unresolved symbol: %s", shown(name))
}

// valueOf returns an export as C sees it.
func (k *link) valueOf(m *module, e *som.Export) (uint32, error) {
	if classOf(e.Type) == code {
		return k.pointerTo(e.Name, target{m.address(e), m.linkage()})
	}
	return m.address(e), nil
}

// describe takes {handle, index}, using the index when the handle is 0, and gives the members of a
// shl_descriptor: {text, end, data, end, linkage, handle, initializer, references} and the path.
func (k *link) describe(r *request) (string, error) {
	var m *module
	switch index := int32(r[1]); {
	case r[0] != 0:
		var err error
		if m, err = k.module(r[0]); err != nil {
			return "", err
		}
	case index == -1:
		region, _ := k.space.RegionAt(k.binder)
		*r = request{region.Addr, region.Addr + region.Length, 7: 1}
		return dldPath, nil
	case index == 0 || index == -2:
		m = k.program()
	case index > 0 && int(index) < len(k.modules):
		libraries := slices.DeleteFunc(slices.Clone(k.modules), func(m module) bool { return m.isProgram() })
		m = &libraries[index-1]
	default:
		return "", refuse(abi.EINVAL, "There is no library %d", index)
	}
	d := m.image.Dynamic
	*r = request{m.text, m.text + m.image.Text.Size, m.data, m.data + m.image.dataSize(), m.linkage(), m.text, 0, uint32(max(1, m.opens))}
	if len(d.Initializers) > 0 {
		r[6] = m.data + d.PLT + 8*uint32(d.Initializers[0]) | plabelBit
	}
	return m.path, nil
}

func (k *link) defineSymbol(nameAddr, kind, value uint32) error {
	name, err := k.guestString(nameAddr, maxPath)
	if err != nil {
		return err
	}
	t := som.SymbolType(kind)
	switch {
	case t != som.ST_CODE && t != som.ST_DATA && t != som.ST_STORAGE:
		return refuse(abi.EINVAL, "%s cannot be defined with type %d", shown(name), kind)
	case len(k.defined) >= maxDefinitions:
		return refuse(abi.ENOMEM, "The limit is %d definitions", maxDefinitions)
	case k.defined == nil:
		k.defined = map[definedName]uint32{}
	}
	k.defined[definedName{name, classOf(t)}] = value
	return nil
}

// The flags of shl_getsymbols(3X).
const (
	listImports      = 0x01
	listNoValues     = 0x04
	listGlobalValues = 0x08
	listInitializers = 0x10
)

// listSymbol takes {handle, flags, position} and gives {value, handle of the owner, type} and the name of the
// entry at that position of a module's list. The type is 0 for an entry that is not a symbol.
func (k *link) listSymbol(r *request) (name string, err error) {
	m, err := k.module(r[0])
	if err != nil {
		return "", err
	}
	d, flags, position := m.image.Dynamic, r[1], int64(r[2])
	owner := m
	var e *som.Export
	var kind som.SymbolType
	switch {
	case flags&listInitializers != 0 && position < int64(len(d.Initializers)):
		index := d.Initializers[position]
		*r = request{m.data + d.PLT + 8*uint32(index) | plabelBit, m.text, uint32(som.ST_CODE)}
		return d.CodeImports[index].Name, nil
	case flags&(listInitializers|listImports) == listImports && position < int64(len(d.DataImports)+len(d.CodeImports)):
		imp, _ := d.Import(int(position))
		name, kind = imp.Name, imp.Type
	case flags&(listInitializers|listImports) == 0 && position < int64(len(d.Exports)):
		e = &d.Exports[position]
		name, kind = e.Name, e.Type
	default:
		return "", refuse(abi.ENOENT, "There are no more symbols")
	}
	*r = request{}
	if kind == som.ST_NULL || kind == som.ST_PLABEL {
		return "", nil
	}
	if e == nil || flags&listGlobalValues != 0 {
		owner, e = k.scopeOf(m).find(name, classOf(kind))
	}
	if kind.IsCode() {
		kind = som.ST_CODE
	}
	r[2] = uint32(kind)
	if e != nil && flags&listNoValues == 0 {
		r[1] = owner.text
		r[0], err = k.valueOf(owner, e)
	}
	return name, err
}

// nameAddress takes {address} and gives {handle, address of the nearest export at or below it, or 0} and its name.
func (k *link) nameAddress(r *request) (string, error) {
	addr := r[0]
	if k.isPlabel(addr) {
		t, err := k.readPlabel(addr)
		if err != nil {
			return "", err
		}
		addr = t.addr
	}
	m := k.byAddress(addr)
	if m == nil {
		return "", refuse(abi.EINVAL, "%#x is in no loaded library", addr)
	}
	name, start := m.nearest(addr, m.exportedSymbols())
	r[0], r[1] = m.text, start
	return name, nil
}

// isPlabel tells a pointer to a function from one to a byte of data.
func (k *link) isPlabel(addr uint32) bool {
	if m := k.byAddress(addr); m != nil {
		d := m.image.Dynamic
		return addr&3 == plabelBit && int64(addr-m.data-d.PLT) < 8*int64(len(d.CodeImports))
	}
	return slices.Contains(slices.Collect(maps.Values(k.plabels)), addr)
}
