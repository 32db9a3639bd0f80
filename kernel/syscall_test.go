package kernel

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// TestHandlersReadWhatRowsSay keeps the kinds true, since what is done to an argument may depend on them alone.
func TestHandlersReadWhatRowsSay(t *testing.T) {
	kindsOf := map[string]string{
		"int": "dxu", "uint": "duxo", "flags": "xo", "descriptor": "f", "signal": "g", "pointer": "ps", "size": "z",
		"long": "lz", "word": "a", "wide": "q", "offset": "lq_",
	}
	functions := map[string]*ast.FuncDecl{}
	for _, name := range testkit.Must(filepath.Glob("sys_*.go")) {
		for _, decl := range testkit.Must(parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)).Decls {
			if function, ok := decl.(*ast.FuncDecl); ok && function.Recv == nil {
				functions[function.Name.Name] = function
			}
		}
	}
	for _, call := range &syscalls {
		if call.handler == nil {
			continue
		}
		name := filepath.Ext(runtime.FuncForPC(reflect.ValueOf(call.handler).Pointer()).Name())[1:]
		for node := range ast.Preorder(functions[name]) {
			// A shorter call that shares the handler leaves the last arguments zero.
			if method, i := argumentRead(node); method != "" && i < len(call.kinds) && !strings.Contains(kindsOf[method], call.kinds[i:i+1]) {
				t.Errorf("%s reads a.%s(%d), but the kinds of %s are %q", name, method, i, call.name, call.kinds)
			}
		}
	}
}

// argumentRead recognises an expression such as a.pointer(1).
func argumentRead(node ast.Node) (method string, index int) {
	call, ok := node.(*ast.CallExpr)
	if !ok || len(call.Args) != 1 {
		return "", 0
	}
	selector, isMethod := call.Fun.(*ast.SelectorExpr)
	literal, isLiteral := call.Args[0].(*ast.BasicLit)
	if !isMethod || !isLiteral || fmt.Sprint(selector.X) != "a" {
		return "", 0
	}
	return selector.Sel.Name, testkit.Must(strconv.Atoi(literal.Value))
}

// commonCalls returns functions that make the calls which programs make most, from a thread that runs no program.
func commonCalls() map[string]func() {
	k := testkit.Must(New(Config{FS: testkit.Must(vfs.New(vfs.Options{}))}))
	p := k.init().newChild(k.fresh())
	p.memory = &addressSpace{k: k, space: k.arena.NewSpace(), users: 1}
	buffer := testkit.Must(p.mapRegion(mem.Region{Length: mem.PageSize, Prot: allRights}, false))
	t := p.newThread()
	call := func(number uint32, words ...uint32) {
		for i, word := range words {
			t.setReg(regArg0-i, word)
		}
		t.setReg(regNumber, number)
		t.syscall()
	}
	call(abi.SYS_pipe)
	return map[string]func(){
		"getpid": func() { call(abi.SYS_getpid) },
		"error":  func() { call(abi.SYS_close, 9) },
		"pipe": func() {
			call(abi.SYS_write, 1, buffer, 64)
			if call(abi.SYS_read, 0, buffer, 100); t.reg(regRet0) != 64 {
				panic("the pipe lost data")
			}
		},
	}
}

func TestCommonCallsDoNotAllocate(t *testing.T) {
	for name, call := range commonCalls() {
		if n := testing.AllocsPerRun(100, call); n != 0 {
			t.Errorf("%s allocates %v times", name, n)
		}
	}
}

func BenchmarkCommonCalls(b *testing.B) {
	for name, call := range commonCalls() {
		b.Run(name, func(b *testing.B) {
			for b.ReportAllocs(); b.Loop(); {
				call()
			}
		})
	}
}
