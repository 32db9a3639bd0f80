package vfs

import (
	"slices"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

func TestACLsAreStored(t *testing.T) {
	image, store := modelImage(t), newStore()
	want := []ACLEntry{{7, 8, 6}, {0, Anyone, 7}, {Anyone, 0, 0}, {Anyone, 9, 4}, {Anyone, Anyone, 1}}
	expect := func(m machine, where string) {
		got, err := m.node("/listed").ACL()
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: the list is %v (%v), want %v", where, got, err, want)
		}
	}
	m := boot(t, Options{Image: image, Store: store}, manual)
	m.write("/listed", []byte("data"))
	testkit.Check(t, m.node("/listed").SetACL(root, want))
	m.close()

	m = boot(t, Options{Image: image, Store: store, NoSave: true}, manual)
	expect(m, "on the disk")
	restored := boot(t, Options{Image: image}, manual)
	restored.restore(m.save(nil))
	expect(restored, "in a snapshot")
}

func TestSharesFollowChanges(t *testing.T) {
	m := boot(t, Options{}, manual)
	expect := func(uid uint32, want Share) {
		t.Helper()
		if got := m.Root().Shares()[uid]; got != want {
			t.Errorf("user %d owns %v, want %v", uid, got, want)
		}
	}
	m.write("/a", make([]byte, 1500))
	testkit.Check(t, m.Link(root, "/a", "/b"))
	testkit.Check(t, m.node("/a").Chown(root, 5, 5))
	expect(5, Share{2048, 1})
	testkit.Check(t, m.writeAt(m.node("/a"), []byte("x"), chunkSize))
	expect(5, Share{3072, 1})
	testkit.Check(t, m.node("/a").Chown(root, 6, 6))
	testkit.Check(t, m.Unlink(root, "/a"))
	expect(5, Share{})
	expect(6, Share{3072, 1})
	testkit.Check(t, m.Unlink(root, "/b"))
	expect(6, Share{})
}

// The fixture never changes. It has an ACL on /real/listed, /real looped to /loop, and flags on /fixed.
func TestFixtureOfListsAndMounts(t *testing.T) {
	m := boot(t, Options{}, manual)
	m.restore(readFile(t, "testdata/lists-and-mounts-1.snapshot"))
	if list, err := m.node("/loop/listed").ACL(); err != nil || len(list) != 4 || list[0] != (ACLEntry{7, 8, 6}) {
		t.Errorf("the list is %v (%v)", list, err)
	}
	if fixed := m.node("/fixed").Mount(); fixed.Type != memoryType || !fixed.ReadOnly || !fixed.NoSetID {
		t.Errorf("the mount is %+v", fixed)
	}
}
