//go:build unix

package network_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
)

func TestFetch(t *testing.T) {
	routes := http.NewServeMux()
	routes.HandleFunc("/dir/page", func(w http.ResponseWriter, r *http.Request) {
		host, _, _ := net.SplitHostPort(r.Host)
		fmt.Fprint(w, host, " ", r.URL.RawQuery)
	})
	routes.HandleFunc("/dir/moved", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Location", r.URL.Query().Get("to"))
		w.WriteHeader(http.StatusFound)
	})
	routes.Handle("/loop", http.RedirectHandler("/loop", http.StatusFound))
	routes.HandleFunc("/chunks", func(w http.ResponseWriter, _ *http.Request) {
		for range 3 {
			fmt.Fprint(w, strings.Repeat("x", 70_000))
			w.(http.Flusher).Flush()
		}
	})
	routes.HandleFunc("/short", func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "5") })
	server := httptest.NewServer(routes)
	defer server.Close()
	site := strings.Replace(server.URL, "http://127.0.0.1", "good.example", 1)
	gopher := serve(t, func(c *net.TCPConn) { fmt.Fprintf(c, "%q\n", testkit.Must(bufio.NewReader(c).ReadString('\n'))) })

	m := boot(t, direct(t, configuration()))
	for _, c := range []struct{ command, stdout, complaint string }{
		{"fetch 'http://SITE/dir/page?a b#part'", "good.example a%20b", ""},
		{"fetch 'SITE/dir/moved?to=page?1'", "good.example 1", ""},
		{"fetch 'SITE/dir/moved?to=/dir/page?2'", "good.example 2", ""},
		{"fetch 'SITE/dir/moved?to=http://SITE/dir/page?3'", "good.example 3", ""},
		{"fetch -o /tmp/x SITE/chunks && echo $(wc -c </tmp/x)", "210000\n", ""},
		{fmt.Sprintf("fetch gopher://relayhost:%d/0/a%%20b", gopher), `"/a b\r\n"` + "\n", ""},
		{fmt.Sprintf("fetch relayhost:%d", gopher), "", "does not speak HTTP"},
		{"fetch SITE/absent", "", "404 Not Found"},
		{"fetch SITE/loop", "", "redirections"},
		{"fetch SITE/short", "", "too soon"},
		{"fetch https://good.example/", "", "no TLS"},
		{"fetch absent.example", "", "Unknown host"},
		{"fetch refusing.example", "", "Connection refused"},
		{"fetch forbidden.test", "", "Permission denied"},
	} {
		got := m.Shell(strings.ReplaceAll(c.command, "SITE", site))
		if got.Stdout != c.stdout || !strings.Contains(got.Stderr, c.complaint) || (got.Code == 0) != (c.complaint == "") {
			t.Errorf("%s: %+v", c.command, got)
		}
	}
}

func TestTelnetInAPipeline(t *testing.T) {
	port := serve(t, func(c *net.TCPConn) { fmt.Fprintf(c, "%q\xff\xff\r\x00\xff\xf1.", testkit.Must(io.ReadAll(c))) })
	got := boot(t, direct(t, configuration())).Shell(fmt.Sprintf(`printf 'a\377\n' | telnet good.example %d`, port))
	if got.Code != 0 || got.Stdout != `"a\xff\xff\r\n"`+"\xff\r." || !strings.Contains(got.Stderr, "closed by foreign host") {
		t.Errorf("%+v", got)
	}
}

func TestTelnetOnATerminal(t *testing.T) {
	port := serve(t, func(c *net.TCPConn) {
		for _, step := range []struct{ say, hear string }{
			{"name? ", "line\r\n"},
			// WILL ECHO twice, DO of an unknown option, DO TERMINAL-TYPE and its SEND, DO NAWS.
			{"\xff\xfb\x01\xff\xfb\x01\xff\xfd\x63", "\xff\xfd\x01\xff\xfc\x63"},
			{"\xff\xfd\x18\xff\xfa\x18\x01\xff\xf0", "\xff\xfb\x18\xff\xfa\x18\x00XTERM\xff\xf0"},
			{"\xff\xfd\x1f", "\xff\xfb\x1f\xff\xfa\x1f\x00\x50\x00\x18\xff\xf0"},
			{"keys? ", "k\x03\r\x00"},
			{"thanks", "\xff\xf6"},
		} {
			fmt.Fprint(c, step.say)
			heard := make([]byte, len(step.hear))
			if _, err := io.ReadFull(c, heard); string(heard) != step.hear {
				t.Errorf("after %q the server heard %q, %v", step.say, heard, err)
				return
			}
		}
		fmt.Fprint(c, "still here")
		_, _ = io.Copy(io.Discard, c)
	})
	script := fmt.Sprintf("before=$(stty -g); TERM=xterm telnet good.example %d; [ $before = $(stty -g) ]", port)
	s := boot(t, direct(t, configuration())).Start(kernel.Command{Argv: []string{"sh", "-c", script}})
	for _, step := range [][2]string{
		{`name\? `, "lim\x7fne\r"}, {`keys\? `, "k\x03\r"}, {"^thanks", "\x1d"}, {"telnet> ", "send ayt\r"}, {"still here", "\x1d"}, {"telnet> ", "quit\r"},
	} {
		s.Expect(step[0])
		s.Type(step[1])
	}
	if status := s.Wait(); status.Code != 0 {
		t.Errorf("the terminal's modes were not restored: %+v", status)
	}
}
