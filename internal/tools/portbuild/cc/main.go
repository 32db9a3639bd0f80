// Command cc is quadrant cc for the ports' builds. They run it tens of thousands of times, and it starts in a
// fraction of the time that the whole command line takes.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/cc"
)

func main() {
	debug.SetGCPercent(1000) // most runs end before a collection could pay
	if err := compile(os.Args[1:]); err != nil {
		if !errors.Is(err, cc.ErrReported) {
			fmt.Fprintln(os.Stderr, "quadrant cc:", err)
		}
		os.Exit(1)
	}
}

func compile(args []string) error {
	base, err := image.Base()
	if err != nil {
		return err
	}
	compiler, err := cc.New(base)
	if err != nil {
		return err
	}
	return compiler.Run(args)
}
