package exhibit

// This file takes a manifest through the steps of packing.

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/kernel/vfs/folderstore"
)

const (
	manifestName = "exhibit.json"
	imageFolder  = "image"
	stageName    = "exhibit"
)

// Options configures Pack.
type Options struct {
	// Output is the folder to write, or with SingleFile the HTML file.
	Output     string
	SingleFile bool
	// Site finds the emulator and its page. Without it only the manifest and the image are written,
	// and the manifest's images are left where they are.
	Site func() (fs.FS, error)
	// Scratch is an empty folder on the same file system as Output. The caller removes it.
	Scratch string
	// Salvage installs the whole files of a damaged archive.
	Salvage bool
	// Ports are those that have been built, or nil.
	Ports *ports.Set
	// Camera takes the screenshot for a link's preview. Without one there is none.
	Camera Camera
	// Progress is called often while files are installed and compressed.
	Progress func(importer.Progress)
}

// Result describes a packed exhibit.
type Result struct {
	Manifest *Manifest // as it was written
	Start    string    // what a visitor first sees, in words
	Reports  []*importer.Report
	Media    []string // what each image is, in words
	Screen   string   // what its display shows, in words, if it has one
	Taken    []string // the ports that it has parts of
	Source   string   // where their licences and source are
	Notes    []string // sentences about what the curator must see to
	Files    int
	Bytes    int64
}

type packer struct {
	Options
	Result
	stage  folder // where the exhibit is put together
	work   *Work  // what the studio adds, or nil
	layers []fsimage.Layer
	// hasAllPorts lays them under the layers, until those that are used have been chosen.
	hasAllPorts bool
	installed   *installer
	snapshot    []byte
	offlineList string
}

// Pack writes an exhibit. Until all of it is ready, Output stays as it was.
func Pack(manifest *Manifest, options Options) (*Result, error) {
	p := packer{Options: options, stage: hostFolder(filepath.Join(options.Scratch, stageName))}
	return p.run(manifest, p.deliver)
}

// run puts the exhibit together on the stage, for deliver to take from there.
func (p *packer) run(manifest *Manifest, deliver func() error) (*Result, error) {
	m := *manifest
	m.Env, m.Images, m.Media = maps.Clone(m.Env), slices.Clone(m.Images), slices.Clone(m.Media)
	p.Manifest = &m
	p.hasAllPorts = p.offered() != nil
	steps := []func() error{
		p.checkPlaces, p.addPlacard, p.addTexts, p.addImages, p.addFiles, p.readSnapshot, p.addPorts, p.addSnapshot,
		p.addOfflineList, p.addShell, p.addPreview, p.addManifest, deliver,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return &p.Result, nil
}

// checkPlaces catches what would otherwise fail late, or put an exhibit inside its own next edition.
func (p *packer) checkPlaces() error {
	m := p.Manifest
	if p.work != nil { // which has no place on the host
		return nil
	}
	output, err := filepath.Abs(p.Output)
	if err != nil {
		return err
	}
	for i, file := range m.Files {
		place := item("files", i)
		name := m.draft.hostPath(place, file.From)
		input, err := os.Stat(name)
		if err != nil {
			return m.draft.mistake(place, "cannot read %s: %w", name, errors.Unwrap(err))
		}
		for at := output; at != filepath.Dir(at); at = filepath.Dir(at) {
			if found, err := os.Stat(at); err == nil && os.SameFile(found, input) {
				return m.draft.mistake(place, "the output must lie outside %s, which is being packed", name)
			}
		}
	}
	if p.SingleFile {
		return checkReplaceable(p.Output)
	}
	return nil
}

// addImages copies in the images that the manifest names, so that the exhibit is complete in itself.
func (p *packer) addImages() error {
	m := p.Manifest
	if p.Site == nil {
		return nil
	}
	for i, address := range m.Images {
		place := item("images", i)
		layer, err := openImage(func(name string) ([]byte, error) { return m.draft.readFile(place, name) }, filepath.ToSlash(address))
		if err == nil {
			address, err = copyImage(p.stage.below(imageFolder), layer)
		}
		if err != nil {
			return m.draft.mistake(place, "%w", err)
		}
		m.Images[i], p.layers = path.Join(imageFolder, address), append(p.layers, fsimage.Layer{Image: layer})
	}
	return nil
}

// openTree returns the base system under the layers so far.
func (p *packer) openTree(store vfs.Store) (*vfs.FS, error) {
	base, err := image.Base()
	layers := p.layers
	if p.hasAllPorts {
		layers = slices.Concat([]fsimage.Layer{{Image: p.Ports.Image}}, layers)
	}
	if err == nil {
		base, err = fsimage.Overlay(base, layers...)
	}
	if err != nil {
		return nil, err
	}
	return vfs.New(vfs.Options{Image: base, Store: store})
}

// isWhole is false if an image was left where it is. That may have the program, a medium or the X server.
func (p *packer) isWhole() bool { return len(p.layers) == len(p.Manifest.Images) }

func (p *packer) addFiles() (err error) {
	m := p.Manifest
	var store vfs.Store
	// On a disk, so that an exhibit can be larger than memory.
	if p.work == nil {
		if store, err = folderstore.Open(filepath.Join(p.Scratch, "disk")); err != nil {
			return err
		}
	}
	tree, err := p.openTree(store)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, tree.Close()) }()
	if err := p.applyChanges(tree); err != nil {
		return err
	}
	in := &installer{Manifest: m, fs: tree, progress: p.Progress, salvage: p.Salvage}
	if err := in.installAll(); err != nil {
		return err
	}
	p.installed, p.Reports, p.Start = in, in.reports, in.chooseStart()
	if len(m.Files) > 0 && len(in.runnable()) == 0 && in.Command == nil && m.Snapshot == "" {
		p.Notes = append(p.Notes, "Nothing among the files can run, so a visitor gets only a shell.")
	}
	isWhole, media := p.isWhole(), rack{Manifest: m, fs: tree}
	defer media.close()
	if err := media.mountAll(isWhole); err != nil {
		return err
	}
	if p.Media = media.reports; isWhole && m.Snapshot == "" {
		if err := in.checkCommand(); err != nil {
			return err
		}
	}
	if err := media.unmountAll(); err != nil {
		return err
	}
	return p.addLayer(tree, media.content)
}

