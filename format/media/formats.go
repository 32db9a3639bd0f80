package media

import (
	"io"

	"github.com/quadrant-emu/quadrant/format/volume"
)

// format is one kind of volume.
type format struct {
	name string // as in [volume.Info.Type]
	open func(r io.ReaderAt, size int64, options Options) (volume.FS, error)
}

// formats lists the readers, those with the surest signatures first.
func formats() []*format {
	return []*format{}
}

// Types lists the types of volume, as [volume.Info] and mnttab(4) name them.
func Types() []string {
	var names []string
	for _, format := range formats() {
		names = append(names, format.name)
	}
	return names
}
