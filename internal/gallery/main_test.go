package main

import (
	"cmp"
	"os"
	"strings"
	"testing"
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
		if err := work.write(path, []byte(text)); err != nil {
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
		work := tree(t.TempDir())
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
