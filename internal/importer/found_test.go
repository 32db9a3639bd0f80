package importer_test

// These tests are of archives as they are found: cut, joined, split, on tape, or not archives at all.

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// tarWith takes pairs of a name and its contents, and gives them to an owner with no account.
func tarWith(pairs ...string) []byte {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for pair := range slices.Chunk(pairs, 2) {
		testkit.Must(0, w.WriteHeader(&tar.Header{Name: pair[0], Size: int64(len(pair[1])), Mode: 0o755, Uid: 4711, Gid: 4712}))
		testkit.Must(w.Write([]byte(pair[1])))
	}
	testkit.Must(0, w.Close())
	return out.Bytes()
}

func inRecords(data []byte) []byte { return append(data, make([]byte, 10240-len(data)%10240)...) }

func named(name string, data []byte) importer.Source {
	return importer.Data(name, bytes.NewReader(data), int64(len(data)))
}

// mustGet checks the names that an import brings, and that it has no notes but one that says something.
func mustGet(t *testing.T, sources []importer.Source, options importer.Options, names, says string) (*vfs.FS, *importer.Report) {
	t.Helper()
	fs := newFS(t, vfs.Options{})
	report := mustImport(t, fs, sources, options)
	got, notes := strings.ReplaceAll(strings.Join(report.Paths, " "), target+"/", ""), strings.Join(report.Notes, "\n")
	if got != names || !strings.Contains(notes, says) || says == "" && notes != "" {
		t.Errorf("want %q and the note %q; got\n%s", names, says, report.Text(true))
	}
	return fs, report
}

func TestEndsOfArchives(t *testing.T) {
	one, two := tarWith("a", "1", "b", strings.Repeat("2", 600)), tarWith("c", "3")
	bare := one[:len(one)-1024]
	dir := sampleTree(t)
	cpios := shell(t, dir, "echo kit/run | cpio -o --quiet; echo kit/readme | cpio -o --quiet -H odc")
	for name, c := range map[string]struct {
		data        []byte
		names, says string
	}{
		"no end":            {bare, "a b", "no end marker"},
		"no padding":        {bare[:len(bare)-424], "a b", "no end marker"},
		"part of an end":    {one[:len(one)-300], "a b", ""},
		"twice":             {slices.Concat(one, two, tarWith("d", "")), "a b c d", ""},
		"twice, in records": {slices.Concat(inRecords(slices.Clone(one)), two), "a b c", ""},
		"stale buffer":      {slices.Concat(one, bare[512:2048]), "a b", ""},
		"stale, then more":  {slices.Concat(inRecords(slices.Concat(one, bare[512:2048])), two), "a b c", ""},
		"something else":    {slices.Concat(inRecords(slices.Clone(one)), []byte("signature")), "a b", "was left out"},
		"another kind":      {slices.Concat(one, gzipped(two)), "a b", "was left out"},
		"cpio":              {cpios, "kit/readme kit/run", ""},
	} {
		t.Run(name, func(t *testing.T) {
			for _, data := range [][]byte{c.data, gzipped(c.data)} {
				if fs, _ := mustGet(t, sourceOf(data), asGuest, c.names, c.says); name != "cpio" && read(fs, target+"/b") != strings.Repeat("2", 600) {
					t.Error("b has other contents")
				}
			}
		})
	}
}

// tapeOf pads records of an odd size if it is to be like SIMH, and not like E11.
func tapeOf(recordSize int, pads bool, files ...[]byte) (tape []byte) {
	for _, file := range files {
		for record := range slices.Chunk(file, recordSize) {
			length := binary.LittleEndian.AppendUint32(nil, uint32(len(record)))
			if tape = append(append(tape, length...), record...); pads && len(record)%2 == 1 {
				tape = append(tape, 0)
			}
			tape = append(tape, length...)
		}
		tape = append(tape, 0, 0, 0, 0)
	}
	return append(tape, 0, 0, 0, 0)
}

