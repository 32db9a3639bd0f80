//go:build unix

// Package corpus_test runs real HP-UX programs, with quadrant run and in Chromium, and checks their
// work against the host's own tools. The programs are not part of the project: they are read from
// QUADRANT_CORPUS (default ~/.cache/quadrant/corpus), and a check skips if its program is absent.
package corpus_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
	"github.com/quadrant-emu/quadrant/test/internal/chromium"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

var checks = []struct {
	name  string
	check func(*bench)
}{
	{"uqbt-hello", checkHello},
	{"uqbt-fibo", checkFibonacci("uqbt-fibo")},
	{"uqbt-fibo-O4", checkFibonacci("uqbt-fibo-O4")},
	{"uqbt-sieve3000", checkSieve},
	{"uqbt-param7float", checkFloatParameters},
	{"uqbt-object", checkObjects},
	{"tar", checkTar},
	{"find", checkFind},
	{"db_load", checkDBLoad},
	{"libgdbm", checkGDBM},
	{"installkit", checkTcl},
	{"limbo", checkLimbo},
	{"asm", checkDisAssembler},
	{"mk", checkMk},
	{"jpg2pic", checkJPEG},
	{"aclock", checkClock},
	{"wrapper", checkWrapper},
	{"emu", checkEmu},
	{"countc", checkCountC},
	{"apxsmif", checkAppendix},
	{"cwordsh", checkBlocking},
	{"reducebnd", checkBounds},
	{"libsigar", checkSigar},
	{"netperf", checkNetperf},
	{"findnewrcs.700.100", checkFindnewrcs("cde-findnewrcs.700.100")},
	{"findnewrcs.800.80", checkFindnewrcs("cde-findnewrcs.800.80")},
	{"perl", checkPerl},
	{"reko", checkReko},
}

// A machine runs a command with a host folder as its /host and working directory.
type machine interface {
	Run(testing.TB, chromium.Command) chromium.Result
}

func TestNative(t *testing.T) { runNatively(t, nil) }

// TestOwnLoader has HP's start-up code enter a dld.sl that links in the guest, as a user's own does.
func TestOwnLoader(t *testing.T) {
	corpusFolder(t)
	if !guest.Full() {
		t.Skip("set QUADRANT_FULL=1 to run the corpus on a stand-in for HP's dld.sl")
	}
	libraries := volumetest.Tree(t, map[string]string{"dld.sl": string(guest.StandInLoader(t))})
	// The stand-in searches for no library, loads none at run time, and has no thread-local storage.
	// Nor does it know older releases.
	runNatively(t, []string{"db_load", "libgdbm", "libsigar", "installkit", "wrapper", "netperf", "findnewrcs.700.100", "findnewrcs.800.80", "perl", "reko"}, "--libraries", libraries)
}

func buildQuadrant(t *testing.T) string {
	binary := filepath.Join(t.TempDir(), "quadrant")
	if output, err := exec.Command("go", "build", "-o", binary, "../../cmd/quadrant").CombinedOutput(); err != nil {
		t.Fatalf("building quadrant: %v\n%s", err, output)
	}
	return binary
}

func runNatively(t *testing.T, except []string, flags ...string) {
	corpusFolder(t)
	binary := buildQuadrant(t)
	for _, c := range checks {
		if !slices.Contains(except, c.name) {
			t.Run(c.name, func(t *testing.T) {
				t.Parallel()
				c.check(&bench{T: t, machine: commandLine{binary, flags}, dir: t.TempDir()})
			})
		}
	}
}

func TestChromium(t *testing.T) {
	corpusFolder(t)
	if !guest.Full() {
		t.Skip("set QUADRANT_FULL=1 to run the corpus in Chromium")
	}
	browser := chromium.Start(t)
	for _, c := range checks {
		t.Run(c.name, func(t *testing.T) { c.check(&bench{T: t, machine: browser, dir: t.TempDir()}) })
	}
}

// commandLine is a quadrant binary, and flags for it.
type commandLine struct {
	binary string
	flags  []string
}

