package main

// This file gathers what the licences of the ports ask of a release that has them.

import (
	"fmt"
	"io/fs"
	"os"
	"path"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

func (b *builder) portsSourceName() string { return "quadrant-" + b.version + "-ports-source" }

// portsLicences returns the text that an archive's list of licences ends with.
func (b *builder) portsLicences() ([]byte, error) {
	site := os.DirFS(b.site)
	names, _ := fs.Glob(site, ports.Folder+"/licences/*") // only a bad pattern fails
	if len(names) == 0 {
		return nil, nil
	}
	all := fmt.Appendf(nil, "===== The ports =====\n\nThe binary carries these programs for the emulated machine.\n"+
		"Their source is in %s.tar, beside this archive.\n\n", b.portsSourceName())
	for _, name := range names {
		text, err := fs.ReadFile(site, name)
		if err != nil {
			return nil, err
		}
		all = append(all, text...)
	}
	return all, nil
}

// portsSource returns the archive of their corresponding source, or nil if the site has no ports. It has the
// tarballs and recipes, the rules that run those, and the start-up code that the SDK links into each program.
func (b *builder) portsSource() (name string, data []byte, err error) {
	top, site := b.portsSourceName(), os.DirFS(b.site)
	names, _ := fs.Glob(site, ports.SourceFolder+"/[^.]*")
	if len(names) == 0 {
		return "", nil, nil
	}
	set, err := ports.Open(site)
	if err != nil {
		return "", nil, err
	}
	members := []member{{path.Join(top, set.SourceStamp()), 0o644, []byte("By this file's name, quadrant pack knows which ports this is the source of.\n")}}
	for _, name := range names {
		content, err := fs.ReadFile(site, name)
		if err != nil {
			return "", nil, err
		}
		if name != ports.SourcePage {
			members = append(members, member{path.Join(top, path.Base(name)), 0o644, content})
		}
	}
	ours, err := sourceMembers(path.Join(top, "quadrant"), "LICENSE", "docs/*/ports.md", "mk/ports.mk", "assets/sdk/runtime/*")
	if err != nil {
		return "", nil, err
	}
	// The tarballs are compressed already.
	data, err = writePlainTar(append(members, ours...))
	return top + ".tar", data, err
}
