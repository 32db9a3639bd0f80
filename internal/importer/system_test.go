package importer_test

import (
	"testing"

	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func TestASystemIsRefusedOnRequest(t *testing.T) {
	archiveOf := func(name string) []importer.Source {
		return sourceOf(shell(t, t.TempDir(), "mkdir -p $(dirname "+name+"); echo x >"+name+"; tar cf - *"))
	}
	fs, options := newFS(t, vfs.Options{}), importer.Options{NoSystem: true}
	for _, name := range []string{"sbin/init", "backup/usr/lib/dld.sl"} {
		mustRefuse(t, fs, archiveOf(name), options, importer.System, name)
		mustImport(t, fs, archiveOf(name), importer.Options{})
	}
	mustImport(t, fs, archiveOf("mysbin/init"), options)
}
