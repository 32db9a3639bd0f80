package inspect

// This file surveys the image of a CD or a disk.

import (
	"errors"
	"fmt"
	"path"
	"slices"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/disklayout"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A MediumReport describes an image. Its paths are those within the image, as it is when mounted whole.
type MediumReport struct {
	Description string
	Size        int64
	Volumes     []*Volume
	// MountPoint is where the image was mounted to try its programs. If it could not be, Err says why.
	MountPoint string
	Err        error

	Programs  []MediumProgram // those that will run first
	Unchecked int             // programs beyond MediumOptions.MaxPrograms
	Libraries []string

	// Products and Notes are for the caller to fill in, since the importer finds depots.
	Products []MediumProduct
	Notes    []string
}

// A Volume is one part of an image.
type Volume struct {
	*media.Part
	Path   string // empty if it is mounted only when asked for by name
	Files  []VolumeFile
	Faults []string // what could not be read
}

// A VolumeFile is one name on a volume.
type VolumeFile struct {
	volume.File
	Target string // of a symbolic link
}

// A MediumProduct is software in a depot on an image.
type MediumProduct struct {
	Depot, Selection, Revision, Title string
	Bytes                             int64
}

// MediumOptions says how to try an image's programs.
type MediumOptions struct {
	Options
	MaxPrograms int // to check; 0 for all
}

// Medium mounts a medium and surveys it through image, which is the same data opened on a source that blocks.
// It reads every directory, and the start of what may be a program.
func Medium(tree *vfs.FS, medium *vfs.Medium, image *media.Image, options MediumOptions) (*MediumReport, error) {
	places, err := disklayout.Of(image)
	if err != nil {
		return nil, err
	}
	r := &MediumReport{Description: image.Description, Size: medium.Size(), MountPoint: "/mnt"}
	if len(places) == 1 && places[0].Info.Type == "cdfs" {
		r.MountPoint = "/cdrom"
	}
	r.Err = tree.Await(func() error { return medium.Mount(r.MountPoint, vfs.VolumeOptions{}) })
	var programs []string
	for _, part := range image.Parts {
		v := &Volume{Part: part}
		if i := slices.IndexFunc(places, func(place disklayout.Place) bool { return place.Part == part }); i >= 0 {
			v.Path = places[i].Path
		}
		if r.Volumes = append(r.Volumes, v); part.Err != nil {
			continue
		}
		opened, err := part.Open(media.Options{})
		if err != nil {
			return nil, err
		}
		w := walker{Volume: v, fs: opened, seen: map[volume.ID]bool{}}
		if err := w.walk(".", opened.Root(), 0); err != nil {
			return nil, err
		}
		if v.Path != "" && r.Err == nil {
			programs, r.Libraries = append(programs, w.programs...), append(r.Libraries, w.libraries...)
		}
	}
	r.checkPrograms(tree, programs, options)
	return r, nil
}

// walker differs from [volume.Walk] in going on past damage, of which an archivist wants the whole list.
type walker struct {
	*Volume
	fs                  volume.FS
	seen                map[volume.ID]bool
	names               int
	programs, libraries []string
}

// fault notes what is wrong with a file. It returns an error only if the image itself cannot be read.
func (w *walker) fault(name string, err error) error {
	if errors.Is(err, volume.ErrDamaged) || errors.Is(err, volume.ErrUnsupported) {
		w.Faults = append(w.Faults, fmt.Sprintf("%s: %v", w.pathOf(name), err))
		return nil
	}
	return err
}

func (v *Volume) pathOf(name string) string {
	if v.Path == "" {
		return v.Name + ":" + path.Join("/", name)
	}
	return path.Join(v.Path, name)
}

func (w *walker) walk(name string, id volume.ID, depth int) error {
	attr, err := w.fs.Stat(id)
	if err != nil {
		return w.fault(name, err)
	}
	file := VolumeFile{File: volume.File{Path: name, ID: id, Attr: attr}}
	switch attr.Type() {
	case volume.TypeSymlink:
		file.Target, err = w.fs.Readlink(id)
	case volume.TypeRegular:
		err = w.sniff(file.File)
	}
	if name != "." {
		w.Files = append(w.Files, file)
	}
	switch {
	case attr.Type() != volume.TypeDir:
		return w.fault(name, err)
	case w.seen[id]:
		return w.fault(name, fmt.Errorf("%w: the directory is also in another place", volume.ErrDamaged))
	case depth == volume.MaxDepth:
		return w.fault(name, fmt.Errorf("%w: directories are more than %d deep", volume.ErrUnsupported, volume.MaxDepth))
	case w.names > volume.MaxEntries:
		return nil
	}
	w.seen[id] = true
	entries, err := w.fs.ReadDir(id)
	if w.names += len(entries); w.names > volume.MaxEntries {
		err = fmt.Errorf("%w: the listing stops at %d names", volume.ErrUnsupported, volume.MaxEntries)
	}
	if err != nil {
		return w.fault(name, err)
	}
	for _, entry := range entries {
		if err := w.walk(path.Join(name, entry.Name), entry.ID, depth+1); err != nil {
			return err
		}
	}
	return nil
}
