package importer

// This file finds the programs among the installed files, and whether each will run.

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A Program is a program or script that an import brought.
type Program struct {
	Path        string
	IsScript    bool
	Description string
	Problems    []string // why it will not run; none if it will
	Warnings    []string // what it lacks and may do without
	Commands    []string // that a script names
	Root        bool     // only the superuser may run it
	SearchPath  string   // the SHLIB_PATH with which it finds libraries that came with it
}

func (j *Job) survey(installed []entry) error {
	// The last of several entries with one name is the one that is there.
	slices.Reverse(installed)
	slices.SortStableFunc(installed, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	installed = slices.CompactFunc(installed, func(a, b entry) bool { return a.name == b.name })

	var programs []entry
	reports, counted := map[string]*inspect.Report{}, map[*file]bool{}
	for i, e := range installed {
		j.progress = Progress{Checking, int64(i), int64(len(installed)), e.name}
		if j.report.Paths = append(j.report.Paths, e.name); e.data == nil {
			continue
		}
		if !counted[e.file] {
			j.report.Bytes, counted[e.file] = j.report.Bytes+e.data.size, true
		}
		report, err := j.classify(e)
		if err != nil {
			return err
		}
		if report != nil && report.Kind == inspect.Library {
			j.report.Libraries = append(j.report.Libraries, e.name)
		} else if report != nil {
			programs, reports[e.name] = append(programs, e), report
		}
	}
	for _, e := range programs {
		program, err := j.describe(e.name, reports[e.name])
		if err == nil {
			err = j.checkMoved(&program, e)
		}
		if err != nil {
			return err
		}
		j.report.Programs = append(j.report.Programs, program)
	}
	// Those that a visitor is likeliest to want come first.
	rank := func(p Program) (rank int) {
		if len(p.Problems) > 0 {
			rank += 2
		}
		if p.IsScript {
			rank++
		}
		return rank
	}
	slices.SortStableFunc(j.report.Programs, func(a, b Program) int { return rank(a) - rank(b) })
	return nil
}

// classify returns a report for a program, script or library, and notes an archive.
func (j *Job) classify(e entry) (*inspect.Report, error) {
	switch {
	case e.content == packed:
		_, f, _, err := (&unpacking{Job: j}).decompress(&blob{ReaderAt: nodeReader{j, e.node}, size: e.data.size})
		if err == nil && f != nil && f.name != "ar" {
			j.report.Archives = append(j.report.Archives, e.name)
		}
	case e.content == otherContent && isImage(&blob{ReaderAt: nodeReader{j, e.node}, size: e.data.size}):
		j.report.Archives = append(j.report.Archives, e.name)
	case e.mode&executeBits == 0:
	case e.content != otherContent:
		return j.inspect(e.name, inspect.Options{})
	case strings.HasSuffix(path.Dir(e.name), "bin") && e.data.size > 0:
		// Shell scripts of the time often have no #! line.
		start, err := e.data.start(headSize)
		if err == nil && isText(start) {
			return j.inspect(e.name, inspect.Options{Shell: true})
		}
	}
	return nil, j.pause()
}

// inspect returns nil for a file that a control script has removed.
func (j *Job) inspect(name string, options inspect.Options) (*inspect.Report, error) {
	report, err := awaitValue(j, func() (*inspect.Report, error) {
		return inspect.File(j.fs, name, options)
	})
	if errors.Is(err, abi.ENOENT) || errors.Is(err, abi.ENOTDIR) || errors.Is(err, abi.EISDIR) {
		return nil, nil
	}
	return report, cmp.Or(about(name, err), j.pause())
}

func (j *Job) describe(name string, report *inspect.Report) (Program, error) {
	program := Program{Path: name, IsScript: report.Kind == inspect.Script}
	if report.Survey != nil && len(report.Survey.Missing) > 0 && len(j.report.Libraries) > 0 {
		dirs := dirsOf(j.report.Libraries)
		better, err := j.inspect(name, inspect.Options{SearchPath: strings.Join(dirs, ":")})
		if err != nil {
			return program, err
		}
		if better != nil && better.Survey != nil && len(better.Survey.Libraries) > len(report.Survey.Libraries) {
			used := dirsOf(better.Survey.Libraries)
			dirs = slices.DeleteFunc(dirs, func(dir string) bool { return !slices.Contains(used, dir) })
			report, program.SearchPath = better, strings.Join(dirs, ":")
		}
	}
	program.Description, program.Problems = report.Description, report.Problems
	if report.Kind == inspect.Other {
		program.Description, program.Problems = "not a program for this machine", []string{report.Description}
	}
	program.Warnings, program.Commands = report.Warnings, report.Commands
	user := &vfs.Caller{UID: j.options.UID, GID: j.options.GID}
	err := j.await(func() error {
		node, err := j.fs.Lookup(user, name)
		if err == nil && program.IsScript {
			err = node.Access(user, vfs.MayRead)
		}
		if err == nil {
			err = node.Access(user, vfs.MayExecute)
		}
		return err
	})
	program.Root = errors.Is(err, abi.EACCES)
	return program, j.pause()
}

func dirsOf(names []string) (dirs []string) {
	for _, name := range names {
		dirs = append(dirs, path.Dir(name))
	}
	slices.Sort(dirs)
	return slices.Compact(dirs)
}
