//go:build linux

package ports_test

import (
	"encoding/json"
	"net"
	"os"
	"path/filepath"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A request is a run of the program under test, as testdata/relay.pl sends it. Its strings need not be UTF-8.
type request struct {
	Dir, Stdin []byte
	Env, Args  [][]byte
}

type reply struct {
	Stdout, Stderr []byte
	Code           int
	Signal         string
}

// perl runs the script on the host, and in the machine each run of the program that the script makes.
func (m *machine) perl(script string) (output string, ok bool) {
	socket := m.driver.scratch + "/relay"
	listener, err := net.Listen("unix", socket)
	testkit.Check(m.t, err)
	testkit.Check(m.t, os.Chmod(socket, 0o666))
	client, err := os.ReadFile("testdata/relay.pl")
	testkit.Check(m.t, err)
	testkit.Check(m.t, os.WriteFile(m.program, []byte(strings.Replace(string(client), "@SOCKET@", socket, 1)), 0o755))

	finished := make(chan struct{})
	go func() {
		defer close(finished)
		defer listener.Close()
		output, ok = m.driver.shell(script)
	}()
	for {
		connection, err := listener.Accept()
		if err != nil {
			<-finished
			return output, ok
		}
		// The driver kills a relay that takes too long, and then fails the test.
		var r request
		if json.NewDecoder(connection).Decode(&r) == nil {
			_ = json.NewEncoder(connection).Encode(m.serve(r))
		}
		connection.Close()
	}
}

// serve copies in the test's folder and any script that it names, and runs the program with files for its streams.
func (m *machine) serve(r request) reply {
	dir, streams := string(r.Dir), m.driver.scratch+"/std"
	if dir != m.root() && strings.HasPrefix(dir, m.driver.scratch+"/") {
		m.remove(dir)
		m.copyIn(dir, dir)
	}
	argv := []string{"sh", "-c", `exec env -i "$@" <"$0"in >"$0"out 2>"$0"err`, streams}
	program := m.program
	for _, setting := range r.Env {
		argv = append(argv, string(setting))
		// A script is not told the name that it was run by, which messages will show.
		if strings.HasPrefix(string(setting), "PATH="+filepath.Dir(m.program)+":") {
			program = filepath.Base(m.program)
		}
	}
	argv = append(argv, program)
	for _, arg := range r.Args {
		argv = append(argv, string(arg))
		if path := string(arg); filepath.Dir(path) == filepath.Dir(dir) {
			m.copyIn(path, path)
		}
	}
	// What the last test left running may still be writing to the old files.
	m.remove(streams + "out")
	m.remove(streams + "err")
	m.WriteFile(streams+"in", r.Stdin, 0o644)
	_, status := m.run(kernel.Command{Argv: argv, Dir: dir})
	m.copyOut(dir)
	result := reply{Stdout: m.ReadFile(streams + "out"), Stderr: m.ReadFile(streams + "err"), Code: status.Code}
	if status.Signal != 0 {
		result.Signal = status.Signal.String()
	}
	return result
}

// copyOut lets the driver see the files that the program made in a folder, and the modes that it gave to others.
func (m *machine) copyOut(dir string) {
	files, _ := m.FS().ReadDir(&vfs.Caller{}, dir) // the test may have removed it
	for _, file := range files {
		path := filepath.Join(dir, file.Name)
		switch _, err := os.Lstat(path); {
		case err != nil && file.Node.Type() == abi.S_IFREG:
			testkit.Check(m.t, os.WriteFile(path, m.ReadFile(path), 0o644))
		case err == nil && file.Node.IsDir():
			testkit.Check(m.t, os.Chmod(path, os.FileMode(file.Mode).Perm()))
		}
	}
}

func (m *machine) remove(path string) {
	if _, err := m.FS().LookupLink(&vfs.Caller{}, path); err == nil {
		testkit.Check(m.t, m.FS().RemoveAll(&vfs.Caller{}, path))
	}
}
