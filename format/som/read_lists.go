package som

import (
	"bytes"
	"encoding/binary"
)

// lists finds the +init and +fini lists by the symbols through which HP's start-up code reaches them. A length is
// the value of an absolute symbol; where there is no list, the start-up code's own variable has that name.
func (r *reader) lists(f *File, d *Dynamic) {
	values := map[string]uint32{"__init_start": 0, "__init_len": 0, "__fini_start": 0, "__fini_len": 0}
	if f.linker == HPUX11 && !f.Stripped() {
		r.symbolValues(f, values)
	}
	for _, e := range d.Exports {
		if _, wanted := values[e.Name]; wanted {
			values[e.Name] = e.Addr
		}
	}
	list := func(name string) List {
		l := List{values[name+"_start"], values[name+"_len"]}
		for _, s := range []Segment{f.Text, f.Data} {
			if l.Size > 0 && l.Addr%4 == 0 && l.Addr >= s.Addr && int64(l.Addr)+int64(l.Size) <= int64(s.End()) {
				return l
			}
		}
		return List{}
	}
	d.Init, d.Fini = list("__init"), list("__fini")
}

// symbolValues fills in the values of a few symbols. A program runs without its symbol table, so a damaged one is
// passed over.
func (r *reader) symbolValues(f *File, values map[string]uint32) {
	const recordSize, nameAt, valueAt = 20, 4, 16
	own := &reader{source: r.source, size: r.size}
	names := own.bytes("symbol name table", int64(f.symbolNames.Offset), int64(f.symbolNames.Count))
	table := own.bytes("symbol table", int64(f.symbols.Offset), int64(f.symbols.Count)*recordSize)
	if own.err != nil && ProblemOf(own.err) == 0 {
		r.err = own.err
	}
	for ; len(table) >= recordSize; table = table[recordSize:] {
		start := names[min(int64(len(names)), int64(binary.BigEndian.Uint32(table[nameAt:]))):]
		name, _, _ := bytes.Cut(start[:min(len(start), len("__init_start")+1)], []byte{0})
		scope := binary.BigEndian.Uint32(table) >> symbolScopeShift & 0xf
		if _, wanted := values[string(name)]; wanted && scope >= scopeLocal {
			values[string(name)] = binary.BigEndian.Uint32(table[valueAt:])
		}
	}
}
