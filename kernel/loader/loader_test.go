package loader

import (
	"encoding/binary"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/format/som"
)

const variableAt = som.DataAddress + variables

var (
	userDynamic = som.Dynamic{
		Libraries:   needs("/usr/lib/liba.sl"),
		DataImports: []som.Import{{Name: "v", Type: som.ST_DATA}},
		CodeImports: []som.Import{{Name: "f", Type: som.ST_CODE}, {Name: "absent", Type: som.ST_CODE}},
		Relocations: []som.Relocation{
			{Type: som.DR_DATA_EXT, Location: 0x80, Import: 0, Value: 4},
			{Type: som.DR_PLABEL_EXT, Location: 0x84, Import: 1},
			{Type: som.DR_PROPAGATE, Location: 0x88, Import: 0, Value: 4},
		},
	}
	providerDynamic = som.Dynamic{
		Exports: []som.Export{{Name: "v", Type: som.ST_DATA, Addr: variableAt}, {Name: "f", Type: som.ST_CODE, Addr: functionAt}},
		Relocations: []som.Relocation{
			{Type: som.DR_TEXT_INT, Location: 0x80, Value: 0x10},
			{Type: som.DR_DATA_INT, Location: 0x84, Value: 0x20},
			{Type: som.DR_PLABEL_INT, Location: 0x88, Value: pltOffset | plabelBit},
		},
	}
)

func twoLibraries(t testing.TB) *machine {
	m := newMachine(t)
	m.program(userDynamic)
	m.library("/usr/lib/liba.sl", som.Dynamic{Libraries: needs("/usr/lib/libb.sl", "/usr/lib/liba.sl")})
	m.library("/usr/lib/libb.sl", providerDynamic)
	return m
}

func (m *machine) checkBindings() {
	m.Helper()
	const program = som.DataAddress
	b := m.process.modules[2]
	for addr, want := range map[uint32]uint32{
		program:                  b.data + variables,
		program + pltOffset:      b.text + functionAt - som.TextAddress,
		program + pltOffset + 4:  b.data + 0x20,
		program + pltOffset + 8:  binderAt,
		program + pltOffset + 12: program + pltOffset + 8,
		program + 0x80:           b.data + variables + 4,
		program + 0x84:           program + pltOffset | plabelBit,
		program + 0x88:           binary.BigEndian.Uint32([]byte("vari")),
		b.data + 0x80:            b.text + 0x10,
		b.data + 0x84:            b.data + 0x20,
		b.data + 0x88:            b.data + pltOffset | plabelBit,
		b.data + variables + 16:  0, // bss, where the file has its symbol table
		b.data + 0x2000:          0,
	} {
		if got := m.word(addr); got != want {
			m.Errorf("the word at %#x is %#x, want %#x", addr, got, want)
		}
	}
}

func TestBinding(t *testing.T) {
	m := twoLibraries(t)
	m.run()
	m.checkBindings()
	message, err := m.call(opBind, som.DataAddress+pltOffset+8)
	if want := "/usr/lib/dld.sl: Unresolved symbol: absent (code) from " + programPath + "\nquadrant: program stopped, because it called absent. No library"; !strings.HasPrefix(message, want) || err != nil {
		t.Errorf("got %q, %v", message, err)
	}
	if got, want := m.process.Symbolize(m, m.word(som.DataAddress+pltOffset)+0xb), "function+0x8 in /usr/lib/libb.sl"; got != want {
		t.Errorf("Symbolize gives %q, want %q", got, want)
	}
}

func TestAnyAccessMayFailAndBeRetried(t *testing.T) {
	for n := 0; ; n++ {
		m := twoLibraries(t)
		m.must(m.exec(false))
		regions, state := m.space.Regions(), m.process.Clone()
		m.failIn = n
		_, err := m.start("A=b")
		if m.failIn >= 0 {
			return
		}
		if !errors.Is(err, errPending) || !slices.Equal(m.space.Regions(), regions) || !reflect.DeepEqual(m.process, state) {
			t.Fatalf("with access %d failing: %v, or something was left behind", n, err)
		}
		if message, err := m.start("A=b"); message != "" || err != nil {
			t.Fatal(n, message, err)
		}
		m.checkBindings()
	}
}

