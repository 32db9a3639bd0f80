package media

import (
	"bytes"

	"github.com/quadrant-emu/quadrant/format/volume"
)

// unknownError is a [volume.ErrFormat] in words that suit a whole image.
type unknownError struct {
	sectors string // their description, if they are raw
	start   []byte
}

func (unknownError) Unwrap() error { return volume.ErrFormat }

func (e unknownError) Error() string {
	const kinds = "no ISO 9660, High Sierra, HFS, VxFS, LIF or DOS volume, and no LVM disk"
	if e.sectors != "" {
		return "the " + e.sectors + " hold " + kinds
	}
	for magic, name := range map[string]string{
		"\x1f\x8b": "gzip", "\x1f\x9d": "compress", "\x1f\x1e": "pack", "BZh": "bzip2", "\xfd7zXZ\x00": "xz", "\x28\xb5\x2f\xfd": "Zstandard",
		"LZIP": "lzip", "PK\x03\x04": "zip", "7z\xbc\xaf\x27\x1c": "7-Zip", "Rar!\x1a\x07": "RAR",
	} {
		if bytes.HasPrefix(e.start, []byte(magic)) {
			return "it is compressed with " + name + ": unpack it first"
		}
	}
	for magic, name := range map[string]string{"MComprHD": "MAME's CHD", "QFI\xfb": "QEMU's qcow"} {
		if bytes.HasPrefix(e.start, []byte(magic)) {
			return "it is in " + name + " format: convert it to a raw image first"
		}
	}
	if bytes.Contains(e.start, []byte("FILE ")) && bytes.Contains(e.start, []byte("TRACK ")) && bytes.IndexByte(e.start, 0) < 0 {
		return "it is a cue sheet: give the .bin file that it names"
	}
	return "not the image of a CD or a disk: it holds " + kinds
}
