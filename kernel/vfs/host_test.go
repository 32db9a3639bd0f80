package vfs

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// hostFolder mounts a folder at /host, beside which the host has a file named secret.
func hostFolder(t *testing.T, options HostOptions) (m machine, folder string) {
	folder = filepath.Join(t.TempDir(), "mounted")
	testkit.Check(t, os.MkdirAll(filepath.Join(folder, "sub"), 0o755))
	testkit.Check(t, os.WriteFile(filepath.Join(folder, "..", "secret"), []byte("host"), 0o644))
	testkit.Check(t, os.WriteFile(filepath.Join(folder, "file"), []byte("inside"), 0o644))
	m = boot(t, Options{}, manual)
	testkit.Check(t, m.MountHost("/host", folder, options))
	t.Cleanup(m.close)
	return m, folder
}

func TestNothingLeavesTheHostMount(t *testing.T) {
	m, folder := hostFolder(t, HostOptions{})
	outside := filepath.Dir(folder)
	testkit.Check(t, os.Symlink("../secret", filepath.Join(folder, "relative")))
	testkit.Check(t, os.Symlink(filepath.Join(outside, "secret"), filepath.Join(folder, "absolute")))
	testkit.Check(t, m.Symlink(root, "../..", "/host/sub/up"))
	for _, path := range []string{"/host/../secret", "/host/sub/../../secret", "/host/relative", "/host/absolute", "/host/sub/up/secret"} {
		expect(t, path, second(m.tryRead(path)), abi.ENOENT)
	}
	m.write("/host/relative", []byte("guest"))
	m.expectContent("/secret", []byte("guest"))
	expect(t, "chmod of a link", m.node("/host/absolute").Chmod(root, 0), abi.EPERM)

	// The host swaps a directory that the guest is in for a link to the outside.
	inside := &Caller{Dir: m.node("/host/sub")}
	testkit.Check(t, os.Rename(filepath.Join(folder, "sub"), filepath.Join(folder, "moved")))
	testkit.Check(t, os.Symlink(outside, filepath.Join(folder, "sub")))
	if second(m.ReadFile(inside, "secret")) == nil || m.WriteFile(inside, "secret", nil, 0o644) == nil || m.Unlink(inside, "secret") == nil {
		t.Error("a stale directory leads outside")
	}
	if data, err := os.ReadFile(filepath.Join(outside, "secret")); string(data) != "host" {
		t.Errorf("the host's file now holds %q (%v)", data, err)
	}
}

func TestReadOnlyHostMount(t *testing.T) {
	m, _ := hostFolder(t, HostOptions{ReadOnly: true})
	file := m.node("/host/file")
	for _, err := range []error{
		m.tryWrite("/host/file", nil), m.tryWrite("/host/new", nil), m.Mkdir(root, "/host/new", 0o755),
		m.Unlink(root, "/host/file"), m.Rmdir(root, "/host/sub"), m.Rename(root, "/host/file", "/host/new"),
		m.Link(root, "/host/file", "/host/new"), m.Symlink(root, "x", "/host/new"), m.RemoveAll(root, "/host/sub"),
		file.Chmod(root, 0), file.Chown(root, 1, 1), file.Utimes(root, nil), file.Truncate(root, 0), m.writeAt(file, []byte{1}, 0),
	} {
		expect(t, "a change", err, abi.EROFS)
	}
	m.expectContent("/host/file", []byte("inside"))
}

func TestHostFiles(t *testing.T) {
	m, folder := hostFolder(t, HostOptions{UID: ann.UID, GID: ann.GID})
	if stat := m.stat("/host/file"); stat.UID != ann.UID || stat.GID != ann.GID {
		t.Errorf("the owner is %d:%d", stat.UID, stat.GID)
	}
	file, err := m.Open(ann, "/host/file", OpenOptions{Read: true, Write: true})
	testkit.Check(t, err)
	defer file.Release()

	version := file.Version()
	testkit.Check(t, os.WriteFile(filepath.Join(folder, "file"), []byte("rewritten"), 0o644))
	testkit.Check(t, os.Rename(filepath.Join(folder, "file"), filepath.Join(folder, "sub", "renamed")))
	runtime.GC()
	if m.node("/host/sub/renamed") != file || file.Version() == version {
		t.Error("the host's changes give another node, or the same version")
	}

	testkit.Check(t, file.Chmod(ann, 0o4755))
	if info, err := os.Stat(filepath.Join(folder, "sub", "renamed")); err != nil || info.Mode() != 0o755 || m.stat("/host/sub/renamed").Mode&0o7777 != 0o4755 {
		t.Errorf("the set-user-id bit must show in the guest alone: the host has %v (%v)", info, err)
	}

	testkit.Check(t, m.Unlink(ann, "/host/sub/renamed"))
	testkit.Check(t, m.writeAt(file, []byte("RE"), 0))
	if data, err := file.ReadAll(); string(data) != "REwritten" {
		t.Errorf("the unlinked file holds %q (%v)", data, err)
	}
	expect(t, "a device", second(m.Mknod(root, "/host/tty", abi.S_IFCHR|0o666, 1)), abi.EPERM)
}
