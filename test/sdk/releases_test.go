package sdk_test

import (
	"bytes"
	"testing"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/cc"
)

func TestLibraryGetsPOSIXSignaturesFromEitherLibc(t *testing.T) {
	p := newProject(t)
	p.strict("+z -b -o libreentrant.sl reentrant.c")
	p.write("main.c", "int use_them(void); int main(void) { return use_them(); }")
	for _, libc := range []string{"libc.1", "libc.2"} {
		p.cc("main.c -L. -lreentrant -l:" + libc)
		p.expect(p.run("libreentrant.sl"), "")
	}
}

func TestHeadersComeFromTheMachine(t *testing.T) {
	p := newProject(t)
	p.write("main.c", "#include <X11/answer.h>\n#include <errno.h>\nANSWER ENOENT")
	base, err := image.Base()
	p.must(err)
	for _, answer := range []string{"41", "42"} {
		var built bytes.Buffer
		p.must(fsimage.Build(&built, []fsimage.File{
			{Path: "/usr/include/X11/answer.h", Data: []byte("#define ANSWER " + answer)},
			{Path: "/usr/include/errno.h", Data: []byte("#error the SDK's comes first")},
		}))
		layer, err := fsimage.Open(built.Bytes())
		p.must(err)
		machine, err := fsimage.Overlay(base, fsimage.Layer{Image: layer})
		p.must(err)
		p.compiler, err = cc.New(machine)
		p.must(err)
		p.compiler.Dir = p.dir
		p.contains(p.cc("-E -P main.c"), answer+" 2")
	}
}

func TestXWithoutThePortsSaysHowToGetThem(t *testing.T) {
	p := newProject(t)
	p.write("x.c", "void XOpenDisplay(void) {}")
	p.write("main.c", "void XOpenDisplay(void); int main(int argc, char **argv) { XOpenDisplay(); }")
	if _, err := p.try("main.c -lX11"); err == nil {
		t.Fatal("-lX11 was found")
	} else {
		p.contains(err.Error(), "make ports")
	}
	p.cc("+z -b -Wl,+h,/usr/lib/X11R5/libX11.1 -o libX11.sl x.c")
	p.cc("main.c -L. -lX11")
	p.contains(p.run("").Stderr, "/usr/lib/X11R5/libX11.1", "make ports", "Unresolved symbol: XOpenDisplay")
}
