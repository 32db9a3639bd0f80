// Package system tests init, login, inetd and the files that they read, on machines that really boot.
package system

import (
	"regexp"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

const (
	userPrompt  = `\$ $`
	rootPrompt  = `# $`
	loginPrompt = `[Ll]ogin: $`

	// onlyGetty is an inittab that starts no scripts, which most tests have no need to wait for.
	onlyGetty = "init:2:initdefault:\ncons:23:respawn:/usr/sbin/getty console console\n"
)

type files map[string]string

type machine struct {
	*guest.Machine
	t *testing.T
}

func newMachine(t *testing.T, contents files) machine {
	t.Helper()
	m := machine{guest.New(t, guest.Options{}), t}
	m.put(contents)
	return m
}

// put writes files that belong to the superuser.
func (m machine) put(contents files) {
	m.t.Helper()
	for name, text := range contents {
		m.WriteFile(name, []byte(text), 0o755)
		node, err := m.FS().Lookup(&vfs.Caller{}, name)
		if err == nil {
			err = node.Chown(&vfs.Caller{}, 0, 0)
		}
		if err != nil {
			m.t.Fatal(err)
		}
	}
}

func (m machine) boot(argv ...string) *guest.Session {
	m.t.Helper()
	return m.Start(kernel.Command{Init: true, Argv: argv})
}

// root runs a script as the superuser, beside whatever has booted, and returns all that it prints.
func (m machine) root(script string) string {
	m.t.Helper()
	root := kernel.Root()
	return m.Run(kernel.Command{Argv: []string{"sh", "-c", "exec 2>&1; " + script}, User: &root}, "").Stdout
}

// expect requires that the whole output of the superuser's script match a pattern.
func (m machine) expect(script, pattern string) {
	m.t.Helper()
	if output := m.root(script); !regexp.MustCompile(`^(?:` + pattern + `)$`).MatchString(output) {
		m.t.Errorf("%s\nprints %q\nwant   %q", script, output, pattern)
	}
}

// converse takes pairs of keys to type and a pattern to wait for.
func converse(s *guest.Session, pairs ...string) {
	for i := 0; i < len(pairs); i += 2 {
		s.Type(pairs[i])
		s.Expect(pairs[i+1])
	}
}

// prints matches a line of output, and the prompt after it.
func prints(line string) string { return `\n` + line + `\r\n[$#] $` }

// when matches the time in a line of who.
const when = `\w{3} [ \d]\d \d\d:\d\d`
