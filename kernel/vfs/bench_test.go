package vfs

import (
	"fmt"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

// BenchmarkOpen measures what a disk of 20,000 files adds to start-up, apart from its store.
func BenchmarkOpen(b *testing.B) {
	store := newStore()
	m := boot(b, Options{Store: store}, manual)
	for i := range 20_000 {
		dir := fmt.Sprint("/part", i/100)
		testkit.Check(b, m.MkdirAll(root, dir, 0o755))
		m.write(fmt.Sprint(dir, "/file", i, ".c"), modelData[:100])
		if i%300 == 0 {
			m.sync()
		}
	}
	m.close()
	b.ReportAllocs()
	for b.Loop() {
		boot(b, Options{Store: store}, manual)
	}
}
