// Package gallery_test uses each program that make ports has built for a moment, on a terminal.
package gallery_test

import (
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

const built = "../../build/ports/site"

// A visit is a line for the shell, and then by turns a pattern to wait for and keys to type. The line must succeed.
type visit []string

const (
	escape    = "\x1b"
	interrupt = "\x03"
)

// visits has one for each program, by its name.
var visits = map[string]visit{
	"adventure":   {"adventure", `instructions\?`, "no\r", `brick building`, "enter\r", `brass lamp`, "quit\r", `really`, "y\r", `You scored`},
	"arithmetic":  {"arithmetic", `= `, "1000\r", `What\?`, interrupt},
	"atc":         {"atc", `Time: +1`, interrupt, `Really quit`, "y", `guest +quadrant +default`},
	"backgammon":  {"backgammon -n -r -pb; :", `-->`, "\r", `BAR`, interrupt},
	"bcd":         {"bcd hi", `/HI +\|`},
	"caesar":      {"echo abz | caesar 3", `dec`},
	"canfield":    {"canfield", `y or n`, "n\r", `Move:`, "q\r", `again`, "n\r"},
	"cfscores":    {"cfscores", `guest has never played`},
	"cribbage":    {"cribbage; :", `instructions`, "n\r", `Short`, "s\r", `Cut to see`, "\r", `You cut`, interrupt},
	"factor":      {"factor 1001", `1001: 7 11 13`},
	"fish":        {"fish", `instructions`, "n\r", `You ask me for`, "quit\r"},
	"gomoku":      {"gomoku", `black or white`, "white\r", `K10`, "quit\r"},
	"hack":        {"hack -C", `Level 1`, "S", `Be seeing you`},
	"hangman":     {"hangman", `Word #:`, "e", `e`, interrupt},
	"mille":       {"mille", `Move:`, "Q", `Really\?`, "y"},
	"monop":       {"monop", `players\?`, "1\r", `name:`, "ada\r", `cash \$1500`, "quit\r", `quit\?`, "yes\r"},
	"morse":       {"morse -s sos", `\.\.\.\s+---\s+\.\.\.`},
	"number":      {"number 97", `ninety-seven`},
	"phantasia":   {"phantasia; :", `character to run`, "n", `Which type`, "2", `to keep`, "1", `a name`, "ada\r", `password`, "pw\r", `verify`, "pw\r", `Quit`, "5"},
	"pig":         {"echo hello | pig", `ellohay`},
	"pom":         {"pom 1997111412", `Moon was Full`},
	"ppt":         {"ppt a", `\| oo  \.  o\|`},
	"primes":      {"primes 90 105", `97\s+101\s+103\s`},
	"quiz":        {"quiz state cap", `\?`, "\r", `\?`, "\x04", `Rights 0`},
	"rain":        {"rain -d 10", `\| O \|`, interrupt},
	"random":      {"seq=$(yes | head -n 200 | random 2 | wc -l); [ $seq -gt 50 -a $seq -lt 150 ]"},
	"robots":      {"robots", `teleport`, "q", `Really quit`, "y"},
	"rot13":       {"echo abc | rot13", `nop`},
	"sail":        {"sail; :", `Scenario number\?`, "0\r", `Which ship`, "0\r", `Captain\?`, "ada\r", `broadside`, "r\r", `broadside`, "r\r", `Turn`, interrupt},
	"snake":       {"snake", `#`, "x", `You made \d+ moves`},
	"snscore":     {"snscore", `No scores recorded`},
	"teachgammon": {"teachgammon; :", `-->`, interrupt},
	"tetris":      {"tetris", `rotate`, " ", `[1-9]`, "q", `high scores`, "\r", `1\*? +\d+ +guest`},
	"tetris-bsd":  {"tetris-bsd -s"},
	"trek":        {"trek", `continue`, "\r", `length`, "short\r", `skill`, "novice\r", `password`, "x\r", `Command`, "srscan\r", `stardate`, "terminate\r", `Another`, "n\r"},
	"worm":        {"worm", `@`, "l", `o@[^@]*o@`, interrupt}, // The second step is the clock's.
	"worms":       {"worms -d 10", `O.*O.*O`, interrupt},
	"wump":        {"wump", `Instructions\?`, "n\r", `tunnels to rooms`, "q\r"},

	"vi":   {"vi note && cat note", `New`, "ione two" + escape + "bdwaless" + escape + ":wq\r", `written(?s:.*)one less`},
	"vim":  {"vim -c 'help dd'", `change\.txt`, ":qa\r"},
	"view": {"view /etc/group", `readonly`, ":q\r"},
	"ex":   {`cp /etc/group g && chmod u+w g && printf '%%s/root/toor/g\nwq\n' | ex -s g && head -n 1 g`, `toor::0:toor`},

	"awk":        {`awk -F: '$1 == "guest" { print $3 + 1 }' /etc/passwd`, `101`},
	"bc":         {"echo 'scale=20; 4*a(1)' | bc -l", `3\.1415926535897932384`},
	"dc":         {"dc -e '2 100^p'", `1267650600228229401496703205376`},
	"bunzip2":    {"echo back >f && bzip2 f && bunzip2 f.bz2 && cat f", `back`},
	"bzcat":      {"echo again | bzip2 | bzcat", `again`},
	"bzip2":      {"bzip2 </etc/services | bzip2 -d | cmp - /etc/services"},
	"gawk":       {`gawk 'BEGIN { print gensub(/(a)(b)/, "\\2\\1", 1, "ab") }'`, `ba`},
	"grep":       {"/usr/local/bin/grep -o 'G.*t:' /etc/passwd", `Guest:`},
	"gunzip":     {"echo back >f && gzip f && gunzip f.gz && cat f", `back`},
	"gzip":       {"gzip </etc/services | gzip -d | cmp - /etc/services"},
	"less":       {"less /etc/services", `/etc/services`, "G", `END`, "q"},
	"lessecho":   {"lessecho -m' ' -e/ 'a b'", `a/ b`},
	"lua":        {"lua", `> `, "2^10\r", `1024`, "\x04"},
	"luac":       {"echo 'print(6*7)' >p.lua && luac p.lua && lua luac.out", `42`},
	"make":       {"echo 'made: ; touch $@' >Makefile && make && make", `touch made(?s:.*)up to date`},
	"mksh":       {"PS1=mk: mksh", `mk:`, "print $((6*7))\r", `42`, "exit\r"},
	"ports":      {"ports", `GNU sed .* sed`},
	"sed":        {"echo cold | sed s/c/g/", `gold`},
	"sqlite3":    {"sqlite3 db 'create table t(n); insert into t values(6)' && sqlite3 db 'select n*7 from t'", `42`},
	"tar":        {"tar czf etc.tgz -C / etc/services && tar xzf etc.tgz && cmp etc/services /etc/services"},
	"compress":   {"compress </etc/services >s.Z && file s.Z", `compressed data`},
	"cpio":       {"(cd /etc && echo services | cpio -oc) | cpio -idmc && cmp services /etc/services"},
	"ftp":        {"ftp", `ftp> `, "status\r", `Not connected`, "quit\r"},
	"gzcat":      {"echo again | gzip | /usr/contrib/bin/gzcat", `again`},
	"m4":         {"echo 'define(twice, $1$1)twice(ab) eval(6*7) esyscmd(echo hi)' | m4", `abab 42 hi`},
	"mandoc":     {"mandoc /usr/local/man/man1/mandoc.1 | col -b", `format manual pages`},
	"nroff":      {`printf '.TH A 1\n.SH NAME\n.I word\n' | nroff -man`, "_\bw"},
	"patch":      {"echo old >a; echo new >b; diff -c a b | patch a && cmp a b", `patching file a`},
	"uncompress": {"cp /etc/services s && compress s && uncompress s.Z && cmp s /etc/services"},
	"w3m":        {"w3m /usr/local/share/w3m/w3mhelp.html", `Viewing`, "Q"},
	"zcat":       {"echo again | gzip | zcat", `again`},
}

// sameDay starts every machine at one moment, since the games take their luck from the time.
type sameDay struct{ start time.Time }

func (c sameDay) Now() time.Time {
	return time.Date(1999, time.June, 7, 20, 0, 0, 0, time.UTC).Add(time.Since(c.start))
}

func withPorts(t *testing.T) *fsimage.Image {
	if !guest.Full() {
		t.Skip("runs when QUADRANT_FULL=1")
	}
	return builtPorts(t)
}

func builtPorts(t *testing.T) *fsimage.Image {
	if _, err := os.Stat(built); err != nil {
		t.Skip("runs after make ports")
	}
	t.Setenv("QUADRANT_PORTS", built)
	base, err := image.Base()
	if err == nil {
		base, err = ports.Over(base)
	}
	if err != nil {
		t.Fatal(err)
	}
	return base
}

func programs(m *fsimage.Image, folders ...string) (paths []string) {
	for _, file := range m.Files() {
		if slices.Contains(folders, path.Dir(file.Path)) && file.Mode&abi.S_IFMT != abi.S_IFDIR {
			paths = append(paths, file.Path)
		}
	}
	return paths
}

func TestEachProgram(t *testing.T) {
	whole := withPorts(t)
	base, _ := image.Base() // withPorts has opened it
	folders := []string{"/usr/games", "/usr/local/bin", "/usr/bin"}
	own, visited := programs(base, folders...), map[string]bool{}
	for _, program := range programs(whole, folders...) {
		name := path.Base(program)
		if slices.Contains(own, program) || visited[name] {
			continue
		}
		visited[name] = true
		t.Run(name, func(t *testing.T) {
			steps := visits[name]
			if steps == nil {
				t.Fatal("this program has no visit")
			}
			m := guest.New(t, guest.Options{Image: whole, Config: kernel.Config{Clock: sameDay{time.Now()}}})
			// The shell outlives an interrupt.
			s := m.Start(kernel.Command{Argv: []string{"sh", "-c", "trap : INT; " + steps[0]}})
			s.Resize(24, 80)
			for i, step := range steps[1:] {
				if i%2 == 0 {
					s.Expect(step)
				} else {
					s.Type(step)
				}
			}
			if status := s.Wait(); status != (kernel.Status{}) || strings.Contains(string(s.Screen), "Memory fault") {
				t.Errorf("status %+v after %q", status, s.Screen)
			}
		})
	}
}
