package main

import (
	"archive/tar"
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/inspect"
)

// toolArchive writes a tar archive of one script, which exits with status 7 if it has been installed at path.
func toolArchive(t *testing.T, path string, mode int64) string {
	script := "#!/bin/sh\r\ntest $0 = " + path + " && exit 7\r\n"
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	_ = w.WriteHeader(&tar.Header{Name: "kit/tool", Mode: mode, Size: int64(len(script))})
	_, _ = w.Write([]byte(script))
	name := filepath.Join(t.TempDir(), "download")
	if err := errors.Join(w.Close(), os.WriteFile(name, archive.Bytes(), 0o644)); err != nil {
		t.Fatal(err)
	}
	return name
}

func TestAdd(t *testing.T) {
	disk := t.TempDir()
	for _, c := range []struct {
		args   string
		status int
	}{
		{"--add " + toolArchive(t, "/home/guest/kit/tool", 0o644) + " tool", 7},
		{"--add " + toolArchive(t, "/opt/kit/tool", 0o755) + ":/opt /opt/kit/tool", 7},
		{"--add " + toolArchive(t, "/home/guest/kit/tool", 0o700) + " tool", exitCannotStart},
		{"--root --add " + toolArchive(t, "/kit/tool", 0o700) + " tool", 7},
		{"--disk " + disk + " --add " + toolArchive(t, "/home/guest/kit/tool", 0o755), 0},
		{"--disk " + disk + " /home/guest/kit/tool", 7},
		{"--add " + disk + "/none true", exitCannotStart},
	} {
		if status := runProgram(strings.Fields("--no-host " + c.args)); status != c.status {
			t.Errorf("%s: got status %d, want %d", c.args, status, c.status)
		}
	}
}

func TestArchivesAsTheyAreFound(t *testing.T) {
	archive, err := os.ReadFile(toolArchive(t, "/home/guest/kit/tool", 0o755))
	t.Chdir(t.TempDir())
	for name, data := range map[string]string{
		"kit.001": string(archive[:1100]), "kit.002": string(archive[1100:]), "cut": string(archive[:1024]) + "half a header",
		"kit.gz": "<html>404", "wide": "\xff\xfe#\x00!\x00",
	} {
		if err := errors.Join(err, os.WriteFile(name, []byte(data), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	for args, want := range map[string]int{"--add kit.002 --add kit.001": 7, "--add cut": exitCannotStart, "--add cut --salvage": 7} {
		if status := runProgram(strings.Fields("--no-host " + args + " tool")); status != want {
			t.Errorf("%s: got status %d, want %d", args, status, want)
		}
	}
	for names, want := range map[string]string{"kit.001 kit.002": "kit: tar in pieces", "kit.gz": "a web page", "wide": "a script in UTF-16"} {
		if text, _, err := inspectSet(strings.Fields(names), inspect.Options{}, false); !strings.Contains(text, want) {
			t.Errorf("%s: got %q, %v", names, text, err)
		}
	}
}

func TestInspectArchive(t *testing.T) {
	name := toolArchive(t, "/", 0o644)
	text, err := tryImport([]string{name}, false)
	if err != nil || !strings.Contains(text, "download: tar\n") || !strings.Contains(text, "kit/tool: a script for /bin/sh; will run\n") {
		t.Errorf("got %q, %v", text, err)
	}
	if err := os.Truncate(name, 520); err != nil {
		t.Fatal(err)
	}
	if _, err := tryImport([]string{name}, false); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("got %v", err)
	}
}
