package vfs

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

var (
	ann = &Caller{UID: 100, GID: 20, Groups: []uint32{30}, Umask: 0o022}
	bob = &Caller{UID: 101, GID: 21}
)

func sample(t *testing.T) machine {
	owned := func(path string, mode uint32) fsimage.File {
		return fsimage.File{Path: path, Mode: mode, UID: 100, GID: 20}
	}
	link := func(path, target string) fsimage.File {
		return fsimage.File{Path: path, Mode: abi.S_IFLNK | 0o755, Target: target}
	}
	m := boot(t, Options{Image: buildImage(t,
		text("/etc/motd", "hello"), fsimage.File{Path: "/tmp", Mode: abi.S_IFDIR | 0o1777},
		fsimage.File{Path: "/shared", Mode: abi.S_IFDIR | 0o2777, GID: 40},
		owned("/tmp/anns", 0o666), owned("/home", abi.S_IFDIR|0o755), owned("/home/file", 0o6755),
		owned("/home/private", abi.S_IFDIR|0o700), owned("/home/private/x", 0o644), owned("/home/empty", abi.S_IFDIR|0o755),
		owned("/home/unreadable", 0o066),
		link("/home/loop", "loop"), link("/home/dangling", "/tmp/made"), link("/home/toempty", "empty"),
		link("/home/long", strings.Repeat("./", 500)), link("/home/abs", "/file"),
	)}, manual)
	testkit.Check(t, m.MountMemory("/home/mnt", MemoryOptions{}))
	return m
}

func (m machine) open(c *Caller, path string, options OpenOptions) error {
	node, err := m.Open(c, path, options)
	if err == nil {
		node.Release()
	}
	return err
}

func second[T any](_ T, err error) error { return err }

