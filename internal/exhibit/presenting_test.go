package exhibit

import (
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

const (
	png  = "\x89PNG a picture"
	jpeg = "\xff\xd8\xff a picture"
)

func setting(name string, value any) string {
	return `"` + name + `": ` + string(testkit.Must(json.Marshal(value)))
}

func TestPicturesArePacked(t *testing.T) {
	d := newDesk(t)
	d.put("words/story.md", "\ufeff![a](a.png) <b>![b][b]</b> `![c](c.png)` ![a](./a.png)\n\n<div>\n![d](d\\_&#101;.png)\n\n[b]: <old/Grüße 1.JPG>\n")
	for name, picture := range map[string]string{"words/a.png": png, "words/d_e.png": png, "words/old/Grüße 1.JPG": jpeg, "logo.png": png} {
		d.put(name, picture)
	}
	_, err := d.pack("out", `"placardFile": "words/story.md"`, `"credits": "![](logo.png)"`)
	testkit.Check(t, err)
	_, err = d.packFile(d.at("out/exhibit.json"), "again")
	testkit.Check(t, err)
	for _, folder := range []string{"out", "again"} {
		pictures := slices.DeleteFunc(listing(t, d.at(folder)), func(name string) bool { return pictureKinds[strings.ToLower(filepath.Ext(name))] == "" })
		if want := []string{"a.png", "d_e.png", "logo.png", "old/Grüße 1.JPG"}; !slices.Equal(pictures, want) {
			t.Errorf("%s has the pictures %q, want %q", folder, pictures, want)
		}
		if m, _ := open(t, d.at(folder)); !m.Markdown || m.PlacardFile != "" || !strings.HasPrefix(m.placardText(), "![a]") {
			t.Errorf("%s has the manifest %+v", folder, m)
		}
	}
	_, err = d.pack("plain", `"placard": "![a](missing.png)"`)
	testkit.Check(t, err)
}

func TestBadPresentationsAreRefused(t *testing.T) {
	d := newDesk(t)
	for name, text := range map[string]string{
		"page.png": "<html>", "a.svg": "<svg/>", "huge.png": png + strings.Repeat(" ", largestPicture), "latin.md": "Gr\xfc\xdfe",
		"list.json": "[]", "null.json": "null", "number.json": `{"Files": 1}`, "cut.json": "{\n\"Files\"",
	} {
		d.put(name, text)
	}
	for member, says := range map[string]string{
		`"placard": "![](missing.png)"`:                    "line 3: cannot read missing.png",
		`"placard": "![](https://museum.example/a.png)"`:   "is not a file's name",
		`"placard": "![](//museum.example/a.png)"`:         "is not a file's name",
		`"placard": "![](data:image/png;base64,AA)"`:       "is not a file's name",
		`"placard": "![](../a.png)"`:                       "must lie in the placard's folder",
		`"placard": "![](%2e%2e/a.png)"`:                   "must lie in the placard's folder",
		`"placard": "![](/a.png)"`:                         "must lie in the placard's folder",
		`"placard": "![](a.png?b)"`:                        "needs a name without",
		`"placard": "![](engine/a.png)"`:                   "the emulator's",
		`"placard": "![](a.svg)"`:                          "must end in .png",
		`"credits": "![](page.png)"`:                       "is not a PNG",
		`"placard": "![](huge.png)"`:                       "larger than 8192 KiB",
		setting("placard", strings.Repeat("[", 64<<10+1)):  "more than 64 KiB",
		`"placardFile": "latin.md"`:                        "as UTF-8",
		`"preview": "page.png"`:                            "is not a PNG",
		`"texts": "list.json"`:                             "must hold an object",
		`"texts": "null.json"`:                             "must hold an object",
		`"texts": "number.json"`:                           "must be text in quotes",
		`"texts": "cut.json"`:                              "cut.json, line 2",
		`"texts": {"{size} used": "{grootte} in gebruik"}`: "has {grootte}, which the English lacks",
	} {
		_, err := d.pack("out", `"markdown": true`, member)
		wantError(t, err, says)
	}
	if _, err := os.Stat(d.at("out")); err == nil {
		t.Error("a refusal left a folder behind")
	}
}

func tagsOf(page []byte) map[string]string {
	tags := map[string]string{}
	for _, tag := range regexp.MustCompile(`<meta (?:name|property)="([^"]*)" content="([^"<>]*)">`).FindAllSubmatch(page, -1) {
		tags[string(tag[1])] = string(tag[2])
	}
	return tags
}

func TestLinkPreviews(t *testing.T) {
	d := newDesk(t)
	d.put("own.jpeg", jpeg)
	const url = `"url": "https://museum.example/clock"`
	for _, c := range []struct {
		members []string
		camera  error
		want    map[string]string
		note    string
	}{
		{
			members: []string{url, `"title": "\"><script>"`, `"markdown": true`, `"placard": ["# Heading", "*One* [\"><b>](javascript:x)\nline &amp; more", "Two"]`},
			want: map[string]string{
				"og:title": "&#34;&gt;&lt;script&gt;", "og:description": "One &#34;&gt;&lt;b&gt; line &amp; more", "twitter:card": "summary_large_image",
				"og:image": "https://museum.example/clock/link-preview.png", "og:url": "https://museum.example/clock",
			},
		},
		{
			members: []string{`"url": "https://museum.example/a/index.html?x=\"><b>"`, `"preview": "own.jpeg"`, `"description": "Own"`},
			want:    map[string]string{"twitter:image": "https://museum.example/a/link-preview.jpg", "description": "Own", "og:url": "https://museum.example/a/index.html?x=&#34;&gt;&lt;b&gt;"},
		},
		{members: []string{`"preview": true`}, want: map[string]string{"og:image": "link-preview.png"}, note: "with --url"},
		{members: []string{`"placard": ["*Plain*", "Two"]`}, want: map[string]string{"og:image": "", "og:description": "*Plain*", "twitter:card": "summary"}},
		{members: []string{url, `"preview": false`, setting("placard", strings.Repeat("語", 300))}, want: map[string]string{"og:image": "", "description": strings.Repeat("語", 200) + "…"}},
		{members: []string{url}, camera: errors.New("it is dark"), want: map[string]string{"og:image": ""}, note: "no picture, since it is dark"},
	} {
		d.camera = func(Sitting) ([]byte, error) { return []byte(png), c.camera }
		result, err := d.pack("out", c.members...)
		testkit.Check(t, err)
		tags := tagsOf(contents(t, d.at("out/index.html")))
		for name, want := range c.want {
			if tags[name] != want {
				t.Errorf("%s: %s is %q, want %q", c.members, name, tags[name], want)
			}
		}
		if notes := strings.Join(result.Notes, ""); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s: the notes are %q", c.members, notes)
		}
		if _, err := os.Stat(d.at("out/" + filepath.Base(tags["og:image"]))); err != nil {
			t.Error(err)
		}
	}
}