func TestTextHasOneAddressInEveryProcess(t *testing.T) {
	m := twoLibraries(t)
	m.run()
	first := m.process.modules[2].text
	m.program(som.Dynamic{Libraries: needs("/usr/lib/libb.sl")})
	m.run()
	if second := m.process.modules[1].text; second != first {
		t.Errorf("%#x in one process, %#x in the next", first, second)
	}
}

func TestSearchOrder(t *testing.T) {
	const both = som.EMBED_PATH_ENABLE | som.SHLIB_PATH_ENABLE
	for _, c := range []struct {
		flags uint16
		setID bool
		order string // the folders in which the library is found, as each in turn loses it
	}{
		{0, false, "/built /env /embedded /home/bin /home/lib /usr/lib"},
		{both, false, "/embedded /env /built /home/bin /home/lib /usr/lib"},
		{both | som.SHLIB_PATH_FIRST, false, "/env /embedded /built /home/bin /home/lib /usr/lib"},
		{both, true, "/embedded /built /usr/lib"},
	} {
		m := newMachine(t)
		m.program(som.Dynamic{Flags: c.flags, EmbeddedPath: "/nowhere:/embedded", Libraries: needs("/built/libx.sl")})
		for folder := range strings.FieldsSeq("/built /env /embedded /home/bin /home/lib /usr/lib") {
			m.library(folder+"/libx.sl", som.Dynamic{})
		}
		var order []string
		for {
			m.must(m.exec(c.setID))
			if _, err := m.start("SHLIB_PATH=/none:/env"); err != nil || len(m.process.modules) == 1 {
				break
			}
			path := m.process.modules[1].path
			order = append(order, strings.TrimSuffix(path, "/libx.sl"))
			delete(m.files, path)
		}
		if got := strings.Join(order, " "); got != c.order {
			t.Errorf("flags %#x, set-id %v: %s, want %s", c.flags, c.setID, got, c.order)
		}
	}
}

func TestUnversionedNameIsTheLastResort(t *testing.T) {
	for _, recorded := range []string{"/built/libX11.sl.3.1", "/built/libX11.3"} {
		m := newMachine(t)
		m.program(som.Dynamic{Libraries: needs(recorded)})
		for _, path := range []string{"/home/bin/libX11.sl", strings.Replace(recorded, "/built", "/usr/lib", 1)} {
			m.library(path, som.Dynamic{})
			if m.run(); m.process.modules[1].path != path {
				t.Errorf("%s is found as %s, want %s", recorded, m.process.modules[1].path, path)
			}
		}
	}
}

func TestCommonBlocks(t *testing.T) {
	for _, c := range []struct {
		name       string
		throughDLT bool
		library    som.Export
		wins       int
	}{
		{"initialised data wins", true, som.Export{Type: som.ST_DATA}, 1},
		{"the larger block wins", true, som.Export{Type: som.ST_STORAGE, Size: 8}, 1},
		{"the first of equal blocks wins", true, som.Export{Type: som.ST_STORAGE, Size: 4}, 0},
		{"a block that the program addresses directly stays", false, som.Export{Type: som.ST_DATA}, 0},
	} {
		m := newMachine(t)
		imports := []som.Import{{Name: "v", Type: som.ST_STORAGE}}
		program := som.Dynamic{Libraries: needs("/liba.sl"), Exports: []som.Export{{Name: "v", Type: som.ST_STORAGE, Addr: variableAt, Size: 4}}}
		if c.throughDLT {
			program.DataImports = imports
		}
		c.library.Name, c.library.Addr = "v", variableAt
		m.program(program)
		m.library("/liba.sl", som.Dynamic{DataImports: imports, Exports: []som.Export{c.library}})
		m.run()
		want := m.process.modules[c.wins].data + variables
		if m.word(m.process.modules[1].data) != want || c.throughDLT && m.word(som.DataAddress) != want {
			t.Errorf("not so: %s", c.name)
		}
	}
}

