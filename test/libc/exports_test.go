// Package libc_test checks the C library's interface as a whole: its exports and its headers.
package libc_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

const includeFolder = "../../assets/sdk/include"

func exportsOf(t *testing.T, libraries ...string) map[string]bool {
	m, names := guest.New(t, guest.Options{}), map[string]bool{}
	for _, library := range libraries {
		data := m.ReadFile("/usr/lib/" + library)
		for _, export := range testkit.Must(som.Read(bytes.NewReader(data), int64(len(data)))).Dynamic.Exports {
			names[export.Name] = true
		}
	}
	return names
}

func TestStandardNamesAreExported(t *testing.T) {
	list := regexp.MustCompile(`#.*`).ReplaceAll(testkit.Must(os.ReadFile("testdata/names.txt")), nil)
	for _, library := range []string{"libc.1", "libc.2"} {
		exports := exportsOf(t, library)
		for _, name := range strings.Fields(string(list)) {
			if !exports[name] {
				t.Errorf("%s lacks %s", library, name)
			}
		}
	}
}

// headers lists the SDK's headers, but for the curses ones, whose macros claim common words,
// and regexp.h, which is a program's source.
func headers() (names []string) {
	paths, _ := filepath.Glob(includeFolder + "/*.h")
	below, _ := filepath.Glob(includeFolder + "/sys/*.h")
	for _, path := range append(paths, below...) {
		if name := path[len(includeFolder)+1:]; !regexp.MustCompile(`^(curses|term|termcap|unctrl|regexp)\.h`).MatchString(name) {
			names = append(names, name)
		}
	}
	return names
}

func checkSyntax(t *testing.T, args ...string) {
	t.Helper()
	const compiler = "hppa-linux-gnu-gcc"
	own := strings.TrimSpace(string(testkit.Must(exec.Command(compiler, "-print-file-name=include").Output())))
	args = append([]string{"-nostdinc", "-I" + includeFolder, "-isystem", own, "-fsyntax-only", "-Wall", "-Werror", "-fno-builtin"}, args...)
	if output, err := exec.Command(compiler, args...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}

func including(t *testing.T, names ...string) string {
	var source bytes.Buffer
	for _, name := range names {
		fmt.Fprintf(&source, "#include <%s>\n", name)
	}
	path := filepath.Join(t.TempDir(), "headers.c")
	testkit.Must(0, os.WriteFile(path, source.Bytes(), 0o666))
	return path
}

func TestEachHeaderStandsAlone(t *testing.T) {
	sources := []string{"-ansi"}
	for _, name := range headers() {
		sources = append(sources, including(t, name))
	}
	checkSyntax(t, sources...)
}

func TestDeclaredFunctionsAreExported(t *testing.T) {
	source, list := including(t, headers()...), filepath.Join(t.TempDir(), "declared")
	checkSyntax(t, "-D_FILE_OFFSET_BITS=64", "-D_XOPEN_SOURCE", source)
	checkSyntax(t, "-aux-info", list, source)

	exports := exportsOf(t, "libc.2", "libm.2", "libdld.2", "libsec.2", "libpthread.1", "libnsl.1", "libnm.1")
	// These are in the SDK's runtime, and linked into the program; test/sdk uses them.
	for name := range strings.FieldsSeq("err errx verr verrx warn warnx vwarn vwarnx flock") {
		exports[name] = true
	}
	declared := regexp.MustCompile(`(?m)/include/.*:NC \*/ extern [^(]*(?:\(\*)?\b(\w+) \([^*]`).FindAllSubmatch(testkit.Must(os.ReadFile(list)), -1)
	if len(declared) < 500 {
		t.Fatalf("found only %d declarations", len(declared))
	}
	for _, match := range declared {
		// The long double functions are declared with the names of the double ones.
		if name := string(match[1]); !exports[name] && !bytes.Contains(match[0], []byte("long double")) {
			t.Errorf("%s is declared, and no library has it", name)
		}
	}
}

// configure finds a function by linking with it, and the program then expects a header to declare it.
func TestUnlockedFunctionsAreDeclared(t *testing.T) {
	header := string(testkit.Must(os.ReadFile(includeFolder + "/stdio.h")))
	for name := range exportsOf(t, "libc.2") {
		if strings.HasSuffix(name, "_unlocked") && name[0] != '_' && !strings.Contains(header, name+"(") {
			t.Errorf("<stdio.h> does not declare %s", name)
		}
	}
}
