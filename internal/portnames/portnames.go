// Package portnames knows which commands come with the ports, so that a machine without them can
// say where to get what a script lacks.
package portnames

import (
	"path"
	"slices"
	"strings"
)

// commands are those that scripts use, by the port that has them.
var commands = map[string]string{
	"awk": "awk gawk", "bc": "bc dc", "bzip2": "bzip2 bunzip2 bzcat", "gzip": "gzip gunzip gzcat zcat", "less": "less",
	"lua": "lua luac", "make": "make", "mksh": "mksh", "sed": "sed", "sqlite": "sqlite3", "tar": "tar",
	"vim": "vi vim view ex", "compress": "compress uncompress", "cpio": "cpio", "ftp": "ftp", "m4": "m4", "mandoc": "mandoc nroff",
	"patch": "patch", "w3m": "w3m",
}

// OfCommand returns the port that has a command, or "".
func OfCommand(name string) string {
	for port, list := range commands {
		if slices.Contains(strings.Fields(list), path.Base(name)) {
			return port
		}
	}
	return ""
}
