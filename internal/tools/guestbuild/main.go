// Command guestbuild compiles the guest side in assets/ and packs it as the base image. It runs in the root of the
// repository.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/cc"
)

const imagePath = "assets/image/base.img"

func main() {
	check := flag.Bool("check", false, "only compare "+imagePath+" with what its sources give")
	keepGoing := flag.Bool("k", false, "write the image even if parts of it fail to build")
	cache := flag.String("cache", filepath.Join(cc.CacheDir(), "objects"), "`folder` of compiled objects")
	flag.Parse()
	if err := run(*cache, *check, *keepGoing); err != nil {
		fmt.Fprintln(os.Stderr, "guestbuild:", err)
		os.Exit(1)
	}
}

func run(cache string, check, keepGoing bool) error {
	b, err := newBuilder(cache, keepGoing)
	if err != nil {
		return err
	}
	files := b.build()
	failure := errors.Join(b.errs...)
	if failure != nil && !keepGoing {
		return failure
	}
	var image bytes.Buffer
	if err := fsimage.Build(&image, files); err != nil {
		return errors.Join(failure, err)
	}
	old, _ := os.ReadFile(imagePath) // a missing image differs like any other
	switch {
	case bytes.Equal(old, image.Bytes()):
		return failure
	case check:
		return fmt.Errorf("%s does not match its sources; run make image", imagePath)
	}
	return errors.Join(failure, writeAtomically(imagePath, image.Bytes()))
}

func writeAtomically(path string, data []byte) error {
	temporary := fmt.Sprintf("%s.%d.new", path, os.Getpid())
	if err := os.WriteFile(temporary, data, 0o666); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}
