package loader

// This file words the failure to find a symbol: first as HP's dld.sl does, then for someone who is no programmer.

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/xlibs"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// unresolved is the refusal for a symbol that nothing defines.
func (k *link) unresolved(m *module, name string, c class) error {
	const mostNamed = 4
	missing := k.missing[:min(len(k.missing), mostNamed)]
	var message strings.Builder
	for _, library := range missing {
		advice := "put it beside the program, or name its folder in SHLIB_PATH"
		if xlibs.Has(library) {
			advice = xlibs.Advice
		}
		fmt.Fprintf(&message, "Can't find shared library %s (%s)\n", shown(library), advice)
	}
	fmt.Fprintf(&message, "Unresolved symbol: %s (%v) from %s", shown(name), c, shown(m.path))
	what := "could not start, because it uses"
	if c == code {
		what = "stopped, because it called"
	}
	return &refusal{
		errno: abi.ENOSYM, message: message.String(),
		explanation: fmt.Sprintf("%s %s %s. %s", shown(path.Base(k.program().path)), what, shown(name), whereToGet(missing)),
	}
}

func whereToGet(missing []string) string {
	var names []string
	for _, library := range missing {
		names = append(names, shown(path.Base(library)))
	}
	switch {
	case len(names) == 0:
		return "No library on this machine has that. The program is not damaged: it needs a part of HP-UX that Quadrant lacks, " +
			"or another version of a library that came with it."
	case !slices.ContainsFunc(names, func(name string) bool { return !xlibs.Has(name) }):
		return "That is probably in " + strings.Join(names, " or ") + ", from Quadrant's ports, which this machine is without."
	}
	return "That is probably in " + strings.Join(names, " or ") + ", which this machine lacks. Look for it where the program came from."
}