func TestSalvage(t *testing.T) {
	whole := tarWith("a", "1", "b", "2", "c", string(testkit.Noise(0, 40_000)))
	cpio := shell(t, sampleTree(t), "cd kit; cp run a; cp run b; ls a b sub/noise | cpio -o --quiet")
	salvaging := asGuest
	salvaging.Salvage = true
	for _, data := range [][]byte{whole, gzipped(whole), tapeOf(10240, true, whole), cpio} {
		cut := sourceOf(data[:len(data)-5000])
		mustRefuse(t, newFS(t, vfs.Options{}), cut, asGuest, importer.Damaged, "cut short; the 2 whole files before the damage can be salvaged")
		mustGet(t, cut, salvaging, "a b", "Salvaged 2 whole files")
	}
	_, err := importer.Run(newFS(t, vfs.Options{}), sourceOf(whole[:300]), salvaging, nil)
	if err == nil || importer.CanSalvage(err) {
		t.Errorf("with no whole file: got %v", err)
	}
}

func TestTapes(t *testing.T) {
	big := string(testkit.Noise(0, 150_001))
	kit, label := tarWith("a", big), []byte(fmt.Sprintf("%-80s", "VOL1KIT"))
	for _, tape := range [][]byte{tapeOf(10240, true, kit), tapeOf(128<<10, true, kit), tapeOf(999, true, kit), tapeOf(999, false, gzipped(kit))} {
		for _, data := range [][]byte{tape, gzipped(tape), tarWith("kit.tap", string(tape)), append(tape, "\xff\xff\xff\xffjunk"...)} {
			if fs, report := mustGet(t, sourceOf(data), asGuest, "a", ""); read(fs, target+"/a") != big || !slices.Contains(report.Sources[0].Layers, "SIMH tape") {
				t.Errorf("got %v", report.Sources)
			}
		}
	}
	mustGet(t, sourceOf(gzipped(tapeOf(512, true, label, kit, nil, gzipped(tarWith("b", "", "c", ""))))), asGuest, "a b c download.file1", "")
	records := tapeOf(100, true, testkit.Noise(0, 1000))
	mustGet(t, sourceOf(records[:len(records)-8]), asGuest, "download", "no tape mark")

	for at, says := range map[int]string{2*520 - 1: "two lengths of record 2 differ", 2*520 + 3: "record 3 is marked as misread"} {
		tape := tapeOf(512, true, tarWith("a", "1"))
		tape[at] ^= 0x80
		mustRefuse(t, newFS(t, vfs.Options{}), sourceOf(tape), asGuest, importer.Damaged, says)
	}
}

func TestPieces(t *testing.T) {
	big := string(testkit.Noise(0, 3000))
	split := func(data []byte, names ...string) (sources []importer.Source) {
		for piece := range slices.Chunk(data, len(data)/len(names)+1) {
			sources = append(sources, named(names[len(sources)], piece))
		}
		slices.Reverse(sources)
		return sources
	}
	kit := tarWith("a", big)
	for _, names := range []string{"k.tar.001 k.tar.002 k.tar.003", "k.aa k.ab", "xaa xab xac", "k.tgzaa k.tgzab", "k-00 k-01", "k.part1 k.part2", "k.aaa k.aab"} {
		for _, data := range [][]byte{kit, gzipped(kit)} {
			if fs, report := mustGet(t, split(data, strings.Fields(names)...), asGuest, "a", ""); read(fs, target+"/a") != big || len(report.Sources) != 1 {
				t.Errorf("%s: got %v", names, report.Sources)
			}
		}
	}
	program := somFile(som.SHARE_MAGIC, "puts")
	if fs, _ := mustGet(t, split(program, "game.001", "game.002"), asGuest, "game", ""); read(fs, target+"/game") != string(program) {
		t.Error("the program has other contents")
	}
	mustGet(t, split(volumetest.ISO(t, map[string]string{"a": big}), "cd.001", "cd.002", "cd.003"), asGuest, "a", "")

	// Files that are only numbered stay apart.
	mustGet(t, []importer.Source{named("v01", program), named("v02", program)}, asGuest, "v01 v02", "")
	mustGet(t, []importer.Source{named("log.00", []byte("1")), named("log.01", []byte("2"))}, asGuest, "log.00 log.01", "")
	mustGet(t, []importer.Source{named("d.01", gzipped(kit)), named("d.02", gzipped(tarWith("b", "")))}, asGuest, "a b", "")

	fs, pieces := newFS(t, vfs.Options{}), split(kit, "k.001", "k.002", "k.003")
	mustRefuse(t, fs, []importer.Source{pieces[0], pieces[2]}, asGuest, importer.Damaged, `missing between "k.001" and "k.003"`)
	mustRefuse(t, fs, pieces[2:], asGuest, importer.Damaged, "give all its pieces together")
	mustGet(t, pieces[1:2], asGuest, "k.002", "a piece of a split file")
}

