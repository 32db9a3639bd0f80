// Package inspect says what a file of a machine is, what it needs, and whether it will run.
package inspect

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/core"
	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/xlibs"
	"github.com/quadrant-emu/quadrant/kernel/loader"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A Kind is what a file is good for.
type Kind string

// The kinds.
const (
	Program Kind = "program"
	Library Kind = "library"
	Script  Kind = "script"
	Core    Kind = "core"
	Other   Kind = "other"
)

// A Report is the result of an inspection.
type Report struct {
	Kind        Kind
	Description string
	// Problems says why the file will not run, or probably will not. It leaves out what is usually harmless: a
	// missing library that supplies nothing, and a function that is undefined though no library is missing.
	Problems []string
	// Survey is nil unless the file is a program or library.
	Survey *loader.Survey
	// Core is nil unless the file is a core file.
	Core *core.File
}

// Options describes the process that would run the file.
type Options struct {
	SearchPath string // SHLIB_PATH
}

// File inspects the file at an absolute path. It can fail as any call of the tree can, and may then be repeated.
func File(tree *vfs.FS, name string, options Options) (*Report, error) {
	file, err := open(tree, name)
	if err != nil {
		return nil, err
	}
	const longestInterpreterLine = 256
	start := make([]byte, longestInterpreterLine)
	count, err := file.node.ReadAt(start, 0)
	if err != nil {
		return nil, err
	}
	if text, isScript := bytes.CutPrefix(start[:count], []byte("#!")); isScript {
		return script(tree, string(text)), nil
	}
	if dump, err := core.Read(file, file.Size()); err == nil {
		return coreReport(dump), nil
	} else if !errors.Is(err, core.ErrNotCore) {
		return nil, err
	}
	survey, err := loader.New(loader.Options{}).Survey(files{tree}, file, loader.SurveyOptions{Path: name, SearchPath: options.SearchPath})
	if fault, ok := errors.AsType[*som.Error](err); ok {
		report := &Report{Kind: Other, Description: fault.Detail}
		if fault.Problem != som.NotProgram {
			report.Problems = []string{fault.Detail}
		}
		return report, nil
	} else if err != nil {
		return nil, err
	}
	if survey.File.Magic.IsLibrary() {
		// What it leaves undefined may well be its program's to define.
		return &Report{Kind: Library, Description: fmt.Sprintf("an HP-UX shared library for %v", survey.File.System), Survey: survey}, nil
	}
	return &Report{
		Kind: Program, Description: fmt.Sprintf("an HP-UX program for %v", survey.File.System), Problems: linkProblems(survey), Survey: survey,
	}, nil
}

func script(tree *vfs.FS, text string) *Report {
	report := &Report{Kind: Script, Description: "a script"}
	line, _, _ := strings.Cut(text, "\n")
	words := strings.Fields(line)
	if len(words) == 0 {
		return report
	}
	report.Description += " for " + words[0]
	if strings.HasSuffix(line, "\r") {
		report.Problems = []string{"its lines end in CR LF, as on Windows; convert them to LF"}
	} else if _, err := tree.Lookup(&vfs.Caller{}, words[0]); err != nil {
		report.Problems = []string{"needs the interpreter " + words[0] + ", which this machine lacks"}
	}
	return report
}

func linkProblems(survey *loader.Survey) (problems []string) {
	if survey.Refusal != "" {
		return []string{survey.Refusal}
	}
	var undefined, variables, libraries []string
	for _, symbol := range survey.Unresolved {
		if undefined = append(undefined, symbol.Name); !symbol.Function {
			variables = append(variables, symbol.Name)
		}
	}
	for _, library := range survey.Missing {
		libraries = append(libraries, path.Base(library))
	}
	if len(libraries) > 0 && len(undefined) > 0 {
		problem := fmt.Sprintf("missing library %s, without which nothing defines %s", someOf(libraries), someOf(undefined))
		if slices.ContainsFunc(libraries, xlibs.Has) {
			problem += " (" + xlibs.Advice + ")"
		}
		return []string{problem}
	}
	if len(variables) > 0 {
		return []string{"no library defines the variable " + someOf(variables)}
	}
	return nil
}

func someOf(names []string) string {
	const most = 4
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
