package importer

// This file turns the image of a CD or a disk into entries, or into trees in which to look for depots.

import (
	"bytes"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/disklayout"
	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const imageLayer = "disk image"

var errBeyondStart = errors.New("only the start of the data is at hand")

// startReader reads the start of a stream.
type startReader []byte

func (start startReader) ReadAt(p []byte, offset int64) (int, error) {
	if offset+int64(len(p)) > int64(len(start)) {
		return 0, errBeyondStart
	}
	return copy(p, start[offset:]), nil
}

// mayBeImage goes by the first sniffSize bytes. It may be wrong to say yes, since a partition can start anywhere.
func mayBeImage(start []byte, whole *blob) bool {
	size := int64(mostExpansion)
	if whole != nil {
		size = whole.size
	} else if len(start) < sniffSize {
		size = int64(len(start))
	}
	_, err := media.Open(startReader(start), size)
	return !errors.Is(err, volume.ErrFormat) && contentOf(start) == otherContent && !bytes.HasPrefix(start, []byte("\x7fELF"))
}

// isImage reports whether a file is an image that can be opened.
func isImage(data *blob) bool {
	const smallest = 32 << 10
	if data.size < smallest {
		return false
	}
	image, err := media.Open(data, data.size)
	if err != nil {
		return false // if the file cannot be read, whoever needs it will say so
	}
	part, err := image.Choose(media.Options{})
	return err == nil && part.Err == nil
}

// blameImage turns a reader's verdict into a refusal.
func blameImage(err error) error {
	switch {
	case errors.Is(err, volume.ErrUnsupported), errors.Is(err, volume.ErrFormat):
		return refuse(Unsupported, "%s", plaintext.Printable(err.Error()))
	case errors.Is(err, volume.ErrDamaged):
		return refuse(Damaged, "%s", plaintext.Printable(err.Error()))
	}
	return err
}

func (u *unpacking) listImage(in input) (entries []entry, err error) {
	if in.whole == nil {
		if in.whole, err = u.store(in); err != nil {
			return nil, err
		}
	}
	image, err := media.Open(in.whole, in.whole.size)
	if errors.Is(err, volume.ErrFormat) {
		start, err := in.whole.start(headSize)
		u.noteForeign(in.name, start)
		return u.keepWhole(in), err
	} else if err != nil {
		return nil, blameImage(err)
	}
	u.layers[len(u.layers)-1] = image.Description
	volumes, err := u.openVolumes(image)
	if err != nil {
		return nil, err
	}
	if u.isChoosing() {
		s := search{Job: u.Job}
		if err := s.inVolumes(volumes, ""); err != nil {
			return nil, err
		}
		return nil, u.addFound(s.found)
	}
	for _, v := range volumes {
		if entries, err = v.walk(entries); err != nil {
			return nil, err
		}
		u.ignoresCase = u.ignoresCase || !v.isUnix
	}
	return entries, nil
}

// An imageVolume is one volume of an image.
type imageVolume struct {
	*Job
	volume.FS
	place  string // below the top of the image
	fold   func(string) string
	isUnix bool // it keeps exact names, owners and modes
	files  map[volume.ID]*file
	dirs   map[string]map[string]volume.ID // by path and folded name
}

// openVolumes opens the volumes that mounting the image would show.
func (j *Job) openVolumes(image *media.Image) (volumes []*imageVolume, err error) {
	places, err := disklayout.Of(image)
	if err != nil {
		return nil, blameImage(err)
	}
	for _, place := range places {
		opened, err := place.Open(media.Options{CDCase: true})
		if err = blameImage(err); place.Path != "/" && isFault(err) {
			j.note("The volume %s was left out: %v.", place.Name, err)
			continue
		} else if err != nil {
			return nil, err
		}
		v := &imageVolume{
			Job: j, FS: opened, place: path.Join(".", place.Path), fold: func(name string) string { return name },
			files: map[volume.ID]*file{}, dirs: map[string]map[string]volume.ID{},
		}
		if folder, folds := opened.(volume.Folder); folds {
			v.fold = folder.Fold
		}
		v.isUnix = v.fold("A") != v.fold("a")
		volumes = append(volumes, v)
	}
	if len(volumes) == 0 {
		return nil, refuse(Unsupported, "none of the image's volumes can be read")
	}
	return volumes, nil
}

func (v *imageVolume) walk(entries []entry) ([]entry, error) {
	err := volume.Walk(v.FS, func(found volume.File) error {
		f, err := v.fileOf(found.ID)
		if err != nil {
			return about(found.Path, err)
		}
		if entries = append(entries, entry{path.Join(v.place, found.Path), f}); f.data != nil {
			if err := v.checkSize(found.Path, f.data.size); err != nil {
				return err
			}
		}
		return v.countFiles(1)
	})
	return entries, blameImage(err)
}

func (v *imageVolume) fileOf(id volume.ID) (*file, error) {
	if known := v.files[id]; known != nil {
		return known, nil
	}
	attr, err := v.Stat(id)
	if err != nil {
		return nil, blameImage(err)
	}
	f := newFile(attr.Type())
	if f.modTime, f.device = attr.Mtime, attr.Device; v.isUnix {
		f.mode, f.uid, f.gid = int64(attr.Mode&permissionBits), int64(attr.UID), int64(attr.GID)
	}
	switch f.kind {
	case abi.S_IFREG:
		f.data = &blob{ReaderAt: volumeReader{v, id}, size: attr.Size}
	case abi.S_IFLNK:
		if f.target, err = v.Readlink(id); err != nil {
			return nil, blameImage(err)
		}
	}
	v.files[id] = f
	return f, nil
}

type volumeReader struct {
	*imageVolume
	id volume.ID
}

func (r volumeReader) ReadAt(p []byte, offset int64) (int, error) {
	// A hole is read without touching the source, which is where the job otherwise pauses.
	if err := r.pause(); err != nil {
		return 0, err
	}
	count, err := r.FS.ReadAt(r.id, p, offset)
	if errors.Is(err, io.EOF) {
		return count, err
	}
	return count, blameImage(err)
}

// lookup follows no symbolic links.
func (v *imageVolume) lookup(name string) (id volume.ID, found bool, err error) {
	id, dir := v.Root(), "."
	for part := range strings.SplitSeq(path.Clean(name), "/") {
		if part == "." {
			continue
		}
		if v.dirs[dir] == nil {
			if v.dirs[dir], err = v.index(id); err != nil {
				return 0, false, about(dir, err)
			}
		}
		if id, found = v.dirs[dir][v.fold(part)]; !found {
			return 0, false, nil
		}
		dir = path.Join(dir, part)
	}
	return id, true, nil
}

// index returns nothing for a file that is no directory.
func (v *imageVolume) index(dir volume.ID) (map[string]volume.ID, error) {
	f, err := v.fileOf(dir)
	if err != nil || f.kind != abi.S_IFDIR {
		return nil, err
	}
	entries, err := v.ReadDir(dir)
	if err != nil {
		return nil, blameImage(err)
	}
	index := make(map[string]volume.ID, len(entries))
	for i := range entries {
		first := entries[len(entries)-1-i] // of two that fold alike, the first counts
		index[v.fold(first.Name)] = first.ID
	}
	return index, v.countNames(len(entries))
}

func (v *imageVolume) find(name string) (*file, error) {
	id, found, err := v.lookup(name)
	if !found {
		return nil, err
	}
	return v.fileOf(id)
}

func (v *imageVolume) list(dir string) (entries []entry, err error) {
	id, found, err := v.lookup(dir)
	if !found {
		return nil, err
	}
	listed, err := v.ReadDir(id)
	if err != nil {
		return nil, blameImage(err)
	}
	for _, e := range listed {
		f, err := v.fileOf(e.ID)
		if err != nil {
			if err = v.passOver(path.Join(dir, e.Name), err); err != nil {
				return nil, err
			}
			continue
		}
		entries = append(entries, entry{e.Name, f})
	}
	return entries, nil
}
