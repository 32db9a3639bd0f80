//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// asCommand makes the test binary behave as quadrant itself, which saves building it.
const asCommand = "QUADRANT_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

func quadrant(t *testing.T, dir, stdin string, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	var out, errs bytes.Buffer
	cmd := exec.Command(self, args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), asCommand+"=1", "PASSED=on")
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &out, &errs
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), out.String(), errs.String()
}

func TestRun(t *testing.T) {
	top := t.TempDir()
	dir := filepath.Join(top, "inside")
	for _, err := range []error{
		os.Mkdir(dir, 0o755),
		os.WriteFile(filepath.Join(top, "secret"), []byte("secret"), 0o755),
		os.WriteFile(filepath.Join(dir, "plain"), []byte("echo plain $1\n"), 0o755),
		os.WriteFile(filepath.Join(dir, "dos"), []byte("#!/bin/sh\r\n"), 0o755),
		os.WriteFile(filepath.Join(dir, "wide"), []byte("\xff\xfe#\x00!\x00/\x00"), 0o755),
		os.WriteFile(filepath.Join(dir, "data"), nil, 0o644),
		os.Symlink("../secret", filepath.Join(dir, "relative")),
		os.Symlink(filepath.Join(top, "secret"), filepath.Join(dir, "absolute")),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	long := strings.Repeat("0123456789\n", 50000)
	// The cases run in order, and the last ones use what earlier ones saved.
	for _, c := range []struct {
		args           []string
		stdin          string
		status         int
		stdout, stderr string // stderr is a regular expression
	}{
		{[]string{"sh", "-c", "pwd; echo oops >&2; exit 3"}, "", 3, "/host\n", "^oops\n$"},
		{[]string{"cat"}, long, 0, long, "^$"},
		{[]string{"sh", "-c", "kill -9 $$"}, "", 137, "", "^$"},
		{[]string{"--root", "reboot", "-h"}, "", 0, "", "^quadrant: the machine has been halted\n$"},
		{[]string{"--root", "reboot"}, "", 0, "", "^quadrant: the machine has been restarted"},
		{[]string{"./plain", "x"}, "", 0, "plain x\n", "^$"},
		{[]string{"--no-host", "--root", "--env", "A=b", "--env", "PASSED", "sh", "-c", "echo $PWD $A $PASSED $(id -u)"}, "", 0, "/ b on 0\n", "^$"},
		{[]string{"--trace", "true"}, "", 0, "", `(?s)open\("/usr/lib/dld.sl".*exit\(0\)`},
		{[]string{"--mount", "..:/up:ro", "sh", "-c", "cat /up/secret; rm -f /up/secret"}, "", 2, "secret", "Read-only"},
		{[]string{"sh", "-c", "cat ../secret relative absolute /host/../secret"}, "", 2, "", `(?s)(No such file.*){4}`},
		{[]string{"absent"}, "", 127, "", "absent: No such file"},
		{[]string{"./dos"}, "", 127, "", "DOS line ends"},
		{[]string{"./wide"}, "", 126, "", "in UTF-16"},
		{[]string{"./data"}, "", 125, "", `chmod \+x`},
		{[]string{"../secret"}, "", 125, "", "outside the machine"},
		{[]string{"--mount", "absent:/x", "true"}, "", 125, "", "cannot mount absent"},
		{[]string{"--mount", "x", "true"}, "", 125, "", "DIR:GUEST"},
		{[]string{"--engine", "steam", "true"}, "", 125, "", `no engine "steam"`},
		{[]string{"--restore", "plain"}, "", 125, "", "not a Quadrant snapshot"},
		{nil, "", 2, "", "usage"},

		{[]string{"--disk", "../disk", "sh", "-c", "echo kept >/tmp/file"}, "", 0, "", "^$"},
		{[]string{"--disk", "../disk", "cat", "/tmp/file"}, "", 0, "kept\n", "^$"},
		{[]string{"--no-host", "--save", "saved", "--save-after", "1ms", "sh", "-c", "sleep 1; read a; echo $a; exit 4"}, "", 0, "", "^$"},
		{[]string{"--restore", "saved"}, "later\n", 4, "later\n", "^$"},
	} {
		status, stdout, stderr := quadrant(t, dir, c.stdin, append([]string{"run"}, c.args...)...)
		if status != c.status || stdout != c.stdout || !regexp.MustCompile(c.stderr).MatchString(stderr) {
			t.Errorf("run %q: status %d, stdout %.100q, stderr %.500q", c.args, status, stdout, stderr)
		}
	}
}
