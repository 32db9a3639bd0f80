package mem

import (
	"math/rand/v2"
	"testing"
)

func TestAdjoinMovesNothingButFrames(t *testing.T) {
	const pages = 3 * leafPages
	arena, err := NewArena(ArenaOptions{})
	if err != nil {
		t.Fatal(err)
	}
	type model struct {
		*Space
		words [pages]uint32
	}
	spaces := []model{{Space: arena.NewSpace()}}
	if err := spaces[0].Map(Region{Length: pages * PageSize, Prot: Write}); err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 0))
	for step := range uint32(5000) {
		i, page := random.IntN(len(spaces)), random.Uint32N(pages-1)
		s, addr := &spaces[i], page*PageSize
		switch s.Activate(); {
		case step%100 == 0 && len(spaces) < 4:
			spaces = append(spaces, model{s.Fork(), s.words})
		case step%150 == 0 && len(spaces) > 1:
			s.Release()
			spaces = append(spaces[:i], spaces[i+1:]...)
		default:
			if s.words[page] = step; s.Write32(addr, step) != nil {
				t.Fatal("a page cannot be written")
			}
			if !s.Adjoin(addr) && (page+1)%leafPages != 0 {
				t.Fatalf("step %d: pages %d and %d stay apart", step, page, page+1)
			}
			for p := range uint32(pages) {
				got, _ := s.Read32(p * PageSize)
				if e := arena.tlb.Read[p]; got != s.words[p] || e != 0 && *(*uint32)(arena.Pointer(p*PageSize + e + EntryBias)) != got {
					t.Fatalf("step %d: page %d holds %d, want %d; its entry is %x", step, p, got, s.words[p], e)
				}
			}
		}
	}
	for _, s := range spaces {
		s.Release()
	}
	if spare := len(arena.spareBanks) * bankSize; arena.Used() != 0 || spare != arena.banked {
		t.Errorf("%d bytes are still used, and %d of %d in banks are spare", arena.Used(), spare, arena.banked)
	}
}
