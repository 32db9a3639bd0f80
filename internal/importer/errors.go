package importer

import (
	"errors"
	"fmt"
	"io"

	"github.com/quadrant-emu/quadrant/internal/archive/xz"
	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// A Reason is the kind of a refusal.
type Reason string

// The reasons.
const (
	Damaged      Reason = "damaged"
	Unsafe       Reason = "unsafe" // a path leaves the target
	TooLarge     Reason = "too-large"
	Unsupported  Reason = "unsupported"
	Unreadable   Reason = "unreadable"
	Exists       Reason = "exists" // see Options.NoReplace
	System       Reason = "system" // see Options.NoSystem
	NotInDepot   Reason = "not-in-depot"
	ScriptFailed Reason = "script-failed"
	Cancelled    Reason = "cancelled"
)

// A Refusal says why an import installed nothing. Its other errors wrap an abi.Errno of the machine's files.
type Refusal struct {
	Reason  Reason
	Message string
}

func (r *Refusal) Error() string { return r.Message }

func refuse(reason Reason, format string, args ...any) error {
	return &Refusal{reason, fmt.Sprintf(format, args...)}
}

var errCancelled = refuse(Cancelled, "the import was cancelled")

// blame lays an error of a format's reader on the data, unless it only passed through that reader.
func blame(what string, err error) error {
	_, refused := errors.AsType[*Refusal](err)
	_, fromMachine := errors.AsType[abi.Errno](err)
	switch {
	case err == nil || refused || fromMachine:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return refuse(Damaged, "the %s is cut short", what)
	case errors.Is(err, xz.ErrTooLarge):
		return refuse(TooLarge, "the %s needs more than the limit of %s for its dictionary", what, inspect.ByteCount(xz.MaxDictionary))
	case errors.Is(err, errors.ErrUnsupported):
		return refuse(Unsupported, "the %s uses %v, which is not supported; unpack it on your own computer first", what, err)
	}
	return refuse(Damaged, "the %s is damaged: %v", what, err)
}

// about puts a name in front of an error, if there is one.
func about(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", plaintext.Printable(name), err)
}
