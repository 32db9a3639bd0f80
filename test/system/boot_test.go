package system

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func TestStockSystemBootsRestartsAndHalts(t *testing.T) {
	m := newMachine(t, files{
		"/etc/fstab":               "# a comment\nmemory /mnt memfs nosuid 0 0\n/dev/swap / swap defaults 0 0\n",
		"/etc/rc.config.d/netconf": "HOSTNAME=museum\n",
	})
	s := m.boot()
	converse(s,
		"", `(?s)run level 3.*Mount file systems \.+ OK.*Start Internet services \.+ OK.*Quadrant \[HP-UX.*Console Login: $`,
		"root\r", `(?s)Welcome to Quadrant.*`+rootPrompt,
		"hostname; grep -c /mnt /etc/mnttab; tty; ps -o ppid= -o tty= -p $$\r", prints(`museum\r\n1\r\n/dev/console\r\n +1 console *`),
		"who -r\r", prints(` +\. +run-level 3 +`+when+` +3 +0 +S`),
		"shutdown -r now\r", `(?s)will restart now.*Stop Internet services \.+ OK.*Unmount file systems \.+ OK.*is restarting.*run level 3.*`+loginPrompt,
		"root\r", rootPrompt,
		"last\r", `(?s)\nroot +console .* still logged in\r\nreboot +system boot .*\nroot +console .* - \d\d:\d\d  \(00:00\)\r\nreboot .*wtmp begins`,
		"shutdown -h 30\r", `(?s)will halt in 30 seconds.*\(y/n\) $`, "n\r", rootPrompt,
		"shutdown -hy 30\r", `has halted`)
	if s.Wait(); !errors.Is(m.Halted(), kernel.ErrHalted) || m.Restarts() != 1 {
		t.Errorf("after %d restarts, Halted is %v", m.Restarts(), m.Halted())
	}
}

func TestStartupScripts(t *testing.T) {
	script := func(status string) string {
		return "case $1 in *_msg) echo \"$1 of ${0##*/}\";; *) echo \"$1 $COLOUR ${CARD[2]}\"; exit " + status + ";; esac\n"
	}
	m := newMachine(t, files{
		"/etc/rc.config.d/mine":     "# Settings\nCOLOUR=green\nCARD[2]=lan2\n",
		"/etc/rc.config.d/mine.old": "COLOUR=red\n",
		"/etc/rc.config.d/broken":   "A=1\nB=(\n",
	})
	m.root("rm /sbin/rc?.d/*")
	m.put(files{
		"/sbin/rc1.d/S100good": ". /etc/rc.config 2>/dev/null; " + script("0"),
		"/sbin/rc2.d/S100idle": script("2"), "/sbin/rc3.d/S100bad": script("1"), "/sbin/rc4.d/S100late": script("0"),
		"/sbin/rc2.d/K100bad": script("0"), "/sbin/rc0.d/K100good": script("0"),
	})
	s := m.boot()
	s.Expect(`(?s)rc.config.d/broken: Syntax error at line 2.*S100good \.+ OK\r\n.*S100idle \.+ N/A\r\n.*S100bad \.+ FAIL\r\n1 of these failed: see /etc/rc.log.*` + loginPrompt)
	m.expect("grep '^start ' /etc/rc.log", "start green lan2\n(start green \n){2}")
	m.root("init 2")
	s.Expect(`run level 2\r\n  stop_msg of K100bad \.+ OK\r\n`)
	m.root("init s")
	converse(s, "", `(?s)run level S\r\n  stop_msg of K100good \.+ OK\r\nINIT: Single-user mode.*`+rootPrompt,
		"who am i\r", prints(`root +console +`+when),
		"exit\r", `(?s)run level 3.*S100good.*`+loginPrompt)
	if bytes.Contains(s.Screen, []byte("S100late")) {
		t.Error("a script of level 4 ran")
	}
}

