package iso9660_test

// These tests read what other programs have written.

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/iso9660"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

func opener(options iso9660.Options) volumetest.Opener {
	return func(r io.ReaderAt, size int64) (volume.FS, error) { return iso9660.Open(r, size, options) }
}

var open = opener(iso9660.Options{})

func plainFiles() map[string]string {
	files := map[string]string{
		"readme": "hello\n", "empty": "", "void": "", "bin/tool.sh": "#!/bin/sh\n", "hollow/": "",
		"data/noise.bin": string(volumetest.Noise("iso", 70_001)), "data/sector.bin": string(volumetest.Noise("sector", 2048)),
	}
	for i := range 70 { // more than a sector of records
		files[fmt.Sprintf("many/file%d.txt", i)] = fmt.Sprint(i)
	}
	return files
}

func unixFiles() map[string]string {
	files := plainFiles()
	for name, content := range map[string]string{
		"Makefile": "upper", "makefile": "lower", "semi;1": "kept", "dot.": "kept too", strings.Repeat("long name ", 24) + "end": "long",
		"a/b/c/d/e/f/g/h/i/j/k/l/m/n/o/p/q/deep": "deep", "bin/again": "=> readme", "data/thrice": "=> readme",
		"links/up": "-> ../bin/./tool.sh", "links/root": "-> /", "links/absolute": "-> /usr/lib/libc.1", "links/here": "-> .",
		"links/long": "-> " + strings.Repeat("component/", 20) + "end",
	} {
		files[name] = content
	}
	return files
}

func TestRockRidge(t *testing.T) {
	dir := volumetest.Tree(t, unixFiles())
	for _, command := range []string{
		"genisoimage -quiet -R -J -joliet-long", "genisoimage -quiet -R -XA", "genisoimage -quiet -R -iso-level 4",
		"xorriso -as mkisofs -quiet -R --hardlinks", "xorriso -as mkisofs -quiet -R --hardlinks -rr_reloc_dir rr_moved",
	} {
		t.Run(command, func(t *testing.T) {
			words := strings.Fields(command)
			image := volumetest.Run(t, words[0], append(words[1:], "-V", "TOOLS", dir)...)
			v := volumetest.Open(t, open, image)
			volumetest.Compare(t, v, dir, volumetest.Kept{Modes: true, Times: true, HardLinks: true})
			if info := v.Info(); info.Description != "ISO 9660 with Rock Ridge" || info.Label != "TOOLS" || info.Size != int64(len(image)) {
				t.Errorf("got %+v", info)
			}
			// An ID is good for another opening, in which no directory has been read.
			linked := volumetest.Find(t, v, "data/thrice")
			if attr, err := volumetest.Open(t, open, image).Stat(linked.ID); attr.Size != 6 || attr.Links != 3 {
				t.Errorf("got %+v, %v", attr, err)
			}
			if fold := v.(volume.Folder).Fold; fold("Makefile") == fold("makefile") {
				t.Error("names that differ are folded together")
			}
		})
	}
}

func TestWhatOnlyXorrisoWrites(t *testing.T) {
	dir := volumetest.Tree(t, map[string]string{
		"none": "", "none too": "=> none", "other": "", "link": "-> " + strings.Repeat("x", 250) + "/" + strings.Repeat("y/", 300) + "z",
	})
	if err := exec.Command("mkfifo", filepath.Join(dir, "pipe")).Run(); err != nil {
		t.Skip("no mkfifo:", err)
	}
	image := volumetest.Run(t, "xorriso", "-outdev", "-", "-hardlinks", "on", "-compliance", "new_rr", "-map", dir, "/",
		"-chown", "1234", "/other", "--", "-chgrp", "70000", "/other", "--")
	v := volumetest.Open(t, open, image)
	volumetest.Compare(t, v, dir, volumetest.Kept{Modes: true, Times: true, HardLinks: true})
	if attr := volumetest.Find(t, v, "other").Attr; attr.UID != 1234 || attr.GID != 70000 {
		t.Errorf("got %+v", attr)
	}
}

func TestReadsWhatMakefsWrote(t *testing.T) {
	files := plainFiles()
	files["Mixed Case"], files["link"] = "text", "-> ../up"
	dir, name := volumetest.Tree(t, files), filepath.Join(t.TempDir(), "image")
	volumetest.Run(t, "makefs", "-t", "cd9660", "-o", "rockridge", name, dir)
	image, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	volumetest.Compare(t, volumetest.Open(t, open, image), dir, volumetest.Kept{Modes: true, Times: true})
}

