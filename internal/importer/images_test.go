package importer_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func TestImagesUnpack(t *testing.T) {
	dir := t.TempDir()
	files := map[string]string{"bin/hello": "#!/usr/bin/sh\n", "bin/again": "=> bin/hello", "link": "-> bin/hello", "notes": "text"}
	testkit.Must(0, os.WriteFile(filepath.Join(dir, "cd.iso"), volumetest.ISO(t, files, "-R"), 0o644))
	for script, want := range map[string]string{
		"cat cd.iso": "", "gzip < cd.iso": " in gzip", "zip -q - cd.iso": " in zip", "tar c cd.iso | compress": " in tar in compress",
	} {
		fs := newFS(t, vfs.Options{})
		report := mustImport(t, fs, sourceOf(shell(t, dir, script)), asGuest)
		stat := testkit.Must(testkit.Must(fs.Lookup(root, target+"/link")).Stat())
		if report.Sources[0].Description() != "ISO 9660 with Rock Ridge"+want || stat.Mode != 0o100755 || stat.Nlink != 2 ||
			read(fs, target+"/notes") != "text" || len(report.Paths) != 4 {
			t.Errorf("%s: got %+v\n%s", script, stat, report.Text(true))
		}
	}
	report := mustImport(t, newFS(t, vfs.Options{}), sourceOf(shell(t, dir, "echo > cd.md5; tar c cd.iso cd.md5")), asGuest)
	if fmt.Sprint(report.Archives) != "[/home/guest/cd.iso]" {
		t.Errorf("among other files: got\n%s", report.Text(true))
	}
}

func TestAPlainCDGetsNamesAndModes(t *testing.T) {
	fs := newFS(t, vfs.Options{})
	mustImport(t, fs, sourceOf(volumetest.ISO(t, map[string]string{"game": string(somFile(som.SHARE_MAGIC, "puts")), "read.me": "text"})), asGuest)
	for name, want := range map[string]uint32{"game": 0o100755, "read.me": 0o100644} {
		if stat := testkit.Must(testkit.Must(fs.Lookup(root, target+"/"+name)).Stat()); stat.Mode != want || stat.UID != asGuest.UID {
			t.Errorf("%s: got %+v", name, stat)
		}
	}
}

func TestAWholeDiskUnpacksInItsLayout(t *testing.T) {
	fs, disk := newFS(t, vfs.Options{}), disktest.SystemDisk(disktest.From(map[string]string{"usr/lib/dld.sl": "loader", "opt/x": "x"}))
	mustImport(t, fs, sourceOf(disk), asGuest)
	if read(fs, target+"/usr/lib/dld.sl") != "loader" || read(fs, target+"/opt/x") != "x" {
		t.Error("the volumes are not in their places")
	}
}

func TestDamagedImages(t *testing.T) {
	fs, cd := newFS(t, vfs.Options{}), volumetest.ISO(t, map[string]string{"a": "a", "large": strings.Repeat("x", 9000)}, "-R")
	mustRefuse(t, fs, sourceOf(cd[:len(cd)-4096]), asGuest, importer.Damaged, "cut short")
	mustRefuse(t, fs, sourceOf(cd), importer.Options{MaxBytes: 5000}, importer.TooLarge, "limit of 5000 bytes")
	mustRefuse(t, fs, sourceOf(cd), importer.Options{Products: []string{"Game"}}, importer.NotInDepot, "there is no depot")
}

func TestWhatOnlyLooksLikeAnImageIsCopied(t *testing.T) {
	data := make([]byte, 200_000) // a partition table, whose one partition lies beyond the end
	copy(data[446:], "\x00\x00\x00\x00\x06\x00\x00\x00\x00\x10\x00\x00\x00\x10")
	data[510], data[511] = 0x55, 0xaa
	dir, fs := t.TempDir(), newFS(t, vfs.Options{})
	testkit.Must(0, os.WriteFile(filepath.Join(dir, "table"), data, 0o644))
	if report := mustImport(t, fs, sourceOf(shell(t, dir, "gzip < table")), asGuest); read(fs, target+"/download") != string(data) {
		t.Errorf("got\n%s", report.Text(true))
	}
}

// sampleDisc has a directory depot, two serial ones with much in them, and other files.
func sampleDisc(t *testing.T) string {
	dir := t.TempDir()
	shell(t, dir, `mkdir -p 11.00 10.20 extras work; cp -r `+sampleDepot(t)+` 11.00/depot
		serial() (
			cd work; mkdir -p catalog/$1/RUN $1/RUN/opt; printf 'distribution\nproduct\ntag %s\nfileset\ntag RUN\n' $1 > catalog/INDEX
			printf 'file\npath /opt/%s\ntype f\n' $2 > catalog/$1/RUN/INFO; head -c 600000 /dev/urandom > $1/RUN/opt/$2
			tar c catalog $1; rm -r *
		)
		serial Game old-game > 10.20/game.dep; serial Editor editor | gzip -1 > extras/editor.gz
		head -c 600000 /dev/urandom > extras/manual.pdf; tar c 11.00/depot/Game > extras/other.tar; echo text | gzip | head -c 20 > extras/bad.gz`)
	return dir
}

