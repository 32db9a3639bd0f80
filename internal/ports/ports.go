// Package ports finds the third-party programs that make ports has built, and lays them over the base image.
package ports

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/site"
)

// The ports' places in the site.
const (
	// Folder has their image and licences.
	Folder = "ports"
	// CatalogueFile lists them, and names the image's index.
	CatalogueFile = Folder + "/catalogue.json"
	// OutlineFile is what a page reads at its start, in place of the index.
	OutlineFile = Folder + "/outline.bin"
	// SourceFolder has their tarballs and recipes, which SourcePage lists.
	SourceFolder = Folder + "/source"
	SourcePage   = SourceFolder + "/index.html"
	// SourceElsewherePage takes the place of SourcePage in a binary, which goes without the tarballs.
	SourceElsewherePage = SourceFolder + "/.elsewhere.html"
)

// ProgramFolders are those of a machine in which ports put their commands.
var ProgramFolders = []string{"/usr/bin", "/usr/bin/X11", "/usr/local/bin", "/usr/contrib/bin", "/usr/contrib/bin/X11", "/usr/games", "/usr/sbin"}

// IndexName names an index after its SHA-256.
func IndexName(sum fsimage.Hash) string { return fmt.Sprintf("%x.index.bin", sum[:8]) }

// builtIn is where make ports leaves its part of the site, in a checkout.
const builtIn = "build/ports/site"

// Over returns base with the ports on it, or base itself if they have not been built. Only their index is read now.
func Over(base *fsimage.Image) (*fsimage.Image, error) {
	files, place, required := find()
	if files == nil {
		return base, nil
	}
	indexes, _ := fs.Glob(files, Folder+"/*.index.bin") // only a bad pattern fails
	switch {
	case len(indexes) == 0 && required:
		return nil, fmt.Errorf("QUADRANT_PORTS is %s, which has no %s/*.index.bin", place, Folder)
	case len(indexes) == 0:
		return base, nil
	case len(indexes) > 1: // A site that was refreshed while in use keeps the older ones.
		set, err := Open(files)
		if err != nil {
			return nil, fmt.Errorf("the ports in %s: %w", place, err)
		}
		return fsimage.Overlay(base, fsimage.Layer{Image: set.Image})
	}
	layer, err := open(files, indexes[0])
	if err != nil {
		return nil, fmt.Errorf("the ports in %s: %w", place, err)
	}
	return fsimage.Overlay(base, fsimage.Layer{Image: layer})
}

// find returns the site that may have ports. It never builds one.
func find() (files fs.FS, place string, required bool) {
	if folder := os.Getenv("QUADRANT_PORTS"); folder != "" {
		return os.DirFS(folder), folder, true
	}
	if files := site.Embedded(); files != nil {
		return files, "this binary", false
	}
	if checkout := site.Checkout(); checkout != "" {
		folder := filepath.Join(checkout, filepath.FromSlash(builtIn))
		return os.DirFS(folder), folder, false
	}
	return nil, "", false
}

func open(files fs.FS, name string) (*fsimage.Image, error) {
	index, err := fs.ReadFile(files, name)
	if err != nil {
		return nil, err
	}
	return fsimage.OpenRemote(index, func(hash fsimage.Hash) ([]byte, error) {
		return fs.ReadFile(files, Folder+"/"+hash.Path())
	})
}
