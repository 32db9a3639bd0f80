package exhibit

// This file writes an exhibit as one HTML file, which carries the others; see web/lib/resources.ts.

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

const (
	// singlePageName is the site's page with its scripts and styles inside it.
	singlePageName = "single-file.html"
	engineFolder   = "engine"
	// largestSingleFile bounds the exhibit's own files, since a browser reads the whole page before it starts.
	largestSingleFile = 256 << 20
)

// checkReplaceable lets a single file replace only another exhibit.
func checkReplaceable(name string) error {
	file, err := os.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	if !isSingleFile(file) {
		return notOurs(name)
	}
	return nil
}

func isSingleFile(file io.Reader) bool {
	const head = 8 << 10
	start, err := io.ReadAll(io.LimitReader(file, head))
	return err == nil && bytes.Contains(start, []byte(exhibitTag))
}

func (p *packer) writePage(to io.Writer, site fs.FS) error {
	page, err := fs.ReadFile(site, singlePageName)
	if err == nil {
		page, err = p.label(page)
	}
	if err != nil {
		return err
	}
	end := bytes.LastIndex(page, []byte("</body>"))
	if end < 0 {
		return errors.New("the emulator's page is damaged: it has no body")
	}
	// A failed write shows in Flush.
	w := bufio.NewWriter(to)
	_, _ = w.Write(page[:end])
	if err := p.carryAll(w, site); err != nil {
		return err
	}
	_, _ = w.Write(page[end:])
	return w.Flush()
}

func (p *packer) writeSingleFile(site fs.FS) error {
	file, err := os.Create(filepath.Join(p.Scratch, singlePageName))
	if err != nil {
		return err
	}
	defer file.Close()
	if err := p.writePage(file, site); err != nil {
		return err
	}
	p.Files = 1
	p.Bytes, err = file.Seek(0, io.SeekCurrent)
	if err := errors.Join(err, file.Close(), os.MkdirAll(filepath.Dir(p.Output), 0o777)); err != nil {
		return err
	}
	if p.Source = p.sourceArchive(); p.Source != "" {
		archive, err := p.writeSourceArchive()
		if err == nil {
			err = os.Rename(archive, p.Source)
		}
		if err != nil {
			return err
		}
	}
	return os.Rename(file.Name(), p.Output)
}

func (p *packer) carryAll(w io.Writer, site fs.FS) error {
	engine, err := filesIn(site, notCopied...)
	if err != nil {
		return err
	}
	// What lies deeper is for browsers that cannot unpack the compressed forms.
	engine = slices.DeleteFunc(engine, func(name string) bool { return path.Dir(name) != engineFolder })
	own, err := filesIn(p.stage, schemaName, ports.Folder)
	if err != nil {
		return err
	}
	return errors.Join(carry(w, site, engine), carry(w, p.stage, own))
}

func carry(w io.Writer, tree fs.FS, names []string) error {
	size := 0
	for _, name := range names {
		data, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		if size += len(data); size > largestSingleFile {
			return fmt.Errorf("a single file holds at most %d MiB, compressed: write a folder instead", largestSingleFile>>20)
		}
		const element = "<script type=\"application/octet-stream\" data-quadrant-file=\"%s\">%s</script>\n"
		if _, err := fmt.Fprintf(w, element, html.EscapeString(name), base64.StdEncoding.EncodeToString(data)); err != nil {
			return err
		}
	}
	return nil
}
