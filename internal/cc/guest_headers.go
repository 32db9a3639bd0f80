package cc

// This file gives gcc the headers that ports have installed in the machine.

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const guestIncludes = "/usr/include"

// installHeaders returns a folder with the regular files of the image's /usr/include, or "" if there are none.
// Their data is read only if the cache lacks them.
func installHeaders(image *fsimage.Image) (string, error) {
	hash, paths, wanted := sha256.New(), map[int]string{}, map[string]string{}
	for _, entry := range image.Entries {
		path, inode := paths[entry.Dir]+"/"+entry.Name, &image.Inodes[entry.Inode]
		paths[entry.Inode] = path
		name, isHeader := strings.CutPrefix(path, guestIncludes+"/")
		if !isHeader || inode.Mode&abi.S_IFMT != abi.S_IFREG || !filepath.IsLocal(name) {
			continue
		}
		wanted[path] = name
		fmt.Fprintln(hash, name, inode.Size)
		for _, extent := range inode.Extents {
			hash.Write(extent.Chunk.Hash[:])
		}
	}
	if len(wanted) == 0 {
		return "", nil
	}
	return install(hash, func(dir string) error {
		for _, file := range image.Files() {
			if name := wanted[file.Path]; name != "" && file.Content != nil {
				if err := copyHeader(filepath.Join(dir, name), file.Content); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func copyHeader(path string, content io.Reader) error {
	data, err := io.ReadAll(content)
	if err == nil {
		err = os.MkdirAll(filepath.Dir(path), 0o777)
	}
	if err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}
