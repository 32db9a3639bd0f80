package shell

import (
	"archive/tar"
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// A product has one fileset, RUN. A file whose name has no slash is one of that fileset's control scripts.
type product struct {
	tag, revision string
	files         map[string]string
}

const sayTag = `echo $SW_CONTROL_TAG $SW_SOFTWARE_SPEC $(cat $SW_ROOT_DIRECTORY/opt/tool/version 2>/dev/null)`

func tool(revision string, more ...string) product {
	files := map[string]string{"/opt/tool/version": revision + "\n", "/opt/tool/only" + revision: "", "/opt/shared": "tool\n"}
	for i := 0; i < len(more); i += 2 {
		files[more[i]] = more[i+1]
	}
	return product{"Tool", revision, files}
}

var game = product{"Game", "1.0", map[string]string{"/opt/game": "play\n", "/opt/shared": "game\n"}}

// serialDepot returns a depot whose INDEX begins with the given objects.
func serialDepot(objects string, products ...product) []byte {
	index, members := "distribution\nlayout_version 1.0\n"+objects, map[string]string{}
	for i, p := range products {
		folder := p.tag
		if i > 0 && products[0].tag == p.tag {
			folder += ".2"
		}
		index += fmt.Sprintf("product\ntag %s\nrevision %s\ncontrol_directory %s\ntitle \"The \\\"%[1]s\\\"\"\ndirectory /opt\n", p.tag, p.revision, folder) +
			"description \"one\nfileset\n\"\nsubproduct\ntag All\ncontents RUN\nfileset\ntag RUN\nstate available\n"
		info := ""
		for _, name := range slices.Sorted(maps.Keys(p.files)) {
			var sum depot.Checksum
			_, _ = sum.Write([]byte(p.files[name]))
			class, place := "file", path.Join(folder, "RUN", name)
			if !path.IsAbs(name) {
				class, place = "control_file", "catalog/"+place
			}
			info += fmt.Sprintf("%s\npath %s\ncksum %d\nmode 0644\n", class, name, sum.Sum())
			members[place] = p.files[name]
		}
		members["catalog/"+folder+"/RUN/INFO"] = info
	}
	members[depot.IndexPath] = index
	var data bytes.Buffer
	archive := tar.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(members)) {
		_ = archive.WriteHeader(&tar.Header{Name: name, Size: int64(len(members[name])), Mode: 0o644})
		_, _ = archive.Write([]byte(members[name]))
	}
	_ = archive.Close()
	return data.Bytes()
}

// withDepots returns a machine that has them as /tmp/a, /tmp/b and so on.
func withDepots(t *testing.T, depots ...[]byte) *guest.Machine {
	m := guest.New(t, guest.Options{})
	for i, data := range depots {
		m.WriteFile("/tmp/"+string(rune('a'+i)), data, 0o644)
	}
	return m
}

func asRoot(script string) kernel.Command {
	root := kernel.Root()
	return kernel.Command{Argv: []string{"sh", "-c", "exec 2>&1; PATH=$PATH:/usr/sbin; " + script}, User: &root}
}

