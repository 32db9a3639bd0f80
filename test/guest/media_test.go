//go:build unix

package guest_test

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

// sampleMedia returns a CD, an LVM disk, an HFS volume with short names, and bytes that are no image.
func sampleMedia(t *testing.T) [][]byte {
	const sector, nameAt = 2048, 33
	cd := volumetest.ISO(t, map[string]string{"a.xar": "", "b.txt": string(make([]byte, sector)) + "text", "dir/about.txt": "about", "legal": "free"},
		"-V", "SAMPLE", "-volset", "SAMPLES", "-copyright", "LEGAL")
	// No tool writes extended attributes, so the first block of a file is declared to be them.
	record := cd[bytes.Index(cd, []byte("B.TXT;1"))-nameAt:]
	record[1] = 1
	binary.LittleEndian.PutUint32(record[10:], uint32(len("text")))
	binary.BigEndian.PutUint32(record[14:], uint32(len("text")))
	copy(cd[binary.BigEndian.Uint32(record[6:])*sector+84:], "QUADRANT")

	short := disktest.HFS(disktest.Files{
		"fourteen.chars": {Data: "short"}, "zero": {Mode: volume.TypeChar | 0o666, Device: 3<<24 | 3}, "dir/loop": {SameAs: "dir"},
	}, disktest.HFSOptions{ShortNames: true})
	return [][]byte{cd, disktest.SystemDisk(disktest.Files{"usr/file": {Data: "usr"}}), short, bytes.Repeat([]byte("tape"), 1000)}
}
