package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"os"
	"path/filepath"

	"github.com/quadrant-emu/quadrant/format/fsimage"
)

// writeSample writes an image of one script, with both an exhibit's index and the ports' outline.
// It also has base's names, since a few would not take all the paths that reading a real image does.
func writeSample(folder string, base *fsimage.Image) error {
	write := func(name string, data []byte) error {
		path := filepath.Join(folder, name)
		return errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666))
	}
	files := []fsimage.File{{Path: "/usr/local/bin/sample", Mode: 0o755, Data: bytes.Repeat([]byte("echo sample\n"), 20)}}
	for _, file := range base.Files() {
		if file.Link == "" {
			files = append(files, fsimage.File{Path: "/opt/sample" + file.Path, Mode: file.Mode, Target: file.Target})
		}
	}
	var index bytes.Buffer
	err := fsimage.BuildRemote(&index, files, func(hash fsimage.Hash, stored []byte) error { return write(hash.Path(), stored) })
	if err != nil {
		return err
	}
	image, err := fsimage.OpenRemote(index.Bytes(), nil)
	if err != nil {
		return err
	}
	byContents := fsimage.Hash(sha256.Sum256(index.Bytes())).String()[:16] + ".index.bin"
	return errors.Join(write("index.bin", index.Bytes()), write(byContents, index.Bytes()), write("outline.bin", image.Outline()))
}
