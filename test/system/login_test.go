package system

import (
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// hash is crypt(3) of "password", by the host's library.
const hash = "abJnggxhB/yWI"

const accounts = "root::0:3::/:/sbin/sh\nguest::100:20::/home/guest:/usr/bin/sh\n" +
	"ann:" + hash + ":101:20:Ann:/tmp:\nlocked:*:102:20::/:\nlost::103:20::/absent:/usr/bin/ksh\n"

// console boots a machine to its first login prompt.
func console(t *testing.T, contents files) (machine, *guest.Session) {
	t.Helper()
	m := newMachine(t, files{"/etc/inittab": onlyGetty, "/etc/passwd": accounts, "/etc/motd": ""})
	m.put(contents)
	s := m.boot()
	s.Expect(loginPrompt)
	return m, s
}

func TestLogin(t *testing.T) {
	m, s := console(t, files{
		"/etc/group": "users::20:\nstaff::30:bob,ann\n", "/etc/ttytype": "hp2392 tty0p0\nvt100 console\n",
		"/etc/profile": "echo system; ORDER=system\n", "/tmp/.profile": "ORDER=\"$ORDER user\"\n",
	})
	converse(s,
		"nosuch\r", "Password:$", "x\r", `Login incorrect\r\nlogin: $`,
		"locked\r", "Password:$", "*\r", `Login incorrect\r\nlogin: $`,
		"ann\r", "Password:$", "wrong\r", `(?s)Login incorrect.*Console Login: $`,
		"junk\x15annx\x7f A=1 PATH=/tmp two\r", "Password:$", "password\r", `^\r\nsystem\r\n`+userPrompt,
		"echo $0 $ORDER $TERM $HOME $MAIL $PATH $A $L0; id\r",
		prints(`-sh system user vt100 /tmp /var/mail/ann /usr/bin 1 two\r\nuid=101\(ann\) gid=20\(users\) groups=30\(staff\)`),
		"ls -l /dev/console\r", `crw--w---- +1 ann`,
		"login guest\r", "run `exec login'", "login -h there root\r", "only the superuser",
		"exec login lost\r", `(?s)/absent: No such file.*`+userPrompt, "echo $0 $PWD; logname\r", prints("-ksh /\r\nlost"),
		"exit\r", loginPrompt, "ann\r", "Password:$", "", `(?s)Login timed out.*`+loginPrompt)
	m.expect("lastb | cut -c1-16", "ann +console\nlocked +console\nnosuch +console\n\nbtmp begins.*\n")
	m.expect("last -1 ann", `ann +console +\w{3} `+when+` - \d\d:\d\d  \(00:00\)\n`)
	m.expect("who -l", `LOGIN +console +`+when+` .*\n`)
	m.expect("rm /var/adm/wtmp; init 3; sleep 1; ls /var/adm/wtmp", ".*wtmp.*\n")
}

func TestLoginRestrictions(t *testing.T) {
	m, s := console(t, files{"/etc/nologin": "Back at noon.\n", "/etc/securetty": "tty0p0\n"})
	converse(s, "guest\r", `(?s)Back at noon.*Console Login: $`, "root\r", `Login incorrect\r\nlogin: $`)
	m.root("rm /etc/securetty")
	converse(s, "root\r", rootPrompt, "rm /etc/nologin; exit\r", loginPrompt)
}

func TestDialupPasswords(t *testing.T) {
	_, s := console(t, files{
		"/etc/dialups": "/dev/ttyd0\n/dev/console the modem\n", "/etc/d_passwd": "/usr/bin/ksh::none\n/usr/bin/sh:" + hash + ":usual\n",
	})
	converse(s, "guest\r", "Dialup Password:$", "wrong\r", `Login incorrect\r\nlogin: $`,
		"root\r", "Dialup Password:$", "password\r", rootPrompt, "exit\r", loginPrompt, "lost\r", userPrompt)
}

func TestPasswordAgeing(t *testing.T) {
	m, s := console(t, files{"/etc/passwd": accounts +
		"new:,..:104:20::/:\nold:" + hash + ",2/Aa:105:20::/:\nfixed:" + hash + ",./:106:20::/:\n"})
	m.expect("date 0101000030 >/dev/null; who -t", ` +\. +old time +`+when+`\n +\. +new time +Jan  1 00:00\n`)
	converse(s, "new\r", `(?s)has expired.*New password:$`,
		"short\r", `(?s)at least 6.*New password:$`, "letters\r", `(?s)not a letter.*New password:$`,
		"secret1\r", "Re-enter new password:$", "secret1\r", userPrompt,
		"grep ^new /etc/passwd\r", prints(`new:[./\w]{13}:104:20::/:`),
		"exec login new\r", "Password:$", "secret1\r", userPrompt,
		"exec login old\r", "Password:$", "password\r", "Old password:$", "wrong\r", `(?s)not the old password.*Console Login: $`,
		"old\r", "Password:$", "password\r", "Old password:$", "password\r", "New password:$",
		"secret2\r", "password:$", "secret3\r", `(?s)do not match.*New password:$`, "secret2\r", "password:$", "secret2\r", userPrompt,
		// 1 January 2030 is in week 3130, which is u then k.
		"grep ^old /etc/passwd; passwd -s; passwd\r", `(?s)\nold:[./\w]{13},2/uk:105.*\nold PS 12/27/29 7 28\r\n.*must be kept for 1 week`,
		"exec login fixed\r", "Password:$", "password\r", userPrompt, "passwd\r", "only the superuser may change this")
	m.expect("passwd -x 70 -n 8 ann; passwd -s ann; passwd -f -d ann; grep ^ann /etc/passwd; passwd -x -1 -l ann; passwd -s ann",
		"ann PS 12/27/29 14 70\nann:,80:101:20:Ann:/tmp:\nann LK\n")
}

func TestChshAndChfn(t *testing.T) {
	m := newMachine(t, files{"/etc/shells": "# Shells\n/usr/bin/sh\n\n/usr/bin/ksh # Korn\n"})
	before := m.root("grep -v ^guest /etc/passwd; ls -l /etc/passwd | cut -c1-33")
	m.expect(`su guest -c 'chsh guest /usr/bin/cat; chsh root /usr/bin/ksh; passwd -d guest; echo a:b | chfn >/dev/null
		ulimit -f 0; chsh guest /usr/bin/ksh; echo "A Guest\nHall 2" | chfn >/dev/null'; grep ^guest /etc/passwd`,
		"chsh: /usr/bin/cat is not in /etc/shells\nchsh: only the superuser .*\npasswd: only the superuser .*\nchfn: .* colon .*\n"+
			"guest::100:20:A Guest,Hall 2:/home/guest:/usr/bin/ksh\n")
	if after := m.root("grep -v ^guest /etc/passwd; ls -l /etc/passwd | cut -c1-33"); after != before {
		t.Errorf("the rest of the file was\n%sand is\n%s", before, after)
	}
}

func TestNewgrp(t *testing.T) {
	m := newMachine(t, files{"/etc/group": "users::20:\nmine::30:guest\nshut::31:\nopen:" + hash + ":32:\n"})
	converse(m.Start(kernel.Command{Argv: []string{"sh"}}), "", userPrompt,
		"echo id -gn | newgrp mine\r", prints("mine"), "echo 'id -gn; id -u' | newgrp shut\r", prints("newgrp: you are not a member of shut\r\nusers\r\n100"),
		"echo id -gn | newgrp open\r", "Password:$", "password\r", prints("open"))
}

func TestGettydefsAndIssue(t *testing.T) {
	m, s := console(t, files{
		"/etc/issue":   "The museum's HP 9000\n",
		"/etc/inittab": "init:2:initdefault:\ncons:2:respawn:/usr/sbin/getty -t 30 console fast vt220\n",
		"/etc/gettydefs": "slow# B300 # B300 SANE\n TAB3 -ECHOE #\\n\\101t 300 \\#login: #fast\n\n" +
			"fast# B9600 # B9600 SANE #Fast login: #slow\n",
	})
	converse(s, "", `The museum's HP 9000\r\nFast login: $`, // after the time has run out once
		"noise\x00", `The museum's HP 9000\r\n\r\nAt 300 #login: $`, "guest\r", userPrompt,
		"echo $TERM; stty -a\r", `(?s)\nvt220\r\n.*300 baud.* -echoe .*tab3`)
	m.put(files{"/tmp/defs": "a# B300 # B300 SANE BOGUS #p#b\n\nb# SANE # B300 #p#c\n\n\nc# B300 #\n"})
	m.expect("getty -c /etc/gettydefs; getty -c /tmp/defs >/dev/null; echo $?",
		"slow: 300 baud, then 300; next fast\nfast: 9600 .*\n.*line 1: BOGUS is not a flag\n.*line 3: the flags give no speed\n"+
			".*line 6: write label.*\n.*line 3: no entry has the label \"c\"\n1\n")
	m.root("rm /etc/gettydefs /etc/issue")
	converse(s, "exit\r", `\nlogin: $`, "guest\r", userPrompt, "stty\r", "300 baud")
}

func TestTset(t *testing.T) {
	m := newMachine(t, files{"/etc/ttytype": "dialup pts/0\n"})
	converse(m.Start(kernel.Command{Argv: []string{"sh"}}), "", userPrompt,
		"tset -I -\r", prints("xterm"), "tset -h -\r", prints("tset: dialup: unknown terminal type"),
		"tset -I - -m 'dialup<1200:dumb' -m 'dialup>1200:vt100' ansi\r", prints("vt100"),
		"tset -I - -m 'plugboard:vt100' -m 'dialup!@38400:dumb' ansi\r", prints("ansi"),
		"eval $(tset -Is -e '^H' '?vt100')\r", `TERM = \(vt100\) $`, "vt220\r", prints(`Erase set to \^H`),
		"echo $TERM; stty -a\r", `(?s)\nvt220.*erase = \^H.*`+userPrompt,
		"stty raw -echo; reset -I; stty -a\r", `(?s)erase = (DEL|\^\?).* icanon .* echo `)
}

func TestUuencode(t *testing.T) {
	m := newMachine(t, files{"/tmp/mail": "Hello\nbegin 640 /tmp/cat\n#0V%T\n \nend\nGoodbye\n"})
	m.expect("uudecode /tmp/mail; cat /tmp/cat; uuencode /tmp/cat name", "Catbegin 640 name\n#0V%T\n`\nend\n")
	m.expect("for n in 0 1 44 45 46 1000; do dd if=/sbin/sh of=/tmp/a bs=1 count=$n 2>/dev/null; uuencode /tmp/b </tmp/a | uudecode; cmp /tmp/a /tmp/b; done", "")
	m.expect("head -n 3 /tmp/mail | uudecode; uudecode </dev/null; cat /tmp/cat", ".*no \"end\" line\n.*no \"begin\" line\nCat")
}
