package kernel

import (
	"errors"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func init() {
	register([]row{{abi.SYS_reboot, "reboot", "x", privileged(sysReboot), partial("no source confirms the numbers of its operations")}})
}

// ErrHalted is what Kernel.Halted returns after a program has halted the machine with reboot(2).
var ErrHalted = errors.New("the machine has been halted")

// adminState is what the superuser has set up, all of which a reboot forgets.
type adminState struct {
	privileges []abi.PrivgrpMap `save:"privileges"` // empty for the defaults
	mounts     []guestMount     `save:"mounts"`
	quotas     []vfs.Node       `save:"quotas"` // the quota files, held
	accounts   *logFile         `save:"accounts"`
	audit      auditTrail       `save:"audit"`
	restarts   int              `save:"restarts"`
}

// Restarts returns how often a program has restarted the machine with reboot(2). A restart kills
// every process, starts process 1 again if it ran a program, and leaves the machine ready for Spawn.
func (k *Kernel) Restarts() int { return k.admin.restarts }

func sysReboot(t *thread, a args) (uint32, error) {
	k := t.k
	if err := k.flushLogs(); err != nil {
		return 0, err
	}
	if a[0]&abi.RB_NOSYNC == 0 {
		if err := k.Sync(&t.call.Ticket); willRetry(err) {
			return 0, err
		}
	}
	halt, restartInit := a[0]&abi.RB_HALT != 0, func() {}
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
	k.ipc, k.lastPid = ipcState{}, initPid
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

func (k *Kernel) forgetSettings() {
	k.admin.accounts.close()
	k.admin.audit.current.close()
	k.admin.audit.next.close()
	for _, file := range k.admin.quotas {
		file.Release()
	}
	k.admin = adminState{mounts: k.admin.mounts, restarts: k.admin.restarts}
	k.names = machineNames{Host: defaultHostname, Node: defaultHostname}
}

// killAll ends every process, and what outlives processes but holds memory or connections.
func (k *Kernel) killAll() {
	for _, p := range k.allProcesses() {
		if p.alive() {
			p.exit(killedBy(abi.SIGKILL))
		}
	}
	for len(k.net.sockets) > 0 {
		k.net.sockets[0].destroy(false)
	}
	for _, segment := range k.ipc.segments {
		segment.release(k)
	}
	k.ipc.segments = nil
}
