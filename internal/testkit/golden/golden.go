// Package golden keeps a generated file equal to what a test computes.
package golden

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite generated files")

// Check fails the test if the file at path does not hold want. With -update it writes the file.
func Check(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err == nil && string(got) == want {
		return
	}
	if !*update {
		t.Errorf("%s is out of date: run go generate ./...", path)
		return
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
		t.Fatal(err)
	}
}

// CheckGrowth is Check for a sorted listing of promises, which may gain lines but never lose one.
func CheckGrowth(t *testing.T, path string, lines []string) {
	t.Helper()
	lines = slices.Compact(slices.Sorted(slices.Values(lines)))
	released, _ := os.ReadFile(path)
	for line := range strings.Lines(string(released)) {
		if _, kept := slices.BinarySearch(lines, strings.TrimSpace(line)); !kept {
			t.Errorf("this line of %s is released, and has gone or changed: %s", path, line)
		}
	}
	if !t.Failed() {
		Check(t, path, strings.Join(lines, "\n")+"\n")
	}
}
