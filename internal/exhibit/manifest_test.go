package exhibit

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

// A mistakeCase is one of the cases that the browser's reader is tested on too.
type mistakeCase struct {
	Text, Says string
	Line       int
}

func mistakeCases(t testing.TB) (cases []mistakeCase) {
	t.Helper()
	testkit.Check(t, json.Unmarshal(contents(t, "testdata/mistakes.json"), &cases))
	return cases
}

func contents(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(name)
	testkit.Check(t, err)
	return data
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want an error with %q", err, part)
		}
	}
}

func read(data []byte) (*Manifest, error) {
	draft, err := parse("exhibit.json", data)
	if err != nil {
		return nil, err
	}
	return draft.Check()
}

// savings returns a text as editors save it.
func savings(text string) map[string][]byte {
	wide := func(order binary.AppendByteOrder, text string) (data []byte) {
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return data
	}
	dos := strings.ReplaceAll(text, "\n", "\r\n")
	return map[string][]byte{
		"UTF-8": []byte(text), "BOM": []byte("\ufeff" + dos), "CR": []byte(strings.ReplaceAll(text, "\n", "\r")),
		"UTF-16LE": wide(binary.LittleEndian, "\ufeff"+dos), "UTF-16BE": wide(binary.BigEndian, "\ufeff"+text),
		"unmarked LE": wide(binary.LittleEndian, text), "unmarked BE": wide(binary.BigEndian, text),
	}
}

func TestEncodings(t *testing.T) {
	const title = "Grüße \U0001F5A5 \ufffd"
	for saving, data := range savings("{\n\"version\": 1,\n\"title\": \"" + title + "\"\n}\n") {
		if m, err := read(data); err != nil || m.Title != title {
			t.Errorf("%s: got %+v, %v", saving, m, err)
		}
	}
	_, err := read([]byte("{\n\"version\": 1,\n\"title\": \"Gr\xfc\xdfe\"\n}"))
	wantError(t, err, "line 3", "save the file as UTF-8")
	_, err = read(make([]byte, largestManifest+1))
	wantError(t, err, "at most 1 MiB")
}

func TestMistakesAreNamedWithTheirLine(t *testing.T) {
	for _, c := range mistakeCases(t) {
		for saving, data := range savings(c.Text) {
			_, err := read(data)
			if where := fmt.Sprintf("exhibit.json, line %d: ", c.Line); err == nil || !strings.HasPrefix(err.Error(), where) || !strings.Contains(err.Error(), c.Says) {
				t.Errorf("%q in %s: got %v, want %s%s", c.Text, saving, err, where, c.Says)
			}
		}
	}
}

func TestAdvice(t *testing.T) {
	for text, advice := range map[string]string{
		`{"version": 1,}`:                "remove the comma",
		`{"version": 1 "title": ""}`:     "a comma is missing",
		`{'version': 1}`:                 "straight double quotes",
		`{"version": 1, "cwd": "C:\x"}`:  "backslash",
		`{"version": 1`:                  "the file ends",
		`{"version": 1, "Titel": "x"}`:   `did you mean "title"?`,
		`{"version": 1, "heading": "x"}`: "choose from command, credits",
	} {
		_, err := read([]byte(text))
		wantError(t, err, advice)
	}
}

func TestFlagsOverrideTheFile(t *testing.T) {
	draft, err := parse("exhibit.json", []byte(`{"version": 1, "title": 5, "credits": "first", "env": {"A": "1"}}`))
	testkit.Check(t, err)
	draft.Set("--title", "Mended", "title")
	draft.Set("--env", "2", "env", "B")
	draft.Append("--credit", "second", "credits")
	m, err := draft.Check()
	testkit.Check(t, err)
	if credits, _ := m.Credits.([]any); m.Title != "Mended" || m.Env["A"]+m.Env["B"] != "12" || !slices.Equal(credits, []any{"first", "second"}) {
		t.Errorf("got %+v", m)
	}
	draft.Set("--theme", "red", "terminal", "theme")
	_, err = draft.Check()
	wantError(t, err, "--theme: terminal.theme must be")
}

// FuzzManifest holds that whatever is accepted is written in a form that is accepted again.
func FuzzManifest(f *testing.F) {
	for _, data := range savings(string(contents(f, "testdata/source/exhibit.json"))) {
		f.Add(data)
	}
	for _, c := range mistakeCases(f) {
		f.Add([]byte(c.Text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := read(data)
		if err != nil {
			wantError(t, err, "exhibit.json")
			return
		}
		text, err := m.encode()
		testkit.Check(t, err)
		_, err = read(text)
		testkit.Check(t, err)
	})
}
