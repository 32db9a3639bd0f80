package main

// This file writes the gallery's page, and its exhibits' manifests.

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"slices"
	"strings"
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
			if s.Screenshot != nil {
				if err := site.write("gallery/"+s.Name+".png", s.Screenshot); err != nil {
					return err
				}
			}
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
		Version  int             `json:"version"`
		Title    string          `json:"title"`
		Placard  string          `json:"placard"`
		Credits  []string        `json:"credits"`
		Command  []string        `json:"command,omitempty"`
		Terminal map[string]any  `json:"terminal,omitempty"`
		Display  json.RawMessage `json:"display,omitempty"`
		Persist  bool            `json:"persist"`
		Images   []string        `json:"images"`
	}{
		Version: 1, Title: s.Title, Placard: strings.Join(placard, "\n\n"), Command: s.Command, Terminal: s.Terminal,
		Display: s.Display, Persist: true,
		Credits: []string{p.credit(), "Licence: " + p.Licence},
		Images:  []string{"../" + index},
	}, "", "  ")
}
