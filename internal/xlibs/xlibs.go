// Package xlibs knows the X and Motif libraries that the ports supply, so that a message can say how to get one.
package xlibs

import (
	"path"
	"strings"
)

// Advice tells a user who lacks one of them what to do.
const Advice = "X11 and Motif come with Quadrant's ports: build them with \"make ports\", or use a release that has them"

// Has reports whether the library with this name or path is among them.
func Has(library string) bool {
	name, _, hasSuffix := strings.Cut(path.Base(library), ".")
	switch name {
	case "libX11", "libXau", "libXext", "libXt", "libXmu", "libXm", "libMrm", "libICE", "libSM", "libXp", "libXtst":
		return hasSuffix
	}
	return false
}