func TestRefusals(t *testing.T) {
	library := encode(t, som.SHL_MAGIC, providerDynamic)
	for says, content := range map[string][]byte{
		"Can't find shared library /usr/lib/liba.sl":                      nil,
		"Can't load shared library /usr/lib/liba.sl: the file is truncat": library[:5000],
		"it is a program":             encode(t, som.SHARE_MAGIC, som.Dynamic{}),
		"Unresolved symbol: v (data)": encode(t, som.SHL_MAGIC, som.Dynamic{}),
	} {
		m := newMachine(t)
		if m.program(userDynamic); content != nil {
			m.add("/usr/lib/liba.sl", content)
		}
		m.must(m.exec(false))
		if message, err := m.start("A=b"); !strings.Contains(message, says) || err != nil {
			t.Errorf("got %q, %v; want %q", message, err, says)
		}
	}
}

func TestLimitOfLibraries(t *testing.T) {
	m := newMachine(t)
	m.program(som.Dynamic{Libraries: needs("/lib0")})
	for i := range MaxLibraries + 1 {
		m.library(fmt.Sprint("/lib", i), som.Dynamic{Libraries: needs(fmt.Sprint("/lib", i+1))})
	}
	m.must(m.exec(false))
	if message, _ := m.start("A=b"); !strings.Contains(message, "the limit is 256 libraries") {
		t.Errorf("got %q", message)
	}
}

func TestSegmentsThatAreNotPageAligned(t *testing.T) {
	const textAddr, dataAddr = 0x1008, 0x1810
	file, err := som.Write(&som.Image{
		File: som.File{
			System: som.PARISC10, Magic: som.EXEC_MAGIC, Entry: textAddr, BSSSize: 0x1000,
			Text: som.Segment{Addr: textAddr}, Data: som.Segment{Addr: dataAddr},
		},
		Text: []byte("text"), Data: []byte("data"),
	})
	m := newMachine(t)
	m.must(err)
	m.add(programPath, file)
	m.must(m.exec(false))
	if m.word(textAddr) != 0x74657874 || m.word(dataAddr) != 0x64617461 || m.word(dataAddr+0x1000) != 0 || m.word(0) != 0 ||
		!m.space.Allows(textAddr, mem.Write) || m.process.Break != dataAddr+0x1004 {
		t.Errorf("wrong contents in %+v", m.space.Regions())
	}
}

// FuzzLink checks that no pair of files and no request can make the loader panic.
func FuzzLink(f *testing.F) {
	program, library := encode(f, som.SHARE_MAGIC, userDynamic), encode(f, som.SHL_MAGIC, providerDynamic)
	for operation := range uint32(opAddress + 2) {
		for _, word := range []uint32{0, 1, scratch + mem.PageSize + 8, libraryTextLow, som.DataAddress + pltOffset + 2, programHandle} {
			f.Add(program, library, operation, word, word, word)
		}
	}
	m := newMachine(f)
	f.Fuzz(func(t *testing.T, program, library []byte, operation, a, b, c uint32) {
		m.TB, m.loader, m.files = t, New(Options{}), map[string]*testFile{}
		m.add(programPath, program)
		m.add("/usr/lib/liba.sl", library)
		if m.exec(false) == nil {
			_, _ = m.start("/usr/lib/liba.sl")
			_, _ = m.call(operation, a, b, c, a)
			m.process.Symbolize(m, a)
		}
		_, _ = m.loader.Survey(m, m.files["/usr/lib/liba.sl"], SurveyOptions{})
		m.space.Release()
		for _, file := range m.files {
			file.object.Release()
		}
	})
}
