//go:build unix

package corpus_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/test/internal/chromium"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

var (
	verdictLine = regexp.MustCompile(`(?m)^  verdict +(.*)$`)
	unresolved  = regexp.MustCompile(`Unresolved symbol: (\S+) \((code|data)\)`)
	// refused matches what the kernel, start-up code and dld.sl say of a program that they cannot start.
	refused = regexp.MustCompile(`(?m)^quadrant: (run: |cannot |\S*/\S+: )|could not start|crt0: |Can't load shared library`)
	crashed = regexp.MustCompile(`(?m)^quadrant: \S+: (SIG|it made system call)`)
)

// TestVerdicts holds what quadrant inspect says of each file, alone in a folder, against what then happens.
func TestVerdicts(t *testing.T) {
	files, err := os.ReadDir(corpusFolder(t))
	if err != nil {
		t.Fatal(err)
	}
	binary, loader := buildQuadrant(t), guest.Build(t, "-Wall", "-Wextra", "-Werror", "testdata/load.c")
	for _, file := range files {
		t.Run(file.Name(), func(t *testing.T) {
			t.Parallel()
			b := &bench{T: t, machine: commandLine{binary: binary}, dir: t.TempDir()}
			name := b.install(file.Name())
			command := exec.Command(binary, "inspect", name)
			command.Dir = b.dir
			output, err := command.Output()
			report, verdict := string(output), verdictLine.FindSubmatch(output)
			switch {
			case verdict == nil:
				b.machine = commandLine{binary, []string{"--add", name}}
				if result := b.try(chromium.Command{Argv: []string{"/usr/bin/true"}}); (result.Status == 0) != (err == nil) {
					t.Errorf("importing gives status %d and %s after %v and\n%s", result.Status, result.Stderr, err, report)
				}
			case strings.Contains(report, "an HP-UX shared library"):
				b.write("load", loader, 0o755)
				b.holdLibrary(name, report, string(verdict[1]))
			default:
				b.holdProgram(name, report, string(verdict[1]))
			}
		})
	}
}

func (b *bench) holdLibrary(name, report, verdict string) {
	result := b.try(chromium.Command{Argv: []string{"./load", name}})
	promised := strings.HasPrefix(verdict, "can be loaded") && !strings.Contains(verdict, "loads only if")
	if (result.Status == 0) != promised {
		b.Errorf("loading gives status %d and %s after\n%s", result.Status, result.Stderr, report)
	}
}

func (b *bench) holdProgram(name, report, verdict string) {
	command := chromium.Command{Argv: []string{name}}
	promised := strings.HasPrefix(verdict, "will run")
	if promised {
		command.Timeout = time.Second // some never end, and a refusal comes at once
	}
	stderr := string(b.try(command).Stderr)
	symbol := unresolved.FindStringSubmatch(stderr)
	switch {
	case refused.MatchString(stderr) == promised:
	case symbol != nil && symbol[2] == "code" && (!strings.Contains(verdict, "stops if it calls") || !strings.Contains(report, symbol[1]+"()")):
	case crashed.MatchString(stderr):
	default:
		return
	}
	b.Errorf("running it gives\n%s\nafter\n%s", stderr, report)
}
