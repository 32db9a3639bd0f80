package media

import (
	"io"

	"github.com/quadrant-emu/quadrant/format/dos"
	"github.com/quadrant-emu/quadrant/format/hfs"
	"github.com/quadrant-emu/quadrant/format/iso9660"
	"github.com/quadrant-emu/quadrant/format/lif"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/format/vxfs"
)

// format is one kind of volume.
type format struct {
	name string // as in [volume.Info.Type]
	open func(r io.ReaderAt, size int64, options Options) (volume.FS, error)
}

// formats lists the readers, those with the surest signatures first.
func formats() []*format {
	return []*format{
		{"cdfs", func(r io.ReaderAt, size int64, o Options) (volume.FS, error) {
			return asFS(iso9660.Open(r, size, iso9660.Options{CDCase: o.CDCase, NoRockRidge: o.NoRockRidge, NoJoliet: o.NoJoliet}))
		}},
		{"vxfs", func(r io.ReaderAt, size int64, _ Options) (volume.FS, error) { return vxfs.Open(r, size) }},
		{"hfs", func(r io.ReaderAt, size int64, _ Options) (volume.FS, error) { return hfs.Open(r, size) }},
		{"dos", func(r io.ReaderAt, size int64, _ Options) (volume.FS, error) { return asFS(dos.Open(r, size)) }},
		{bootType, func(r io.ReaderAt, size int64, _ Options) (volume.FS, error) { return asFS(lif.Open(r, size)) }},
	}
}

// asFS keeps a nil pointer out of the interface.
func asFS(opened volume.FS, err error) (volume.FS, error) {
	if err != nil {
		return nil, err
	}
	return opened, nil
}

// Types lists the types of volume, as [volume.Info] and mnttab(4) name them.
func Types() []string {
	var names []string
	for _, format := range formats() {
		names = append(names, format.name)
	}
	return names
}
