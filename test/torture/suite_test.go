package torture_test

// This file finds GCC's tests, and builds them.

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/cc"
	"github.com/quadrant-emu/quadrant/internal/testkit"
)

var cacheDir = filepath.Join(cc.CacheDir(), "torture")

// A program is one test of the suite.
type program struct {
	name string   // its path in the suite, without .c
	args []string // for either compiler
}

// unpackSuite returns the folder of the execute tests, taking them from Debian's package on first use.
func unpackSuite(t *testing.T) string {
	tarballs, _ := filepath.Glob("/usr/src/gcc-12/gcc-12*.tar.xz")
	if len(tarballs) == 0 {
		t.Fatal("the suite needs Debian's package gcc-12-source")
	}
	dir := filepath.Join(cacheDir, strings.TrimSuffix(filepath.Base(tarballs[0]), ".tar.xz"))
	if _, err := os.Stat(dir); err != nil {
		testkit.Check(t, os.MkdirAll(cacheDir, 0o777))
		scratch, err := os.MkdirTemp(cacheDir, "new-")
		testkit.Check(t, err)
		defer os.RemoveAll(scratch)
		// A few tests include files of gcc.dg.
		tar := exec.Command("tar", "-xf", tarballs[0], "-C", scratch, "--strip-components=3", "--wildcards",
			"*/testsuite/gcc.c-torture/execute", "*/testsuite/gcc.dg/*.h")
		if output, err := tar.CombinedOutput(); err != nil {
			t.Fatalf("tar: %v\n%s", err, output)
		}
		testkit.Check(t, os.Rename(scratch, dir))
	}
	return filepath.Join(dir, "gcc.c-torture", "execute")
}

// optionsDirective matches the options that a test asks for on every target.
var optionsDirective = regexp.MustCompile(`\{ dg-(?:additional-)?options (?:\{ )?"([^"]*)" \}`)

func listPrograms(t *testing.T, suite string) (programs []program) {
	for _, pattern := range []string{"*.c", "ieee/*.c", "builtins/*.c"} {
		sources, err := fs.Glob(os.DirFS(suite), pattern)
		testkit.Check(t, err)
		for _, source := range sources {
			if strings.HasSuffix(source, "-lib.c") {
				continue
			}
			p := program{name: strings.TrimSuffix(source, ".c"), args: []string{"-O2", "-w", source}}
			switch filepath.Dir(source) {
			case "ieee":
				p.args = append(p.args, "-fno-inline")
			case "builtins":
				p.args = append(p.args, p.name+"-lib.c", "builtins/lib/main.c",
					"-fno-tree-dse", "-fno-tree-loop-distribute-patterns", "-fno-tracer", "-fno-ipa-ra", "-fno-inline-functions")
			}
			text, err := os.ReadFile(filepath.Join(suite, source))
			testkit.Check(t, err)
			for _, match := range optionsDirective.FindAllSubmatch(text, -1) {
				p.args = append(p.args, strings.Fields(string(match[1]))...)
			}
			p.args = append(p.args, "-lm")
			programs = append(programs, p)
		}
	}
	return programs
}

// toolchainVersion changes with anything that could change what quadrant cc makes of the suite.
func toolchainVersion(t *testing.T, compiler *cc.Compiler, suite string) string {
	hash := sha256.New()
	fmt.Fprintln(hash, compiler.SDK, suite)
	for _, dir := range []string{"../../internal/cc", "../../format/som"} {
		testkit.Check(t, filepath.WalkDir(dir, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				return err
			}
			text, err := os.ReadFile(name)
			hash.Write(text)
			return err
		}))
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// fileName is what a program is kept under.
func (p program) fileName() string {
	return fmt.Sprintf("%s-%.4x", strings.ReplaceAll(p.name, "/", "-"), sha256.Sum256(fmt.Append(nil, p.args)))
}

// build returns a program as quadrant cc makes it, from the folder built if it is there.
func (p program) build(compiler cc.Compiler, built string) ([]byte, error) {
	path := filepath.Join(built, p.fileName())
	if file, err := os.ReadFile(path); err == nil {
		return file, nil
	}
	var messages bytes.Buffer
	compiler.Stdout, compiler.Stderr = &messages, &messages
	temporary := fmt.Sprintf("%s.%d", path, os.Getpid())
	if err := compiler.Run(slices.Concat(p.args, []string{"-o", temporary})); err != nil {
		return nil, fmt.Errorf("%w\n%.600s", err, messages.Bytes())
	}
	if err := os.Rename(temporary, path); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}
