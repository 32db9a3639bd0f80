// Package docs holds the documentation against the product: its links lead somewhere, and the
// commands of the guide do what the guide shows.
package docs

import (
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

const top = "../.."

var repository = os.DirFS(top)

// A block is a fenced block of code.
type block struct {
	line     int    // of its opening fence
	language string // the word after that fence
	mark     string // the text of a comment just above it
	text     string
}

// A page is a Markdown file.
type page struct {
	name   string
	prose  []string // every line, with those of blocks blanked
	blocks []block
}

func parsePage(name, text string) page {
	p := page{name: name}
	var open *block
	var indent, mark string
	for i, line := range strings.Split(text, "\n") {
		trimmed := strings.TrimSpace(line)
		language, isFence := strings.CutPrefix(trimmed, "```")
		p.prose = append(p.prose, "")
		switch {
		case isFence && open == nil:
			open = &block{line: i + 1, language: language, mark: mark}
			indent, _, _ = strings.Cut(line, "`")
		case isFence:
			p.blocks = append(p.blocks, *open)
			open, mark = nil, ""
		case open != nil:
			open.text += strings.TrimPrefix(line, indent) + "\n"
		case strings.HasPrefix(trimmed, "<!--"):
			mark = strings.TrimSpace(strings.TrimSuffix(trimmed[len("<!--"):], "-->"))
		case trimmed != "":
			p.prose[i], mark = line, ""
		}
	}
	return p
}

// readPages returns the pages that match the patterns, each of which must match some.
func readPages(t *testing.T, patterns ...string) (pages []page) {
	t.Helper()
	for _, pattern := range patterns {
		names := testkit.Must(fs.Glob(repository, pattern))
		if names == nil {
			t.Fatalf("no page matches %s", pattern)
		}
		for _, name := range names {
			pages = append(pages, parsePage(name, string(testkit.Must(fs.ReadFile(repository, name)))))
		}
	}
	return pages
}
