package vfs

import (
	"testing"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree"
)

func TestAnExtendedTreeIsTheOneThatARestartGives(t *testing.T) {
	base := buildImage(t, text("/bin/same", "same"), text("/bin/older", "one"), text("/bin/edited", "one"), text("/bin/removed", "one"), text("/moved/a", "a"))
	layer := fsimage.Layer{Image: buildImage(t,
		text("/bin/same", "same"), text("/bin/older", "two"), text("/bin/edited", "two"), text("/bin/removed", "two"), text("/bin/mine", "theirs"),
		text("/bin/new", "new"), fsimage.File{Path: "/deep/er/link", Link: "/bin/new"}, text("/made/theirs", "b"), text("/moved/b", "b"), text("/gone/c", "c"))}
	store := newStore()
	m := boot(t, Options{Image: base, Store: store}, tree.Tuning{})
	m.write("/bin/edited", []byte("edited"))
	m.write("/bin/mine", []byte("mine"))
	testkit.Check(t, m.Unlink(root, "/bin/removed"))
	testkit.Check(t, m.Rename(root, "/moved", "/elsewhere"))
	testkit.Check(t, m.Mkdir(root, "/made", 0o755))
	m.write("/made/mine", []byte("a"))
	same, open := m.stat("/bin/same"), m.node("/bin/older")
	open.Hold()

	testkit.Check(t, m.Extend(layer))
	for name, want := range map[string]string{"/bin/older": "two", "/bin/edited": "edited", "/bin/mine": "mine", "/deep/er/link": "new", "/made/theirs": "b"} {
		m.expectContent(name, []byte(want))
	}
	if m.stat("/bin/same").Ino != same.Ino || m.stat("/bin/new").Ino != m.stat("/deep/er/link").Ino {
		t.Error("a file has lost its identity")
	}
	data := make([]byte, 3)
	if _, err := open.ReadAt(data, 0); err != nil || string(data) != "one" {
		t.Errorf("the file that was open reads %q, %v", data, err)
	}
	open.Release()

	// What came with the layer can be changed like the rest.
	m.write("/bin/new", []byte("changed"))
	testkit.Check(t, m.Unlink(root, "/bin/mine"))
	testkit.Check(t, m.Unlink(root, "/gone/c"))
	testkit.Check(t, m.Rename(root, "/made", "/remade"))
	want := m.describe("/", false)
	m.close()
	newer, err := fsimage.Overlay(base, layer)
	testkit.Check(t, err)
	restarted := boot(t, Options{Image: newer, Store: store.clone()}, tree.Tuning{})
	if got := restarted.describe("/", false); got != want {
		t.Errorf("after a restart:\n%s\nbefore it:\n%s", got, want)
	}
}