func (p *packer) addLayer(tree *vfs.FS, outside map[vfs.Node]*io.SectionReader) (err error) {
	pristine, err := p.openTree(nil)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, pristine.Close()) }()
	files, err := changedFiles(tree, pristine, outside, p.Progress)
	if err != nil || len(files) == 1 { // only the root
		return err
	}
	index, err := writeImage(p.stage.below(imageFolder), files, nil)
	if err != nil {
		return err
	}
	layer, err := openImage(p.stage.read, path.Join(imageFolder, index))
	p.Manifest.Images, p.layers = append(p.Manifest.Images, path.Join(imageFolder, index)), append(p.layers, fsimage.Layer{Image: layer})
	return err
}

func (p *packer) addManifest() error {
	p.Manifest.Files, p.Manifest.Schema = nil, schemaName
	if p.Manifest.Ports != false { // which still holds when it is packed again
		p.Manifest.Ports = nil
	}
	text, err := p.Manifest.encode()
	if err != nil {
		return err
	}
	return errors.Join(p.stage.write(manifestName, text), p.stage.write(schemaName, Schema))
}

func (p *packer) deliver() error {
	if len(p.Taken) > 0 {
		p.Source = filepath.Join(p.Output, ports.Folder)
	}
	if p.Site == nil {
		return p.moveFolder()
	}
	site, err := p.Site()
	if err != nil {
		return fmt.Errorf("the emulator's page: %w", err)
	}
	if p.SingleFile {
		return p.writeSingleFile(site)
	}
	if err := p.addSite(site); err != nil {
		return err
	}
	return p.moveFolder()
}

// filesIn lists the files of a tree, apart from hidden ones and those below the given names.
func filesIn(tree fs.FS, except ...string) (names []string, err error) {
	err = fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		switch skipped := slices.Contains(except, name) || strings.HasPrefix(entry.Name(), "."); {
		case skipped && entry.IsDir():
			return fs.SkipDir
		case !skipped && !entry.IsDir():
			names = append(names, name)
		}
		return nil
	})
	return names, err
}
