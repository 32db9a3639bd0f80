package ports

// This file describes the catalogue, which says what each port is and which files are its own.

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/quadrant-emu/quadrant/format/fsimage"
)

// CatalogueVersion is that of the catalogues that this release reads and writes.
const CatalogueVersion = 1

// DocumentFolder has a folder for each port, in a machine.
const DocumentFolder = "/usr/local/share/doc"

// A Catalogue is the content of CatalogueFile.
type Catalogue struct {
	Version int `json:"version"`
	// Index names the image's index, in Folder.
	Index string `json:"index"`
	// Scripts are the files of SourceFolder that run the recipes.
	Scripts []string `json:"scripts"`
	Ports   []*Port  `json:"ports"`
}

// A Port is what one recipe builds.
type Port struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	Version string `json:"version"`
	Licence string `json:"licence"`
	// Needs names the ports that it was built with.
	Needs   []string `json:"needs,omitempty"`
	Sources []Source `json:"sources,omitempty"`
	// Files are its paths in a machine, without the directories.
	Files []string `json:"files"`
}

// A Source is a file of SourceFolder that a port was built from.
type Source struct {
	// Package is Debian's name for it, or "" for code of Quadrant's own.
	Package string `json:"package,omitempty"`
	File    string `json:"file"`
	SHA256  string `json:"sha256"`
}

// Recipe names the port's recipe, in SourceFolder.
func (p *Port) Recipe() string { return p.Name + ".port" }

// LicenceFile is the place of its licence in the site.
func (p *Port) LicenceFile() string { return Folder + "/licences/" + p.Name + ".txt" }

// Documents is the folder of a machine that has its licence.
func (p *Port) Documents() string { return DocumentFolder + "/" + p.Name }

// A Set is the ports that have been built.
type Set struct {
	Catalogue
	Image *fsimage.Image
	// Site has Folder.
	Site fs.FS
}

// Find returns the ports, or nil if they have not been built.
func Find() (*Set, error) {
	files, place, required := find()
	if files == nil {
		return nil, nil
	}
	set, err := Open(files)
	switch {
	case errors.Is(err, fs.ErrNotExist) && required:
		return nil, fmt.Errorf("QUADRANT_PORTS is %s, which has no %s", place, CatalogueFile)
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("the ports in %s: %w", place, err)
	}
	return set, nil
}

// Open reads the ports of a site.
func Open(site fs.FS) (*Set, error) {
	set := &Set{Site: site}
	text, err := fs.ReadFile(site, CatalogueFile)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(text, &set.Catalogue); err != nil {
		return nil, fmt.Errorf("%s: %w", CatalogueFile, err)
	}
	if set.Version != CatalogueVersion || slices.Contains(set.Ports, nil) {
		return nil, fmt.Errorf("%s is not of version %d: build the ports again", CatalogueFile, CatalogueVersion)
	}
	set.Image, err = open(site, Folder+"/"+set.Index)
	return set, err
}

// Named returns a port, or nil.
func (c *Catalogue) Named(name string) *Port {
	if i := slices.IndexFunc(c.Ports, func(p *Port) bool { return p.Name == name }); i >= 0 {
		return c.Ports[i]
	}
	return nil
}
