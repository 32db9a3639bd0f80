package loader

import (
	"errors"
	"slices"

	"github.com/quadrant-emu/quadrant/format/som"
)

// A Survey says what would come of linking a program or library.
type Survey struct {
	File       *som.File
	Libraries  []string // the paths of those that would be loaded, in order
	Missing    []string // those that are listed and not found
	Unresolved []Unresolved
	Refusal    string // why the file, or a library that was found, cannot be loaded, if so
	// Stale names the program's copies of libraries' variables for which no library has a first value.
	Stale []string
}

// Unresolved is an import that nothing defines. A variable stops a program from starting; a function stops it
// only when called.
type Unresolved struct {
	Name     string
	From     string // the path of the file that imports it
	Function bool
}

// SurveyOptions describes the file given to Survey.
type SurveyOptions struct {
	Path       string // absolute
	SearchPath string // the value of SHLIB_PATH
}

// Survey makes the search and the look-ups of a link without mapping anything. If the file itself is at fault,
// the error is a *som.Error.
func (l *Loader) Survey(files FileSystem, file File, options SurveyOptions) (*Survey, error) {
	im, err := l.image(file)
	if err == nil && im.Magic.IsProgram() {
		err = checkProgram(im)
	}
	if err != nil {
		return nil, err
	}
	survey := &Survey{File: im.File}
	if im.Dynamic == nil {
		return survey, nil
	}
	root := module{image: im, id: file.Identity(), path: options.Path, text: im.Text.Addr, data: im.Data.Addr}
	k := &link{Process: &Process{modules: []module{root}, searchPath: options.SearchPath}, loader: l, files: files}
	if err := k.plan(); err != nil {
		refused, ok := errors.AsType[*refusal](err)
		if !ok {
			return nil, err
		}
		survey.Refusal = refused.message
	}
	survey.Missing = k.missing
	s := k.scopeOf(&k.modules[0])
	for _, m := range s[1:] {
		survey.Libraries = append(survey.Libraries, m.path)
	}
	if !im.Magic.IsProgram() {
		// What its libraries want from a program is not this file's concern.
		survey.Unresolved = s.unresolvedIn(s[0])
		return survey, nil
	}
	for _, m := range s {
		survey.Unresolved = append(survey.Unresolved, s.unresolvedIn(m)...)
	}
	if survey.Refusal == "" {
		survey.Stale = s.staleIn(s[0])
	}
	return survey, nil
}

// plan finds the libraries, and makes the checks of binding them at start-up.
func (k *link) plan() error {
	if err := k.loadDependencies(k.modules[0].text); err != nil {
		return err
	}
	s := k.scopeOf(&k.modules[0])
	for _, m := range s {
		m.group = k.modules[0].text
		if err := k.checkModule(m, s); err != nil {
			return err
		}
	}
	return nil
}

func (s scope) staleIn(m *module) (names []string) {
	for _, r := range m.image.Dynamic.Relocations {
		if r.Type != som.DR_PROPAGATE {
			continue
		}
		if _, e := s.original(m, r); e == nil {
			names = append(names, m.image.copiedNames(r)[0])
		}
	}
	return names
}

func (s scope) unresolvedIn(m *module) (list []Unresolved) {
	d := m.image.Dynamic
	for i, imp := range slices.Concat(d.DataImports, d.CodeImports) {
		c := classOf(imp.Type)
		if _, e := s.find(imp.Name, c); e != nil || imp.Type == som.ST_NULL {
			continue
		}
		if i >= len(d.DataImports) || !m.ownsStorage(imp, m.relocate(word(m.image.dlt, i))) {
			list = append(list, Unresolved{Name: imp.Name, From: m.path, Function: i >= len(d.DataImports)})
		}
	}
	return list
}
