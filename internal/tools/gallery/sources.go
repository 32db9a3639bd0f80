package main

// This file writes each port's licence, and the source that the GPL asks for: its pinned files, and the scripts that built it.

import (
	"archive/tar"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

const sourceFolder = ports.SourceFolder + "/"

// writeSources returns the names of the scripts.
func writeSources(site tree, all []*port, recipes string) (scripts []string, err error) {
	for _, p := range all {
		if err := p.writeSources(site, os.DirFS(filepath.Join(recipes, "..", ".."))); err != nil {
			return nil, fmt.Errorf("%s: %w", p.Name, err)
		}
	}
	entries, err := os.ReadDir(recipes)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if name := entry.Name(); entry.Type().IsRegular() && slices.Contains([]string{"", ".sh", ".site"}, filepath.Ext(name)) {
			scripts = append(scripts, name)
			err = errors.Join(err, site.copy(sourceFolder+name, filepath.Join(recipes, name)))
		}
	}
	return scripts, errors.Join(err,
		site.writePage(ports.SourcePage, "source.html", map[string]any{"Ports": all, "Scripts": scripts, "Here": true}),
		site.writePage(ports.SourceElsewherePage, "source.html", map[string]any{"Ports": all, "Here": false}))
}

func (p *port) writeSources(site tree, checkout fs.FS) error {
	licence, err := p.licenceText()
	err = errors.Join(err, site.write(p.LicenceFile(), licence), site.copy(sourceFolder+p.Recipe(), filepath.Join(p.folder, "recipe")))
	for _, source := range p.Sources {
		from := filepath.Join(p.folder, "sources", source.File)
		if source.File == p.tarball {
			from = filepath.Join(p.folder, "tarball")
		}
		err = errors.Join(err, site.copyPinned(sourceFolder+source.File, from))
	}
	if err != nil || len(p.own) == 0 {
		return err
	}
	archive, err := tarOf(checkout, p.own)
	own := ports.Source{File: p.Name + "-quadrant.tar", SHA256: fmt.Sprintf("%x", sha256.Sum256(archive))}
	p.Sources = append(p.Sources, own)
	return errors.Join(err, site.write(sourceFolder+own.File, archive))
}

// tarOf archives files and folders, with no times or owners.
func tarOf(checkout fs.FS, names []string) ([]byte, error) {
	var data bytes.Buffer
	archive := tar.NewWriter(&data)
	add := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(checkout, name)
		info, statErr := entry.Info()
		if err = errors.Join(err, statErr); err != nil {
			return err
		}
		if err := archive.WriteHeader(&tar.Header{Name: name, Mode: int64(0o644 | info.Mode()&0o111), Size: int64(len(content))}); err != nil {
			return err
		}
		_, err = archive.Write(content)
		return err
	}
	for _, name := range names {
		// A port from before its code was moved stays on the page until make run has built it again.
		if err := fs.WalkDir(checkout, filepath.ToSlash(filepath.Clean(name)), add); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	err := archive.Close()
	return data.Bytes(), err
}

// licenceText joins the licence's files as the machine has them.
func (p *port) licenceText() ([]byte, error) {
	var all bytes.Buffer
	for _, name := range p.licenceFiles {
		text, err := os.ReadFile(filepath.Join(p.root(), p.Documents(), name))
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(&all, "===== %s %s: %s =====\n\n%s\n", p.Title, p.Version, name, text)
	}
	return all.Bytes(), nil
}
