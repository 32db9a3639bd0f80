package docs

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

const emptyPage = "<head><title>Quadrant</title></head><body></body>"

// standInSite spares the test the build of the real site, which the commands only copy and serve.
var standInSite = map[string]string{"index.html": emptyPage, "single-file.html": emptyPage, "quadrant.js": "", "engine/engine.bin": "engine"}

// standInPrograms are the files that a reader would have made executable.
var standInPrograms = []string{"hello", "crash", "report"}

// standInFiles makes the files that the guide names, in the notation of [volumetest.Tree].
func standInFiles(t *testing.T) map[string]string {
	compile := func(source string, flags ...string) string {
		return string(guest.BuildSource(t, "#include <stdio.h>\n"+source, flags...))
	}
	hello := compile(`int main(void) { puts("Hello from HP-UX."); return 0; }`)
	clock := compile(`int main(void) { puts("tick tock"); return 0; }`)
	chart := compile(`void draw_chart(void) { puts("a chart"); }`, "-shared", "-fPIC", "-Wl,+h,/opt/chart/lib/libchart.sl")
	libraries := volumetest.Tree(t, map[string]string{"libchart.sl": chart})

	kit := archive(t, map[string]string{"kit/bin/hello": hello, "kit/data": string(testkit.Noise(1, 200_000))})
	tools := serialDepot(t, map[string]string{"editor": hello, "clock": clock})
	system := disktest.From(map[string]string{"etc/passwd": "root::0:3::/:/sbin/sh\n"})
	for name, content := range map[string]string{
		"sbin/init": hello, "usr/bin/hello": hello, "opt/clock/bin/clock": clock,
		"usr/lib/dld.sl": string(guest.StandInLoader(t)), "usr/lib/libchart.sl": chart,
	} {
		system[name] = disktest.File{Mode: 0o100755, Data: content}
	}
	return map[string]string{
		"hello":               hello,
		"hello.c":             "#include <stdio.h>\nint main(void) { puts(\"Hello from HP-UX.\"); return 0; }\n",
		"crash":               compile(`int main(void) { return *(volatile int *)0x30000000; }`),
		"report":              compile(`void draw_chart(void); int main(void) { draw_chart(); return 0; }`, filepath.Join(libraries, "libchart.sl")),
		"my-libs/libchart.sl": chart,
		"workshop.png":        "\x89PNG",
		"notes.sh":            "#!/bin/sh\necho notes\n",
		"clock.tar.gz":        archive(t, map[string]string{"clock/clock": clock, "clock/README": "A clock.\n"}, "-z"),
		"kit.tar.aa":          kit[:len(kit)/2],
		"kit.tar.ab":          kit[len(kit)/2:],
		"cut.tar":             kit[:len(kit)-50_000],
		"tools.depot":         tools,
		"apps.iso":            string(volumetest.ISO(t, map[string]string{"bin/clock": clock, "readme.txt": "Tools for HP-UX.\n", "tools.dep": tools})),
		"disk.img":            string(disktest.SystemDisk(system)),
	}
}

func archive(t *testing.T, files map[string]string, flags ...string) string {
	args := append(flags, "-cf", "-", "--sort=name", "--owner=0", "--group=0", "-C", volumetest.Tree(t, files), ".")
	return string(volumetest.Run(t, "tar", args...))
}

// serialDepot returns a depot in which each product has one program and a script that configures it.
func serialDepot(t *testing.T, programs map[string]string) string {
	files := map[string]string{"catalog/INDEX": "distribution\nlayout_version 1.0\n"}
	for _, name := range slices.Sorted(maps.Keys(programs)) {
		named := strings.NewReplacer("NAME", name).Replace
		files["catalog/INDEX"] += named("product\ntag NAME\nrevision 1.0\ntitle \"The NAME\"\nfileset\ntag RUN\n")
		files[named("catalog/NAME/RUN/INFO")] = named("control_file\npath configure\nfile\npath /opt/NAME/bin/NAME\nmode 0755\n")
		files[named("catalog/NAME/RUN/configure")] = named("echo The NAME is ready.\n")
		files[named("NAME/RUN/opt/NAME/bin/NAME")] = programs[name]
	}
	return archive(t, files)
}
