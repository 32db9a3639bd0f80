// Package hfs reads HP's High Performance File System, with short or long names, and the big-endian
// Berkeley file system from which it comes; see fs(4), inode(4) and dir(4).
package hfs

import (
	"errors"
	"io"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/internal/unixfs"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// reader keeps nothing but the superblock, so a call that its source fails can be repeated.
type reader struct {
	superblock
	source     source.Source
	shortNames bool
	isSpare    bool
}

// Open opens a volume, from its first spare superblock if the main one is damaged. The error is
// [volume.ErrFormat] if r holds something else.
func Open(r io.ReaderAt, size int64) (volume.FS, error) {
	data := source.Source{Data: r, Size: size}
	raw, err := data.Header(superblockOffset, superblockSize)
	if err != nil {
		return nil, err
	}
	if isOtherFormat(raw) { // which may have been made over an HFS volume, and left its spares
		return nil, volume.ErrFormat
	}
	main, mainErr := open(data, raw)
	if mainErr == nil {
		return main, nil
	} else if !volume.IsVerdict(mainErr) {
		return nil, mainErr
	}
	// The first spare is in the first whole block after the main one.
	for offset := int64(2 * superblockOffset); offset <= maxBlockSize && data.Holds(offset, superblockSize); offset *= 2 {
		if raw, err = data.Read(offset, superblockSize); err != nil {
			return nil, err
		}
		spare, err := open(data, raw)
		switch {
		case err == nil && spare.spareAt == offset:
			spare.isSpare = true
			return spare, nil
		case err != nil && !volume.IsVerdict(err):
			return nil, err
		case errors.Is(err, volume.ErrUnsupported) && errors.Is(mainErr, volume.ErrFormat):
			mainErr = err // UFS2 keeps its main superblock at one of these places
		}
	}
	return nil, mainErr
}

func open(data source.Source, raw []byte) (*reader, error) {
	super, err := parseSuperblock(raw)
	if err != nil {
		return nil, err
	}
	r := &reader{superblock: super, source: data}
	root, err := r.inode(unixfs.Root)
	if err != nil {
		return nil, err
	}
	if root.Attr.Type() != volume.TypeDir || root.Attr.Size < recordHeader {
		return nil, source.Damaged("the root of the HFS volume is not a directory")
	}
	// Berkeley's long names and HP's short ones have the same magic number, and either length goes with
	// the feature bits. The record for "." tells them apart.
	dot := make([]byte, recordHeader)
	if err := root.Fill(dot, 0); err != nil {
		return nil, err
	}
	r.shortNames = r.magic != magicLongNames && be.Uint16(dot[recordLength:]) == shortRecord
	return r, nil
}

// isHP says whether HP-UX wrote the volume, as opposed to a Berkeley system.
func (r *reader) isHP() bool { return r.magic != magicPlain || r.shortNames }

func (r *reader) Info() volume.Info {
	info := volume.Info{
		Type: "hfs", Description: "HFS with long names", MountPoint: r.mountPoint, Label: r.label,
		BlockSize: int(r.blockSize), MaxName: unixfs.MaxName,
		Size: r.fragments * r.fragmentSize, Free: r.free, Files: r.groups * r.inodesPerGroup,
	}
	if r.shortNames {
		info.Description, info.MaxName = "HFS with short names", shortName
	} else if !r.isHP() {
		info.Description, info.Label = "Berkeley FFS", ""
	}
	if r.isSpare { // whose state and counts date from newfs
		info.Description += ", read from a spare superblock"
		info.Free = 0
	} else if r.isHP() && (r.state == stateMounted || r.state == stateNeedsCheck) {
		info.Description += ", not cleanly unmounted"
	}
	if info.Size > r.source.Size {
		info.Description += ", cut short"
	}
	return info
}

func (r *reader) Root() volume.ID { return unixfs.Root }

func (r *reader) Stat(id volume.ID) (volume.Attr, error) {
	file, err := r.inode(id)
	if err != nil {
		return volume.Attr{}, err
	}
	return file.Attr, nil
}

func (r *reader) ReadDir(id volume.ID) ([]volume.Entry, error) {
	dir, err := r.inode(id)
	if err != nil {
		return nil, err
	}
	entries, err := dir.List(r.blockSize, r.parseRecords)
	if err != nil || !r.isHP() {
		return entries, err
	}
	return r.applyContext(dir, entries)
}

func (r *reader) Readlink(id volume.ID) (string, error) {
	link, err := r.inode(id)
	if err != nil {
		return "", err
	}
	return link.Readlink()
}

func (r *reader) ReadAt(id volume.ID, p []byte, offset int64) (int, error) {
	file, err := r.inode(id)
	if err != nil {
		return 0, err
	}
	return file.ReadAt(p, offset)
}
