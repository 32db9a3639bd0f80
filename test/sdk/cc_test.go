package sdk_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/cc"
	"github.com/quadrant-emu/quadrant/internal/cc/link"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

const hello = "#include <stdio.h>\nint main(void) { printf(\"%s %.1Lf\", WHO, 1.5L); return 0; }\n"

func TestStages(t *testing.T) {
	p := newProject(t)
	p.write("hello.c", hello)
	p.write("flags", `-D 'WHO="a world"'`)
	p.contains(p.cc("-E @flags hello.c"), `"a world"`, "printf(const char")
	p.cc("-S @flags hello.c")
	p.cc("-c hello.s")
	p.cc("hello.o")
	p.expect(p.run(""), "a world 1.5")

	first := p.read("a.out")
	p.cc("@flags -c -MMD -o hello.o hello.c")
	p.contains(string(p.read("hello.d")), "hello.o: hello.c")
	if p.cc("hello.o"); !bytes.Equal(first, p.read("a.out")) {
		t.Error("the same source gave two different programs")
	}

	p.compiler.Stdin = strings.NewReader("int main(void) { return 0; }")
	p.cc("-x c -")
	p.expect(p.run(""), "")
}

func TestItLooksLikeACompilerForHPUX(t *testing.T) {
	p := newProject(t)
	p.write("empty.c", "")
	macros := p.cc("-dM -E empty.c")
	p.contains(macros, " __hpux ", " hpux ", " __hppa ", " __hp9000s800 ", " _HPUX_SOURCE ", " __unix ")
	if strings.Contains(macros, "linux") || strings.Contains(macros, "__ELF__") || strings.Contains(p.cc("-ansi -dM -E empty.c"), " hpux ") {
		t.Error("a macro is defined that should not be")
	}
	p.contains(p.cc("-dumpmachine"), "hppa1.1-hp-hpux11.00")
	p.contains(p.cc("-v"), "gcc version")
	p.write("linux.c", "#include <gnu/libc-version.h>")
	if output, err := p.try("-E linux.c"); !errors.Is(err, cc.ErrReported) {
		t.Errorf("glibc's headers are visible: %v, %.200s", err, output)
	}
}

// libtool looks in these folders for a shared library for each -l, and otherwise makes only archives.
// forOldPrograms matches the libraries that only programs built on HP-UX ask for.
var forOldPrograms = regexp.MustCompile(`/lib(nsl_s|pthread_tr|cl|F90|U77|isamstub|C.*|std.*|stream|BSD|V3|PW|n?dbm|malloc|gen|rt|empty)\.sl$`)

func TestSearchPathHoldsTheGuestsLibraries(t *testing.T) {
	p := newProject(t)
	_, folder, _ := strings.Cut(strings.TrimSpace(p.cc("-print-search-dirs")), "libraries: =")
	m := guest.New(t, guest.Options{})
	for path := range strings.FieldsSeq(m.Shell("echo /usr/lib/lib*.sl").Stdout) {
		if forOldPrograms.MatchString(path) {
			continue
		}
		data, err := os.ReadFile(filepath.Join(folder, filepath.Base(path)))
		p.must(err)
		if !bytes.Equal(data, m.ReadFile(path)) {
			t.Errorf("the copy of %s differs", path)
		}
	}
}

func TestProgramCanAskWhetherItHasThreads(t *testing.T) {
	p := newProject(t)
	p.write("probe.c", `#include <errno.h>
#include <pthread.h>
#include <stdio.h>
static void *nothing(void *value) { return value; }
int main(void) {
	pthread_t thread;
	int error = pthread_create(&thread, NULL, nothing, NULL);
	puts(error == ENOSYS ? "none" : error || pthread_join(thread, NULL) ? "broken" : "threads");
}`)
	p.strict("probe.c")
	p.expect(p.run(""), "none\n")
	p.strict("probe.c -lpthread")
	p.expect(p.run(""), "threads\n")
}

