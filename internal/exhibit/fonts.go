package exhibit

// This file chooses the fonts that an exhibit's programs ask for, a family at a time.

import (
	"fmt"
	"path"
	"regexp"
	"strings"
)

const (
	fontFolder = "/usr/lib/X11/fonts/"
	fontList   = "fonts.dir"
	aliasList  = "fonts.alias"
)

var (
	// familyInName finds the words that a font's name, or a pattern for one, may have as its family.
	familyInName = regexp.MustCompile(`[-*]([a-z][a-z0-9 ]+)`)
	fontWord     = regexp.MustCompile(`[a-z0-9][\w.-]*`)
	// anyFamily matches what shows that a program chooses its fonts as it runs.
	anyFamily = regexp.MustCompile(`xlistfonts|-(\*|%s)-(\*|%s)-(\*|%s|medium|bold)-|-%s-(%s|medium|bold)-`)
	// otherLatin finds a part of ISO 8859 in the name of a font, or of a locale such as pl_PL.iso88592.
	otherLatin = regexp.MustCompile(`iso8859-?([2-9]|1\d)\b`)
	aliasWords = regexp.MustCompile(`"[^"]*"|\S+`)
)

func isFontFile(name string) bool { return strings.HasPrefix(name, fontFolder) }

func isFont(name string) bool {
	return isFontFile(name) && path.Base(name) != fontList && path.Base(name) != aliasList
}

// fontWishes keeps the texts that may name fonts, since most exhibits turn out to need none.
type fontWishes struct {
	own, others []string
	size        int
	all         bool
}

// note takes text of the exhibit or of a program that it runs, or else of a port that those use.
func (w *fontWishes) note(text string, isOwn bool) {
	const mostKept = 64 << 20
	switch w.size += len(text); {
	case w.size > mostKept:
		*w = fontWishes{size: w.size, all: true}
	case isOwn:
		w.own = append(w.own, text)
	default:
		w.others = append(w.others, text)
	}
}

// named returns what the texts mention: families after a hyphen, parts of ISO 8859 after a space, and other names bare.
func (w *fontWishes) named() map[string]bool {
	named := map[string]bool{"fixed": true, "-fixed": true, "cursor": true} // the server needs these
	for i, text := range append(w.own, w.others...) {
		text = strings.ToLower(text)
		if i < len(w.own) {
			w.all = w.all || anyFamily.MatchString(text)
			for _, match := range otherLatin.FindAllStringSubmatch(text, -1) {
				named[" "+match[1]] = true
			}
		}
		for _, match := range familyInName.FindAllStringSubmatch(text, -1) {
			named["-"+match[1]] = true
		}
		for _, word := range fontWord.FindAllString(text, -1) {
			named[word] = true
		}
	}
	return named
}

// familyOf returns how fontWishes.named knows a font.
func familyOf(font string) string {
	font = strings.ToLower(strings.Trim(strings.TrimSpace(font), `"`))
	if fields := strings.Split(font, "-"); len(fields) > 2 && fields[0] == "" {
		return "-" + fields[2]
	}
	return font
}

// addFonts takes in the fonts that are wished for, and returns the fonts.dir of each folder for those alone.
func (n *needs) addFonts() (lists map[string]string, err error) {
	named, aliases, lists := n.fonts.named(), map[string][]string{}, map[string]string{}
	for name := range n.byName {
		if !isFontFile(name) || isFont(name) {
			continue
		}
		text, err := n.readText(name)
		if err != nil {
			return nil, err
		}
		if path.Base(name) == fontList {
			lists[name] = text
			continue
		}
		for line := range strings.Lines(text) {
			if words := aliasWords.FindAllString(line, -1); len(words) == 2 && line[0] != '!' {
				aliases[familyOf(words[0])] = append(aliases[familyOf(words[0])], familyOf(words[1]))
			}
		}
	}
	// An alias may lead to another.
	for grown := true; grown; {
		grown = false
		for alias, targets := range aliases {
			for _, target := range targets {
				if named[alias] && !named[target] {
					named[target], grown = true, true
				}
			}
		}
	}
	for name, text := range lists {
		var kept []string
		for line := range strings.Lines(text) {
			base, font, _ := strings.Cut(strings.TrimSpace(line), " ")
			latin := otherLatin.FindStringSubmatch(font)
			isNamed := named[familyOf(font)] && (latin == nil || named[" "+latin[1]])
			if file := n.byName[path.Join(path.Dir(name), base)]; file != nil && (file.wanted || n.fonts.all || isNamed) {
				n.want(file)
				kept = append(kept, base+" "+font+"\n")
			}
		}
		lists[name] = fmt.Sprintf("%d\n%s", len(kept), strings.Join(kept, ""))
	}
	return lists, nil
}
