package system

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

var probe []byte

// withProbe returns a machine that has testdata/probe.c, and tcp and udp commands that ask from 127.0.0.1.
func withProbe(t *testing.T, contents files) machine {
	t.Helper()
	if probe == nil {
		probe = guest.Build(t, "-Wall", "-Wextra", "-Werror", "testdata/probe.c")
	}
	m := newMachine(t, files{
		"/usr/bin/probe": string(probe),
		"/usr/bin/tcp":   "exec probe tcp 127.0.0.1 $1 \"$2\"\n", "/usr/bin/udp": "exec probe udp 127.0.0.1 $1 \"${2:-x}\"\n",
	})
	m.put(contents)
	return m
}

const systemLog = "sleep 1; cut -d ] -f 2- /var/adm/syslog/syslog.log | cut -c 3-"

func TestInternalServices(t *testing.T) {
	m := withProbe(t, nil)
	m.expect("inetd; inetd", `inetd: it is running already, as process \d+\n`)
	for _, protocol := range []string{"tcp", "udp"} {
		m.expect(protocol+" 7 hello; "+protocol+" 9 hello", "hello")
		m.expect(protocol+" 13", `\w{3} `+when+`:\d\d \d{4}\r\n`)
		answer := m.root("date 010100002000 >/dev/null; " + protocol + " 37")
		const year2000 = 3155673600 // in seconds since 1900, as RFC 868 counts
		if len(answer) != 4 || binary.BigEndian.Uint32([]byte(answer))-year2000 > uint32(time.Minute.Seconds()) {
			t.Errorf("time/%s answers %q", protocol, answer)
		}
	}
	m.expect("tcp 19", ` !"#.{67}g\r\n!"#.{68}h\r\n`)
	m.expect("udp 19; udp 19", ` !"#.{67}g\r\n!"#.{68}h\r\n`)
	m.expect("inetd -k; tcp 7 hello; inetd -k", "probe: Connection refused\ninetd: it is not running\n")
	m.put(files{"/etc/inetd.conf": "echo dgram udp nowait root internal\n"})
	m.expect("inetd; probe udp 127.0.0.1:19 7 loop; probe udp 127.0.0.1:20 7 fine", "fine")
}

func TestInetdServers(t *testing.T) {
	m := withProbe(t, files{"/etc/inetd.conf": "# Servers\n" +
		"finger stream tcp nowait guest /usr/bin/id id -un\n" +
		"quote stream tcp nowait root /usr/bin/tr \\\n\ttr a-z A-Z\n" +
		"gopher stream tcp wait root /usr/bin/probe probe accept\n" +
		"tftp dgram udp wait root /usr/bin/probe probe answer 20\n" +
		"talk dgram udp nowait root /usr/bin/probe probe answer 20\n" +
		"biff dgram udp wait root /usr/bin/true true\n"})
	m.expect("syslogd; inetd; tcp 79; tcp 17 hello", "guest\nHELLO")
	m.expect(`a=$(tcp 70 x) b=$(tcp 70 x); sleep 5; c=$(tcp 70 x); [ "$a" -eq "$b" -a "$b" -ne "$c" ] && echo right`, "right\n")
	m.expect("udp 69; udp 69", `\d+\n`) // the second waits for the first server to end
	m.expect(`a=$(udp 517 one) b=$(udp 517 two); [ "$a" -ne "$b" ] && echo right`, "right\n")
	m.expect("udp 512; "+systemLog, "/etc/inetd.conf, line 8: the server of biff/udp is looping.*\n")

	m.put(files{"/etc/inetd.conf": "finger stream tcp nowait bin /usr/bin/id id -un\necho stream tcp nowait root internal\n"})
	m.expect("inetd -c; tcp 79; tcp 7 new; tcp 17", "bin\nnewprobe: Connection refused\n")
	m.expect(": >/var/adm/syslog/syslog.log; inetd -l; tcp 7; inetd -l; tcp 7; "+systemLog,
		`Connection logging is on\necho/tcp: Connection from localhost \(127.0.0.1\)\nConnection logging is off\n`)
	m.expect("mv /etc/inetd.conf /tmp; kill -HUP $(cat /var/run/inetd.pid); tcp 7 kept; inetd -k; inetd", "keptinetd: /etc/inetd.conf: No such file.*\n")
}

func TestInetdMistakes(t *testing.T) {
	var conf, want strings.Builder
	for i, test := range [][2]string{
		{"echo stream tcp", "write service type"},
		{"nosuch stream tcp nowait root /usr/bin/cat", "nosuch/tcp is not in /etc/services"},
		{"echo raw tcp nowait root internal", "the socket type is stream or dgram"},
		{"echo stream udp nowait root internal", "a stream socket needs the protocol tcp"},
		{"echo stream tcp maybe root internal", "write wait or nowait"},
		{"echo stream tcp nowait nosuch internal", "there is no user nosuch"},
		{"finger stream tcp nowait root internal", "finger is not an internal service"},
		{"finger stream tcp nowait root cat", "cat is not a full path"},
		{"tftp dgram udp wait root /absent", "/absent: No such file"},
		{"rpc dgram udp wait root /usr/bin/cat 100008 1 cat", "RPC services are not started on demand"},
		{"echo stream tcp nowait root internal", ""},
		{"echo stream tcp nowait root internal", "line 11 has port 7 already"},
		{"time stream tcp nowait nobody internal", "nobody has a negative id"},
	} {
		conf.WriteString(test[0] + "\n")
		if test[1] != "" {
			fmt.Fprintf(&want, "inetd: /etc/inetd.conf, line %d: %s.*\n", i+1, test[1])
		}
	}
	for i, problem := range []string{"sink is an alias", "permit is neither", "10.300 is not an address", "a comment needs"} {
		fmt.Fprintf(&want, "inetd: /var/adm/inetd.sec, line %d: %s.*\n", i+1, problem)
	}
	m := withProbe(t, files{
		"/etc/inetd.conf": conf.String(), "/var/adm/inetd.sec": "sink deny\necho permit\ntime deny 10.300\nftp allow 10.* # ours\n",
	})
	m.expect("inetd; udp 69; tcp 7 works", want.String()+"works")
	m.expect("inetd -c; echo $?", want.String()+"1\n")
	m.expect("cp /sbin/sh /etc/inetd.conf; inetd -c | tail -n 1; inetd -k; rm /etc/inetd.conf; mkfifo /etc/inetd.conf; inetd",
		"(?s).*there are more mistakes.*/etc/inetd.conf: it is not a plain file\n")
}

