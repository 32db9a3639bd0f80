package som

import "testing"

func TestRelease(t *testing.T) {
	for _, c := range []struct {
		footprint string
		libc      Library
		want      Release
	}{
		{"92453-07A\x00\x00\x0008.39", Library{Path: "/lib/libc.sl"}, HPUX8},
		{"92453-07A\x00\x00\x0009.74", Library{Path: "/lib/libc.sl", Version: 27}, HPUX9},
		{"", Library{Path: "/lib/libc.sl"}, HPUX9},
		{"92453-07A\x00\x00\x0010.30", Library{Path: "/usr/lib/libc.1", Version: 29}, HPUX10},
		{"92453-07B\x00\x00\x0011.18", Library{Path: "/usr/lib/libc.1", Version: 70}, HPUX1020},
		{"", Library{Path: "/usr/lib//libc.2"}, HPUX11},
		{"92453-07A\x00\x00\x0009.74", Library{}, HPUX9},
		{"92453-07B\x00\x00\x0010.15", Library{}, HPUX1020},
		{"short", Library{}, 0},
	} {
		f := File{linker: linkerRelease([]byte(c.footprint))}
		if c.libc.Path != "" {
			f.Dynamic = &Dynamic{Libraries: []Library{c.libc}}
		}
		if got := f.Release(); got != c.want {
			t.Errorf("%q with %v: got %v, want %v", c.footprint, c.libc, got, c.want)
		}
	}
}
