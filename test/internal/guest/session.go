package guest

import (
	"regexp"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
)

// A Session is a program on a terminal, which a test types at.
type Session struct {
	*kernel.Terminal
	Process *kernel.Process
	// Screen is all the output so far.
	Screen []byte

	m       *Machine
	typed   []byte
	matched int
}

// Start runs a command on a new terminal.
func (m *Machine) Start(command kernel.Command) *Session {
	m.t.Helper()
	var err error
	command.Terminal, err = m.NewTerminal()
	testkit.Check(m.t, err)
	process, err := m.Spawn(command)
	testkit.Check(m.t, err)
	return m.Attach(process)
}

// Type queues keys, which go in during Expect or Wait.
func (s *Session) Type(keys string) { s.typed = append(s.typed, keys...) }

func (s *Session) pump() bool {
	var buffer [4096]byte
	n := s.Output(buffer[:])
	s.Screen = append(s.Screen, buffer[:n]...)
	taken := s.Input(s.typed)
	s.typed = s.typed[taken:]
	return n+taken > 0
}

// Expect runs the machine until the output since the last match matches a regular expression.
// It returns that output, up to the end of the match.
func (s *Session) Expect(pattern string) string {
	s.m.t.Helper()
	re := regexp.MustCompile(pattern)
	var match []int
	if !s.m.Until(func() (moved, done bool) {
		moved = s.pump()
		match = re.FindIndex(s.Screen[s.matched:])
		return moved, match != nil
	}) {
		s.m.t.Fatalf("no %q in the output %q", pattern, s.Screen[s.matched:])
	}
	s.matched += match[1]
	return string(s.Screen[s.matched-match[1] : s.matched])
}

// Wait runs the machine until the program exits.
func (s *Session) Wait() (status kernel.Status) {
	s.m.t.Helper()
	if !s.m.Until(func() (moved, done bool) {
		moved = s.pump()
		status, done = s.Process.Exited()
		return moved, done && !moved
	}) {
		s.m.t.Fatalf("the program hangs after %q", s.Screen[s.matched:])
	}
	return status
}

// Attach returns the session of a restored process that has a terminal.
func (m *Machine) Attach(process *kernel.Process) *Session {
	return &Session{Terminal: process.Terminal, Process: process, m: m}
}
