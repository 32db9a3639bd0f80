//go:build linux

package ports_test

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A system is the host or a machine, with a copy of a package's built source tree.
type system interface {
	// root is where the tree is.
	root() string
	// shell runs a script in the tree, on a terminal, and returns its output and whether it succeeded.
	shell(script string) (output string, ok bool)
	// perl is shell for a script that needs perl, and so runs on the host. The program that it tests runs on the system.
	perl(script string) (output string, ok bool)
}

// A suite says how to run a package's tests, in the same way on either system.
type suite struct {
	port string
	// program is the one under test, within the tree.
	program string
	// list returns the names of the tests, or nil for a suite that finds them itself.
	list func(system) []string
	run  func(s system, tests []string) outcomes
	// leastNative guards against a host on which so little passes that the comparison says nothing.
	leastNative int
}

var suites = []suite{
	{port: "awk", program: "gawk", list: makeVariables("test", awkGroups), run: each(runAwk), leastNative: 550},
	{port: "mksh", program: "mksh", list: func(system) []string { return nil }, run: runMksh, leastNative: 540},
	{port: "grep", program: "src/grep", list: makeVariables("tests", "$(TESTS)"), run: each(automake("tests", "")), leastNative: 95},
	{port: "sed", program: "sed/sed", list: makeVariables(".", "$(TESTS)"), run: each(automake(".", "")), leastNative: 58},
	{port: "gzip", program: "gzip", list: makeVariables("tests", "$(TESTS)"), run: runGzip, leastNative: 22},
	{port: "tar", program: "src/tar", list: listTar, run: runTar, leastNative: 180},
}

// gigabytes matches the tests that compress or archive several GB. They take minutes, and run on neither system.
var gigabytes = regexp.MustCompile(`^list-big$|-sparse0[356]$`)

// awkGroups are those of gawk's make check, but for the features that the recipe leaves out.
const awkGroups = "$(BASIC_TESTS) $(UNIX_TESTS) $(GAWK_EXT_TESTS) $(LOCALE_CHARSET_TESTS) $(SHLIB_TESTS) $(MACHINE_TESTS)"

// makeIn begins a make command for a tree that was configured in another place, and maybe for another system.
func makeIn(folder string) string {
	return fmt.Sprintf(`top=$PWD && cd %s && make -s -f Makefile -o Makefile SHELL=/bin/sh `+
		`abs_top_builddir="$top" abs_top_srcdir="$top" abs_builddir="$PWD" abs_srcdir="$PWD" `, folder)
}

func makeVariables(folder, variables string) func(system) []string {
	return func(s system) []string {
		output, _ := s.shell(makeIn(folder) + fmt.Sprintf("--eval 'print-tests: ; @echo %s' print-tests", variables))
		return strings.Fields(output)
	}
}

func each(run func(s system, test string) outcome) func(system, []string) outcomes {
	return func(s system, tests []string) outcomes {
		results := outcomes{}
		for _, test := range tests {
			results[test] = run(s, test)
		}
		return results
	}
}

// runAwk judges as gawk's Makefile does: a test that fails leaves its output in a file whose name begins with _.
// So that a test cannot pass by not running, it must also announce itself, and cmp must not complain.
func runAwk(s system, test string) outcome {
	output, ok := s.shell(makeIn("test") + test + `
		status=$?
		for file in _*; do
			[ -e "$file" ] || continue
			status=1
			diff "${file#_}.ok" "$file" | head -n 30
			rm -rf "$file"
		done
		exit $status`)
	return outcome{ok && strings.Contains(output, test) && !strings.Contains(output, "cmp:"), output}
}

