// Mkimage packs a staged folder into a base image.
//
//	mkimage -o IMAGE [-spec LIST]... FOLDER
//
// Package stage describes the lists.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/tools/stage"
)

func main() {
	var lists []string
	output := flag.String("o", "", "the `image` to write")
	flag.Func("spec", "a `list` of modes, owners, links and special files", func(list string) error {
		lists = append(lists, list)
		return nil
	})
	flag.Parse()
	if *output == "" || flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: mkimage -o IMAGE [-spec LIST]... FOLDER")
		os.Exit(2)
	}
	if err := pack(*output, flag.Arg(0), lists); err != nil {
		fmt.Fprintln(os.Stderr, "mkimage:", err)
		os.Exit(1)
	}
}

func pack(output, folder string, lists []string) error {
	files, err := stage.Read(folder, lists...)
	if err != nil {
		return err
	}
	var image bytes.Buffer
	if err := fsimage.Build(&image, files); err != nil {
		return err
	}
	return os.WriteFile(output, image.Bytes(), 0o666)
}
