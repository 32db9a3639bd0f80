package x11libs_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryNameLoads(t *testing.T) {
	d := newDesk(t, "libxm12", "libmrm", "libxmu")
	program := d.build("names.c -ldld")
	// One process cannot have both Motifs.
	for _, names := range []string{
		`/usr/lib/X11R4/libX11.sl /usr/lib/X11R4/libXt.sl /usr/lib/Motif1.1/libXm.sl /usr/lib/X11R5/libX11.sl
		/usr/lib/X11R5/libX11.1 /usr/lib/X11R5/libXt.1 /usr/lib/X11R5/libXext.1 /usr/lib/Motif1.2/libXm.sl
		/usr/lib/Motif1.2/libXm.1 /usr/lib/Motif1.2/libMrm.1 /usr/lib/libX11.1 /usr/lib/libXm.1 /lib/libXt.1
		/usr/lib/Motif1.2_R6/libXm.2 /usr/lib/libXm.3 /usr/contrib/X11R5/lib/libXmu.sl`,
		`/usr/lib/libXm.4 /usr/lib/Motif2.1/libXm.4 /usr/lib/libMrm.4 /usr/lib/libXm.sl /usr/lib/X11R6/libX11.2
		/usr/lib/libX11.3 /usr/lib/libXt.3 /usr/lib/libXext.3 /usr/lib/libICE.2 /usr/lib/X11R6/libSM.1
		/usr/lib/libXp.2 /usr/lib/libXtst.2 /usr/lib/libXau.sl /usr/contrib/X11R6/lib/libXmu.3`,
	} {
		d.succeed(program, strings.Fields(names)...)
	}
}

func TestEveryKindOfThreadsOnEitherLibc(t *testing.T) {
	d := newDesk(t, "xserver", "libxt")
	for _, libc := range []string{"libc.1", "libc.2"} {
		for _, threads := range []string{"", "-DDCE -lcma", "-DPOSIX -lpthread"} {
			t.Log(libc, threads)
			d.succeed(d.build("threads.c -lXt -lX11 " + threads + " -l:" + libc))
		}
	}
}

func TestOwnWidget(t *testing.T) {
	d := newDesk(t, "xserver", "libxm", "libxm12")
	d.succeed(d.build("subclass.c -lXt -lXm -lX11")) // in the wrong order
	d.succeed(d.build("subclass.c -DXM_PART_BC -l:libXm.1 -l:libXt.1 -l:libX11.1 -l:libc.1"))
}

func TestSmallLibraries(t *testing.T) {
	d := newDesk(t, "xserver", "xextras")
	d.succeed(d.build("small.c -lXtst -lXp -lSM -lICE -lXau -lX11"))
}

func driveSWT(d *desk, library []byte) {
	const path = "/tmp/libswt-motif.sl"
	d.WriteFile(path, library, 0o555)
	d.succeed(d.build("swt.c -ldld"), path)
}

func TestSWT(t *testing.T) {
	folder := os.Getenv("QUADRANT_CORPUS")
	if home, _ := os.UserHomeDir(); folder == "" {
		folder = filepath.Join(home, ".cache/quadrant/corpus")
	}
	library, err := os.ReadFile(filepath.Join(folder, "libswt-motif-3318.sl"))
	if err != nil {
		t.Skipf("there is no corpus: set QUADRANT_CORPUS (%v)", err)
	}
	driveSWT(newDesk(t, "xserver", "libxm"), library)
}

func TestSWTsTwin(t *testing.T) {
	d := newDesk(t, "xserver", "libxm")
	driveSWT(d, d.build("swt_twin.c +z -b -lXm -lXt -lX11 -lXp -lXtst"))
}