// automake runs a test as make check does. The locales are those that configure finds when it can run programs.
func automake(folder, more string) func(system, string) outcome {
	const settings = "AWK=gawk LOCALE_FR=fr_FR.ISO-8859-1 LOCALE_FR_UTF8=fr_FR.UTF-8 LOCALE_JA=ja_JP.eucJP "
	return func(s system, test string) outcome {
		stem, inPerl := strings.CutSuffix(strings.TrimSuffix(test, ".sh"), ".pl")
		run := s.shell
		if inPerl {
			run = s.perl
		}
		output, ok := run(makeIn(folder) + settings + more + fmt.Sprintf("%s.log; cat %[1]s.log && grep '^:test-result: PASS$' %[1]s.trs", stem))
		return outcome{ok, output}
	}
}

// runGzip first makes the scripts that the recipe does not install.
func runGzip(s system, tests []string) outcomes {
	const gnuGrep = `GREP="$(PATH=/usr/local/bin:$PATH; command -v grep)" `
	s.shell(makeIn(".") + gnuGrep + "gzexe zcmp zdiff zegrep zfgrep zforce zgrep zless zmore znew")
	return each(automake("tests", gnuGrep))(s, tests)
}

// tarSuite points the settings that configure wrote at the tree's new place, and starts the suite's script.
const tarSuite = `cd tests && . ./atconfig && sed -i "s|$abs_top_builddir|${PWD%/tests}|g" atconfig atlocal &&
	CONFIG_SHELL=/bin/sh SHELL=/bin/sh sh ./testsuite `

var (
	tarListing = regexp.MustCompile(`(?m)^ *(\d+): (\S+)\.at:`)
	tarVerdict = regexp.MustCompile(`(?m)^ *(\d+): .*\s(ok|FAILED|skipped|expected failure|UNEXPECTED PASS)( \(.*\))?$`)
)

// listTar names each test by its number and its file.
func listTar(s system) (tests []string) {
	output, _ := s.shell(tarSuite + "--list")
	for _, line := range tarListing.FindAllStringSubmatch(output, -1) {
		tests = append(tests, line[1]+"-"+line[2])
	}
	return tests
}

// runTar runs several tests at a time, since the script is slow to start.
func runTar(s system, tests []string) outcomes {
	results := outcomes{}
	for batch := range slices.Chunk(tests, 10) {
		names := map[string]string{}
		for _, test := range batch {
			number, _, _ := strings.Cut(test, "-")
			names[number] = test
		}
		output, _ := s.shell(tarSuite + strings.Join(slices.Collect(maps.Keys(names)), " "))
		for _, test := range batch {
			results[test] = outcome{Log: output}
		}
		for _, verdict := range tarVerdict.FindAllStringSubmatch(output, -1) {
			result := outcome{verdict[2] == "ok", verdict[0]}
			if verdict[2] == "FAILED" {
				result.Log, _ = s.shell(fmt.Sprintf("cat tests/testsuite.dir/%03s/testsuite.log", verdict[1]))
			}
			results[names[verdict[1]]] = result
		}
	}
	return results
}

var mkshVerdict = regexp.MustCompile(`(?m)^(pass|PASS|fail|FAIL) \./check\.t:(\S+).*\n`)

// runMksh gives check.pl the categories that Build.sh chose for the program.
func runMksh(s system, tests []string) outcomes {
	output, _ := s.perl(`categories=$(sed -n 's/^set -A check_categories -- *//p' test.sh | tr ' ' ,) &&
		perl check.pl -v -p "$PWD/mksh" -C "$categories" -U en_US.UTF-8 -T "$TMPDIR" -s ./check.t ` + strings.Join(tests, " "))
	results, logs := outcomes{}, mkshVerdict.Split(output, -1)
	for i, verdict := range mkshVerdict.FindAllStringSubmatch(output, -1) {
		// A few names belong to more than one test.
		earlier, repeated := results[verdict[2]]
		results[verdict[2]] = outcome{verdict[1] == "pass" && (!repeated || earlier.Passed), earlier.Log + logs[i+1]}
	}
	for _, test := range tests {
		if _, reached := results[test]; !reached {
			results[test] = outcome{Log: "check.pl stopped before it:\n" + logs[len(logs)-1]}
		}
	}
	return results
}
