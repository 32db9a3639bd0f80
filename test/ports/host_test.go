//go:build linux

package ports_test

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/quadrant-emu/quadrant/internal/cc"
	"github.com/quadrant-emu/quadrant/internal/testkit"
)

const (
	top = "../.."
	// searchPath serves both systems. In the machine, the base system's commands come before the ports.
	searchPath = "/usr/bin:/bin:/usr/local/bin"
	// nobody runs the suites in root's stead, since some tests need a file to be refused.
	nobody = 65534
)

// hostLocales are those that the suites ask for, each as its source, its character map and the name that
// glibc falls back on for every spelling.
var hostLocales = [][3]string{
	{"cs_CZ", "UTF-8", "cs_CZ.utf8"},
	{"el_GR", "ISO-8859-7", "el_GR.iso88597"},
	{"en_US", "ISO-8859-1", "en_US"},
	{"en_US", "ISO-8859-1", "en_US.iso88591"},
	{"en_US", "UTF-8", "en_US.utf8"},
	{"fr_FR", "ISO-8859-1", "fr_FR.iso88591"},
	{"fr_FR", "UTF-8", "fr_FR.utf8"},
	{"ja_JP", "EUC-JP", "ja_JP.eucjp"},
	{"ja_JP", "SHIFT_JIS", "ja_JP.sjis"},
	{"ja_JP", "UTF-8", "ja_JP.utf8"},
	{"ru_RU", "KOI8-R", "ru_RU.koi8r"},
	{"ru_RU", "UTF-8", "ru_RU.utf8"},
	{"tr_TR", "UTF-8", "tr_TR.utf8"},
	{"zh_CN", "GB18030", "zh_CN.gb18030"},
	{"zh_CN", "GB2312", "zh_CN"},
	{"zh_CN", "UTF-8", "zh_CN.utf8"},
	{"zh_HK", "BIG5-HKSCS", "zh_HK.big5hkscs"},
}

func mustRun(t *testing.T, name string, args ...string) {
	t.Helper()
	if output, err := exec.Command(name, args...).CombinedOutput(); err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, output)
	}
}

var (
	building sync.Mutex
	built    = map[string]bool{}
)

// buildPort returns the folder of a port for the system "hpux" or "native".
func buildPort(t *testing.T, system, name string) string {
	building.Lock()
	defer building.Unlock()
	folder := "build/ports/each/" + system + "-" + name
	if !built[folder] {
		mustRun(t, "make", "-C", top, folder)
		built[folder] = true
	}
	return filepath.Join(top, folder)
}

// cached returns a path in the cache, after having it made if nothing of that kind and key is there.
func cached(t *testing.T, kind string, key any, create func(path string)) string {
	path := filepath.Join(cc.CacheDir(), "port-tests", fmt.Sprintf("%s-%.8x", kind, sha256.Sum256(fmt.Append(nil, key))))
	if _, err := os.Stat(path); err != nil {
		partial := fmt.Sprintf("%s.%d", path, os.Getpid())
		testkit.Check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		create(partial)
		testkit.Check(t, os.Rename(partial, path))
	}
	return path
}

func compileLocales(t *testing.T) string {
	building.Lock()
	defer building.Unlock()
	if _, err := os.Stat("/usr/share/i18n/locales"); err != nil {
		t.Fatalf("the suites need Debian's package locales: run make deps-ports (%v)", err)
	}
	return cached(t, "locales", hostLocales, func(folder string) {
		testkit.Check(t, os.Mkdir(folder, 0o777))
		for _, l := range hostLocales {
			mustRun(t, "localedef", "--no-warnings=ascii", "-i", l[0], "-f", l[1], filepath.Join(folder, l[2]))
		}
	})
}

