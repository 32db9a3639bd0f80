package exhibit

// This file writes an exhibit as a folder.

import (
	"errors"
	"fmt"
	"html"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	pageName = "index.html"
	// receiptName lists the files that packing wrote, which are the only ones that it replaces or removes.
	receiptName = ".quadrant-pack"
	// exhibitTag tells the page to load a manifest.
	exhibitTag = `<meta name="quadrant-exhibit" content="` + manifestName + `">`
)

// notCopied are the parts of the site that an exhibit does without.
var notCopied = []string{"gallery", "ports", "studio", "node.js", "node-thread.js", singlePageName}

var (
	titleElement   = regexp.MustCompile(`<title>[^<]*</title>`)
	descriptionTag = regexp.MustCompile(`<meta name="description"[^>]*>\s*`)
	// portsTag gives the page the address of the ports' licences and source.
	portsTag = regexp.MustCompile(`<meta name="quadrant-ports"[^>]*>\s*`)
)

// label makes the site's page that of an exhibit.
func (p *packer) label(page []byte) ([]byte, error) {
	m, tags := p.Manifest, exhibitTag+"\n  "
	if page = portsTag.ReplaceAll(page, nil); len(p.Taken) > 0 && !p.SingleFile {
		tags += `<meta name="quadrant-ports" content="` + noticeName + "\">\n  "
	}
	if p.offlineList != "" {
		tags += `<meta name="quadrant-offline" content="` + p.offlineList + "\">\n  "
	}
	page = descriptionTag.ReplaceAll(page, nil)
	at := titleElement.FindIndex(page)
	if at == nil {
		return nil, errors.New("the emulator's page is damaged: it has no title")
	}
	title := page[at[0]:at[1]]
	if m.Title != "" {
		title = []byte("<title>" + html.EscapeString(m.Title) + "</title>")
	}
	return slices.Concat(page[:at[0]], []byte(tags), p.previewTags(), title, page[at[1]:]), nil
}

func (p *packer) addSite(site fs.FS) error {
	names, err := filesIn(site, notCopied...)
	if err != nil {
		return err
	}
	for _, name := range names {
		data, err := fs.ReadFile(site, name)
		if err == nil && name == pageName {
			data, err = p.label(data)
		}
		if err == nil {
			err = p.stage.write(name, data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// moveFolder moves the staged files to the output, where a curator's own files stay.
func (p *packer) moveFolder() error {
	names, err := filesIn(p.stage)
	if err != nil {
		return err
	}
	// A server may be showing the folder, so what names other files arrives last.
	slices.SortStableFunc(names, func(a, b string) int { return strings.Count(b, "/") - strings.Count(a, "/") })
	if err := os.MkdirAll(p.Output, 0o777); err != nil {
		return err
	}
	output, err := os.OpenRoot(p.Output)
	if err != nil {
		return err
	}
	defer output.Close()
	receipt, err := output.ReadFile(receiptName)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	stale := map[string]bool{}
	for name := range strings.Lines(string(receipt)) {
		stale[strings.TrimSpace(name)] = true
	}
	for _, name := range names {
		if _, err := output.Lstat(name); !errors.Is(err, fs.ErrNotExist) && !stale[name] {
			return notOurs(filepath.Join(p.Output, name))
		}
		delete(stale, name)
	}

	// Both editions are listed meanwhile, so that packing again mends an interruption.
	list := []byte(strings.Join(names, "\n") + "\n")
	if err := output.WriteFile(receiptName, slices.Concat(receipt, list), 0o666); err != nil {
		return err
	}
	for _, name := range names {
		if err := p.moveFile(filepath.FromSlash(name)); err != nil {
			return err
		}
	}
	for name := range stale {
		// Its folders go too, up to the first that is not empty.
		for name != "." && output.Remove(name) == nil {
			name = filepath.Dir(name)
		}
	}
	return output.WriteFile(receiptName, list, 0o666)
}

func notOurs(name string) error {
	return fmt.Errorf("%s exists, and quadrant pack did not write it: move it away, or choose another output", name)
}

func (p *packer) moveFile(name string) error {
	from, to := filepath.Join(p.Scratch, stageName, name), filepath.Join(p.Output, name)
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	p.Files, p.Bytes = p.Files+1, p.Bytes+info.Size()
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	return os.Rename(from, to)
}
