package vfs_test

import (
	"errors"
	"testing"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// A snapshot awaits the same data as a parked program may, which must still be woken.
func TestPollReportsWhatAwaitApplied(t *testing.T) {
	image, err := fsimage.View([]fsimage.File{{Path: "slow", Data: []byte("data")}})
	if err != nil {
		t.Fatal(err)
	}
	fs, err := vfs.New(vfs.Options{Image: image})
	if err != nil {
		t.Fatal(err)
	}
	read := func() error {
		_, err := fs.ReadFile(&vfs.Caller{}, "/slow")
		return err
	}
	if err := read(); !errors.Is(err, vfs.ErrPending) {
		t.Fatalf("the first read gives %v", err)
	}
	if err := errors.Join(fs.Await(read), fs.Await(read)); err != nil {
		t.Fatal(err)
	}
	if first, second := fs.Poll(), fs.Poll(); !first || second {
		t.Errorf("Poll reports %v and then %v", first, second)
	}
}
