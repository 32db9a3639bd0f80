// Package chromium lets a Go test run guest programs in real Chromium, from dist/ served under a
// sub-path, so that one check can cover both the command line and the browser.
package chromium

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// Command is one run of a program, on a fresh machine.
type Command struct {
	// Dir is a host folder. It is copied to /host, the working directory, and copied back afterwards.
	Dir   string
	Env   []string // NAME=VALUE, added to the default environment
	Stdin []byte
	Argv  []string
	// Timeout, if set, kills the program after this long. Its output so far is kept.
	Timeout time.Duration
}

// Result is how a program ended. Status is 128 plus the signal for one that was killed.
type Result struct {
	Status         int
	Stdout, Stderr []byte
}

// Machine is a running browser.
type Machine struct {
	lock     sync.Mutex
	commands *json.Encoder
	results  *json.Decoder
}

// Start builds the site and starts a browser, which lasts until the test ends.
// It skips the test where Node or Chromium is not installed.
func Start(t testing.TB) *Machine {
	t.Helper()
	for _, tool := range []string{"node", "chromium"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
	module, err := exec.Command("go", "env", "GOMOD").Output()
	if err != nil {
		t.Fatalf("finding the checkout: %v", err)
	}
	root := filepath.Dir(strings.TrimSpace(string(module)))
	// Under make test the site is built already, and other tests are serving it.
	if os.Getenv("QUADRANT_SITE_BUILT") == "" {
		if output, err := exec.Command("make", "-C", root, "site").CombinedOutput(); err != nil {
			t.Fatalf("make site: %v\n%s", err, output)
		}
	}

	bridge := exec.Command("node", filepath.Join(root, "test/browser/bridge.js"))
	bridge.Stderr = os.Stderr
	commands, err := bridge.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	results, err := bridge.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := bridge.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		commands.Close()
		if err := bridge.Wait(); err != nil {
			t.Errorf("the browser's bridge: %v", err)
		}
	})
	return &Machine{commands: json.NewEncoder(commands), results: json.NewDecoder(results)}
}

// Run runs a program to its end. It fails the test if the program cannot be started.
func (m *Machine) Run(t testing.TB, command Command) Result {
	t.Helper()
	m.lock.Lock()
	defer m.lock.Unlock()
	var reply struct {
		Result
		Error string
	}
	if err := m.commands.Encode(command); err != nil {
		t.Fatalf("sending %q to the browser: %v", command.Argv, err)
	}
	if err := m.results.Decode(&reply); err != nil {
		t.Fatalf("awaiting %q in the browser: %v", command.Argv, err)
	}
	if reply.Error != "" {
		t.Fatalf("running %q in the browser: %s", command.Argv, reply.Error)
	}
	return reply.Result
}