func TestErrors(t *testing.T) {
	m := sample(t)
	read, write := OpenOptions{Read: true}, OpenOptions{Write: true}
	create, exclusive := OpenOptions{Write: true, Create: true}, OpenOptions{Write: true, Create: true, Exclusive: true}
	file := m.node("/home/file")
	before := m.describe("", true)
	for i, c := range []struct {
		got  error
		want abi.Errno
	}{
		{m.open(ann, "", read), abi.ENOENT},
		{m.open(ann, "/none/x", create), abi.ENOENT},
		{m.open(ann, "/etc/motd/", read), abi.ENOTDIR},
		{m.open(ann, "/etc/motd/..", read), abi.ENOTDIR},
		{m.open(ann, "/etc/motd", write), abi.EACCES},
		{m.open(ann, "/etc/motd", OpenOptions{Read: true, Truncate: true}), abi.EACCES},
		{m.open(ann, "/etc/new", create), abi.EACCES},
		{m.open(ann, "/home/unreadable", read), abi.EACCES},
		{m.open(bob, "/home/private/x", read), abi.EACCES},
		{m.open(bob, "/home/private/..", read), abi.EACCES},
		{m.open(ann, "/home", write), abi.EISDIR},
		{m.open(ann, "/home/new/", create), abi.EISDIR},
		{m.open(ann, "/home/dangling", exclusive), abi.EEXIST},
		{m.open(ann, "/home/loop", read), abi.ELOOP},
		{m.open(ann, "/home/"+strings.Repeat("x", 256), create), abi.ENAMETOOLONG},
		{m.open(ann, strings.Repeat("/", 1024), read), abi.ENAMETOOLONG},
		{m.open(ann, "/home/long/"+strings.Repeat("./", 20), read), abi.ENAMETOOLONG},
		{second(m.LookupDir(bob, "/home/private")), abi.EACCES},
		{second(m.LookupDir(bob, "/etc/motd")), abi.ENOTDIR},
		{m.Mkdir(ann, "/home/dangling", 0o777), abi.EEXIST},
		{m.Mkdir(ann, "/", 0o777), abi.EEXIST},
		{second(m.Mknod(ann, "/home/tty", abi.S_IFCHR, 1)), abi.EPERM},
		{second(m.Mknod(root, "/home/odd", abi.S_IFLNK, 0)), abi.EINVAL},
		{m.Symlink(ann, "x", "/home/new/"), abi.ENOENT},
		{m.Link(root, "/home/empty", "/home/new"), abi.EPERM},
		{m.Link(root, "/home/file", "/home/mnt/new"), abi.EXDEV},
		{m.Link(ann, "/home/file", "/home/loop"), abi.EEXIST},
		{m.Unlink(root, "/home/empty"), abi.EPERM},
		{m.Unlink(bob, "/tmp/anns"), abi.EPERM},
		{m.Unlink(bob, "/home/file"), abi.EACCES},
		{m.Unlink(ann, "/home/toempty/"), abi.ENOTDIR},
		{m.Unlink(ann, "/home/mnt"), abi.EBUSY},
		{m.Rmdir(ann, "/home/private"), abi.EEXIST},
		{m.Rmdir(ann, "/home/toempty"), abi.ENOTDIR},
		{m.Rmdir(ann, "/home/empty/."), abi.EINVAL},
		{m.Rmdir(ann, "/home/mnt"), abi.EBUSY},
		{m.Rmdir(root, "/"), abi.EBUSY},
		{m.Rmdir(&Caller{Dir: m.node("/home/empty")}, "../empty"), abi.EBUSY},
		{m.Rename(root, "/home", "/home/empty/in"), abi.EINVAL},
		{m.Rename(root, "/home/empty/.", "/x"), abi.EINVAL},
		{m.Rename(ann, "/home/empty", "/home/private"), abi.EEXIST},
		{m.Rename(ann, "/home/file", "/home/empty"), abi.EISDIR},
		{m.Rename(ann, "/home/empty", "/home/file"), abi.ENOTDIR},
		{m.Rename(ann, "/home/file", "/home/new/"), abi.ENOTDIR},
		{m.Rename(root, "/home/file", "/home/mnt/file"), abi.EXDEV},
		{m.Rename(root, "/home/mnt", "/home/new"), abi.EBUSY},
		{m.Rename(root, "/home/empty", "/home/mnt"), abi.EBUSY},
		{m.Rename(bob, "/tmp/anns", "/tmp/bobs"), abi.EPERM},
		{m.RemoveAll(root, "/"), abi.EINVAL},
		{m.RemoveAll(root, "/home/mnt"), abi.EBUSY},
		{m.MkdirAll(root, "/etc/motd", 0o755), abi.ENOTDIR},
		{file.Chmod(bob, 0), abi.EPERM},
		{file.Chown(bob, 101, NoChange), abi.EPERM},
		{file.Chown(&Caller{UID: 100, NoChown: true}, 101, NoChange), abi.EPERM},
		{file.Chown(root, 1<<31, NoChange), abi.EINVAL},
		{file.Utimes(bob, nil), abi.EACCES},
		{m.node("/tmp/anns").Utimes(bob, &Times{}), abi.EPERM},
		{file.Truncate(ann, -1), abi.EINVAL},
		{file.Truncate(ann, MaxFileSize+1), abi.EFBIG},
		{second(file.WriteAt([]byte{1}, MaxFileSize)), abi.EFBIG},
		{second(file.Readlink()), abi.EINVAL},
		{m.node("/etc/motd").Access(root, MayExecute), abi.EACCES},
		{m.Unmount(ann, "/home/mnt"), abi.EPERM},
		{m.Unmount(root, "/home"), abi.EINVAL},
	} {
		expect(t, fmt.Sprint("case ", i), c.got, c.want)
	}
	if after := m.describe("", true); after != before {
		t.Errorf("failed calls changed the tree from\n%sto\n%s", before, after)
	}
}

