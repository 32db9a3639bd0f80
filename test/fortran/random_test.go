package fortran_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/test/internal/guest"
)

// The types of item, as testdata/cases.c and cases.f90 number them.
const (
	integer1 = iota
	integer2
	integer4
	integer8
	real4
	real8
	real16
	logical
	character
	complex8
)

type item struct {
	kind  int
	image string // in hexadecimal
}

// A statement is a WRITE, or with input a READ.
type statement struct {
	format string
	words  []int
	items  []item
	input  string
}

func (s statement) String() string {
	text := fmt.Sprintln(s.format) + fmt.Sprintln(strings.Trim(fmt.Sprint(s.words), "[]")) + fmt.Sprintln(len(s.items))
	for _, item := range s.items {
		text += fmt.Sprintf("%d\n%s\n", item.kind, item.image)
	}
	return text + fmt.Sprintln(strings.Count(s.input, "\n")) + s.input
}

// number favours ties, carries and the limits of G's ranges.
func (c chance) number() float64 {
	x := c.Float64() * math.Pow10(c.between(-6, 9))
	switch c.IntN(12) {
	case 0:
		x = []float64{0, 0, math.Inf(1), math.NaN(), 5e-324, math.MaxFloat64}[c.IntN(6)]
	case 1, 2:
		x = float64(c.IntN(200)) / 16
	case 3:
		x = math.Pow10(c.between(-4, 8))
	case 4:
		x = math.Pow10(c.between(-4, 8)) * (1 - c.Float64()*math.Pow10(-c.between(1, 7)))
	case 5:
		x = c.Float64() * math.Pow10(c.between(-120, 120))
	}
	if c.oneIn(3) {
		return -x
	}
	return x
}

// quad widens a double to 128 bits, with random bits at the end if it is ordinary.
func (c chance) quad(x float64) string {
	bits := math.Float64bits(x)
	exponent, low := bits>>52&0x7ff, bits<<60
	switch exponent {
	case 0:
	case 0x7ff:
		exponent = 0x7fff
	default:
		exponent += 16383 - 1023
		low |= c.Uint64() >> 4 * uint64(c.IntN(2))
	}
	return fmt.Sprintf("%016X%016X", bits&(1<<63)|exponent<<48|bits<<12>>16, low)
}

func (c chance) item(kind int) item {
	switch kind {
	case real4:
		return item{kind, fmt.Sprintf("%08X", math.Float32bits(float32(c.number())))}
	case real8:
		return item{kind, fmt.Sprintf("%016X", math.Float64bits(c.number()))}
	case real16:
		return item{kind, c.quad(c.number())}
	case complex8:
		return item{kind, c.item(real4).image + c.item(real4).image}
	case logical:
		return item{kind, fmt.Sprintf("%08X", c.IntN(2))}
	case character:
		return item{kind, fmt.Sprintf("%X", c.letters("abcXYZ '*", 7))}
	}
	digits := fmt.Sprintf("%016X", uint64(int64(c.Uint64())>>c.between(0, 70)))
	return item{kind, digits[16-2<<kind:]}
}

func (c chance) kindFor(e edit) int {
	switch {
	case strings.Contains("IBOZ", e.name), e.name == "G" && c.oneIn(8):
		return c.between(integer1, integer8)
	case e.name == "L":
		return logical
	case e.name == "A":
		return character
	}
	return c.between(real4, real16)
}

func (c chance) digits(most int) string { return c.letters("0123456789", c.between(1, most)) }

func (c chance) sign() string { return []string{"", "", "-", "+"}[c.IntN(4)] }

func (c chance) realText() string {
	text := c.sign() + []string{c.digits(5), c.digits(3) + ".", "." + c.digits(4), c.digits(3) + "." + c.digits(20)}[c.IntN(4)]
	if c.oneIn(3) {
		text += c.pick("E E+ E- e D d- Q + -") + c.digits(1)
	}
	return text
}

// field makes the input for a descriptor. A few are not valid.
func (c chance) field(e edit, kind int) string {
	var text string
	switch {
	case kind == character:
		return c.letters("abc ,'/", or(e.w, 7))
	case kind == logical:
		text = c.pick("T F t .T .false. TRUE f")
	case e.name == "B" || e.name == "O" || e.name == "Z":
		text = c.letters(map[string]string{"B": "01", "O": "01234567", "Z": "0189aAfF"}[e.name], c.between(1, 2<<kind))
	case kind <= integer8:
		text = c.sign() + c.digits(2<<kind)
	default:
		text = c.realText()
	}
	switch {
	case len(text) > e.w:
		text = c.letters("01", e.w)
	case c.oneIn(30):
		text = ""
	case c.oneIn(80):
		text = "?"
	case len(text) < e.w && c.oneIn(8):
		return text + ","
	case len(text) < e.w && c.oneIn(6):
		text += " "
	}
	return fmt.Sprintf("%*s", e.w, text)
}

// misrounded reports whether gfortran 12 may take a REAL*4 for the power of ten just above it.
func misrounded(e edit, value item) bool {
	if value.kind != real4 || e.name != "EN" && e.name != "G" {
		return false
	}
	bits, _ := strconv.ParseUint(value.image, 16, 32)
	power := math.Log10(math.Abs(float64(math.Float32frombits(uint32(bits)))))
	gap := math.Ceil(power) - power
	return gap > 0 && gap < 1e-7
}

