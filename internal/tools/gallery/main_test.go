package main

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

const goodExhibit = `{"name": "one", "title": "One", "room": "Games", "summary": "s", "placard": ["p"], "try": "t", "quit": "q"}`

// addPort writes a built port with one file beside its licence, and returns its folder.
func addPort(t *testing.T, work tree, name, file, exhibit string) string {
	for path, text := range map[string]string{
		"hpux-" + name + "/facts":                                   "version=1\ntarball=" + name + ".tar\nlicence_file=L\n",
		"hpux-" + name + "/tarball":                                 "source",
		"hpux-" + name + "/recipe":                                  "recipe",
		"hpux-" + name + "/root/usr/local/share/doc/" + name + "/L": "licence",
		"hpux-" + name + "/root" + file:                             name,
		"recipes/" + name + ".json":                                 `{"exhibits": [` + exhibit + `]}`,
	} {
		if err := work.replace(path, []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	return work.path("hpux-" + name)
}

func TestMistakesAreNamedAndLeaveTheOldSite(t *testing.T) {
	for _, c := range []struct{ file, exhibit, want string }{
		{file: "/usr/bin/sh", want: "second would hide the base system's /usr/bin/sh"},
		{file: "/usr/games/first", want: "both first and second install /usr/games/first"},
		{exhibit: goodExhibit, want: "another exhibit is named one"},
		{exhibit: strings.Replace(goodExhibit, "one", "../two", 1), want: `not "../two"`},
		{exhibit: strings.Replace(goodExhibit, "Games", "Attic", 1), want: "room must be one of"},
		{exhibit: strings.Replace(goodExhibit, `"q"`, `""`, 1), want: "how to try and quit"},
		{exhibit: `{"colour": "red"}`, want: `second.json: json: unknown field "colour"`},
	} {
		work := newTree(t.TempDir())
		first := addPort(t, work, "first", "/usr/games/first", goodExhibit)
		if err := run(work.path("recipes"), work.path("site"), []string{first}); err != nil {
			t.Fatal(err)
		}
		second := addPort(t, work, "second", cmp.Or(c.file, "/usr/games/second"), c.exhibit)
		if err := run(work.path("recipes"), work.path("site"), []string{first, second}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
		if _, err := os.Stat(work.path("site/gallery/one.json")); err != nil {
			t.Error(err)
		}
	}
}

func TestALibraryWithSeveralSourcesJoinsAnEarlierEdition(t *testing.T) {
	work := newTree(t.TempDir())
	first, old := addPort(t, work, "first", "/bin/first", goodExhibit), addPort(t, work, "old", "/usr/games/old", "")
	library := addPort(t, work, "lib", "/usr/lib/X11/fonts/a.pcf", "")
	err := errors.Join(
		work.replace("hpux-lib/facts", []byte("version=1\ntarball=\nlicence_file=L\nneeds=first\nsource=fonts:fonts_1%3a2.deb:00\nown=ours\n")),
		work.replace("hpux-lib/sources/fonts_1%3a2.deb", []byte("deb")), work.replace("ours/a.c", []byte("code")),
		os.Remove(work.path("recipes/lib.json")), os.Mkdir(work.path("assets"), 0o777), os.Rename(work.path("recipes"), work.path("assets/ports")),
		run(work.path("assets/ports"), work.path("site"), []string{first, old}))
	before, _ := fs.Glob(os.DirFS(work.folder), "site/ports/chunks/*/*")
	identities := map[string]fs.FileInfo{}
	for _, name := range before {
		identities[name], _ = os.Stat(work.path(name))
	}
	if err := errors.Join(err, run(work.path("assets/ports"), work.path("site"), []string{first, library})); err != nil {
		t.Fatal(err)
	}
	// The first port's program and the licence stay as they are; the old port's program and the list go.
	kept := slices.DeleteFunc(slices.Clone(before), func(name string) bool {
		now, err := os.Stat(work.path(name))
		return err != nil || !os.SameFile(now, identities[name])
	})
	if len(before) != 4 || len(kept) != 2 {
		t.Errorf("%d of %d chunks were kept", len(kept), len(before))
	}
	set, err := ports.Open(os.DirFS(work.path("site")))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Contains(set.Named("first").Files, "/usr/bin/first") || !slices.Equal(set.Named("lib").Needs, []string{"first"}) {
		t.Errorf("the catalogue has %+v and %+v", set.Named("first"), set.Named("lib"))
	}
	sources, _ := fs.Glob(set.Site, ports.SourceFolder+"/[^.i]*")
	if got := strings.ReplaceAll(strings.Join(sources, " "), sourceFolder, ""); got != "first.port first.tar fonts_1%3a2.deb lib-quadrant.tar lib.port" {
		t.Errorf("the sources are %s", got)
	}
}

func TestAGraphicalExhibitHasADisplayAndAScreenshot(t *testing.T) {
	work := newTree(t.TempDir())
	port := addPort(t, work, "first", "/usr/bin/X11/first", strings.Replace(goodExhibit, `"try"`, `"display": true, "try"`, 1))
	if err := errors.Join(work.replace("recipes/screenshots/one.png", []byte("pixels")),
		run(work.path("recipes"), work.path("site"), []string{port})); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"one.json": `"display": true`, "one.png": "pixels", "index.html": `src="one.png"`} {
		if got, err := os.ReadFile(work.path("site/gallery/" + name)); !strings.Contains(string(got), want) {
			t.Errorf("%s lacks %s (%v)", name, want, err)
		}
	}
}
