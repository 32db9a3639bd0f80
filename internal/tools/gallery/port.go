package main

// This file reads what assets/ports/build has recorded of a port, and what the gallery says of it.

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

type port struct {
	ports.Port
	Exhibits []*showpiece

	folder, tarball   string
	licenceFiles, own []string
}

// A showpiece is one exhibit of the gallery.
type showpiece struct {
	Name, Title, Room, Summary string
	Placard                    []string
	Try, Quit                  string
	Picture                    []string
	Command                    []string
	Terminal                   map[string]any
	Display                    json.RawMessage

	Port *port `json:"-"`
	// Screenshot is a PNG, which takes the place of the sketch.
	Screenshot []byte `json:"-"`
}

// rooms are the gallery's sections, in order.
var rooms = []string{"X and Motif", "Games", "Editors and languages", "Tools"}

var plainName = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)

// readPort reads a folder named SYSTEM-NAME.
func readPort(folder, recipes string) (*port, error) {
	_, name, _ := strings.Cut(filepath.Base(folder), "-")
	p := &port{Port: ports.Port{Name: name}, folder: folder}
	facts, err := os.ReadFile(filepath.Join(folder, "facts"))
	if err != nil {
		return nil, err
	}
	var main ports.Source
	var pins []string
	settings := map[string]*string{"package": &main.Package, "version": &p.Version, "tarball": &main.File, "sha256": &main.SHA256, "licence": &p.Licence}
	lists := map[string]*[]string{"licence_file": &p.licenceFiles, "needs": &p.Needs, "source": &pins, "own": &p.own}
	for line := range strings.Lines(string(facts)) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		if setting := settings[key]; setting != nil {
			*setting = value
		} else if list := lists[key]; list != nil {
			*list = append(*list, value)
		}
	}
	if p.tarball = main.File; p.tarball != "" {
		p.Sources = append(p.Sources, main)
	}
	for _, pin := range pins {
		parts := strings.Split(pin, ":")
		if len(parts) != 3 {
			return nil, fmt.Errorf("%s: a source must be PACKAGE:FILE:SHA256, not %q", name, pin)
		}
		p.Sources = append(p.Sources, ports.Source{Package: parts[0], File: parts[1], SHA256: parts[2]})
	}
	file := filepath.Join(recipes, name+".json")
	if err := p.describe(file); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	p.Title = cmp.Or(p.Title, name)
	return p, nil
}

// describe leaves a port that has no such file without exhibits.
func (p *port) describe(file string) error {
	text, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	var description struct { // see docs/internals/ports.md
		Title    string
		Exhibits []*showpiece
	}
	if err := decoder.Decode(&description); err != nil {
		return err
	}
	p.Title, p.Exhibits = description.Title, description.Exhibits
	for _, s := range p.Exhibits {
		s.Port = p
		switch {
		case !plainName.MatchString(s.Name):
			return fmt.Errorf("an exhibit's name must be small letters, digits and hyphens, not %q", s.Name)
		case !slices.Contains(rooms, s.Room):
			return fmt.Errorf("%s: room must be one of %q", s.Name, rooms)
		case s.Title == "" || s.Summary == "" || len(s.Placard) == 0 || s.Try == "" || s.Quit == "":
			return fmt.Errorf("%s: an exhibit needs a title, a summary, a placard, and how to try and quit it", s.Name)
		}
		s.Screenshot, err = os.ReadFile(filepath.Join(filepath.Dir(file), "screenshots", s.Name+".png"))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (p *port) root() string { return filepath.Join(p.folder, "root") }

func (p *port) credit() string {
	if p.tarball == "" {
		return p.Title + " " + p.Version
	}
	return fmt.Sprintf("%s %s, from Debian's source package %s", p.Title, p.Version, p.Sources[0].Package)
}
