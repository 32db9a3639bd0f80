// Package screenshot runs an exhibit for a moment, and takes the picture that other sites show for a link to it.
package screenshot

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"image/png"
	"maps"
	"slices"
	"time"

	"golang.org/x/image/draw"

	"github.com/quadrant-emu/quadrant/internal/drive"
	"github.com/quadrant-emu/quadrant/internal/engines"
	"github.com/quadrant-emu/quadrant/internal/exhibit"
	"github.com/quadrant-emu/quadrant/kernel"
)

const (
	// The size that sites ask for.
	width, height = 1200, 630
	margin        = 24

	glance = 100 * time.Millisecond
	// A machine that has been idle for so many glances is ready, and for so many more it will show nothing.
	stillGlances, blankGlances = 8, 50
	// longestMotion is how long a picture may keep changing before it is taken as it is.
	longestMotion  = 6 * time.Second
	longestSitting = time.Minute
)

var backdrop = image.NewUniform(rgb(0x2f4d5e))

// A shiftedClock runs at the host's pace, from another time.
type shiftedClock time.Duration

func (c shiftedClock) Now() time.Time { return time.Now().Add(time.Duration(c)) }

// Take is an exhibit.Camera. The machine has no network, and none of the host's files.
func Take(s exhibit.Sitting) (picture []byte, err error) {
	loop := drive.NewLoop()
	config := kernel.Config{FS: s.FS, Wake: loop.Wake}
	if config.Engine, err = engines.Named(""); err != nil {
		return nil, err
	}
	if !s.Start.IsZero() {
		config.Clock = shiftedClock(time.Until(s.Start))
	}
	if d := s.Display; d != nil {
		config.Display = &kernel.DisplayConfig{
			Width: cmp.Or(int(d.Width), width-2*margin), Height: cmp.Or(int(d.Height), height-2*margin), Depth: int(d.Depth), Frameless: d.Frameless,
		}
	}
	v := view{screen: newScreen(s.Terminal)}
	defer v.screen.close()
	begin := v.start
	if s.Saved != nil {
		begin = v.restore
	}
	if err = begin(config, s); v.machine != nil {
		defer func() { err = errors.Join(err, v.machine.Close()) }()
	}
	if err != nil {
		return nil, err
	}
	v.watch(loop)
	return v.develop()
}

// A view is what a visitor would see of a machine.
type view struct {
	machine  *kernel.Kernel
	terminal *kernel.Terminal // nil if a snapshot's program has none
	pipes    []*kernel.Output // which that program then writes to
	screen   *screen
	windows  image.Image // the latest that there were, since a program may close them and end
}

func (v *view) start(config kernel.Config, s exhibit.Sitting) (err error) {
	if v.machine, err = kernel.New(config); err != nil {
		return err
	}
	if v.terminal, err = v.machine.NewTerminal(); err != nil {
		return err
	}
	v.connect()
	command := kernel.Command{Argv: s.Command, Dir: s.Dir, User: &s.Who, Terminal: v.terminal, Init: s.Init}
	for _, name := range slices.Sorted(maps.Keys(s.Env)) {
		command.Env = append(command.Env, name+"="+s.Env[name])
	}
	if s.Command == nil && !s.Init {
		command.Argv, command.Path = []string{"-sh"}, "/usr/bin/sh"
	}
	_, err = v.machine.Spawn(command)
	return err
}

func (v *view) restore(config kernel.Config, s exhibit.Sitting) error {
	restored, err := kernel.Restore(config, s.Saved)
	if err != nil {
		return err
	}
	v.machine = restored.Kernel
	v.screen.write(restored.Data["screen"])
	for _, process := range restored.Processes {
		v.terminal = cmp.Or(process.Terminal, v.terminal)
		if process.Stdout != nil {
			v.pipes = append(v.pipes, process.Stdout)
		}
	}
	if v.terminal != nil {
		v.connect()
	}
	return nil
}

func (v *view) connect() {
	v.terminal.EmulateHP(false)
	v.terminal.Resize(v.screen.size())
}

// watch runs the machine until its picture is worth taking.
func (v *view) watch(loop *drive.Loop) {
	begun, buffer, idle := time.Now(), make([]byte, 4096), 0
	glanced, shown := begun, begun
	alarm := time.AfterFunc(glance, loop.Wake)
	defer alarm.Stop()
	loop.Run(v.machine, func() (moved, done bool) {
		if moved = v.print(buffer); moved {
			idle = 0
		}
		if time.Since(glanced) < glance {
			return moved, v.machine.Halted() != nil
		}
		glanced = time.Now()
		alarm.Reset(glance)
		if idle++; v.lookAtWindows() || slices.ContainsFunc(v.machine.Processes(), func(p kernel.ProcessInfo) bool { return p.State == "running" }) {
			idle = 0
		}
		// Once the X server has started, the terminal is not what the exhibit is about.
		if display := v.machine.Display(); v.windows == nil && (v.screen.isBlank() || display != nil && display.Running()) {
			shown = glanced
			return moved, idle >= blankGlances || time.Since(begun) > longestSitting
		}
		return moved, idle >= stillGlances || time.Since(shown) > longestMotion
	})
}

// print moves output to the screen by way of a buffer, and reports whether there was any.
func (v *view) print(buffer []byte) bool {
	n := 0
	if v.terminal != nil {
		n = v.terminal.Output(buffer)
		v.screen.print(buffer[:n])
	}
	for _, pipe := range v.pipes {
		piped, _ := pipe.Get(buffer) // its end is no more output
		v.screen.print(bytes.ReplaceAll(buffer[:piped], []byte("\n"), []byte("\r\n")))
		n += piped
	}
	return n > 0
}

// lookAtWindows reports whether they have changed.
func (v *view) lookAtWindows() bool {
	display := v.machine.Display()
	if display == nil || !display.Changed() {
		return false
	}
	update := display.Update()
	boxes := display.Desktop().Covered
	if len(boxes) == 0 {
		return false
	}
	var around image.Rectangle
	for _, box := range boxes {
		around = around.Union(box)
	}
	whole, windows := display.Screenshot(), image.NewRGBA(around)
	for _, box := range boxes {
		draw.Draw(windows, box, whole, box.Min, draw.Src)
	}
	v.windows = windows
	return len(update.Patches) > 0
}

func (v *view) develop() ([]byte, error) {
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	switch room := picture.Rect.Inset(margin); {
	case v.windows != nil:
		draw.Draw(picture, picture.Rect, backdrop, image.Point{}, draw.Src)
		fit(picture, room, v.windows)
	case v.screen.isBlank():
		return nil, errors.New("it shows nothing at its start")
	default:
		if err := v.screen.paint(picture, room); err != nil {
			return nil, err
		}
	}
	var file bytes.Buffer
	err := png.Encode(&file, picture)
	return file.Bytes(), err
}

// fit centres a picture in a room. It is enlarged only by a whole factor, which keeps its pixels sharp.
func fit(onto draw.Image, room image.Rectangle, picture image.Image) {
	from := picture.Bounds()
	scale, scaler := min(float64(room.Dx())/float64(from.Dx()), float64(room.Dy())/float64(from.Dy())), draw.Scaler(draw.CatmullRom)
	if scale >= 1 {
		scale, scaler = float64(int(scale)), draw.NearestNeighbor
	}
	size := image.Pt(int(float64(from.Dx())*scale), int(float64(from.Dy())*scale))
	corner := room.Min.Add(room.Size().Sub(size).Div(2))
	scaler.Scale(onto, image.Rectangle{Min: corner, Max: corner.Add(size)}, picture, from, draw.Over, nil)
}
