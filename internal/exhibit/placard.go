package exhibit

// This file takes in the placard's text and its pictures. The page typesets it; see web/placard/markdown.ts.

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	markdown "github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

const (
	// largestMarkdown bounds the time that the parser takes for a pathological text.
	largestMarkdown = 64 << 10
	largestPicture  = 8 << 20
	mostPictures    = 100
)

// pictureKinds has how each kind of picture begins. SVG is left out, since it can hold scripts.
var pictureKinds = map[string]string{".png": "\x89PNG", ".jpg": "\xff\xd8\xff", ".jpeg": "\xff\xd8\xff", ".gif": "GIF8", ".webp": "RIFF"}

// linesOf returns a setting that is a text, or a list of them.
func linesOf(setting any) (lines []string) {
	list, isList := setting.([]any)
	if !isList && setting != nil {
		list = []any{setting}
	}
	for _, line := range list {
		lines = append(lines, line.(string)) // Check has passed it
	}
	return lines
}

func (m *Manifest) placardText() string { return strings.Join(linesOf(m.Placard), "\n\n") }

// readSmall reads a file that the value at a place names, unless it is too large.
func (d *Draft) readSmall(place, name string, limit int) ([]byte, error) {
	file, err := d.open(place, name)
	if err != nil {
		return nil, d.mistake(place, "cannot read %s: %w", name, errors.Unwrap(err))
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	switch {
	case err != nil:
		return nil, d.mistake(place, "cannot read %s: %w", name, errors.Unwrap(err))
	case len(data) > limit:
		return nil, d.mistake(place, "%s is larger than %d KiB", name, limit>>10)
	}
	return data, nil
}

// readPicture also returns the extension that its contents call for.
func (d *Draft) readPicture(place, name string) (data []byte, extension string, err error) {
	if data, err = d.readSmall(place, name, largestPicture); err != nil {
		return nil, "", err
	}
	for _, extension := range []string{".png", ".jpg", ".gif", ".webp"} {
		if bytes.HasPrefix(data, []byte(pictureKinds[extension])) {
			return data, extension, nil
		}
	}
	return nil, "", d.mistake(place, "%s is not a PNG, JPEG, GIF or WebP picture", name)
}

func (p *packer) addPlacard() error {
	m := p.Manifest
	place, folder := "placard", ""
	if m.draft.originOf("placard").flag != "" && m.draft.originOf("placardFile").flag == "" {
		m.PlacardFile = "" // a flag overrides the manifest
	}
	if m.PlacardFile != "" {
		place, folder = "placardFile", path.Dir(filepath.ToSlash(m.PlacardFile))
		data, err := m.draft.readSmall(place, m.PlacardFile, largestMarkdown)
		if err != nil {
			return err
		}
		if !utf8.Valid(data) {
			return m.draft.mistake(place, "save %s as UTF-8", m.PlacardFile)
		}
		m.Placard, m.Markdown, m.PlacardFile = strings.TrimPrefix(string(data), "\ufeff"), true, ""
	}
	if !m.Markdown {
		return nil
	}
	taken := map[string]bool{}
	if err := p.addPictures(place, folder, m.placardText(), taken); err != nil {
		return err
	}
	return p.addPictures("credits", "", strings.Join(linesOf(m.Credits), "\n\n"), taken)
}

// addPictures copies those that some Markdown shows from a folder, under the same names.
func (p *packer) addPictures(place, folder, source string, taken map[string]bool) error {
	draft := p.Manifest.draft
	if len(source) > largestMarkdown {
		return draft.mistake(place, "%s has more than %d KiB of Markdown", place, largestMarkdown>>10)
	}
	return ast.Walk(parseMarkdown([]byte(source)), func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		picture, isPicture := node.(*ast.Image)
		if !isPicture || !entering {
			return ast.WalkContinue, nil
		}
		name, err := pictureName(unescape(picture.Destination))
		switch {
		case err != nil:
			return ast.WalkStop, draft.mistake(place, "the picture %q %w", picture.Destination, err)
		case taken[name]:
			return ast.WalkSkipChildren, nil
		case len(taken) == mostPictures:
			return ast.WalkStop, draft.mistake(place, "a placard shows at most %d pictures", mostPictures)
		}
		taken[name] = true
		data, _, err := draft.readPicture(place, path.Join(folder, name))
		if err != nil {
			return ast.WalkStop, err
		}
		return ast.WalkSkipChildren, p.stage.write(name, data)
	})
}

// pictureName returns the file for an address. Its error completes a sentence about the picture.
func pictureName(address string) (string, error) {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Scheme != "" || parsed.Host != "" {
		return "", errors.New("is not a file's name: save it beside the placard, and name that")
	}
	name := path.Clean(parsed.Path)
	switch {
	case !fs.ValidPath(name) || strings.Contains("/"+name, "/."):
		return "", errors.New("must lie in the placard's folder or below it, and not be hidden")
	case parsed.RawQuery+parsed.Fragment != "" || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || strings.ContainsRune(`#?%\:`, r) }):
		return "", errors.New(`needs a name without # ? % \ and :`)
	case !isOwn(name):
		return "", errors.New("cannot lie in a folder that is called " + strings.Join(ofTheSite, ", ") + ", which are the emulator's")
	case pictureKinds[strings.ToLower(path.Ext(name))] == "":
		return "", errors.New("must end in .png, .jpg, .gif or .webp")
	}
	return name, nil
}

// parseMarkdown takes HTML for text, as the page does.
func parseMarkdown(source []byte) ast.Node {
	blocks := slices.DeleteFunc(markdown.DefaultBlockParsers(), func(p util.PrioritizedValue) bool { return p.Value == markdown.NewHTMLBlockParser() })
	inlines := slices.DeleteFunc(markdown.DefaultInlineParsers(), func(p util.PrioritizedValue) bool { return p.Value == markdown.NewRawHTMLParser() })
	return markdown.NewParser(
		markdown.WithBlockParsers(blocks...), markdown.WithInlineParsers(inlines...), markdown.WithParagraphTransformers(markdown.DefaultParagraphTransformers()...),
	).Parse(text.NewReader(source))
}

func unescape(source []byte) string {
	return string(util.ResolveEntityNames(util.ResolveNumericReferences(util.UnescapePunctuations(source))))
}

// firstParagraph returns the placard's first that has words, without its marks.
func (m *Manifest) firstParagraph() string {
	source := []byte(strings.ReplaceAll(m.placardText(), "\r\n", "\n"))
	if !m.Markdown {
		first, _, _ := bytes.Cut(bytes.TrimSpace(source), []byte("\n\n"))
		return string(first)
	}
	for block := parseMarkdown(source).FirstChild(); block != nil; block = block.NextSibling() {
		if words := strings.TrimSpace(wordsIn(block, source)); block.Kind() == ast.KindParagraph && words != "" {
			return words
		}
	}
	return ""
}

func wordsIn(node ast.Node, source []byte) string {
	var words strings.Builder
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		switch child := child.(type) {
		case *ast.Image:
		case *ast.AutoLink:
			words.Write(child.Label(source))
		case *ast.Text:
			if words.WriteString(unescape(child.Value(source))); child.SoftLineBreak() || child.HardLineBreak() {
				words.WriteByte(' ')
			}
		default:
			words.WriteString(wordsIn(child, source))
		}
	}
	return words.String()
}