func rawSectors(cd []byte) (raw []byte) {
	for sector := range slices.Chunk(cd, 2048) {
		raw = append(append(append(raw, "\x00\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\x00\x00\x02\x00\x01"...), sector...), make([]byte, 288)...)
	}
	return raw
}

// neroOf writes a disc at once, after its pregap, with offsets of 4 or 8 bytes.
func neroOf(track []byte, sectorSize, width int, mode byte) []byte {
	number := func(value int) []byte { return binary.BigEndian.AppendUint64(nil, uint64(value))[8-width:] }
	start, id, footer := 150*sectorSize, "DAOI", "NERO"
	if width == 8 {
		id, footer = "DAOX", "NER5"
	}
	end := start + len(track)
	list := slices.Concat(make([]byte, 22+12), []byte{byte(sectorSize >> 8), byte(sectorSize), mode, 0, 0, 1}, number(0), number(start), number(end))
	return slices.Concat(make([]byte, start), track, []byte(id), binary.BigEndian.AppendUint32(nil, uint32(len(list))), list,
		[]byte("END!\x00\x00\x00\x00"+footer), number(end))
}

func TestDiscsInOtherForms(t *testing.T) {
	cd := volumetest.ISO(t, map[string]string{"notes": "text"}, "-R")
	for _, image := range [][]byte{neroOf(cd, 2048, 8, 0), neroOf(cd, 2048, 4, 0), neroOf(rawSectors(cd), 2352, 8, 5)} {
		for _, data := range [][]byte{image, gzipped(image), tarWith("cd.nrg", string(image))} {
			if fs, report := mustGet(t, sourceOf(data), asGuest, "notes", ""); read(fs, target+"/notes") != "text" || !strings.Contains(report.Text(false), "Nero") {
				t.Errorf("got %v", report.Sources)
			}
		}
	}
	mustRefuse(t, newFS(t, vfs.Options{}), sourceOf(neroOf(cd, 2352, 8, 7)), asGuest, importer.Unsupported, "only sound")
	mustRefuse(t, newFS(t, vfs.Options{}), sourceOf(neroOf(cd, 2048, 8, 0)[2048:]), asGuest, importer.Damaged, "table of contents")

	const sheet = "FILE \"C:\\CD\\DISC.BIN\" BINARY\r\n  TRACK 01 MODE1/2352\r\n    INDEX 01 00:00:00\r\n"
	bin := string(rawSectors(cd))
	mustGet(t, sourceOf(tarWith("d/disc.cue", sheet, "d/disc.bin", bin)), asGuest, "notes", "d/disc.cue only describes the disc")
	mustGet(t, sourceOf(tarWith("disc.bin.gz", string(gzipped([]byte(bin))), "disc.cue", sheet, "scan.jpg", "x")), asGuest, "notes scan.jpg", "only describes")
	mustGet(t, sourceOf(tarWith("disc.cue", sheet, "disc.bin", "sound")), asGuest, "disc.bin disc.cue", "")
}

func TestALongSeries(t *testing.T) {
	var series []byte
	for i := range 300 {
		series = append(series, tarWith(fmt.Sprint(i), fmt.Sprint(i))...)
	}
	fs := newFS(t, vfs.Options{})
	if report := mustImport(t, fs, sourceOf(tarWith("all", string(series))), asGuest); len(report.Paths) != 300 || read(fs, target+"/299") != "299" {
		t.Errorf("got %d files", len(report.Paths))
	}
}

