package kernel

import (
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func sysAcct(t *thread, a args) (uint32, error) {
	pathAddr := a.pointer(0)
	k := t.k
	if pathAddr == 0 {
		if err := k.flushLogs(); err != nil {
			return 0, err
		}
		k.admin.accounts.close()
		k.admin.accounts = nil
		return 0, nil
	}
	node, err := t.lookup(pathAddr)
	switch {
	case err != nil:
		return 0, err
	case k.admin.accounts != nil:
		return 0, abi.EBUSY
	case node.Type() != abi.S_IFREG:
		return 0, abi.EACCES
	}
	path, _ := t.loadPath(pathAddr)
	if node, err = k.fs.Open(t.p.caller(), path, vfs.OpenOptions{Write: true}); err == nil {
		k.admin.accounts = &logFile{path: path, node: node}
	}
	return 0, err
}
