// Package media recognises the image of a CD or a disk, and finds the volumes in it.
//
// It keeps to the rules of package [volume]: it reads on demand, and an error of the source is passed on
// so that the call can be repeated.
package media

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// ErrNoPart says that an image has no part of the name or the type that was asked for.
var ErrNoPart = errors.New("no such volume")

// Image is what was found in an image.
type Image struct {
	Description string // for people, such as "LVM disk with a LIF boot area"
	Parts       []*Part
	usual       *Part
}

// Part is a stretch of an image that may hold a volume.
type Part struct {
	// Name is the same each time: "lvol3" for a logical volume, "part1" for a DOS partition, and the
	// volume's type, such as "hfs" or "lif", for one that starts where the image does.
	Name string
	Data io.ReaderAt
	Size int64
	// Info describes the volume. Its Type is empty if no format was recognised, as for swap space.
	Info volume.Info
	// Err says why the part cannot be opened, or is nil. It is never an error of the source.
	Err    error
	format *format
}

// Options say which volume of an image is wanted, and how it shows its names. The zero value is usual.
type Options struct {
	Part string // a [Part.Name]
	Type string // one of [Types]
	// CDCase lists plain ISO 9660 names in lower case and without a version, as "mount -o cdcase" does.
	CDCase bool
	// NoRockRidge and NoJoliet ignore those extensions of ISO 9660.
	NoRockRidge, NoJoliet bool
}

// Open recognises an image. The error is [volume.ErrFormat] if it is no image of a known kind.
func Open(r io.ReaderAt, size int64) (*Image, error) {
	whole := source.Source{Data: r, Size: size}
	image, err := open(whole)
	// Only an image that may start with a pregap is worth a read at its end.
	if unknown, ok := errors.AsType[unknownError](err); !ok || unknown.sectors == "" && len(bytes.Trim(unknown.start, "\x00")) > 0 {
		return image, err
	}
	track, which, neroErr := neroData(whole)
	if which == "" {
		return nil, cmp.Or(neroErr, err)
	}
	if image, err = open(track); err == nil {
		image.Description += ", in " + which
	}
	return image, err
}

func open(whole source.Source) (*Image, error) {
	data, sectors, err := cook(whole)
	if err != nil {
		return nil, err
	}
	image := &Image{}
	if err := image.survey(data); err != nil {
		return nil, err
	}
	if len(image.Parts) == 0 {
		start, err := data.Read(0, int(min(max(data.Size, 0), diskSector)))
		if err != nil {
			return nil, err
		}
		return nil, unknownError{sectors, start}
	}
	if sectors != "" {
		image.Description += ", in " + sectors
	}
	if image.usual, err = usual(image.Parts); err != nil {
		return nil, err
	}
	return image, nil
}

// OpenVolume opens the volume that the options choose from an image.
func OpenVolume(r io.ReaderAt, size int64, options Options) (volume.FS, error) {
	image, err := Open(r, size)
	if err != nil {
		return nil, err
	}
	part, err := image.Choose(options)
	if err != nil {
		return nil, err
	}
	return part.Open(options)
}

// Choose returns the part that the options name. If they name none it is the one that people mean by
// the image: a system's root, or else the largest volume that is not a boot area.
func (m *Image) Choose(options Options) (*Part, error) {
	fits := func(part *Part) bool {
		return (options.Part == "" || options.Part == part.Name) && (options.Type == "" || options.Type == part.Info.Type)
	}
	if fits(m.usual) {
		return m.usual, nil
	}
	if i := slices.IndexFunc(m.Parts, fits); i >= 0 {
		return m.Parts[i], nil
	}
	wanted := "volume"
	if options.Type != "" {
		wanted = options.Type + " volume"
	}
	if options.Part != "" {
		wanted += fmt.Sprintf(" called %q", options.Part)
	}
	return nil, fmt.Errorf("%w: the image has no %s; it has %s", ErrNoPart, wanted, m.list())
}

func (m *Image) list() string {
	var names []string
	for _, part := range m.Parts {
		if kind := part.Info.Type; kind != "" && kind != part.Name {
			names = append(names, part.Name+" ("+kind+")")
		} else {
			names = append(names, part.Name)
		}
	}
	return strings.Join(names, ", ")
}

// Open opens the part's volume afresh. Of the options it heeds those about names.
func (p *Part) Open(options Options) (volume.FS, error) {
	if p.Err != nil {
		return nil, p.Err
	}
	return p.format.open(p.Data, p.Size, options)
}