func TestOwnersWithNoAccount(t *testing.T) {
	fs := newFS(t, vfs.Options{})
	mustImport(t, fs, sourceOf(tarWith("home/guest/score", "0", "opt/score", "0")), importer.Options{})
	for name, want := range map[string]string{target + "/score": "100:20", "/opt/score": "4711:4712"} {
		if s := testkit.Must(testkit.Must(fs.Lookup(root, name)).Stat()); fmt.Sprintf("%d:%d", s.UID, s.GID) != want {
			t.Errorf("%s: got %+v, want %s", name, s, want)
		}
	}
}

func TestProgramsThatExpectTheirPaths(t *testing.T) {
	archive := sourceOf(tarWith("/opt/kit/data", "ok", "/usr/bin/free", "#!/bin/sh\n# see /opt/kit/data\nls /usr/bin /opt/other\n",
		"/opt/kit/start", "#!/bin/sh\nKIT=/opt/kit; cat $KIT/data\n", "/opt/kit/game", string(somFile(som.SHARE_MAGIC, "puts"))+"\x00/opt/kit/%s\x00"))
	fs := newFS(t, vfs.Options{})
	testkit.Must(0, fs.MkdirAll(root, "/opt", 0o755))
	text := mustImport(t, fs, archive, asGuest).Text(false)
	const expects = "expects to be imported into /, since it names /opt/kit\n"
	for _, want := range []string{"free: a script for /bin/sh; will run\n", "start: a script for /bin/sh; will not run: " + expects, "by an installer; " + expects} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	if text := mustImport(t, fs, archive, importer.Options{}).Text(false); strings.Contains(text, "expects") {
		t.Errorf("in /: got\n%s", text)
	}
}

