package translate

import (
	"github.com/quadrant-emu/quadrant/cpu/internal/isa"
	"github.com/quadrant-emu/quadrant/cpu/jit/internal/wasm"
	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// In a loop that follows a chain of loads, each would wait for its TLB entry, which doubles the time. But neighbouring
// pages tend to have neighbouring frames, and so equal entries. Such a load uses the entry that it had last time, and
// the comparison with the true one is left to the host's branch predictor.

const maxPredictions = 3 // in a loop: each takes a register

// rememberedEntry returns where a load keeps its entry between runs of its loop. The low bit is kept inverted, so
// that the first prediction equals no entry, valid or not.
func (e *emitter) rememberedEntry(pc uint32) uint32 {
	return e.request.Layout.Shared + entriesOffset + pc%uint32(4*len(shared.Entries))
}

// predict picks the loads of a plain loop whose addresses come from other loads, and gives each a local.
func (e *emitter) predict(loop *element) {
	if e.predictions = nil; !loop.plain || !e.request.Predict {
		return
	}
	e.predictions = map[uint32]wasm.Local{}
	var loaded registerSet
	for range 2 { // the second turn finds what the first one loaded
		for _, el := range loop.body {
			for _, n := range el.block.nodes {
				effect, isLoad := n.effect, n.in.Op == isa.Load && !n.in.Has(isa.Float) && n.in.B != sp
				derived := effect.uses&loaded != 0
				if isLoad && derived && e.predictions[n.pc] == 0 && len(e.predictions) < maxPredictions {
					e.predictions[n.pc] = e.lazy(&e.scratch.predicted[len(e.predictions)], wasm.I32)
					e.Load(wasm.I32Load, e.rememberedEntry(n.pc)).I32(1).Op(wasm.I32Xor).Set(e.predictions[n.pc])
				}
				if loaded &^= effect.defines; derived {
					loaded |= effect.defines
				} else if isLoad {
					loaded |= setOf(n.in.T)
				}
			}
		}
	}
}

// lookUpPredicted is lookUp for a load that keeps its entry in a local.
func (e *emitter) lookUpPredicted(last wasm.Local, check uint8) {
	s, shared := &e.scratch, e.request.Layout.Shared
	if check != 0 {
		e.Get(s.address).I32(1<<check - 1).Op(wasm.I32And)
		e.interpretIf()
	}
	e.loadEntry(mem.Read, 0).Tee(s.entry).Get(last).Op(wasm.I32Ne).Hint(false).If()
	e.Get(s.entry).Op(wasm.I32Eqz)
	e.interpretIf()
	e.Origin().Load(wasm.I32Load, shared+surprisesOffset).I32(1).Op(wasm.I32Add)
	e.Memory(wasm.I32Store, shared+surprisesOffset)
	e.Origin().I32(e.request.Slot).Memory(wasm.I32Store, shared+lastSurprisedOffset)
	e.Origin().Get(s.entry).I32(1).Op(wasm.I32Xor).Memory(wasm.I32Store, e.rememberedEntry(e.node.pc))
	e.Get(s.entry).Set(last).End().Get(last).Set(s.entry)
}