func TestOwnTexts(t *testing.T) {
	d := newDesk(t)
	d.put("nl.json", strings.Replace(string(Texts("nl")), `"Files": "Files"`, `"Files": "Bestanden", "Flies": "Vliegen"`, 1))
	result, err := d.pack("out", `"language": "nl"`, `"texts": "nl.json"`)
	testkit.Check(t, err)
	m, _ := open(t, d.at("out"))
	if texts, _ := m.Texts.(map[string]any); texts["Files"] != "Bestanden" || len(result.Notes) != 1 || !strings.Contains(result.Notes[0], `"Flies" is not among`) {
		t.Errorf("got %q for Files, and the notes %q", texts["Files"], result.Notes)
	}
	for language, notes := range map[string]int{"nl": 1, "de-CH": 0, "en-GB": 0} {
		if result := testkit.Must(d.pack("out", setting("language", language))); len(result.Notes) != notes {
			t.Errorf("%s: the notes are %q", language, result.Notes)
		}
	}
}

func TestTranslationsAreWhole(t *testing.T) {
	names := func(text string) []string { return slices.Sorted(slices.Values(placeholder.FindAllString(text, -1))) }
	for english, translations := range knownTexts() {
		if languages := slices.Sorted(maps.Keys(translations)); !slices.Equal(languages, []string{"de", "es", "fr", "ja"}) {
			t.Errorf("%q is in %q", english, languages)
		}
		for _, text := range translations {
			if !slices.Equal(names(text), names(english)) {
				t.Errorf("%q has other parts than %q", text, english)
			}
		}
	}
}

// A text that is reworded would lose its translations without a sign.
func TestTheEnglishIsThePages(t *testing.T) {
	var source strings.Builder
	source.WriteString("Terminal input") // which xterm.js says
	testkit.Check(t, filepath.WalkDir("../../web", func(name string, _ fs.DirEntry, err error) error {
		if err == nil && slices.Contains([]string{".ts", ".html"}, filepath.Ext(name)) {
			source.Write(contents(t, name))
		}
		return err
	}))
	written := strings.Join(strings.Fields(source.String()), " ")
	// Some texts are put together from smaller ones.
	seams := regexp.MustCompile(`\{\w+\}|[.,:] |[.…]$|^The (program|shell|machine) |The browser `)
	table := knownTexts()
	if len(table) == 0 {
		t.Fatal("there are no texts")
	}
	for english := range table {
		for _, piece := range seams.Split(english, -1) {
			if !strings.Contains(written, strings.Trim(piece, " ,")) {
				t.Errorf("the page no longer says %q: change %q in texts.json", piece, english)
			}
		}
	}
}

// The folder testdata/version-1-presented must never be written again: it stands for what users have published.
func TestAPresentedExhibitOpens(t *testing.T) {
	d := newDesk(t)
	const published = "testdata/version-1-presented"
	_, err := d.packFile(published+"/exhibit.json", "again")
	testkit.Check(t, err)
	was, _ := open(t, published)
	is, _ := open(t, d.at("again"))
	if was.draft, is.draft = nil, nil; !reflect.DeepEqual(was, is) || !is.Markdown || is.Texts == nil {
		t.Errorf("%+v has become %+v", was, is)
	}
	for _, name := range []string{"pictures/lamp.png", "link-preview.png"} {
		if !slices.Equal(contents(t, d.at("again/"+name)), contents(t, published+"/"+name)) {
			t.Errorf("%s has changed", name)
		}
	}
}
