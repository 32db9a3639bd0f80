// Command siteimage writes the base image as the site ships it: to the file that it is given, the
// index of the whole and an image of what a login needs; to that name with .late added, the rest.
// Nothing in them is compressed. The site compresses each as one piece, which finds what the
// libraries have in common. The folder of that name with .sample added gets a tiny stand-in for the ports,
// for the build's rehearsal of a visit.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"regexp"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/format/fsimage"
)

// early matches the files that come before the first prompt. The two C libraries differ so little
// that the second is nearly free here, and would not be later.
var early = regexp.MustCompile(`^/(etc/|home/|\.profile$|usr/bin/sh$|usr/lib/(dld\.sl|libdld\.2|libc\.[12])$)`)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "siteimage:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 1 {
		return errors.New("usage: siteimage FILE")
	}
	base, err := image.Base()
	if err != nil {
		return err
	}
	isEarly := earlyChunks(base)
	return errors.Join(
		writeSample(args[0]+".sample", base),
		writePart(args[0], base.Index(), base, func(hash fsimage.Hash) bool { return isEarly[hash] }),
		writePart(args[0]+".late", nil, base, func(hash fsimage.Hash) bool { return !isEarly[hash] }))
}

func earlyChunks(base *fsimage.Image) map[fsimage.Hash]bool {
	chosen, paths := map[fsimage.Hash]bool{}, map[int]string{}
	for _, entry := range base.Entries {
		paths[entry.Inode] = paths[entry.Dir] + "/" + entry.Name
		if early.MatchString(paths[entry.Inode]) {
			for _, extent := range base.Inodes[entry.Inode].Extents {
				chosen[extent.Chunk.Hash] = true
			}
		}
	}
	return chosen
}

// writePart writes an image that has some of base's chunks, and no names.
func writePart(path string, prefix []byte, base *fsimage.Image, keep func(fsimage.Hash) bool) error {
	part := bytes.NewBuffer(bytes.Clone(prefix))
	if err := base.WriteChunks(part, keep); err != nil {
		return err
	}
	return os.WriteFile(path, part.Bytes(), 0o666)
}