// rootSees runs a script, and compares the words of each line that is not a comment.
func rootSees(t *testing.T, m *guest.Machine, script string, want ...string) {
	t.Helper()
	var got []string
	for line := range strings.Lines(m.Run(asRoot(script), "").Stdout) {
		if words := strings.Fields(line); len(words) > 0 && (words[0] != "#" || strings.Contains(line, "Bundle")) {
			got = append(got, strings.Join(words, " "))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s\nprinted\n%s\nwant\n%s", script, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

const (
	loose = "# Product(s) not contained in a Bundle:"
	// everything shows each file that an installation might touch.
	everything = `find /opt /var /tmp /usr/local ! -type d | xargs ls -ld | cut -c1-41,55-; find /opt /var /usr/local -type d; cat /opt/shared /opt/tool/* /var/adm/sw/products/INDEX`
)

func TestInstallListAndRemove(t *testing.T) {
	var scripts []string
	for _, tag := range strings.Fields("checkinstall preinstall postinstall configure checkremove unconfigure preremove postremove") {
		scripts = append(scripts, tag, sayTag)
	}
	const specification = " Tool.RUN,l=/opt,r=2.0,a=,v="
	m := withDepots(t, serialDepot("", tool("2.0", scripts...), game))
	if result := m.Shell("swlist=/usr/sbin/swlist; $swlist -s /tmp/a; /usr/sbin/swinstall -s /tmp/a Game; ls /var/tmp"); !strings.HasSuffix(result.Stdout, "The \"Tool\"\n") ||
		!strings.Contains(result.Stderr, "only the superuser") {
		t.Errorf("a user got %+v", result)
	}
	rootSees(t, m, `swinstall -p -s /tmp/a Tool; swlist`, "checkinstall"+specification, "* Would install Tool.RUN,r=2.0")
	rootSees(t, m, `cd /tmp; swinstall -s a \*; echo $?`, "checkinstall"+specification, "preinstall"+specification, "postinstall"+specification+" 2.0",
		"configure"+specification+" 2.0", "* Installed Game.RUN,r=1.0", "* Installed Tool.RUN,r=2.0", "0")
	rootSees(t, m, `swlist -a revision; swlist -a state Tool; swlist -l file G\*; grep -c ^product /var/adm/sw/products/INDEX`,
		loose, "Game 1.0", "Tool 2.0", "Tool.RUN configured", "Game.RUN: /opt/game", "Game.RUN: /opt/shared", "2")
	rootSees(t, m, `for s in Tool.All.RUN 'Tool,r>1.10' Tool,r=2.\* 'Tool,r<2.0' Tool.MAN; do swlist -l product $s; done`, `Tool 2.0 The "Tool"`, `Tool 2.0 The "Tool"`,
		`Tool 2.0 The "Tool"`, `swlist: there is no software "Tool,r<2.0" installed`, `swlist: there is no software "Tool.MAN" installed`)
	rootSees(t, m, `swremove -x verbose=0 Tool,r=2.0; find /opt -type f`, "checkremove"+specification+" 2.0", "unconfigure"+specification+" 2.0",
		"preremove"+specification+" 2.0", "postremove"+specification, "/opt/game", "/opt/shared")
	rootSees(t, m, `swremove Game; swlist; find /opt /var/adm/sw /var/tmp /var/run -type f; grep -c ^product /var/adm/sw/products/INDEX`,
		"* Removed Game.RUN,r=1.0", "/var/adm/sw/products/INDEX", "0")
}

func TestRevisions(t *testing.T) {
	m := withDepots(t, serialDepot("", tool("1.9"), tool("1.10")))
	const show = "; swlist -l product -a revision; ls /opt/tool"
	rootSees(t, m, "swinstall -s /tmp/a Tool,r=1.9"+show, "* Installed Tool.RUN,r=1.9", "Tool 1.9", "only1.9", "version")
	rootSees(t, m, "swinstall -s /tmp/a Tool"+show, "* Installed Tool.RUN,r=1.10", "Tool 1.10", "only1.10", "version")
	rootSees(t, m, "swinstall -s /tmp/a Tool | cut -d\\; -f1; swinstall -s /tmp/a Tool,r=1.9 2>&1 | cut -d\\; -f1",
		"NOTE: Tool.RUN is installed already", "swinstall: Tool.RUN is installed in the later revision 1.10")
	rootSees(t, m, "swinstall -x allow_downdate=true -s /tmp/a Tool,r=1.9"+show, "* Installed Tool.RUN,r=1.9", "Tool 1.9", "only1.9", "version")
}

func TestBundlesAndOtherRoots(t *testing.T) {
	m := withDepots(t, serialDepot("bundle\ntag Tool\nrevision 7\ncontents Tool.RUN,r=1.0,a=,v=\n", tool("1.0", "configure", "echo configured"), game))
	rootSees(t, m, `swinstall -x verbose=0 -s /tmp/a \* @ /alt; swlist; swlist -a revision @ /alt; swlist -l fileset -a state @ /alt; cat /alt/opt/game`,
		"# Bundle(s):", "Tool 7", loose, "Game 1.0", "Game.RUN configured", "Tool.RUN installed", "play")
	rootSees(t, m, `swconfig Tool @ /alt; swlist -a state Tool.RUN @ /alt; swremove Tool.RUN @ /alt; ls /alt/var/adm/sw/products`,
		"configured", "Tool.RUN configured", "* Removed Tool.RUN,r=1.0", "Game", "INDEX")
}

func TestFailedInstallLeavesNothing(t *testing.T) {
	good := serialDepot("", game, tool("2.0"))
	for says, failing := range map[string][]byte{
		"does not match its checksum":    bytes.Replace(good, []byte("play\n"), []byte("plaY\n"), 1),
		"cut short":                      good[:len(good)/2+100],
		"it is not a depot":              []byte("some text\n"),
		"checkinstall script of Tool":    serialDepot("", game, tool("2.0", "checkinstall", "exit 1")),
		"has left it out":                serialDepot("", tool("2.0", "checkinstall", "exit 3")),
		"preinstall script of Tool":      serialDepot("", game, tool("2.0", "preinstall", "exit 1")),
		"undone":                         serialDepot("", tool("2.0", "configure", "exit 1", "unpreinstall", "echo undone")),
		"postinstall script of Tool":     serialDepot("", game, tool("2.0", "postinstall", "exit 1", "/usr/local/new/deep/file", "")),
		"configure script of Tool":       serialDepot("", game, tool("2.0", "configure", "exit 1")),
		"interrupted":                    serialDepot("", game, tool("2.0", "postinstall", "kill -TERM $(ps -C swinstall -o pid=)")),
		"/usr/local/bin: Is a directory": serialDepot("", game, tool("2.0", "/usr/local/bin", "")),
	} {
		for _, earlier := range []string{"ln -s /etc/motd /opt/shared", "swinstall -s /tmp/b Tool"} {
			m := withDepots(t, failing, serialDepot("", tool("1.0")))
			m.Run(asRoot(earlier), "")
			before := m.Run(asRoot(everything), "").Stdout
			if result := m.Run(asRoot(`swinstall -s /tmp/a \*`), ""); result.Code != 1 || !strings.Contains(result.Stdout, says) {
				t.Errorf("got %+v; want %q", result, says)
			}
			checkOutput(t, "after "+says+", the machine", m.Run(asRoot(everything), "").Stdout, before)
		}
	}
}

func TestImportedProductsAreInTheDatabase(t *testing.T) {
	m, data := withDepots(t), serialDepot("", tool("1.0", "configure", ":", "preremove", "echo going"), game)
	if _, err := importer.Run(m.FS(), []importer.Source{importer.Data("depot", bytes.NewReader(data), int64(len(data)))}, importer.Options{}, nil); err != nil {
		t.Fatal(err)
	}
	rootSees(t, m, `chmod a-x /var/adm/sw/products/Tool/RUN/preremove; swlist -l fileset -a state; grep ^state /var/adm/sw/products/INDEX; swremove Tool; ls /opt/tool`,
		"Game.RUN configured", "Tool.RUN installed", "state configured", "state installed", "going", "* Removed Tool.RUN,r=1.0")
}

func TestInstallationOutlastsASnapshot(t *testing.T) {
	large := tool("1.0")
	for i := range 2000 {
		large.files[fmt.Sprint("/opt/tool/", i)] = "data"
	}
	m := withDepots(t, serialDepot("", large))
	process, err := m.Spawn(asRoot("exec swinstall -s /tmp/a Tool"))
	if err != nil {
		t.Fatal(err)
	}
	// The importer's stage is there only in the middle of its call.
	m.Until(func() (moved, done bool) {
		_, exited := process.Exited()
		files, _ := m.FS().ReadDir(&vfs.Caller{}, "/var/tmp")
		return true, exited || slices.ContainsFunc(files, func(f vfs.File) bool { return strings.HasPrefix(f.Name, ".quadrant-import") })
	})
	var saved bytes.Buffer
	if err := m.Snapshot(&saved, kernel.SnapshotOptions{}); err != nil {
		t.Fatal(err)
	}
	for _, process := range m.Restore(saved.Bytes()).Processes {
		m.Until(func() (moved, done bool) { _, exited := process.Exited(); return true, exited })
	}
	rootSees(t, m, `swlist -a revision; ls /opt/tool | wc -l; ls /var/tmp`, loose, "Tool 1.0", "2002")
}

// The script's own awk and sed are ports, without which it still reaches its usage.
func TestDepothelper(t *testing.T) {
	home, _ := os.UserHomeDir() // without one there is no corpus
	data, err := os.ReadFile(filepath.Join(cmp.Or(os.Getenv("QUADRANT_CORPUS"), filepath.Join(home, ".cache/quadrant/corpus")), "depothelper-2.10-hppa.depot"))
	if err != nil {
		t.Skip("the corpus is absent; see QUADRANT_CORPUS")
	}
	rootSees(t, withDepots(t, data), `swinstall -s /tmp/a depothelper; swlist; /usr/local/bin/depothelper -h 2>&1 | grep ^Syntax; swremove depothelper; swlist; find /usr/local -type f`,
		"* Installed depothelper.depothelper-RUN,r=2.10", loose, "depothelper 2.10 depothelper",
		"Syntax: depothelper [options] package[-version] [package[-version]...]", "* Removed depothelper.depothelper-RUN,r=2.10")
}
