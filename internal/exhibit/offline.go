package exhibit

// This file lists the chunks that the page keeps for use offline before any program has read them.

import (
	"path"
	"strings"
)

// mostKeptAhead bounds the data of those chunks.
const mostKeptAhead = 48 << 20

// addOfflineList is for a display, whose programs read more code and fonts with each menu and dialog.
// It takes whole images, lowest first, as long as they fit.
func (p *packer) addOfflineList() error {
	if p.Manifest.Display == nil || p.Site == nil || p.SingleFile {
		return nil
	}
	var names []string
	size := 0
	for _, layer := range p.layers {
		for _, chunk := range layer.Image.Chunks {
			size += chunk.Size
		}
		if size > mostKeptAhead {
			break
		}
		for _, chunk := range layer.Image.Chunks {
			names = append(names, chunk.Hash.Path())
		}
	}
	if len(names) == 0 {
		return nil
	}
	name, err := writeByContent(p.stage.below(imageFolder), "offline", []byte(strings.Join(names, "\n")))
	p.offlineList = path.Join(imageFolder, name)
	return err
}
