package exhibit

// This file puts the images of CDs and disks into an exhibit. Each becomes a file of the machine, so a
// visitor fetches only the chunks that are read, and the page mounts that file.

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	mediaFolder = "/var/media"
	usualPath   = "/cdrom"
)

// A Medium is an image to mount. Packing turns From, a file of the host, into Image, a file of the machine.
type Medium struct {
	From   string `json:"from,omitempty"`
	Image  string `json:"image,omitempty"`
	Path   string `json:"path,omitempty"`
	Volume string `json:"volume,omitempty"`
	CDCase bool   `json:"cdcase,omitempty"`
}

// UnmarshalJSON also takes a bare name.
func (m *Medium) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, &m.From) == nil {
		return nil
	}
	type members Medium
	return json.Unmarshal(data, (*members)(m))
}

// checkMedia gives each medium its path.
func (m *Manifest) checkMedia() error {
	isTaken := func(name string, others []Medium) bool {
		return slices.ContainsFunc(others, func(other Medium) bool { return path.Clean(other.Path) == path.Clean(name) })
	}
	for i := range m.Media {
		medium, place := &m.Media[i], item("media", i)
		switch {
		case medium.From == "" && medium.Image == "":
			return m.draft.mistake(place, `%s needs "from", the name of an image's file`, place)
		case medium.Path != "" && isTaken(medium.Path, m.Media[:i]):
			return m.draft.mistake(place, "two images are to be mounted on %s", medium.Path)
		case medium.Path == "":
			medium.Path = numbered(usualPath, "", func(name string) bool { return isTaken(name, m.Media) })
		}
	}
	return nil
}

// numbered returns a name that is not taken, which has a number after its stem if it must.
func numbered(stem, suffix string, isTaken func(string) bool) string {
	name := stem + suffix
	for n := 2; isTaken(name); n++ {
		name = fmt.Sprint(stem, n, suffix)
	}
	return name
}

// A rack holds an exhibit's media while it is packed.
type rack struct {
	*Manifest
	fs       *vfs.FS
	files    []fs.File
	content  map[vfs.Node]*io.SectionReader // of the empty files that stand for images
	attached []*vfs.Medium
	reports  []string
}

// mountAll mounts the media as the page will, which shows that it can, and lets the command be looked for on them.
// Unless the machine is whole, an image that was packed before may lie in a layer that is not at hand.
func (r *rack) mountAll(isWhole bool) error {
	r.content = map[vfs.Node]*io.SectionReader{}
	for i := range r.Media {
		medium, place := &r.Media[i], item("media", i)
		name := cmp.Or(medium.From, medium.Image)
		var err error
		if medium.From != "" {
			err = r.add(medium, place)
		}
		if err == nil && (isWhole || medium.From != "") {
			err = r.mount(medium)
		}
		if medium.From = ""; err != nil {
			return r.draft.mistake(place, "%s: %w", name, err)
		}
	}
	return nil
}

// add gives an image its name in the machine. Its data goes from the host straight into the exhibit's chunks.
func (r *rack) add(medium *Medium, place string) error {
	name := medium.From
	opened, err := r.draft.open(place, name)
	if err != nil {
		return errors.Unwrap(err)
	}
	r.files = append(r.files, opened)
	file, seeks := opened.(interface {
		io.ReaderAt
		io.Seeker
	})
	if info, err := opened.Stat(); !seeks || err == nil && info.IsDir() {
		return errors.New(`it is a folder: give it under "files", or without --media`)
	}
	size, err := file.Seek(0, io.SeekEnd) // which a drive answers too
	if err != nil {
		return errors.Unwrap(err)
	}
	if medium.Image == "" {
		extension := filepath.Ext(name)
		medium.Image = numbered(path.Join(mediaFolder, strings.TrimSuffix(filepath.Base(name), extension)), extension, func(name string) bool {
			_, err := r.fs.LookupLink(superuser, name)
			return err == nil
		})
	}
	var node vfs.Node
	err = r.fs.Await(func() error {
		if err = r.fs.MkdirAll(superuser, path.Dir(medium.Image), 0o755); err == nil {
			err = r.fs.WriteFile(superuser, medium.Image, nil, 0o444)
		}
		if err == nil {
			node, err = r.fs.Lookup(superuser, medium.Image)
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("cannot be kept as %s: %w", medium.Image, err)
	}
	if r.content[node] != nil {
		return fmt.Errorf("another image is to be kept as %s", medium.Image)
	}
	node.Hold()
	r.content[node] = io.NewSectionReader(file, 0, size)
	return nil
}

func (r *rack) mount(medium *Medium) error {
	var attached *vfs.Medium
	err := r.fs.Await(func() error {
		node, err := r.fs.Lookup(superuser, medium.Image)
		if errors.Is(err, abi.ENOENT) {
			return errors.New(`the machine has no such file: give an image of your own as "from"`)
		} else if err != nil {
			return err
		}
		options := vfs.MediumOptions{Name: path.Base(medium.Image), Quick: true}
		if data := r.content[node]; data != nil {
			attached, err = r.fs.Attach(data, data.Size(), options)
		} else {
			attached, err = r.fs.AttachFile(node, options)
		}
		return err
	})
	if err != nil {
		return err
	}
	if !slices.Contains(r.attached, attached) {
		r.attached = append(r.attached, attached)
	}
	return r.fs.Await(func() error {
		image, err := attached.Image()
		if err == nil {
			err = attached.Mount(medium.Path, vfs.VolumeOptions{Options: media.Options{Part: medium.Volume, CDCase: medium.CDCase}})
		}
		if err == nil {
			r.reports = append(r.reports, fmt.Sprintf("%s: %s, mounted on %s", attached.Name(), image.Description, medium.Path))
		}
		return err
	})
}

// unmountAll leaves the machine's own files in sight.
func (r *rack) unmountAll() (err error) {
	for _, attached := range slices.Backward(r.attached) {
		err = errors.Join(err, attached.Detach())
	}
	return err
}

func (r *rack) close() {
	for _, file := range r.files {
		_ = file.Close() // it was only read
	}
}
