package kernel

import (
	"errors"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/internal/swcall"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const (
	// sysDepot is Quadrant's own call, with which swinstall reaches the importer.
	sysDepot        = 1003
	maxDepotRequest = 1 << 20
	depotSlice      = 4 * time.Millisecond
	depotRefused    = 1
)

// sysQuadrantDepot takes the words of a swcall.Request, with a NUL between each two. It stores the notes and
// returns 0, or stores the reason for a refusal and returns depotRefused.
func sysQuadrantDepot(t *thread, a args) (uint32, error) {
	request, length, reply, room := a.pointer(0), a.size(1), a.pointer(2), a.size(3)
	if t.call.Import == nil {
		if err := t.startImport(request, length); err != nil {
			return 0, err
		}
	}
	switch err := t.call.Import.Step(depotSlice); {
	case err == nil:
		return 0, t.storeName(t.call.Import.Notes(), reply, room)
	case errors.Is(err, vfs.ErrPending):
		return 0, err
	case !errors.Is(err, swcall.ErrBusy):
		return depotRefused, t.storeName(err.Error(), reply, room)
	case t.handlerWaiting():
		return 0, abi.EINTR
	}
	t.budget = 0 // the thread stays runnable, and goes on in its next slice
	return 0, wait.ErrParked
}

func (t *thread) startImport(addr, length uint32) error {
	switch {
	// The importer has every right, and sees the whole tree.
	case !t.Superuser() || !t.p.root.IsZero() && t.p.root != t.k.fs.Root():
		return abi.EPERM
	case swcall.Start == nil:
		return abi.ENOSYS
	case length > maxDepotRequest:
		return abi.E2BIG
	}
	data := make([]byte, length)
	if err := t.ReadBytes(addr, data); err != nil {
		return err
	}
	words := strings.Split(string(data), "\x00")
	if len(words) < 3 || !strings.HasPrefix(words[1], "/") || !strings.HasPrefix(words[2], "/") {
		return abi.EINVAL
	}
	t.call.Import = swcall.Start(t.k.fs, swcall.Request{Verb: words[0], Source: words[1], Root: words[2], Selections: words[3:]})
	return nil
}