func TestInittabActions(t *testing.T) {
	note := func(word string) string { return "/tmp/note " + word + "\n" }
	m := newMachine(t, files{
		"/tmp/note": "#!/sbin/sh\nsleep ${2:-0}; printf '%s ' $1 >>/tmp/log\n",
		"/etc/inittab": "init:12:initdefault:\n" +
			"b::boot:" + note("boot 9") + "bw::bootwait:" + note("bootwait 2") + "b4:4:bootwait:" + note("never") +
			"w:23:wait:" + note("wait 2") + "o:2:once:/tmp/note \\\n once # a comment\n" + "si::sysinit:" + note("sysinit 3") +
			"off:2:off:" + note("never") + "pw::powerwait:" + note("powerwait 2") + "pf::powerfail:" + note("powerfail") +
			"r:2:respawn:sleep 1001\n" + "d:a:ondemand:sleep 1002\n" + "db:b:once:" + note("b") +
			"hard:2:respawn:sh -c 'trap \"\" TERM; exec sleep 1003'\n",
	})
	s := m.boot()
	const log, running = "sleep 30; cat /tmp/log; : >/tmp/log; ", "ps -e -o args | grep '^sleep 100' | cut -c7-10 | sort | tr '\\n' ' '"
	m.expect(log+running, "sysinit bootwait wait once boot 1001 1003 ")
	m.expect("init q; "+log+"kill $(ps -e -o pid -o args | grep 'sleep 1001 *$' | cut -c1-6); sleep 1; "+running, "1001 1003 ")
	m.expect("init a; init b; "+log+running, "b 1001 1002 1003 ")
	if err := s.Process.Signal(abi.SIGPWR); err != nil {
		t.Fatal(err)
	}
	m.expect(log, "powerwait powerfail ")
	// What ignores SIGTERM has 20 seconds, and the new level waits for it.
	m.expect("init 3; sleep 15; cat /tmp/log; "+running+"; sleep 6; "+running, "1002 1003 1002 ")
	m.expect(log+"who -r", `wait +\. +run-level 3 +`+when+" +3 +0 +2\n")
	m.expect("who -d | grep hard", `sh +\. +`+when+` +\. +\d+  id=hard term=9 +exit=0\n`)
	m.expect("echo 'init:2:initdefault:\nd:a:off:\nnew:3:respawn:sleep 1004' >/etc/inittab; kill -HUP 1; sleep 1; "+running, "1004 ")
	m.expect("echo 'init:2:initdefault:' >/etc/inittab; init Q; sleep 1; "+running, "")
}

func TestInitReapsOrphansAndOutlivesSignals(t *testing.T) {
	m := newMachine(t, files{"/etc/inittab": onlyGetty})
	m.boot().Expect(loginPrompt)
	m.expect("(sleep 1 &); for s in TERM INT USR1 TSTP PIPE; do kill -$s 1; done; sleep 2; ps -e -o comm= >/tmp/ps; sort /tmp/ps | tr -d ' '", "getty\ninit\nps\nsh\n")
	if result := m.Shell("/sbin/init 3"); !strings.Contains(result.Stderr, "only the superuser") {
		t.Errorf("a user changed the run level: %+v", result)
	}
	if _, err := m.Spawn(kernel.Command{Init: true}); err == nil {
		t.Error("the machine booted twice")
	}
}

func TestRespawningIsThrottled(t *testing.T) {
	m := newMachine(t, files{"/etc/inittab": "init:2:initdefault:\nfast:2:respawn:echo >>/tmp/starts\n"})
	m.boot().Expect(`INIT: fast is respawning too rapidly`)
	m.expect("sleep 280; wc -l </tmp/starts; sleep 40; wc -l </tmp/starts; init q; sleep 10; wc -l </tmp/starts", "10\n20\n30\n")
}

func TestAnEntryThatHangsCanBeLeft(t *testing.T) {
	m := newMachine(t, files{"/etc/inittab": "init:1:initdefault:\nhang:1:wait:sleep 99999\n" + strings.SplitN(onlyGetty, "\n", 2)[1]})
	s := m.boot()
	m.root("sleep 5; init 2")
	s.Expect(loginPrompt)
}

func TestAQuickSecondRequestSkipsNoScripts(t *testing.T) {
	m := newMachine(t, files{"/sbin/rc3.d/S900careless": "sleep 99999 &\n"})
	converse(m.boot("/sbin/init", "s"), "", rootPrompt,
		"trap '' HUP; init 2; init 3; exit\r", `(?s)Mount file systems.*Internet services.*S900careless \.+ OK`)
}

func TestABusyConsoleIsNotThrottled(t *testing.T) {
	_, s := console(t, nil)
	converse(s, strings.Repeat("\x04", 20), `(\r\nConsole Login: ){20}$`)
	for range 12 {
		converse(s, "guest\r", userPrompt, "exit\r", loginPrompt)
	}
	if bytes.Contains(s.Screen, []byte("too rapidly")) {
		t.Errorf("init gave up on the console: %q", s.Screen)
	}
}

