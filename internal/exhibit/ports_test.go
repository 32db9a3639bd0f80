package exhibit

import (
	"archive/tar"
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// linked returns a program that imports a function, or a library that exports it, with a string in its data.
func linked(t *testing.T, magic som.Magic, function, text string, libraries ...string) string {
	d := &som.Dynamic{Exports: []som.Export{{Name: function, Type: som.ST_CODE}}}
	if magic.IsProgram() {
		d.CodeImports = []som.Import{{Name: function, Type: som.ST_CODE}}
		d.Exports = []som.Export{{Name: "main", Type: som.ST_CODE}, {Name: "_end", Type: som.ST_DATA}}
		libraries = append(libraries, "libc.1")
	}
	for _, name := range libraries {
		d.Libraries = append(d.Libraries, som.Library{Path: "/usr/lib/" + name})
	}
	file, err := som.Write(&som.Image{
		File: som.File{
			System: som.PARISC11, Magic: magic, Entry: som.TextAddress, Dynamic: d,
			Text: som.Segment{Addr: som.TextAddress}, Data: som.Segment{Addr: som.DataAddress},
		},
		Text: make([]byte, 1024), Data: append(append(make([]byte, 8), text...), make([]byte, 8-len(text)%8)...),
	})
	testkit.Check(t, err)
	return string(file)
}

// deskWithPorts has stand-ins. A content that begins with -> makes a link, and / a folder.
func deskWithPorts(t *testing.T) desk {
	const misc, sized = fontFolder + "misc/", fontFolder + "75dpi/"
	d := newDesk(t)
	catalogue := ports.Catalogue{Version: ports.CatalogueVersion, Scripts: []string{"build"}}
	var files []fsimage.File
	for _, port := range []struct {
		name, needs string
		files       map[string]string
	}{
		{"awk", "", map[string]string{"/usr/local/bin/gawk": script, "/usr/bin/awk": "->../local/bin/gawk", "/usr/local/share/awk/lib": "x"}},
		{"games", "", map[string]string{"/usr/games/worm": "#!/usr/bin/sh\nsed 1q\n", "/usr/games/rain": script, "/var/games/score": "0", "/var/games/saved": "/"}},
		{"libx11", "xproto", map[string]string{
			"/usr/lib/libX11.3": linked(t, som.SHL_MAGIC, "XOpenDisplay", "-*-*-*-r-*"), "/usr/lib/libX11.1": "->libX11.3", "/usr/include/X11/Xlib.h": "x",
		}},
		{"motif", "libx11", map[string]string{
			"/usr/lib/libXm.4": linked(t, som.SHL_MAGIC, "XmCreate", "", "libX11.3"), "/usr/lib/libMrm.4": linked(t, som.SHL_MAGIC, "MrmOpen", ""),
			managerPath: linked(t, som.SHARE_MAGIC, "XOpenDisplay", "", "libXm.4"), "/usr/lib/X11/app-defaults/Mwm": "*fontList: -*-helvetica-bold-r-*\n",
			"/usr/bin/X11/demo": script, "/usr/local/share/applications/demo.desktop": "Name=Demo\nExec=demo\n",
		}},
		{"sed", "", map[string]string{"/usr/bin/sed": script}},
		{"xfonts", "", map[string]string{
			misc + "6x13.pcf": "a", misc + "cursor.pcf": "b", misc + "l2.pcf": "f",
			misc + "fonts.dir": "3\n6x13.pcf -misc-fixed-medium-r\ncursor.pcf cursor\nl2.pcf -misc-fixed-medium-r-iso8859-2\n",
			sized + "helv.pcf": "c", sized + "tim.pcf": "d", sized + "cour.pcf": "e", sized + "fonts.alias": "hp8.7x13 \"-dt-interface user-medium\"\n\"-dt-interface user-medium\" -adobe-courier-medium\n",
			sized + "fonts.dir": "3\nhelv.pcf -adobe-helvetica-bold\ntim.pcf -adobe-times-bold\ncour.pcf -adobe-courier-medium\n",
		}},
		{"xproto", "", map[string]string{"/usr/include/X11/X.h": "x"}},
		{"xserver", "", map[string]string{serverPath: linked(t, som.SHARE_MAGIC, "exit", managerPath+"\x00/tmp/.X11-unix")}},
	} {
		p := &ports.Port{Name: port.name, Needs: strings.Fields(port.needs), Sources: []ports.Source{{Package: "p", File: port.name + ".tar", SHA256: "5e"}}}
		port.files[p.Documents()+"/SOURCE"] = "5e"
		for name, content := range port.files {
			file := fsimage.File{Path: name, Mode: 0o555, Data: []byte(content)}
			if target, ok := strings.CutPrefix(content, "->"); ok {
				file = fsimage.File{Path: name, Mode: abi.S_IFLNK | 0o755, Target: target}
			}
			if content == "/" {
				file = fsimage.File{Path: name, Mode: abi.S_IFDIR | 0o777}
			} else {
				p.Files = append(p.Files, name)
			}
			files = append(files, file)
		}
		for _, name := range []string{p.LicenceFile(), ports.SourceFolder + "/" + p.Recipe(), ports.SourceFolder + "/" + p.Sources[0].File, ports.SourceFolder + "/build"} {
			d.put("built/"+name, name)
		}
		catalogue.Ports = append(catalogue.Ports, p)
	}
	var err error
	catalogue.Index, err = writeImage(hostFolder(d.at("built/ports")), files, nil)
	testkit.Check(t, err)
	text, _ := json.Marshal(catalogue)
	d.put("built/"+ports.CatalogueFile, string(text))
	d.ports, err = ports.Open(os.DirFS(d.at("built")))
	testkit.Check(t, err)
	return d
}

// portFilesIn lists the last part of the name of each of the ports' files that an exhibit has.
func (d desk) portFilesIn(output string) string {
	_, tree := open(d.T, d.at(output))
	var names []string
	for _, port := range d.ports.Ports {
		for _, name := range append(port.Files, "/var/games/saved") {
			if _, err := tree.Lookup(superuser, name); err == nil && !slices.Contains([]string{"SOURCE", fontList, aliasList}, path.Base(name)) {
				names = appendNew(names, path.Base(name))
			}
		}
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func TestAnExhibitGetsWhatItUsesOfThePorts(t *testing.T) {
	set := deskWithPorts(t).ports
	const x = "6x13.pcf X cursor.pcf"
	client := func(text string) string { return linked(t, som.SHARE_MAGIC, "XOpenDisplay", text, "libX11.1") }
	for _, c := range []struct{ name, program, setting, files, display string }{
		{name: "a plain script", program: "#!/usr/bin/sh\n# sed is not used\necho no rain\n"},
		{name: "a pipeline", program: "#!/usr/bin/sh\nif ! x=$(ls | /bin/sed 1q); then A=b awk 1; fi\n", files: "awk gawk lib sed"},
		{name: "an interpreter", program: "#!/usr/bin/awk -f\n", files: "awk gawk lib"},
		{name: "a port's script", program: script, setting: `"command": "ls; worm"`, files: "saved score sed worm"},
		{name: "a call of system", program: linked(t, som.SHARE_MAGIC, "system", "rain is falling\x00sed -e s/a/b/ %s"), files: "sed"},
		{name: "a request", program: script, setting: `"ports": ["games", "gawk"]`, files: "awk gawk lib rain saved score sed worm"},
		{name: "a refusal", program: "#!/usr/bin/sh\nsed 1q\n", setting: `"ports": false`},
		{name: "libX11 unused", program: linked(t, som.SHARE_MAGIC, "exit", "", "libX11.1"), files: "libX11.1 libX11.3"},
		{name: "an X program", program: client(""), files: x + " libX11.1 libX11.3", display: `{"frameless":true}`},
		{name: "a locale", program: client(""), setting: `"env": {"LANG": "pl_PL.iso88592"}`, files: x + " l2.pcf libX11.1 libX11.3", display: `{"frameless":true}`},
		{name: "no display", program: client(""), setting: `"display": false`, files: "libX11.1 libX11.3"},
		{name: "Xlib linked in", program: linked(t, som.SHARE_MAGIC, "exit", "/usr/spool/sockets/X11/\x00hp8.7x13\x00*-Times-*"),
			files: "6x13.pcf X cour.pcf cursor.pcf tim.pcf", display: `{"frameless":true}`},
		{name: "a choice of fonts", program: client("-*-%s-bold-r-*"),
			files: "6x13.pcf X cour.pcf cursor.pcf helv.pcf l2.pcf libX11.1 libX11.3 tim.pcf", display: `{"frameless":true}`},
		{name: "a desktop", program: client(""), setting: `"display": {"depth": 24}`,
			files: "6x13.pcf Mwm X cursor.pcf helv.pcf libX11.1 libX11.3 libXm.4 mwm", display: `{"depth":24}`},
		{name: "a hidden program", program: script, setting: `"display": {"frameless": true}`,
			files: "6x13.pcf Mwm X cour.pcf cursor.pcf helv.pcf l2.pcf libMrm.4 libX11.1 libX11.3 libXm.4 tim.pcf", display: `{"frameless":true}`},
		{name: "all", program: script, setting: `"ports": true, "display": true`, display: `{}`,
			files: "6x13.pcf Mwm X awk cour.pcf cursor.pcf demo demo.desktop gawk helv.pcf l2.pcf lib libMrm.4 libX11.1 libX11.3 libXm.4 mwm rain saved score sed tim.pcf worm"},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := newDesk(t)
			d.ports = set
			d.put("program", c.program)
			result, err := d.pack("out", strings.TrimSuffix(`"files": ["program"],`+c.setting, ","))
			testkit.Check(t, err)
			if got := d.portFilesIn("out"); got != c.files {
				t.Errorf("it has %q, want %q", got, c.files)
			}
			if got, _ := json.Marshal(result.Manifest.Display); string(got) != c.display && (c.display != "" || result.Manifest.Display != nil) {
				t.Errorf("its display is %s, want %s", got, c.display)
			}
			// Packing it again adds nothing, and loses nothing.
			again, err := d.packFile(d.at("out/"+manifestName), "again")
			testkit.Check(t, err)
			if !slices.Equal(listing(t, d.at("out")), listing(t, d.at("again"))) || len(again.Notes) > 0 {
				t.Errorf("packed again, it has other files, the images %q and the notes %q", again.Manifest.Images, again.Notes)
			}
		})
	}
}

func TestPortsComeWithTheirLicencesAndSource(t *testing.T) {
	d := deskWithPorts(t)
	d.put("program", linked(t, som.SHARE_MAGIC, "XOpenDisplay", "", "libX11.1"))
	result, err := d.pack("out", `"files": ["program"]`)
	testkit.Check(t, err)
	m, tree := open(t, d.at("out"))
	if !slices.Equal(m.Command, Command{result.Start}) || guestText(t, tree, fontFolder+"misc/"+fontList) != "2\n6x13.pcf -misc-fixed-medium-r\ncursor.pcf cursor\n" ||
		guestText(t, tree, fontFolder+"75dpi/"+fontList) != "0\n" {
		t.Errorf("it starts %q, or lists fonts that it lacks", m.Command)
	}
	want := strings.Fields(`README.txt licences/libx11.txt licences/xfonts.txt licences/xproto.txt licences/xserver.txt source/build source/libx11.port
		source/libx11.tar source/xfonts.port source/xfonts.tar source/xproto.port source/xproto.tar source/xserver.port source/xserver.tar`)
	if got, _ := filesIn(os.DirFS(d.at("out/ports"))); !slices.Equal(got, want) {
		t.Errorf("the folder has %q", got)
	}
	if !bytes.Contains(contents(t, d.at("out/"+pageName)), []byte(`content="ports/README.txt"`)) {
		t.Error("the page does not lead to the source")
	}

	for range 2 {
		_, err = d.pack("one.html", `"files": ["program"]`)
		testkit.Check(t, err)
	}
	var got []string
	for archive := tar.NewReader(bytes.NewReader(contents(t, d.at("one-source.tar")))); ; {
		header, err := archive.Next()
		if err != nil {
			break
		} else if header.FileInfo().Mode()&fs.ModeDir == 0 {
			got = append(got, header.Name)
		}
	}
	if !slices.Equal(got, want) || bytes.Contains(contents(t, d.at("one.html")), []byte("ports/")) {
		t.Errorf("the archive has %q", got)
	}
	d.put("mine-source.tar", "mine")
	_, err = d.pack("mine.html", `"files": ["program"]`)
	wantError(t, err, "mine-source.tar exists")

	testkit.Check(t, os.RemoveAll(d.at("built/"+ports.SourceFolder)))
	if result, err = d.pack("out", `"files": ["program"]`); err != nil || !strings.Contains(strings.Join(result.Notes, ""), "-ports-source.tar") {
		t.Errorf("with no source at hand: %v, %v", result, err)
	}
}

func TestASnapshotBringsItsDisplayAndWhatItsFilesUse(t *testing.T) {
	d := deskWithPorts(t)
	tree, err := (&packer{}).openTree(nil)
	testkit.Check(t, err)
	testkit.Check(t, tree.WriteFile(superuser, "/tmp/program", []byte(linked(t, som.SHARE_MAGIC, "XOpenDisplay", "sed -n", "libX11.1")), 0o755))
	k, err := kernel.New(kernel.Config{FS: tree, Display: &kernel.DisplayConfig{Width: 320, Height: 200, Frameless: true}})
	testkit.Check(t, err)
	var saved bytes.Buffer
	testkit.Check(t, k.Snapshot(&saved, kernel.SnapshotOptions{}))
	d.put("saved", saved.String())
	result, err := d.pack("out", `"snapshot": "saved"`)
	testkit.Check(t, err)
	if got := d.portFilesIn("out"); got != "6x13.pcf X cursor.pcf libX11.1 libX11.3 sed" || *result.Manifest.Display != (Display{Width: 320, Height: 200, Depth: 8, Frameless: true}) {
		t.Errorf("it has %s, and the display %+v", got, result.Manifest.Display)
	}
}

func TestMistakesWithPorts(t *testing.T) {
	with, without := deskWithPorts(t), newDesk(t)
	_, err := with.pack("out", `"ports": ["sed",`+"\n"+`"emacs"]`)
	wantError(t, err, "line 3: emacs is neither a port nor a command of one: choose from awk, games")
	_, err = with.pack("out", `"display": false`, `"kiosk": {"demo": [{"click": [1, 2]}]}`)
	wantError(t, err, "line 3: the demo has steps for a display")
	_, err = without.pack("out", `"ports": true`)
	wantError(t, err, "line 2: the ports have not been built")
	_, err = without.pack("out", `"display": true`)
	wantError(t, err, "line 2: a display needs the X server")
	without.put("program", linked(t, som.SHARE_MAGIC, "exit", "Xlib: connection to"))
	_, err = without.pack("out", `"files": ["program"]`)
	wantError(t, err, "program needs a display", "make ports")
}
