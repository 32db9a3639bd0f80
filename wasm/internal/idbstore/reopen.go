//go:build js && wasm

package idbstore

// This file opens the database, and opens it again whenever the browser has closed it or failed a request.

import (
	"context"
	"errors"
	"fmt"
	"syscall/js"
	"time"

	"github.com/hack-pad/go-indexeddb/idb"
	"github.com/hack-pad/hackpadfs"
	"github.com/hack-pad/hackpadfs/indexeddb"

	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// pauses come before each try of an operation. When all have failed, the file system tries again later.
var pauses = [...]time.Duration{0, 0, 250 * time.Millisecond}

var errErased = errors.New("the browser has erased the disk")

// A session is one connection, with the files that are seen through it.
type session struct {
	*connection
	files *indexeddb.FS
}

func (s *Store) connect() (*session, error) {
	c := &connection{}
	files, err := openFiles(s.name, c.watch(s.factory))
	if err == nil {
		return &session{c, files}, nil
	}
	c.close()
	switch {
	case errors.Is(err, idb.NewDOMException("VersionError")):
		return nil, vfs.ErrNewer
	case isQuota(err):
		return nil, vfs.ErrFull
	case c.database.Truthy() && c.database.Get("objectStoreNames").Length() == 0:
		// Only a new database can be given its stores, and this one has nothing to lose.
		s.deleteDatabase()
	}
	return nil, c.problem()
}

// openFiles makes an error of the library's panic, which is how it takes a browser that gives it no request.
func openFiles(name string, factory *idb.Factory) (files *indexeddb.FS, err error) {
	defer func() {
		if recover() != nil {
			err = ErrUnavailable
		}
	}()
	return indexeddb.NewFS(context.Background(), name, indexeddb.Options{Factory: factory})
}

// deleteDatabase returns once the database has gone. The browser puts that off while another tab has it open.
func (s *Store) deleteDatabase() {
	request := js.Global().Get("indexedDB").Call("deleteDatabase", s.name)
	ended := make(chan string, 2)
	for _, event := range [...]string{"success", "error", "blocked"} {
		request.Call("addEventListener", event, js.FuncOf(func(js.Value, []js.Value) any {
			ended <- event
			return nil
		}))
	}
	s.blocked = <-ended == "blocked"
}

// current returns a session in which nothing has failed so far.
func (s *Store) current() (*session, error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	old := s.session
	switch {
	case s.erased:
		return nil, errErased
	case s.blocked:
		return nil, errors.New("another tab holds the browser's storage")
	case old != nil && (old.failure == "" || old.fenced || s.closed):
		return old, nil
	case old != nil:
		old.close()
	}
	fresh, err := s.connect()
	if err != nil {
		return nil, err
	}
	if old != nil {
		// The next records would refer to others that are gone.
		if s.erased = fresh.created; s.erased {
			fresh.close()
			return nil, errErased
		}
		fresh.mark = old.mark
	}
	s.session = fresh
	return fresh, nil
}

// try runs an operation that may safely be repeated. A file that does not exist is no error.
func (s *Store) try(operation func(*session) error) (err error) {
	for _, pause := range pauses {
		time.Sleep(pause)
		var in *session
		if in, err = s.current(); errors.Is(err, vfs.ErrNewer) || errors.Is(err, vfs.ErrFull) {
			return err
		} else if err != nil {
			continue
		}
		// The library takes a read that failed for a file that is missing, so the connection has the last word.
		switch err = operation(in); {
		case in.failure == "" && (err == nil || errors.Is(err, hackpadfs.ErrNotExist)):
			return nil
		case in.fenced:
			return vfs.ErrTakenOver
		case isQuota(err):
			return vfs.ErrFull
		}
		in.fail(js.Null())
		err = in.problem()
	}
	return err
}

func isQuota(err error) bool { return errors.Is(err, idb.NewDOMException(quotaExceeded)) }

// problem says what has failed, in words for a visitor.
func (c *connection) problem() error {
	const text = "the browser's storage does not answer"
	if c.failure == "" || c.failure == unnamedFailure {
		return errors.New(text)
	}
	return fmt.Errorf("%s (%s)", text, c.failure)
}
