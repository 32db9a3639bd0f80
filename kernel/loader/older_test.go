package loader

import (
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/som"
)

func variable(name string, offset uint32) som.Export {
	return som.Export{Name: name, Type: som.ST_DATA, Addr: som.DataAddress + offset}
}

func (m *machine) survey() *Survey {
	m.Helper()
	survey, err := m.loader.Survey(m, m.files[programPath], SurveyOptions{Path: programPath})
	m.must(err)
	return survey
}

func TestCopiedVariables(t *testing.T) {
	m := newMachine(t)
	m.library("/lib/libc.sl", som.Dynamic{Exports: []som.Export{variable("__iob", variables+4)}})
	m.program(som.Dynamic{
		Libraries: needs("/lib/libc.sl"),
		Exports:   []som.Export{variable("gone", variables), variable("_iob", 0x80), variable("__iob", 0x80)},
		Relocations: []som.Relocation{
			{Type: som.DR_PROPAGATE, Import: 1, Location: 0x80, Value: 4},
			{Type: som.DR_PROPAGATE, Import: 0, Location: variables, Value: 4},
		},
	})
	m.run()
	const able, vari = 0x61626c65, 0x76617269
	if copied, kept := m.word(som.DataAddress+0x80), m.word(som.DataAddress+variables); copied != able || kept != vari {
		t.Errorf("the copies hold %#x and %#x", copied, kept)
	}
	if stale := m.survey().Stale; !slices.Equal(stale, []string{"gone"}) {
		t.Errorf("stale: %q", stale)
	}
}

func TestFirstVersions(t *testing.T) {
	for libc, want := range map[string][]string{
		"/lib/libc.sl":    {"/usr/lib/libm.0", "/lib/libc.0"},
		"/usr/lib/libc.2": {"/usr/lib/libm.sl", "/usr/lib/libc.2"},
	} {
		m := newMachine(t)
		for _, name := range strings.Fields("/lib/libc.sl /lib/libc.0 /usr/lib/libc.2 /usr/lib/libm.sl /usr/lib/libm.0") {
			m.library(name, som.Dynamic{})
		}
		m.program(som.Dynamic{Libraries: needs("/lib/pa1.1/libm.sl", libc)})
		if got := m.survey().Libraries; !slices.Equal(got, want) {
			t.Errorf("with %s: got %q, want %q", libc, got, want)
		}
	}
}

func TestStartWithoutEnvironment(t *testing.T) {
	m := newMachine(t)
	m.library("/opt/libx.sl", som.Dynamic{})
	m.program(som.Dynamic{Libraries: needs("libx.sl")})
	m.must(m.exec(false))
	m.process.searchPath = "/opt"
	if message, err := m.call(opStart, 0, binderAt); message != "" || err != nil || len(m.process.modules) != 2 {
		t.Errorf("got %q, %v, and %d modules", message, err, len(m.process.modules))
	}
}

// listing gives a file a +init and a +fini list, which hold its text's address plus 4 and 8, and plus 12 and 16.
func listing(d som.Dynamic) som.Dynamic {
	length := func(name string) som.Export { return som.Export{Name: name, Type: som.ST_ABSOLUTE, Addr: 8} }
	d.Exports = append(d.Exports, variable("__init_start", 0x80), length("__init_len"), variable("__fini_start", 0x88), length("__fini_len"))
	for i := range uint32(4) {
		d.Relocations = append(d.Relocations, som.Relocation{Type: som.DR_TEXT_INT, Location: 0x80 + 4*i, Value: 4 * (i + 1)})
	}
	return d
}

func TestInitAndFini(t *testing.T) {
	m := newMachine(t)
	m.library("/usr/lib/liba.sl", listing(som.Dynamic{Exports: []som.Export{{Name: finishAtExit, Type: som.ST_CODE, Addr: functionAt}}}))
	m.program(listing(som.Dynamic{Libraries: needs("liba.sl")}))
	m.run()
	program, library := m.process.modules[0].text, m.process.modules[1].text
	expect := func(want ...uint32) {
		t.Helper()
		var got []uint32
		for _, call := range m.process.calls {
			got = append(got, call.plabel)
		}
		if m.process.calls = nil; !slices.Equal(got, want) {
			t.Errorf("got calls %#x, want %#x", got, want)
		}
	}
	register := m.process.nextPlabel - 8 | plabelBit
	expect(library+8, library+4, register, program+8, program+4, register)
	for _, want := range [][]uint32{{program + 12, program + 16, library + 12, library + 16}, nil} {
		_, err := m.call(opFinish)
		m.must(err)
		expect(want...)
	}
}

func TestSurveyAgreesOnInvoke(t *testing.T) {
	m := newMachine(t)
	m.library("/usr/lib/liba.sl", som.Dynamic{Relocations: []som.Relocation{{Type: som.DR_INVOKE}}})
	m.program(som.Dynamic{Libraries: needs("liba.sl")})
	m.must(m.exec(false))
	message, err := m.start("A=b")
	if refusal := m.survey().Refusal; err != nil || !strings.Contains(refusal, "DR_INVOKE") || !strings.Contains(message, refusal) {
		t.Errorf("the survey says %q, and the link %q, %v", refusal, message, err)
	}
}

func TestRealLibraryBeforeStandIn(t *testing.T) {
	m := newMachine(t)
	m.library("/usr/lib/libstd.2", som.Dynamic{Exports: []som.Export{variable("__quadrant_stand_in", variables)}})
	m.program(som.Dynamic{Libraries: needs("/usr/lib/libstd.2")})
	for _, want := range []string{"/usr/lib/libstd.2", "/home/bin/libstd.2"} {
		if got := m.survey().Libraries; !slices.Equal(got, []string{want}) {
			t.Errorf("got %q, want %s", got, want)
		}
		m.library("/home/bin/libstd.2", som.Dynamic{})
	}
}
