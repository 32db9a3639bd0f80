package importer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/internal/plaintext"
)

// maxNotes bounds Report.Notes.
const maxNotes = 50

// A Report describes an import.
type Report struct {
	Sources []Imported
	// Paths are the files installed, sorted, without directories or a depot's catalog. Bytes is their size.
	Paths []string
	Bytes int64

	Programs  []Program // those that will run first
	Libraries []string  // shared ones
	Archives  []string  // and images that were among other files, and so were installed as they are
	Products  []Product
	Scripts   []Script // in the order in which they run
	Notes     []string // sentences about what was repaired or left out
	Warnings  []string // those of the Notes that say that something was not unpacked, or may be missing
	Relocated bool     // an archive had absolute paths, which were put below Options.Dir
}

// Imported says what a source turned out to be.
type Imported struct {
	Name   string
	Layers []string // outermost first, such as gzip and tar; none for a plain file
}

// A Product is software from a depot.
type Product struct {
	Tag, Title, Revision, Architecture, Description string
	Filesets                                        []string
	Files                                           int
	Bytes                                           int64
	// Depot is where on a disc the depot lies, or for Depots where in the machine. It is empty if the source is the depot.
	Depot string
	// Selection names this product, in this depot, in Options.Products.
	Selection string
}

func (j *Job) note(format string, args ...any) {
	if note := plaintext.Printable(fmt.Sprintf(format, args...)); len(j.report.Notes) < maxNotes && !slices.Contains(j.report.Notes, note) {
		j.report.Notes = append(j.report.Notes, note)
	}
}

func (j *Job) warn(format string, args ...any) {
	before := len(j.report.Notes)
	j.note(format, args...)
	j.report.Warnings = append(j.report.Warnings, j.report.Notes[before:]...)
}

func (j *Job) noteFiles(names []string, what string) {
	if len(names) > 0 {
		j.note("%s: %s.", what, someOf(names))
	}
}

// Description names the layers of a source from the inside out.
func (i Imported) Description() string {
	if len(i.Layers) == 0 {
		return "a plain file"
	}
	layers := slices.Clone(i.Layers)
	slices.Reverse(layers)
	return strings.Join(layers, " in ")
}

// Verdict says whether the program will run, and how.
func (p Program) Verdict() string {
	if len(p.Problems) > 0 {
		return "will not run: " + strings.Join(p.Problems, "; ")
	}
	verdict := "will run"
	if p.Root {
		verdict += " as root"
	}
	if p.SearchPath != "" {
		verdict += " with SHLIB_PATH=" + p.SearchPath
	}
	return strings.Join(append([]string{verdict}, p.Warnings...), "; ")
}

// Text returns the report for a terminal. With paths it lists every file.
func (r *Report) Text(paths bool) string {
	var text strings.Builder
	field := func(name, format string, args ...any) {
		fmt.Fprintf(&text, "  %-10s %s\n", name, plaintext.Printable(fmt.Sprintf(format, args...)))
	}
	for _, source := range r.Sources {
		fmt.Fprintf(&text, "%s: %s\n", plaintext.Printable(source.Name), source.Description())
	}
	for _, p := range r.Products {
		field("product", "%s %s %q: %s", p.Selection, p.Revision, p.Title, strings.Join(p.Filesets, ", "))
	}
	field("files", "%d, with %s", len(r.Paths), inspect.ByteCount(r.Bytes))
	for i := 0; paths && i < len(r.Paths); i++ {
		field("", "%s", r.Paths[i])
	}
	for _, s := range r.Scripts {
		if !s.Ran {
			field("script", "%s: not run", s.Name())
			continue
		}
		field("script", "%s: exit status %d", s.Name(), s.Status)
		for line := range strings.Lines(s.Output) {
			field("", "| %s", strings.TrimRight(line, "\r\n"))
		}
	}
	for _, p := range r.Programs {
		field("program", "%s: %s; %s", p.Path, p.Description, p.Verdict())
	}
	for _, name := range r.Libraries {
		field("library", "%s", name)
	}
	for _, name := range r.Archives {
		field("archive", "%s", name)
	}
	for _, note := range r.Notes {
		field("note", "%s", note)
	}
	return text.String()
}

func someOf(names []string) string {
	const most = 4
	if len(names) > most {
		return plaintext.Printable(fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most))
	}
	return plaintext.Printable(strings.Join(names, ", "))
}
