package api_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit/golden"
)

const module = "github.com/quadrant-emu/quadrant/"

// output runs a command in the root of the repository, and returns its lines.
func output(t *testing.T, name string, args ...string) []string {
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Stderr = root, t.Output()
	text, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

func TestConstantsAndVariablesStay(t *testing.T) {
	compiled := map[string]string{}
	for _, line := range output(t, "go", "list", "-export", "-f", `{{if ne .Name "main"}}{{.ImportPath}} {{.Export}}{{end}}`,
		"./assets/...", "./cpu/...", "./format/...", "./kernel/...", "./netbridge/...") {
		name, file, _ := strings.Cut(line, " ")
		compiled[name] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(name string) (io.ReadCloser, error) { return os.Open(compiled[name]) })
	var lines []string
	for name, file := range compiled {
		if file == "" || slices.Contains(strings.Split(name, "/"), "internal") {
			continue
		}
		p, err := packages.Import(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, item := range valuesOf(p) {
			lines = append(lines, strings.TrimPrefix(name, module)+": "+item)
		}
	}
	golden.CheckGrowth(t, "testdata/values.txt", lines)
}

func valuesOf(p *types.Package) (items []string) {
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		kind := types.TypeString(object.Type(), func(p *types.Package) string { return path.Base(p.Path()) })
		switch object := object.(type) {
		case *types.Const:
			items = append(items, fmt.Sprintf("const %s %s = %s", name, kind, object.Val().ExactString()))
		case *types.Var:
			items = append(items, fmt.Sprintf("var %s %s", name, kind))
		}
	}
	return items
}

func TestJavaScriptAPIOnlyGrows(t *testing.T) {
	if _, err := os.Stat(root + "/node_modules/typescript"); err != nil {
		t.Skip("needs npm ci")
	}
	golden.CheckGrowth(t, "testdata/javascript.txt", output(t, "node", "test/api/declarations.js"))
}
