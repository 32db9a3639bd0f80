package main

import (
	"regexp"
	"testing"
)

func TestRunInit(t *testing.T) {
	for _, c := range []struct {
		args           []string
		stdin          string
		status         int
		stdout, stderr string // regular expressions
	}{
		// The rule gives the machine a network, on which none of inetd's ports is granted.
		{[]string{"--init", "--allow", "relayhost:9", "--env", "A=b"}, "root\necho $A $(tty) $TERM; shutdown -h now\n", 0,
			`(?s)Internet services \.+ OK.*b /dev/console dumb.*has halted`, "^quadrant: the machine has been halted\n$"},
		{[]string{"--init", "sh", "-c", "[ -f /tmp/again ] && exit $$; : >/tmp/again; reboot"}, "", 1, "", "^$"},
		{[]string{"--init", "/absent"}, "", 127, "/absent: No such file", "^$"},
	} {
		status, stdout, stderr := quadrant(t, t.TempDir(), c.stdin, append([]string{"run"}, c.args...)...)
		if status != c.status || !regexp.MustCompile(c.stdout).MatchString(stdout) || !regexp.MustCompile(c.stderr).MatchString(stderr) {
			t.Errorf("%q: status %d\nstdout: %q\nstderr: %q", c.args, status, stdout, stderr)
		}
	}
}
