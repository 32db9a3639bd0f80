package importer

// This file tells a whole HP-UX from other files.

import (
	"strings"

	"github.com/quadrant-emu/quadrant/internal/plaintext"
)

// refuseSystems carries out Options.NoSystem. A depot is meant to be installed, whatever it holds.
func (j *Job) refuseSystems() error {
	if !j.options.NoSystem {
		return nil
	}
	for _, b := range j.batches {
		for _, e := range b.entries {
			name := "/" + e.name
			if b.role == ordinary && (strings.HasSuffix(name, "/usr/lib/dld.sl") || strings.HasSuffix(name, "/sbin/init")) {
				return refuse(System, "it looks like an HP-UX system, since it has %s", plaintext.Printable(e.name))
			}
		}
	}
	return nil
}
