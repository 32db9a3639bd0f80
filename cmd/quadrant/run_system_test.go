//go:build unix

package main

import (
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

func TestOwnSystem(t *testing.T) {
	dir := volumetest.Tree(t, map[string]string{"hp/usr/lib/libx.sl": "x", "hp/usr/bin/theirs": "#!/quadrant/bin/sh\nls /usr/lib\n", "empty/": ""})
	for _, c := range []struct {
		args, stdout, stderr string
		status               int
	}{
		{"--system hp theirs", "libx.sl\n", "", 0},
		{"--libraries hp ls /usr/lib/libx.sl /usr/bin/ls", "/usr/bin/ls\n/usr/lib/libx.sl\n", "", 0},
		{"--system empty sh", "", "--system empty: it holds no HP-UX system", exitCannotStart},
		{"--libraries missing sh", "", "--libraries missing: cannot read", exitCannotStart},
		{"--system hp --libraries hp sh", "", "not both", exitCannotStart},
	} {
		status, stdout, stderr := quadrant(t, dir, "", strings.Fields("run "+c.args)...)
		if status != c.status || stdout != c.stdout || !strings.Contains(stderr, c.stderr) {
			t.Errorf("%s gives %d, %q and %q", c.args, status, stdout, stderr)
		}
	}
}
