package kernel

import (
	"fmt"
	"go/format"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit/golden"
)

// TestGenerated keeps the names and the list of the calls equal to the table.
func TestGenerated(t *testing.T) {
	source, err := os.ReadFile("abi/syscall.go")
	if err != nil {
		t.Fatal(err)
	}
	names := "// Code generated from abi/syscall.go by go generate. DO NOT EDIT.\n\npackage kernel\n\n" +
		"// syscallNames lists the calls that HP-UX has, implemented or not.\nvar syscallNames = map[uint32]string{\n"
	var missing []string
	for _, m := range regexp.MustCompile(`SYS_(\w+) += (\d+)`).FindAllStringSubmatch(string(source), -1) {
		names += fmt.Sprintf("%s: %q,\n", m[2], m[1])
		number, _ := strconv.Atoi(m[2])
		if call := syscalls[number]; call == nil {
			missing = append(missing, m[2]+"\t"+m[1]+"\tmissing\t\n")
		} else if call.name != m[1] {
			t.Errorf("call %d is %s, but its row says %s", number, m[1], call.name)
		}
	}
	formatted, err := format.Source([]byte(names + "}\n"))
	if err != nil {
		t.Fatal(err)
	}
	golden.Check(t, "syscall_names.go", string(formatted))

	table := "# Generated from the kernel's table: number, name, support, deviation. test/guest makes docs/reference/syscalls.md of it.\n"
	for _, call := range syscalls {
		if call != nil {
			table += fmt.Sprintf("%d\t%s\t%s\t%s\n", call.number, call.name, call.support.level, call.support.note)
		}
	}
	golden.Check(t, "testdata/syscalls.tsv", table+strings.Join(missing, ""))
}
