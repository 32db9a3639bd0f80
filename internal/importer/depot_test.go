package importer_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// sampleDepot returns a directory depot, whose checksums are those of the host's cksum.
func sampleDepot(t *testing.T) string {
	dir := t.TempDir()
	shell(t, dir, `mkdir -p catalog/Tool/pfiles catalog/Tool/RUN catalog/Game/RUN Tool/RUN/opt/tool Game/RUN/opt
		printf 'distribution\nproduct\ntag Tool\nrevision 2.0\ndirectory /opt/tool\nfileset\ntag RUN\nproduct\ntag Game\nfileset\ntag RUN\n' > catalog/INDEX
		describe() { printf 'file\npath %s\ntype f\n' $2; cksum < $1$2 | xargs printf 'cksum %s\nsize %s\n'; printf "$3"; }
		script() {
			echo 'echo $SW_CONTROL_TAG $SW_SOFTWARE_SPEC $(id -u) $(test -f $SW_ROOT_DIRECTORY$SW_LOCATION/tool && echo loaded)' > catalog/Tool/$1/$2
			echo 'test -f ${SW_CONTROL_DIRECTORY}INFO' >> catalog/Tool/$1/$2
			printf 'control_file\npath %s\ntag %s\n' $2 $2 >> catalog/Tool/$1/INFO
		}
		script pfiles configure; script pfiles postinstall; script pfiles checkinstall; script RUN postinstall; script RUN preinstall; script RUN preremove
		printf '#!/usr/bin/sh\n' > Tool/RUN/opt/tool/tool; seq 3000 > Tool/RUN/opt/tool/data; echo game > Game/RUN/opt/game
		{
			printf 'file\npath /opt/tool/again\ntype h\nlink_source /opt/tool/tool\nfile\npath /opt/tool\ntype d\nmode 0751\nuid 3\n'
			describe Tool/RUN /opt/tool/tool 'mode 04555\nowner root\nuid 55\ngroup sys\n'
			describe Tool/RUN /opt/tool/data 'mode 0444\ncompression_state compressed\ncompression_type compress\n'
			printf 'file\npath /bin/tool\ntype s\nlink_source /opt/tool/tool\n'
		} >> catalog/Tool/RUN/INFO
		describe Game/RUN /opt/game 'mode 0644\n' > catalog/Game/RUN/INFO
		compress Tool/RUN/opt/tool/data; mv Tool/RUN/opt/tool/data.Z Tool/RUN/opt/tool/data`)
	return dir
}

func TestDepotForms(t *testing.T) {
	dir := sampleDepot(t)
	for name, source := range map[string]importer.Source{
		"serial":               sourceOf(shell(t, dir, "tar c catalog Tool Game"))[0],
		"catalog last":         sourceOf(shell(t, dir, "tar cz ./Tool ./Game ./catalog"))[0],
		"a directory in a zip": sourceOf(shell(t, dir, "cd ..; zip -qr - "+filepath.Base(dir)))[0],
		"host directory":       importer.Host(dir),
		"mounted directory":    importer.Guest("/cdrom"),
	} {
		fs := newFS(t, vfs.Options{})
		testkit.Must(0, fs.MountHost("/cdrom", dir, vfs.HostOptions{ReadOnly: true}))
		report := mustImport(t, fs, []importer.Source{source}, asGuest)
		var got string
		walk(fs, "/opt/tool/..", func(name string, f vfs.File) {
			if got += fmt.Sprintf("%s %o %d:%d", name, f.Mode, f.UID, f.GID); !f.Node.IsDir() {
				got += fmt.Sprint(" ", f.Size, f.Nlink)
			}
			got += "|"
		})
		want := "/opt/game 100644 2:2 5 1|/opt/tool 40751 3:2|/opt/tool/again 104555 0:3 14 2|/opt/tool/data 100444 2:2 13893 1|/opt/tool/tool 104555 0:3 14 2|"
		if got != want || read(fs, "/usr/bin/tool") != "#!/usr/bin/sh\n" || len(report.Paths) != 5 || len(report.Products) != 2 {
			t.Errorf("%s: got %s\n%s", name, got, report.Text(true))
		}
	}
}

