package importer

// This file turns a 7z archive into entries.

import (
	"errors"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/archive/sevenzip"
	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func (u *unpacking) listSevenZip(in input) (entries []entry, err error) {
	if in.whole == nil {
		// Its directory is at the end.
		if in.whole, err = u.store(in); err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, u.discard(in.whole)) }()
	}
	archive, err := sevenzip.Open(in.whole, in.whole.size, MaxFiles)
	switch {
	case errors.Is(err, sevenzip.ErrTooMany):
		return nil, tooManyFiles()
	case errors.Is(err, sevenzip.ErrDirectory):
		return nil, refuse(TooLarge, "the 7z archive's directory is larger than the limit of %s", inspect.ByteCount(sevenzip.MaxDirectory))
	case err != nil:
		return nil, err
	}
	var total int64
	for _, member := range archive.Files {
		if total += min(member.Size, u.maxBytes+1); total > u.maxBytes {
			return nil, u.tooLarge()
		}
	}
	for _, member := range archive.Files {
		e := sevenZipEntry(member, in.name)
		data, err := archive.Content(member)
		if err == nil {
			err = u.readContent(e, data, member.Size)
		}
		if err != nil {
			return entries, err
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func sevenZipEntry(member sevenzip.File, archiveName string) entry {
	e := entry{member.Name, newFile(abi.S_IFREG)}
	if e.name == "" { // it came from a pipe
		e.name = strings.TrimSuffix(archiveName, ".7z")
	}
	if e.modTime = member.ModTime; member.Mode&permissionBits != 0 {
		e.mode = int64(member.Mode & permissionBits)
	} else {
		e.name = strings.ReplaceAll(e.name, `\`, "/")
	}
	if member.IsDir {
		e.kind = abi.S_IFDIR
	} else if member.Mode&abi.S_IFMT == abi.S_IFLNK {
		e.kind = abi.S_IFLNK
	}
	return e
}
