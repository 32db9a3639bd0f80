package depot

// This file reads the syntax that INDEX and INFO files share.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/plaintext"
)

// An object is a keyword that stands alone on its line, and the attributes below it.
type object struct {
	class      string
	line       int
	attributes map[string][]string
	text       []byte // its lines, less its state
}

var classes = []string{
	"distribution", "depot", "root", "media", "vendor", "category", "bundle", "product", "subproduct", "fileset", "control_file", "file",
}

// get returns the last value of the first of the keywords that has one. Layout 0.8 has other names for some.
func (o *object) get(keywords ...string) string {
	for _, keyword := range keywords {
		if values := o.attributes[keyword]; len(values) > 0 {
			return values[len(values)-1]
		}
	}
	return ""
}

// list returns the words of all values of the keywords.
func (o *object) list(keywords ...string) (words []string) {
	for _, keyword := range keywords {
		for _, value := range o.attributes[keyword] {
			words = append(words, strings.Fields(value)...)
		}
	}
	return words
}

func parse(data []byte) (objects []*object, err error) {
	const blanks = " \t\r\x1a"
	var current, outer *object
	text := string(plaintext.Normalize(data))
	for number := 1; text != ""; number++ {
		line, rest, _ := strings.Cut(text, "\n")
		keyword := strings.TrimLeft(line, blanks)
		var value string
		if at := strings.IndexAny(keyword, blanks); at >= 0 {
			keyword, value = keyword[:at], strings.TrimLeft(keyword[at:], blanks)
		}
		quoted := strings.HasPrefix(value, `"`) && !strings.HasPrefix(keyword, "#")
		if quoted {
			start := text[len(line)-len(value)+1:]
			var closed bool
			if value, rest, closed = unquote(start); !closed {
				return nil, fmt.Errorf("line %d: the quotation that starts here has no end", number)
			}
			number += strings.Count(value, "\n")
			_, rest, _ = strings.Cut(rest, "\n")
		} else if value = strings.TrimRight(value, blanks); strings.HasPrefix(value, "#") {
			value = ""
		}
		written := strings.Trim(text[:len(text)-len(rest)], blanks+"\n")
		switch text = rest; {
		case keyword == "" || keyword[0] == '#':
		case keyword == "end":
			// Layout 0.8 has the vendor in the middle of its product.
			current = outer
		case value == "" && !quoted && slices.Contains(classes, keyword):
			outer, current = current, &object{keyword, number, map[string][]string{}, []byte(keyword + "\n")}
			objects = append(objects, current)
		case current == nil:
			return nil, fmt.Errorf("line %d: %.40q belongs to no object", number, keyword)
		default:
			current.attributes[keyword] = append(current.attributes[keyword], value)
			if keyword != "state" {
				current.text = append(current.text, written+"\n"...)
			}
		}
	}
	return objects, nil
}

// unquote reads up to a closing quotation mark.
func unquote(text string) (value, rest string, closed bool) {
	var result []byte
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			return string(result), text[i+1:], true
		}
		if text[i] == '\\' && i+1 < len(text) && strings.ContainsRune(`"\#`, rune(text[i+1])) {
			i++
		}
		result = append(result, text[i])
	}
	return "", "", false
}
