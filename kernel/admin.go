package kernel

import (
	"errors"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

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
	k.net.CloseAll()
	for _, segment := range k.ipc.Segments {
		k.releaseSegment(segment)
	}
	k.ipc.Segments = nil
}

type machineNames struct {
	Host   string `save:"Host"`
	Node   string `save:"Node"`
	Domain string `save:"Domain"`
}