func TestInittabMistakes(t *testing.T) {
	m := newMachine(t, files{"/etc/inittab": "# comment\nno colons\ntoolong:2:once:true\nx:9:once:true\ny:2:twice:\\\ntrue\nz:2:wait:\n" +
		"long:2:once:" + strings.Repeat("x", 1024) + "\nnul:2:once:\x00\ncons:2:respawn:/usr/sbin/getty console\ncons:2:once:true\n"})
	s := m.boot()
	for _, message := range []string{
		"2: write id:rstate:action:process", "3: an id has 1 to 4", "4: 9 is not a run level", `5: "twice" is not an action`,
		"7: there is no process", "8: the entry is longer than 1024", "9: the line holds a NUL", "11: the id cons is used already",
	} {
		s.Expect(`INIT: /etc/inittab, line ` + message)
	}
	converse(s, "", `Enter the run level.*: $`, "7\r", `Enter the run level.*: $`, "2\r", loginPrompt)
}

func TestBootWithoutAnInittab(t *testing.T) {
	for script, message := range map[string]string{"": "No such file", "mkfifo /etc/inittab": "not a plain file"} {
		m := newMachine(t, nil)
		m.root("rm /etc/inittab; " + script)
		converse(m.boot(), "", `(?s)INIT: /etc/inittab: .*`+message+`.*Single-user mode.*`+rootPrompt)
	}
	// Without a console either, there is nothing to wait for.
	m := newMachine(t, nil)
	m.root("rm /etc/inittab")
	if result := m.Run(kernel.Command{Init: true}, ""); result.Code != 1 || !strings.Contains(result.Stderr, "shell does not stay running") {
		t.Errorf("init ended with %+v", result)
	}
}

func TestAnyProgramCanBeProcess1(t *testing.T) {
	m := newMachine(t, files{"/tmp/init": "#!/sbin/sh\nsleep 9999 &\necho $$ $PPID $(id -u) $1 >/dev/console\n" +
		"[ -f /tmp/again ] && exit 7\n: >/tmp/again; /usr/sbin/reboot\n"})
	s := m.boot("/tmp/init", "argument")
	s.Expect(`^(1 0 0 argument\r\n){2}`)
	if status := s.Wait(); status.Code != 7 {
		t.Errorf("process 1 ended with %+v", status)
	}
	m.expect("ps -e -o comm= | tr -d ' ' | grep -c sleep; init 2", "0\ninit: the machine was not booted through init.*\n")
	if result := m.Run(kernel.Command{Init: true, Argv: []string{"/absent"}}, ""); result.Code != 127 {
		t.Errorf("a missing init gives %+v", result)
	}
}

func TestSnapshotOfABootedMachine(t *testing.T) {
	m := newMachine(t, nil)
	converse(m.boot(), "", loginPrompt, "guest\r", userPrompt, "telnet localhost\r", loginPrompt, "guest\r", userPrompt)
	var snapshot bytes.Buffer
	if err := m.Snapshot(&snapshot, kernel.SnapshotOptions{}); err != nil {
		t.Fatal(err)
	}
	converse(m.Attach(m.Restore(snapshot.Bytes()).Processes[0]),
		"who -q\r", prints("guest guest\r\n# users=2"), "exit\r", `closed by foreign host.\r\n`+userPrompt,
		"exit\r", `Console Login: $`, "root\r", rootPrompt, "reboot\r", `(?s)run level 3.*Console Login: $`)
}

func TestSessionsWithoutInit(t *testing.T) {
	m := newMachine(t, nil)
	shell := kernel.Command{Path: "/usr/bin/sh", Argv: []string{"sh"}, Env: []string{"HISTFILE=/dev/null"}}
	first, second := m.Start(shell), m.Start(shell)
	converse(second, "", userPrompt,
		"who; who -b\r", prints(`guest +pts/0 +`+when+`\r\nguest +pts/1 +`+when+`\r\n +\. +system boot +`+when),
		"su root -c 'logname; who am i'\r", prints(`guest\r\nguest +pts/1 +`+when))
	converse(second, "sleep 130; who -u\r", prints(`guest +pts/0 .*  0:02 +\d+\r\nguest +pts/1 .*  0:02 +\d+`),
		"who -u am i\r", prints(`guest +pts/1 +`+when+` +\. +\d+`))
	first.Type("exit 3\r")
	first.Wait()
	converse(second, "who -q; who -d\r", prints(`guest\r\n# users=1\r\nguest +pts/0 .* id=  p0 term=0 +exit=3`))
	for _, name := range []string{"/etc", "/var/adm/wtmp"} {
		if node, err := m.FS().Lookup(&vfs.Caller{}, name); err != nil || node.Difference().Changed {
			t.Errorf("%s has been written to (%v)", name, err)
		}
	}
	converse(second, "su root -c 'shutdown now'\r", `no single-user mode`, "su root -c 'shutdown -h now'\r", `will halt now`)
	if second.Wait(); !errors.Is(m.Halted(), kernel.ErrHalted) {
		t.Errorf("Halted is %v", m.Halted())
	}
}
