package exhibit

// This file puts the licences and the source of an exhibit's ports beside them.

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

const (
	noticeName = ports.Folder + "/README.txt"
	notice     = `This exhibit has these programs of others, built for HP-UX from Debian 12's packages.
Their licences are in licences. Each was built from the files in source by its recipe there, which
holds every change that was made; the files that are not listed below run the recipes.
`
)

// addSources covers the ports that were chosen, those in the exhibit's other images, and all that they were built with.
func (p *packer) addSources(n *needs, own map[string]bool) error {
	var all []*ports.Port
	for name := range own {
		if folder, ok := strings.CutSuffix(name, "/SOURCE"); ok && path.Dir(folder) == ports.DocumentFolder {
			if port := p.sameAsBuilt(n, path.Base(folder)); port != nil {
				n.chosen[port] = true
			} else {
				p.Notes = append(p.Notes, fmt.Sprintf("An image has the port %s, whose source is not among the ports here: publish that too.", path.Base(folder)))
			}
		}
	}
	if len(n.chosen) == 0 {
		return nil
	}
	for _, port := range p.Ports.Ports {
		if n.chosen[port] {
			all, p.Taken = append(all, port), append(p.Taken, port.Name)
		}
	}
	if p.work != nil && p.work.Form == Preview { // which nobody is given
		return nil
	}
	for i := 0; i < len(all); i++ {
		for _, name := range all[i].Needs {
			if need := p.Ports.Named(name); need != nil && !slices.Contains(all, need) {
				all = append(all, need)
			}
		}
	}
	return p.writeSources(all)
}

// sameAsBuilt returns the port of a name, if an image's was built from the same files.
func (p *packer) sameAsBuilt(n *needs, name string) *ports.Port {
	if p.Ports == nil || p.Ports.Named(name) == nil {
		return nil
	}
	port := p.Ports.Named(name)
	text, err := n.readText(port.Documents() + "/SOURCE")
	if err != nil || slices.ContainsFunc(port.Sources, func(s ports.Source) bool { return s.Package != "" && !strings.Contains(text, s.SHA256) }) {
		return nil
	}
	return port
}

func (p *packer) writeSources(all []*ports.Port) error {
	text, names := notice, slices.Clone(p.Ports.Scripts)
	for _, port := range all {
		text += fmt.Sprintf("\n%s %s, under the licence %s\n  %s\n", port.Title, port.Version, port.Licence, port.Recipe())
		names = append(names, port.Recipe())
		for _, source := range port.Sources {
			text, names = text+fmt.Sprintf("  %s, SHA-256 %s\n", source.File, source.SHA256), append(names, source.File)
		}
		licence, err := fs.ReadFile(p.Ports.Site, port.LicenceFile())
		if err := errors.Join(err, p.stage.write(port.LicenceFile(), licence)); err != nil {
			return err
		}
	}
	err := p.Ports.CopySources(names, func(name string, data []byte) error { return p.stage.write(ports.SourceFolder+"/"+name, data) })
	if errors.Is(err, ports.ErrNoSource) {
		text += "\nThe files of source are in the archive whose name ends in -ports-source.tar, which comes with each release of Quadrant.\n"
		if p.work != nil {
			err = errors.New("this site does not have it, so publish the release's archive that ends in " + ports.SourceArchiveEnding + " with the exhibit")
		}
		p.Notes, err = append(p.Notes, fmt.Sprintf("The ports' source is left out, though some licences require it: %v.", err)), nil
	}
	return errors.Join(err, p.stage.write(noticeName, []byte(text)))
}

// sourceArchive names the file that has the licences and source for a single file, or is "".
func (p *packer) sourceArchive() string {
	if len(p.Taken) == 0 {
		return ""
	}
	return strings.TrimSuffix(p.Output, filepath.Ext(p.Output)) + "-source.tar"
}

// writeSourceArchive leaves it in the scratch folder, and returns its name there.
func (p *packer) writeSourceArchive() (string, error) {
	if old, err := os.Open(p.sourceArchive()); err == nil {
		defer old.Close()
		if first, err := tar.NewReader(old).Next(); err != nil || first.Name != path.Base(noticeName) {
			return "", notOurs(p.sourceArchive())
		}
	}
	file, err := os.Create(filepath.Join(p.Scratch, "source.tar"))
	if err != nil {
		return "", err
	}
	return file.Name(), errors.Join(p.archiveSources(file), file.Close())
}

func (p *packer) archiveSources(w io.Writer) error {
	archive := tar.NewWriter(w)
	return errors.Join(archive.AddFS(p.stage.below(ports.Folder).FS), archive.Close())
}
