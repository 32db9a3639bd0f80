// Package inspect says what a file of a machine is, what it needs, and whether it will run.
package inspect

import (
	"errors"
	"fmt"
	"slices"

	"github.com/quadrant-emu/quadrant/format/core"
	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/kernel/abi"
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
	// Problems says why the file cannot start. It is empty if it can.
	Problems []string
	// Warnings says what may stop it later. Each can follow the word "It".
	Warnings []string
	// Commands are the programs that a script names, as it names them, its interpreter first. Lacking are those
	// of them that the machine does not have.
	Commands, Lacking []string
	// Survey is nil unless the file is a program or library.
	Survey *loader.Survey
	// Core is nil unless the file is a core file.
	Core *core.File
}

// Options describes the process that would run the file.
type Options struct {
	SearchPath string // SHLIB_PATH
	Shell      bool   // the file is known to be a script, though it may have no #! line
}

// File inspects the file at an absolute path. It can fail as any call of the tree can, and may then be repeated.
func File(tree *vfs.FS, name string, options Options) (*Report, error) {
	file, err := open(tree, name)
	if err != nil {
		return nil, err
	}
	start := make([]byte, 2)
	if _, err := file.node.ReadAt(start, 0); err != nil {
		return nil, err
	}
	// A colon on the first line is how older scripts ask for the Bourne shell.
	if options.Shell || slices.Contains([]string{"#!", ":\n", ": "}, string(start)) {
		return script(tree, name, file)
	}
	if dump, err := core.Read(file, file.Size()); err == nil {
		return coreReport(dump), nil
	} else if !errors.Is(err, core.ErrNotCore) {
		return nil, err
	}
	survey, err := surveyOf(tree, name, options)
	if fault, ok := errors.AsType[*som.Error](err); ok {
		report := &Report{Kind: Other, Description: fault.Detail}
		if fault.Problem != som.NotProgram {
			report.Problems = []string{fault.Detail}
		}
		return report, nil
	} else if err != nil {
		return nil, err
	}
	report := &Report{Kind: Program, Description: fmt.Sprintf("an HP-UX program for %v", survey.File.System), Survey: survey}
	if survey.File.Magic.IsLibrary() {
		report.Kind, report.Description = Library, fmt.Sprintf("an HP-UX shared library for %v", survey.File.System)
		libc, err := surveyOf(tree, "/usr/lib/libc.2", options)
		if _, absent := errors.AsType[abi.Errno](err); err != nil && !absent && som.ProblemOf(err) == 0 {
			return nil, err
		}
		report.judgeLibrary(libc)
	} else {
		report.judgeLink()
	}
	report.judgeLength(file.Size())
	return report, nil
}

func surveyOf(tree *vfs.FS, name string, options Options) (*loader.Survey, error) {
	file, err := open(tree, name)
	if err != nil {
		return nil, err
	}
	return loader.New(loader.Options{}).Survey(files{tree}, file, loader.SurveyOptions{Path: name, SearchPath: options.SearchPath})
}
