package shell

import (
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

func baseCommands(t *testing.T) (paths []string) {
	base, err := image.Base()
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range base.Files() {
		folder := path.Dir(file.Path)
		if file.Mode&abi.S_IFMT != abi.S_IFDIR && file.Path != "/sbin/rc" && (folder == "/sbin" || slices.Contains(ports.ProgramFolders, folder)) {
			paths = append(paths, file.Path)
		}
	}
	return paths
}

func TestEveryCommandHasAPage(t *testing.T) {
	builtins, err := os.ReadFile("../../assets/sh/builtins.def")
	if err != nil {
		t.Fatal(err)
	}
	script := "man"
	for _, name := range baseCommands(t) {
		script += " '" + path.Base(name) + "'"
	}
	for _, match := range regexp.MustCompile(`\("(.+?)"`).FindAllSubmatch(builtins, -1) {
		script += " '" + string(match[1]) + "'"
	}
	result := guest.New(t, guest.Options{}).Shell(script)
	if result.Code != 0 || strings.Count(result.Stdout, "\n NAME\n") != strings.Count(script, " ") {
		t.Errorf("docs/reference/commands.md lacks a page:\n%s", result.Stderr)
	}
	if unfit := regexp.MustCompile(`(?m)^.{80,}$|^.*([^\n -~]|\]\().*$`).FindAllString(result.Stdout, 5); unfit != nil {
		t.Errorf("these lines are too long, or not plain text: %q", unfit)
	}
}

func TestPagesHaveEachOption(t *testing.T) {
	// These take no options, or are not commands to start with a wrong one.
	skipped := strings.Fields("yes init login su newgrp knot maze mandel help")
	m, option := guest.New(t, guest.Options{}), regexp.MustCompile(`[\[| ]-([A-Za-z0-9]+)`)
	for _, command := range baseCommands(t) {
		name := path.Base(command)
		if slices.Contains(skipped, name) {
			continue
		}
		_, usage, found := strings.Cut(m.Shell("'"+command+"' -%").Stderr, "usage: ")
		if !found {
			continue
		}
		documented := ""
		for _, match := range option.FindAllStringSubmatch(m.Shell("man '"+name+"'").Stdout, -1) {
			documented += match[1]
		}
		for _, match := range option.FindAllStringSubmatch(usage, -1) {
			if missing := strings.Trim(match[1], documented); missing != "" {
				t.Errorf("the page of %s lacks -%s", name, missing)
			}
		}
	}
}

func TestPagesArePaged(t *testing.T) {
	_, s := login(t)
	converse(s, "man sh\r", "(?s)\x1b\\[1mN.*--More--", "q", prompt)
}

func TestTopShowsTheBusiest(t *testing.T) {
	_, s := login(t)
	converse(s, "yes >/dev/null & top -s 1\r", `(?s)COMMAND.*guest.*run.*yes`, "q", prompt)
}
