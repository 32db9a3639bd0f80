// Package fortran_test checks libcl, the runtime of HP's Fortran compilers, with C programs that
// call it as those compilers do.
package fortran_test

import (
	"regexp"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

func build(t *testing.T, name string, libraries ...string) []byte {
	t.Helper()
	args := []string{"-O1", "-Wall", "-Wextra", "-Werror", "testdata/" + name + ".c"}
	return guest.Build(t, append(args, libraries...)...)
}

func machineWith(t *testing.T, program []byte) *guest.Machine {
	t.Helper()
	m := guest.New(t, guest.Options{})
	m.WriteFile(guest.ProgramPath, program, 0o755)
	return m
}

func TestEntries(t *testing.T) {
	for _, c := range []struct {
		name, arguments string
		libraries       []string
	}{
		{"f77", "one 'two words'", []string{"-l:libcl.1", "-l:libisamstub.1", "-l:libc.1"}},
		{"f90", "one", []string{"-lU77", "-lF90", "-l:libcl.2"}},
		{"intrinsics", "", []string{"-lcl", "-lm"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			m := machineWith(t, build(t, c.name, c.libraries...))
			result := m.Shell("cd /tmp && " + guest.ProgramPath + " " + c.arguments)
			if result.Code != 0 || result.Stdout != "done\n" || result.Stderr != "" {
				t.Errorf("status %+v, output %q\n%s", result.Status, result.Stdout, result.Stderr)
			}
		})
	}
}

func TestEndings(t *testing.T) {
	const aborted = -1
	m := machineWith(t, build(t, "endings", "-lcl"))
	for way, want := range map[string]struct {
		code    int
		message string
	}{
		"stop":     {0, `^PAUSE here\nSTOP 12\n$`},
		"exit":     {8, `^$`},
		"trace":    {0, `^\( 0\)  0x0000[0-9a-f]{4} `},
		"end":      {1, `ERROR -1: end of file, unit 5\n$`},
		"open":     {1, `ERROR 908: .*No such file or directory, unit 3, file absent\n$`},
		"error":    {1, `ERROR 915: `},
		"isam":     {1, `ERROR 988: indexed files`},
		"code":     {aborted, `does not support the compiled format .* code 33 `},
		"type":     {aborted, `does not support items of type 9 `},
		"namelist": {aborted, `does not support NAMELIST`},
		"advance":  {aborted, `does not support ADVANCE`},
	} {
		result := m.Run(kernel.Command{Argv: []string{guest.ProgramPath, way}}, "")
		code := result.Code
		if result.Signal != 0 {
			code = aborted
		}
		if code != want.code || result.Stdout != " kept\n" || !regexp.MustCompile(want.message).MatchString(result.Stderr) {
			t.Errorf("%s: status %+v, output %q and %q", way, result.Status, result.Stdout, result.Stderr)
		}
	}
}
