//go:build linux

package network_test

import (
	"bufio"
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// buildPeers has rpcgen write the filters and stubs, and compiles rpc_peer.c with them for both sides.
func buildPeers(t *testing.T) (hostPath string, program []byte) {
	dir := t.TempDir()
	run := func(argv ...string) {
		command := exec.Command(argv[0], argv[1:]...)
		command.Dir = "testdata"
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%q (make deps installs it): %v\n%s", argv, err, output)
		}
	}
	run("rpcgen", "-h", "-o", filepath.Join(dir, "ledger.h"), "ledger.x")
	args := []string{"-w", "-I" + dir, "-I" + testkit.Must(filepath.Abs("../guest/testdata")), testkit.Must(filepath.Abs("testdata/rpc_peer.c"))}
	for _, part := range []string{"c", "l", "m"} {
		args = append(args, filepath.Join(dir, part+".c"))
		run("rpcgen", "-"+part, "-o", args[len(args)-1], "ledger.x")
	}
	hostPath = filepath.Join(dir, "peer")
	run(slices.Concat([]string{"cc", "-o", hostPath, "-I/usr/include/tirpc"}, args, []string{"-ltirpc"})...)
	return hostPath, guest.Build(t, append(args, "-lnsl")...)
}

// TestRPCWithLibtirpc makes calls over UDP and TCP, from the guest to the host's libtirpc and back.
func TestRPCWithLibtirpc(t *testing.T) {
	hostPath, program := buildPeers(t)
	const guestPort = 4000
	offered, mapper := freePort(), freePort()
	for name, side := range map[string]struct{ host, guest string }{
		"as a client": {"serve", "call"},
		"as a server": {fmt.Sprint("visit ", offered, " ", mapper), fmt.Sprint("offer ", guestPort)},
	} {
		t.Run(name, func(t *testing.T) {
			var complaints bytes.Buffer
			host := exec.CommandContext(t.Context(), hostPath, strings.Fields(side.host)...)
			host.Stderr = &complaints
			output := bufio.NewReader(testkit.Must(host.StdoutPipe()))
			if err := host.Start(); err != nil {
				t.Fatal(err)
			}
			ports := testkit.Must(output.ReadString('\n'))
			ended := make(chan error, 1)
			go func() { ended <- host.Wait() }()

			m := boot(t, direct(t, configuration(fmt.Sprintf("%d=%d", offered, guestPort), fmt.Sprintf("%d=111", mapper))))
			m.WriteFile(guest.ProgramPath, program, 0o755)
			result := m.Run(kernel.Command{Argv: strings.Fields(guest.ProgramPath + " " + side.guest + " " + ports)}, "")
			if result.Code != 0 {
				t.Fatalf("status %d in the guest: %s", result.Code, result.Stderr)
			}
			if !m.Until(func() (moved, done bool) { return false, len(ended) > 0 }) {
				t.Fatal("the host's side does not end")
			}
			if err := <-ended; err != nil {
				t.Errorf("on the host: %v\n%s", err, &complaints)
			}
		})
	}
}
