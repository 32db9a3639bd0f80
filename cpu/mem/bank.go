package mem

// Translated code looks up the TLB once for several accesses near one address. Where those straddle two pages, the
// frames must be neighbours too, so on request a space moves its pages into a bank.

// maxBanked bounds the memory in banks, which comes on top of the arena's limit, as they need not be full.
const maxBanked = 128 << 20

const bankSize = leafPages * PageSize

// A bank is a run of linear memory with a place for each page of one leaf of a page table.
type bank struct {
	host  uint32
	taken uint32 // a bit for each place
}

func (b *bank) place(i uint32) uint32 { return b.host + i<<PageShift }

// admits reports whether a frame is in a place of the bank, or could move there.
func (b *bank) admits(f *Frame, i uint32) bool { return f.host == b.place(i) || b.taken>>i&1 == 0 }

func (a *Arena) newBank() *bank {
	if last := len(a.spareBanks) - 1; last >= 0 {
		b := a.spareBanks[last]
		a.spareBanks = a.spareBanks[:last]
		return b
	}
	if a.banked += bankSize; a.banked > maxBanked {
		a.banked -= bankSize
		return nil
	}
	return &bank{host: a.store.grow(bankSize)}
}

// recycle takes back the storage of a frame that is not in use.
func (a *Arena) recycle(f *Frame) {
	b := f.bank
	if b == nil {
		a.free = append(a.free, f)
	} else if b.taken &^= 1 << ((f.host - b.host) >> PageShift); b.taken == 0 {
		a.spareBanks = append(a.spareBanks, b)
	}
}

// isMovable reports whether only one page of one space leads to a private frame.
func isMovable(f *Frame) bool { return f != nil && f.refs == 1 && f.code == nil }

// Adjoin tries to give the page at addr and the next one equal TLB entries, for reading and writing. The space must be
// active, and have written to one of them: in anonymous memory, the other becomes its own too.
//
// Deprecated: only Quadrant's own engines can use it.
func (s *Space) Adjoin(addr uint32) bool {
	page, r := addr>>PageShift, s.find(addr)
	if r == nil || r.Shared || r.Prot&Write == 0 || uint64(page+1)<<PageShift >= r.End() ||
		!isMovable(s.private.get(page)) && !isMovable(s.private.get(page+1)) {
		return false
	}
	for _, p := range [...]uint32{page, page + 1} {
		if f := s.private.get(p); f != nil && f.code != nil || f == nil && r.Object != nil {
			return false
		}
		if _, fault := s.Fill(p<<PageShift, 0, Write); fault != nil {
			return false
		}
	}
	entries := &s.arena.tlb.Write
	if entries[page] != entries[page+1] && (page+1)%leafPages != 0 {
		s.gather(page)
	}
	return entries[page] == entries[page+1]
}

// gather moves the pages of a leaf into one bank, which has room at least for a given page and the next.
func (s *Space) gather(page uint32) {
	a, l, at := s.arena, s.private.leaves[page/leafPages], page%leafPages
	var b *bank
	for _, f := range l {
		if f != nil && f.bank != nil && f.bank.admits(l[at], at) && f.bank.admits(l[at+1], at+1) {
			b = f.bank
			break
		}
	}
	if b == nil {
		if b = a.newBank(); b == nil {
			return
		}
	}
	var vacated []*Frame // kept until the end, or the bank could seem empty halfway
	for i := range uint32(leafPages) {
		if f := l[i]; isMovable(f) && b.taken>>i&1 == 0 {
			l[i], vacated = &Frame{host: b.place(i), refs: 1, bank: b}, append(vacated, f)
			b.taken |= 1 << i
			copy(a.bytes(l[i])[:], a.bytes(f)[:])
			a.redirect(page-at+i, l[i])
		}
	}
	for _, f := range vacated {
		a.recycle(f)
	}
}

// redirect points the entries that a page has at another frame.
func (a *Arena) redirect(page uint32, f *Frame) {
	for _, e := range [...]*uint32{&a.tlb.Read[page], &a.tlb.Write[page]} {
		if *e != 0 {
			*e = entry(f, page<<PageShift)
		}
	}
}
