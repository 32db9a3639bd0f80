package inspect

// This file finds the programs on an image, and whether each will run from there.

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A MediumProgram is a compiled program on an image.
type MediumProgram struct {
	Path    string
	WillRun bool
	Verdict string
}

// sniff notes a program or a shared library, for PA-RISC or for another machine of HP's.
func (w *walker) sniff(file volume.File) error {
	const executable, smallest = 0o111, 128
	if file.Attr.Size < smallest || file.Attr.Mode&executable == 0 && !strings.Contains(file.Path, ".sl") {
		return nil
	}
	start := make([]byte, 18)
	if _, err := w.fs.ReadAt(file.ID, start, 0); err != nil {
		return err
	}
	const hpSystem, elfType, elfProgram = 0x02, 16, 2 // each of HP's system ids starts so
	switch magic := som.Magic(binary.BigEndian.Uint16(start[2:])); {
	case start[0] == hpSystem && magic.IsLibrary():
		w.libraries = append(w.libraries, w.pathOf(file.Path))
	case start[0] == hpSystem && magic.IsProgram(), bytes.HasPrefix(start, []byte("\x7fELF")) && start[elfType]|start[elfType+1] == elfProgram:
		w.programs = append(w.programs, w.pathOf(file.Path))
	}
	return nil
}

// maxSearched bounds the folders in which every missing library is looked for.
const maxSearched = 64

func (r *MediumReport) checkPrograms(tree *vfs.FS, names []string, options MediumOptions) {
	// If not all are checked, then those that are likeliest to be wanted.
	slices.SortFunc(names, func(a, b string) int {
		return cmp.Or(strings.Count(a, "/")-strings.Count(b, "/"), strings.Compare(a, b))
	})
	if options.MaxPrograms > 0 && len(names) > options.MaxPrograms {
		names, r.Unchecked = names[:options.MaxPrograms], len(names)-options.MaxPrograms
	}
	var folders []string
	for _, library := range r.Libraries {
		if folder := path.Join(r.MountPoint, path.Dir(library)); len(folders) < maxSearched && !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	var failing []MediumProgram
	for _, name := range names {
		program := checkProgram(tree, path.Join(r.MountPoint, name), options.Options, folders)
		if program.Path = name; program.WillRun {
			r.Programs = append(r.Programs, program)
		} else {
			failing = append(failing, program)
		}
	}
	r.Programs = append(r.Programs, failing...)
}

// checkProgram tries a program as it is and, if it then lacks libraries, with those in the image's folders.
func checkProgram(tree *vfs.FS, name string, options Options, folders []string) MediumProgram {
	try := func(options Options) (report *Report, err error) {
		err = tree.Await(func() error {
			report, err = File(tree, name, options)
			return err
		})
		return report, err
	}
	report, err := try(options)
	switch {
	case err != nil:
		return MediumProgram{Verdict: "cannot be read: " + err.Error()}
	case report.Kind == Other:
		return MediumProgram{Verdict: "will not run: " + report.Description}
	case report.Survey != nil && len(report.Survey.Missing) > 0 && len(report.Survey.Unresolved) > 0 && len(folders) > 0:
		searched := append(strings.FieldsFunc(options.SearchPath, func(c rune) bool { return c == ':' }), folders...)
		better, err := try(Options{SearchPath: strings.Join(searched, ":")})
		if err == nil && better.WillRun() && len(better.Survey.Missing) < len(report.Survey.Missing) {
			used := slices.DeleteFunc(searched, func(folder string) bool {
				return !slices.ContainsFunc(better.Survey.Libraries, func(library string) bool { return path.Dir(library) == folder })
			})
			return MediumProgram{WillRun: true, Verdict: better.verdict() + " (with SHLIB_PATH=" + strings.Join(used, ":") + ")"}
		}
	}
	return MediumProgram{WillRun: report.WillRun(), Verdict: report.verdict()}
}
