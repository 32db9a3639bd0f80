package iso9660_test

// These tests build what no tool at hand writes: High Sierra, extended attributes, interleaving and damage.

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quadrant-emu/quadrant/format/iso9660"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/internal/testkit/volumetest"
)

const (
	block     = 512
	rootBlock = 72
	rootSize  = 4096
	dataBlock = rootBlock + rootSize/block
)

// A disc has blocks smaller than a sector, and one directory.
type disc struct {
	image  []byte
	sierra bool
	next   int // where the root's next record goes
}

type record struct {
	name                  string
	extent, size          uint32
	xar, flags, unit, gap byte
	system                string
}

func both16(n uint16) []byte {
	return binary.BigEndian.AppendUint16(binary.LittleEndian.AppendUint16(nil, n), n)
}

func both32(numbers ...uint32) (field []byte) {
	for _, n := range numbers {
		field = binary.BigEndian.AppendUint32(binary.LittleEndian.AppendUint32(field, n), n)
	}
	return field
}

func entry(signature string, body []byte) string {
	return signature + string([]byte{byte(4 + len(body)), 1}) + string(body)
}

func (d *disc) encode(r record) []byte {
	const hourEast = 4
	dateAndFlags := []byte{97, 11, 3, 15, 25, 36, hourEast, r.flags}
	if d.sierra {
		dateAndFlags = []byte{97, 11, 3, 14, 25, 36, r.flags, 0}
	}
	data := slices.Concat([]byte{0, r.xar}, both32(r.extent, r.size), dateAndFlags, []byte{r.unit, r.gap}, both16(1), []byte{byte(len(r.name))}, []byte(r.name))
	data = slices.Concat(data, make([]byte, len(data)%2), []byte(r.system), make([]byte, len(r.system)%2))
	data[0] = byte(len(data))
	return data
}

func (d *disc) add(records ...record) *disc {
	for _, r := range records {
		d.next += copy(d.image[d.next:], d.encode(r))
	}
	return d
}

func (d *disc) put(at int, text string) *disc {
	copy(d.image[at:], text)
	return d
}

func newDisc(sierra bool, rootSystem string) *disc {
	d := &disc{image: make([]byte, 100*block), sierra: sierra, next: rootBlock * block}
	self := record{name: "\x00", extent: rootBlock, size: rootSize, flags: 2}
	const primary, terminator = 16 * 2048, 17 * 2048
	sizes, root := string(slices.Concat(both16(1), both16(1), both16(block))), string(d.encode(self))
	if sierra {
		d.put(primary+8, "\x01CDROM\x01").put(terminator+8, "\xffCDROM\x01").put(primary+48, "LABEL   ").put(primary+88, string(both32(100)))
		d.put(primary+128, sizes).put(primary+180, root).put(primary+758, "ABOUT.TXT;1").put(primary+790, "1997110314253600")
	} else {
		d.put(primary, "\x01CD001\x01").put(terminator, "\xffCD001\x01").put(primary+40, "LABEL   ").put(primary+80, string(both32(100)))
		d.put(primary+120, sizes).put(primary+156, root).put(primary+739, "ABOUT.TXT;1").put(primary+813, "1997110306253600\xe0")
	}
	self.system = rootSystem
	return d.add(self, record{name: "\x01", extent: rootBlock, size: rootSize, flags: 2})
}

func newRockRidge() *disc { return newDisc(false, "SP\x07\x01\xbe\xef\x00"+entry("RR", []byte{0})) }