func TestInetdSecurity(t *testing.T) {
	m := withProbe(t, files{"/etc/hosts": "127.0.0.1 localhost\n127.4.0.9 cory.example.org cory\n", "/etc/networks": "testlan 127.6\n"})
	m.root("inetd")
	// Each client sends its letter, and those that are let in get it back.
	const clients = "for c in a127.0.0.1 b127.4.0.9 c127.6.1.1; do probe %s ${c#?} 7 ${c%%%%1*}; done"
	for rules, admitted := range map[string]string{
		"":                                       "abc",
		"# echo deny\necho\ndiscard deny":        "abc",
		"echo allow":                             "abc",
		"echo deny":                              "",
		"echo allow 127.*":                       "abc",
		"echo allow 10.* 127.4.0.9":              "b",
		"echo deny 127.3-5.*":                    "ac",
		"echo allow 127.*.0.1-8 \\\n 127.6":      "ac",
		"echo deny CORY.example.org testlan":     "a",
		"echo allow cory *host":                  "a",
		"echo deny\necho allow 127.6.1.1":        "c",
		"echo allow 127.0.0.256 127.4.0.9-1 1..": "",
		"echo deny 127.0.0.0.1":                  "",
	} {
		m.put(files{"/var/adm/inetd.sec": rules + "\n"})
		if got := m.root(fmt.Sprintf(clients, "tcp")); got != admitted {
			t.Errorf("%q admits %q, want %q", rules, got, admitted)
		}
	}
	m.put(files{
		"/var/adm/inetd.sec": "echo deny testlan\ntftp allow testlan\n",
		"/etc/inetd.conf":    "echo dgram udp nowait root internal\ntftp dgram udp wait root /usr/bin/probe probe answer 0\n",
	})
	m.expect("inetd -c; "+fmt.Sprintf(clients, "udp")+"; udp 69; probe udp 127.6.0.1 69 x", `ab\d+\n`)
}

func TestTelnet(t *testing.T) {
	m := newMachine(t, files{"/etc/ttytype": "dumb pts/1\n"})
	m.root("inetd; rm /etc/securetty")
	s := m.Start(kernel.Command{Argv: []string{"sh"}, Env: []string{"TERM=vt100"}})
	s.Resize(30, 100)
	converse(s, "", userPrompt, "telnet localhost\r", `(?s)HP-UX quadrant B.11.00.*login: $`,
		"root\r", `(?s)cannot log in over the network.*login: $`, "guest\r", `(?s)Welcome.*`+userPrompt,
		"echo $TERM; stty size; who -R am i\r", prints(`vt100\r\n30 100\r\nguest +pts/1 +`+when+` +\(localhost\)`),
		"printf '\\377' | od -An -b; echo ready; sleep 999\r", `377\r\nready`, "\x03", userPrompt,
		"yes | head -n 20000; echo end\r", `y\r\nend\r\n`+userPrompt,
		"exec login root\r", `cannot log in over the network`,
		"\x1d", "telnet> $", "quit\r", `Connection closed.\r\n`+userPrompt)
	m.expect("sleep 1; who -q; last -R | head -n 1; ps -e | grep -c -e login -e telnetd",
		`guest\n# users=1\nguest +pts/1 +localhost +.* - .*\n0\n`)
	m.put(files{"/etc/passwd": strings.Replace(accounts, "root::", "root:"+hash+":", 1)})
	converse(s, "telnet localhost\r", loginPrompt, "root\r", "Password:$", "password\r", rootPrompt, "exit\r", `closed by foreign host`)
}

// A visitor who could log in as guest could become root with su.
func TestOtherHostsWaitForRootsPassword(t *testing.T) {
	m := newMachine(t, files{"/etc/passwd": accounts})
	root := kernel.Root()
	visit := kernel.Command{Argv: []string{"login", "-h", "198.18.0.1"}, User: &root}
	m.Start(visit).Expect("until root has a password")
	m.root("passwd -l root")
	converse(m.Start(visit), "", loginPrompt, "guest\r", userPrompt, "who -R am i\r", `\(relayhost\)`)
}

func TestSyslog(t *testing.T) {
	m := newMachine(t, files{"/etc/syslog.conf": "*.notice;mail.none /tmp/all\nmail,news.debug /tmp/mail\nuser.loud /tmp/x\n*.emerg *\n"})
	s := m.Start(kernel.Command{Argv: []string{"sh"}})
	m.expect("syslogd; logger -t a one; logger -p info -t b two; echo three | logger -p mail.err -t c; sleep 1; cat /tmp/all /tmp/mail",
		`syslogd: /etc/syslog.conf, line 3: "loud" is not a level\n`+when+`:\d\d quadrant a: one\n.* c: three\n`)
	m.root("logger -p emerg fire; echo lunch | wall")
	s.Expect(`(?s)root: fire.*Broadcast message from root.*lunch|lunch.*root: fire`)
}
