package inspect

import (
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestScanShell(t *testing.T) {
	for script, want := range map[string]string{
		"x=\"`a \\\"^y|z\\\" | b`\"; c":                                 "a b c",
		": ${x=\"${y}/z\"}; a":                                          "a",
		"a x | b && c; d & e # f":                                       "a b c d e",
		"X=1 a 2>&1 >out; <in b; echo c":                                "a b",
		"if a; then b; elif ! c; then d; else e; fi":                    "a b c d e",
		"for x in y z; do a; done; while b\ndo c\ndone":                 "a b c",
		"case $1 in\n x|y) a;;\n (z) b\n;;\n *) ;;\nesac; c":            "a b c",
		"x=`a \\`b\\`` y=\"$(c \"$(d)\")\" z='`e`' w=$((f+1)) v=${g-h}": "a b c d",
		"a <<'END'; b\nc\nEND\nd <<-X\n\te\n\tX\nf":                     "a b d f",
		"f() { a; }; function g { b; }; alias h=i; f; g; h":             "a b",
		"AWK='/usr/bin/awk -F:'; $AWK x; $OTHER y; \"${AWK}\"":          "/usr/bin/awk",
		"exec a; nohup b; env X=1 c; xargs -n 1 d; command -v e":        "a b c env nohup xargs",
		"[[ -f x && y > z ]] && (a; b) || ((c = d)); e \\\n f":          "a b e",
		"echo $# it\\'s; x=$(case y in z) a;; esac); b":                 "a b",
	} {
		facts := scanShell(script)
		got := slices.DeleteFunc(slices.Sorted(maps.Keys(facts.commands)), func(name string) bool { return facts.defined[name] })
		if strings.Join(got, " ") != want {
			t.Errorf("%q uses %q, want %s", script, got, want)
		}
	}
}

func TestScanShellEndsOnAnything(t *testing.T) {
	pieces := strings.Fields("$( ) ( ` \\ \" ' << ;; case in esac $ ${ (( a x=$x$x # > 2")
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var script strings.Builder
		for range 30 {
			script.WriteString(pieces[random.IntN(len(pieces))] + []string{"", " ", "\n"}[random.IntN(3)])
		}
		scanShell(script.String())
	}
	if facts := scanShell("a; " + strings.Repeat("$(", maxScript/2)); !facts.commands["a"] {
		t.Error("deep nesting hid a command")
	}
}

func TestBuiltinsAreTheShells(t *testing.T) {
	table, err := os.ReadFile("../../assets/sh/builtins.def")
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(`BUILTIN\("([^"]+)"`).FindAllStringSubmatch(string(table), -1) {
		if !slices.Contains(shellBuiltins, match[1]) {
			t.Errorf("%s is not known as a built-in", match[1])
		}
	}
}
