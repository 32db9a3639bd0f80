package vfs

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// testImage counts what is read of it, and can be made to fail.
type testImage struct {
	data           []byte
	read           atomic.Int64
	broken, closed atomic.Bool
}

func (i *testImage) ReadAt(p []byte, offset int64) (int, error) {
	if i.broken.Load() {
		return 0, errors.New("the server has gone")
	}
	i.read.Add(int64(len(p)))
	return bytes.NewReader(i.data).ReadAt(p, offset)
}

func (i *testImage) Close() error { i.closed.Store(true); return nil }

func (m machine) attachImage(image *testImage, options MediumOptions) *Medium {
	m.t.Helper()
	medium, err := m.Attach(image, int64(len(image.data)), options)
	testkit.Check(m.t, err)
	return medium
}

func (m machine) mountMedium(medium *Medium, dir, part string) error {
	return m.Await(func() error { return medium.Mount(dir, VolumeOptions{Options: media.Options{Part: part}}) })
}

func (m machine) find(path string) (node Node) {
	m.t.Helper()
	testkit.Check(m.t, m.Await(func() (err error) {
		node, err = m.Lookup(root, path)
		return err
	}))
	return node
}

func (m machine) mountTable() (table string) {
	for _, mounted := range m.Mounts()[1:] {
		table += fmt.Sprintf("%s=%s ", mounted.Mount().Path, mounted.Mount().Source)
	}
	return strings.TrimSpace(table)
}

func hfsOf(files disktest.Files) []byte { return disktest.HFS(files, disktest.HFSOptions{}) }

func TestASlowDiskIsReadOnDemand(t *testing.T) {
	big := testkit.Noise(1, 6<<20)
	image := &testImage{data: disktest.SystemDisk(disktest.Files{"usr/lib/big": {Data: string(big)}, "opt/a": {Data: "a"}, "var/later": {Data: string(big)}})}
	var reasons []string
	m := boot(t, Options{OnMediumError: func(_ *Medium, err error) { reasons = append(reasons, err.Error()) }}, manual)
	medium := m.attachImage(image, MediumOptions{})
	expect(t, "the first try", medium.Mount("/disk", VolumeOptions{}), ErrPending)
	testkit.Check(t, m.mountMedium(medium, "/disk", ""))
	const want = "/disk=/dev/vg00/lvol3 /disk/opt=/dev/vg00/lvol4 /disk/stand=/dev/vg00/lvol1 /disk/usr=/dev/vg00/lvol5 /disk/var=/dev/vg00/lvol6"
	if got := m.mountTable(); got != want || image.read.Load() > 2<<20 {
		t.Errorf("mounted %s by reading %d bytes", got, image.read.Load())
	}
	m.expectContent("/disk/usr/lib/../../opt/a", []byte("a"))
	m.expectContent("/disk/usr/lib/big", big)
	expect(t, "a write", m.tryWrite("/disk/opt/a", nil), abi.EROFS)
	expect(t, "a second mount", m.mountMedium(medium, "/twice", "lvol5"), abi.EBUSY)
	expect(t, "swap space", m.mountMedium(medium, "/swap", "lvol2"), volume.ErrUnsupported)
	expect(t, "no such volume", m.mountMedium(medium, "/none", "lvol9"), media.ErrNoPart)

	held := m.find("/disk/var/later")
	held.Hold()
	image.broken.Store(true)
	expect(t, "a failing source", second(m.tryRead("/disk/var/later")), abi.EIO)
	if len(reasons) != 1 || !strings.HasSuffix(reasons[0], "the server has gone") || medium.Err().Error() != reasons[0] {
		t.Errorf("the reasons are %q", reasons)
	}
	if expect(t, "a busy medium", medium.Detach(), abi.EBUSY); m.mountTable() != want {
		t.Errorf("a refused Detach leaves %s", m.mountTable())
	}
	held.Release()
	if testkit.Check(t, medium.Detach()); m.mountTable() != "" || len(m.Media()) != 0 || !image.closed.Load() {
		t.Errorf("Detach leaves %q", m.mountTable())
	}
	expect(t, "a detached medium", m.mountMedium(medium, "/disk", "lvol3"), abi.ENXIO)
}

