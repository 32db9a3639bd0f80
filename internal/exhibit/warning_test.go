package exhibit

import (
	"strings"
	"testing"
)

func TestWarnsWhenNothingCanRun(t *testing.T) {
	for text, warns := range map[string]bool{"<html>404": true, script: false} {
		d := newDesk(t)
		d.put("download", text)
		result, err := d.pack("out", `"files": ["download"]`)
		must(t, err)
		if strings.Contains(strings.Join(result.Notes, " "), "Nothing among the files can run") != warns {
			t.Errorf("%q: got the notes %q", text, result.Notes)
		}
	}
}
