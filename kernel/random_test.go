package kernel

import (
	"io"
	"math/rand/v2"
	"os"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// Where randomCaller keeps strings and structures for calls to point at.
const (
	stringArea = stackBase + 1<<20
	dataArea   = stringArea + 4096
	areaSlot   = 64
)

var (
	randomPaths = []string{
		"a", "b", "a/b", "..", "/", ".", "", "/dev/ptmx", "/dev/tty", "/dev/zero", "/dev/pts/0", "/dev/pts/1",
		"/dev/ptyp0", "/dev/ttyp0", "/usr/bin/sh", "/usr/lib/libc.2", "/tmp", "/dev",
	}
	randomWords = []uint32{
		0xffffffff, 0x7fffffff, 0x80000000, 0xfffff000, 0x1000, 0x10000, 0x40001000, 0x7a000000, 0xc0000000,
		abi.O_CREAT | abi.O_RDWR, abi.O_CREAT | abi.O_RDWR | abi.O_LARGEFILE, abi.O_RDWR | abi.O_NONBLOCK, abi.O_TRUNC | abi.O_WRONLY,
		abi.S_IFIFO | 0o666, abi.S_IFCHR | 0o666, 0o777, abi.MAP_ANONYMOUS | abi.MAP_SHARED, abi.MAP_FIXED | abi.MAP_PRIVATE,
		abi.TCSETATTR, abi.TCGETA, abi.TCSETAF, abi.TIOCSPGRP, abi.TIOCSWINSZ, abi.TIOCPKT, abi.TCXONC, abi.TCFLSH,
		abi.TIOCSCTTY, abi.TIOCNOTTY, abi.TIOCSETP, abi.TIOCSIGSEND, abi.FIONREAD, abi.FIOASYNC, abi.FIONBIO,
		abi.I_PUSH, abi.I_PEEK, abi.I_STR, abi.I_SETSIG, abi.I_SENDFD, abi.I_RECVFD, abi.I_FLUSH, abi.I_LIST, abi.I_SRDOPT,
	}
)

type randomCaller struct {
	*rand.Rand
	k     *Kernel
	calls []uint32
}

func (r randomCaller) word(kind byte) uint32 {
	switch choice := r.IntN(10); {
	case kind == kindString && choice < 9:
		return stringArea + areaSlot*r.Uint32N(uint32(len(randomPaths)))
	case (kind == kindPointer || kind == kindWord) && choice < 4 || choice == 0:
		return dataArea + 4*r.Uint32N(areaSlot)
	case choice < 6:
		return r.Uint32N(8)
	case choice < 7:
		return r.Uint32N(50)
	case choice < 9:
		return randomWords[r.IntN(len(randomWords))]
	}
	return r.Uint32()
}

// call makes a thread abandon what it was doing, and enter the kernel with random arguments.
func (r randomCaller) call(t *thread) {
	t.Wake()
	t.endCall()
	for i, path := range randomPaths {
		_ = t.WriteBytes(stringArea+areaSlot*uint32(i), []byte(path+"\x00"))
	}
	for i := range uint32(2 * areaSlot) {
		_ = t.space().Write32(dataArea+4*i, r.word(kindWord))
	}
	number := r.calls[r.IntN(len(r.calls))]
	call := r.k.row(number)
	for i := range len(call.kinds) {
		if value := r.word(call.kinds[i]); i < registerArgs {
			t.setReg(regArg0-i, value)
		} else {
			_ = t.space().Write32(t.reg(regSP)-firstArgSlot-4*uint32(i), value)
		}
	}
	r.aim(t, number)
	t.setReg(regNumber, number)
	t.cpu.Jump(gatewayCall)
	t.budget = sliceBudget
	t.syscall()
	r.k.halted = nil
}

// TestRandomCalls fails by panicking or hanging, or by leaking what the processes held.
func TestRandomCalls(t *testing.T) {
	seeds := uint64(12)
	if os.Getenv("QUADRANT_FULL") != "" {
		seeds = 200
	}
	for seed := range seeds {
		randomCalls(t, seed)
	}
}

func randomCalls(t *testing.T, seed uint64) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	base, err := image.Base()
	must(err)
	fs, err := vfs.New(vfs.Options{Image: base, MemoryLimit: 8 << 20})
	must(err)
	config := Config{FS: fs, MemoryLimit: 64 << 20}
	if seed%4 == 0 {
		config.Trace = io.Discard
	}
	k, err := New(config)
	must(err)
	terminal, err := k.NewTerminal()
	must(err)
	r := randomCaller{Rand: rand.New(rand.NewPCG(seed, 0)), k: k}
	for number := range uint32(maxCalls) {
		if k.row(number) != nil {
			r.calls = append(r.calls, number)
		}
	}
	if seed%6 == 5 {
		r.calls = debuggingCalls()
	}
	user := []User{Guest(), Root()}[seed%2]

	made := 0
	for range 5000 {
		victims := k.matching(func(p *process) bool { return p.alive() && p.memory != nil && !p.stopped })
		if len(victims) == 0 {
			_, _ = k.Spawn(Command{Argv: []string{"sleep", "100"}, Dir: "/tmp", User: &user, Terminal: terminal})
			k.Step(0)
			continue
		}
		threads := victims[r.IntN(len(victims))].threads
		r.call(threads[r.IntN(len(threads))])
		if made++; r.IntN(100) == 0 {
			terminal.Input([]byte{byte(r.Uint32N(32))})
			terminal.Output(make([]byte, 4096))
			k.Step(time.Nanosecond)
		}
	}
	if made == 0 {
		t.Fatal("no program could be started")
	}
	_ = k.Close() // a mapped file may well have no room to be written back
	if k.files.Count() != 0 || k.reserved != 0 || len(k.processes) != 1 || len(k.locks) != 0 || k.streams.FIFOs() != 0 {
		t.Errorf("seed %d leaves %d files, %d bytes, %d processes, %d locks and %d FIFOs",
			seed, k.files.Count(), k.reserved, len(k.processes)-1, len(k.locks), k.streams.FIFOs())
	}
}
