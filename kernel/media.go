package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// This file is the embedder's way to take file systems and images out of a running machine.

// Unmount is vfs.FS.Unmount for a running machine, which may have programs from the file system cached.
// It fails with EBUSY while a process uses the file system, and may be pending.
func (k *Kernel) Unmount(path string) error {
	root, err := k.fs.Lookup(&vfs.Caller{}, path)
	if err != nil {
		return err
	}
	return k.unmount(root)
}

// Eject is vfs.Medium.Detach for a running machine. It fails with EBUSY while a process uses one of
// the medium's file systems or devices, and may be pending.
func (k *Kernel) Eject(medium *vfs.Medium) error {
	if err := k.dropIdlePages(); err != nil {
		return err
	}
	err := medium.Detach()
	k.forgetUnmounted()
	return err
}

// dropIdlePages lets go of the files that only the page cache holds.
func (k *Kernel) dropIdlePages() error {
	if err := k.cleanPages(); wait.WillRetry(err) {
		return err
	}
	k.trimPages(0)
	return nil
}

func (k *Kernel) forgetUnmounted() {
	k.admin.mounts = slices.DeleteFunc(k.admin.mounts, func(m guestMount) bool { return k.mountedAs(m.Dev).IsZero() })
	k.listMounts()
}
