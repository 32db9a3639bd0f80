package kernel

import (
	"fmt"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	deviceDir = "/dev"
	// mountTable is where /etc/mnttab points. It is in memory, so that mounting changes nothing on the disk.
	mountTable = deviceDir + "/mnttab"
)

// A guestMount is a file system that a program mounted, and when.
type guestMount struct {
	Dev  uint32 `save:"Dev"`
	Time int32  `save:"Time"`
}

// escapeField keeps a path with blanks in one field of mnttab(4).
var escapeField = strings.NewReplacer(" ", `\040`, "\t", `\011`, "\n", `\012`, `\`, `\134`).Replace

// listMounts rewrites the table of mnttab(4), and the special files of disks. The table leaves out
// /dev, which on HP-UX is part of the root.
func (k *Kernel) listMounts() {
	k.mountsListed = k.fs.MountVersion()
	k.listDisks()
	var table []byte
	for _, root := range k.fs.Mounts() {
		m, mounted, options := root.Mount(), k.bootTime(), "defaults"
		if m.Path == deviceDir || m.Path == sharedMemoryDir {
			continue
		}
		for _, option := range [...]struct {
			name string
			set  bool
		}{
			{"ro", m.ReadOnly}, {"nosuid", m.NoSetID}, {"quota", !k.quotaFile(m.Dev).IsZero()},
			{"cdcase", m.Volume.CDCase}, {"norr", m.Volume.NoRockRidge}, {"nojoliet", m.Volume.NoJoliet},
		} {
			if option.set {
				options += "," + option.name
			}
		}
		for _, own := range k.admin.mounts {
			if own.Dev == m.Dev {
				mounted = int64(own.Time)
			}
		}
		table = fmt.Appendf(table, "%s %s %s %s 0 %d %d\n", escapeField(m.Source), escapeField(m.Path), m.Type,
			strings.TrimPrefix(options, "defaults,"), cvalue.Bool(root == k.fs.Root()), mounted)
	}
	_ = k.fs.WriteFile(&vfs.Caller{}, mountTable, table, 0o644) // the superuser may have put something else there
}
