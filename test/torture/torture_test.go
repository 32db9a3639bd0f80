// Package torture_test runs GCC's c-torture execute tests, built by quadrant cc, under the engine that
// QUADRANT_ENGINE names. A test may fail here only if it also fails under qemu-hppa, or is one of the exceptions.
// The built programs and qemu's verdicts are cached.
package torture_test

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/cc"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// exceptions are the tests that pass on Linux and cannot here.
var exceptions = map[string]string{}

func TestExecute(t *testing.T) {
	if !guest.Full() {
		t.Skip("runs when QUADRANT_FULL=1")
	}
	suite := unpackSuite(t)
	base, err := image.Base()
	testkit.Check(t, err)
	compiler, err := cc.New(base)
	testkit.Check(t, err)
	compiler.Dir = suite
	built := filepath.Join(cacheDir, "built-"+toolchainVersion(t, compiler, suite))
	testkit.Check(t, os.MkdirAll(built, 0o777))

	var passed, excused, failsOnLinux atomic.Int32
	t.Cleanup(func() {
		t.Logf("%d pass, %d also fail under qemu-hppa, %d are exceptions", passed.Load(), failsOnLinux.Load(), excused.Load())
	})
	for _, p := range listPrograms(t, suite) {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			err := p.run(t, *compiler, built)
			switch reason := exceptions[p.name]; {
			case err == nil && reason != "":
				t.Errorf("it passes, but is listed as an exception: %s", reason)
			case err == nil:
				passed.Add(1)
			case reason != "":
				excused.Add(1)
				t.Skip(reason)
			case !p.passesUnderQEMU(t, suite):
				failsOnLinux.Add(1)
				t.Skipf("it also fails under qemu-hppa: %v", err)
			default:
				t.Error(err)
			}
		})
	}
}

func (p program) run(t *testing.T, compiler cc.Compiler, built string) error {
	file, err := p.build(compiler, built)
	if err != nil {
		return err
	}
	if result := guest.Run(t, file); result.Code != 0 {
		return fmt.Errorf("status %d: %.600s", result.Code, result.Stderr)
	}
	return nil
}

// passesUnderQEMU builds the program for Linux and runs it. Only a failure here makes that worth knowing.
func (p program) passesUnderQEMU(t *testing.T, suite string) bool {
	verdictPath := filepath.Join(suite, p.fileName()+".verdict")
	if verdict, err := os.ReadFile(verdictPath); err == nil {
		return string(verdict) == "true"
	}
	qemu, err := exec.LookPath(filepath.Join(cmp.Or(os.Getenv("QUADRANT_TOOLS"), filepath.Join(cc.CacheDir(), "tools")), "qemu-hppa-7.2"))
	testkit.Check(t, err)
	compile := func(output string, args ...string) error {
		gcc := exec.Command("hppa-linux-gnu-gcc", slices.Concat(args, []string{"-static", "-o", output})...)
		gcc.Dir = suite
		return gcc.Run()
	}
	// Without a Linux libc, every test would seem to fail there.
	path := filepath.Join(t.TempDir(), "program")
	if err := compile(path, "-w", "20000112-1.c"); err != nil {
		t.Fatalf("cannot build for Linux (%v); install Debian's package libc6-dev-hppa-cross", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	run := exec.CommandContext(ctx, qemu, path)
	run.Dir = filepath.Dir(path)
	passes := compile(path, p.args...) == nil && run.Run() == nil
	testkit.Check(t, os.WriteFile(verdictPath, fmt.Append(nil, passes), 0o666))
	return passes
}
