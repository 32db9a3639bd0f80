package main

// This file is the part of inspect for the images of CDs and disks.

import (
	"errors"
	"io"
	"os"
	"path"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// summaryChecks is how many of an image's programs are checked without --all.
const summaryChecks = 200

// inspectImage returns nil for a file that is no image.
func inspectImage(name string, options inspect.Options, all bool) (*inspect.MediumReport, error) {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() && info.Mode().Type() != os.ModeDevice {
		return nil, nil // it may be in the base image
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer file.Close()
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}
	data := io.NewSectionReader(file, 0, size) // which the machine cannot close
	image, err := media.Open(data, size)
	if errors.Is(err, volume.ErrFormat) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	tree, err := scratchTree()
	if err != nil {
		return nil, err
	}
	defer tree.Close()
	medium, err := tree.Attach(data, size, vfs.MediumOptions{Name: name, Quick: true})
	if err != nil {
		return nil, err
	}
	checks := inspect.MediumOptions{Options: options}
	if !all {
		checks.MaxPrograms = summaryChecks
	}
	report, err := inspect.Medium(tree, medium, image, checks)
	if err == nil && report.Err == nil {
		addProducts(report, tree, importer.Data(name, data, size))
	}
	return report, err
}

func addProducts(report *inspect.MediumReport, tree *vfs.FS, image importer.Source) {
	listing, err := importer.Run(tree, []importer.Source{image}, importer.Options{ListOnly: true}, nil)
	if err != nil {
		report.Notes = []string{"The search for depots failed: " + err.Error()}
		return
	}
	for _, p := range listing.Products {
		product := inspect.MediumProduct{Depot: path.Join("/", p.Depot), Selection: p.Selection, Revision: p.Revision, Title: p.Title, Bytes: p.Bytes}
		report.Products = append(report.Products, product)
	}
	report.Notes = listing.Notes
}
