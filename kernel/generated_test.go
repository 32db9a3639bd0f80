package kernel

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit/golden"
)

// TestGenerated keeps the list of the calls equal to the table, and the table complete.
func TestGenerated(t *testing.T) {
	source, err := os.ReadFile("abi/syscall.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range regexp.MustCompile(`SYS_(\w+) += (\d+)`).FindAllStringSubmatch(string(source), -1) {
		if number, _ := strconv.Atoi(m[2]); syscalls[number].name != m[1] {
			t.Errorf("call %d is %s, but its row says %q", number, m[1], syscalls[number].name)
		}
	}
	levels := [...]string{missing: "missing", full: "full", partial: "partial", absent: "absent"}
	var present, lacking string
	for number, call := range &syscalls {
		line := fmt.Sprintf("%d\t%s\t%s\t%s\n", number, call.name, levels[call.support], call.note)
		switch {
		case (call.handler == nil) != (call.support == missing) || (call.note == "") != (call.support <= full):
			t.Errorf("the handler, the support and the note of %s disagree", call.name)
		case call.handler != nil:
			present += line
		case call.name != "":
			lacking += line
		}
	}
	const heading = "# Generated from the kernel's table: number, name, support, deviation. test/guest makes docs/reference/syscalls.md of it.\n"
	golden.Check(t, "testdata/syscalls.tsv", heading+present+lacking)
}
