// Package api_test keeps the promise that a released API stays: its listings may gain lines, never lose them.
// The one exception is the correction of a wrong value, for which the line is taken out by hand.
package api_test

//go:generate go test -update

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit/golden"
)

const (
	root    = "../.."
	listing = "testdata/api.txt"
)

var unlisted = []string{"internal", "test", "testdata", "node_modules", "build", "dist", ".git"}

func TestAPIOnlyGrows(t *testing.T) {
	var lines []string
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains(unlisted, entry.Name()):
			return filepath.SkipDir
		case !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err == nil && file.Name.Name != "main" {
			for _, item := range exports(file) {
				lines = append(lines, strings.TrimPrefix(filepath.ToSlash(filepath.Dir(path)), root+"/")+": "+item)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	golden.CheckGrowth(t, listing, lines)
}

// signature leaves out the names of parameters, which may change.
func signature(f *ast.FuncType) string {
	list := func(fields *ast.FieldList) string {
		var kinds []string
		if fields != nil {
			for _, field := range fields.List {
				kinds = append(kinds, slices.Repeat([]string{types.ExprString(field.Type)}, max(len(field.Names), 1))...)
			}
		}
		return "(" + strings.Join(kinds, ", ") + ")"
	}
	return strings.TrimSuffix(list(f.Params)+" "+list(f.Results), " ()")
}

func exports(file *ast.File) (items []string) {
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			name := decl.Name.Name
			if decl.Recv != nil {
				name = strings.TrimPrefix(types.ExprString(decl.Recv.List[0].Type), "*") + "." + name
			}
			if decl.Name.IsExported() && token.IsExported(name) {
				items = append(items, "func "+name+signature(decl.Type))
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				items = append(items, specExports(decl.Tok, spec)...)
			}
		}
	}
	return items
}

func specExports(kind token.Token, spec ast.Spec) (items []string) {
	if values, ok := spec.(*ast.ValueSpec); ok {
		for _, name := range values.Names {
			if name.IsExported() {
				items = append(items, kind.String()+" "+name.Name)
			}
		}
	}
	named, ok := spec.(*ast.TypeSpec)
	if !ok || !named.Name.IsExported() {
		return items
	}
	structure, ok := named.Type.(*ast.StructType)
	if !ok {
		// An interface is one line, because a new method would break those who implement it.
		return []string{"type " + named.Name.Name + " " + types.ExprString(named.Type)}
	}
	items = []string{"type " + named.Name.Name + " struct"}
	for _, field := range structure.Fields.List {
		for _, name := range field.Names {
			if name.IsExported() {
				items = append(items, "field "+named.Name.Name+"."+name.Name+" "+types.ExprString(field.Type))
			}
		}
	}
	return items
}
