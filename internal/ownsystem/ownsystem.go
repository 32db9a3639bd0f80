// Package ownsystem makes a machine's base image out of a user's own HP-UX: a tree, an archive, a depot or
// a disk. The user's files are read when they are needed, and never written. docs/reference/own-system.md has the rules.
package ownsystem

import (
	"errors"
	"fmt"
	"path"
	"strings"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/ownfolder"
)

// A Role is what a system gives the machine.
type Role int

const (
	// Root makes it the machine's file tree.
	Root Role = iota
	// Libraries lays its shared libraries over Quadrant's.
	Libraries
)

// A Report says what a system gave the machine.
type Report struct {
	Files     int      // that are not directories
	Libraries int      // shared libraries among them
	HasLoader bool     // dld.sl
	HasShell  bool     // /usr/bin/sh
	HasInit   bool     // /sbin/init
	Notes     []string // on what was left out
}

// Open returns the image for a machine to start on. It blocks while it reads the names of all the files, and the
// source is read for as long as the machine runs.
func Open(base *fsimage.Image, source importer.Source, role Role) (image *fsimage.Image, report Report, err error) {
	listing, err := importer.List(base, source)
	if err != nil {
		return nil, report, err
	}
	system := treeOf(listing.Files)
	if role == Libraries {
		system, err = system.libraries()
	} else {
		system, err = system.root()
	}
	if err == nil {
		report = system.report(listing.Notes)
		system.complete(treeOf(base.Files()), role)
		image, err = fsimage.View(system.files())
	}
	if err != nil {
		return nil, report, fmt.Errorf("%s: %w", listing.Name, err)
	}
	return image, report, nil
}

func (t tree) report(notes []string) Report {
	r := Report{
		HasLoader: t["/usr/lib/dld.sl"] != nil || t["/lib/dld.sl"] != nil,
		HasShell:  t["/usr/bin/sh"] != nil, HasInit: t["/sbin/init"] != nil, Notes: notes,
	}
	for name, file := range t {
		if !isDir(file) {
			r.Files++
		}
		if file.Content != nil && isLibrary(name) {
			r.Libraries++
		}
	}
	return r
}

// top returns the directory at which the system starts, since an archive or a folder may wrap it in others.
// If nothing looks like a system, it is the innermost of those.
func (t tree) top() (dir string, isSystem bool) {
	only := map[string]string{} // each directory's entry, or "" if it has several
	for name := range t {
		switch _, several := only[path.Dir(name)]; {
		case name == "/":
		case several:
			only[path.Dir(name)] = ""
		default:
			only[path.Dir(name)] = name
		}
	}
	for dir = "/"; ; dir = only[dir] {
		for _, sign := range []string{"usr/lib", "usr/bin", "sbin/init", "sbin/sh", "bin/sh"} {
			if t[path.Join(dir, sign)] != nil {
				return dir, true
			}
		}
		if !isDir(t[only[dir]]) {
			return dir, false
		}
	}
}

// root returns the system as a machine's tree.
func (t tree) root() (tree, error) {
	top, isSystem := t.top()
	if !isSystem {
		return nil, errors.New("it holds no HP-UX system: there is no usr/lib, usr/bin, sbin/init or bin/sh")
	}
	system := tree{}
	for name, file := range t.below(top) {
		// The kernel has devices of its own, and keeps the table of mounts.
		if !within(name, "/dev") && !within(name, "/etc/mnttab") && !within(name, ownfolder.Root) {
			system[name] = file
		}
	}
	return system, nil
}

// libraries returns the system's /usr/lib, and its shared libraries in other places. With no system, the
// files at the top count as /usr/lib.
func (t tree) libraries() (tree, error) {
	top, isSystem := t.top()
	chosen, found := tree{}, false
	for name, file := range t.below(top) {
		switch {
		case isDir(file) || within(name, ownfolder.Root):
			continue
		case path.Dir(name) == "/" && !isSystem && isLibrary(name):
			name = "/usr/lib" + name
		case within(name, "/lib") && name != "/lib": // as on HP-UX 9
			name = "/usr" + name
		case !isLibrary(name) && (!within(name, "/usr/lib") || name == "/usr/lib"):
			continue
		}
		chosen.put(name, file)
		found = found || isLibrary(name)
	}
	if !found {
		return nil, errors.New("it holds no shared library, such as libc.sl or libc.2")
	}
	return chosen, nil
}

// isLibrary goes by the name: NAME.sl, NAME.sl.3 or libNAME.3, but not a manual page.
func isLibrary(name string) bool {
	base := path.Base(name)
	stem := strings.TrimRight(base, ".0123456789")
	numbered := strings.HasPrefix(base, "lib") && strings.Contains(base[len(stem):], ".")
	return strings.HasSuffix(stem, ".sl") || numbered && !strings.Contains(name, "/man/")
}

// complete adds what Quadrant has and the system lacks, and Quadrant's commands and libraries in ownfolder.Root.
func (t tree) complete(base tree, role Role) {
	// In a root, only the directories that mostly hold others take anything of ours: a user's /usr/bin is all theirs.
	shared := map[string]bool{"/": true, "/usr": true, "/var": true, "/home": true, "/opt": true, "/etc": t["/etc/passwd"] == nil}
	for name, file := range base.below("/") {
		parent := path.Dir(name)
		switch {
		// A folder or a zip file does not keep the modes that let everyone write in /tmp.
		case isDir(file) && (t[name] == impliedDir || isDir(t[name]) && path.Base(name) == "tmp"):
			t[name] = file
		case t[name] != nil || !isDir(t[parent]):
		case role == Libraries || shared[parent] || within(parent, "/usr/local") || name == "/etc/mnttab":
			t[name], shared[name] = file, true
		}
	}
	for _, dir := range []string{"/bin", "/lib"} {
		for name, file := range base.below("/usr" + dir) {
			t.put(path.Join(ownfolder.Root, dir, name), file)
		}
	}
}
