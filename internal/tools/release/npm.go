package main

// This file writes the npm package of the ports, which web/lib/ports.ts looks for.

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

const (
	portsPackage = "quadrant-ports"
	portsReadme  = `# quadrant-ports

Unix and X11 programs, built for the HP-UX machines of the package quadrant, of the same version.

Install the two side by side. In Node.js, every machine then has the programs. For a site, copy this
package's dist over a copy of quadrant's.

The licences are in dist/ports/licences, and the source is in dist/ports/source. Several programs
are under the GPL, so whoever passes them on must offer that source too.
`
)

// portsPackage returns nil if the site has no ports.
func (b *builder) portsPackage() (name string, data []byte, err error) {
	site := os.DirFS(b.site)
	if _, err := fs.Stat(site, ports.CatalogueFile); errors.Is(err, fs.ErrNotExist) {
		return "", nil, nil
	}
	description, err := json.MarshalIndent(map[string]any{
		"name": portsPackage, "version": b.version, "private": true,
		"description": "Unix and X11 programs for Quadrant's HP-UX machines", "license": "SEE LICENSE IN README.md",
	}, "", "  ")
	members := []member{{"package/package.json", 0o644, description}, {"package/README.md", 0o644, []byte(portsReadme)}}
	add := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			return err
		}
		content, err := fs.ReadFile(site, name)
		members = append(members, member{path.Join("package/dist", name), 0o644, content})
		return err
	}
	if err := errors.Join(err, fs.WalkDir(site, ports.Folder, add), fs.WalkDir(site, "gallery", add)); err != nil {
		return "", nil, err
	}
	data, err = writeTar(members)
	return portsPackage + "-" + b.version + ".tgz", data, err
}
