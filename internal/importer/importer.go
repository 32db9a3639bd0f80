// Package importer puts whatever a curator has into a machine: programs, archives, depots and disc images,
// in any nesting of compression. It goes by content, and installs everything or nothing.
//
// An import unpacks into a staging directory of the machine, so that its size is bounded by the disk and not by
// memory, and then moves the files into place, keeping a log that can undo each move.
package importer

import (
	"cmp"
	"errors"
	"iter"
	"time"

	"github.com/quadrant-emu/quadrant/internal/swcall"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// The limits of one import.
const (
	MaxNesting = 16
	MaxFiles   = 200_000
	// MaxInMemory bounds the forms that are read whole: shar, uuencode and ar, and each file of a catalog.
	MaxInMemory = 128 << 20

	// By default an import may expand to expansionRatio times its input, within these bounds.
	expansionRatio                = 200
	leastExpansion, mostExpansion = 256 << 20, 8 << 30
)

// Options configures an import.
type Options struct {
	// Dir is where files and archives go: / by default. It is made if it is missing.
	Dir string
	// Root is the directory that a depot's paths start from: / by default.
	Root string
	// UID and GID are the user who will run the programs, and who owns what comes with no owner.
	UID, GID uint32
	// DropOwners gives that user everything but a depot's files.
	DropOwners bool
	// NoReplace refuses an import that would replace a file with a different one.
	NoReplace bool
	// NoSystem refuses an archive or a folder that has the dld.sl or the init of a whole HP-UX.
	NoSystem bool
	// Products chooses among a depot's software, as in [depot.Index.Select]. Where several depots
	// have a product, @ and a [Product.Depot] follow its name.
	Products []string
	// ListOnly installs nothing, and reports only the Sources, and a depot's Products and Scripts.
	ListOnly bool
	// Kernel, if set, runs a depot's control scripts. The caller of Job.Step must keep stepping it.
	Kernel *kernel.Kernel
	// Salvage installs the whole files that come before the damage in an archive, which is otherwise refused.
	Salvage bool
	// MaxBytes replaces the default limit on expansion.
	MaxBytes int64

	verb string // of the guest's call, if the import is one
}

// A Phase is a part of an import.
type Phase string

// The phases, in order.
const (
	Reading     Phase = "reading"
	Installing  Phase = "installing"
	Configuring Phase = "configuring"
	Checking    Phase = "checking"
)

// Progress is how far a phase has come, in units of its own.
type Progress struct {
	Phase       Phase
	Done, Total int64
	Name        string // of the file or script at hand
}

// ErrBusy is how Job.Step says that it has more to do at once.
var ErrBusy = swcall.ErrBusy

// A Job is an import in progress. It is written as a coroutine, so that the format readers can stay plain
// io.Readers over files whose data may be pending.
type Job struct {
	fs      *vfs.FS
	options Options
	report  Report

	resume   func() (error, bool)
	stop     func()
	yield    func(error) bool
	deadline time.Time
	progress Progress
	closed   bool
	result   error

	stage    stage
	maxBytes int64
	files    int // counted against MaxFiles
	batches  []batch
	undo     []func() error
	filesets []filesetRecord
	moved    map[string]bool // the absolute paths that were put below Options.Dir, and their folders

	// What the search for depots has met.
	names            int
	catalogBytes     int64
	skimmed          int64    // bytes
	offered, matched []string // the products of every depot, and the selections that have been found
	passedOver       error    // the first damage
}

// Start prepares an import. Nothing happens until Step.
func Start(fs *vfs.FS, sources []Source, options Options) *Job {
	options.Dir, options.Root = cmp.Or(options.Dir, "/"), cmp.Or(options.Root, "/")
	j := &Job{fs: fs, options: options, progress: Progress{Phase: Reading}, result: errCancelled}
	j.resume, j.stop = iter.Pull(func(yield func(error) bool) {
		j.yield = yield
		j.result = j.run(sources)
	})
	return j
}

// Step works for about the given time. It returns ErrBusy, or vfs.ErrPending if it waits for the file system or
// for a script. Anything else ends the import: with nil all is installed, and with an error nothing is.
func (j *Job) Step(slice time.Duration) error {
	j.deadline = time.Now().Add(slice)
	if status, more := j.resume(); more {
		return status
	}
	return j.result
}

// Progress says how far the import has come.
func (j *Job) Progress() Progress { return j.progress }

// Report describes an import that has succeeded.
func (j *Job) Report() *Report { return &j.report }

// Close abandons an import that has not finished, and undoes what it has done.
func (j *Job) Close() error {
	j.stop()
	return nil
}

// Run carries out a whole import, blocking. Nothing else may be polling fs or stepping Options.Kernel.
// It calls watch, unless that is nil, several times a second.
func Run(fs *vfs.FS, sources []Source, options Options, watch func(Progress)) (*Report, error) {
	const slice, nap = 50 * time.Millisecond, time.Millisecond
	j := Start(fs, sources, options)
	for {
		idle := nap
		if options.Kernel != nil {
			idle = min(options.Kernel.Step(slice), nap)
		} else {
			fs.Poll()
		}
		switch err := j.Step(slice); {
		case errors.Is(err, vfs.ErrPending):
			time.Sleep(idle)
		case err == nil:
			return j.Report(), nil
		case !errors.Is(err, ErrBusy):
			return nil, err
		}
		if watch != nil {
			watch(j.progress)
		}
	}
}

func (j *Job) run(sources []Source) (err error) {
	defer j.clearStage()
	if err := j.read(sources); err != nil {
		return err
	}
	if j.orderScripts(); j.options.ListOnly {
		return nil
	}
	if err := j.limitToVerb(); err != nil {
		return err
	}
	if err := j.refuseSystems(); err != nil {
		return err
	}
	if err := j.prepare(); err != nil {
		return err
	}
	if err := j.install(); err != nil {
		return errors.Join(err, j.rollBack())
	}
	return nil
}

// suspend gives control back to the caller of Step.
func (j *Job) suspend(status error) error {
	if j.closed || !j.yield(status) {
		j.closed = true
		return errCancelled
	}
	return nil
}

// pause suspends the job if its time is up.
func (j *Job) pause() error {
	if !j.closed && time.Now().Before(j.deadline) {
		return nil
	}
	return j.suspend(ErrBusy)
}

// await repeats an operation of the file system until it is no longer pending.
func (j *Job) await(operation func() error) error {
	for {
		if err := operation(); !errors.Is(err, vfs.ErrPending) {
			return err
		}
		if err := j.suspend(vfs.ErrPending); err != nil {
			return err
		}
	}
}

// awaitValue is await for an operation with a result.
func awaitValue[T any](j *Job, operation func() (T, error)) (value T, err error) {
	err = j.await(func() error {
		value, err = operation()
		return err
	})
	return value, err
}
