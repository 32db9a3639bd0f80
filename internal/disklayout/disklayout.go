// Package disklayout works out where the file systems of a whole disk belong.
package disklayout

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
)

const (
	maxTable    = 64 << 10 // bytes of fstab that are read
	rootGroup   = "/dev/vg00"
	logicalName = "lvol"
	logicalBits = 0xff // of a logical volume's device number
)

// A Place is where one part of an image belongs. Its Err may say that the part cannot be opened.
type Place struct {
	Path string // absolute and clean
	*media.Part
}

// Of returns the places of an image's file systems, each after those that it lies within.
//
// If the image holds a system's root, that is first, at "/". The others are where its /etc/fstab
// puts them, or else where they were last mounted. A disk with several file systems but no root has
// nothing at "/", and each at its name, as in "/lvol1". Any other image has one volume, at "/".
// An error of the image's source is passed on, so that the call can be repeated.
func Of(image *media.Image) ([]Place, error) {
	usual, err := image.Choose(media.Options{})
	if err != nil {
		return nil, err
	}
	sections := slices.DeleteFunc(slices.Clone(image.Parts), func(part *media.Part) bool {
		return part.Info.Type == "" || part.Name == part.Info.Type
	})
	if len(sections) < 2 {
		return []Place{{"/", usual}}, nil
	}
	root, err := usual.Open(media.Options{})
	var places []Place
	if err == nil {
		places, err = listedPlaces(root, sections)
	}
	if err != nil && !volume.IsVerdict(err) {
		return nil, err
	}
	if places == nil && usual.Info.MountPoint != "/" {
		for _, part := range sections {
			places = append(places, Place{"/" + part.Name, part})
		}
		return places, nil
	}
	for _, part := range sections {
		places = append(places, Place{part.Info.MountPoint, part})
	}
	return settle(usual, places), nil
}

// settle keeps the first claim on each part and on each path.
func settle(root *media.Part, claims []Place) []Place {
	places := []Place{{"/", root}}
	for _, claim := range claims {
		claim.Path = path.Clean(claim.Path)
		taken := func(p Place) bool { return p.Part == claim.Part || p.Path == claim.Path }
		if path.IsAbs(claim.Path) && !slices.ContainsFunc(places, taken) {
			places = append(places, claim)
		}
	}
	slices.SortFunc(places, func(a, b Place) int { return cmp.Compare(a.Path, b.Path) })
	return places
}

// An entry is the start of a line of fstab(4).
type entry struct{ device, dir string }

func parseTable(text string) (entries []entry) {
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		fields := strings.Fields(line)
		if len(fields) >= 3 && !slices.Contains([]string{"swap", "swapfs", "dump", "ignore", "nfs", "lofs"}, fields[2]) {
			entries = append(entries, entry{fields[0], fields[1]})
		}
	}
	return entries
}

// listedPlaces returns nil if the volume has no table of file systems.
func listedPlaces(root volume.FS, sections []*media.Part) ([]Place, error) {
	files := finder{root, map[volume.ID][]volume.Entry{}}
	table, err := files.find("/etc/fstab")
	if err != nil || table.Attr.Type() != volume.TypeRegular {
		return nil, err
	}
	text := make([]byte, min(table.Attr.Size, maxTable))
	if n, err := root.ReadAt(table.ID, text, 0); n < len(text) {
		return nil, err
	}
	entries, group, places := parseTable(string(text)), rootGroup, []Place{}
	if i := slices.IndexFunc(entries, func(e entry) bool { return e.dir == "/" }); i >= 0 && path.Dir(entries[i].device) != "/dev" {
		group = path.Dir(entries[i].device)
	}
	for _, e := range entries {
		if path.Dir(e.device) != group { // it is on other disks
			continue
		}
		// LVM keeps only numbers on the disk. A volume's name is that of its special file.
		name := path.Base(e.device)
		switch special, err := files.find(e.device); {
		case err != nil && !volume.IsVerdict(err):
			return nil, err
		case special.Attr.Type() == volume.TypeBlock:
			name = logicalName + strconv.Itoa(int(special.Attr.Device&logicalBits))
		}
		if i := slices.IndexFunc(sections, func(part *media.Part) bool { return part.Name == name }); i >= 0 {
			places = append(places, Place{e.dir, sections[i]})
		}
	}
	return places, nil
}

// A finder looks up paths, and reads each directory once.
type finder struct {
	volume   volume.FS
	listings map[volume.ID][]volume.Entry
}

// find follows no symbolic link. For a missing file it returns one with no type.
func (f finder) find(name string) (file volume.File, err error) {
	file = volume.File{ID: f.volume.Root(), Attr: volume.Attr{Mode: volume.TypeDir}}
	for component := range strings.SplitSeq(strings.Trim(name, "/"), "/") {
		if file.Attr.Type() != volume.TypeDir {
			return volume.File{}, nil
		}
		entries, known := f.listings[file.ID]
		if !known {
			entries, err = f.volume.ReadDir(file.ID)
			f.listings[file.ID] = entries
		}
		i := slices.IndexFunc(entries, func(e volume.Entry) bool { return e.Name == component })
		if err != nil || i < 0 {
			return volume.File{}, err
		}
		file.ID = entries[i].ID
		if file.Attr, err = f.volume.Stat(file.ID); err != nil {
			return volume.File{}, err
		}
	}
	return file, nil
}
