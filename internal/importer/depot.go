package importer

// This file turns a Software Distributor depot into the files of its products, as swinstall(1M) would.

import (
	"cmp"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/internal/swcall"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const depotLayer = "SD depot"

// A finder returns a file of a depot, or nil if there is none.
type finder func(name string) (*file, error)

func (j *Job) isIndex(f *file) bool {
	if f.kind != abi.S_IFREG {
		return false
	}
	start, err := f.data.start(sniffSize)
	return err != nil || depot.MatchIndex(start) // an error will come again, and be reported
}

// takeDepots queues each depot among the entries, and returns the files that are in none.
func (u *unpacking) takeDepots(entries []entry) ([]entry, error) {
	key := func(elements ...string) string {
		if u.ignoresCase {
			return strings.ToLower(path.Join(elements...))
		}
		return path.Join(elements...)
	}
	byName := make(map[string]*file, len(entries))
	for _, e := range entries {
		byName[key(e.name)] = e.file
	}
	tops := map[string]bool{}
	for _, e := range entries {
		top := path.Dir(path.Dir(e.name))
		if key(e.name) != key(top, depot.IndexPath) || isBelowAny(e.name, tops) ||
			byName[key(top, "catalog/dfiles/INDEX")] == nil && !u.isIndex(e.file) {
			continue
		}
		tops[top] = true
		if err := u.addDepot(func(name string) (*file, error) { return byName[key(top, name)], nil }); err != nil {
			return nil, err
		}
	}
	if len(tops) == 0 {
		return entries, nil
	}
	u.layers = append(u.layers, depotLayer)
	return slices.DeleteFunc(entries, func(e entry) bool { return e.kind == abi.S_IFDIR || isBelowAny(e.name, tops) }), nil
}

func isBelowAny(name string, dirs map[string]bool) bool {
	for name != "." {
		if name = path.Dir(name); dirs[name] {
			return true
		}
	}
	return false
}

// A depotReader gathers the chosen software of one depot.
type depotReader struct {
	*Job
	find           finder
	place          string
	index          *depot.Index
	files, catalog []entry
	links          []depot.File
	verified       int64           // bytes
	stored         map[*blob]*blob // what each compressed file has become
}

func (j *Job) addDepot(find finder) error {
	index, err := (&depotReader{Job: j, find: find}).readIndex()
	if err != nil {
		return err
	}
	only := foundDepot{".", find, index}
	return j.addSelections(only, slices.DeleteFunc(slices.Clone(j.options.Products), func(selection string) bool { return !only.offers(selection) }))
}

func (d *depotReader) readIndex() (*depot.Index, error) {
	text, err := d.readCatalog(depot.IndexPath)
	if err != nil {
		return nil, err
	}
	index, err := depot.ParseIndex(text)
	return index, blame("depot's "+depot.IndexPath, err)
}

// addSelections queues a depot's share of what was chosen, or all of it if nothing was.
func (j *Job) addSelections(from foundDepot, selections []string) error {
	if j.noteOffers(from.index); len(selections) == 0 && len(j.options.Products) > 0 {
		return nil
	}
	var software []string
	for _, selection := range selections {
		name, _, _ := strings.Cut(selection, "@")
		software, j.matched = append(software, name), append(j.matched, selection)
	}
	d := &depotReader{Job: j, find: from.find, place: from.place, index: from.index, stored: map[*blob]*blob{}}
	products, err := d.index.Select(software)
	if err != nil {
		return refuse(NotInDepot, "%v", err)
	}
	for _, product := range products {
		if err := d.addProduct(product); err != nil {
			return err
		}
	}
	if err := d.addLinks(); err != nil {
		return err
	}
	d.recordBundles(software)
	j.batches = append(j.batches, batch{j.options.Root, d.catalog, depotCatalog}, batch{j.options.Root, d.files, depotFiles})
	return nil
}

func (d *depotReader) regularFile(name string) (*file, error) {
	f, err := d.find(name)
	if err == nil && (f == nil || f.kind != abi.S_IFREG) {
		err = refuse(Damaged, "the depot is incomplete: it lacks %q", name)
	}
	return f, err
}

func (d *depotReader) readCatalog(name string) ([]byte, error) {
	f, err := d.regularFile(name)
	if err != nil {
		return nil, err
	}
	return readWhole("depot's "+name, f.data.reader())
}

func (d *depotReader) readInfo(software depot.Software) (*depot.Info, error) {
	name := path.Join(software.Catalog, depot.InfoName)
	text, err := d.readCatalog(name)
	if err != nil {
		return nil, err
	}
	info, err := depot.ParseInfo(text)
	if err != nil {
		return nil, blame("depot's "+plaintext.Printable(name), err)
	}
	return info, d.countFiles(len(info.ControlFiles))
}

func (d *depotReader) addProduct(product *depot.Product) error {
	listed := Product{
		Tag: product.Tag, Title: product.Title, Revision: product.Revision, Architecture: product.Architecture,
		Description: product.Description, Selection: product.Tag,
	}
	if d.place != "." {
		listed.Depot = d.place
	}
	if !product.Suits {
		d.note("%s is meant for Itanium or for a 64-bit kernel.", product.Tag)
	}
	d.recordProduct(product)
	// A product with no scripts may have no INFO.
	if f, err := d.find(path.Join(product.Catalog, depot.InfoName)); err != nil || f != nil {
		info, err := d.readInfo(product.Software)
		if err == nil {
			err = d.addControlFiles(product, product.Software, "", info)
		}
		if err != nil {
			return err
		}
	}
	for _, fileset := range product.Filesets {
		info, err := d.readInfo(fileset.Software)
		if err == nil {
			err = d.addControlFiles(product, fileset.Software, fileset.Tag, info)
		}
		if err != nil {
			return err
		}
		for _, described := range info.Files {
			if err := d.addFile(fileset, described); err != nil {
				return err
			}
			if described.Type == depot.Regular {
				listed.Bytes += max(described.Size, 0)
			}
		}
		listed.Filesets, listed.Files = append(listed.Filesets, fileset.Tag), listed.Files+len(info.Files)
		d.checkNeeds(product, fileset)
	}
	d.report.Products = append(d.report.Products, listed)
	return nil
}

func (d *depotReader) checkNeeds(product *depot.Product, fileset *depot.Fileset) {
	for _, need := range fileset.Needs {
		isThere := func(specification string) bool {
			tag := specification[:strings.IndexAny(specification+".", ".,")]
			_, err := d.fs.LookupDir(superuser, path.Join(d.options.Root, installedCatalog, tag))
			return err == nil || d.index.Has(specification)
		}
		if !slices.ContainsFunc(strings.Split(need, "|"), isThere) {
			d.note("%s asks for %s, which is neither in the depot nor installed.", product.Tag, need)
		}
	}
}

func (d *depotReader) addControlFiles(product *depot.Product, software depot.Software, fileset string, info *depot.Info) error {
	dir := recordFolder(software, fileset == "")
	// These are written after their own descriptions, if they have any.
	own := []string{depot.InfoName, indexName}
	f, err := d.regularFile(path.Join(software.Catalog, depot.InfoName))
	if err != nil {
		return err
	}
	d.catalog = append(d.catalog, recordFile(path.Join(dir, depot.InfoName), f.data))
	for _, described := range info.ControlFiles {
		name, err := cleanName(described.Path)
		if err != nil {
			return err
		}
		if slices.Contains(scriptTags, described.Tag) {
			d.addScript(product, fileset, described.Tag, path.Join(d.options.Root, dir), name)
		}
		if d.options.ListOnly || slices.Contains(own, name) {
			continue
		}
		f, err := d.readFile(path.Join(software.Catalog, name), described)
		if err != nil {
			return err
		}
		if f.uid, f.gid = 0, 0; slices.Contains(scriptTags, described.Tag) || slices.Contains(otherScriptTags, described.Tag) {
			f.mode, f.content = max(f.mode, 0)|0o500, script
		}
		d.catalog = append(d.catalog, entry{path.Join(dir, name), f})
	}
	return nil
}

func describedFile(kind uint32, described depot.File) *file {
	f := newFile(kind)
	f.mode, f.uid, f.gid, f.owner, f.group = described.Mode, described.UID, described.GID, described.Owner, described.Group
	if described.ModTime != absent {
		f.modTime = time.Unix(described.ModTime, 0)
	}
	return f
}

func (d *depotReader) addFile(fileset *depot.Fileset, described depot.File) error {
	name, err := cleanName(described.Path)
	if err != nil || d.options.ListOnly || d.options.verb == swcall.List {
		return err
	}
	var f *file
	switch described.Type {
	case depot.Regular:
		f, err = d.readFile(path.Join(fileset.Storage, name), described)
	case depot.Directory:
		f = describedFile(abi.S_IFDIR, described)
	case depot.Pipe:
		f = describedFile(abi.S_IFIFO, described)
	case depot.SymbolicLink:
		f = describedFile(abi.S_IFLNK, described)
		f.target = described.LinkSource
	case depot.HardLink:
		d.links = append(d.links, described)
		return nil
	default:
		d.note("%s was left out: files of type %q in a depot are not supported.", described.Path, described.Type)
		return nil
	}
	if d.files = append(d.files, entry{name, f}); len(d.files) > MaxFiles {
		return d.countFiles(len(d.files))
	}
	return err
}

// readFile expands and verifies one regular file.
func (d *depotReader) readFile(source string, described depot.File) (*file, error) {
	stored, err := d.regularFile(source)
	if err != nil {
		return nil, err
	}
	d.progress.Name = described.Path
	f := describedFile(abi.S_IFREG, described)
	if f.data = stored.data; f.mode == absent {
		f.mode = stored.mode
	}
	if described.Compressed {
		if f.data, err = d.expandFile(stored.data, described); err != nil {
			return nil, about(described.Path, err)
		}
	}
	if described.Size != absent && described.Size != f.data.size {
		return nil, refuse(Damaged, "the depot is damaged: %q has %d bytes, and its catalog says %d", described.Path, f.data.size, described.Size)
	}
	if described.Checksum == absent {
		return f, nil
	}
	// A small depot can describe one large file many times.
	if d.verified += f.data.size; d.verified > d.maxBytes {
		return nil, d.tooLarge()
	}
	var sum depot.Checksum
	if _, err := io.Copy(&sum, f.data.reader()); err != nil {
		return nil, err
	}
	if int64(sum.Sum()) != described.Checksum {
		return nil, refuse(Damaged, "the depot is damaged: %q does not match its checksum", described.Path)
	}
	return f, nil
}

func (d *depotReader) expandFile(compressed *blob, described depot.File) (*blob, error) {
	if known := d.stored[compressed]; known != nil {
		return known, nil
	}
	if err := d.checkSize(described.Path, described.Size); err != nil {
		return nil, err
	}
	data, err := d.expandOnce(compressed.reader())
	if refusal, ok := errors.AsType[*Refusal](err); ok && refusal.Reason == Unsupported && compressed.size == described.Size {
		return compressed, nil // it was not worth compressing
	} else if err != nil {
		return nil, err
	}
	expanded, err := d.store(data)
	if d.stored[compressed] = expanded; err != nil {
		return nil, err
	}
	return expanded, d.discard(compressed)
}

// addLinks comes last, since a hard link may be described before its file.
func (d *depotReader) addLinks() error {
	byName := make(map[string]*file, len(d.files))
	for _, e := range d.files {
		byName[e.name] = e.file
	}
	for _, link := range d.links {
		if !path.IsAbs(link.LinkSource) {
			link.LinkSource = path.Join(path.Dir(link.Path), link.LinkSource)
		}
		name, nameErr := cleanName(link.Path)
		source, sourceErr := cleanName(link.LinkSource)
		if err := cmp.Or(nameErr, sourceErr, d.countFiles(1)); err != nil {
			return err
		}
		if byName[name] = byName[source]; byName[name] == nil {
			byName[name] = &file{linkTo: source}
		}
		d.files = append(d.files, entry{name, byName[name]})
	}
	return nil
}
