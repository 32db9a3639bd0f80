package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/inspect"
)

func importing(t *testing.T, magic som.Magic, function string, libraries ...string) []byte {
	d := &som.Dynamic{Name: "name\x1b[2J", CodeImports: []som.Import{{Name: function, Type: som.ST_CODE}}}
	d.Exports = []som.Export{{Name: "main", Type: som.ST_CODE}, {Name: "_end", Type: som.ST_DATA}}
	for _, path := range append(libraries, "/usr/lib/libc.1") {
		d.Libraries = append(d.Libraries, som.Library{Path: path})
	}
	return somFile(t, magic, d)
}

func somFile(t *testing.T, magic som.Magic, d *som.Dynamic) []byte {
	file, err := som.Write(&som.Image{
		File: som.File{
			System: som.PARISC20, Magic: magic, Entry: som.TextAddress, Dynamic: d,
			Text: som.Segment{Addr: som.TextAddress}, Data: som.Segment{Addr: som.DataAddress},
		},
		Text: make([]byte, 1024), Data: make([]byte, 8),
	})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestInspect(t *testing.T) {
	dir := t.TempDir()
	for _, c := range []struct {
		name    string
		content []byte
		runs    bool
		says    string
	}{
		{"plain", importing(t, som.SHARE_MAGIC, "puts"), true, "an HP-UX program for PA-RISC 2.0"},
		{"libown.sl", importing(t, som.SHL_MAGIC, "puts"), true, "linked as   name?[2J\n"},
		{"beside", importing(t, som.SHARE_MAGIC, "puts", "/built/libown.sl"), true, "loads       /host/libown.sl"},
		{"idle", importing(t, som.SHARE_MAGIC, "puts", "/usr/lib/libidle.1"), true, "libidle.1 (supplies nothing"},
		{"risky", importing(t, som.SHARE_MAGIC, "rare"), true, "unresolved  rare()"},
		{"needy", importing(t, som.SHARE_MAGIC, "rare", "/opt/librare.sl"), true, "will run; stops if it calls rare, for want of the missing library librare.sl"},
		{"unstarted", somFile(t, som.SHARE_MAGIC, &som.Dynamic{CodeImports: []som.Import{{Name: "_start", Type: som.ST_CODE}}}), false, "no library defines _start"},
		{"padded", append(importing(t, som.SHARE_MAGIC, "puts"), 0), true, "has 8201 bytes where its header says 8200"},
		{"cut", importing(t, som.SHARE_MAGIC, "puts")[:6000], false, "truncated"},
		{"script", []byte("#!/usr/bin/sh\n"), true, "a script for /usr/bin/sh"},
		{"lacking", []byte(":\nls | frobnicate; /opt/x/tool\n"), true, "will run; uses /opt/x/tool, frobnicate, which this machine lacks\n"},
		{"windows", []byte("#!/usr/bin/sh\r\n"), false, "CR LF"},
		{"other", []byte("#!/opt/nothing\n"), false, "needs the interpreter /opt/nothing"},
	} {
		path := filepath.Join(dir, c.name)
		if err := os.WriteFile(path, c.content, 0o644); err != nil {
			t.Fatal(err)
		}
		report, err := inspectFile(path, inspect.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if text := report.Text(c.name, true); report.WillRun() != c.runs || !strings.Contains(text, c.says) {
			t.Errorf("will run: %v; want %v and %q in\n%s", report.WillRun(), c.runs, c.says, text)
		}
	}
}
