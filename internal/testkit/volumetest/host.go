package volumetest

// This file makes trees of the host for other tools to write, and compares volumes with them.

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/format/volume"
)

// Stamp is the time of the files of [Tree]. Its seconds are even, as DOS needs.
var Stamp = time.Date(1997, 11, 3, 14, 25, 36, 0, time.UTC)

// Noise returns bytes that depend only on the seed.
func Noise(seed string, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8(sha256.Sum256([]byte(seed))).Read(data) // it cannot fail
	return data
}

// Tree makes a folder with the given files. A name that ends in / is a directory. Content that begins
// with "-> " makes a symbolic link, with "=> " a hard link to a name, and with "#!" an executable file.
func Tree(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	var err error
	for _, hard := range []bool{false, true} {
		for name, content := range files {
			if strings.HasPrefix(content, "=> ") != hard {
				continue
			}
			at := filepath.Join(dir, name)
			err = errors.Join(err, os.MkdirAll(filepath.Dir(at), 0o755))
			switch {
			case strings.HasSuffix(name, "/"):
				err = errors.Join(err, os.MkdirAll(at, 0o755))
			case hard:
				err = errors.Join(err, os.Link(filepath.Join(dir, content[3:]), at))
			case strings.HasPrefix(content, "-> "):
				err = errors.Join(err, os.Symlink(content[3:], at))
			case strings.HasPrefix(content, "#!"):
				err = errors.Join(err, os.WriteFile(at, []byte(content), 0o755))
			default:
				err = errors.Join(err, os.WriteFile(at, []byte(content), 0o644))
			}
		}
	}
	err = errors.Join(err, filepath.WalkDir(dir, func(at string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		return os.Chtimes(at, Stamp, Stamp)
	}))
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// Run runs a tool in UTC, and returns its output. It skips the test if the tool is not installed.
func Run(t testing.TB, tool string, args ...string) []byte {
	t.Helper()
	program, err := exec.LookPath(tool)
	if err != nil {
		if program, err = exec.LookPath("/usr/sbin/" + tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
	var complaints bytes.Buffer
	command := exec.Command(program, args...)
	command.Env, command.Stderr = append(os.Environ(), "TZ=UTC", "LC_ALL=C.UTF-8"), &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", tool, args, err, &complaints)
	}
	return output
}

// ISO returns the image that genisoimage, given the flags, makes of the files of [Tree].
func ISO(t testing.TB, files map[string]string, flags ...string) []byte {
	t.Helper()
	return Run(t, "genisoimage", slices.Concat([]string{"-quiet", "-no-pad"}, flags, []string{Tree(t, files)})...)
}

// Kept says what a format keeps of a tree, beside its names, types and contents.
type Kept struct {
	Modes, Times, HardLinks bool
	Extra                   []string // paths that the writer adds, such as lost+found
}

// Compare checks that a volume holds the same as a folder of the host.
func Compare(t testing.TB, v volume.FS, dir string, kept Kept) {
	t.Helper()
	unseen := map[string]fs.FileInfo{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil {
			unseen[name], err = entry.Info()
		}
		return err
	})
	seen := map[volume.ID]fs.FileInfo{}
	err = errors.Join(err, volume.Walk(v, func(file volume.File) error {
		info := unseen[file.Path]
		if delete(unseen, file.Path); slices.Contains(kept.Extra, file.Path) {
			return fs.SkipDir
		} else if info == nil {
			return fmt.Errorf("%q is only in the volume", file.Path)
		}
		for id, other := range seen {
			if same := os.SameFile(info, other); same != (id == file.ID) && (kept.HardLinks || !same) {
				t.Errorf("%q and %q are one file on the host: %t; in the volume: %t", file.Path, other.Name(), same, !same)
			}
		}
		seen[file.ID] = info
		if err := compareFile(v, file, filepath.Join(dir, file.Path), info, kept); err != nil {
			t.Errorf("%q: %v", file.Path, err)
		}
		return nil
	}))
	if err != nil || len(unseen) > 0 {
		t.Errorf("the error is %v, and the volume lacks %q", err, slices.Sorted(maps.Keys(unseen)))
	}
}

func compareFile(v volume.FS, file volume.File, host string, info fs.FileInfo, kept Kept) error {
	types := map[fs.FileMode]uint32{0: volume.TypeRegular, fs.ModeDir: volume.TypeDir, fs.ModeSymlink: volume.TypeSymlink, fs.ModeNamedPipe: volume.TypeFIFO}
	attr := file.Attr
	switch {
	case attr.Type() != types[info.Mode().Type()]:
		return fmt.Errorf("the mode is %o, want %v", attr.Mode, info.Mode())
	case attr.Type() == volume.TypeSymlink:
		got, err := v.Readlink(file.ID)
		if want, _ := os.Readlink(host); got != want || attr.Size != int64(len(want)) {
			return errors.Join(err, fmt.Errorf("the link has %d bytes and leads to %q, want %q", attr.Size, got, want))
		}
		return nil
	case file.Path == ".":
		return nil
	case kept.Modes && fs.FileMode(attr.Mode).Perm() != info.Mode().Perm():
		return fmt.Errorf("the mode is %o, want %v", attr.Mode, info.Mode())
	case kept.Times && attr.Mtime.Unix() != info.ModTime().Unix():
		return fmt.Errorf("the time is %v, want %v", attr.Mtime, info.ModTime())
	case attr.Type() != volume.TypeRegular:
		return nil
	}
	want, err := os.ReadFile(host)
	if err != nil {
		return err
	}
	// An odd size of read starts and ends within blocks.
	var got bytes.Buffer
	if _, err := io.CopyBuffer(struct{ io.Writer }{&got}, volume.Open(v, file), make([]byte, 10_007)); err != nil {
		return err
	}
	if !bytes.Equal(got.Bytes(), want) {
		return fmt.Errorf("its %d bytes differ from the %d of the host's file", got.Len(), len(want))
	}
	return nil
}
