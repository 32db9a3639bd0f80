package kernel

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/internal/testkit/golden"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/graph"
	"github.com/quadrant-emu/quadrant/kernel/internal/socket"
)

const (
	schemaPath = "testdata/snapshot-schema.txt"
	valuesPath = "testdata/snapshot-values.txt"
)

// savedValues has every constant of the enumerations that a snapshot holds, under a name that never changes.
var savedValues = map[string]any{
	"call.new": callNew, "call.entered": callEntered, "call.cleared": callCleared, "call.begun": callBegun,
	"socket.idle": socket.Idle, "socket.listening": socket.Listening, "socket.connecting": socket.Connecting,
	"socket.connected": socket.Connected,
	"step.off":         stepOff, "step.armed": stepArmed, "step.done": stepDone,
}

// plainIntegers are the saved types that are no enumerations of ours: their values are HP-UX's, or quantities.
var plainIntegers = []reflect.Type{
	reflect.TypeFor[abi.Errno](), reflect.TypeFor[abi.Signal](), reflect.TypeFor[sigset](), reflect.TypeFor[time.Duration](),
}

func surveyState() graph.Survey { return new(saver).codec().Survey(reflect.TypeFor[*savedState]()) }

// TestGeneratedSchema keeps the kernel's state savable, and stored snapshots readable: the schema may gain
// entries, but to lose one takes a new snapshot version and a migration.
func TestGeneratedSchema(t *testing.T) {
	survey := surveyState()
	for _, fault := range survey.Faults {
		t.Errorf("a snapshot cannot hold the kernel: %s", fault)
	}
	stored, _ := os.ReadFile(schemaPath)
	for _, entry := range survey.Schema.Lost(graph.ParseSchema(string(stored))) {
		t.Errorf("stored snapshots have %q, which is gone", entry)
	}
	if !t.Failed() {
		golden.Check(t, schemaPath, survey.Schema.String())
	}
}

// TestGeneratedValues keeps the meaning of the numbers in stored snapshots.
func TestGeneratedValues(t *testing.T) {
	values, listed := graph.Schema{}, map[reflect.Type]int{}
	for name, value := range savedValues {
		values[name] = fmt.Sprintf("%d", value)
		listed[reflect.TypeOf(value)]++
	}
	for _, integer := range surveyState().Integers {
		if !slices.Contains(plainIntegers, integer) && (listed[integer] == 0 || listed[integer] != countConstants(t, integer)) {
			t.Errorf("%v is saved: list all its constants in savedValues, or the type in plainIntegers", integer)
		}
	}
	stored, _ := os.ReadFile(valuesPath)
	for name, value := range graph.ParseSchema(string(stored)) {
		if values[name] != value {
			t.Errorf("in stored snapshots %s is %s, but now it is %q", name, value, values[name])
		}
	}
	if !t.Failed() {
		golden.Check(t, valuesPath, values.String())
	}
}

// countConstants counts the names in the groups of constants that begin with one of the type.
func countConstants(t *testing.T, of reflect.Type) (n int) {
	module := strings.TrimSuffix(reflect.TypeFor[Kernel]().PkgPath(), "kernel")
	paths, _ := filepath.Glob(filepath.Join("..", strings.TrimPrefix(of.PkgPath(), module), "*.go"))
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for _, decl := range file.Decls {
			if group, ok := decl.(*ast.GenDecl); ok && group.Tok == token.CONST {
				if name, ok := group.Specs[0].(*ast.ValueSpec).Type.(*ast.Ident); ok && name.Name == of.Name() {
					n += len(group.Specs)
				}
			}
		}
	}
	return n
}
