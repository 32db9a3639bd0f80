//go:build js && wasm

// Package idbstore keeps a persistent disk in one IndexedDB database, as files of hackpadfs.
package idbstore

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"syscall/js"

	"github.com/hack-pad/hackpadfs"
	"github.com/hack-pad/hackpadfs/keyvalue/blob"
	"github.com/hack-pad/safejs"

	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// ErrUnavailable is wrapped by the errors of a browser that offers no IndexedDB.
var ErrUnavailable = errors.New("IndexedDB is not available")

// ownerPrefix starts the name of the empty file that marks the one connection that may write.
const ownerPrefix = ".owner-"

// Store is a [vfs.Store] in IndexedDB.
type Store struct {
	name    string
	factory safejs.Value

	lock    sync.Mutex // held while a session is being opened
	session *session
	closed  bool
	erased  bool // the database was gone when it was opened again
	blocked bool // it cannot be opened until another tab lets go of it
}

// Open opens the database of that name, creating it if need be. It blocks.
func Open(name string) (*Store, error) {
	factory, err := safejs.Global().Get("indexedDB")
	if present, _ := factory.Truthy(); err != nil || !present {
		return nil, ErrUnavailable
	}
	s := &Store{name: name, factory: factory}
	switch err := s.try(func(*session) error { return nil }); {
	case err == nil:
		return s, nil
	case errors.Is(err, vfs.ErrNewer), errors.Is(err, vfs.ErrFull):
		return nil, err
	default:
		return nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
}

// Claim takes the database over: it leaves its own mark and removes all others.
// Of two that claim at once, the first to remove the other's mark wins.
func (s *Store) Claim() error {
	mark := fmt.Sprintf("%s%016x%016x", ownerPrefix, rand.Uint64(), rand.Uint64())
	err := s.Put(mark, nil)
	if errors.Is(err, vfs.ErrFull) {
		err = s.markWhenFull(mark)
	}
	if err != nil {
		return err
	}
	s.session.mark = mark
	names, err := s.names()
	for _, name := range names {
		if err == nil && strings.HasPrefix(name, ownerPrefix) && name != mark {
			err = s.Delete(name)
		}
	}
	return err
}

// markWhenFull makes room for a mark in a full database, which must still open so that files can be removed.
func (s *Store) markWhenFull(mark string) error {
	names, err := s.names()
	for _, name := range names {
		if err == nil && strings.HasPrefix(name, vfs.ReservePrefix) {
			err = s.Delete(name)
		}
	}
	if err != nil {
		return err
	}
	return s.Put(mark, nil)
}

// names takes one request, where ReadDir would take one for each file.
func (s *Store) names() (names []string, err error) {
	err = s.try(func(in *session) error {
		// Only a file that is open for both reading and writing shows its ReadDirNames method.
		dir, err := in.files.OpenFile(".", hackpadfs.FlagReadWrite, 0)
		if errors.Is(err, hackpadfs.ErrNotExist) {
			return errErased
		} else if err != nil {
			return err
		}
		defer dir.Close()
		names, err = dir.(interface{ ReadDirNames() ([]string, error) }).ReadDirNames()
		return err
	})
	return names, err
}

// List returns the names of all objects.
func (s *Store) List() ([]string, error) {
	names, err := s.names()
	return slices.DeleteFunc(names, func(name string) bool { return name[0] == '.' }), err
}

// Get returns an object, or nothing if there is none.
func (s *Store) Get(name string) (data []byte, err error) {
	err = s.try(func(in *session) (err error) {
		data, err = in.read(name)
		return err
	})
	return data, err
}

func (s *session) read(name string) ([]byte, error) {
	file, err := s.files.OpenFile(name, hackpadfs.FlagReadWrite, 0)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	const everything = 1 << 30
	content, size, err := file.(blob.ReaderAt).ReadBlobAt(everything, 0)
	if size == 0 {
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return nil, err
	}
	// The blob's own Bytes method would copy twice.
	data := make([]byte, size)
	js.CopyBytesToGo(data, content.(interface{ JSValue() js.Value }).JSValue())
	return data, nil
}

// Put takes two writing transactions: one makes the object, empty, and the other fills it.
func (s *Store) Put(name string, data []byte) error {
	return s.try(func(in *session) error {
		file, err := in.files.OpenFile(name, hackpadfs.FlagReadWrite|hackpadfs.FlagCreate|hackpadfs.FlagTruncate, 0o600)
		if err == nil && len(data) > 0 {
			in.flushNext = true
			_, err = file.(blob.Writer).WriteBlob(borrowed(data))
		}
		if errors.Is(err, hackpadfs.ErrNotExist) {
			return errErased
		}
		return err
	})
}

// borrowed is a blob that hands out its bytes without copying them.
type borrowed []byte

func (b borrowed) Bytes() []byte { return b }
func (b borrowed) Len() int      { return len(b) }

// Delete removes an object if it exists.
func (s *Store) Delete(name string) error {
	return s.try(func(in *session) error { return in.files.Remove(name) })
}

// Close closes the database.
func (s *Store) Close() error {
	s.closed = true
	s.session.close()
	return nil
}
