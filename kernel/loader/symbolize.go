package loader

import (
	"fmt"
	"strings"

	"github.com/quadrant-emu/quadrant/format/som"
)

// Symbolize names an address for a person, as in "strlen+0x1c in /usr/lib/libc.2", or returns "" if the address
// belongs to no loaded file. It reads the file's symbol table if it can, and otherwise makes do with the exports.
func (p *Process) Symbolize(files FileSystem, addr uint32) string {
	m := p.byAddress(addr)
	if m == nil {
		return ""
	}
	inText := addr-m.text < m.image.Text.Size
	if inText {
		addr &^= 3 // the privilege level
	}
	symbols := m.symbolTable(files)
	format := "%s+%#x in %s"
	if symbols == nil {
		// Functions that are not exported lie between those that are.
		symbols, format = m.exportedSymbols(), "%s+%#x (nearest export) in %s"
	}
	if name, start := m.nearest(addr, symbols); name != "" {
		return fmt.Sprintf(format, shown(name), addr-start, shown(m.path))
	}
	if inText {
		return fmt.Sprintf("text+%#x in %s", addr-m.text, shown(m.path))
	}
	return fmt.Sprintf("data+%#x in %s", addr-m.data, shown(m.path))
}

// symbolTable returns nil if the file is stripped, has changed or cannot be read just now.
func (m *module) symbolTable(files FileSystem) []som.Symbol {
	file, err := files.Open(m.path)
	if err != nil || file.Identity() != m.id {
		return nil
	}
	symbols, _ := m.image.Symbols(file, file.Size())
	return symbols
}

func (m *module) exportedSymbols() (symbols []som.Symbol) {
	if m.image.Dynamic == nil {
		return nil
	}
	for _, e := range m.image.Dynamic.Exports {
		if e.Type != som.ST_PLABEL {
			symbols = append(symbols, som.Symbol{Name: e.Name, Type: e.Type, Addr: e.Addr, Global: true})
		}
	}
	return symbols
}

// nearest returns the last symbol at or below addr in the same segment. Of several there, it takes the plainest name.
func (m *module) nearest(addr uint32, symbols []som.Symbol) (name string, start uint32) {
	floor := m.data
	if addr-m.text < m.image.Text.Size {
		floor = m.text
	}
	for _, s := range symbols {
		at := m.relocate(s.Addr)
		if s.Type == som.ST_ABSOLUTE || at > addr || at < max(floor, start) || isLabel(s.Name) {
			continue
		}
		if at > start || len(s.Name) < len(name) {
			name, start = s.Name, at
		}
	}
	return name, start
}

// isLabel reports whether HP's tools made a name up, as they do for subspaces and branch targets.
func isLabel(name string) bool {
	return name == "$CODE$" || name == "__text_start" || strings.HasPrefix(name, "L$") || strings.HasPrefix(name, "C$")
}