func TestChoosingProducts(t *testing.T) {
	sources, fs := []importer.Source{importer.Host(sampleDepot(t))}, newFS(t, vfs.Options{})
	before := identities(fs)
	report := mustImport(t, fs, sources, importer.Options{ListOnly: true})
	if p := report.Products[0]; p.Tag != "Tool" || p.Revision != "2.0" || p.Files != 5 || p.Bytes != 13907 || identities(fs) != before {
		t.Errorf("got %+v", report)
	}
	mustRefuse(t, fs, sources, importer.Options{Products: []string{"None"}}, importer.NotInDepot, `"None"`)
	if report := mustImport(t, fs, sources, importer.Options{Products: []string{"Game"}, Root: "/alt"}); fmt.Sprint(report.Paths) != "[/alt/opt/game]" {
		t.Errorf("got %q", report.Paths)
	}
}

func TestDamagedDepots(t *testing.T) {
	fs := newFS(t, vfs.Options{})
	for script, says := range map[string]string{
		"echo gamE > Game/RUN/opt/game":                      `"/opt/game" does not match its checksum`,
		"echo >> Game/RUN/opt/game":                          "has 6 bytes, and its catalog says 5",
		"rm Game/RUN/opt/game":                               `lacks "Game/RUN/opt/game"`,
		"rm catalog/Game/RUN/INFO":                           "lacks",
		"truncate -s 900 Tool/RUN/opt/tool/data":             "/opt/tool/data",
		`printf 'title "open' >> catalog/INDEX`:              "INDEX is damaged: line 12",
		"sed -i 's,path /,path /../,' catalog/Game/RUN/INFO": "would leave",
	} {
		dir, reason := sampleDepot(t), importer.Damaged
		if shell(t, dir, script); says == "would leave" {
			reason = importer.Unsafe
		}
		mustRefuse(t, fs, []importer.Source{importer.Host(dir)}, asGuest, reason, says)
	}
}

func TestControlScripts(t *testing.T) {
	dir, fs := sampleDepot(t), newFS(t, vfs.Options{})
	k := testkit.Must(kernel.New(kernel.Config{FS: fs}))
	defer k.Close()
	sources := []importer.Source{importer.Host(dir)}
	var got string
	for _, script := range mustImport(t, fs, sources, importer.Options{Kernel: k}).Scripts {
		got += fmt.Sprint(script.Ran, script.Status, " ", strings.ReplaceAll(script.Output, ",l=/opt/tool,r=2.0,a=,v=", ""))
	}
	want := "true 0 checkinstall Tool 0\ntrue 0 preinstall Tool.RUN 0\ntrue 0 postinstall Tool.RUN 0 loaded\n" +
		"true 0 postinstall Tool 0 loaded\ntrue 0 configure Tool 0 loaded\n"
	if got != want {
		t.Errorf("got\n%s", got)
	}
	shell(t, dir, `printf 'echo wrong model\r\nexit 1\r\n' > catalog/Tool/pfiles/checkinstall`)
	mustRefuse(t, fs, sources, importer.Options{Kernel: k, Root: "/alt"}, importer.ScriptFailed, "Tool checkinstall stopped the installation with status 1: wrong model")
}

func TestCorpusDepots(t *testing.T) {
	corpus := cmp.Or(os.Getenv("QUADRANT_CORPUS"), filepath.Join(testkit.Must(os.UserHomeDir()), ".cache/quadrant/corpus"))
	for _, c := range []struct {
		name, storage, expand, file, attributes string
		files                                   int
	}{
		{"depothelper-2.10-hppa.depot", "depothelper/depothelper-RUN", "cat", "/usr/local/bin/depothelper", "100700 0:3 1502704533", 7},
		{"hp16700-spi-1.depot", "SPI-tdk_SCK1/SPI-tdk_SCK1", "gzip -d", "/usr/sprockets/tools/custom/SPI-tdk_SCK1/libSPI-tdk_SCK1.sl", "100777 2:2 1082435098", 3},
	} {
		if _, err := os.Stat(filepath.Join(corpus, c.name)); err != nil {
			t.Skip("the corpus is absent; see QUADRANT_CORPUS")
		}
		fs := newFS(t, vfs.Options{})
		report := mustImport(t, fs, []importer.Source{importer.Host(filepath.Join(corpus, c.name))}, asGuest)
		s := testkit.Must(testkit.Must(fs.Lookup(root, c.file)).Stat())
		if got := fmt.Sprintf("%o %d:%d %d", s.Mode, s.UID, s.GID, s.Mtime/1e9); got != c.attributes || len(report.Paths) != c.files {
			t.Errorf("%s: got %s, and %q", c.name, got, report.Paths)
		}
		for _, name := range report.Paths {
			if read(fs, name) != string(shell(t, corpus, fmt.Sprintf("tar xOf %s %s%s | %s", c.name, c.storage, name, c.expand))) {
				t.Errorf("%s has other contents", name)
			}
		}
	}
}
