package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/cc"
	"github.com/quadrant-emu/quadrant/internal/ports"
)

func init() {
	commands["cc"] = command{"compile C into HP-UX programs and shared libraries", runCC}
}

const ccHelp = `usage: quadrant cc [OPTION...] FILE...

Compiles C and assembly with hppa-linux-gnu-gcc, and links HP-UX SOM files.
It takes gcc's options, and the usual ones of HP's cc and ld.

  -c, -S, -E       stop at an object, at assembly, or after preprocessing
  -o FILE          name the output (default a.out)
  -shared, -b      make a shared library, from code compiled with -fPIC or +z
  -lNAME, -LDIR    link libNAME.sl or libNAME.a from DIR or the guest's /usr/lib
  -Wl,OPTION,...   linker options: +h NAME, +b PATH, +s, +I FUNCTION, -E, -N, -z
  --no-ports       leave out the ports' headers and libraries, such as X11's

docs/reference/sdk.md has the rest.
`

func runCC(args []string) int {
	if slices.Contains(args, "--help") {
		fmt.Print(ccHelp)
		return 0
	}
	err := compile(args)
	if err == nil {
		return 0
	}
	if !errors.Is(err, cc.ErrReported) {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			fmt.Fprintln(os.Stderr, "quadrant cc:", line)
		}
	}
	return 1
}

func compile(args []string) error {
	base, err := image.Base()
	if err != nil {
		return err
	}
	if i := slices.Index(args, "--no-ports"); i >= 0 {
		args = slices.Delete(args, i, i+1)
	} else if base, err = ports.Over(base); err != nil {
		return err
	}
	compiler, err := cc.New(base)
	if err != nil {
		return err
	}
	return compiler.Run(args)
}
