package system

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const repository = "../.."

func quoted(cell string) (words []string) {
	for _, match := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(cell, -1) {
		words = append(words, match[1])
	}
	return words
}

// testExists takes package.TestName, or the path of a C program of test/guest.
func testExists(name string) bool {
	folder, function, isGo := strings.Cut(name, ".Test")
	if !isGo {
		_, err := os.Stat(filepath.Join(repository, "test/guest/testdata", name))
		return err == nil && strings.HasSuffix(name, ".c")
	}
	sources, _ := filepath.Glob(filepath.Join(repository, folder, "*_test.go"))
	for _, source := range sources {
		if text, _ := os.ReadFile(source); strings.Contains(string(text), "\nfunc Test"+function+"(") {
			return true
		}
	}
	return false
}

func TestFormatsPage(t *testing.T) {
	text, err := os.ReadFile(filepath.Join(repository, "docs/reference/formats.md"))
	if err != nil {
		t.Fatal(err)
	}
	seen, plain := map[string]bool{}, false
	for line := range strings.Lines(string(text)) {
		if plain = plain || strings.HasPrefix(line, "## Plain files"); !strings.HasPrefix(line, "| `") {
			continue
		}
		cells := strings.Split(line, "|")
		for _, page := range quoted(cells[1]) {
			if seen[page] {
				t.Errorf("%s is listed twice", page)
			}
			seen[page] = true
		}
		tests := quoted(cells[3])
		if strings.TrimSpace(cells[2]) == "" || !plain && len(tests) == 0 {
			t.Errorf("the row of%snames no program or no test", cells[1])
		}
		for _, name := range tests {
			if !plain && !testExists(name) {
				t.Errorf("the row of%snames %s, which is not a test", cells[1], name)
			}
		}
	}
	if len(seen) != 107 {
		t.Errorf("%d pages are listed, and section 4 has 107", len(seen))
	}
}