func TestNamesInZip(t *testing.T) {
	const fromDOS = "Gr\x81\xe1e.txt"
	unicodePath := slices.Concat([]byte("\x75\x70\x0b\x00\x01"), binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE([]byte(fromDOS))), []byte("мир"))
	for want, header := range map[string]zip.FileHeader{
		"kit/Grüße.txt": {Name: `kit\` + fromDOS}, "мир": {Name: fromDOS, Extra: unicodePath}, "é": {Name: "é"}, fromDOS: {Name: fromDOS, CreatorVersion: 3 << 8},
	} {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		testkit.Must(w.CreateHeader(&header))
		testkit.Must(0, w.Close())
		if report := mustImport(t, newFS(t, vfs.Options{}), sourceOf(out.Bytes()), asGuest); report.Paths[0] != target+"/"+want {
			t.Errorf("got %q, want %q", report.Paths, want)
		}
	}
}

func TestWhatIsNotUnpackedIsNamed(t *testing.T) {
	const page = "\n<!DOCTYPE HTML><title>404</title>"
	for _, c := range [][3]string{
		{"tools.depot.gz", page, "is a web page"}, {"index.html", page, ""}, {"kit", "Rar!\x1a\x07\x00", "the RAR format"}, {"kit", "\x20\x00-lh5-", "the LHA format"},
		{"cd.iso", "version https://git-lfs.github.com/spec/v1\n", "Git LFS"}, {"kit.tar", "", "is empty"}, {"kit.tar.Z", "\x1f\xef\xbf\xbd", "no known format"},
	} {
		if _, report := mustGet(t, []importer.Source{named(c[0], []byte(c[1]))}, asGuest, c[0], c[2]); !slices.Equal(report.Warnings, report.Notes) {
			t.Errorf("%s: the warnings are %q", c[0], report.Warnings)
		}
	}
}

func TestScriptsInUTF16(t *testing.T) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		for _, mark := range []string{"\ufeff", ""} {
			data := testkit.Must(binary.Append(nil, order, utf16.Encode([]rune(mark+"#!/bin/sh\r\necho é\r\n"))))
			fs, report := mustGet(t, sourceOf(data), asGuest, "download", "Converted")
			if got := read(fs, target+"/download"); got != "#!/bin/sh\necho é\n" || len(report.Programs) != 1 || report.Programs[0].Verdict() != "will run" {
				t.Errorf("got %q, and\n%s", got, report.Text(false))
			}
		}
	}
}

// The filters for x86 code change only what looks like a branch, so this is dense with those.
func TestBranchFilters(t *testing.T) {
	dir, code := t.TempDir(), testkit.Noise(0, 60_000)
	for i, b := range code {
		code[i] = []byte{0xe8, 0xe9, 0, 0, 0xff, 0x0f, 0x85, b}[b%8]
	}
	testkit.Must(0, os.WriteFile(filepath.Join(dir, "download"), code, 0o644))
	for _, script := range []string{"xz --x86 --lzma2 < download", sevenZip + "-mf=bcj download" + sevenZipped, sevenZip + "-mf=bcj2 download" + sevenZipped} {
		if fs, _ := mustGet(t, sourceOf(shell(t, dir, script)), asGuest, "download", ""); read(fs, target+"/download") != string(code) {
			t.Errorf("%s: the file has other contents", script)
		}
	}
}

// sevenZipOf makes an archive of nothing but a directory.
func sevenZipOf(directory []byte) []byte {
	order := binary.LittleEndian
	where := order.AppendUint32(order.AppendUint64(make([]byte, 8), uint64(len(directory))), crc32.ChecksumIEEE(directory))
	return slices.Concat(order.AppendUint32([]byte("7z\xbc\xaf\x27\x1c\x00\x04"), crc32.ChecksumIEEE(where)), where, directory)
}

func TestHeadersThatAskTooMuch(t *testing.T) {
	const huge, oneFolder = "\xf8\x00\x00\x00\x00\x10", "\x06\x00\x01\x09\x01\x00\x07\x0b\x01\x00\x01\x01\x00\x0c"
	fs := newFS(t, vfs.Options{})
	cases := map[string][]byte{
		"200000 files":           sevenZipOf([]byte("\x01\x05" + huge)),
		"directory is larger":    sevenZipOf([]byte("\x17" + oneFolder + huge + "\x00\x00")),
		"expands to more":        sevenZipOf([]byte("\x01\x04" + oneFolder + huge + "\x00\x00\x05\x01\x00\x00")),
		"MiB for its dictionary": slices.Concat([]byte("\x5d\x00\x00\x00\x80\xff\xff\xff\xff\xff\xff\xff\xff\x00"), testkit.Noise(0, 100_000)),
	}
	for _, says := range slices.Sorted(maps.Keys(cases)) {
		mustRefuse(t, fs, sourceOf(cases[says]), asGuest, importer.TooLarge, says)
	}
	// A small file needs little of the dictionary that it names.
	small := shell(t, t.TempDir(), "echo text | lzma -0")
	copy(small[1:], "\x00\x00\x00\x80")
	mustGet(t, sourceOf(small), asGuest, "download", "")
}

// A checksum would stop a change at random, so each comes with a right one.
func TestAnyChangeToA7zDirectory(t *testing.T) {
	archive := shell(t, sampleTree(t), "rm kit/sub/noise; "+sevenZip+"-mhc=off -mf=bcj2 kit"+sevenZipped)
	start := 32 + int(binary.LittleEndian.Uint64(archive[12:]))
	refused := 0
	for at := start; at < min(len(archive), start+150); at++ {
		for _, change := range []byte{1, 2, 0x80, 0xff} {
			changed := slices.Clone(archive)
			changed[at] ^= change
			binary.LittleEndian.PutUint32(changed[28:], crc32.ChecksumIEEE(changed[start:]))
			binary.LittleEndian.PutUint32(changed[8:], crc32.ChecksumIEEE(changed[12:32]))
			fs := testkit.Must(vfs.New(vfs.Options{}))
			if _, err := importer.Run(fs, sourceOf(changed), importer.Options{MaxBytes: 1 << 20}, nil); err != nil {
				refused++
			}
			testkit.Must(0, fs.Close())
		}
	}
	if refused < 200 {
		t.Errorf("only %d were refused", refused)
	}
}