func TestOwnersAndModes(t *testing.T) {
	m := sample(t)
	expectStat := func(path string, mode, uid, gid uint32) {
		t.Helper()
		if s := m.stat(path); s.Mode&0o7777 != mode || s.UID != uid || s.GID != gid {
			t.Errorf("%s: got %o %d:%d, want %o %d:%d", path, s.Mode&0o7777, s.UID, s.GID, mode, uid, gid)
		}
	}
	testkit.Check(t, m.open(ann, "/home/dangling", OpenOptions{Create: true, Mode: 0o3666}))
	expectStat("/tmp/made", 0o2644, 100, 20)
	testkit.Check(t, m.open(ann, "/shared/f", OpenOptions{Create: true, Mode: 0o2666}))
	expectStat("/shared/f", 0o644, 100, 40)
	testkit.Check(t, m.Mkdir(ann, "/shared/d/", 0o777))
	expectStat("/shared/d", 0o2755, 100, 40)
	testkit.Check(t, m.node("/shared/f").Chmod(ann, 0o7777))
	expectStat("/shared/f", 0o4777, 100, 40)
	testkit.Check(t, second(m.node("/shared/f").Write(bob, []byte("x"), 0)))
	expectStat("/shared/f", 0o777, 100, 40)
	testkit.Check(t, m.node("/shared/f").Chown(&Caller{UID: 100, Groups: []uint32{30}, NoChown: true}, NoChange, 30))
	expectStat("/shared/f", 0o777, 100, 30)
	testkit.Check(t, m.node("/home/file").Chown(root, NoChange, 21))
	expectStat("/home/file", 0o6755, 100, 21)
	testkit.Check(t, m.node("/home/file").Chown(ann, 101, NoChange))
	expectStat("/home/file", 0o755, 101, 21)
	testkit.Check(t, m.Unlink(ann, "/tmp/anns"))
}

func TestRootsAndMounts(t *testing.T) {
	m := sample(t)
	testkit.Check(t, m.MkdirAll(root, "/home/mnt/a/b", 0o755))
	jail := &Caller{Root: m.node("/home"), Dir: m.node("/home/mnt/a")}
	for _, path := range []string{"../../file", "../../../../file", "/../file", "/abs", "/toempty/../file"} {
		if node, err := m.Lookup(jail, path); node != m.node("/home/file") {
			t.Errorf("%s leads elsewhere (%v)", path, err)
		}
	}
	for c, want := range map[*Caller]string{root: "/home/mnt/a/b", jail: "/mnt/a/b"} {
		if got, err := m.Path(c, m.node("/home/mnt/a/b")); got != want {
			t.Errorf("got path %q (%v), want %q", got, err, want)
		}
	}
	expect(t, "a path outside the root", second(m.Path(jail, m.node("/etc"))), abi.ENOENT)
	if m.node("/home/toempty/") != m.node("/home/empty") || m.stat("/home/mnt").Dev == m.stat("/home").Dev {
		t.Error("a slash does not follow a link, or a mount has no device of its own")
	}

	gone := m.node("/home/mnt/a/b")
	gone.Hold()
	testkit.Check(t, m.Rmdir(root, "/home/mnt/a/b"))
	expect(t, "creating in a removed directory", m.Mkdir(&Caller{Dir: gone}, "x", 0o755), abi.ENOENT)
	expect(t, "unmounting while held", m.Unmount(root, "/home/mnt"), abi.EBUSY)
	gone.Release()
	testkit.Check(t, m.Unmount(root, "/home/mnt"))
	if m.list("/home/mnt") != "" || len(m.Mounts()) != 1 {
		t.Error("the mount is still there")
	}
}

func TestRunningProgramIsBusy(t *testing.T) {
	m := sample(t)
	program := m.node("/home/file")
	program.HoldText()
	expect(t, "open", m.open(ann, "/home/file", OpenOptions{Write: true}), abi.ETXTBSY)
	expect(t, "unlink", m.Unlink(ann, "/home/file"), abi.ETXTBSY)
	testkit.Check(t, m.Rename(ann, "/home/file", "/home/moved"))
	program.ReleaseText()
	testkit.Check(t, m.Unlink(ann, "/home/moved"))
}

func TestTimes(t *testing.T) {
	m := sample(t)
	var now int64
	m.SetClock(func() time.Time { return time.Unix(0, now) })
	for _, step := range []struct {
		do   func() error
		want [4]int64 // the file's three times, and its directory's modification time
	}{
		{func() error { return m.tryWrite("/tmp/f", []byte("x")) }, [4]int64{1, 1, 1, 1}},
		{func() error { return second(m.node("/tmp/f").Read(make([]byte, 1), 0)) }, [4]int64{2, 1, 1, 1}},
		{func() error { return second(m.node("/tmp/f").WriteAt([]byte("y"), 0)) }, [4]int64{2, 3, 3, 1}},
		{func() error { return m.Link(root, "/tmp/f", "/tmp/g") }, [4]int64{2, 3, 4, 4}},
		{func() error { return m.node("/tmp/f").Utimes(root, &Times{8, 9}) }, [4]int64{8, 9, 5, 4}},
		{func() error { return m.Unlink(root, "/tmp/g") }, [4]int64{8, 9, 6, 6}},
	} {
		now++
		testkit.Check(t, step.do())
		s := m.stat("/tmp/f")
		if got := [4]int64{s.Atime, s.Mtime, s.Ctime, m.stat("/tmp").Mtime}; got != step.want {
			t.Errorf("at %d: got %v, want %v", now, got, step.want)
		}
	}
}

