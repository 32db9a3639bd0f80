package source

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestNoFileIsLostToItsName(t *testing.T) {
	listing, seen := Listing{Fold: Lower}, map[string]bool{}
	long := strings.Repeat("é", 126)
	for range 2000 {
		for _, name := range []string{"a", "A", "a~2", "", ".", "..", "_", "x/y", "x\x00y", long + "xyz", long + "xyw", long + long} {
			if err := listing.Add(name, 1); err != nil {
				t.Fatal(err)
			}
		}
	}
	for _, entry := range listing.Entries {
		name := Lower(entry.Name)
		if seen[name] || strings.Trim(name, ".") == "" || len(name) > maxName || strings.ContainsAny(name, "/\x00") || !utf8.ValidString(name) {
			t.Fatalf("%q is improper, or there twice", entry.Name)
		}
		seen[name] = true
	}
	if len(seen) != 24_000 {
		t.Errorf("%d names are left", len(seen))
	}
}