func TestADisksTableCannotCoverTheMachine(t *testing.T) {
	system := disktest.VxFS(disktest.Files{
		"etc/fstab": {Data: "/dev/vg00/lvol2 /out hfs rw 0 0\n/dev/vg00/lvol3 /../../mine hfs rw 0 0\n"},
		"out":       {Mode: volume.TypeSymlink, Data: "/mine"}, "dev/x": {}, "usr/x": {},
	}, disktest.VxFSOptions{})
	disk := disktest.LVM(disktest.LVMOptions{Volumes: map[int64][]byte{1: system, 2: hfsOf(nil), 3: hfsOf(nil)}})[0]
	m := boot(t, Options{Image: buildImage(t, text("/mine/file", "mine"))}, manual)
	medium := m.attachImage(&testImage{data: disk}, MediumOptions{Quick: true})
	testkit.Check(t, medium.Mount("/disk", VolumeOptions{}))
	if got := m.mountTable(); got != "/disk=/dev/vg00/lvol1" || !strings.Contains(fmt.Sprint(medium.Err()), `cannot mount lvol2 on "/disk/out"`) {
		t.Errorf("mounted %s, and said %v", got, medium.Err())
	}
}

func TestOnlyATrustedMediumGivesPrivileges(t *testing.T) {
	image := hfsOf(disktest.Files{"dev/disk": {Mode: volume.TypeBlock | 0o666}})
	for _, c := range []struct{ trusted, noSetID, want bool }{{false, false, false}, {true, true, false}, {true, false, true}} {
		m := boot(t, Options{}, manual)
		testkit.Check(t, m.attachImage(&testImage{data: image}, MediumOptions{Quick: true, Trusted: c.trusted}).Mount("/m", VolumeOptions{NoSetID: c.noSetID}))
		testkit.Check(t, m.Mkdir(root, "/loop", 0o755))
		testkit.Check(t, second(m.MountLoopback(m.node("/loop"), m.node("/m/dev"))))
		for _, name := range []string{"/m/dev/disk", "/loop/disk"} {
			if _, err := m.Open(root, name, OpenOptions{Read: true}); (err == nil) != c.want || m.node(name).Mount().NoSetID == c.want {
				t.Errorf("%+v: opening %s gives %v", c, name, err)
			}
		}
	}
}

func TestImagesInFiles(t *testing.T) {
	image := hfsOf(disktest.Files{"text": {Data: "innermost"}})
	for range maxNesting {
		image = hfsOf(disktest.Files{"image": {Data: string(image)}, "other": {Data: string(testkit.Noise(2, 300_000))}})
	}
	store := newStore()
	m := boot(t, Options{Store: store}, manual)
	testkit.Check(t, m.Mkdir(root, "/0", 0o755))
	m.write("/0/image", image)
	m.close()

	m = boot(t, Options{Store: store}, manual) // the file's data must now be waited for
	for depth := range maxNesting {
		medium, err := m.AttachFile(m.find(fmt.Sprintf("/%d/image", depth)), MediumOptions{})
		testkit.Check(t, err)
		testkit.Check(t, m.mountMedium(medium, fmt.Sprint("/", depth+1), ""))
	}
	m.expectContent("/3/other", testkit.Noise(2, 300_000))
	expect(t, "deeper", second(m.AttachFile(m.find("/3/image"), MediumOptions{})), abi.EBUSY)
	expect(t, "the outermost", m.Media()[0].Detach(), abi.EBUSY)

	restored := boot(t, Options{}, manual)
	restored.restore(m.save(nil))
	restored.expectContent("/3/other", testkit.Noise(2, 300_000))

	m.write("/0/image", []byte("changed"))
	if _, err := m.tryRead("/1/other"); !errors.Is(err, abi.EIO) || !strings.Contains(m.Media()[0].Err().Error(), "has changed") {
		t.Errorf("a changed image gives %v, for %v", err, m.Media()[0].Err())
	}
}

