// Package x11libs_test builds and runs programs on the X and Motif libraries. It skips what make ports has not built.
package x11libs_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/cc"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

const built = "../../build/ports/site"

// A desk is a machine with a display and the ports.
type desk struct {
	*guest.Machine
	t     *testing.T
	image *fsimage.Image
}

func newDesk(t *testing.T, needs ...string) *desk {
	t.Helper()
	set, err := ports.Open(os.DirFS(built))
	if err != nil || set == nil {
		t.Skip("runs after make ports")
	}
	for _, name := range needs {
		if set.Named(name) == nil {
			t.Skipf("runs after make ports PORTS=%s", name)
		}
	}
	t.Setenv("QUADRANT_PORTS", built)
	d := &desk{t: t}
	base, err := image.Base()
	d.must(err)
	d.image, err = ports.Over(base)
	d.must(err)
	d.Machine = guest.New(t, guest.Options{Image: d.image, Config: kernel.Config{Display: &kernel.DisplayConfig{Frameless: true}}})
	return d
}

func (d *desk) must(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}

// build runs quadrant cc in testdata, and returns what it made.
func (d *desk) build(line string) []byte {
	d.t.Helper()
	compiler, err := cc.New(d.image)
	d.must(err)
	var messages bytes.Buffer
	compiler.Dir, compiler.Stdout, compiler.Stderr = "testdata", &messages, &messages
	output := filepath.Join(d.t.TempDir(), "a.out")
	flags := strings.Fields("-Wall -Wextra -Werror -I../../guest/testdata " + line)
	if err := compiler.Run(append(flags, "-o", output)); err != nil {
		d.t.Fatalf("cc %s: %v\n%s", line, err, &messages)
	}
	made, err := os.ReadFile(output)
	d.must(err)
	return made
}

// succeed runs a program, which must not even warn.
func (d *desk) succeed(program []byte, args ...string) {
	d.t.Helper()
	d.WriteFile(guest.ProgramPath, program, 0o755)
	result := d.Run(kernel.Command{Argv: append([]string{guest.ProgramPath}, args...)}, "")
	if result != (guest.Result{}) {
		d.t.Errorf("%+v\n%s%s", result.Status, result.Stdout, result.Stderr)
	}
}
