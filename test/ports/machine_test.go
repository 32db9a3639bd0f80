//go:build linux

package ports_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// helperPorts are installed in the machine, since the suites take them for granted.
var helperPorts = []string{"awk", "bzip2", "grep", "gzip", "less", "make", "sed"}

// scratchLimit is more than a machine without a disk has by default, which one of tar's tests fills.
const scratchLimit = 2 << 30

// A machine runs scripts in Quadrant, on its own file system.
type machine struct {
	*guest.Machine
	t *testing.T
	// driver is where perl runs. It has the machine's tree at the same path, with a relay in place of the program.
	driver  *host
	program string
}

func newMachine(t *testing.T, s suite) *machine {
	m := &machine{Machine: guest.New(t, guest.Options{}), t: t, driver: newHost(t, buildPort(t, "hpux", s.port))}
	m.program = filepath.Join(m.root(), s.program)
	for _, name := range helperPorts {
		m.copyIn(buildPort(t, "hpux", name)+"/root/usr/local", "/usr/local")
	}
	testkit.Check(t, m.FS().MountMemory(m.driver.scratch, vfs.MemoryOptions{Limit: scratchLimit}))
	scratch, err := m.FS().Lookup(&vfs.Caller{}, m.driver.scratch)
	testkit.Check(t, err)
	testkit.Check(t, scratch.Chown(&vfs.Caller{}, kernel.Guest().UID, kernel.Guest().GID))
	m.copyIn(m.driver.scratch, m.driver.scratch)
	return m
}

func (m *machine) root() string { return m.driver.root() }

// copyIn copies a file or folder of the host, with its links, modes and times, and gives it to the guest user.
func (m *machine) copyIn(from, to string) {
	superuser := &vfs.Caller{}
	testkit.Check(m.t, filepath.WalkDir(from, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		name, mode := to+strings.TrimPrefix(path, from), uint32(info.Mode().Perm())
		switch entry.Type() {
		case fs.ModeSymlink:
			target, err := os.Readlink(path)
			testkit.Check(m.t, err)
			return m.FS().Symlink(superuser, target, name)
		case fs.ModeDir:
			m.Mkdir(name)
		default:
			data, err := os.ReadFile(path)
			testkit.Check(m.t, err)
			m.WriteFile(name, data, mode)
		}
		node, err := m.FS().Lookup(superuser, name)
		testkit.Check(m.t, err)
		testkit.Check(m.t, node.Chmod(superuser, mode))
		return node.Utimes(superuser, &vfs.Times{Atime: info.ModTime().UnixNano(), Mtime: info.ModTime().UnixNano()})
	}))
}

func (m *machine) shell(script string) (string, bool) {
	output, status := m.run(kernel.Command{Argv: []string{"sh", "-c", script}, Dir: m.root(), Env: m.driver.environment()})
	return output, status.Code == 0
}

// run runs a command that has a terminal and no input. One that hangs is killed, so that the other tests still run.
func (m *machine) run(command kernel.Command) (string, kernel.Status) {
	terminal, err := m.NewTerminal()
	testkit.Check(m.t, err)
	defer terminal.Close()
	pipe := m.NewOutput()
	defer pipe.Close()
	command.Terminal, command.Stdin, command.Stdout, command.Stderr = terminal, m.NewInput(), pipe, pipe
	command.Stdin.Close()
	process, err := m.Spawn(command)
	testkit.Check(m.t, err)

	var output []byte
	var status kernel.Status
	buffer := make([]byte, 16<<10)
	pump := func() (moved, done bool) {
		shown := terminal.Output(buffer)
		n, _ := pipe.Get(buffer)
		output = append(output, buffer[:n]...)
		status, done = process.Exited()
		return shown+n > 0, done && n == 0
	}
	if start := time.Now(); !m.Until(pump) {
		output = append(output, "\nkilled as hung after "+time.Since(start).String()...)
		testkit.Check(m.t, process.Signal(abi.SIGKILL))
		m.Until(pump)
	}
	return string(output), status
}
