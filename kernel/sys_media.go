package kernel

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"path"

	"github.com/quadrant-emu/quadrant/format/iso9660"
	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/wait"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// This file holds mount(2) for the volumes of disks and CDs, and fsctl(2).

// volumeOptions reads the data of a mount. HP's ufs_args and cdfs_args are the start of media_args.
func (t *thread) volumeOptions(r mountRequest) (options vfs.VolumeOptions, err error) {
	var data abi.MediaArgs
	given := make([]byte, binary.Size(data))
	if err := t.ReadBytes(r.data, given[:min(len(given), int(r.dataSize&math.MaxInt32))]); err != nil {
		return options, err
	}
	_, _ = binary.Decode(given, binary.BigEndian, &data) // it has the structure's size
	has := func(flags int32) bool { return data.Flags&flags == flags }
	if has(abi.MS_DELAY|abi.MS_BEHIND) || has(abi.MS_FSASYNC|abi.MS_NO_FSASYNC) {
		return options, abi.EINVAL
	}
	name, _, _ := bytes.Cut(data.Volume[:], []byte{0})
	options.Options = media.Options{
		Part: string(name), CDCase: has(abi.MS_CDCASE), NoRockRidge: has(abi.MS_NORR), NoJoliet: has(abi.MS_NOJOLIET),
	}
	if options.NoSetID = r.noSetID; !has(abi.MS_ANYTYPE) {
		options.Type = r.typeName
	}
	return options, nil
}

// sourceDevice returns the device behind a block special file, or makes one of a regular file.
func (t *thread) sourceDevice(source vfs.Node, name string) (vfs.Device, error) {
	k := t.k
	if source.Type() == abi.S_IFREG {
		if dir, err := k.fs.Path(t.p.caller(), t.p.cwd); err == nil && !path.IsAbs(name) {
			name = path.Join(dir, name)
		}
		medium, err := k.fs.AttachFile(source, vfs.MediumOptions{Name: name, Transient: true, Trusted: !source.Mount().NoSetID})
		if err != nil {
			return vfs.Device{}, err
		}
		return medium.Devices()[0], nil
	}
	switch root, err := k.mountedFrom(source); {
	case err != nil:
		return vfs.Device{}, err
	case !root.IsZero():
		return vfs.Device{}, abi.EBUSY
	}
	stat, err := source.Stat()
	if err != nil {
		return vfs.Device{}, err
	}
	return k.findDisk(abi.S_IFBLK, stat.Rdev)
}

func mountVolume(t *thread, r mountRequest) (root vfs.Node, err error) {
	options, err := t.volumeOptions(r)
	if err != nil {
		return root, err
	}
	source, err := t.k.fs.Lookup(t.p.caller(), r.source)
	if err != nil {
		return root, err
	}
	device, err := t.sourceDevice(source, r.source)
	if err != nil {
		return root, err
	}
	device.Hold()
	defer device.Release()
	if device.Part != "" {
		options.Part = device.Part
	}
	image, err := device.Medium.Image()
	if errors.Is(err, volume.ErrFormat) && source.Type() == abi.S_IFREG {
		return root, abi.ENOTBLK
	}
	if err == nil {
		_, err = image.Choose(options.Options)
	}
	if err == nil && !r.readOnly {
		return root, r.refusals.writable
	}
	if err == nil {
		root, err = device.Medium.MountOn(r.point, options)
	}
	return root, t.explainMount(r, err)
}

// explainMount picks the errno for a volume that cannot be mounted, and says what that leaves out.
func (t *thread) explainMount(r mountRequest, err error) error {
	if _, isErrno := errors.AsType[abi.Errno](err); isErrno || err == nil || wait.WillRetry(err) {
		return err
	}
	// A program may try one type after another.
	if errors.Is(err, volume.ErrFormat) || errors.Is(err, media.ErrNoPart) {
		return r.refusals.badVolume
	}
	if t.p.report("%s: %v", r.source, err); errors.Is(err, volume.ErrDamaged) || errors.Is(err, volume.ErrUnsupported) {
		return r.refusals.badVolume
	}
	return abi.EIO
}

func sysFsctl(t *thread, a args) (uint32, error) {
	fd, command, addr, size := a.descriptor(0), a.uint(1), a.pointer(2), a.size(3)
	f, err := t.file(fd)
	if err != nil {
		return 0, err
	}
	reader, id := f.Node.Origin()
	disc, isDisc := reader.(*iso9660.Volume)
	if !isDisc {
		return 0, abi.EINVAL
	}
	answer, err := askDisc(disc, id, command)
	if err != nil {
		return 0, err
	}
	if len(answer) == 0 {
		return 0, abi.ENOENT
	}
	answer = answer[:min(uint32(len(answer)), size)]
	return uint32(len(answer)), t.WriteBytes(addr, answer)
}

// askDisc returns the answer to a command of fsctl(2), which is empty if the disc does not record it.
func askDisc(disc *iso9660.Volume, id volume.ID, command uint32) ([]byte, error) {
	var text string
	switch about := disc.Descriptor(); command {
	case abi.CDFS_DIR_REC:
		record, err := disc.Record(id)
		return record.Bytes, err
	case abi.CDFS_XAR:
		return disc.ExtendedAttributes(id)
	case abi.CDFS_AFID:
		text = about.AbstractFile
	case abi.CDFS_BFID:
		text = about.BibliographicFile
	case abi.CDFS_CFID:
		text = about.CopyrightFile
	case abi.CDFS_VOL_ID:
		text = about.Volume
	case abi.CDFS_VOL_SET_ID:
		text = about.VolumeSet
	default:
		return nil, abi.EINVAL
	}
	if text == "" {
		return nil, nil
	}
	return append([]byte(text), 0), nil
}
