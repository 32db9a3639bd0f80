// Package engines turns the name of a CPU engine, as flags and options give it, into kernel.Config.Engine.
package engines

import (
	"fmt"

	"github.com/quadrant-emu/quadrant/cpu"
	"github.com/quadrant-emu/quadrant/cpu/jit"
	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/internal/profile"
)

// Named returns the maker of an engine. The empty name is the JIT, which is the faster on every host.
// The name "jit-eager" translates everything before it runs, which only tests want.
func Named(name string) (func(*mem.Arena) (cpu.Engine, error), error) { return WithProfiles(name, nil) }

// WithProfiles is Named for an engine that uses and keeps what other runs have learnt.
func WithProfiles(name string, profiles *profile.Library) (func(*mem.Arena) (cpu.Engine, error), error) {
	switch name {
	case "interp":
		return func(arena *mem.Arena) (cpu.Engine, error) { return cpu.NewInterpreter(arena), nil }, nil
	case "", "jit", "jit-eager":
		return func(arena *mem.Arena) (cpu.Engine, error) {
			return jit.New(arena, jit.Options{Eager: name == "jit-eager", Profiles: profiles})
		}, nil
	}
	return nil, fmt.Errorf("there is no engine %q: use interp or jit", name)
}
