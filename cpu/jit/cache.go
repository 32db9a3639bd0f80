package jit

import (
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/internal/core"
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/translate"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/internal/profile"
)

const (
	// maxCellPages bounds the arrays of cells, of which there is one for each page with translations or callees.
	maxCellPages = 4096
	cellBatch    = 16 // how many are reserved at a time
)

// A unit is code that is translated, shared and dropped as a whole: a mapping of pure text, or else a single page.
// Wherever one part of a unit is mapped all of it is, so calls within it need no check.
type unit struct {
	unitKey
	cells     []uint32 // for each page, the offset of its cells, or 0
	watched   []*core.Page
	targets   map[uint32][]uint32 // of computed jumps, by site
	requests  map[uint32]int      // how often each address has become hot
	straddles map[uint32]int      // how often each access has failed to share a lookup
	compiled  bool
	dropped   bool

	recollection *recollection
}

type unitKey struct {
	addr, length uint32
	object       *mem.Object
	offset       int64
	page         *core.Page
}

func (u *unit) contains(addr uint32) bool { return addr-u.addr < u.length }

// A function is a translation.
type function struct {
	unit          *unit
	root          uint32
	size          int
	regrowths     int
	erratic       int   // runs in which it mispredicted too many TLB entries
	indebtedUntil int64 // the count of instructions at which sharing lookups has made up for its failures
	unaligned     bool  // it has met a stack pointer that is not aligned
}

type cache struct {
	units     map[unitKey]*unit
	watchers  map[*core.Page][]*unit
	functions []*function // by slot; empty until the runtime has started
	bytes     int

	freeCells []uint32
	cellPages int

	// What has been looked up in the running space, valid for one epoch of the arena.
	epoch    uint64
	mapped   []*unit
	resolved []uint32 // the pages set in Shared.Cells
}

// synchronise forgets the running space's view if that may have changed.
func (t *translator) synchronise() {
	if t.epoch != t.machine.Arena.Epoch() {
		t.unresolve()
	}
}

func (t *translator) unresolve() {
	for _, page := range t.resolved {
		t.shared.Cells[page] = 0
	}
	clear(t.mapped)
	t.epoch, t.mapped, t.resolved = t.machine.Arena.Epoch(), t.mapped[:0], t.resolved[:0]
}

// unitAt returns the unit at an address of the running space, or nil if there is no code.
func (t *translator) unitAt(addr uint32) *unit {
	t.synchronise()
	for _, u := range t.mapped {
		if u.contains(addr) {
			return u
		}
	}
	page := t.machine.Page(addr)
	if t.synchronise(); page == nil || addr&^mem.PageMask == core.GatewayPage {
		return nil
	}
	key := unitKey{addr: addr &^ mem.PageMask, length: mem.PageSize, page: page}
	if r, ok := t.machine.Space.Text(addr); ok && core.GatewayPage-r.Addr >= r.Length {
		key = unitKey{addr: r.Addr, length: r.Length, object: r.Object, offset: r.Offset}
	}
	u := t.units[key]
	if u == nil {
		u = &unit{unitKey: key, cells: make([]uint32, key.length>>mem.PageShift)}
		t.units[key] = u
		t.watch(u, page)
		clear(t.jumps[:])
	}
	const maxMapped = 32
	if len(t.mapped) == maxMapped {
		t.mapped = t.mapped[:0]
	}
	t.mapped = append(t.mapped, u)
	return u
}

func (t *translator) watch(u *unit, page *core.Page) {
	if !slices.Contains(t.watchers[page], u) {
		page.Watch()
		t.watchers[page], u.watched = append(t.watchers[page], u), append(u.watched, page)
	}
}

// Forget implements core.Translator. The arena's epoch has changed, so translated code that is running stops.
func (t *translator) Forget(page *core.Page) {
	for _, u := range slices.Clone(t.watchers[page]) {
		if t.running && u.compiled {
			t.penalise(u)
		}
		t.drop(u)
	}
}

func (t *translator) drop(u *unit) {
	for _, page := range u.watched {
		if t.watchers[page] = slices.DeleteFunc(t.watchers[page], func(v *unit) bool { return v == u }); len(t.watchers[page]) == 0 {
			delete(t.watchers, page)
		}
	}
	delete(t.units, u.unitKey)
	t.releaseCells(u)
	*u = unit{dropped: true}
}

