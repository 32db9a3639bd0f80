// Package swcall joins the system call of swinstall and its kin to the importer. The importer runs control scripts
// on the kernel, so the kernel cannot import it.
package swcall

import (
	"errors"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// The verbs, which assets/system/sw/sw.h repeats. None runs a control script: the guest does that.
const (
	// List installs only the catalog of the selections.
	List = "list"
	// Check is List, after it has verified their files.
	Check = "check"
	// Install installs them.
	Install = "install"
	// Index needs no source. It marks as configured the filesets whose catalog folders are selected, and writes the
	// database's global INDEX again.
	Index = "index"
)

// A Request has absolute paths.
type Request struct {
	Verb, Source, Root string
	Selections         []string
}

// ErrBusy is how a Step says that there is more to do at once.
var ErrBusy = errors.New("the import is still at work")

// A Job is a request that is being carried out.
type Job interface {
	// Step returns ErrBusy, vfs.ErrPending, the reason why nothing was installed, or nil.
	Step(slice time.Duration) error
	// Notes has a line for each thing that was repaired or left out.
	Notes() string
	// Abandon undoes a job that has not finished.
	Abandon()
}

// Start is set by the importer, in a program that has it.
var Start func(*vfs.FS, Request) Job
