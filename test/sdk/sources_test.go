package sdk_test

import "testing"

func TestSourcesFromBSD(t *testing.T) {
	p := newProject(t)
	p.strict("bsd.c")
	const want = "a.out: file 1: No such file or directory\na.out: no reason\na.out: No such file or directory\n"
	if result := p.run(""); result.Code != 3 || result.Stderr != want {
		t.Errorf("status %d, messages %q; want 3, %q", result.Code, result.Stderr, want)
	}
}

func TestOldSourcesKeepTheirOwnNames(t *testing.T) {
	p := newProject(t)
	p.write("old.c", `#include <stdio.h>
extern void errx(int, const char *, ...);
char *__progname;
char *getline() { return "line"; }
void dprintf(text) char *text; { fputs(text, stdout); }
int warn(text) char *text; { dprintf(text); return 0; }
int main(count) { if (count > 1) errx(1, "usage"); return warn(getline()); }
`)
	p.cc("-std=gnu89 old.c")
	p.expect(p.run(""), "line")
}

func TestArchiveHeader(t *testing.T) {
	p := newProject(t)
	p.write("note", "text")
	p.ar("rcS notes.a note")
	p.strict("archive.c")
	p.expect(p.run("notes.a"), "note/ 4 t")
}