func (l commandLine) Run(t testing.TB, c chromium.Command) chromium.Result {
	t.Helper()
	if c.Timeout == 0 {
		c.Timeout = 8 * time.Minute
	}
	ctx, cancel := context.WithTimeout(t.Context(), c.Timeout)
	defer cancel()
	args := append([]string{"run"}, l.flags...)
	for _, setting := range c.Env {
		args = append(args, "--env", setting)
	}
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, l.binary, append(args, c.Argv...)...)
	command.Dir, command.Stdin, command.Stdout, command.Stderr = c.Dir, bytes.NewReader(c.Stdin), &stdout, &stderr
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return chromium.Result{Status: command.ProcessState.ExitCode(), Stdout: stdout.Bytes(), Stderr: stderr.Bytes()}
}

// cachedFolder returns the folder that a variable names, or its default, and skips if there is none.
func cachedFolder(t *testing.T, variable, name string) string {
	t.Helper()
	folder := os.Getenv(variable)
	if folder == "" {
		home, _ := os.UserHomeDir()
		folder = filepath.Join(home, ".cache/quadrant", name)
	}
	if _, err := os.Stat(folder); err != nil {
		t.Skipf("there is no %s at %s: set %s", name, folder, variable)
	}
	return folder
}

func corpusFolder(t *testing.T) string {
	t.Helper()
	return cachedFolder(t, "QUADRANT_CORPUS", "corpus")
}

func corpusFile(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(corpusFolder(t), name))
	if err != nil {
		t.Skipf("the corpus lacks %s: %v", name, err)
	}
	return data
}

// A bench is one check's machine and working folder.
type bench struct {
	*testing.T
	machine machine
	dir     string
}

func (b *bench) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

func (b *bench) write(name string, data []byte, mode os.FileMode) {
	b.Helper()
	b.must(os.MkdirAll(filepath.Dir(b.path(name)), 0o777))
	b.must(os.WriteFile(b.path(name), data, mode))
}

func (b *bench) read(name string) []byte {
	b.Helper()
	data, err := os.ReadFile(b.path(name))
	b.must(err)
	return data
}

// install copies a corpus file into the folder, and returns the name to run it by.
func (b *bench) install(name string) string {
	b.Helper()
	b.write(name, corpusFile(b.T, name), 0o755)
	return "./" + name
}

// copyTestdata copies a file of testdata into the folder.
func (b *bench) copyTestdata(name string) {
	b.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	b.must(err)
	b.write(name, data, 0o644)
}

func (b *bench) try(command chromium.Command) chromium.Result {
	b.Helper()
	command.Dir = b.dir
	command.Env = append([]string{"TZ=UTC0", "PATH=/usr/bin"}, command.Env...)
	return b.machine.Run(b, command)
}

// run runs a guest program that must succeed in silence, and returns its output.
func (b *bench) run(argv ...string) string {
	b.Helper()
	result := b.try(chromium.Command{Argv: argv})
	if result.Status != 0 || len(result.Stderr) > 0 {
		b.Fatalf("%q: status %d\n%s%s", argv, result.Status, result.Stdout, result.Stderr)
	}
	return string(result.Stdout)
}

// host runs one of the host's tools in the folder, and returns its output.
func (b *bench) host(argv ...string) string {
	b.Helper()
	if _, err := exec.LookPath(argv[0]); err != nil {
		b.Skipf("the host has no %s to compare with", argv[0])
	}
	var stderr bytes.Buffer
	command := exec.Command(argv[0], argv[1:]...)
	command.Dir, command.Stderr = b.dir, &stderr
	command.Env = append(os.Environ(), "TZ=UTC0", "LC_ALL=C")
	output, err := command.Output()
	if err != nil {
		b.Fatalf("%q on the host: %v\n%s", argv, err, &stderr)
	}
	return string(output)
}

// same reports the first line in which two texts differ.
func (b *bench) same(what, got, want string) {
	b.Helper()
	gotLines, wantLines := strings.SplitAfter(got, "\n"), strings.SplitAfter(want, "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			b.Errorf("%s, line %d:\n got %q\nwant %q", what, i+1, gotLines[i], wantLines[i])
			return
		}
	}
}
