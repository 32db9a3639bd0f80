package main

// This file writes the gallery's page, its exhibits' manifests, and the licences and sources that go with them.

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

//go:embed pages
var pageFiles embed.FS

var pages = template.Must(template.New("").Funcs(template.FuncMap{
	"join": strings.Join,
	// Text between backticks is what to type: the odd parts.
	"parts": func(text string) []string { return strings.Split(text, "`") },
	"odd":   func(i int) bool { return i%2 == 1 },
}).ParseFS(pageFiles, "pages/*"))

func (t tree) writePage(name, source string, data any) error {
	var page bytes.Buffer
	if err := pages.ExecuteTemplate(&page, source, data); err != nil {
		return err
	}
	return t.write(name, page.Bytes())
}

type room struct {
	Name     string
	Exhibits []*showpiece
}

func writeGallery(site tree, all []*port, index string) error {
	shown := make([]room, len(rooms))
	taken := map[string]bool{}
	for _, p := range all {
		for _, s := range p.Exhibits {
			if taken[s.Name] {
				return fmt.Errorf("%s: another exhibit is named %s", p.Name, s.Name)
			}
			taken[s.Name] = true
			i := slices.Index(rooms, s.Room)
			shown[i] = room{s.Room, append(shown[i].Exhibits, s)}
			manifest, err := s.manifest(index)
			if err := errors.Join(err, site.write("gallery/"+s.Name+".json", manifest)); err != nil {
				return err
			}
		}
	}
	shown = slices.DeleteFunc(shown, func(r room) bool { return r.Name == "" })
	return site.writePage("gallery/index.html", "gallery.html", map[string]any{"Rooms": shown, "Ports": all})
}

func (s *showpiece) manifest(index string) ([]byte, error) {
	// A placard is plain text.
	placard := slices.Concat(s.Placard, []string{s.Try, s.Quit})
	for i, paragraph := range placard {
		for strings.Contains(paragraph, "`") {
			paragraph = strings.Replace(strings.Replace(paragraph, "`", "“", 1), "`", "”", 1)
		}
		placard[i] = paragraph
	}
	p := s.Port
	return json.MarshalIndent(struct {
		Version  int            `json:"version"`
		Title    string         `json:"title"`
		Placard  string         `json:"placard"`
		Credits  []string       `json:"credits"`
		Command  []string       `json:"command,omitempty"`
		Terminal map[string]any `json:"terminal,omitempty"`
		Persist  bool           `json:"persist"`
		Images   []string       `json:"images"`
	}{
		Version: 1, Title: s.Title, Placard: strings.Join(placard, "\n\n"), Command: s.Command, Terminal: s.Terminal, Persist: true,
		Credits: []string{fmt.Sprintf("%s %s, from Debian's source package %s", p.Title, p.Version, p.Package), "Licence: " + p.Licence},
		Images:  []string{"../" + index},
	}, "", "  ")
}

// writeSources writes each port's licence, and the source that the GPL asks for: its tarball, and the scripts that built it.
func writeSources(site tree, all []*port, recipes string) error {
	const folder = ports.SourceFolder + "/"
	for _, p := range all {
		licence, err := p.licenceText()
		if err := errors.Join(err,
			site.write(ports.Folder+"/licences/"+p.Name+".txt", licence),
			site.copy(folder+p.Tarball, filepath.Join(p.folder, "tarball")),
			site.copy(folder+p.Name+".port", filepath.Join(p.folder, "recipe")),
		); err != nil {
			return err
		}
	}
	entries, err := os.ReadDir(recipes)
	if err != nil {
		return err
	}
	var scripts []string
	for _, entry := range entries {
		if name := entry.Name(); entry.Type().IsRegular() && filepath.Ext(name) == "" {
			scripts = append(scripts, name)
			err = errors.Join(err, site.copy(folder+name, filepath.Join(recipes, name)))
		}
	}
	return errors.Join(err,
		site.writePage(ports.SourcePage, "source.html", map[string]any{"Ports": all, "Scripts": scripts, "Here": true}),
		site.writePage(ports.SourceElsewherePage, "source.html", map[string]any{"Ports": all, "Here": false}))
}
