package engines

// This file has the places for profiles that need no browser.

import (
	"cmp"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/profile"
)

// ShippedIn returns a source of the profiles that an image has in profile.Folder.
func ShippedIn(image *fsimage.Image) func(name string) []byte {
	return func(name string) (data []byte) {
		file := find(image, path.Join(profile.Folder, name))
		if file == nil || file.Size > profile.MaxSize {
			return nil
		}
		for _, extent := range file.Extents { // a profile has no holes
			chunk, err := image.Read(extent.Chunk.Hash)
			if err != nil {
				return nil
			}
			data = append(data, chunk...)
		}
		return data
	}
}

func find(image *fsimage.Image, name string) *fsimage.Inode {
	inode := 0
	for part := range strings.SplitSeq(name[1:], "/") {
		i, found := slices.BinarySearchFunc(image.Entries, part, func(e fsimage.Entry, part string) int {
			return cmp.Or(cmp.Compare(e.Dir, inode), cmp.Compare(e.Name, part))
		})
		if !found {
			return nil
		}
		inode = image.Entries[i].Inode
	}
	return &image.Inodes[inode]
}

// KeepIn has a library also read and write profiles in a folder of the host, which it makes.
func KeepIn(library *profile.Library, folder string) error {
	library.Sources = append(library.Sources, func(name string) []byte {
		file, err := os.Open(filepath.Join(folder, name))
		if err != nil {
			return nil
		}
		defer file.Close()
		data, _ := io.ReadAll(io.LimitReader(file, profile.MaxSize+1)) // a part of one fails its checksum
		return data
	})
	library.Keep = func(name string, data []byte) { _ = os.WriteFile(filepath.Join(folder, name), data, 0o666) }
	return os.MkdirAll(folder, 0o777)
}
