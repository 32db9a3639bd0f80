// Package iso9660 reads the file system of a CD: ISO 9660 (ECMA-119) or High Sierra, with the Rock Ridge and
// Joliet extensions; see cdrom(4) and cdnode(4). Like HP-UX, it does not use the path tables.
package iso9660

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

const (
	sectorSize      = 2048
	firstDescriptor = 16 // the sector after the system area
	maxDescriptors  = 64

	primaryType, supplementaryType, terminatorType = 1, 2, 255
)

// Options say which names a volume shows. The zero value gives the best that it has: Rock Ridge, or
// else Joliet, or else the plain ones as HP-UX lists them, such as "README.TXT;1".
type Options struct {
	// CDCase lists plain names in lower case and without a version, as "mount -o cdcase" does.
	CDCase                bool
	NoRockRidge, NoJoliet bool
}

// Descriptor is the text of the primary volume descriptor, without its padding.
type Descriptor struct {
	HighSierra                                     bool
	System, Volume, VolumeSet                      string
	Publisher, Preparer, Application               string
	CopyrightFile, AbstractFile, BibliographicFile string // High Sierra has no bibliographic file
}

// Volume is an open CD. It is a [volume.FS] and a [volume.Folder].
type Volume struct {
	data       source.Source
	descriptor Descriptor
	info       volume.Info
	blockSize  int64
	root       volume.ID
	// Files on another disc of a set cannot be read.
	setSize, sequence uint16

	cdCase, joliet, rockRidge bool
	systemSkip                int // bytes before the Rock Ridge entries of each record

	files  map[volume.ID]*file
	links  linkIndex
	ledger source.Ledger
}

// fields gives the places of a descriptor's fields, which High Sierra and ISO 9660 lay out differently.
type fields struct {
	kind, system, blocks, set, root, texts, fileName, created int
}

var (
	isoFields    = fields{kind: 0, system: 8, blocks: 80, set: 120, root: 156, texts: 190, fileName: 37, created: 813}
	sierraFields = fields{kind: 8, system: 16, blocks: 88, set: 128, root: 180, texts: 214, fileName: 32, created: 790}
)

// Open opens a CD of 2048-byte sectors. The error is [volume.ErrFormat] for another format.
func Open(r io.ReaderAt, size int64, options Options) (*Volume, error) {
	v := &Volume{data: source.Source{Data: r, Size: size}, cdCase: options.CDCase, files: map[volume.ID]*file{}}
	v.ledger.Room = 2 * size // a short continuation of Rock Ridge counts for more than its bytes
	primary, joliet, err := v.findDescriptors()
	if err != nil {
		return nil, err
	}
	if err := v.readPrimary(primary); err != nil {
		return nil, err
	}
	if !options.NoRockRidge {
		if err := v.findRockRidge(); err != nil {
			return nil, err
		}
	}
	switch {
	case v.rockRidge:
		v.info.Description += " with Rock Ridge"
	case joliet != nil && !options.NoJoliet:
		v.info.Description += " with Joliet"
		v.joliet = true
		if err := v.setRoot(joliet); err != nil {
			return nil, err
		}
	}
	v.links = linkIndex{unread: []volume.ID{v.root}, queued: map[volume.ID]bool{v.root: true}, records: map[volume.ID]int64{}}
	if _, err := v.file(v.root); err != nil {
		return nil, err
	}
	return v, nil
}

func (v *Volume) fields() fields {
	if v.descriptor.HighSierra {
		return sierraFields
	}
	return isoFields
}

// findDescriptors returns the first primary descriptor, and the first that is Joliet's if there is one.
func (v *Volume) findDescriptors() (primary, joliet []byte, err error) {
	const escapesAt = 88
	for i := range int64(maxDescriptors) {
		offset := (firstDescriptor + i) * sectorSize
		if !v.data.Holds(offset, sectorSize) && i > 0 {
			break
		}
		sector, err := v.data.Header(offset, sectorSize)
		if err != nil {
			return nil, nil, err
		}
		isISO, isSierra := string(sector[1:6]) == "CD001", string(sector[9:14]) == "CDROM"
		if i == 0 {
			if !isISO && !isSierra {
				return nil, nil, volume.ErrFormat
			}
			v.descriptor.HighSierra = !isISO
		}
		kind := sector[v.fields().kind]
		if !isISO && !isSierra || kind == terminatorType {
			break
		}
		escapes := sector[escapesAt:]
		isJoliet := isISO && kind == supplementaryType && bytes.HasPrefix(escapes, []byte("%/")) && strings.IndexByte("@CE", escapes[2]) >= 0
		if kind == primaryType && primary == nil {
			primary = sector
		} else if isJoliet && joliet == nil {
			joliet = sector
		}
	}
	if primary == nil {
		return nil, nil, source.Damaged("the CD has no primary volume descriptor")
	}
	return primary, joliet, nil
}

