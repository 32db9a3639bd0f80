package main

// This file serves quadrant run --system and --libraries.

import (
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/ownsystem"
)

type systemOptions struct{ root, libraries string }

func (o *systemOptions) addFlags(flags *flag.FlagSet) {
	flags.StringVar(&o.root, "system", "", "make your own HP-UX the root: a folder, archive, depot or disk image at `PATH`")
	flags.StringVar(&o.libraries, "libraries", "", "take only the shared libraries, and dld.sl, from `PATH`")
}

// over returns the image to start on, given Quadrant's own.
func (o *systemOptions) over(base *fsimage.Image) (*fsimage.Image, error) {
	flagName, name, role := "--system", o.root, ownsystem.Root
	switch {
	case o.root == "" && o.libraries == "":
		return base, nil
	case o.root == "":
		flagName, name, role = "--libraries", o.libraries, ownsystem.Libraries
	case o.libraries != "":
		return nil, errors.New("give --system or --libraries, not both")
	}
	image, report, err := ownsystem.Open(base, importer.Host(name), role)
	if err != nil {
		return nil, fmt.Errorf("%s %w", flagName, err)
	}
	for _, note := range report.Notes {
		fmt.Fprintln(os.Stderr, "quadrant:", note)
	}
	return image, nil
}