func TestSparseFileOutlivesItsName(t *testing.T) {
	m := boot(t, Options{}, manual)
	file, err := m.Open(root, "/f", OpenOptions{Write: true, Create: true})
	testkit.Check(t, err)
	testkit.Check(t, m.Unlink(root, "/f"))
	version := file.Version()
	testkit.Check(t, m.writeAt(file, []byte("far"), 100<<30))
	got := bytes.Repeat([]byte{1}, 10)
	count, err := file.ReadAt(got, 100<<30-2)
	if stat, _ := file.Stat(); err != nil || string(got[:count]) != "\x00\x00far" || stat.Allocated != 1024 || file.Version() == version {
		t.Errorf("got %q (%v), with %+v", got[:count], err, stat)
	}
	file.Release()
	if used := m.Status().Used; used != 0 {
		t.Errorf("%d bytes are still in use", used)
	}
}

func TestMemoryLimit(t *testing.T) {
	m := boot(t, Options{MemoryLimit: 100 << 10}, manual)
	m.write("/small", []byte("kept"))
	expect(t, "replacing", m.tryWrite("/small", make([]byte, 101<<10)), abi.ENOSPC)
	expect(t, "creating", m.tryWrite("/big", make([]byte, 100<<10)), abi.ENOSPC)
	m.expectContent("/small", []byte("kept"))
	if m.list("/") != "small" {
		t.Error("a file that did not fit was left behind")
	}
	file := m.node("/small")
	if count, err := file.WriteAt(make([]byte, 200<<10), 0); count != 100<<10 || err != nil || file.StatFS().Free != 0 {
		t.Errorf("wrote %d bytes (%v), want as many as fit", count, err)
	}
	expect(t, "appending", m.writeAt(file, []byte{1}, 100<<10), abi.ENOSPC)
	testkit.Check(t, m.writeAt(file, []byte{1}, 5))
}

// Each name that stays must be read exactly once, however the directory changes between reads.
func TestCookiesAreStable(t *testing.T) {
	m := boot(t, Options{}, manual)
	testkit.Check(t, m.MountHost("/host", t.TempDir(), HostOptions{}))
	for _, path := range []string{"/ours", "/host/theirs"} {
		testkit.Check(t, m.Mkdir(root, path, 0o755))
		want := []string{".", ".."}
		for i := range 50 {
			m.write(fmt.Sprint(path, "/", i), nil)
			want = append(want, fmt.Sprint(i))
		}
		dir := m.node(path)
		dir.Hold()
		var got []string
		for cookie, more := int64(0), true; more; {
			more = false
			var name string
			testkit.Check(t, dir.ReadDir(cookie, func(e DirEntry) bool {
				name, cookie, more = e.Name, e.Next, true
				return false
			}))
			if more && name[0] != '+' {
				got = append(got, name)
				if m.Unlink(root, path+"/"+name) == nil {
					m.write(path+"/+"+name, nil)
					m.list(path)
				}
			}
			if cookie > 110 {
				t.Fatalf("%s: cookie %d is not small", path, cookie)
			}
		}
		dir.Release()
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("%s: read %v", path, got)
		}
	}
}

func TestDeepTree(t *testing.T) {
	store := newStore()
	m := boot(t, Options{Store: store}, tight)
	c := &Caller{Dir: m.Root()}
	for range 20_000 {
		testkit.Check(t, m.Mkdir(c, "d", 0o755))
		c.Dir, _ = m.Lookup(c, "d")
	}
	expect(t, "its path", second(m.Path(root, c.Dir)), abi.ENAMETOOLONG)
	m.close()
	m = boot(t, Options{Store: store}, tight)
	testkit.Check(t, m.RemoveAll(root, "/d"))
	if m.list("/") != "" || m.stat("/").Nlink != 2 {
		t.Error("something is left")
	}
}
