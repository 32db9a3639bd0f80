package inspect

// This file judges a program from a survey of its link.

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/xlibs"
	"github.com/quadrant-emu/quadrant/kernel/loader"
)

// startFunction is libc's entry, which start-up code calls before anything of the program's own.
const startFunction = "_start"

func (r *Report) judgeLink() {
	survey := r.Survey
	if survey.Refusal != "" {
		r.Problems = []string{survey.Refusal}
		return
	}
	var essential, functions []string
	for _, symbol := range survey.Unresolved {
		if symbol.Function && symbol.Name != startFunction {
			functions = append(functions, symbol.Name)
		} else {
			essential = append(essential, symbol.Name)
		}
	}
	missing, advice := missingLibraries(survey), portsAdvice(survey)
	switch {
	case len(essential) > 0 && missing != "":
		r.Problems = []string{missing + ", without which nothing defines " + someOf(essential) + advice}
	case len(essential) > 0:
		r.Problems = []string{"no library defines " + someOf(essential) + ", which it needs from the start"}
	case len(functions) > 0 && missing != "":
		r.warn("stops if it calls %s, for want of the %s%s", someOf(functions), missing, advice)
	case len(functions) > 0:
		r.warn("stops if it calls %s, which no library defines", someOf(functions))
	case missing != "" && len(survey.Stale) == 0:
		r.warn("does without %s, from which it uses nothing", someOf(survey.Missing))
	}
	if len(survey.Stale) > 0 && len(r.Problems) == 0 {
		r.warn("may fail if it uses %s, for which no library has a value", someOf(survey.Stale))
	}
}

// judgeLibrary only warns, since what a library leaves undefined may well be its program's to define.
func (r *Report) judgeLibrary(libc *loader.Survey) {
	if libc != nil && libc.File.Dynamic != nil {
		// Every program brings the C library, so many libraries do not list it.
		inLibc := map[string]bool{"_end": true}
		for _, export := range libc.File.Dynamic.Exports {
			inLibc[export.Name] = true
		}
		r.Survey.Unresolved = slices.DeleteFunc(r.Survey.Unresolved, func(symbol loader.Unresolved) bool { return inLibc[symbol.Name] })
	}
	var variables []string
	for _, symbol := range r.Survey.Unresolved {
		if !symbol.Function {
			variables = append(variables, symbol.Name)
		}
	}
	if missing := missingLibraries(r.Survey); len(variables) > 0 && missing != "" {
		r.warn("loads only if its program, or the %s, defines %s%s", missing, someOf(variables), portsAdvice(r.Survey))
	} else if len(variables) > 0 {
		r.warn("loads only if its program defines %s", someOf(variables))
	}
}

// missingLibraries returns a phrase that begins "missing library", which the page looks for, or "".
func missingLibraries(survey *loader.Survey) string {
	var names []string
	for _, library := range survey.Missing {
		names = append(names, path.Base(library))
	}
	if len(names) == 0 {
		return ""
	}
	return "missing library " + someOf(names)
}

// portsAdvice returns a remark on missing libraries that the ports have, or "".
func portsAdvice(survey *loader.Survey) string {
	if !slices.ContainsFunc(survey.Missing, xlibs.Has) {
		return ""
	}
	return " (" + xlibs.Advice + ")"
}

// judgeLength notices a file that has gained bytes. One that has lost some is refused as truncated.
func (r *Report) judgeLength(size int64) {
	if stated := int64(r.Survey.File.Length); size > stated {
		r.warn("has %d bytes where its header says %d, which is harmless only if the rest were added at the end, as by an installer", size, stated)
	}
}

func (r *Report) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

func someOf(names []string) string {
	const most = 4
	return firstOf(names, most)
}

func firstOf(names []string, most int) string {
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
