package main

//go:generate go test -run TestFlagsOnlyGrow -update

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit/golden"
)

// A flag in a command's help: its name, the word for its value unless it is a switch, and its default.
var listedFlag = regexp.MustCompile(`(?m)^  (-[\w-]+)( \S+)?\s.*?( \(default .*\))?$`)

func helpOf(t *testing.T, c command) []byte {
	file, err := os.Create(filepath.Join(t.TempDir(), "help"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	defer func(stdout, stderr *os.File) { os.Stdout, os.Stderr = stdout, stderr }(os.Stdout, os.Stderr)
	os.Stdout, os.Stderr = file, file
	c.run([]string{"--help"})
	help, err := os.ReadFile(file.Name())
	if err != nil {
		t.Fatal(err)
	}
	return help
}

func TestFlagsOnlyGrow(t *testing.T) {
	var lines []string
	for name, c := range commands {
		lines = append(lines, name)
		if name == "cc" {
			continue // its options are gcc's and HP's, which test/sdk tries
		}
		for _, flag := range listedFlag.FindAllSubmatch(helpOf(t, c), -1) {
			line := name + " " + string(flag[1])
			if flag[2] != nil {
				line += " VALUE"
			}
			lines = append(lines, line+string(flag[3]))
		}
	}
	golden.CheckGrowth(t, "testdata/flags.txt", lines)
}
