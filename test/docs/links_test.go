package docs

import (
	"bytes"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

const index = "docs/README.md"

var (
	codeSpan    = regexp.MustCompile("`[^`]*`")
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
	citation    = regexp.MustCompile(`\bdocs/[\w/-]+\.(md|png)(#[\w-]+)?`)
)

// anchors returns the names that GitHub gives the page's headings.
func (p page) anchors() (names []string) {
	seen := map[string]int{}
	for _, line := range p.prose {
		if match := heading.FindStringSubmatch(line); match != nil {
			name := strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
			if seen[name]++; seen[name] > 1 {
				name = fmt.Sprintf("%s-%d", name, seen[name]-1)
			}
			names = append(names, name)
		}
	}
	return names
}

// links calls visit with each link into the repository, as a path from its top and any anchor.
func (p page) links(visit func(line int, target string)) {
	for i, line := range p.prose {
		for _, match := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(line, ""), -1) {
			switch target := match[1]; {
			case strings.HasPrefix(target, "#"):
				visit(i+1, p.name+target)
			case !strings.Contains(target, "://"):
				visit(i+1, path.Join(path.Dir(p.name), target))
			}
		}
	}
}

func follow(files fs.FS, target string) error {
	name, anchor, hasAnchor := strings.Cut(target, "#")
	if _, err := fs.Stat(files, name); err != nil {
		return fmt.Errorf("there is no %s", name)
	}
	if !hasAnchor {
		return nil
	}
	text, err := fs.ReadFile(files, name)
	if err == nil && !slices.Contains(parsePage(name, string(text)).anchors(), anchor) {
		err = fmt.Errorf("%s has no heading #%s", name, anchor)
	}
	return err
}

func TestBrokenLinksAreFound(t *testing.T) {
	files := fstest.MapFS{"a/b.md": {Data: []byte("# The `C++` part\n## Twice\n## Twice\n```\n# A comment\n```\n")}}
	text := "[1](../a/b.md#the-c-part) [2](../a/b.md#twice-1) [3](https://example.org/) `[4](code)`\n" +
		"[5](b.md)\n[6](../a/b.md#a-comment)\n"
	var broken []int
	parsePage("c/d.md", text).links(func(line int, target string) {
		if follow(files, target) != nil {
			broken = append(broken, line)
		}
	})
	if !slices.Equal(broken, []int{2, 3}) {
		t.Errorf("the broken links are on lines 2 and 3, not %v", broken)
	}
}

func TestLinks(t *testing.T) {
	for _, p := range readPages(t, "README.md", "docs/*.md", "docs/*/*.md") {
		p.links(func(line int, target string) {
			if err := follow(repository, target); err != nil {
				t.Errorf("%s:%d: %v", p.name, line, err)
			}
		})
	}
}

func TestLinksOfTheIndexReachEveryPage(t *testing.T) {
	listed := map[string]bool{}
	readPages(t, index)[0].links(func(_ int, target string) { listed[target] = true })
	for _, p := range readPages(t, "docs/*/*.md") {
		if !listed[p.name] {
			t.Errorf("%s does not list %s", index, p.name)
		}
	}
}

// Comments, messages and make files name pages by their paths from the top of the repository.
func TestLinksFromTheCode(t *testing.T) {
	notOurs := []string{".git", "bin", "build", "dist", "internal/site/built"}
	cited := 0
	testkit.Check(t, fs.WalkDir(repository, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (slices.Contains(notOurs, name) || entry.Name() == "node_modules") {
			return fs.SkipDir
		} else if err != nil || !entry.Type().IsRegular() {
			return err
		}
		text, err := fs.ReadFile(repository, name)
		if err != nil || !bytes.Contains(text, []byte("docs/")) || bytes.IndexByte(text, 0) >= 0 {
			return err
		}
		for _, target := range citation.FindAllString(string(text), -1) {
			cited++
			if err := follow(repository, target); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
		return nil
	}))
	if cited == 0 {
		t.Error("found no citation of a page")
	}
}
