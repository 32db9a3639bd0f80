// Package xlibs knows the X and Motif libraries that the ports supply, so that a message can say how to get one.
package xlibs

import (
	"path"
	"regexp"
)

// Advice tells a user who lacks one of them what to do.
const Advice = "X11 and Motif come with Quadrant's ports: build them with \"make ports\", or use a release that has them"

var name = regexp.MustCompile(`^lib(X11|Xau|Xext|Xt|Xmu|Xm|Mrm|ICE|SM|Xp|Xtst)\.`)

// Has reports whether the library with this name or path is among them.
func Has(library string) bool { return name.MatchString(path.Base(library)) }
