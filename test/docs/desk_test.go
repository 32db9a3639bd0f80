package docs

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

const (
	// patience bounds a command that hangs. None takes more than a few seconds.
	patience = 3 * time.Minute
	// readersPort is that of the web server that the guide takes its reader to have.
	readersPort = "8000"
)

// A kit is what the guide takes its reader to have: the quadrant command, some files and a web server.
type kit struct {
	env   []string
	files map[string]string
	port  string // the real one for readersPort
}

func newKit(t *testing.T) kit {
	bin := t.TempDir()
	if output, err := exec.Command("go", "build", "-o", bin, top+"/cmd/quadrant").CombinedOutput(); err != nil {
		t.Fatalf("building quadrant: %v\n%s", err, output)
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "Hello from the host.\n")
	}))
	t.Cleanup(server.Close)
	env := slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "QUADRANT_") })
	return kit{
		env:   append(env, "PATH="+bin+":"+os.Getenv("PATH"), "QUADRANT_SITE="+volumetest.Tree(t, standInSite)),
		files: standInFiles(t),
		port:  strings.TrimPrefix(server.URL, "http://127.0.0.1:"),
	}
}

// A desk is the folder in which the commands of one page run, in order.
type desk struct {
	kit
	folder string
}

func (k kit) newDesk(t *testing.T) desk {
	d := desk{k, volumetest.Tree(t, k.files)}
	for _, name := range standInPrograms {
		testkit.Check(t, os.Chmod(filepath.Join(d.folder, name), 0o755))
	}
	return d
}

func (d desk) withPorts(t *testing.T) desk {
	built := testkit.Must(filepath.Abs(top + "/build/ports/site"))
	set, err := ports.Open(os.DirFS(built))
	for _, name := range []string{"less", "libxm", "vim", "x11-apps", "xserver"} {
		if err != nil || set == nil || set.Named(name) == nil {
			t.Skip("runs after make ports")
		}
	}
	d.env = append(slices.Clip(d.env), "QUADRANT_PORTS="+built)
	return d
}

var listens = regexp.MustCompile(`quadrant (serve|relay)\b[^#]*`)

// run runs a line of the shell, at a keyboard on which nobody types. It stops the command once enough,
// if that is given, accepts the output.
func (d desk) run(t *testing.T, line string, enough func(output string) bool) (output string, status int) {
	t.Helper()
	ctx, stop := context.WithTimeout(t.Context(), patience)
	defer stop()
	line = listens.ReplaceAllString(line, "$0 --addr 127.0.0.1:0 ")
	command := exec.CommandContext(ctx, "sh", "-c", strings.ReplaceAll(line, "relayhost:"+readersPort, "relayhost:"+d.port))
	screen := &screen{enough: enough, stop: stop}
	command.Dir, command.Env, command.Stdout, command.Stderr = d.folder, d.env, screen, screen
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	testkit.Must(command.StdinPipe())
	testkit.Check(t, command.Start())
	_ = command.Wait() // the status says how it ended
	return strings.ReplaceAll(screen.text, "relayhost port "+d.port, "relayhost port "+readersPort), command.ProcessState.ExitCode()
}

type screen struct {
	text   string
	enough func(output string) bool
	stop   func()
}

func (s *screen) Write(p []byte) (int, error) {
	if s.text += string(p); s.enough != nil && s.enough(s.text) {
		s.stop()
	}
	return len(p), nil
}
