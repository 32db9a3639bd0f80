//go:build unix

// Package guest_test runs the C programs in testdata, each of which checks itself and exits with 0.
//
// A program starts in an empty folder. It also runs on the host, which checks the test, unless its
// name ends in _hpux.c. One whose name ends in _compare.c must print the same in both places.
// In the full suite, or with QUADRANT_MIGRATE=1, it runs again while the machine is repeatedly saved and restored.
// These comments, each on a line of its own, adjust a test:
//
//	/* cc: -lcurses */        more arguments for quadrant cc
//	/* host cc: -lcrypt */    more arguments for the host's cc
//	/* pages: read write */   the manual pages that it tests, for docs/reference/syscalls.md
//	/* read-only: /ro */      mount a read-only file system that holds file and dir
//	/* media: samples */      attach the images of media_test.go
//	/* memory: 32 */          the machine's memory in MB
//	/* snapshots: no */       for a test with a host folder, or with too many files to move often
//	/* user: root */          run as the superuser
package guest_test

//go:generate go test -run TestPrograms -update

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

var flags = []string{"-std=gnu11", "-O1", "-Wall", "-Wextra", "-Werror", "-fno-builtin", "-Itestdata"}

func directive(source []byte, name string) []string {
	if m := regexp.MustCompile(`(?m)^/\* ` + name + `: (.*) \*/$`).FindSubmatch(source); m != nil {
		return strings.Fields(string(m[1]))
	}
	return nil
}

func TestPrograms(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*/*.c")
	var covered coverage
	t.Cleanup(func() {
		if !t.Failed() && len(covered.programs) == len(paths) {
			covered.check(t)
		}
	})
	for _, path := range paths {
		name := strings.TrimSuffix(strings.TrimPrefix(path, "testdata/"), ".c")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var want string
			onHost := !strings.HasSuffix(path, "_hpux.c") && runtime.GOOS == "linux"
			if onHost {
				want = runOnHost(t, path, source)
			}
			program := guest.Build(t, slices.Concat(flags, []string{path}, directive(source, "cc"), []string{"-lm"})...)
			seen := newObserver(name, source)
			got := runInGuest(t, program, source, guest.Options{Config: kernel.Config{Trace: seen}})
			covered.add(seen)
			switch {
			case onHost && strings.HasSuffix(path, "_compare.c"):
				compare(t, got, want)
			case directive(source, "snapshots") != nil:
			case guest.Full() || os.Getenv("QUADRANT_MIGRATE") != "":
				t.Run("snapshots", func(t *testing.T) { runInGuest(t, program, source, guest.Options{Migrate: true}) })
			}
		})
	}
}

func runInGuest(t *testing.T, program, source []byte, options guest.Options) string {
	if megabytes := directive(source, "memory"); megabytes != nil {
		n, _ := strconv.Atoi(megabytes[0])
		options.Config.MemoryLimit = int64(n) << 20
	}
	if directive(source, "media") != nil {
		options.Media = sampleMedia(t)
	}
	m := guest.New(t, options)
	m.WriteFile(guest.ProgramPath, program, 0o755)
	m.Mkdir("/tmp/work")
	if directive(source, "read-only") != nil {
		mountReadOnly(t, m)
	}
	command := kernel.Command{Argv: []string{guest.ProgramPath}, Dir: "/tmp/work"}
	if guest.Full() {
		command.Env = []string{"QUADRANT_FULL=1"}
	}
	if directive(source, "user") != nil {
		command.User = new(kernel.Root())
	}
	result := m.Run(command, "")
	if result.Code != 0 {
		t.Fatalf("status %d in the guest\n%s%s", result.Code, tail(result.Stdout), result.Stderr)
	}
	return result.Stdout
}

func mountReadOnly(t *testing.T, m *guest.Machine) {
	dir := t.TempDir()
	if err := errors.Join(
		os.WriteFile(filepath.Join(dir, "file"), nil, 0o666), os.Mkdir(filepath.Join(dir, "dir"), 0o777),
		m.FS().MountHost("/ro", dir, vfs.HostOptions{ReadOnly: true}),
	); err != nil {
		t.Fatal(err)
	}
}

func runOnHost(t *testing.T, path string, source []byte) string {
	dir, err := os.MkdirTemp("", "quadrant")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(dir)
	program, work := filepath.Join(dir, "program"), filepath.Join(dir, "work")
	args := slices.Concat(flags, []string{"-D_GNU_SOURCE=", "-o", program, path}, directive(source, "host cc"), []string{"-lm"})
	if output, err := exec.Command("cc", args...).CombinedOutput(); err != nil {
		t.Fatalf("host cc: %v\n%s", err, output)
	}
	var stderr bytes.Buffer
	command := exec.Command(program)
	command.Dir, command.Stderr = work, &stderr
	command.Env = []string{"PATH=/usr/bin:/bin", "TZ=UTC0"}
	if guest.Full() {
		command.Env = append(command.Env, "QUADRANT_FULL=1")
	}
	// A session of its own keeps the test's signals to itself, and permissions need an ordinary user.
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	err = os.Mkdir(work, 0o755)
	if os.Geteuid() == 0 && err == nil {
		const nobody = 65534
		command.SysProcAttr.Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
		if err = os.Chmod(dir, 0o755); err == nil {
			err = os.Chown(work, nobody, nobody)
		}
	}
	var stdout []byte
	if err == nil {
		stdout, err = command.Output()
	}
	if err != nil {
		t.Fatalf("on the host: %v\n%s%s", err, tail(string(stdout)), &stderr)
	}
	return string(stdout)
}

func tail(s string) string { return s[max(len(s)-2000, 0):] }

func compare(t *testing.T, got, want string) {
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	if want == "" || len(gotLines) != len(wantLines) {
		t.Errorf("the guest printed %d lines and the host %d", len(gotLines)-1, len(wantLines)-1)
	}
	differences := 0
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] && differences < 10 {
			differences++
			t.Errorf("line %d:\nguest %s\nhost  %s", i+1, gotLines[i], wantLines[i])
		}
	}
}
