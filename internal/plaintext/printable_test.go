package plaintext

import "testing"

func TestPrintableLeavesNoControls(t *testing.T) {
	for text, want := range map[string]string{
		"résumé 日本":           "résumé 日本",
		"a\tb":                "a b",
		"\x1b[2J\r\n\x7f":     "?[2J???",
		"\u009b2J":            "?2J",
		"\x9b2J":              "\ufffd2J",
		"gpj\u202e.exe\u2066": "gpj?.exe?",
	} {
		if got := Printable(text); got != want {
			t.Errorf("Printable(%q) = %q, want %q", text, got, want)
		}
	}
}
