package importer

// This file keeps the Installed Products Database of sd(4).

import (
	"bytes"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/internal/swcall"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	// installedCatalog is where the database is, below the root.
	installedCatalog = "var/adm/sw/products"
	indexName        = "INDEX"
	productFiles     = "pfiles"
	rootDefinition   = "root\nlayout_version 1.0\ndata_model_revision 2.40\n"
	stateInstalled   = "state installed\n"
	stateConfigured  = "state configured\n"
)

// A filesetRecord is a fileset that has just been installed.
type filesetRecord struct {
	product, tag string
	folder       string // below the root
}

func recordFolder(software depot.Software, isProduct bool) string {
	folder := path.Join(installedCatalog, strings.TrimPrefix(software.Catalog, "catalog/"))
	if isProduct {
		return path.Join(path.Dir(folder), productFiles)
	}
	return folder
}

func recordFile(name string, data *blob) entry {
	f := newFile(abi.S_IFREG)
	f.data, f.mode, f.uid, f.gid = data, 0o644, 0, 0
	return entry{name, f}
}

func textBlob(text string) *blob {
	return &blob{ReaderAt: strings.NewReader(text), size: int64(len(text))}
}

// record queues an INDEX. The empty INFO is replaced if the depot has one.
func (d *depotReader) record(folder, definition string) {
	d.catalog = append(d.catalog, recordFile(path.Join(folder, indexName), textBlob(definition)), recordFile(path.Join(folder, depot.InfoName), textBlob("")))
}

func (d *depotReader) recordProduct(product *depot.Product) {
	d.record(recordFolder(product.Software, true), product.Definition)
	for _, fileset := range product.Filesets {
		folder := recordFolder(fileset.Software, false)
		d.record(folder, fileset.Definition+stateInstalled)
		d.filesets = append(d.filesets, filesetRecord{product.Tag, fileset.Tag, folder})
	}
}

func (d *depotReader) recordBundles(selections []string) {
	for _, bundle := range d.index.Bundles {
		folder := recordFolder(bundle, true)
		if slices.ContainsFunc(d.index.Products, func(p *depot.Product) bool { return recordFolder(p.Software, true) == folder }) {
			folder = path.Join(path.Dir(folder)+".2", productFiles)
		}
		if len(selections) == 0 || slices.Contains(selections, bundle.Tag) {
			d.record(folder, bundle.Definition)
		}
	}
}

// configuredFolders returns those of the new filesets for which no configure script has been left out, or has failed.
func (j *Job) configuredFolders() map[string]bool {
	waiting, folders := map[[2]string]bool{}, map[string]bool{}
	for _, s := range j.report.Scripts {
		if s.Tag == "configure" && (!s.Ran || s.Status == scriptFailure) {
			waiting[[2]string{s.Product, s.Fileset}] = true
		}
	}
	for _, f := range j.filesets {
		folders[f.folder] = !waiting[[2]string{f.product, ""}] && !waiting[[2]string{f.product, f.tag}]
	}
	return folders
}

// writeIndex brings the new filesets' states up to date, and joins every INDEX into the global one.
func (in *installer) writeIndex() error {
	if len(in.filesets) == 0 && in.options.verb != swcall.Index {
		return nil
	}
	folders, err := in.recordFolders()
	if err != nil {
		return err
	}
	global, configured := []byte(rootDefinition), in.configuredFolders()
	var changed []entry
	for _, folder := range folders {
		name := path.Join(folder, indexName)
		text, err := awaitValue(in.Job, func() ([]byte, error) { return in.fs.ReadFile(superuser, path.Join(in.options.Root, name)) })
		if errors.Is(err, errCancelled) {
			return err
		}
		if before, found := bytes.CutSuffix(text, []byte(stateInstalled)); found && configured[folder] {
			text = append(before, stateConfigured...)
			changed = append(changed, recordFile(name, textBlob(string(text))))
		}
		global = append(global, text...)
	}
	changed = append(changed, recordFile(path.Join(installedCatalog, indexName), textBlob(string(global))))
	for _, e := range changed {
		if e.data, err = in.store(e.data.reader()); err != nil {
			return err
		}
	}
	return in.installBatch(batch{in.options.Root, changed, depotCatalog})
}

// recordFolders lists the database's folders, with each product's own before its filesets'.
func (j *Job) recordFolders() (folders []string, err error) {
	list := func(folder string) ([]vfs.File, error) {
		files, err := awaitValue(j, func() ([]vfs.File, error) { return j.fs.ReadDir(superuser, path.Join(j.options.Root, folder)) })
		return slices.DeleteFunc(files, func(f vfs.File) bool { return !f.Node.IsDir() || f.Name == productFiles }), err
	}
	products, err := list(installedCatalog)
	for _, product := range products {
		filesets, err := list(path.Join(installedCatalog, product.Name))
		if err != nil {
			return nil, err
		}
		folders = append(folders, path.Join(installedCatalog, product.Name, productFiles))
		for _, fileset := range filesets {
			folders = append(folders, path.Join(installedCatalog, product.Name, fileset.Name))
		}
	}
	return folders, err
}
