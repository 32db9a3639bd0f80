//go:build unix

package corpus_test

import (
	"regexp"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/test/internal/chromium"
)

// checkNetperf measures both ways against netserver, over the machine's own loopback.
func checkNetperf(b *bench) {
	client, server := b.install("netperf-1.9"), b.install("netserver-1.9")
	// The server leaves a child to listen, which may not be ready yet.
	script := server + ` -p 12865 >/dev/null 2>&1; for try in 1 2 3 4 5 6 7 8 9; do ` + client + ` -H localhost -l 1 && break; sleep 1; done; ` +
		client + ` -H localhost -l 1 -t TCP_RR -- -r 64,256`
	result := b.try(chromium.Command{Argv: []string{"/usr/bin/sh", "-c", script}, Timeout: 2 * time.Minute})
	const seconds, rate = `\s+[1-9]\d*\.\d\d`, `\s+(0\.0[1-9]|0\.[1-9]\d|[1-9]\d*\.\d\d)`
	tables := regexp.MustCompile(`(?s)TCP STREAM TEST.*\n *\d+ +\d+ +\d+` + seconds + rate + `.*TCP REQUEST/RESPONSE TEST.*\n\d+ +\d+ +64 +256` + seconds + rate)
	if result.Status != 0 || !tables.Match(result.Stdout) {
		b.Errorf("status %d\n%s%s", result.Status, result.Stdout, result.Stderr)
	}
}

// checkFindnewrcs has it write the script that clones a tree, and runs that.
func checkFindnewrcs(name string) func(*bench) {
	return func(b *bench) {
		for _, file := range []string{"main.c", "main.o", "lib/part.c"} {
			b.write("source/"+file, []byte(file), 0o644)
		}
		b.write("clone/.keep", nil, 0o644)
		result := b.try(chromium.Command{Argv: []string{b.install(name), "-m", "-S/host/source/", "-W/host/clone/"}})
		if !strings.HasPrefix(string(result.Stdout), "#!/bin/sh\n") {
			b.Fatalf("status %d\n%s%s", result.Status, result.Stdout, result.Stderr)
		}
		b.write("script", result.Stdout, 0o755)
		b.run("./script")
		b.same("the clone", b.run("/usr/bin/sh", "-c", "cd clone; grep . *.* lib/*"), "main.c:main.c\nlib/part.c:lib/part.c\n")
	}
}

func checkPerl(b *bench) {
	b.copyTestdata("perl4.pl")
	b.same("the output", b.run(b.install("perl-4.019"), "perl4.pl"), `root:0:/sbin/sh
 1.41 1024 2.718282e+00 0x00ff
from the shell
20 streams: 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20
size 2
No such file or directory
segment 104 4096
caught dying
caught ALRM
5 4 3 2 1
0 0 0 1 0 70 4 0 0
end
`)
}

func checkReko(b *bench) {
	b.same("the output", b.run(b.install("reko-test2a")), "Hello Reko\none\nBye Reko\n\n")
}
