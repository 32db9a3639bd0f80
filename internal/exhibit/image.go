package exhibit

// This file writes and reads images in the form that a page fetches: an index, and a file for each chunk.

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"path"

	"github.com/quadrant-emu/quadrant/format/fsimage"
)

// writeImage writes an image into a folder, which images may share, and returns the name of its index there.
// Unless it is nil, stored may know a chunk's compressed form.
func writeImage(into folder, files []fsimage.File, stored func(fsimage.Hash) []byte) (string, error) {
	var index bytes.Buffer
	store := func(hash fsimage.Hash, data []byte) error { return into.write(hash.Path(), data) }
	err := fsimage.RebuildRemote(&index, files, func(hash fsimage.Hash) int {
		if stored == nil {
			return 0
		}
		if data := stored(hash); data != nil && store(hash, data) == nil {
			return len(data)
		}
		return 0
	}, store)
	if err != nil {
		return "", err
	}
	return writeByContent(into, "index", index.Bytes())
}

// openImage reads an image that writeImage wrote, given its index.
func openImage(read func(name string) ([]byte, error), indexFile string) (*fsimage.Image, error) {
	index, err := read(indexFile)
	if err != nil {
		return nil, err
	}
	return fsimage.OpenRemote(index, func(hash fsimage.Hash) ([]byte, error) {
		dir, _ := path.Split(indexFile)
		return read(dir + hash.Path())
	})
}

// copyImage is writeImage for an image that exists, which it verifies.
func copyImage(into folder, image *fsimage.Image) (string, error) {
	for _, chunk := range image.Chunks {
		if _, err := image.Read(chunk.Hash); err != nil {
			return "", err
		}
		stored, err := image.Stored(chunk.Hash)
		if err == nil {
			err = into.write(chunk.Hash.Path(), stored)
		}
		if err != nil {
			return "", err
		}
	}
	return writeByContent(into, "index", image.Index())
}

// writeByContent names a file after its contents, so that no cache can mix two editions of an exhibit.
func writeByContent(into folder, kind string, data []byte) (string, error) {
	sum := sha256.Sum256(data)
	name := fmt.Sprintf("%x.%s.bin", sum[:8], kind)
	return name, into.write(name, data)
}
