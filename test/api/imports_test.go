package api_test

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

// layers orders the project's folders from the bottom up, as the architecture page does. A package belongs to the
// longest name that it lies under, and may import its own layer and those below.
var layers = [][]string{
	{"kernel/abi", "kernel/network", "internal/ownfolder", "internal/plaintext", "internal/portnames", "internal/profile", "internal/wire", "internal/xlibs"},
	{"cpu", "format", "internal/archive", "netbridge"},
	{"assets", "internal/disklayout", "kernel/loader", "kernel/vfs"},
	{"internal/swcall", "kernel/internal"},
	{"kernel"},
	{"internal"},
	{"cmd", "wasm"},
	{"internal/tools", "web"},
	{"internal/testkit", "test"},
}

// apart are folders of one layer that do not import each other.
var apart = []string{"cpu", "format", "netbridge"}

func place(dir string) (folder string, layer int) {
	for i, folders := range layers {
		for _, name := range folders {
			if strings.HasPrefix(dir+"/", name+"/") && len(name) > len(folder) {
				folder, layer = name, i
			}
		}
	}
	return folder, layer
}

func mayImport(from, to string) error {
	fromFolder, fromLayer := place(from)
	toFolder, toLayer := place(to)
	switch {
	case fromFolder == "" || toFolder == "":
		return fmt.Errorf("%s imports %s, and one of them is in no layer", from, to)
	case toLayer > fromLayer:
		return fmt.Errorf("%s imports %s, which is above it", from, to)
	case fromFolder != toFolder && slices.Contains(apart, fromFolder) && slices.Contains(apart, toFolder):
		return fmt.Errorf("%s imports %s, but %s and %s are kept apart", from, to, fromFolder, toFolder)
	}
	return nil
}

func TestTheRuleOfImports(t *testing.T) {
	for pair, allowed := range map[[2]string]bool{
		{"format/core", "kernel/abi"}:         true,
		{"cmd/quadrant", "internal/exhibit"}:  true,
		{"format/core", "kernel/vfs"}:         false,
		{"format/som", "cpu/mem"}:             false,
		{"kernel/internal/socket", "kernel"}:  false,
		{"wasm", "internal/tools/stage"}:      false,
		{"internal/site", "internal/testkit"}: false,
		{"elsewhere", "kernel"}:               false,
	} {
		if err := mayImport(pair[0], pair[1]); (err == nil) != allowed {
			t.Errorf("%s importing %s: %v", pair[0], pair[1], err)
		}
	}
}

// Every file is read, whatever it is built for. Tests may import anything.
func TestImportsPointDown(t *testing.T) {
	const module = "github.com/quadrant-emu/quadrant/"
	skipped := []string{"testdata", "node_modules", "build", "dist", ".git"}
	checked := 0
	testkit.Check(t, filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains(skipped, entry.Name()) {
			return fs.SkipDir
		} else if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		from := path.Dir(strings.TrimPrefix(filepath.ToSlash(name), root+"/"))
		for _, spec := range testkit.Must(parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)).Imports {
			if to, ours := strings.CutPrefix(testkit.Must(strconv.Unquote(spec.Path.Value)), module); ours {
				checked++
				if err := mayImport(from, to); err != nil {
					t.Errorf("%s: %v", name, err)
				}
			}
		}
		return nil
	}))
	if checked == 0 {
		t.Error("found no imports of the project's packages")
	}
}
