package ownsystem

// This file lists the files of what the user has brought.

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/disklayout"
	"github.com/quadrant-emu/quadrant/internal/importer"
)

// A Source is a user's system.
type Source struct {
	name string
	list func() (files []fsimage.File, notes []string, err error)
}

func imported(name string, source importer.Source) Source {
	return Source{name, func() ([]fsimage.File, []string, error) {
		files, err := importer.List(source)
		return files, nil, err
	}}
}

// Folder is a folder with the given files.
func Folder(name string, files []importer.File) Source {
	return imported(name, importer.Folder(name, files))
}

// Host is a folder of the host, or a file as for Data, which stays open.
func Host(name string) (Source, error) {
	info, err := os.Stat(name)
	if err != nil || info.IsDir() {
		return imported(name, importer.Host(name)), err
	}
	file, err := os.Open(name)
	if err != nil {
		return Source{}, err
	}
	// A disk's own device has its size nowhere else.
	size, err := file.Seek(0, io.SeekEnd)
	return Data(filepath.Base(name), file, size), err
}

// Data is the image of a disk or a CD, an archive or a depot. It is read for as long as the machine runs.
func Data(name string, data io.ReaderAt, size int64) Source {
	other := imported(name, importer.Data(name, data, size))
	return Source{name, func() ([]fsimage.File, []string, error) {
		image, err := media.Open(data, size)
		if errors.Is(err, volume.ErrFormat) {
			return other.list()
		}
		var d disk
		if err == nil {
			err = d.read(image)
		}
		if errors.Is(err, errDepot) {
			return other.list()
		} else if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", name, err)
		}
		return d.files, d.notes, nil
	}}
}

// errDepot says that an image is an installation CD, whose files are not yet in their places.
var errDepot = errors.New("it is a depot")

// A disk gathers the files of an image's volumes.
type disk struct {
	places []disklayout.Place
	files  []fsimage.File
	notes  []string
}

// read goes on without a file system other than the root that cannot be opened.
func (d *disk) read(image *media.Image) (err error) {
	if d.places, err = disklayout.Of(image); err != nil {
		return err
	}
	for _, place := range d.places {
		if place.Err != nil && place.Path != "/" {
			d.notes = append(d.notes, fmt.Sprintf("%q (%s) is left out: %v.", place.Path, place.Name, place.Err))
		} else if err := d.add(place.Path, place.Part); err != nil {
			return err
		}
	}
	return nil
}

// add puts a volume at a directory, less what other volumes cover.
func (d *disk) add(dir string, part *media.Part) error {
	v, err := part.Open(media.Options{CDCase: true})
	if err != nil {
		return err
	}
	firstName := map[volume.ID]string{}
	return volume.Walk(v, func(found volume.File) (err error) {
		a, name := found.Attr, path.Join(dir, found.Path)
		if name != dir && slices.ContainsFunc(d.places, func(p disklayout.Place) bool { return p.Path == name && p.Err == nil }) {
			return fs.SkipDir
		}
		file := fsimage.File{Path: name, Mode: a.Mode, UID: a.UID, GID: a.GID, Mtime: a.Mtime.Unix(), Link: firstName[found.ID]}
		switch a.Type() {
		case volume.TypeRegular:
			file.Content = volume.Open(v, found)
		case volume.TypeSymlink:
			file.Target, err = v.Readlink(found.ID)
		case volume.TypeChar, volume.TypeBlock:
			file.Rdev = a.Device
		}
		if file.Link == "" {
			firstName[found.ID] = name
		}
		switch d.files = append(d.files, file); {
		case err != nil:
			return fmt.Errorf("%q: %w", name, err)
		case name == "/catalog/INDEX" || name == "/catalog/index":
			return errDepot
		case len(d.files) > fsimage.MaxNames:
			return fmt.Errorf("it has more than the limit of %d names", fsimage.MaxNames)
		}
		return nil
	})
}