func oddities(sierra bool) *disc {
	d := newDisc(sierra, "")
	for i := range 16 {
		d.put((dataBlock+i)*block, strings.Repeat(string(rune('a'+i)), block))
	}
	// The owner may read and execute, the group only read, and others nothing.
	dates := "1990010100000000\x001991020304050600\x00"
	if sierra {
		dates = strings.ReplaceAll(dates, "\x00", "")
	}
	d.put((dataBlock+10)*block, string(slices.Concat(both16(77), both16(88)))+"\xfe\xaa"+dates)
	d.add(
		record{name: "OWNED.;1", extent: dataBlock + 10, size: 3, xar: 1, flags: 0x10},
		record{name: "WOVEN.;1", extent: dataBlock, size: 4*block + 1, unit: 2, gap: 1},
		record{name: "WOVEN.XAR;1", extent: dataBlock + 10, size: block + 1, xar: 1, unit: 1, gap: 1},
		record{name: "FORK.;1", extent: dataBlock, size: 1, flags: 0x04},
		record{name: "FORK.;1", extent: dataBlock + 1, size: 1},
		record{name: "NOTES.;2", extent: dataBlock + 2, size: 1},
		record{name: "NOTES.;1", extent: dataBlock + 3, size: 1},
		record{name: "PARTS.;1", extent: dataBlock + 5, size: block, flags: 0x80},
	)
	d.next = rootBlock*block + 2048
	return d.add(record{name: "PARTS.;1", extent: dataBlock, size: 2, flags: 0x80}, record{name: "PARTS.;1", extent: dataBlock + 3, size: 1})
}

func TestSectionsInterleavingAndAttributes(t *testing.T) {
	blocks := func(letters string) (text string) {
		for _, letter := range letters {
			text += strings.Repeat(string(letter), block)
		}
		return text
	}
	for description, sierra := range map[string]bool{"ISO 9660": false, "High Sierra": true} {
		v := volumetest.Open(t, opener(iso9660.Options{CDCase: true}), oddities(sierra).image).(*iso9660.Volume)
		want := volume.Info{Type: "cdfs", Description: description, Label: "LABEL", Created: volumetest.Stamp, BlockSize: block, MaxName: 255, Size: 100 * block}
		if v.Info() != want || v.Descriptor().AbstractFile != "ABOUT.TXT;1" {
			t.Errorf("got %+v, %+v", v.Info(), v.Descriptor())
		}
		contents := map[string]string{
			"owned": "lll", "woven": blocks("abde") + "g", "woven.xar": blocks("m") + "o", "fork": "b", "notes": "c", "notes.;1": "d", "parts": blocks("f") + "aad",
		}
		for name, want := range contents {
			if got := volumetest.ReadFile(t, v, name); string(got) != want {
				t.Errorf("%s: %s holds %q", description, name, slices.Compact(got))
			}
		}
		if names := volumetest.Names(t, v); len(names) != len(contents) {
			t.Errorf("%s: got %q", description, names)
		}
		owned, plain := volumetest.Find(t, v, "owned"), volumetest.Find(t, v, "fork")
		if a := owned.Attr; fmt.Sprintf("%o %d:%d %s", a.Mode, a.UID, a.GID, a.Mtime.Format(time.DateTime)) != "100540 77:88 1991-02-03 04:05:06" {
			t.Errorf("%s: got %+v", description, a)
		}
		if a := volumetest.Find(t, v, "woven.xar").Attr; a.Mode != 0o100555 || a.UID != 0 || !plain.Attr.Mtime.Equal(volumetest.Stamp) {
			t.Errorf("%s: got %+v and %+v", description, a, plain.Attr)
		}
		xar, _ := v.ExtendedAttributes(owned.ID)
		if none, err := v.ExtendedAttributes(plain.ID); len(xar) != block || !bytes.HasPrefix(xar, both16(77)) || none != nil || err != nil {
			t.Errorf("%s: got %d bytes of attributes, then %q, %v", description, len(xar), none, err)
		}
	}
}

func TestDevicesAndOddNames(t *testing.T) {
	named := func(name string) string { return entry("NM", []byte("\x00"+name)) }
	v := volumetest.Open(t, open, newRockRidge().add(
		record{name: "A", system: entry("PX", both32(0o20620, 1, 0, 10)) + entry("PN", both32(17, 0x1f))},
		record{name: "B", system: entry("PX", both32(0o60640, 1, 0, 3)) + entry("PN", both32(0, 0x1f006000))},
		record{name: "C", system: entry("TF", []byte("\x83"+"1980010100000000\x00"+"2001020304050600\x00"))},
		record{name: "D", system: named("../x")}, record{name: "E", system: named("..")}, record{name: "F", system: named("a")},
	).image)
	if got := fmt.Sprint(volumetest.Names(t, v)); got != "[a b c .._x _.. a~2]" {
		t.Error(got)
	}
	a, b, c := volumetest.Find(t, v, "a").Attr, volumetest.Find(t, v, "b").Attr, volumetest.Find(t, v, "c").Attr
	if a.Mode != 0o20620 || a.Device != 0x1100001f || b.Mode != 0o60640 || b.Device != 0x1f006000 || c.Mtime.Year() != 2001 {
		t.Errorf("got %+v, %+v, %+v", a, b, c)
	}
}

