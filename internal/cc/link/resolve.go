package link

import (
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/cc/internal/floats"
)

// self owns the sections that the linker makes.
var self = &object{name: "the linker"}

// constructorRunner is the SDK's initializer, which runs the tables of constructors and destructors.
const constructorRunner = "__quadrant_initializer"

// marks are the empty sections that give the linker's own symbols their addresses.
type marks struct {
	system                              som.SystemID
	textStart, textEnd                  section
	dataStart, linkage, dataEnd, bssEnd section
	constructors, destructors           [2]section // start and end
}

func (m *marks) byName() map[string]*section {
	return map[string]*section{
		"__text_start": &m.textStart, "_etext": &m.textEnd, "etext": &m.textEnd,
		"__data_start": &m.dataStart, "_edata": &m.dataEnd, "edata": &m.dataEnd,
		"$global$": &m.linkage, "_GLOBAL_OFFSET_TABLE_": &m.linkage, "_end": &m.bssEnd, "end": &m.bssEnd,
		"__constructors_start": &m.constructors[0], "__constructors_end": &m.constructors[1],
		"__destructors_start": &m.destructors[0], "__destructors_end": &m.destructors[1],
	}
}

// programMarks are those that mean the program's, even in a library.
var programMarks = []string{"_end", "end", "_etext", "etext", "_edata", "edata"}

func isConstructors(s *section) bool { return strings.HasPrefix(s.name, ".ctors") }
func isDestructors(s *section) bool  { return strings.HasPrefix(s.name, ".dtors") }

func (l *linker) want(name string) {
	if s := l.global(name); s.wantedBy == nil {
		s.wantedBy = self
	}
}

// resolve links the archive members that are wanted, and settles what every remaining name means.
func (l *linker) resolve() {
	for _, name := range l.roots() {
		l.want(name)
	}
	l.linkWanted()
	if slices.ContainsFunc(l.sections, func(s *section) bool { return isConstructors(s) || isDestructors(s) }) {
		l.Initializers = append([]string{constructorRunner}, l.Initializers...)
		l.want(constructorRunner)
		l.linkWanted()
	}
	if !l.isLibrary() {
		l.global("_end")
	}
	marks := l.marks.byName()
	for _, s := range l.order {
		signature, isDyncall := floats.ParseDyncall(s.name)
		export := l.providers[s.name].export
		switch {
		case s.strength == common && !l.isLibrary() && !s.hidden && export != nil && export.Type == som.ST_DATA:
			// A tentative definition gives way to a library's initialised one.
			s.strength, s.value, s.imported = undefined, 0, true
		case s.strength == common:
			s.section = &section{object: self, name: ".bss", size: s.size, align: max(1, s.value), writable: true}
			s.value = 0
			l.sections = append(l.sections, s.section)
		case s.strength != undefined:
		case isDyncall:
			s.section, s.strength, s.function, s.hidden = codeSection(dyncall(signature)), strong, true, true
			l.sections = append(l.sections, s.section)
		case l.isLibrary() && slices.Contains(programMarks, s.name):
			s.imported = true
		case marks[s.name] != nil:
			s.section, s.strength, s.hidden = marks[s.name], strong, !slices.Contains(programMarks, s.name)
		case export != nil && !s.hidden:
			s.imported, s.function = true, export.Type.IsCode()
		case s.wantedBy == nil:
			// A weak reference that nothing defines is zero.
		case l.isLibrary() && !s.hidden && s.wantedBy != self && (!l.NoUndefined || slices.Contains(l.MayBeUndefined, s.name)):
			s.imported = true
		default:
			l.missing = append(l.missing, s)
		}
		if s.imported && export != nil {
			l.providers[s.name].library.used = true
		}
	}
}

// roots are the symbols that the options name.
func (l *linker) roots() []string {
	roots := slices.Concat(l.Required, l.Initializers)
	if l.Entry != "" {
		roots = append(roots, l.Entry)
	}
	return roots
}

// linkWanted links members until none is wanted. What a program's libraries import counts as wanted.
func (l *linker) linkWanted() {
	link := func(name string) bool {
		m := l.providers[name].member
		if _, isOurs := floats.ParseDyncall(name); isOurs {
			return false
		}
		if s := l.globals[name]; m == nil || m.linked || s != nil && s.strength != undefined {
			return false
		}
		l.linkMember(m)
		return true
	}
	for progress := true; progress; {
		progress = false
		for i := 0; i < len(l.order); i++ {
			if s := l.order[i]; s.wantedBy != nil && link(s.name) {
				progress = true
			}
		}
		for _, name := range l.libraryImports() {
			if link(name) {
				progress = true
			}
		}
	}
}

// libraryImports returns the names that a program's libraries may take from it.
func (l *linker) libraryImports() (names []string) {
	if l.isLibrary() {
		return nil
	}
	for _, lib := range l.libraries {
		for _, imp := range slices.Concat(lib.DataImports, lib.CodeImports) {
			if imp.Type != som.ST_NULL {
				names = append(names, imp.Name)
			}
		}
	}
	return names
}

// reportMissing follows markLive, because what is dropped may refer to anything.
func (l *linker) reportMissing() {
	for _, s := range l.missing {
		l.reportUndefined(s)
	}
}

func (l *linker) reportUndefined(s *symbol) {
	for _, from := range l.sections {
		if slices.ContainsFunc(from.relocations, func(r relocation) bool { return r.symbol == s }) {
			l.errorf("%v: undefined reference to `%s'", from, s.name)
			return
		}
	}
	// A name that is only declared needs no definition.
	if s.wantedBy == self {
		l.errorf("undefined reference to `%s'", s.name)
	}
}

// An export is a symbol under one of its public names.
type export struct {
	name   string
	symbol *symbol
}

func (l *linker) chooseExports() {
	asked := map[string]bool{"main": true, "_end": true, "environ": true, "_environ": true, "__quadrant_atomic_lock": true}
	for _, name := range l.libraryImports() {
		asked[name] = true
	}
	var names []string
	for _, s := range l.order {
		if s.strength != undefined && !s.hidden && (l.isLibrary() || l.ExportAll || asked[s.name]) {
			names = append(names, s.name)
		}
	}
	var renamed map[string][]string
	if l.ExportNames != nil {
		renamed = l.ExportNames(names)
	}
	for _, name := range names {
		s, public := l.globals[name], []string{name}
		if l.ExportNames != nil {
			public = renamed[name]
		}
		s.exported = slices.Contains(public, name)
		for _, as := range public {
			l.exports = append(l.exports, export{as, s})
		}
	}
}

// dynamic reports whether dld.sl decides what a symbol means.
func (l *linker) dynamic(s *symbol) bool {
	if s.imported || !l.isLibrary() || !s.exported {
		return s.imported
	}
	return !s.function || !l.Symbolic || slices.Contains(l.Replaceable, s.name)
}

// markLive drops the sections that the output can do without, if it is asked to.
func (l *linker) markLive() {
	var queue []*section
	mark := func(s *section) {
		if s != nil && !s.live {
			s.live = true
			queue = append(queue, s)
		}
	}
	for _, s := range l.sections {
		if !l.DropUnused || isConstructors(s) || isDestructors(s) {
			mark(s)
		}
	}
	for _, e := range l.exports {
		mark(e.symbol.section)
	}
	for _, name := range l.roots() {
		mark(l.globals[name].section)
	}
	for i := 0; i < len(queue); i++ {
		for _, r := range queue[i].relocations {
			mark(r.symbol.section)
		}
	}
	l.sections = slices.DeleteFunc(l.sections, func(s *section) bool { return !s.live })
}
