package exhibit

// This file packs for the page's studio, which has a machine's changes in place of files to install, and no host.

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"time"

	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/kernel/vfs/tarfile"
)

// A Form is what the studio makes of an exhibit.
type Form string

// The forms. A Preview is a Page without the ports' source.
const (
	Zip     Form = "zip"
	Page    Form = "page"
	Preview Form = "preview"
)

// Work is an exhibit as the studio has it.
type Work struct {
	Manifest []byte
	// Inputs has the files that the manifest names. Those of media must be able to seek.
	Inputs fs.FS
	// Changes is what a machine with the manifest's images exported as its disk, or nil.
	Changes tarfile.Archive
	// ThenShell gives the visitor a shell when the command ends, if there is a terminal to see it on.
	ThenShell bool
	Form      Form
	// Site is the emulator and its page, with any ports.
	Site     fs.FS
	Progress func(importer.Progress)
}

// traces are what a curator's session leaves in a machine, and visitors are not to get.
var traces = []string{"/.sh_history", "/home/*/.sh_history", "/tmp/.X*-lock", "/etc/utmp", "/var/adm/wtmp"}

// readManifest reads the manifest of the studio, where its lines mean nothing to the curator.
func readManifest(text []byte, inputs fs.FS) (*Manifest, error) {
	draft, err := parse(manifestName, text)
	if err != nil {
		return nil, err
	}
	clear(draft.origins)
	draft.inputs = inputs
	m, err := draft.Check()
	if err == nil && len(m.Files) > 0 {
		return nil, errors.New("its manifest names files that have not been packed: run quadrant pack on it first")
	}
	return m, err
}

// Pack writes the exhibit to output. For a Page that uses ports, their licences and source go to source, as a tar archive.
func (w *Work) Pack(output, source io.Writer) (*Result, error) {
	m, err := readManifest(w.Manifest, w.Inputs)
	if err != nil {
		return nil, err
	}
	p := packer{work: w, stage: memoryFolder()}
	p.Options = Options{SingleFile: w.Form != Zip, Site: func() (fs.FS, error) { return w.Site, nil }, Progress: w.Progress}
	if p.Ports, err = ports.Open(w.Site); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the ports: %w", err)
	} else if err != nil {
		p.Ports = nil
	}
	return p.run(m, func() error {
		if w.Form == Zip {
			return p.writeZip(output)
		}
		if err := p.writePage(output, w.Site); err != nil || w.Form == Preview || len(p.Taken) == 0 {
			return err
		}
		return p.archiveSources(source)
	})
}

// called returns the curator's word for a setting.
func (p *packer) called(flag, control string) string {
	if p.work != nil {
		return control
	}
	return flag
}

func (p *packer) applyChanges(tree *vfs.FS) error {
	if p.work == nil || p.work.Changes == nil {
		return nil
	}
	changes, err := tarfile.NewImporter(tree, "/", p.work.Changes, tarfile.ImportOptions{})
	if err == nil {
		err = errors.Join(tree.Await(changes.Step), changes.Close())
	}
	if errors.Is(err, abi.ENOSPC) {
		return errors.New("the studio packs at most 512 MiB of files: mount a large disc instead of copying it, or use quadrant pack")
	} else if err != nil {
		return fmt.Errorf("the machine's files: %w", err)
	}
	for _, name := range changedNames(tree, "/", rootDevice(tree)) {
		isTrace := slices.ContainsFunc(traces, func(pattern string) bool {
			matches, _ := path.Match(pattern, name) // only a bad pattern fails
			return matches
		})
		if isTrace {
			err = errors.Join(err, tree.Await(func() error { return tree.Unlink(superuser, name) }))
		}
	}
	return err
}

// addShell comes late, so that the command is checked, and its display chosen, as it was written.
func (p *packer) addShell() error {
	m := p.Manifest
	if line, forShell := m.Command.line(); p.work != nil && p.work.ThenShell && forShell && (m.Display == nil || !m.Display.Frameless) {
		m.Command, p.Start = thenShell(`eval "$0"`, line), line+", and then a shell"
	}
	return nil
}

func (p *packer) writeZip(w io.Writer) error {
	if err := p.addSite(p.work.Site); err != nil {
		return err
	}
	names, err := filesIn(p.stage)
	if err != nil {
		return err
	}
	archive := zip.NewWriter(w)
	for _, name := range names {
		header := &zip.FileHeader{Name: name, Modified: time.Now()}
		// Nearly all else is compressed already.
		if slices.Contains([]string{".css", ".html", ".js", ".json", ".ts", ".txt"}, path.Ext(name)) {
			header.Method = zip.Deflate
		}
		header.SetMode(0o644)
		data, err := p.stage.read(name)
		if err != nil {
			return err
		}
		member, err := archive.CreateHeader(header)
		if err == nil {
			_, err = member.Write(data)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}