func TestJoliet(t *testing.T) {
	files := plainFiles()
	files["Größe und Maß/Read Me First.text"] = "joliet"
	dir := volumetest.Tree(t, files)
	for options, flags := range map[iso9660.Options]string{{}: "-J", {NoRockRidge: true}: "-R"} {
		v := volumetest.Open(t, opener(options), volumetest.Run(t, "genisoimage", "-quiet", "-input-charset", "utf-8", "-J", flags, dir))
		volumetest.Compare(t, v, dir, volumetest.Kept{Times: true})
		if got := v.Info().Description; got != "ISO 9660 with Joliet" {
			t.Error(got)
		}
	}
}

func TestPlainNames(t *testing.T) {
	dir := volumetest.Tree(t, plainFiles())
	image := volumetest.Run(t, "genisoimage", "-quiet", "-J", "-volset", "SET", "-copyright", "readme", "-biblio", "empty", "-abstract", "void", dir)
	volumetest.Compare(t, volumetest.Open(t, opener(iso9660.Options{CDCase: true, NoJoliet: true}), image), dir, volumetest.Kept{Times: true})

	v := volumetest.Open(t, opener(iso9660.Options{NoJoliet: true}), image).(*iso9660.Volume)
	if got := volumetest.Names(t, v)[:7]; fmt.Sprint(got) != "[BIN BIN/TOOL.SH;1 DATA DATA/NOISE.BIN;1 DATA/SECTOR.BIN;1 EMPTY.;1 HOLLOW]" {
		t.Error(got)
	}
	for typed, listed := range map[string]string{"readme": "README.;1", "README;1": "README.;1", "Tool.sh": "TOOL.SH;1", "bin": "BIN"} {
		if v.Fold(typed) != v.Fold(listed) {
			t.Errorf("%q does not find %q", typed, listed)
		}
	}
	if d := v.Descriptor(); d.VolumeSet != "SET" || d.CopyrightFile != "readme" || d.AbstractFile != "void" || d.BibliographicFile != "empty" {
		t.Errorf("got %+v", d)
	}
	file := volumetest.Find(t, v, "README.;1")
	if r, err := v.Record(file.ID); r.Identifier != "README.;1" || string(image[r.Extent*2048:][:r.Size]) != "hello\n" || file.Attr.Mode != 0o100555 {
		t.Errorf("got %+v, %v, and the mode %o", r, err, file.Attr.Mode)
	}
}

// sparseImage keeps only the sectors that are not zeros.
type sparseImage map[int64][2048]byte

func (s sparseImage) ReadAt(p []byte, offset int64) (int, error) {
	for done := 0; done < len(p); {
		at := offset + int64(done)
		sector := s[at/2048]
		done += copy(p[done:], sector[at%2048:])
	}
	return len(p), nil
}

func TestAFileOfMoreThan4GiB(t *testing.T) {
	if _, err := exec.LookPath("xorriso"); err != nil || os.Getenv("QUADRANT_FULL") == "" {
		t.Skip("it needs xorriso and QUADRANT_FULL=1")
	}
	const around = 16 << 10
	dir, want := t.TempDir(), volumetest.Noise("large", 2*around)
	file, err := os.Create(filepath.Join(dir, "large"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if _, err := file.WriteAt(want, 4<<30-around); err != nil {
		t.Fatal(err)
	}
	command := exec.Command("xorriso", "-as", "mkisofs", "-quiet", "-R", "-iso-level", "3", dir)
	output, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	image, count := sparseImage{}, int64(0)
	for sector := [2048]byte{}; ; count++ {
		if _, err := io.ReadFull(output, sector[:]); err != nil {
			break
		} else if sector != [2048]byte{} {
			image[count] = sector
		}
	}
	if err := command.Wait(); err != nil {
		t.Fatal(err)
	}
	v, err := open(image, count*2048)
	if err != nil {
		t.Fatal(err)
	}
	got, err := io.ReadAll(io.NewSectionReader(volume.Open(v, volumetest.Find(t, v, "large")), 4<<30-around, 3*around))
	if !bytes.Equal(got, want) || !slices.Equal(volumetest.Names(t, v), []string{"large"}) {
		t.Errorf("read %d other bytes: %v", len(got), err)
	}
}

func samples(t testing.TB) [][]byte {
	small := map[string]string{
		"a/b/c/d/e/f/g/h/i/deep": "deep", "one": "1", "two": "=> one", "link": "-> /a/../one", strings.Repeat("n", 200): "long",
	}
	return [][]byte{
		volumetest.ISO(t, small, "-R"), volumetest.ISO(t, map[string]string{"Dir/Some Name": "text"}, "-J"),
		oddities(false).image, oddities(true).image,
	}
}

func TestContract(t *testing.T) {
	for _, image := range samples(t) {
		volumetest.Retry(t, open, image)
		volumetest.Damage(t, open, image, 150)
	}
}

func FuzzOpen(f *testing.F) { volumetest.Fuzz(f, open, samples(f)...) }
