package exhibit

import (
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

func TestWarnsWhenNothingCanRun(t *testing.T) {
	for text, warns := range map[string]bool{"<html>404": true, script: false} {
		d := newDesk(t)
		d.put("download", text)
		result, err := d.pack("out", `"files": ["download"]`)
		testkit.Check(t, err)
		if strings.Contains(strings.Join(result.Notes, " "), "Nothing among the files can run") != warns {
			t.Errorf("%q: got the notes %q", text, result.Notes)
		}
	}
}