func TestDirectoriesThatOverlap(t *testing.T) {
	d := newDisc(false, "")
	d.image = append(d.image, make([]byte, 1<<20)...)
	for i := range uint32(10) {
		self := record{name: "\x00", extent: dataBlock + i, size: 1 << 20, flags: 2}
		d.put(int(self.extent)*block, string(d.encode(self))).add(record{name: fmt.Sprint(i), extent: self.extent, flags: 2})
	}
	volumetest.Refuses(t, open, d.image, volume.ErrDamaged, "directories overlap")
}

func TestDamage(t *testing.T) {
	const primary = 16 * 2048
	loop := entry("CE", both32(dataBlock, 0, 28))
	link := entry("SL", []byte("\x01\x00\xf0"+strings.Repeat("x", 0xf0)))
	for _, c := range []struct {
		disc  *disc
		kind  error
		cause string
	}{
		{newDisc(false, "").put(primary+1, "XX"), volume.ErrFormat, ""},
		{newDisc(false, "").put(primary, "\x02"), volume.ErrDamaged, "no primary volume descriptor"},
		{newDisc(false, "").put(primary+128, "\x00\x00"), volume.ErrDamaged, "block size as 0"},
		{newDisc(false, "").put(rootBlock*block+10, "\xff\xff\xff\xff"), volume.ErrUnsupported, "a directory has 4294967295 bytes"},
		{newDisc(true, "").add(record{name: "SELF", extent: rootBlock, flags: 2}), volume.ErrDamaged, "also in another place"},
		{newRockRidge().add(record{name: "MOVED", system: entry("CL", both32(rootBlock))}), volume.ErrDamaged, "also in another place"},
		{oddities(false).add(record{name: "DIR", extent: rootBlock + 4, flags: 2}), volume.ErrDamaged, "does not begin with a record of itself"},
		{newDisc(false, "").put(rootBlock*block+68, "\x10"), volume.ErrDamaged, "has a length, 16,"},
		{newDisc(false, "").add(record{name: "FAR", extent: 99, size: 513}), volume.ErrDamaged, "cut short"},
		{newDisc(false, "").add(record{name: "A", flags: 0x80}, record{name: "B"}), volume.ErrDamaged, "lacks its last section"},
		{newDisc(false, "").put(primary+120, "\x02\x00\x00\x02\x02").add(record{name: "A", size: 1}), volume.ErrUnsupported, "on disc 1 of a set"},
		{newRockRidge().put(dataBlock*block, loop).add(record{name: "A", system: loop}), volume.ErrDamaged, "entries loop"},
		{newRockRidge().add(record{name: "A", size: 1, system: entry("ZF", []byte("pz"))}), volume.ErrUnsupported, "zisofs"},
		{
			newRockRidge().put(dataBlock*block, strings.Repeat(link, 5)).add(record{name: "A", system: entry("CE", both32(dataBlock, 0, 2048))}),
			volume.ErrUnsupported, "more than 1023 bytes",
		},
	} {
		volumetest.Refuses(t, open, c.disc.image, c.kind, c.cause)
	}
}

// A snapshot holds the IDs of open files, so they must be the same in every release.
func TestIDsStay(t *testing.T) {
	linked := entry("PX", both32(0o100444, 2, 0, 0, 9))
	v := volumetest.Open(t, open, newRockRidge().add(
		record{name: "A"}, record{name: "B", extent: dataBlock, size: 1, system: linked}, record{name: "C", system: linked},
	).image)
	if entries, err := v.ReadDir(v.Root()); fmt.Sprint(v.Root(), entries) != "147457 [{a 147776} {b 322} {c 39}]" {
		t.Errorf("got %d, %v, %v", v.Root(), entries, err)
	}
}
