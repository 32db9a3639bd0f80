// Package numeric_test measures the accuracy of the guest's libm, running in the emulator, against
// the 128-bit functions of the host's glibc. With -v it prints the table of docs/reference/math.md.
package numeric_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// judged evaluates the functions in the guest, and returns what the judge says of the results.
func judged(t *testing.T, count string) string {
	if runtime.GOOS != "linux" {
		t.Skip("the reference is glibc")
	}
	flags := []string{"-O1", "-Wall", "-Wextra", "-Werror", "-fno-builtin"}
	result := guest.Run(t, guest.Build(t, append(flags, "testdata/evaluate.c", "-lm")...), count)
	if result.Code != 0 {
		t.Fatalf("status %d in the guest\n%s", result.Code, result.Stderr)
	}
	judge := filepath.Join(t.TempDir(), "judge")
	if output, err := exec.Command("cc", append(flags, "testdata/judge.c", "-o", judge, "-lm")...).CombinedOutput(); err != nil {
		t.Fatalf("host cc: %v\n%s", err, output)
	}
	command := exec.Command(judge, count)
	command.Stdin = strings.NewReader(result.Stdout)
	output, err := command.CombinedOutput()
	if err != nil || len(output) == 0 {
		t.Fatalf("judge: %v\n%s", err, output)
	}
	return string(output)
}

func TestWithinOneUlp(t *testing.T) {
	count := "150"
	if guest.Full() {
		count = "10000"
	}
	for line := range strings.Lines(judged(t, count)) {
		var name, arguments string
		var double, float float64
		if _, err := fmt.Sscan(line, &name, &double, &float, &arguments); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		t.Logf("| `%s` | %.2f | %.2f |", name, double, float)
		if max(double, float) >= 1 {
			t.Errorf("%s is out by %g ulps, and %sf by %g, at %s", name, double, name, float, arguments)
		}
	}
}
