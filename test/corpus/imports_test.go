//go:build unix

package corpus_test

import (
	"bytes"
	"regexp"
	"testing"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// notSupplied matches the functions that the base image lacks: those of the X Window System.
var notSupplied = regexp.MustCompile(`^X[A-Z]`)

func dynamicOf(t *testing.T, data []byte) *som.Dynamic {
	t.Helper()
	file, err := som.Read(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	return file.Dynamic
}

// TestImports looks up every import, including those on paths that no check takes.
func TestImports(t *testing.T) {
	corpusFolder(t)
	m := guest.New(t, guest.Options{})
	libraries := map[string]*som.Dynamic{"libdb-4.1.sl": dynamicOf(t, corpusFile(t, "libdb-4.1.sl"))}
	for _, name := range []string{"libc.1", "libc.2", "libm.2", "libdld.2", "libxcurses.1", "libpthread.1", "libcma.1", "libnsl.1", "libnm.1", "libcl.2"} {
		libraries[name] = dynamicOf(t, m.ReadFile("/usr/lib/"+name))
	}
	for name, needs := range map[string][]string{
		"uqbt-hello": {"libc.1"}, "uqbt-fibo": {"libc.1"}, "uqbt-fibo-O4": {"libc.1"}, "uqbt-sieve3000": {"libc.1"},
		"uqbt-param7float": {"libc.1"}, "uqbt-object": {"libc.1"}, "tar-1.13.25": {"libc.1"}, "find-4.2.20": {"libc.2"},
		"db_load": {"libdb-4.1.sl", "libc.2"}, "libdb-4.1.sl": {"libc.2"}, "libgdbm.sl": {"libc.2"},
		"installkit": {"libc.2", "libm.2", "libdld.2"}, "aclock-hpux10": {"libxcurses.1", "libc.1"},
		"inferno1-limbo": {"libc.1"}, "inferno1-asm": {"libc.1"}, "inferno1-mk": {"libc.1"}, "inferno1-jpg2pic": {"libc.1"},
		"wrapper32-3.5.32": {"libm.2", "libpthread.1", "libc.2"}, "inferno1-emu": {"libcma.1", "libc.1"},
		"libsigar-e711d5.sl": {"libnsl.1", "libnm.1", "libc.2"},
		"netperf-1.9":        {"libc.1"}, "netserver-1.9": {"libc.1"}, "cde-findnewrcs.700.100": {"libc.1"}, "cde-findnewrcs.800.80": {"libc.1"},
		"perl-4.019": {"libm.2", "libc.1"}, "gempak-countc": {"libcl.2", "libc.1"}, "nawips-apxsmif.exe": {"libcl.2", "libc.1"},
		"gempak-cwordsh.x_hpux11": {"libcl.2", "libc.2"}, "nawips-reducebnd.hpux11": {"libm.2", "libcl.2", "libc.2"},
	} {
		t.Run(name, func(t *testing.T) {
			own := dynamicOf(t, corpusFile(t, name))
			defined := map[string]bool{"": true}
			for _, export := range own.Exports {
				defined[export.Name] = true
			}
			for _, library := range needs {
				for _, export := range libraries[library].Exports {
					defined[export.Name] = true
				}
			}
			for _, wanted := range append(own.DataImports, own.CodeImports...) {
				if !defined[wanted.Name] && wanted.Type != som.ST_NULL && !notSupplied.MatchString(wanted.Name) {
					t.Errorf("nothing defines %s", wanted.Name)
				}
			}
		})
	}
}
