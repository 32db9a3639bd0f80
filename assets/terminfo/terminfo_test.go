package terminfo

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit/golden"
)

const generated = "Generated from assets/terminfo/capabilities.txt by its test, with -update."

func TestHeadersMatchTheTable(t *testing.T) {
	var variables, names strings.Builder
	fmt.Fprintf(&variables, "/*\n * The capability variables of <term.h>.\n * %s\n */\n", generated)
	variables.WriteString("#ifndef _SYS__CAPABILITIES_H\n#define _SYS__CAPABILITIES_H\n")
	fmt.Fprintf(&names, "/*\n * The names of the capabilities, in file order.\n * %s\n */\n// clang-format off\n", generated)
	for _, kind := range []string{"flag", "number", "string"} {
		list, upper := capabilities(kind), strings.ToUpper(kind)
		fmt.Fprintf(&variables, "\n#define __%s_COUNT %d\n", upper, len(list))
		fmt.Fprintf(&names, "\n#define EACH_%s(f)", upper)
		for i, c := range list {
			fmt.Fprintf(&variables, "#define %s (cur_term->__%ss[%d])\n", c.variable, kind, i)
			fmt.Fprintf(&names, " \\\n    f(%q, %q, %q)", c.variable, c.name, c.code)
		}
		names.WriteString("\n")
	}
	golden.Check(t, "../sdk/include/sys/_capabilities.h", variables.String()+"\n#endif\n")
	golden.Check(t, "../libcurses/capability_list.h", names.String())
}

func TestAgreesWithTheHostsCompiler(t *testing.T) {
	files, err := Files()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := exec.LookPath("tic"); err != nil {
		t.Skip("no tic on this host")
	}
	folder := t.TempDir()
	if output, err := exec.CommandContext(t.Context(), "tic", "-o", folder, "terminals.ti").CombinedOutput(); err != nil {
		t.Fatalf("tic: %v\n%s", err, output)
	}
	for _, name := range []string{"d/dumb", "a/ansi", "v/vt100", "v/vt220", "x/xterm", "x/xterm-256color", "h/hpterm"} {
		want, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Skip("the host's tic has another directory layout:", err)
		}
		if got := files[directory+name]; !bytes.Equal(got, want) {
			t.Errorf("%s:\n got %q\nwant %q", name, got, want)
		}
	}
}

func TestBadSourceIsRefused(t *testing.T) {
	for _, text := range []string{"\tam,", "a|b,\n\tuse=c,", "a|b,\n\tnonsense,", "a|b,\n\tcols=80,", "a|b,\n\tcols#x,"} {
		entries, err := parse(text)
		if err == nil {
			_, err = entries[0].compile()
		}
		if err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
