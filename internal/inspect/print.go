package inspect

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/quadrant-emu/quadrant/format/som"
)

// WillRun reports whether nothing is known to stop the file from being run, or if it is a library, loaded.
func (r *Report) WillRun() bool {
	return r.Kind != Other && r.Kind != Core && len(r.Problems) == 0 && (r.Survey == nil || r.Survey.Refusal == "")
}

// Text returns the report for a terminal. With symbols it lists every import and export.
func (r *Report) Text(name string, symbols bool) string {
	p := &printer{}
	p.line(name + ": " + r.Description)
	if r.Core != nil {
		p.core(r.Core, symbols)
		return p.String()
	}
	if r.Survey != nil {
		p.describe(r.Survey.File)
		p.libraries(r)
		if symbols && r.Survey.File.Dynamic != nil {
			p.symbols(r.Survey.File.Dynamic)
		}
	}
	if symbols {
		p.list("commands", r.Commands)
	}
	p.list("lacks", r.Lacking)
	p.field("verdict", r.verdict())
	return p.String()
}

func (r *Report) verdict() string {
	switch {
	case r.Kind == Other:
		return "will not run"
	case len(r.Problems) > 0:
		return "will not run: " + strings.Join(r.Problems, "; ")
	case !r.WillRun():
		return "will not load: " + r.Survey.Refusal
	case r.Kind == Library:
		return strings.Join(append([]string{"can be loaded by a program"}, r.Warnings...), "; ")
	}
	return strings.Join(append([]string{"will run"}, r.Warnings...), "; ")
}

type printer struct{ strings.Builder }

// line keeps from the terminal the characters of a file's strings that would control it or reorder its text.
func (p *printer) line(text string) {
	p.WriteString(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return '?'
		}
		return r
	}, text) + "\n")
}

func (p *printer) field(label, text string) { p.line(fmt.Sprintf("  %-11s %s", label, text)) }

// list prints words in wrapped lines.
func (p *printer) list(label string, words []string) {
	const width = 86
	for len(words) > 0 {
		count, length := 1, len(words[0])
		for ; count < len(words) && length+1+len(words[count]) <= width; count++ {
			length += 1 + len(words[count])
		}
		p.field(label, strings.Join(words[:count], " "))
		label, words = "", words[count:]
	}
}

func (p *printer) describe(f *som.File) {
	traits := []string{"32-bit SOM " + f.Magic.String(), "dynamically linked"}
	if f.Dynamic == nil {
		traits[1] = "statically linked"
	}
	if f.Stripped() {
		traits = append(traits, "stripped")
	}
	if f.Flags&som.TRAP_NIL_PTRS != 0 {
		traits = append(traits, "traps nil pointers")
	}
	p.field("format", strings.Join(traits, ", "))
	if release := f.Release(); release != 0 {
		p.field("built for", release.String())
	}
	p.field("size", fmt.Sprintf("text %d, data %d, bss %d", f.Text.Size, f.Data.Size, f.BSSSize))
	for i, version := range f.Versions {
		// HP's later compilers leave a digest of every object here.
		if !slices.Contains(f.Versions[:i], version) && !strings.HasPrefix(version, "HASH ") {
			p.field("version", strings.Join(strings.Fields(version), " "))
		}
	}
	if d := f.Dynamic; d != nil && d.Name != "" {
		p.field("linked as", d.Name)
	}
	if d := f.Dynamic; d != nil && d.EmbeddedPath != "" {
		p.field("searches", d.EmbeddedPath)
	}
}

func (p *printer) libraries(r *Report) {
	for _, library := range r.Survey.Libraries {
		p.field("loads", library)
	}
	for _, library := range r.Survey.Missing {
		if len(r.Survey.Unresolved) == 0 {
			library += " (supplies nothing, so it is not needed)"
		}
		p.field("missing", library)
	}
	var names []string
	for _, symbol := range r.Survey.Unresolved {
		if symbol.Function {
			symbol.Name += "()"
		}
		names = append(names, symbol.Name)
	}
	slices.Sort(names)
	p.list("unresolved", slices.Compact(names))
}

func (p *printer) symbols(d *som.Dynamic) {
	var imports, exports []string
	for _, imp := range slices.Concat(d.DataImports, d.CodeImports) {
		if imp.Type != som.ST_NULL {
			imports = append(imports, imp.Name)
		}
	}
	for _, e := range d.Exports {
		if e.Type != som.ST_PLABEL {
			exports = append(exports, e.Name)
		}
	}
	slices.Sort(imports)
	slices.Sort(exports)
	p.list("imports", slices.Compact(imports))
	p.list("exports", slices.Compact(exports))
}
