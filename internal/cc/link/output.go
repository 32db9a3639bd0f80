package link

import (
	"cmp"
	"slices"

	"github.com/quadrant-emu/quadrant/format/som"
)

// image gathers the finished sections.
func (l *linker) image() *som.Image {
	m := &l.marks
	image := &som.Image{
		File: som.File{
			System: cmp.Or(l.System, max(m.system, som.PARISC10)), Magic: l.Magic,
			Text: som.Segment{Addr: m.textStart.addr}, Data: som.Segment{Addr: m.dataStart.addr},
			BSSSize: m.bssEnd.addr - m.dataEnd.addr, DP: m.linkage.addr, Dynamic: l.dynamicTables(),
			Versions: []string{som.SDKMark},
		},
		Text: make([]byte, m.textEnd.addr-m.textStart.addr),
		Data: make([]byte, m.dataEnd.addr-m.dataStart.addr),
	}
	if l.Entry != "" {
		image.File.Entry = l.globals[l.Entry].addr()
	}
	if l.TrapNil {
		image.File.Flags = som.TRAP_NIL_PTRS
	}
	for _, g := range l.groups {
		for _, s := range append(g.sections, &g.island) {
			copy(image.Text[s.addr-m.textStart.addr:], s.data)
		}
	}
	for _, s := range l.data {
		copy(image.Data[s.addr-m.dataStart.addr:], s.data)
	}
	if !l.Strip {
		image.Symbols = l.symbolTable()
	}
	return image
}

func (l *linker) symbolTable() (list []som.Symbol) {
	for _, s := range slices.Concat(l.order, l.locals) {
		if s.section == nil || s.section.addr == 0 {
			continue
		}
		out := som.Symbol{Name: s.name, Type: som.ST_DATA, Addr: s.addr(), Global: s.global && !s.hidden}
		if s.section.code {
			out.Type = som.ST_ENTRY
		}
		list = append(list, out)
	}
	for _, g := range l.groups {
		for _, s := range g.stubs {
			list = append(list, som.Symbol{Name: s.symbol.name, Type: som.ST_STUB, Addr: g.island.addr + s.offset})
		}
	}
	return list
}
