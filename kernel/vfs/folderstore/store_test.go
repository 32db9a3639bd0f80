package folderstore

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func open(folder string) (*vfs.FS, error) {
	store, err := Open(folder)
	if err != nil {
		return nil, err
	}
	return vfs.New(vfs.Options{Store: store})
}

func TestKeepsFilesForOneMachineAtATime(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new", "disk")
	fs, err := open(folder)
	testkit.Check(t, err)
	testkit.Check(t, fs.WriteFile(&vfs.Caller{}, "/note", []byte("kept"), 0o644))
	if _, err := open(folder); !errors.Is(err, vfs.ErrInUse) {
		t.Errorf("a second machine got %v", err)
	}
	testkit.Check(t, fs.Close())

	partial := filepath.Join(folder, partialPrefix+"log-2")
	testkit.Check(t, os.WriteFile(partial, []byte("cut sh"), 0o666))
	fs, err = open(folder)
	testkit.Check(t, err)
	var data []byte
	testkit.Check(t, fs.Await(func() (err error) {
		data, err = fs.ReadFile(&vfs.Caller{}, "/note")
		return err
	}))
	if _, err := os.Stat(partial); string(data) != "kept" || err == nil {
		t.Errorf("got %q; looking for a crashed write gave %v", data, err)
	}
	testkit.Check(t, fs.Close())
}

func TestLeavesOtherFoldersAlone(t *testing.T) {
	for name, want := range map[string]error{"thesis.txt": vfs.ErrNotDisk, "format": vfs.ErrNewer} {
		folder := t.TempDir()
		testkit.Check(t, os.WriteFile(filepath.Join(folder, name), []byte("Quadrant disk 99\n"), 0o666))
		_, err := open(folder)
		if entries, _ := os.ReadDir(folder); !errors.Is(err, want) || len(entries) != 1 {
			t.Errorf("got %v, want %v; the folder now holds %v", err, want, entries)
		}
	}
}
