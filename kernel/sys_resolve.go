package kernel

import "github.com/quadrant-emu/quadrant/kernel/abi"

// Quadrant's own calls, with which its libc does what HP's asks a name server for.
const (
	sysResolve   = 1001
	sysUnresolve = 1002
)

// sysQuadrantResolve stores the address of a name.
func sysQuadrantResolve(t *thread, a args) (uint32, error) {
	nameAddr, resultAddr := a.pointer(0), a.pointer(1)
	name, err := t.loadPath(nameAddr)
	if err != nil {
		return 0, err
	}
	ip, err := t.k.net.Resolve(t, name, t.k.names.Host)
	if err != nil {
		return 0, err
	}
	return 0, t.Store(resultAddr, ip)
}

// sysQuadrantUnresolve stores the name that an address stands in for.
func sysQuadrantUnresolve(t *thread, a args) (uint32, error) {
	ip, addr, size := a.uint(0), a.pointer(1), a.size(2)
	name := t.k.net.Unresolve(ip, t.k.names.Host)
	switch {
	case name == "":
		return 0, abi.ENOENT
	case uint32(len(name)) >= size:
		return 0, abi.ERANGE
	}
	return 0, t.storeName(name, addr, size)
}
