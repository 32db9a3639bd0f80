package hpterm

// HP's line-drawing set from the space to _; the small letters repeat the capitals. The second line has the nearest
// in DEC's set, which every ANSI terminal has.
const (
	unicodeLines = " ┠┨┯┷╟╢╤╧║╂┿─⌊│┼╋┣┫┳┻├┤┬┴═┃━╫⌈╪╬╞┗╉█▌▎└┘┐╕┬╖╖╇╈╕⌋┏┌┛┐┤╊┓▄⌉▂╡┄╙╶╥"
	decLines     = " tuwvtuwvxnnqmxnntuwvtuwvqxqnlnntmnaaxmjkkwkknnkjlljkunkaksuqmqw"
)

func lineCharacter(c byte, isUTF8 bool) string {
	if c >= '`' {
		c -= 'a' - 'A'
	}
	if isUTF8 {
		return string([]rune(unicodeLines)[c-' '])
	}
	return "\x1b(0" + decLines[c-' ':][:1] + "\x1b(B"
}
