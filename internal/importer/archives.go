package importer

// This file turns each kind of archive into entries.

import (
	"archive/tar"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/format/ar"
	"github.com/quadrant-emu/quadrant/format/cpio"
	"github.com/quadrant-emu/quadrant/format/shar"
	"github.com/quadrant-emu/quadrant/format/uuencode"
	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

const tarBlock = 512

// A countingReader knows how far it has read.
type countingReader struct {
	io.Reader
	count int64
}

func (r *countingReader) Read(p []byte) (int, error) {
	count, err := r.Reader.Read(p)
	r.count += int64(count)
	return count, err
}

// A tarReader reads a tar archive, and knows whether it has had only zeros since the last file.
type tarReader struct {
	io.Reader
	position         int64
	fileEnd, dataEnd int64 // of the last file, without and with its padding
	hasHeader        bool
}

func (r *tarReader) Read(p []byte) (int, error) {
	count, err := r.Reader.Read(p)
	r.position += int64(count)
	r.hasHeader = r.hasHeader || r.position > r.dataEnd && !isBlank(p[:count])
	return count, err
}

// isBetweenFiles reports whether an archive may end here. Some writers leave out the last padding, but none a part of it.
func (r *tarReader) isBetweenFiles() bool {
	return !r.hasHeader && (r.position == r.fileEnd || r.position >= r.dataEnd)
}

// Seek lets package tar skip the files of an archive that can be read in any order.
func (r *tarReader) Seek(offset int64, whence int) (_ int64, err error) {
	seeker, ok := r.Reader.(io.Seeker)
	if !ok {
		return 0, errors.ErrUnsupported
	}
	r.position, err = seeker.Seek(offset, whence)
	return r.position, err
}

func (u *unpacking) listTar(in input) ([]entry, error) {
	return u.listSeries(in, series{"tar", isTar, u.listOneTar, func(block []byte, earlier []entry) bool {
		header, err := tar.NewReader(bytes.NewReader(block)).Next()
		return err == nil && slices.ContainsFunc(earlier, func(e entry) bool {
			return e.name == header.Name && e.modTime.Equal(header.ModTime) && (e.data == nil || e.data.size == header.Size)
		})
	}})
}

func (u *unpacking) listOneTar(in input) (entries []entry, size int64, err error) {
	source := &tarReader{Reader: in.Reader}
	if in.whole != nil {
		source.Reader = in.whole.reader()
	}
	reader, byName := tar.NewReader(source), map[string]*file{}
	for {
		header, err := reader.Next()
		switch {
		case (errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)) && source.isBetweenFiles():
			if source.position < source.dataEnd+tarBlock {
				u.warn("The tar archive has no end marker. Its files are whole, but if it was cut short then later ones are missing.")
			}
			return entries, source.position, nil
		case errors.Is(err, io.EOF):
			return entries, 0, io.ErrUnexpectedEOF
		case errors.Is(err, tar.ErrHeader):
			return entries, 0, fmt.Errorf("the header at byte %d is wrong", source.dataEnd)
		case err != nil:
			return entries, 0, err
		}
		f, err := u.tarFile(header, byName)
		if err != nil {
			return entries, 0, err
		}
		end := source.position
		if f != nil && f.kind == abi.S_IFREG && f.data == nil {
			if err := u.checkSize(header.Name, header.Size); err != nil {
				return nil, 0, err
			}
			if in.whole != nil && header.Typeflag != tar.TypeGNUSparse && len(header.PAXRecords) == 0 {
				f.data = &blob{ReaderAt: io.NewSectionReader(in.whole, end, header.Size), size: header.Size}
				if end += header.Size; end > in.whole.size {
					return entries, 0, io.ErrUnexpectedEOF
				}
			} else if f.data, err = u.store(reader); err != nil {
				return entries, 0, err
			}
		}
		end = max(end, source.position)
		source.fileEnd = end
		if source.dataEnd, source.hasHeader = end+paddingAfter(end, tarBlock), false; f != nil {
			entries, byName[path.Clean("/"+header.Name)] = append(entries, entry{header.Name, f}), f
		}
	}
}

