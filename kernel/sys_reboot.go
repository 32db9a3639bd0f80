package kernel

import (
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/ipc"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func sysReboot(t *thread, a args) (uint32, error) {
	flags := a.flags(0)
	k := t.k
	if err := k.flushLogs(); err != nil {
		return 0, err
	}
	if flags&abi.RB_NOSYNC == 0 {
		if err := k.Sync(&t.call.Ticket); wait.WillRetry(err) {
			return 0, err
		}
	}
	halt, restartInit := flags&abi.RB_HALT != 0, func() {}
	if !halt {
		restartInit = k.prepareRestart()
	}
	k.forgetSettings()
	k.killAll()
	for _, m := range slices.Backward(slices.Clone(k.admin.mounts)) {
		if root := k.mountedAs(m.Dev); !root.IsZero() {
			_ = k.unmount(root) // one that the embedder has a file open on stays
		}
	}
	shared, _ := k.fs.ReadDir(&vfs.Caller{}, sharedMemoryDir)
	for _, file := range shared {
		_ = k.fs.RemoveAll(&vfs.Caller{}, sharedMemoryDir+"/"+file.Name)
	}
	k.ipc, k.lastPid = ipc.State{}, initPid
	k.meters = meters{Booted: k.now, LoadAt: k.now}
	k.init().started = k.timeOfDay()
	k.listMounts()
	k.recordBoot()
	restartInit()
	if k.hostWanted = true; halt {
		k.halted = ErrHalted
	} else {
		k.admin.restarts++
	}
	return 0, errNoReturn
}