func TestSnapshotsReferToMedia(t *testing.T) {
	content := testkit.Noise(3, 3<<20)
	files := disktest.Files{"usr/dir/file": {Data: string(content)}, "usr/tmp/x": {}, "opt/zz": {Data: "first"}}
	disk, small := disktest.SystemDisk(files), hfsOf(disktest.Files{"a": {Data: "a"}})
	base := buildImage(t, fsimage.File{Path: "/packed", Mode: 0o644, Data: small})
	m := boot(t, Options{Image: base}, manual)
	packed, err := m.AttachFile(m.node("/packed"), MediumOptions{})
	testkit.Check(t, err)
	testkit.Check(t, m.mountMedium(packed, "/exhibit", ""))
	testkit.Check(t, m.mountMedium(m.attachImage(&testImage{data: disk}, MediumOptions{Name: "disk.img", Trusted: true}), "/disk", ""))
	testkit.Check(t, second(m.MountMemoryOn(m.find("/disk/usr/tmp"), MemoryOptions{})))
	testkit.Check(t, m.Mkdir(root, "/loop", 0o755))
	testkit.Check(t, second(m.MountLoopback(m.node("/loop"), m.find("/disk/usr/dir"))))
	m.write("/disk/usr/tmp/note", []byte("note"))
	paths := []string{"/disk/usr/dir", "/loop", "/disk/usr/dir/file", "/disk/usr/tmp/note", "/exhibit/a"}
	var open []Node
	for _, path := range paths {
		open = append(open, m.find(path))
	}
	snapshot := m.save(open, open[2])
	if len(snapshot) > len(small)+4096 {
		t.Errorf("the snapshot has %d bytes", len(snapshot))
	}

	files["usr/dir/file"] = disktest.File{Data: string(content[1:])}
	for name, c := range map[string]struct {
		images  [][]byte
		differs bool
	}{"none": {nil, false}, "another": {[][]byte{small}, false}, "changed": {[][]byte{disktest.SystemDisk(files)}, true}} {
		other := boot(t, Options{Image: base}, manual)
		for _, image := range c.images {
			other.attachImage(&testImage{data: image}, MediumOptions{Name: name})
		}
		_, _, err := other.Restore(bytes.NewReader(snapshot))
		want := MissingMediumError{Name: "disk.img", Size: int64(len(disk)), Path: "/disk", Differs: c.differs}
		if got, ok := errors.AsType[*MissingMediumError](err); !ok || *got != want || other.mountTable() != "" || len(other.Media()) != len(c.images) {
			t.Errorf("%s: got %v, and the mounts %q", name, err, other.mountTable())
		}
	}

	// The image has another name and place now, is no longer trusted, and is not the only one.
	other := boot(t, Options{Image: base}, manual)
	testkit.Check(t, other.mountMedium(other.attachImage(&testImage{data: disk}, MediumOptions{Name: "renamed"}), "/elsewhere", "lvol4"))
	testkit.Check(t, other.mountMedium(other.attachImage(&testImage{data: small}, MediumOptions{}), "/spare", ""))
	nodes := other.restore(snapshot)
	if got, want := other.mountTable(), m.mountTable()+" /spare=/dev/dsk/c0t2d0"; got != want {
		t.Errorf("the mounts are %s, want %s", got, want)
	}
	for i, path := range paths {
		if nodes[i+1] != other.find(path) || nodes[i+1].Mount().Dev != open[i].Mount().Dev {
			t.Errorf("%s is another file", path)
		}
	}
	other.expectContent("/loop/file", content)
	other.expectContent("/spare/a", []byte("a"))
	if spare := other.find("/spare").Mount(); !other.find("/disk").Mount().NoSetID || spare.Dev != spare.Medium.Devices()[0].Number {
		t.Errorf("the disk is %+v, and the spare %+v", other.find("/disk").Mount(), spare)
	}
}

func FuzzRestoreWithMedia(f *testing.F) {
	image := hfsOf(disktest.Files{"dir/file": {Data: "text"}})
	start := func(t testing.TB) machine {
		m := boot(t, Options{}, manual)
		testkit.Check(t, m.attachImage(&testImage{data: image}, MediumOptions{Quick: true}).Mount("/m", VolumeOptions{}))
		return m
	}
	from := start(f)
	testkit.Check(f, from.Mkdir(root, "/loop", 0o755))
	testkit.Check(f, second(from.MountLoopback(from.node("/loop"), from.node("/m/dir"))))
	snapshot := from.save([]Node{from.node("/m/dir"), from.node("/loop"), from.node("/m/dir/file")})
	for at := range snapshot {
		changed := slices.Clone(snapshot)
		changed[at] ^= 1
		f.Add(changed)
	}
	f.Fuzz(func(t *testing.T, snapshot []byte) {
		m := start(t)
		if nodes, done, err := m.Restore(bytes.NewReader(snapshot)); err == nil {
			m.save(nodes)
			done()
		}
		m.close()
	})
}
