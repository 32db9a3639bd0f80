package importer

// This file finds the depots on a disc, and chooses among them, reading as little of it as it can.

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// The limits of a search for depots.
const (
	searchDepth = 4     // folders
	mostSniffed = 5_000 // files whose start is read
	mostNames   = 5 * MaxFiles
)

// A tree is files that are looked at only when they are needed.
type tree interface {
	find(name string) (*file, error) // a finder
	list(dir string) ([]entry, error)
}

// A foundDepot is a depot whose INDEX has been read.
type foundDepot struct {
	place string
	find  finder
	index *depot.Index
}

// Depots is the depots in a folder of the machine, such as a mounted disc, or in the folders below it.
// Its other files are left alone. For a file it is the same as Guest.
func Depots(name string) Source {
	name = path.Clean("/" + name)
	return Source{path.Base(name), func(j *Job) (contents, error) {
		if top, err := j.guestFileAt(name); err != nil || top == nil || top.kind != abi.S_IFDIR {
			return Guest(name).open(j)
		}
		return contents{searched: name}, nil
	}}
}

type guestTree struct {
	*Job
	top string
}

func (t guestTree) find(name string) (*file, error) { return t.guestFileAt(path.Join(t.top, name)) }

func (t guestTree) list(dir string) (entries []entry, err error) {
	found, err := awaitValue(t.Job, func() ([]vfs.File, error) { return t.fs.ReadDir(superuser, path.Join(t.top, dir)) })
	for _, f := range found {
		entries = append(entries, entry{f.Name, t.guestFile(f)})
	}
	return entries, err
}

// An entryTree is what an archive or a folder held.
type entryTree struct {
	files    map[string]*file
	children map[string][]entry
}

func treeOf(entries []entry) entryTree {
	t := entryTree{map[string]*file{}, map[string][]entry{}}
	for _, e := range entries {
		// An archive need not have entries for its directories.
		for ; e.name != "." && t.files[e.name] == nil; e = (entry{path.Dir(e.name), newFile(abi.S_IFDIR)}) {
			t.files[e.name] = e.file
			t.children[path.Dir(e.name)] = append(t.children[path.Dir(e.name)], entry{path.Base(e.name), e.file})
		}
	}
	return t
}

func (t entryTree) find(name string) (*file, error)  { return t.files[name], nil }
func (t entryTree) list(dir string) ([]entry, error) { return t.children[dir], nil }

// isChoosing reports whether the import is about some of a depot's products, and not about all that it is given.
func (j *Job) isChoosing() bool { return j.options.ListOnly || len(j.options.Products) > 0 }

// isFault reports whether an error lies in one part of the data, so that other parts may still be of use.
func isFault(err error) bool {
	refusal, refused := errors.AsType[*Refusal](err)
	return refused && (refusal.Reason == Damaged || refusal.Reason == Unsupported) || errors.Is(err, abi.EIO)
}

// passOver keeps one bad spot on a disc from hiding its other depots.
func (j *Job) passOver(name string, err error) error {
	if !isFault(err) {
		return about(name, err)
	}
	j.note("%s was passed over: %v.", name, err)
	j.passedOver = cmp.Or(j.passedOver, about(name, err))
	return nil
}

func (j *Job) countNames(count int) error {
	if j.names += count; j.names > mostNames {
		return refuse(TooLarge, "its folders hold more than the limit of %d names", mostNames)
	}
	return j.pause()
}

type search struct {
	*Job
	found   []foundDepot
	sniffed int
}

// in searches a tree, the nearest folders first. The names of what it finds begin with top.
func (s *search) in(t tree, top string) error {
	dirs := []string{"."}
	for depth := 0; depth <= searchDepth; depth++ {
		var deeper []string
		for _, dir := range dirs {
			below, err := s.inFolder(t, top, dir)
			if err := s.passOver(path.Join(top, dir), err); err != nil {
				return err
			}
			deeper = append(deeper, below...)
		}
		dirs = deeper
	}
	return nil
}

// inFolder returns the folders to search next.
func (s *search) inFolder(t tree, top, dir string) (below []string, err error) {
	index, err := t.find(path.Join(dir, depot.IndexPath))
	if err != nil {
		return nil, err
	} else if index != nil && s.isIndex(index) {
		return nil, s.add(path.Join(top, dir), func(name string) (*file, error) { return t.find(path.Join(dir, name)) })
	}
	entries, err := t.list(dir)
	if err = cmp.Or(err, s.countNames(len(entries))); err != nil {
		return nil, err
	}
	_, inArchive := t.(entryTree)
	for _, e := range entries {
		name := path.Join(dir, e.name)
		if e.kind == abi.S_IFDIR {
			below = append(below, name)
		} else if e.data != nil {
			if err := s.passOver(path.Join(top, name), s.inFile(path.Join(top, name), e.data, inArchive)); err != nil {
				return nil, err
			}
		}
	}
	return below, nil
}

