//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPack(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "hello"), []byte("#!/usr/bin/sh\necho hello\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args   string
		status int
		says   string
	}{
		{"hello", exitUsage, "with -o"},
		{"hello -o out --rows many", 1, "--rows: terminal.rows must be a whole number"},
		{"hello -o out --command helo", 1, "--command: there is no program helo"},
		{"hello -o out --display big", exitUsage, "write a size such as 800x600"},
		{"hello -o out --display 800x600x16", 1, "--display: display.depth must be 8 or 24"},
		{"hello -o out --display none --frameless --ports none", 1, "a display needs the X server"},
		{"--schema", 0, "json-schema.org"},
		{"--no-emulator hello:/opt/bin -o out --title T --env A=b=c --persist --kiosk 30 --rows 24", 0, "starts with /opt/bin/hello"},
	} {
		if status, stdout, stderr := quadrant(t, dir, "", strings.Fields("pack "+c.args)...); status != c.status || !strings.Contains(stdout+stderr, c.says) {
			t.Errorf("pack %s: status %d, %s%s", c.args, status, stdout, stderr)
		}
	}
	text, err := os.ReadFile(filepath.Join(dir, "out", "exhibit.json"))
	for _, want := range []string{`"title": "T"`, `"A": "b=c"`, `"persist": true`, `"idleSeconds": 30`, `"rows": 24`} {
		if !strings.Contains(string(text), want) {
			t.Errorf("the manifest lacks %s: %s %v", want, text, err)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 2 {
		t.Errorf("packing left %v", entries)
	}
}
