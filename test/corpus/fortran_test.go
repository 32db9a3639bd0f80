//go:build unix

package corpus_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/test/internal/chromium"
)

// These checks expect what gfortran 12's builds of the programs' sources give for the same inputs.

// gempak runs a program with its tables and messages in the folder fortran.
func (b *bench) gempak(argv ...string) string {
	b.Helper()
	b.copyTestdata("fortran/fl.err")
	result := b.try(chromium.Command{Argv: argv, Env: []string{"GEMPAK=fortran", "GEMERR=fortran", "GEMTBL=fortran"}})
	if result.Status != 0 || len(result.Stderr) > 0 {
		b.Fatalf("%q: status %d\n%s%s", argv, result.Status, result.Stdout, result.Stderr)
	}
	return string(result.Stdout)
}

func (b *bench) sameDigest(what string, got []byte, want string) {
	b.Helper()
	if fmt.Sprintf("%x", sha256.Sum256(got)) != want {
		b.Errorf("%s differs from gfortran's:\n%s", what, got)
	}
}

func checkCountC(b *bench) {
	program := b.install("gempak-countc")
	b.copyTestdata("fortran/sample.c.txt")
	counts := "         14         4         3         7  sample.c.txt\n"
	heading := "      total      code   comment     blank\n  --------- --------- --------- ---------\n"
	b.same("counts", b.run(program, "fortran/sample.c.txt"), heading+counts)
	b.same("counts with -n", b.run(program, "-n", "fortran/sample.c.txt"), counts)
	b.same("counts of no file", b.run(program, "absent"), heading)
	b.sameDigest("the usage", []byte(b.run(program)), "9b2e9113310ffbf2fe7b7125a9bff32873292e0479947db1184aa465aa195f4f")
}

func checkAppendix(b *bench) {
	program := b.install("nawips-apxsmif.exe")
	b.copyTestdata("fortran/tpl_apxA.mif")
	b.copyTestdata("fortran/txt/apx/tides.apx")
	for _, part := range []struct{ flag, digest string }{
		{"h", "9a92ba5be7a6e5e30f329ab752328f55bd89c454eb9e179664006b4a90268d5b"},
		{"t", "53ac8a33b131f3991443f2891fe5c08316ff0cb06e0eb91617f1a2240b2e429d"}, // shorter, and written over the other
	} {
		b.same("messages", b.gempak(program, "A+tides+"+part.flag+"+fortran+."), "")
		b.sameDigest("the document with flag "+part.flag, b.read("tides.apxmif"), part.digest)
	}
	b.same("the error", b.gempak(program, "A+none+h+fortran+."), " [FL -1]  Cannot find GEMPAK:txt/apx/none.apx.\n")
}

// checkBlocking turns BUFR messages into unformatted records, and back.
func checkBlocking(b *bench) {
	program := b.install("gempak-cwordsh.x_hpux11")
	var plain, blocked []byte
	for _, length := range []int{12, 4001, 64} {
		message := binary.BigEndian.AppendUint32([]byte("BUFR"), uint32(length<<8|3))
		for len(message) < (length/8+1)*8 {
			message = append(message, byte(len(message)))
		}
		marker := binary.BigEndian.AppendUint32(nil, uint32(len(message)))
		plain, blocked = append(plain, message...), slices.Concat(blocked, marker, message, marker)
	}
	b.write("plain", plain, 0o644)
	for _, step := range []struct {
		input, says, file string
		status            int
		want              []byte
	}{
		{"block\nplain\nblocked\n", "blocking plain to blocked", "blocked", 0, blocked},
		{"unblk\nblocked\nagain\n", "unblocking blocked to again", "again", 0, plain},
		{"other\n", "cword must be block or unblk", "plain", 8, plain},
	} {
		result := b.try(chromium.Command{Argv: []string{program}, Stdin: []byte(step.input)})
		// Unlike gfortran, HP's list-directed output breaks long lines.
		words := strings.Fields(strings.ReplaceAll(string(result.Stdout), "\x00", ""))
		if result.Status != step.status || strings.Join(words, " ") != step.says || !bytes.Equal(b.read(step.file), step.want) {
			b.Errorf("%q: status %d, or %s is wrong\n%s%s", step.input, result.Status, step.file, result.Stdout, result.Stderr)
		}
	}
}

// checkBounds projects outlines on to a map and back. The program thins them at random, unless the
// factor is so large that only every third point is left.
func checkBounds(b *bench) {
	for _, name := range []string{"isles.bnd", "isles.want", "draw/splpat.tbl", "draw/combo.tbl"} {
		b.copyTestdata("fortran/" + name)
	}
	got := b.gempak(b.install("nawips-reducebnd.hpux11"), "fortran/isles.bnd", "1000000000000")
	b.same("the outlines", got, string(b.read("fortran/isles.want")))
}
