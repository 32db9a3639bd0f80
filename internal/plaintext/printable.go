package plaintext

import (
	"strings"
	"unicode"
)

// Printable keeps text from a file or a peer from controlling the terminal that shows it.
func Printable(text string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case c == '\t':
			return ' '
		case unicode.IsControl(c), reorders(c):
			return '?'
		}
		return c
	}, text)
}

// reorders reports whether c is one of Unicode's separators of lines or overrides of direction.
func reorders(c rune) bool { return c >= 0x2028 && c <= 0x202e || c >= 0x2066 && c <= 0x2069 }
