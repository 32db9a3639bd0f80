package docs

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

// A step is one command of a block. See docs/internals/testing.md#the-docs for the notation.
type step struct {
	command string
	output  string // as the page shows it
}

// stepsOf splits a block into commands. In a transcript they follow prompts, and the other lines are their output.
func stepsOf(text string) (steps []step, isTranscript bool) {
	isTranscript = strings.HasPrefix(text, "$ ")
	for line := range strings.Lines(strings.ReplaceAll(text, "\\\n", " ")) {
		if command, hasPrompt := strings.CutPrefix(line, "$ "); hasPrompt || !isTranscript {
			steps = append(steps, step{command: strings.TrimSpace(command)})
		} else {
			steps[len(steps)-1].output += line
		}
	}
	return steps, isTranscript
}

var (
	lineEnd   = regexp.MustCompile(`[ \r]*\n`)
	localPort = regexp.MustCompile(`127\.0\.0\.1:\d+`)
)

// shows reports whether the output is what a page shows, where "..." stands for any text.
func shows(shown, output string) bool {
	tidy := func(text string) string {
		return strings.TrimSpace(localPort.ReplaceAllString(lineEnd.ReplaceAllString(text, "\n"), "127.0.0.1:PORT"))
	}
	pattern := strings.ReplaceAll(regexp.QuoteMeta(tidy(shown)), `\.\.\.`, `.*`)
	return regexp.MustCompile(`(?s)^` + pattern + `$`).MatchString(tidy(output))
}

func TestTranscriptsAreCompared(t *testing.T) {
	steps, _ := stepsOf("$ one \\\ntwo\nsize: ... KiB\nend\n$ three\n")
	if want := []step{{"one  two", "size: ... KiB\nend\n"}, {"three", ""}}; !reflect.DeepEqual(steps, want) {
		t.Fatalf("the steps are %q", steps)
	}
	for output, want := range map[string]bool{
		"size: 5 KiB\r\nend\r\n": true, "size: 5 MiB\nend\n": false, "size: 5 KiB\nend\nmore\n": false, "": false,
	} {
		if shows(steps[0].output, output) != want {
			t.Errorf("%q: a match is not %v", output, want)
		}
	}
}

func TestGuide(t *testing.T) {
	kit := newKit(t)
	for _, p := range readPages(t, "README.md", "docs/guide/*.md") {
		t.Run(filepath.Base(p.name), func(t *testing.T) {
			t.Parallel()
			for i, line := range p.prose {
				if strings.HasPrefix(strings.TrimSpace(line), "quadrant ") {
					t.Errorf("%s:%d: this command is not run, since it is not in a fenced block", p.name, i+1)
				}
			}
			desk := kit.newDesk(t)
			for _, b := range p.blocks {
				if name, isFile := strings.CutPrefix(b.mark, "file: "); isFile {
					testkit.Check(t, os.WriteFile(filepath.Join(desk.folder, name), []byte(b.text), 0o644))
				} else if b.language == "sh" || b.language == "console" {
					t.Run("line"+strconv.Itoa(b.line), func(t *testing.T) { desk.runBlock(t, b) })
				}
			}
		})
	}
}

func (d desk) runBlock(t *testing.T, b block) {
	switch {
	case strings.HasPrefix(b.mark, "not run: "):
		t.Skip(b.mark)
	case b.mark == "needs ports":
		d = d.withPorts(t)
	case b.mark != "" && b.mark != "keeps running":
		t.Fatalf("the mark %q is unknown", b.mark)
	}
	steps, isTranscript := stepsOf(b.text)
	for i, s := range steps {
		var enough func(output string) bool
		if b.mark == "keeps running" {
			enough = func(output string) bool { return output != "" && shows(strings.TrimSpace(s.output)+"...", output) }
		}
		if s.command == "echo $?" {
			continue // it was checked with the command before
		}
		wantStatus := "0"
		if i+1 < len(steps) && steps[i+1].command == "echo $?" {
			wantStatus = strings.TrimSpace(steps[i+1].output)
		}
		output, status := d.run(t, s.command, enough)
		if enough != nil && enough(output) {
			continue
		}
		if enough != nil || strconv.Itoa(status) != wantStatus || isTranscript && !shows(s.output, output) {
			t.Errorf("$ %s\nThe page shows this, and the status %s:\n%sThe command gave this, and the status %d:\n%s",
				s.command, wantStatus, s.output, status, output)
		}
	}
}
