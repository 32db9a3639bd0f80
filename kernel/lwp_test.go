package kernel

import (
	"testing"

	"github.com/quadrant-emu/quadrant/cpu/mem"
)

func TestAtomicSequenceRestarts(t *testing.T) {
	arena, err := mem.NewArena(mem.ArenaOptions{})
	if err != nil {
		t.Fatal(err)
	}
	const marked, plain = 0x1000, 0x1100
	th := &thread{k: &Kernel{}, p: &process{memory: &addressSpace{space: arena.NewSpace()}}}
	if err := th.space().Map(mem.Region{Addr: marked, Length: mem.PageSize, Prot: allRights}); err != nil {
		t.Fatal(err)
	}
	if th.Store(marked, compareAndSwap[:]) != nil || th.Store(plain+4, compareAndSwap[1:]) != nil {
		t.Fatal("cannot store the code")
	}
	for stopped, want := range map[uint32]uint32{
		marked + 4: marked + 4, marked + 8: marked, marked + 12: marked, marked + 16: marked + 16, plain + 12: plain + 12,
	} {
		th.cpu.Jump(stopped)
		if th.restartAtomicSequence(); th.cpu.PC != want {
			t.Errorf("stopped at %#x, it goes on at %#x; want %#x", stopped, th.cpu.PC, want)
		}
	}
}