func (v *Volume) readPrimary(sector []byte) error {
	at, d := v.fields(), &v.descriptor
	text := func(field *string, offset, length int) int {
		*field = source.Text(sector[offset:][:length])
		return offset + length
	}
	text(&d.Volume, text(&d.System, at.system, 32), 32)
	next := at.texts
	for _, field := range []*string{&d.VolumeSet, &d.Publisher, &d.Preparer, &d.Application} {
		next = text(field, next, 128)
	}
	next = text(&d.AbstractFile, text(&d.CopyrightFile, next, at.fileName), at.fileName)
	description := "High Sierra"
	if !d.HighSierra {
		description = "ISO 9660"
		text(&d.BibliographicFile, next, at.fileName)
	}

	v.setSize, v.sequence, v.blockSize = uint16At(sector, at.set), uint16At(sector, at.set+4), int64(uint16At(sector, at.set+8))
	if v.blockSize != 512 && v.blockSize != 1024 && v.blockSize != sectorSize {
		return source.Damaged("the CD gives its block size as %d", v.blockSize)
	}
	v.info = volume.Info{
		Type: "cdfs", Description: description, Label: d.Volume, Created: v.longTime(sector[at.created:]),
		BlockSize: int(v.blockSize), MaxName: 255, Size: int64(uint32At(sector, at.blocks)) * v.blockSize,
	}
	return v.setRoot(sector)
}

func (v *Volume) setRoot(descriptor []byte) error {
	root := descriptor[v.fields().root:]
	v.root = v.directoryID(int64(uint32At(root, extentAt)) + int64(root[xarLengthAt]))
	_, err := v.firstRecord(v.root)
	return err
}

// Info describes the volume.
func (v *Volume) Info() volume.Info { return v.info }

// Root returns the root directory.
func (v *Volume) Root() volume.ID { return v.root }

// Descriptor returns what fsctl(2) tells of the volume.
func (v *Volume) Descriptor() Descriptor { return v.descriptor }

// Fold lets a name be given in any case and without its version, except under Rock Ridge, whose names are
// exact. Where a file has several versions the newest is listed first.
func (v *Volume) Fold(name string) string {
	if v.rockRidge {
		return name
	}
	return source.Lower(bareName(name))
}

// bareName removes the version, and the dot that a name has even with no extension.
func bareName(name string) string {
	if at := strings.LastIndexByte(name, ';'); at > 0 && strings.Trim(name[at+1:], "0123456789") == "" {
		name = name[:at]
	}
	if strings.Trim(name, ".") == "" {
		return name
	}
	return strings.TrimSuffix(name, ".")
}

func jolietName(identifier string) string {
	units := make([]uint16, len(identifier)/2)
	for i := range units {
		units[i] = uint16(identifier[2*i])<<8 | uint16(identifier[2*i+1])
	}
	return string(utf16.Decode(units))
}

// Numbers are recorded in both byte orders, the little-endian first.
func uint16At(data []byte, offset int) uint16 { return binary.LittleEndian.Uint16(data[offset:]) }
func uint32At(data []byte, offset int) uint32 { return binary.LittleEndian.Uint32(data[offset:]) }

// The sizes of the two forms of a date. High Sierra's lack the last byte, which is the time zone.
const shortTimeSize, longTimeSize = 7, 17

// shortTime decodes a date of one byte for each part.
func shortTime(field []byte, zone byte) time.Time {
	return date(1900+int(field[0]), int(field[1]), int(field[2]), int(field[3]), int(field[4]), int(field[5]), zone)
}

// longTime decodes a date in digits.
func (v *Volume) longTime(field []byte) time.Time {
	if v.descriptor.HighSierra {
		return digitsTime(field, 0)
	}
	return digitsTime(field, field[longTimeSize-1])
}

func digitsTime(field []byte, zone byte) time.Time {
	var pairs [7]int
	for i := range pairs {
		tens, ones := field[2*i]-'0', field[2*i+1]-'0'
		if tens > 9 || ones > 9 {
			return time.Time{}
		}
		pairs[i] = int(tens*10 + ones)
	}
	return date(pairs[0]*100+pairs[1], pairs[2], pairs[3], pairs[4], pairs[5], pairs[6], zone)
}

// date returns the zero time for a date that is not given. The zone is in quarters of an hour east of UTC.
func date(year, month, day, hour, minute, second int, zone byte) time.Time {
	if month < 1 || month > 12 || day < 1 {
		return time.Time{}
	}
	if east := int(int8(zone)); east >= -48 && east <= 52 {
		minute -= 15 * east
	}
	return time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC)
}
