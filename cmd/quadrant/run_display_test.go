//go:build unix

package main

import (
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDisplayFlags(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("DISPLAY", filepath.Join(dir, "absent")+":0")
	for flags, want := range map[string]string{
		"":                                      "unset",
		"--display 640x480":                     ":0.0",
		"--display 640x480x24":                  ":0.0",
		"--display 640":                         "such as 1024x768x8",
		"--display 640x480x16":                  "8 or 24",
		"--display 9999x480x8":                  "from 64 to 4096",
		"--display host":                        "cannot reach the X server",
		"--screenshot a.png":                    "add --display",
		"--display 64x64 --screenshot-after 1s": "needs --screenshot",
		"--display 64x64 --screenshot none/a.png": "--screenshot none/a.png",
	} {
		_, stdout, stderr := quadrant(t, dir, "", append(strings.Fields("run "+flags), "sh", "-c", "echo ${DISPLAY-unset}")...)
		if !strings.Contains(stdout+stderr, want) {
			t.Errorf("%s gives %q, without %q", flags, stdout+stderr, want)
		}
	}
}

func readPicture(t *testing.T, name string) image.Image {
	t.Helper()
	file, err := os.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func TestScreenshotStopsTheMachine(t *testing.T) {
	dir := t.TempDir()
	for _, flags := range []string{"--display 100x70x8 --save s --no-host sleep 999", "--restore s --no-host"} {
		status, _, stderr := quadrant(t, dir, "", strings.Fields("run --screenshot a.png --screenshot-after 50ms "+flags)...)
		if status != 0 || readPicture(t, filepath.Join(dir, "a.png")).Bounds() != image.Rect(0, 0, 100, 70) {
			t.Errorf("%s: status %d, or the wrong size: %s", flags, status, stderr)
		}
		os.Remove(filepath.Join(dir, "a.png"))
	}
}

func TestScreenshotAtTheEnd(t *testing.T) {
	const script = "/usr/bin/X11/x11perf -bg red -fg red -repeat 1 -reps 50 -rect10 >/dev/null; sleep 1"
	built, _ := filepath.Abs("../../build/ports/site")
	for _, program := range []string{"X", "x11perf"} {
		if _, err := os.Stat(filepath.Join(built, "../hpux/usr/bin/X11", program)); err != nil {
			t.Skip("runs after make ports")
		}
	}
	t.Setenv("QUADRANT_PORTS", built)
	dir := t.TempDir()
	status, _, stderr := quadrant(t, dir, "", "run", "--display", "800x700x24", "--screenshot", "a.png", "sh", "-c", script)
	picture := readPicture(t, filepath.Join(dir, "a.png"))
	if window, root := picture.At(300, 300), picture.At(790, 300); status != 0 ||
		window != (color.RGBA{0xff, 0, 0, 0xff}) || root != (color.RGBA{0x2f, 0x4d, 0x5e, 0xff}) {
		t.Errorf("status %d, a window of %v on %v: %s", status, window, root, stderr)
	}
}
