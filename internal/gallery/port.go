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
)

type port struct {
	description
	Name, Package, Version, Tarball, SHA256, Licence string

	folder       string
	licenceFiles []string
}

// A description is the content of NAME.json; see docs/ports.md.
type description struct {
	Title    string
	Exhibits []*showpiece
}

// A showpiece is one exhibit of the gallery.
type showpiece struct {
	Name, Title, Room, Summary string
	Placard                    []string
	Try, Quit                  string
	Picture                    []string
	Command                    []string
	Terminal                   map[string]any

	Port *port `json:"-"`
}

// rooms are the gallery's sections, in order.
var rooms = []string{"Games", "Editors and languages", "Tools"}

var plainName = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)

// readPort reads a folder named SYSTEM-NAME.
func readPort(folder, recipes string) (*port, error) {
	_, name, _ := strings.Cut(filepath.Base(folder), "-")
	p := &port{Name: name, folder: folder}
	facts, err := os.ReadFile(filepath.Join(folder, "facts"))
	if err != nil {
		return nil, err
	}
	settings := map[string]*string{"package": &p.Package, "version": &p.Version, "tarball": &p.Tarball, "sha256": &p.SHA256, "licence": &p.Licence}
	for line := range strings.Lines(string(facts)) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		if setting := settings[key]; setting != nil {
			*setting = value
		} else if key == "licence_file" {
			p.licenceFiles = append(p.licenceFiles, value)
		}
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
	if err := decoder.Decode(&p.description); err != nil {
		return err
	}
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
	}
	return nil
}

func (p *port) root() string { return filepath.Join(p.folder, "root") }

// licenceText joins the licence's files as the machine has them.
func (p *port) licenceText() ([]byte, error) {
	var all bytes.Buffer
	for _, name := range p.licenceFiles {
		text, err := os.ReadFile(filepath.Join(p.root(), "usr/local/share/doc", p.Name, name))
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(&all, "===== %s %s: %s =====\n\n%s\n", p.Title, p.Version, name, text)
	}
	return all.Bytes(), nil
}
