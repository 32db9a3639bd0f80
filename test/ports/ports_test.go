//go:build linux

// Package ports_test runs the ports' own test suites on the host and in a machine, and compares the results.
// docs/internals/testing.md describes the method.
package ports_test

import (
	"flag"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// Of the tests of mainSuites that pass on the host, requiredPercent must pass in the machine. The other suites are
// held only to the list of failures, since their share depends on which compressors the host has.
const requiredPercent = 99

var mainSuites = []string{"awk", "grep", "mksh", "sed"}

const failuresFile = "testdata/failures.txt"

var only = flag.String("tests", "", "run in the machine only the tests that match this `pattern`, and show their output")

// An outcome is the end of one test. One that is skipped, or fails as its suite expects, has not passed.
type outcome struct {
	Passed bool
	Log    string
}

type outcomes map[string]outcome

func (o outcomes) passed() (names []string) {
	for _, name := range slices.Sorted(maps.Keys(o)) {
		if o[name].Passed {
			names = append(names, name)
		}
	}
	return names
}

// knownFailures reads the reason for each test that does not pass in the machine, by "suite/test".
func knownFailures(t *testing.T) map[string]string {
	text, err := os.ReadFile(failuresFile)
	testkit.Check(t, err)
	reasons := map[string]string{}
	for line := range strings.Lines(string(text)) {
		name, reason, _ := strings.Cut(strings.TrimSpace(line), " ")
		if name == "" || name[0] == '#' {
			continue
		}
		inSuite := func(s suite) bool { return strings.HasPrefix(name, s.port+"/") }
		if reason == "" || reasons[name] != "" || !slices.ContainsFunc(suites, inSuite) {
			t.Errorf("%s: %s needs a known suite, one line and a reason", failuresFile, name)
		}
		reasons[name] = strings.TrimSpace(reason)
	}
	return reasons
}

func TestEveryKnownFailureHasAReason(t *testing.T) { knownFailures(t) }

func TestSuites(t *testing.T) {
	if !guest.Full() {
		t.Skip("the ports' suites run with QUADRANT_FULL=1")
	}
	known := knownFailures(t)
	var total struct {
		sync.Mutex
		suites, native, inside int
	}
	t.Cleanup(func() {
		if total.suites < len(mainSuites) {
			return
		}
		t.Logf("%v together: %d of %d", mainSuites, total.inside, total.native)
		if total.inside*100 < total.native*requiredPercent {
			t.Errorf("fewer than %d%% of the tests that pass on the host pass in the machine", requiredPercent)
		}
	})
	for _, s := range suites {
		t.Run(s.port, func(t *testing.T) {
			t.Parallel()
			native := nativeOutcomes(t, s)
			wanted := native.passed()
			if len(wanted) < s.leastNative {
				t.Fatalf("only %d of %d tests pass on the host, so it is no measure", len(wanted), len(native))
			}
			if *only != "" {
				pattern := regexp.MustCompile(*only)
				wanted = slices.DeleteFunc(wanted, func(name string) bool { return !pattern.MatchString(name) })
			}
			inside := s.run(newMachine(t, s), wanted)
			judge(t, s.port, wanted, inside, known)
			for name := range known {
				if test, ours := strings.CutPrefix(name, s.port+"/"); ours {
					if _, exists := native[test]; !exists {
						t.Errorf("%s lists %s, which is no test", failuresFile, name)
					}
				}
			}
			t.Logf("%d tests; %d of the %d that pass on the host pass in the machine", len(native), len(inside.passed()), len(wanted))
			if *only == "" && slices.Contains(mainSuites, s.port) {
				total.Lock()
				defer total.Unlock()
				total.suites, total.native, total.inside = total.suites+1, total.native+len(wanted), total.inside+len(inside.passed())
			}
		})
	}
}

// judge holds the machine to the list of known failures, both ways.
func judge(t *testing.T, port string, tests []string, inside outcomes, known map[string]string) {
	const longestLog = 4000
	for _, name := range tests {
		result, reason := inside[name], known[port+"/"+name]
		log := result.Log[max(0, len(result.Log)-longestLog):]
		switch {
		case result.Passed && reason != "":
			t.Errorf("%s passes: take it out of %s", name, failuresFile)
		case !result.Passed && reason == "":
			t.Errorf("%s passes only on the host:\n%s", name, log)
		case !result.Passed:
			t.Logf("%s does not pass: %s", name, reason)
		}
		if *only != "" {
			t.Logf("%s printed:\n%s", name, result.Log)
		}
	}
}
