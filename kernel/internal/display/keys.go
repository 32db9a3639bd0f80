package display

import (
	"strconv"
	"strings"
)

// keysymAt returns what the key with a DOM code gives on a US keyboard, which is how the server
// names a position. It returns 0 for a key that the keyboard lacks.
func keysymAt(code string) uint32 {
	for _, row := range []struct {
		prefix      string
		first, last byte
		keysym      uint32
	}{{"Key", 'A', 'Z', 'a'}, {"Digit", '0', '9', '0'}, {"Numpad", '0', '9', 0xffb0}} {
		if c, ok := strings.CutPrefix(code, row.prefix); ok && len(c) == 1 && c[0] >= row.first && c[0] <= row.last {
			return row.keysym + uint32(c[0]-row.first)
		}
	}
	if digits, ok := strings.CutPrefix(code, "F"); ok {
		const keysymF1, functionKeys = 0xffbe, 12
		if n, err := strconv.ParseUint(digits, 10, 8); err == nil && n >= 1 && n <= functionKeys {
			return keysymF1 + uint32(n-1)
		}
	}
	for _, key := range namedKeys {
		if key.code == code {
			return key.keysym
		}
	}
	return 0
}

var namedKeys = []struct {
	code   string
	keysym uint32
}{
	{"Backquote", '`'}, {"Minus", '-'}, {"Equal", '='}, {"BracketLeft", '['}, {"BracketRight", ']'},
	{"Backslash", '\\'}, {"IntlBackslash", '\\'}, {"Semicolon", ';'}, {"Quote", '\''}, {"Comma", ','},
	{"Period", '.'}, {"Slash", '/'}, {"Space", ' '},

	{"Backspace", 0xff08}, {"Tab", 0xff09}, {"Enter", 0xff0d}, {"Pause", 0xff13}, {"ScrollLock", 0xff14},
	{"Escape", 0xff1b}, {"Delete", 0xffff}, {"Home", 0xff50}, {"ArrowLeft", 0xff51}, {"ArrowUp", 0xff52},
	{"ArrowRight", 0xff53}, {"ArrowDown", 0xff54}, {"PageUp", 0xff55}, {"PageDown", 0xff56}, {"End", 0xff57},
	{"Select", 0xff60}, {"PrintScreen", 0xff61}, {"Insert", 0xff63}, {"Undo", 0xff65}, {"ContextMenu", 0xff67},
	{"Find", 0xff68}, {"Help", 0xff6a},

	{"NumLock", 0xff7f}, {"NumpadEnter", 0xff8d}, {"NumpadMultiply", 0xffaa}, {"NumpadAdd", 0xffab},
	{"NumpadComma", 0xffac}, {"NumpadSubtract", 0xffad}, {"NumpadDecimal", 0xffae}, {"NumpadDivide", 0xffaf},
	{"NumpadEqual", 0xffbd},

	{"ShiftLeft", 0xffe1}, {"ShiftRight", 0xffe2}, {"ControlLeft", 0xffe3}, {"ControlRight", 0xffe4},
	{"CapsLock", 0xffe5}, {"AltLeft", 0xffe9}, {"AltRight", 0xffea}, {"MetaLeft", 0xffeb}, {"MetaRight", 0xffec},
}
