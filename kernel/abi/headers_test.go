package abi_test

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit/golden"
)

const (
	headerDir = "../../assets/sdk/include/abi/"
	banner    = "/* Generated from kernel/abi/%s.go by `go generate ./kernel/...`. Do not edit. */\n/* clang-format off */\n"
)

var cTypes = map[string]string{
	"int8": "signed char", "uint8": "unsigned char", "byte": "char",
	"int16": "short", "uint16": "unsigned short", "int32": "int", "uint32": "unsigned int",
	"int64": "__extension__ long long", "uint64": "__extension__ unsigned long long",
	"float32": "float", "float64": "double",
}

// TestHeaders keeps the SDK's <abi/*.h> equal to this package.
func TestHeaders(t *testing.T) {
	paths, _ := filepath.Glob("*.go")
	fset := token.NewFileSet()
	files := map[string]*ast.File{}
	var all []*ast.File
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") || path == "doc.go" {
			continue
		}
		file, err := parser.ParseFile(fset, path, nil, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		files[strings.TrimSuffix(path, ".go")] = file
		all = append(all, file)
	}
	// Only constants and types matter here, so imports may stay unresolved.
	pkg, _ := (&types.Config{IgnoreFuncBodies: true, Error: func(error) {}}).Check("abi", fset, all, nil)
	w := writer{scope: pkg.Scope(), cNames: map[string]string{}, elastic: map[string]string{}}
	for _, file := range all {
		for _, decl := range declarations(file, token.TYPE) {
			w.cNames[decl.Specs[0].(*ast.TypeSpec).Name.Name] = directive(decl.Doc, "c")
			w.elastic[decl.Specs[0].(*ast.TypeSpec).Name.Name] = directive(decl.Doc, "elastic")
		}
	}
	for name, file := range files {
		golden.Check(t, headerDir+name+".h", w.header(name, file))
	}
	stubs := fmt.Sprintf(banner, "syscall")
	for _, spec := range declarations(files["syscall"], token.CONST)[0].Specs {
		name := spec.(*ast.ValueSpec).Names[0].Name
		stubs += fmt.Sprintf("SYSCALL(%s, %s)\n", strings.TrimPrefix(name, "SYS_"), w.value(name))
	}
	golden.Check(t, headerDir+"stubs.h", stubs)
}

func declarations(file *ast.File, kind token.Token) (found []*ast.GenDecl) {
	for _, decl := range file.Decls {
		if gen, ok := decl.(*ast.GenDecl); ok && gen.Tok == kind {
			found = append(found, gen)
		}
	}
	return found
}

func directive(doc *ast.CommentGroup, name string) string {
	if doc != nil {
		for _, line := range doc.List {
			if value, ok := strings.CutPrefix(line.Text, "//abi:"+name+" "); ok {
				return value
			}
		}
	}
	return ""
}

type writer struct {
	scope   *types.Scope
	cNames  map[string]string
	elastic map[string]string // the prefix of the members of each elastic structure; see pstat.go
}

func (w writer) header(name string, file *ast.File) string {
	var b strings.Builder
	guard := "_ABI_" + strings.ToUpper(name) + "_H"
	fmt.Fprintf(&b, banner+"#ifndef %s\n#define %s\n", name, guard, guard)
	for _, decl := range declarations(file, token.CONST) {
		b.WriteString("\n")
		for _, spec := range decl.Specs {
			for _, id := range spec.(*ast.ValueSpec).Names {
				fmt.Fprintf(&b, "#define %s%s %s\n", directive(decl.Doc, "prefix"), id.Name, w.value(id.Name))
			}
		}
	}
	var structures string
	for _, decl := range declarations(file, token.TYPE) {
		if goName := decl.Specs[0].(*ast.TypeSpec).Name.Name; w.cNames[goName] != "" {
			structures += w.structure(goName)
		}
	}
	if structures != "" {
		b.WriteString("\n#ifndef __ASSEMBLER__\n#include <sys/types.h>\n")
		for _, group := range file.Comments {
			if include := directive(group, "include"); include != "" {
				fmt.Fprintf(&b, "#include <abi/%s.h>\n", include)
			}
		}
		b.WriteString(structures + "#endif\n")
	}
	return b.String() + "\n#endif\n"
}

func (w writer) value(name string) string {
	v, _ := constant.Int64Val(w.scope.Lookup(name).(*types.Const).Val())
	switch {
	case v < 0:
		return fmt.Sprintf("(%d)", v)
	case v > 0xffffffff:
		return fmt.Sprintf("%#xLL", v)
	case v > 0xffff:
		return fmt.Sprintf("%#x", v)
	}
	return fmt.Sprint(v)
}

// structure declares a type in C, with a check that the compiler lays it out to the same size.
// A header leaves it out by defining __abi_omit_ and its Go name, to give the C name to its 64-bit twin.
func (w writer) structure(goName string) string {
	cName := w.cNames[goName]
	fields := w.scope.Lookup(goName).Type().Underlying().(*types.Struct)
	var body strings.Builder
	for i := range fields.NumFields() {
		element, suffix := fields.Field(i).Type(), ""
		for array, ok := element.(*types.Array); ok; array, ok = element.(*types.Array) {
			element, suffix = array.Elem(), suffix+fmt.Sprintf("[%d]", array.Len())
		}
		decl := reflect.StructTag(fields.Tag(i)).Get("c")
		if name := fields.Field(i).Name(); decl == "" && name != "_" && w.elastic[goName] != "" {
			decl = w.elastic[goName] + strings.ToLower(name)
		} else if decl == "" {
			decl = fmt.Sprintf("__pad%d", i)
		}
		if w.elastic[goName] != "" && element.String() == "int64" {
			decl = "_T_LONG_T " + decl
		}
		if named, ok := element.(*types.Named); ok && !strings.Contains(decl, " ") {
			decl = w.cNames[named.Obj().Name()] + " " + decl
		} else if !strings.Contains(decl, " ") {
			decl = cTypes[element.String()] + " " + decl
		}
		fmt.Fprintf(&body, "    %s%s;\n", decl, suffix)
	}
	text := fmt.Sprintf("\n%s {\n%s};\n", cName, &body)
	if !strings.Contains(cName, " ") {
		text = fmt.Sprintf("\ntypedef struct {\n%s} %s;\n", &body, cName)
	}
	if w.elastic[goName] != "" {
		return text
	}
	packed := types.StdSizes{WordSize: 4, MaxAlign: 1}
	text += fmt.Sprintf("typedef char __abi_size_%s[sizeof(%s) == %d ? 1 : -1];\n", goName, cName, packed.Sizeof(fields))
	return fmt.Sprintf("\n#ifndef __abi_omit_%s%s#endif\n", goName, text)
}
