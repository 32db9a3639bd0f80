package guest

import (
	"path/filepath"
	"testing"
)

// standInSources is relative to a package of test/.
const standInSources = "../ownsystem/testdata"

// BuildStandIn builds a part of the stand-in for a user's own HP-UX, which takes nothing from Quadrant's
// libraries. An argument that is a C or assembly file names one of its sources.
func BuildStandIn(t testing.TB, args ...string) []byte {
	t.Helper()
	all := []string{"-O2", "-Wall", "-Wextra", "-Werror", "-ffreestanding", "-nostdlib", "-march=1.0"}
	for _, arg := range append(args, "call.S") {
		if ext := filepath.Ext(arg); ext == ".c" || ext == ".S" {
			arg = filepath.Join(standInSources, arg)
		}
		all = append(all, arg)
	}
	return Build(t, all...)
}

// StandInLoader builds a dld.sl that links in the guest, as HP's does.
func StandInLoader(t testing.TB) []byte {
	t.Helper()
	return BuildStandIn(t, "-shared", "-fPIC", "-fno-jump-tables", "-Wl,-e,link_program", "dld.c")
}
