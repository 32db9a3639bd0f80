package loader

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/quadrant-emu/quadrant/internal/wire"
)

// stateVersion opens a saved Process. Restore must go on reading every earlier version.
const stateVersion = 1

// maxSavedString is above the longest path or name that a process can hold.
const maxSavedString = 1 << 20

var errDamagedState = errors.New("the saved link state is damaged")

func bit(set bool) uint32 {
	if set {
		return 1
	}
	return 0
}

// Save encodes the state. Restore will need the files, whose identities it also returns.
func (p *Process) Save() (data []byte, files []Identity) {
	w := &wire.Writer{}
	words := func(values ...uint32) {
		for _, value := range values {
			w.Uint32(value)
		}
	}
	words(stateVersion, p.Entry, p.DP, p.TextSize, p.DataStart, p.Break, bit(p.secure), p.binder, p.nextPlabel)
	w.String(p.searchPath)
	w.Count(len(p.modules))
	for _, m := range p.modules {
		files = append(files, m.id)
		w.String(m.path)
		words(m.text, m.data, uint32(m.opens), bit(m.local), m.group, bit(m.quiet))
		w.Count(len(m.needs))
		words(m.needs...)
	}
	w.Count(len(p.missing))
	for _, path := range p.missing {
		w.String(path)
	}
	w.Count(len(p.calls))
	for _, call := range p.calls {
		words(call.plabel, call.handle, bit(call.loading))
	}
	w.Count(len(p.defined))
	byName := func(a, b definedName) int { return cmp.Or(cmp.Compare(a.name, b.name), cmp.Compare(a.class, b.class)) }
	for _, d := range slices.SortedFunc(maps.Keys(p.defined), byName) {
		w.String(d.name)
		words(uint32(d.class), p.defined[d])
	}
	w.Count(len(p.plabels))
	for _, t := range slices.SortedFunc(maps.Keys(p.plabels), func(a, b target) int { return cmp.Compare(a.words(), b.words()) }) {
		words(t.addr, t.linkage, p.plabels[t])
	}
	return w.Data, files
}

// Restore returns the state that Save encoded, given files with the same contents and in the same order.
// It maps nothing: the process's memory is the caller's to restore.
func (l *Loader) Restore(data []byte, files []File) (*Process, error) {
	p, err := decodeProcess(data)
	if err != nil {
		return nil, err
	}
	if len(p.modules) != len(files) || len(files) > MaxLibraries+1 {
		return nil, errDamagedState
	}
	programs := 0
	for i, file := range files {
		m := &p.modules[i]
		if m.image, err = l.image(file); err != nil {
			return nil, fmt.Errorf("%s: %w", shown(m.path), err)
		}
		m.id = file.Identity()
		programs += int(bit(m.isProgram()))
		if p.byHandle(m.text) != m || m.image.Dynamic == nil && (p.binder != 0 || len(files) > 1) {
			return nil, errDamagedState
		}
	}
	if programs != 1 {
		return nil, errDamagedState
	}
	for _, m := range p.modules {
		// Processes that start from now on get the text where this one has it.
		end := int64(pageDown(m.text)) + int64(span(m.text, m.image.Text.Size))
		if m.image.textPage == 0 && m.text >= libraryTextLow && end <= libraryTextHigh {
			m.image.textPage, l.nextText = pageDown(m.text), max(l.nextText, uint32(end))
		}
	}
	return p, nil
}

func decodeProcess(data []byte) (*Process, error) {
	r := wire.NewReader(data)
	if version := r.Uint32(); version > stateVersion {
		return nil, fmt.Errorf("the link state has version %d, from a newer Quadrant", version)
	}
	flag := func() bool { return r.Uint(1) != 0 }
	p := &Process{
		Entry: r.Uint32(), DP: r.Uint32(), TextSize: r.Uint32(), DataStart: r.Uint32(), Break: r.Uint32(),
		secure: flag(), binder: r.Uint32(), nextPlabel: r.Uint32(), searchPath: r.String(maxSavedString),
		defined: map[definedName]uint32{}, plabels: map[target]uint32{},
	}
	for range r.Count(8) {
		m := module{
			path: r.String(maxSavedString), text: r.Uint32(), data: r.Uint32(), opens: int(r.Uint32()),
			local: flag(), group: r.Uint32(), quiet: flag(),
		}
		for range r.Count(1) {
			m.needs = append(m.needs, r.Uint32())
		}
		p.modules = append(p.modules, m)
	}
	for range r.Count(1) {
		p.missing = append(p.missing, r.String(maxSavedString))
	}
	for range r.Count(3) {
		p.calls = append(p.calls, initializerCall{r.Uint32(), r.Uint32(), flag()})
	}
	for range r.Count(3) {
		name := definedName{r.String(maxPath), class(r.Uint(uint64(classCount - 1)))}
		p.defined[name] = r.Uint32()
	}
	for range r.Count(3) {
		t := target{r.Uint32(), r.Uint32()}
		p.plabels[t] = r.Uint32()
	}
	if !r.Done() {
		return nil, errDamagedState
	}
	return p, nil
}
