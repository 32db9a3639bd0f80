//go:build !js

package netbridge_test

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/network"
)

// startRelay runs quadrant relay with its default limits, and returns its URL and process.
func startRelay(b *testing.B, ports ...uint16) (url string, pid int) {
	command := exec.Command("../bin/quadrant", "relay", "--addr", "127.0.0.1:0", "--log", "json")
	for _, port := range ports {
		command.Args = append(command.Args, fmt.Sprintf("--allow=127.0.0.1:%d", port))
	}
	log := bufio.NewReader(testkit.Must(command.StderrPipe()))
	if err := command.Start(); err != nil {
		b.Skipf("run make bin/quadrant: %v", err)
	}
	b.Cleanup(func() {
		_ = command.Process.Kill()
		_ = command.Wait()
	})
	var listening struct{ URL string }
	if err := json.Unmarshal(testkit.Must(log.ReadBytes('\n')), &listening); err != nil {
		b.Fatal(err)
	}
	go log.WriteTo(io.Discard) //nolint:errcheck // it ends with the relay
	return listening.URL, command.Process.Pid
}

const benchBytes = 256 << 20

var block = make([]byte, 1<<16)

// spread moves benchBytes over some streams of a new client, and returns the seconds taken.
func spread(b *testing.B, url string, port uint16, streams int, move func(conn network.Conn, size int64) error) float64 {
	c := newClient(b, url)
	defer c.Close()
	var group sync.WaitGroup
	start := time.Now()
	for range streams {
		conn := dial(b, c, "127.0.0.1", port)
		group.Go(func() {
			if err := move(conn, benchBytes/int64(streams)); err != nil {
				b.Error(err)
			}
		})
	}
	group.Wait()
	return time.Since(start).Seconds()
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) { return len(p), nil }

func pour(to io.Writer, from io.Reader, size int64) error {
	n, err := io.CopyBuffer(struct{ io.Writer }{to}, io.LimitReader(from, size), slices.Clone(block))
	if err == nil && n < size {
		err = io.ErrUnexpectedEOF
	}
	return err
}

// serveLoad reads a line of two sizes, takes that much data, and sends that much. It stays open, since
// wisp-js drops what it holds when a server closes.
func serveLoad(conn *net.TCPConn) {
	var take, give int64
	if _, err := fmt.Fscanln(conn, &take, &give); err == nil && pour(io.Discard, conn, take) == nil {
		_ = pour(conn, zeros{}, give)
		_, _ = conn.Read(make([]byte, 1))
	}
}

func download(conn network.Conn, size int64) error {
	fmt.Fprintln(conn, 0, size)
	return pour(io.Discard, conn, size)
}

func upload(conn network.Conn, size int64) error {
	fmt.Fprintln(conn, size, 1)
	return errors.Join(pour(conn, zeros{}, size), pour(io.Discard, conn, 1))
}

// ticks returns the processor time of a process, which other load upsets less. Only Linux tells.
func ticks(pid int) float64 {
	const user, system = 13, 14
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if fields := strings.Fields(string(stat)); len(fields) > system {
		return testkit.Must(strconv.ParseFloat(fields[user], 64)) + testkit.Must(strconv.ParseFloat(fields[system], 64))
	}
	return 0
}

// BenchmarkThroughput alternates between the two relays, and compares the best of three runs of each.
func BenchmarkThroughput(b *testing.B) {
	load, echoes := serveTCP(b, serveLoad), serveTCP(b, echo)
	ours, ourPid := startRelay(b, load, echoes)
	theirs, theirPid := startPeer(b, "wisp-server.js", 2)
	for _, c := range []struct {
		name string
		run  func(b *testing.B, url string) (seconds float64)
	}{
		{"download", func(b *testing.B, url string) float64 { return spread(b, url, load, 1, download) }},
		{"upload", func(b *testing.B, url string) float64 { return spread(b, url, load, 1, upload) }},
		{"download-8-streams", func(b *testing.B, url string) float64 { return spread(b, url, load, 8, download) }},
		{"upload-8-streams", func(b *testing.B, url string) float64 { return spread(b, url, load, 8, upload) }},
		{"echo-with-wisp-js-client", func(b *testing.B, url string) float64 {
			o := runWispClient(b, url, 2, network.TCP, echoes, benchBytes)
			if o.Received != benchBytes || !o.Intact {
				b.Errorf("%+v", o)
			}
			return o.Seconds
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			var our, their float64
			ourStart, theirStart := ticks(ourPid), ticks(theirPid)
			for range 3 {
				our, their = max(our, benchBytes/1e6/c.run(b, ours)), max(their, benchBytes/1e6/c.run(b, theirs))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(our, "MB/s")
			if used := ticks(ourPid) - ourStart; used > 0 {
				b.ReportMetric((ticks(theirPid)-theirStart)/used, "ratio-per-CPU-second")
			}
			b.ReportMetric(their, "wisp-js-MB/s")
			if b.ReportMetric(our/their, "ratio"); our < their {
				b.Log("MISSED: the target is a ratio of at least 1")
			}
		})
	}
}

// BenchmarkThousandClients opens all its streams, then echoes 64 KB on all at once, three times.
func BenchmarkThousandClients(b *testing.B) {
	const clients, streams, limitMB = 1000, 5, 300
	port := serveTCP(b, echo)
	url, pid := startRelay(b, port)
	var conns []network.Conn
	for range clients {
		c := newClient(b, url)
		for range streams {
			conns = append(conns, dial(b, c, "127.0.0.1", port))
		}
	}
	data := testkit.Noise(1, 1<<16)
	for range 3 {
		var group sync.WaitGroup
		for _, conn := range conns {
			group.Go(func() {
				if err := exchange(conn, data); err != nil {
					b.Error(err)
				}
			})
		}
		group.Wait()
	}
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		b.Skip("only Linux tells the relay's peak memory")
	}
	peakMB := testkit.Must(strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 64)) * 1024 / 1e6
	b.ReportMetric(0, "ns/op")
	if b.ReportMetric(peakMB, "peak-MB"); peakMB >= limitMB {
		b.Errorf("the relay's peak was %.0f MB, and the limit is %d", peakMB, limitMB)
	}
}