// inFile looks into an image only if it came in an archive or a folder, as one does beside its cue sheet.
func (s *search) inFile(name string, data *blob, withImages bool) error {
	if s.sniffed++; s.sniffed > mostSniffed {
		s.note("Only the first %d files were looked at for serial depots.", mostSniffed)
		return nil
	}
	find, err := s.openSerial(name, data)
	if find != nil {
		return s.add(name, find)
	} else if err != nil || !withImages || !isImage(data) {
		return err
	}
	image, err := media.Open(data, data.size)
	if err != nil {
		return blameImage(err)
	}
	volumes, err := s.openVolumes(image)
	if err != nil {
		return err
	}
	return s.inVolumes(volumes, name)
}

func (s *search) inVolumes(volumes []*imageVolume, top string) error {
	for _, v := range volumes {
		if err := s.in(v, path.Join(top, v.place)); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) add(place string, find finder) error {
	index, err := (&depotReader{Job: s.Job, find: find}).readIndex()
	if err == nil {
		s.found = append(s.found, foundDepot{place, find, index})
	}
	return err
}

// offers reports whether the depot has what a selection names, which may end in @ and the depot's place.
func (d foundDepot) offers(selection string) bool {
	software, place, placed := strings.Cut(selection, "@")
	return d.index.Has(software) && (!placed || strings.EqualFold(path.Clean("/"+place), path.Clean("/"+d.place)))
}

func (d foundDepot) suits(selection string) bool {
	software, _, _ := strings.Cut(selection, "@")
	products, _ := d.index.Select([]string{software}) // the depot offers it
	return slices.ContainsFunc(products, func(p *depot.Product) bool {
		return p.Suits && slices.ContainsFunc(p.Filesets, func(f *depot.Fileset) bool { return f.Suits })
	})
}

// holder returns the one depot from which to take a selection, or nil if none has it.
func holder(depots []foundDepot, selection string) (*foundDepot, error) {
	offering := slices.DeleteFunc(slices.Clone(depots), func(d foundDepot) bool { return !d.offers(selection) })
	if suiting := slices.DeleteFunc(slices.Clone(offering), func(d foundDepot) bool { return !d.suits(selection) }); len(suiting) > 0 {
		offering = suiting
	}
	switch len(offering) {
	case 0:
		return nil, nil
	case 1:
		return &offering[0], nil
	}
	var choices []string
	for _, d := range offering {
		software, _, _ := strings.Cut(selection, "@")
		choices = append(choices, software+"@"+d.place)
	}
	return nil, refuse(NotInDepot, "%q is in %d depots: choose one of %s", selection, len(offering), someOf(choices))
}

// addFound queues the chosen software of the depots that a search found.
func (u *unpacking) addFound(depots []foundDepot) error {
	chosen := map[string][]string{}
	for _, selection := range u.options.Products {
		d, err := holder(depots, selection)
		if err != nil {
			return err
		} else if d != nil {
			chosen[d.place] = append(chosen[d.place], selection)
		}
	}
	if len(depots) > 0 {
		u.layers = append(u.layers, depotLayer)
	}
	for _, d := range depots {
		first := len(u.report.Products)
		err := u.addSelections(d, chosen[d.place])
		if err != nil && len(u.options.Products) == 0 && u.options.ListOnly && len(depots) > 1 {
			err = u.passOver(d.place, err)
		} else if d.place != "." {
			err = about(d.place, err)
		}
		if err != nil {
			return err
		}
		for i := first; i < len(u.report.Products) && len(depots) > 1; i++ {
			u.report.Products[i].Selection += "@" + d.place
		}
	}
	return nil
}

// searchEntries looks for the chosen products in the serial depots and the images among a source's files.
// It reports whether it has found any, in which case the files themselves are not wanted.
func (u *unpacking) searchEntries(entries []entry) (bool, error) {
	s := search{Job: u.Job}
	if err := s.in(treeOf(entries), ""); err != nil {
		return false, err
	}
	isWanted := func(d foundDepot) bool {
		return len(u.options.Products) == 0 || slices.ContainsFunc(u.options.Products, d.offers)
	}
	if !slices.ContainsFunc(s.found, isWanted) {
		for _, d := range s.found {
			u.noteOffers(d.index)
		}
		return false, nil
	}
	return true, u.addFound(s.found)
}

func (j *Job) noteOffers(index *depot.Index) {
	for _, product := range index.Products {
		j.offered = append(j.offered, product.Tag)
	}
}

// checkChoices refuses an import that has not found all the software that was chosen.
func (j *Job) checkChoices() error {
	missing := slices.IndexFunc(j.options.Products, func(selection string) bool { return !slices.Contains(j.matched, selection) })
	switch {
	case j.passedOver != nil && (missing >= 0 || len(j.offered) == 0):
		return j.passedOver
	case missing < 0:
		return nil
	case len(j.offered) == 0:
		return refuse(NotInDepot, "products were chosen, but there is no depot")
	}
	slices.Sort(j.offered)
	return refuse(NotInDepot, "the depot has no product, fileset or bundle %q; it has %s", j.options.Products[missing], someOf(slices.Compact(j.offered)))
}
