// Package link makes HP-UX SOM programs and shared libraries from gcc's ELF objects.
package link

import (
	"github.com/quadrant-emu/quadrant/format/som"
)

// An Input is an ELF object, an archive of them, or a SOM shared library.
type Input struct {
	Name string // for messages
	Data []byte
	// OnDemand makes an object behave like an archive member: it is linked only if it defines something wanted.
	OnDemand bool
	// Whole links every member of an archive.
	Whole bool
	// Library is how the output refers to a shared library. Without a Path the library is not listed, though its
	// symbols can be used: so it is with the dependencies of another library.
	Library som.Library
}

// Options describes the output.
type Options struct {
	Magic  som.Magic
	System som.SystemID // zero: the highest that any object needs
	Name   string       // a program's link-time name, or a library's internal name
	Entry  string       // a symbol; optional in a library

	Required       []string // symbols that must be defined
	Initializers   []string // functions for dld.sl to call, after the constructors
	EmbeddedPath   string
	SearchFlags    uint16 // som.SHLIB_PATH_ENABLE and its like
	TrapNil        bool
	Strip          bool
	DropUnused     bool // leave out sections that nothing exported can reach
	AsNeeded       bool // list only the libraries that supply something
	ExportAll      bool // a program exports even what no library asks for
	NoUndefined    bool // a library may import only what its inputs define, or MayBeUndefined lists
	MayBeUndefined []string

	// Symbolic binds a library's calls to its own functions, except those in Replaceable.
	Symbolic    bool
	Replaceable []string
	// ExportNames, if set, maps the names of the symbols that could be exported to the names to export them under.
	ExportNames func(names []string) map[string][]string
}

// A linker holds one link as it passes through its stages.
type linker struct {
	Options
	globals   map[string]*symbol
	order     []*symbol // the globals, as first mentioned
	missing   []*symbol // those that nothing defines
	sections  []*section
	locals    []*symbol
	providers map[string]provider
	libraries []*library
	marks     marks
	exports   []export
	tables    tables
	groups    []*group
	data, bss []*section
	errs      []error
}

func (l *linker) isLibrary() bool { return l.Magic.IsLibrary() }

// Link returns the SOM file made from the inputs. The same inputs always give the same bytes.
func Link(inputs []Input, options Options) ([]byte, error) {
	l := &linker{Options: options, globals: map[string]*symbol{}, providers: map[string]provider{}}
	for _, stage := range []func(){
		func() { l.addInputs(inputs) },
		l.resolve,
		l.chooseExports,
		l.markLive,
		l.reportMissing,
		l.scan,
		l.layOut,
		l.relocate,
	} {
		if stage(); l.errs != nil {
			return nil, l.failure()
		}
	}
	return som.Write(l.image())
}