// nativeOutcomes runs a suite on the host, unless it has been run with the same program, method and tools.
func nativeOutcomes(t *testing.T, s suite) (results outcomes) {
	port := buildPort(t, "native", s.port)
	var key []string
	for _, file := range []string{port + "/origin", "host_test.go", "suites_test.go"} {
		data, err := os.ReadFile(file)
		testkit.Check(t, err)
		key = append(key, string(data))
	}
	for _, tool := range []string{"bzip2", "ed", "gawk", "less", "lzip", "lzop", "perl", "valgrind", "xz", "zstd"} {
		path, _ := exec.LookPath(tool)
		key = append(key, path)
	}
	data, err := os.ReadFile(cached(t, s.port, key, func(path string) {
		h := newHost(t, port)
		mustRun(t, "cp", "-R", compileLocales(t), h.scratch+"/locales")
		data, err := json.Marshal(s.run(h, slices.DeleteFunc(s.list(h), gigabytes.MatchString)))
		testkit.Check(t, err)
		testkit.Check(t, os.WriteFile(path, data, 0o666))
	}))
	testkit.Check(t, err)
	testkit.Check(t, json.Unmarshal(data, &results))
	return results
}

// A host runs scripts natively.
type host struct {
	t *testing.T
	// scratch holds the tree, and the tests' temporary files.
	scratch string
}

func newHost(t *testing.T, port string) *host {
	// Unlike t.TempDir, this can be opened to another user, and its path suits the machine too.
	scratch, err := os.MkdirTemp("/tmp", "suite")
	testkit.Check(t, err)
	t.Cleanup(func() { mustRun(t, "sh", "-c", `chmod -R u+rwx "$0" && rm -rf "$0"`, scratch) })
	h := &host{t, scratch}
	testkit.Check(t, os.Mkdir(scratch+"/tmp", 0o755))
	mustRun(t, "cp", "-Rp", port+"/source", h.root())
	if os.Geteuid() == 0 {
		mustRun(t, "chown", "-hR", fmt.Sprint(nobody, ":", nobody), scratch)
	}
	return h
}

func (h *host) root() string { return h.scratch + "/source" }

// environment is what both systems get.
func (h *host) environment() []string {
	return []string{"PATH=" + searchPath, "SHELL=/bin/sh", "HOME=" + h.scratch, "TMPDIR=" + h.scratch + "/tmp", "TERM=dumb"}
}

func (h *host) perl(script string) (string, bool) { return h.shell(script) }

func (h *host) shell(script string) (string, bool) {
	const patience = 20 * time.Minute
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	terminal, hangUp, err := openTerminal()
	if err != nil {
		return err.Error(), false
	}
	defer hangUp()
	command := exec.CommandContext(ctx, "/bin/sh", "-c", "exec 3<&-; "+script)
	// A test of gawk's looks up a bad host name, which should not be sent to a name server.
	command.Env = append(h.environment(), "LOCPATH="+h.scratch+"/locales", "RES_OPTIONS=attempts:0")
	command.Dir, command.ExtraFiles, command.WaitDelay = h.root(), []*os.File{terminal}, time.Second
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 3}
	if os.Geteuid() == 0 {
		command.SysProcAttr.Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	var output strings.Builder
	command.Stdout, command.Stderr = &output, &output
	if err := command.Run(); command.ProcessState == nil {
		return err.Error(), false
	}
	return output.String(), command.ProcessState.Success()
}

// openTerminal returns a pseudo-terminal at which nobody types.
func openTerminal() (terminal *os.File, hangUp func(), err error) {
	master, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		return nil, nil, err
	}
	var number int
	if err = unix.IoctlSetPointerInt(int(master.Fd()), unix.TIOCSPTLCK, 0); err == nil {
		number, err = unix.IoctlGetInt(int(master.Fd()), unix.TIOCGPTN)
	}
	if err == nil {
		terminal, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	}
	if err != nil {
		master.Close()
		return nil, nil, err
	}
	go func() { _, _ = io.Copy(io.Discard, master) }()
	return terminal, func() { terminal.Close(); master.Close() }, nil
}