// tarFile returns nil for a header that only describes the archive.
func (u *unpacking) tarFile(header *tar.Header, earlier map[string]*file) (*file, error) {
	if err := u.countFiles(1); err != nil {
		return nil, err
	}
	const volumeLabel, gnuDirectory = 'V', 'D'
	f := newFile(abi.S_IFREG)
	switch header.Typeflag {
	case tar.TypeXGlobalHeader, volumeLabel:
		return nil, nil
	case tar.TypeLink:
		if _, err := cleanName(header.Linkname); err != nil {
			return nil, err
		}
		if f = earlier[path.Clean("/"+header.Linkname)]; f == nil || f.kind == abi.S_IFDIR {
			return nil, fmt.Errorf("%q is a link to %q, which is not an earlier file in it", header.Name, header.Linkname)
		}
		return f, nil
	case tar.TypeReg, tar.TypeCont, tar.TypeGNUSparse:
		if strings.HasSuffix(header.Name, "/") {
			f.kind = abi.S_IFDIR
		}
	case tar.TypeDir, gnuDirectory:
		f.kind = abi.S_IFDIR
	case tar.TypeSymlink:
		f.kind, f.target = abi.S_IFLNK, header.Linkname
	case tar.TypeChar:
		f.kind = abi.S_IFCHR
	case tar.TypeBlock:
		f.kind = abi.S_IFBLK
	case tar.TypeFifo:
		f.kind = abi.S_IFIFO
	default:
		return nil, refuse(Unsupported, "%q has the tar type %q, which is not supported", header.Name, header.Typeflag)
	}
	f.mode, f.uid, f.gid = header.Mode&permissionBits, int64(uint32(header.Uid)), int64(uint32(header.Gid))
	f.owner, f.group, f.modTime = header.Uname, header.Gname, header.ModTime
	f.device = uint32(header.Devmajor<<24 | header.Devminor&0xffffff)
	return f, nil
}

func (u *unpacking) listCpio(in input) ([]entry, error) {
	in.whole = nil // its files are copied as they come
	return u.listSeries(in, series{name: "cpio", match: cpio.Match, list: func(in input) ([]entry, int64, error) {
		counted := &countingReader{Reader: in}
		entries, err := u.listOneCpio(cpio.NewReader(counted))
		return entries, counted.count, err
	}})
}

func (u *unpacking) listOneCpio(reader *cpio.Reader) (entries []entry, err error) {
	linked := map[[2]uint64]*file{}
	for {
		header, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return entries, nil
		} else if err != nil {
			return entries, err
		}
		f := newFile(header.Mode & abi.S_IFMT)
		f.mode, f.uid, f.gid = int64(header.Mode&permissionBits), int64(header.UID), int64(header.GID)
		f.modTime, f.device = time.Unix(header.ModTime, 0), header.Device
		if err := u.readContent(entry{header.Name, f}, reader, header.Size); err != nil {
			return entries, err
		}
		if header.Links > 1 && f.kind == abi.S_IFREG {
			f = joinLink(linked, header.Identity, f)
		}
		entries = append(entries, entry{header.Name, f})
	}
}

// joinLink returns the file that f is another name of, or else f. The data may come with any of the names.
// Old archives cut inode numbers to 16 bits, so files that differ in any other way are kept apart.
func joinLink(linked map[[2]uint64]*file, identity [2]uint64, f *file) *file {
	first := linked[identity]
	if first == nil || first.mode != f.mode || !first.modTime.Equal(f.modTime) || first.data.size != f.data.size && min(first.data.size, f.data.size) > 0 {
		linked[identity] = f
		return f
	}
	if first.data.size == 0 {
		first.data = f.data
	}
	return first
}

// readContent takes a member's data, in a format where that of a symbolic link is its target.
func (u *unpacking) readContent(e entry, data io.Reader, size int64) (err error) {
	if err := cmp.Or(u.countFiles(1), u.checkSize(e.name, size)); err != nil {
		return err
	}
	switch e.kind {
	case abi.S_IFREG:
		e.data, err = u.store(data)
	case abi.S_IFLNK:
		var target []byte
		target, err = io.ReadAll(io.LimitReader(data, vfs.MaxPath+1))
		e.target = strings.TrimRight(string(target), "\x00")
	case abi.S_IFDIR, abi.S_IFCHR, abi.S_IFBLK, abi.S_IFIFO, abi.S_IFSOCK:
	default:
		err = fmt.Errorf("%q is of no known type", e.name)
	}
	return err
}

