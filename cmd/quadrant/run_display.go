package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"github.com/quadrant-emu/quadrant/internal/hostx"
	"github.com/quadrant-emu/quadrant/kernel"
)

const hostDisplay = "host"

// displayOptions are the flags of run that give the machine a display, and take its picture.
type displayOptions struct {
	screen, screenshot string
	after              time.Duration
}

func (o *displayOptions) addFlags(flags *flag.FlagSet) {
	flags.StringVar(&o.screen, "display", "", "give X programs a screen of `WxHxD`, such as 1024x768x8, or with "+hostDisplay+" your own X server")
	flags.StringVar(&o.screenshot, "screenshot", "", "write the screen to the PNG `FILE` when the program ends")
	flags.DurationVar(&o.after, "screenshot-after", 0, "with --screenshot, stop the machine and do so after this `TIME`, such as 2s")
}

// config returns nil if the machine is to have no display, other than one that a snapshot brings.
func (o *displayOptions) config() (*kernel.DisplayConfig, error) {
	switch {
	case o.after != 0 && o.screenshot == "":
		return nil, errors.New("--screenshot-after needs --screenshot FILE")
	case o.after < 0:
		return nil, errors.New("--screenshot-after needs a time that is not negative")
	case o.screen == "":
		return nil, nil
	case o.screen == hostDisplay:
		return useHostDisplay()
	}
	parts := regexp.MustCompile(`^([1-9]\d{0,5})x([1-9]\d{0,5})(?:x([1-9]\d?))?$`).FindStringSubmatch(o.screen)
	if parts == nil {
		return nil, fmt.Errorf("--display %s: give a size and depth such as 1024x768x8, or %s", o.screen, hostDisplay)
	}
	var c kernel.DisplayConfig
	for i, number := range []*int{&c.Width, &c.Height, &c.Depth} {
		*number, _ = strconv.Atoi(parts[1+i]) // a missing depth is 0, the default
	}
	return &c, nil
}

func useHostDisplay() (*kernel.DisplayConfig, error) {
	name := os.Getenv("DISPLAY")
	if name == "" {
		return nil, errors.New("--display " + hostDisplay + ": DISPLAY is not set")
	}
	home, _ := os.UserHomeDir() // without one there is no cookie
	server, err := hostx.Open(name, cmp.Or(os.Getenv("XAUTHORITY"), filepath.Join(home, ".Xauthority")))
	if err != nil {
		return nil, fmt.Errorf("--display %s: %w", hostDisplay, err)
	}
	return &kernel.DisplayConfig{Remote: server.Connect}, nil
}

// photograph calls run, and then writes the screenshot if one is wanted.
func (o *displayOptions) photograph(k *kernel.Kernel, host *hostStreams, run func() (int, error)) (int, error) {
	if o.screenshot == "" {
		return run()
	}
	if k.Display() == nil {
		return 0, errors.New("--screenshot needs a screen: add --display 1024x768x8")
	}
	file, err := os.CreateTemp(filepath.Dir(o.screenshot), ".screenshot-")
	if err != nil {
		return 0, fmt.Errorf("--screenshot %s: %w", o.screenshot, err)
	}
	defer os.Remove(file.Name())
	defer file.Close()
	c := camera{display: k.Display()}
	if host.watch = c.watch; o.after > 0 {
		time.AfterFunc(o.after, func() { host.loop.Post(func() { host.paused = true }) })
	}
	status, err := run()
	if err != nil {
		return status, err
	}
	picture := c.display.Screenshot()
	if !host.paused && c.last != nil && len(c.display.Desktop().Covered) == 0 {
		picture = c.last
	}
	if err := errors.Join(png.Encode(file, picture), file.Chmod(0o644), file.Close()); err != nil {
		return status, err
	}
	return status, os.Rename(file.Name(), o.screenshot)
}

// A camera keeps the last picture that had windows in it, because many programs close theirs just before they end.
type camera struct {
	display          *kernel.Display
	last             *image.RGBA
	windows, covered int
	closed           time.Time // when either of those last fell
}

func (c *camera) watch() {
	// Windows that go within this time of each other count as going together.
	const closingTime = 500 * time.Millisecond
	desktop, covered := c.display.Desktop(), 0
	for _, box := range desktop.Covered {
		covered += box.Dx() * box.Dy()
	}
	if covered > c.covered {
		c.closed = time.Time{}
	} else if covered < c.covered || len(desktop.Windows) < c.windows {
		c.closed = time.Now()
	}
	c.windows, c.covered = len(desktop.Windows), covered
	if !c.display.Changed() || covered == 0 || time.Since(c.closed) < closingTime {
		return
	}
	update := c.display.Update()
	if bounds := image.Rect(0, 0, update.Width, update.Height); c.last == nil || c.last.Rect != bounds {
		c.last = image.NewRGBA(bounds)
	}
	for _, patch := range update.Patches {
		draw.Draw(c.last, patch.Rect, patch, patch.Rect.Min, draw.Src)
	}
}