func selections(report *importer.Report) string {
	var names []string
	for _, product := range report.Products {
		names = append(names, product.Selection)
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func TestDepotsOnADisc(t *testing.T) {
	dir := sampleDisc(t)
	for _, flag := range []string{"-R", "-l"} { // the second leaves the names in upper case, with versions
		const old, recent = "10.20/game.dep", "11.00/depot"
		cd, bytesRead := volumetest.Run(t, "genisoimage", "-quiet", flag, dir), 0
		sources := []importer.Source{importer.Data("cd", volumetest.ReaderFunc(func(p []byte, offset int64) (int, error) {
			bytesRead += len(p)
			return bytes.NewReader(cd).ReadAt(p, offset)
		}), int64(len(cd)))}
		fs := newFS(t, vfs.Options{})
		want := fmt.Sprintf("Editor@extras/editor.gz Game@%s Game@%s Tool@%[2]s", old, recent)
		if got := selections(mustImport(t, fs, sources, importer.Options{ListOnly: true})); got != want {
			t.Errorf("%s: got %s", flag, got)
		}
		report := mustImport(t, fs, sources, importer.Options{Products: []string{"Tool"}})
		if len(report.Paths) != 4 || bytesRead > len(cd)/3 {
			t.Errorf("%s: read %d bytes of %d for\n%s", flag, bytesRead, len(cd), report.Text(true))
		}
		mustRefuse(t, fs, sources, importer.Options{Products: []string{"Game"}}, importer.NotInDepot, "choose one of Game@"+old+", Game@"+recent)
		mustRefuse(t, fs, sources, importer.Options{Products: []string{"Tool", "Chess"}}, importer.NotInDepot, `"Chess"; it has Editor, Game, Tool`)
		report = mustImport(t, fs, sources, importer.Options{Products: []string{"Game@" + old, "Editor"}})
		if fmt.Sprint(report.Paths) != "[/opt/editor /opt/old-game]" || report.Bytes != 1_200_000 {
			t.Errorf("%s: got\n%s", flag, report.Text(true))
		}
		// With nothing chosen the disc is like an archive.
		if report = mustImport(t, fs, sources, asGuest); selections(report) != "Game Tool" || len(report.Archives) != 3 {
			t.Errorf("%s: got\n%s", flag, report.Text(true))
		}
	}
}

func TestDepotsOnAMountedDisc(t *testing.T) {
	dir, fs := sampleDisc(t), newFS(t, vfs.Options{})
	shell(t, dir, "mkdir -p broken/catalog; echo product > broken/catalog/INDEX")
	cd := volumetest.Run(t, "genisoimage", "-quiet", "-R", dir)
	medium := testkit.Must(fs.Attach(bytes.NewReader(cd), int64(len(cd)), vfs.MediumOptions{}))
	testkit.Must(0, fs.Await(func() error { return medium.Mount("/cdrom", vfs.VolumeOptions{}) }))
	sources := []importer.Source{importer.Depots("/cdrom")}
	listed := mustImport(t, fs, sources, importer.Options{ListOnly: true})
	if len(listed.Products) != 4 || listed.Products[0].Depot != "/cdrom/10.20/game.dep" || !strings.Contains(fmt.Sprint(listed.Notes), "/cdrom/broken was passed over") {
		t.Fatalf("got\n%s", listed.Text(false))
	}
	for _, product := range listed.Products {
		if report := mustImport(t, fs, sources, importer.Options{Products: []string{product.Selection}}); selections(report) != product.Selection {
			t.Errorf("%s: got\n%s", product.Selection, report.Text(true))
		}
	}
	mustRefuse(t, fs, sources, importer.Options{Products: []string{"Chess"}}, importer.Damaged, "/cdrom/broken: the depot's catalog/INDEX is damaged")
	if none := mustImport(t, fs, []importer.Source{importer.Depots("/cdrom/work")}, importer.Options{ListOnly: true}); len(none.Products) != 0 {
		t.Errorf("got\n%s", none.Text(false))
	}
}

func TestProductsFromSeveralSources(t *testing.T) {
	dir := sampleDisc(t)
	first := volumetest.Run(t, "genisoimage", "-quiet", "-R", filepath.Join(dir, "11.00/depot"))
	second := shell(t, dir, "genisoimage -quiet -R -o cd.bin extras; echo FILE > cd.cue; tar c cd.cue cd.bin")
	options := importer.Options{Dir: target, Products: []string{"Game", "Editor"}}
	if report := mustImport(t, newFS(t, vfs.Options{}), append(sourceOf(first), sourceOf(second)...), options); fmt.Sprint(report.Paths) != "[/opt/editor /opt/game]" {
		t.Errorf("got\n%s", report.Text(true))
	}
}

func TestDepotsThatTarMadeOfADirectory(t *testing.T) {
	dir, made := t.TempDir(), sampleDepot(t)
	shell(t, dir, `cp -r `+made+` d; head -c 100000 /dev/urandom > d/BIN.TYPE; mkdir cd
		tar cf cd/last.depot -C d BIN.TYPE Tool Game catalog; tar czf cd/small.tgz -C d ./Tool ./Game ./catalog
		tar cf cd/folder.tar d/catalog d/BIN.TYPE d/Tool d/Game; tar cf cd/unknown.tar -C d BIN.TYPE Tool Game catalog`)
	sources, fs := sourceOf(volumetest.Run(t, "genisoimage", "-quiet", "-R", filepath.Join(dir, "cd"))), newFS(t, vfs.Options{})
	listed := mustImport(t, fs, sources, importer.Options{ListOnly: true})
	if got := selections(listed); !strings.HasSuffix(got, " Tool@folder.tar Tool@last.depot Tool@small.tgz") {
		t.Errorf("got %s", got)
	}
	for _, product := range listed.Products {
		if report := mustImport(t, fs, sources, importer.Options{Products: []string{product.Selection}}); len(report.Paths) == 0 {
			t.Errorf("%s: got\n%s", product.Selection, report.Text(true))
		}
	}
}