func (t *translator) releaseCells(u *unit) {
	for i, offset := range u.cells {
		if offset != 0 {
			t.freeCells, u.cells[i] = append(t.freeCells, offset), 0
		}
	}
}

// evict drops every translation, and keeps what has been learnt about the code.
func (t *translator) evict() {
	for _, u := range t.units {
		t.releaseCells(u)
	}
	t.unresolve()
	t.abandon()
	clear(t.shared.Gaps[:])
	t.functions, t.bytes, t.shared.LastGap, t.shared.Surprises = nil, 0, 0, 0
	t.stats.Evictions++
}

func (t *translator) cellArray(offset uint32) *[mem.PageSize / 4]uint32 {
	return (*[mem.PageSize / 4]uint32)(t.machine.Arena.Pointer(offset))
}

// cellOffset returns where an address's cell is, making room for it if need be. It is 0 if there is no room.
func (t *translator) cellOffset(u *unit, addr uint32) uint32 {
	cells := &u.cells[(addr-u.addr)>>mem.PageShift]
	if *cells == 0 {
		if len(t.freeCells) == 0 && t.cellPages < maxCellPages {
			if start, err := t.machine.Arena.Reserve(cellBatch * mem.PageSize); err == nil {
				for i := range uint32(cellBatch) {
					t.freeCells = append(t.freeCells, start+i*mem.PageSize)
				}
				t.cellPages += cellBatch
			}
		}
		last := len(t.freeCells) - 1
		if last < 0 {
			return 0
		}
		*cells, t.freeCells = t.freeCells[last], t.freeCells[:last]
		clear(t.cellArray(*cells)[:])
	}
	return *cells + addr&mem.PageMask
}

// unitCell returns the cell of an address in a unit.
func (t *translator) unitCell(u *unit, addr uint32) uint32 {
	return t.cellArray(u.cells[(addr-u.addr)>>mem.PageShift])[addr&mem.PageMask>>2]
}

// cell returns the cell of an address in the running space, and makes its page's cells known to translated code.
func (t *translator) cell(addr uint32) uint32 {
	t.synchronise()
	page := addr >> mem.PageShift
	if t.shared.Cells[page] == 0 {
		u := t.unitAt(addr)
		if u == nil || u.cells[(addr-u.addr)>>mem.PageShift] == 0 {
			return 0
		}
		t.shared.Cells[page], t.resolved = u.cells[(addr-u.addr)>>mem.PageShift], append(t.resolved, page)
	}
	return t.cellArray(t.shared.Cells[page])[addr&mem.PageMask>>2]
}

// A source shows a unit to package translate.
type source struct {
	*translator
	unit     *unit
	rival    int // a function must be larger than this to keep its code to itself
	lastAddr uint32
	lastPage *core.Page
	lastHint *profile.Page
	starved  bool // there was no room for a cell
}

func (s *source) page(addr uint32) *core.Page {
	if !s.unit.contains(addr) {
		return nil
	}
	if s.lastPage == nil || s.lastAddr != addr&^mem.PageMask {
		if s.lastAddr, s.lastPage = addr&^mem.PageMask, s.machine.Page(addr); s.lastPage != nil && !s.unit.dropped {
			s.watch(s.unit, s.lastPage)
		}
		s.lastHint = s.hint(s.unit, addr, s.lastPage)
	}
	return s.lastPage
}

func (s *source) Contains(addr uint32) bool { return s.unit.contains(addr) }

func (s *source) Seen(addr uint32) bool {
	page := s.page(addr)
	return page != nil && (page.Seen(addr) || s.lastHint != nil && s.lastHint.Ran.Has(wordIndex(addr)))
}

func (s *source) Instruction(addr uint32) (isa.Inst, bool) {
	if page := s.page(addr); page != nil {
		return page.Translate(addr), true
	}
	return isa.Inst{}, false
}

func (s *source) Targets(site uint32) []uint32 { return s.unit.targets[site] }

func (s *source) Claimed(addr uint32) bool {
	slot := translate.SlotOf(s.unitCell(s.unit, addr))
	return slot != 0 && s.functions[slot].size > s.rival
}

func (s *source) Cell(addr uint32) uint32 {
	offset := s.cellOffset(s.unit, addr)
	s.starved = s.starved || offset == 0
	return offset
}
