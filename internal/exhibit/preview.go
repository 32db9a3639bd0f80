package exhibit

// This file gives an exhibit what other sites show for a link to it: a title, a description and a picture.

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"html"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	previewStem        = "link-preview"
	longestDescription = 200
	untitled           = "An HP-UX exhibit"
	undescribed        = "Software for HP-UX, running in your browser."
)

// A Sitting is an exhibit that is ready to be run for its picture.
type Sitting struct {
	*Manifest
	FS    *vfs.FS
	Who   kernel.User
	Start time.Time // of its clock, or zero for the present
	Saved []byte    // its snapshot, or nil
}

// A Camera returns a PNG of an exhibit at work. It is apart from this package, which also runs in the page.
type Camera func(Sitting) ([]byte, error)

// addPreview takes a screenshot unasked only where it can be used: sites fetch the picture by its whole address.
func (p *packer) addPreview() (err error) {
	m := p.Manifest
	name, isFile := m.Preview.(string)
	var picture []byte
	extension := ".png"
	switch {
	case m.Preview == false || m.Preview == nil && (m.URL == "" || p.SingleFile):
		return nil
	case isFile:
		if picture, extension, err = m.draft.readPicture("preview", name); err != nil {
			return err
		}
	default:
		if picture, err = p.photograph(); err != nil {
			p.Notes = append(p.Notes, fmt.Sprintf("A link to it will show no picture, since %v: %s gives one.", err, p.called("--preview", "Take a screenshot")))
			return nil
		}
	}
	if p.SingleFile {
		p.Notes = append(p.Notes, "A link to a single file shows no picture, which sites fetch by itself: publish a folder for that.")
	} else if m.URL == "" && p.Site != nil {
		p.Notes = append(p.Notes, "Most sites show the link's picture only if they get its whole address: say where it will be published, with "+p.called("--url", "the field Its address")+".")
	}
	m.Preview = previewStem + extension
	return p.stage.write(previewStem+extension, picture)
}

func (p *packer) photograph() (picture []byte, err error) {
	if p.Camera == nil || !p.isWhole() {
		return nil, errors.New("it cannot be run here")
	}
	tree, err := p.openTree(nil)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, tree.Close()) }()
	if p.snapshot == nil {
		media := rack{Manifest: p.Manifest, fs: tree}
		if err := media.mountAll(true); err != nil {
			return nil, err
		}
	}
	start, _ := p.Manifest.moment() // Check has passed it
	return p.Camera(Sitting{Manifest: p.Manifest, FS: tree, Who: p.installed.user, Start: start, Saved: p.snapshot})
}

func (m *Manifest) description() string {
	text := []rune(strings.Join(strings.Fields(cmp.Or(m.Description, m.firstParagraph(), undescribed)), " "))
	if m.Description != "" || len(text) <= longestDescription {
		return string(text)
	}
	start := string(text[:longestDescription])
	// Some scripts have no blanks.
	if at := strings.LastIndexByte(start, ' '); at > len(start)/2 {
		start = start[:at]
	}
	return start + "…"
}

// previewTags are those of the Open Graph protocol, and Twitter's.
func (p *packer) previewTags() []byte {
	m, card := p.Manifest, "summary"
	var tags bytes.Buffer
	add := func(content string, names ...string) {
		for _, name := range names {
			attribute := "name"
			if strings.HasPrefix(name, "og:") {
				attribute = "property"
			}
			fmt.Fprintf(&tags, "<meta %s=\"%s\" content=\"%s\">\n  ", attribute, name, html.EscapeString(content))
		}
	}
	add("website", "og:type")
	add(cmp.Or(m.Title, untitled), "og:title", "twitter:title")
	add(m.description(), "description", "og:description", "twitter:description")
	if m.URL != "" {
		add(m.URL, "og:url")
	}
	if name, hasPicture := m.Preview.(string); hasPicture && !p.SingleFile {
		card = "summary_large_image"
		add(beside(m.URL, name), "og:image", "twitter:image")
		add(cmp.Or(m.Title, untitled), "og:image:alt", "twitter:image:alt")
	}
	add(card, "twitter:card")
	return tags.Bytes()
}

// beside returns the address of a file of the exhibit, given that of its page or its folder, with or without the slash.
func beside(published, name string) string {
	address, err := url.Parse(published)
	if err != nil || published == "" {
		return name
	}
	if path.Base(address.Path) == pageName {
		name = "../" + name
	}
	address.RawQuery, address.Fragment = "", ""
	return address.JoinPath(name).String()
}