// addInMemory adds a regular file of a format that is read whole.
func (u *unpacking) addInMemory(entries []entry, name string, data []byte, mode int64) ([]entry, error) {
	f := newFile(abi.S_IFREG)
	f.data, f.mode = &blob{ReaderAt: bytes.NewReader(data), size: int64(len(data))}, mode
	return append(entries, entry{name, f}), u.countFiles(1)
}

func (u *unpacking) listAr(in input) (entries []entry, err error) {
	data, err := readWhole("ar archive", in)
	if err != nil {
		return nil, err
	}
	members, err := ar.Read(data)
	if err != nil {
		return nil, err
	}
	for _, member := range members {
		if member.Name == ar.IndexName || member.Name == "/SYM64" || strings.HasPrefix(member.Name, "__.SYMDEF") {
			continue
		}
		if entries, err = u.addInMemory(entries, member.Name, member.Data, int64(cmp.Or(member.Mode, 0o644)&permissionBits)); err != nil {
			return nil, err
		}
		// GNU ar writes zeros for these unless it is told otherwise.
		if f := entries[len(entries)-1]; member.ModTime != 0 {
			f.uid, f.gid, f.modTime = int64(member.UID), int64(member.GID), time.Unix(member.ModTime, 0)
		}
	}
	return entries, nil
}

func (u *unpacking) listUuencode(in input) (entries []entry, err error) {
	text, err := readWhole("uuencoded text", in)
	if err != nil {
		return nil, err
	}
	files, err := uuencode.Decode(text)
	for i := 0; i < len(files) && err == nil; i++ {
		name := files[i].Name
		if name == "-" || name == "/dev/stdout" {
			name = "uudecode.out"
		}
		entries, err = u.addInMemory(entries, name, files[i].Data, int64(files[i].Mode))
	}
	return entries, err
}

func (u *unpacking) listShar(in input) (entries []entry, err error) {
	text, err := readWhole("shell archive", in)
	if err != nil {
		return nil, err
	}
	// A file passes through several commands on its way out.
	const passes = 4
	files, err := shar.Extract(text, shar.Options{Expand: u.expandInMemory, MaxBytes: passes * min(u.maxBytes, MaxInMemory)})
	if errors.Is(err, shar.ErrTooLarge) {
		return nil, refuse(TooLarge, "the shell archive expands to more than the limit of %s", inspect.ByteCount(min(u.maxBytes, MaxInMemory)))
	} else if errors.Is(err, errors.ErrUnsupported) {
		return nil, refuse(Unsupported, "the shell archive cannot be unpacked: %v", err)
	} else if err != nil {
		return nil, err
	}
	if len(files) == 0 {
		u.note("%s calls itself a shell archive but holds no files that can be found, so it was copied as it is.", in.name)
		u.layers = u.layers[:len(u.layers)-1]
		return u.addInMemory(nil, in.name, text, absent)
	}
	for _, member := range files {
		if entries, err = u.addInMemory(entries, member.Name, member.Data, absent); err != nil {
			return nil, err
		}
		f := entries[len(entries)-1]
		if f.modTime = member.ModTime; member.HasMode {
			f.mode = int64(member.Mode)
		}
		if member.IsDir {
			f.kind, f.data = abi.S_IFDIR, nil
		} else if member.Target != "" {
			f.kind, f.data, f.target = abi.S_IFLNK, nil, member.Target
		}
	}
	return entries, nil
}

// expandOnce removes one layer of compression.
func (j *Job) expandOnce(data io.Reader) (io.Reader, error) {
	source := bufio.NewReader(data)
	const longestMagic = 16
	start, err := source.Peek(longestMagic)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if f := formatOf(start); f != nil && f.expand != nil {
		return j.expand(f, source)
	}
	return nil, refuse(Unsupported, "a file in it is compressed in none of the ways of gzip, compress, pack, bzip2 and xz")
}

func (j *Job) expandInMemory(data []byte) ([]byte, error) {
	r, err := j.expandOnce(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return readWhole("file", r)
}
