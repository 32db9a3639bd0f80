package gallery_test

import (
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

func TestEachProgramIsListedAndHasAPage(t *testing.T) {
	whole := builtPorts(t)
	base, _ := image.Base() // builtPorts has opened it
	m := guest.New(t, guest.Options{Image: whole})
	listed, own := strings.Split(string(m.ReadFile("/usr/share/lib/ports")), "\n"), programs(base, ports.ProgramFolders...)
	for _, program := range programs(whole, ports.ProgramFolders...) {
		if slices.Contains(own, program) {
			continue
		}
		if !slices.Contains(listed, program) {
			t.Errorf("assets/root/usr/share/lib/ports lacks %s", program)
		}
		if result := m.Shell("test -x " + program + " && man -w " + path.Base(program)); result.Code != 0 {
			t.Errorf("%s cannot be run, or has no page: %s", program, result.Stderr)
		}
	}
}

// machineWith skips the test unless the programs are built.
func machineWith(t *testing.T, programs string) *guest.Machine {
	m := guest.New(t, guest.Options{Image: builtPorts(t)})
	if m.Shell("for p in "+programs+"; do whence $p || exit; done").Code != 0 {
		t.Skip("runs after make ports has built " + programs)
	}
	return m
}

func TestPagesOfPorts(t *testing.T) {
	m := machineWith(t, "mandoc sed compress zcat")
	result := m.Shell(`cd /tmp; mkdir -p m/man1.Z; compress </usr/local/man/man1/sed.1 >m/man1.Z/sed.1; man sed >plain; man -M m sed | cmp - plain && cat plain`)
	if !strings.Contains(result.Stdout, "sed - stream editor") || strings.Contains(result.Stdout, "\b") {
		t.Errorf("got %+v", result)
	}
}

// Each server is a script that the machine's own inetd starts. The file of the FTP server is its daytime service.
func TestNetworkClients(t *testing.T) {
	m, root := machineWith(t, "ftp w3m"), kernel.Root()
	m.WriteFile("/tmp/ftpd", []byte(`#!/usr/bin/sh
echo '220 ready\r'
while read command; do
	case $command in
	PASV*) echo '227 passive (127,0,0,1,0,13)\r' ;;
	RETR*) echo '150 sending\r\n226 sent\r' ;;
	QUIT*) echo '221 bye\r'; exit ;;
	*) echo '230 yes\r' ;;
	esac
done
`), 0o755)
	m.WriteFile("/tmp/httpd", []byte(`#!/usr/bin/sh
while read line && [ ${#line} -gt 1 ]; do :; done
echo 'HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n<table><tr><td>left<td>right &amp; true</table>'
`), 0o755)
	result := m.Run(kernel.Command{User: &root, Dir: "/tmp", Argv: []string{"sh", "-c", `
		for s in ftp http; do echo "$s stream tcp nowait guest /tmp/${s}d ${s}d"; done >>/etc/inetd.conf; /usr/sbin/inetd
		echo 'user anonymous guest\nbinary\nget now\nquit' | ftp -i -n localhost; grep -c ':..:' now
		/usr/local/bin/w3m -dump http://localhost/`}}, "")
	if !strings.HasPrefix(result.Stdout, "1\nleft right & true") {
		t.Errorf("got %+v", result)
	}
}
