package importer

// This file turns a zip archive into entries.

import (
	"archive/zip"
	"bufio"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	zipEncrypted    = 1 // a flag
	zipBzip2        = 12
	zipFromUnix     = 3
	zipFromMacOS    = 19
	zipOwnersField  = 0x7875 // Info-ZIP's
	zipUnicodeField = 0x7075
)

func (u *unpacking) listZip(in input) (entries []entry, err error) {
	if in.whole == nil {
		// Its directory is at the end.
		if in.whole, err = u.store(in); err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, u.discard(in.whole)) }()
	}
	archive, err := zip.NewReader(&windowReader{blob: in.whole}, in.whole.size)
	if errors.Is(err, zip.ErrFormat) {
		return nil, refuse(Damaged, "the zip archive is cut short or damaged: it has no usable directory at its end")
	} else if err != nil {
		return nil, err
	}
	archive.RegisterDecompressor(zipBzip2, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(bufio.NewReader(r))) })
	var total int64
	for _, member := range archive.File {
		if total += int64(min(member.UncompressedSize64, uint64(u.maxBytes)+1)); total > u.maxBytes {
			return nil, u.tooLarge()
		}
	}
	for _, member := range archive.File {
		// The Finder adds a shadow of each file, for its own attributes.
		if strings.HasPrefix(member.Name, "__MACOSX/") {
			continue
		}
		e := zipEntry(member, u.zipName(member))
		if err := u.readZipMember(e, member); err != nil {
			return entries, err
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func (u *unpacking) readZipMember(e entry, member *zip.File) error {
	if member.Flags&zipEncrypted != 0 {
		return refuse(Unsupported, "%q is encrypted; unzip it on your own computer first", e.name)
	}
	data, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return refuse(Unsupported, "%q uses zip method %d, which is not supported; unzip it on your own computer first", e.name, member.Method)
	} else if err != nil {
		return err
	}
	defer data.Close()
	if err = u.readContent(e, data, int64(member.UncompressedSize64)); errors.Is(err, zip.ErrChecksum) {
		return refuse(Damaged, "the zip archive is damaged: %q does not match its checksum", e.name)
	}
	return err
}

// zipName leaves the bytes of a name from Unix as they are, since a program there opens it by them.
func (u *unpacking) zipName(member *zip.File) string {
	// A version, the CRC of the name that it stands for, and the name.
	if field := zipField(member.Extra, zipUnicodeField); len(field) > 5 && binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(member.Name)) {
		return string(field[5:])
	}
	if utf8.ValidString(member.Name) || isFromUnix(member) {
		return member.Name
	}
	u.note("The zip archive does not say which alphabet its names are in. They were read as code page 850, that of a western PC.")
	return plaintext.FromDOS(member.Name)
}

func isFromUnix(member *zip.File) bool {
	creator := member.CreatorVersion >> 8
	return creator == zipFromUnix || creator == zipFromMacOS
}

func zipEntry(member *zip.File, name string) entry {
	e := entry{name, newFile(abi.S_IFREG)}
	e.modTime = member.Modified
	if mode := member.ExternalAttrs >> 16; isFromUnix(member) && mode&permissionBits != 0 {
		e.mode = int64(mode & permissionBits)
		e.uid, e.gid = zipOwners(member.Extra)
	} else {
		e.name = strings.ReplaceAll(e.name, `\`, "/")
	}
	if member.Mode().IsDir() || strings.HasSuffix(e.name, "/") {
		e.kind = abi.S_IFDIR
	} else if member.Mode()&fs.ModeSymlink != 0 {
		e.kind = abi.S_IFLNK
	}
	return e
}

func zipField(extra []byte, id uint16) []byte {
	for len(extra) >= 4 {
		end := min(len(extra), 4+int(binary.LittleEndian.Uint16(extra[2:])))
		if binary.LittleEndian.Uint16(extra) == id {
			return extra[4:end]
		}
		extra = extra[end:]
	}
	return nil
}

func zipOwners(extra []byte) (uid, gid int64) {
	// A version, and then each number after its length.
	if field := zipField(extra, zipOwnersField); len(field) == 11 && field[1] == 4 && field[6] == 4 {
		return int64(binary.LittleEndian.Uint32(field[2:])), int64(binary.LittleEndian.Uint32(field[7:]))
	}
	return absent, absent
}

// A windowReader serves small reads from a large one, since each read of a source may be a system call or more.
type windowReader struct {
	blob   *blob
	start  int64
	window []byte
}

func (r *windowReader) ReadAt(p []byte, offset int64) (int, error) {
	if len(p) >= copySize || offset < 0 {
		return r.blob.reader().ReadAt(p, offset)
	}
	if offset < r.start || offset+int64(len(p)) > r.start+int64(len(r.window)) {
		if r.window == nil {
			r.window = make([]byte, copySize)
		}
		count, err := r.blob.reader().ReadAt(r.window[:copySize], offset)
		if r.start, r.window = offset, r.window[:count]; count < len(p) {
			return copy(p, r.window), err
		}
	}
	return copy(p, r.window[offset-r.start:]), nil
}