func TestArchives(t *testing.T) {
	p := newProject(t)
	p.write("main.c", "int one(void); int main(void) { return one() != 3; }")
	p.write("one.c", "int two(void); int one(void) { return 1 + two(); }")
	p.write("a_rather_long_file_name.c", "int two(void) { return 2; }")
	p.write("unwanted.c", "void nowhere(void); void unwanted(void) { nowhere(); }")
	p.cc("-c main.c one.c a_rather_long_file_name.c unwanted.c")
	p.ar("rcs libindexed.a a_rather_long_file_name.o unwanted.o")
	p.ar("rcS libplain.a one.o")
	p.cc("main.o -L . -lindexed libplain.a")
	p.expect(p.run(""), "")
	_, err := p.try("main.o -L. -lplain -Wl,--whole-archive -lindexed")
	p.contains(fmt.Sprint(err), "libindexed.a(unwanted.o) (unwanted): undefined reference to `nowhere'")
	p.cc("main.o -L. -lplain -Wl,--whole-archive -lindexed -Wl,--gc-sections")
	p.expect(p.run(""), "")
}

func TestAtomics(t *testing.T) {
	p := newProject(t)
	p.strict("-O2 -Wno-sync-nand atomic.c")
	p.expect(p.run(""), "")
}

func TestErrors(t *testing.T) {
	p := newProject(t)
	p.write("main.c", "int main(void) { return 0; }")
	p.write("sine.c", "char sin(); int main(void) { return sin(); }")
	p.write("variable.c", "int v; int get(void) { return v; }")
	p.write("thread.c", "__thread int v; int main(void) { return v; }")
	p.write("broken.c", "int main(void) { return }")
	p.write("text.o", "not an object")
	p.cc("-w -fno-builtin -c main.c sine.c variable.c")
	p.write("cut.o", string(p.read("main.o")[:100]))
	p.write("hp.o", "\x02\x10\x01\x06\x80"+strings.Repeat("\x00", 123))
	for line, says := range map[string]string{
		"":                         "no input files",
		"main.o -o":                "-o needs a value",
		"absent.o":                 "absent.o: no such file",
		"sine.o":                   "sine.o (main): undefined reference to `sin'",
		"variable.o":               "undefined reference to `main'",
		"main.o sine.o -lm":        "multiple definition of `main': in sine.o and in main.o",
		"main.o -lnothing":         "cannot find the library -lnothing",
		"-shared variable.o":       "compile with -fPIC",
		"-b sine.o -Wl,-z,defs":    "undefined reference to `sin'",
		"thread.c":                 "thread-local variables are not supported",
		"broken.c":                 "broken.c:1:25: error",
		"text.o":                   "text.o: not an object file",
		"cut.o":                    "cut.o: the object file is damaged",
		"hp.o":                     "objects made by HP's compilers cannot be linked",
		"main.c -o main.c":         "is also an input",
		"-c main.c sine.c -o x.o":  "needs a single source",
		"main.o -static":           "-static is not supported",
		"main.o +DD64":             "+DD64 is not supported",
		"main.o -Wl,--no-such":     "the linker option --no-such is not supported",
		"-c main.c -fno-such-flag": "unrecognized command-line option",
		"main.o --no-such-flag":    "unrecognized command-line option",
	} {
		output, err := p.try(line)
		if err == nil {
			t.Errorf("cc %s succeeds", line)
		}
		p.contains(fmt.Sprint(output, err), says)
		if _, err := os.Stat(filepath.Join(p.dir, "a.out")); err == nil {
			t.Fatalf("cc %s leaves a.out", line)
		}
	}
	p.cc("sine.o -lm")
}

func TestNoDamagedObjectPanicsTheLinker(t *testing.T) {
	p := newProject(t)
	p.write("small.c", `int v[9], w = 1, *p = &w; double g(double); double f(double x) { return g(x) + v[2]; } void *q = f;`)
	p.cc("-O2 -fPIC -c small.c")
	good, refused := p.read("small.o"), 0
	for offset := 0; offset+4 <= len(good); offset += 4 {
		for _, word := range []uint32{0, 3, 0x10000, 0xfffffff1} {
			damaged := bytes.Clone(good)
			binary.BigEndian.PutUint32(damaged[offset:], word)
			if _, err := link.Link([]link.Input{{Data: damaged}}, link.Options{Magic: som.SHL_MAGIC}); err != nil {
				refused++
			}
		}
	}
	if refused == 0 {
		t.Error("no damage was noticed")
	}
}
