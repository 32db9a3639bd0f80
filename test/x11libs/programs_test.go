package x11libs_test

import (
	"image/color"
	"path"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// scripts use the programs that draw nothing by themselves. Each must succeed.
var scripts = map[string]string{
	"x11perf": "x11perf -repeat 1 -reps 1 -rect10 | grep reps",
	"xwd":     "xwd -root -silent -out /tmp/screen && test $(wc -c </tmp/screen) -gt 786432",
	"xwud": `xwd -root -silent | xwud &
		for try in 1 2 3 4 5 6 7 8 9; do sleep $try; xwd -silent -name 'xwud: xwdump' -out /tmp/copy && exit; done; false`,
	"uil": "echo 'module m object o: XmLabel {}; end module;' >/tmp/m.uil && uil -o /tmp/m.uid /tmp/m.uil && test -s /tmp/m.uid",
}

func TestEachProgram(t *testing.T) {
	if !guest.Full() {
		t.Skip("runs when QUADRANT_FULL=1")
	}
	for _, file := range newDesk(t, "xserver").image.Files() {
		name := path.Base(file.Path)
		if path.Dir(file.Path) != "/usr/bin/X11" || name == "X" || name == "mwm" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			if script := scripts[name]; script == "" {
				d.expectPicture(name)
			} else if result := d.Shell(script); result.Status != (kernel.Status{}) {
				t.Errorf("%+v", result)
			}
		})
	}
}

// expectPicture waits until the command has drawn in a window, and checks that it has not complained.
func (d *desk) expectPicture(command string) {
	_, err := d.Spawn(kernel.Command{Argv: []string{"sh", "-c", "exec 2>/tmp/errors; " + command}})
	d.must(err)
	drawn := d.Until(func() (moved, done bool) { return false, d.hasPicture() })
	if errors := d.ReadFile("/tmp/errors"); !drawn || len(errors) > 0 {
		d.t.Errorf("drawn: %v\n%s", drawn, errors)
	}
}

func (d *desk) hasPicture() bool {
	display := d.Display()
	if !display.Changed() {
		return false
	}
	display.Update()
	windows := display.Desktop().Windows
	if len(windows) == 0 {
		return false
	}
	screen, colours := display.Screenshot(), map[color.RGBA]bool{}
	area := windows[0].Bounds.Intersect(screen.Bounds())
	for y := area.Min.Y; y < area.Max.Y && len(colours) < 2; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			colours[screen.RGBAAt(x, y)] = true
		}
	}
	return len(colours) > 1
}