// movesTwice reports whether T or TL ever adjoins another move, which gfortran 12 gets wrong.
func movesTwice(edits []edit) bool {
	again := unrolled(edits[reversion(edits):])
	moves, back := 0, false
	for _, e := range append(unrolled(edits), again...) {
		switch e.name {
		case "T", "TL":
			moves, back = moves+1, true
		case "X", "TR":
			moves++
		case ":", "S", "SP", "SS", "P", "BN", "BZ", "/":
		default:
			moves, back = 0, false
		}
		if back && moves > 1 {
			return true
		}
	}
	return false
}

// formatted runs a random format, to find the types that it takes and the input that it reads.
func (c chance) formatted(reading bool) statement {
	edits := c.edits(reading, 0)
	for movesTwice(edits) {
		edits = c.edits(reading, 0)
	}
	s := statement{format: formatText(edits), words: compileFormat(edits)}
	count := c.between(1, 8)
	for pass := unrolled(edits); len(s.items) < count; pass = unrolled(edits[reversion(edits):]) {
		for _, e := range pass {
			switch {
			case e.takesItem() && len(s.items) < count:
				next := c.item(c.kindFor(e))
				if misrounded(e, next) {
					next = c.item(real8)
				}
				s.items = append(s.items, next)
				if reading {
					s.input += c.field(e, next.kind)
				}
			case e.name == "X" || e.name == "TR":
				s.input += strings.Repeat("#", e.w)
			case e.name == "/":
				s.input += "\n"
			}
		}
		s.input += "\n"
	}
	if !reading {
		s.input = ""
	}
	return s
}

func (c chance) constant(kind int) string {
	switch {
	case kind == character && c.oneIn(3):
		return c.letters("abc", c.between(1, 9))
	case kind == character:
		return "'" + strings.ReplaceAll(c.letters("ab ,/'\"\n", c.IntN(10)), "'", "''") + "'"
	case kind == logical:
		return c.pick("T F .true. .F. .tuesday")
	case kind == complex8:
		return "(" + c.realText() + []string{",", " , ", ",\n"}[c.IntN(3)] + c.realText() + ")"
	case kind <= integer8:
		return c.sign() + c.digits(2<<kind)
	}
	return c.realText()
}

func (c chance) listDirected() statement {
	s := statement{format: "*"}
	for range c.between(1, 6) {
		kind, repeat := c.between(integer1, complex8), 1
		separator := []string{" ", ",", " , ", "\n", ",\n", "\t", "\n\n  "}[c.IntN(7)]
		if c.oneIn(5) {
			repeat = c.between(1, 3)
			s.input += fmt.Sprint(repeat, "*")
		}
		switch {
		case c.oneIn(30):
			s.input += "/"
		case c.oneIn(10) && (repeat > 1 || s.input == "" || strings.HasSuffix(s.input, ",")):
			separator = ","
		default:
			s.input += c.constant(kind)
		}
		s.input += separator
		for range repeat {
			s.items = append(s.items, c.item(kind))
		}
	}
	if s.input += "\n"; c.oneIn(20) {
		s.items = append(s.items, c.item(integer4))
	}
	return s
}

var endOfCase = regexp.MustCompile(`(?s).*?status \d\n`)

func TestRandomStatementsAgreeWithGfortran(t *testing.T) {
	if _, err := exec.LookPath("gfortran"); err != nil {
		t.Skip("there is no gfortran to compare with")
	}
	oracle := filepath.Join(t.TempDir(), "oracle")
	flags := []string{"-cpp", "-std=legacy", "-ffree-line-length-none", "-o", oracle, "testdata/cases.f90"}
	if output, err := exec.Command("gfortran", flags...).CombinedOutput(); err != nil {
		t.Fatalf("gfortran: %v\n%s", err, output)
	}
	program, count := build(t, "cases", "-lcl"), 500
	if guest.Full() {
		count = 20000
	}
	for name, generate := range map[string]func(chance) statement{
		"write": func(c chance) statement { return c.formatted(false) },
		"read":  func(c chance) statement { return c.formatted(true) },
		"list":  chance.listDirected,
	} {
		t.Run(name, func(t *testing.T) {
			c := chance{rand.New(rand.NewPCG(77, 90))}
			statements := make([]statement, count)
			var input strings.Builder
			for i := range statements {
				statements[i] = generate(c)
				input.WriteString(statements[i].String())
			}
			command := exec.Command(oracle)
			command.Stdin = strings.NewReader(input.String())
			want, err := command.CombinedOutput()
			if err != nil {
				t.Fatalf("the oracle: %v\n%s", err, want[max(0, len(want)-900):])
			}
			m := machineWith(t, program)
			for _, argv := range [][]string{{guest.ProgramPath}, {guest.ProgramPath, "compiled"}} {
				if name != "list" || len(argv) == 1 {
					compare(t, statements, m.Run(kernel.Command{Argv: argv}, input.String()), string(want))
				}
			}
		})
	}
}

func compare(t *testing.T, statements []statement, result guest.Result, oracle string) {
	t.Helper()
	got, want := endOfCase.FindAllString(result.Stdout, -1), endOfCase.FindAllString(oracle, -1)
	if len(got) != len(statements) || len(want) != len(statements) {
		t.Fatalf("of %d cases, libcl ran %d and gfortran %d\n%s", len(statements), len(got), len(want), result.Stderr)
	}
	different := 0
	for i, s := range statements {
		if got[i] != want[i] {
			if different++; different <= 12 {
				t.Errorf("%s with %v, input %q:\n got %q\nwant %q", s.format, s.items, s.input, got[i], want[i])
			}
		}
	}
	t.Logf("%d of %d differ; gfortran completes %d", different, len(statements), strings.Count(oracle, "status 1\n"))
}
