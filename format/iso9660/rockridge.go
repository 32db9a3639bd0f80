package iso9660

// This file reads Rock Ridge (IEEE P1282), whose entries follow the name in a record (IEEE P1281).

import (
	"bytes"
	"time"

	"github.com/quadrant-emu/quadrant/format/internal/source"
	"github.com/quadrant-emu/quadrant/format/volume"
)

const (
	entryHeader      = 4 // a signature of two letters, a length and a version
	maxContinuations = 32
	// xaSize is the field that CD-ROM XA puts before the entries.
	xaSize = 14
)

// The flags of a name, and of a component of a symbolic link.
const (
	continues = 1 << iota
	isCurrent
	isParent
	isRoot
)

// extension is what Rock Ridge says of one record.
type extension struct {
	seen bool // any of its entries

	hasMode                       bool
	mode, links, uid, gid, serial uint32
	device                        uint32
	modified, accessed, changed   time.Time
	name                          []byte
	target                        []byte
	needsSlash                    bool   // before the next component of the target
	child                         uint32 // the block of the relocated directory for which the record stands
	relocated                     bool
	encoding                      string
}

// findRockRidge looks for the entry that opens the root's first record.
func (v *Volume) findRockRidge() error {
	const signature, skipAt = "SP\x07\x01\xbe\xef", 6
	root, err := v.firstRecord(v.root)
	if err != nil {
		return err
	}
	for _, start := range []int{0, xaSize} {
		area := root.systemArea()
		if len(area) <= start+skipAt || !bytes.HasPrefix(area[start:], []byte(signature)) {
			continue
		}
		v.systemSkip = max(start, int(area[start+skipAt]))
		budget := maxDirectory
		rock, err := v.parseArea(area[start:], &budget)
		v.rockRidge = rock.seen
		return err
	}
	return nil
}

// extensionOf takes what it reads beyond the record from a budget of bytes.
func (v *Volume) extensionOf(r Record, budget *int) (*extension, error) {
	area := r.systemArea()
	if !v.rockRidge {
		return &extension{}, nil
	}
	if !bytes.HasPrefix(area, []byte("SP")) {
		area = area[min(len(area), v.systemSkip):]
	}
	return v.parseArea(area, budget)
}

func (v *Volume) parseArea(area []byte, budget *int) (*extension, error) {
	const leastCost = 64
	rock := &extension{}
	for range maxContinuations {
		next := rock.parseEntries(area)
		if next == nil {
			return rock, nil
		}
		offset, length := int64(uint32At(next, 0))*v.blockSize+int64(uint32At(next, 8)), uint32At(next, 16)
		if length > sectorSize {
			return rock, source.Damaged("the Rock Ridge entries at byte %d are given a length of %d", offset, length)
		}
		if *budget -= max(leastCost, int(length)); *budget < 0 {
			return rock, source.Unsupported("a directory has more than %d bytes of Rock Ridge entries", maxDirectory)
		}
		var err error
		if area, err = v.data.Read(offset, int(length)); err != nil {
			return rock, err
		}
	}
	return rock, source.Damaged("a file's Rock Ridge entries loop, or go on in more than %d places", maxContinuations)
}

// parseEntries returns the body of the entry that says where the entries go on, if there is one.
// Writers leave padding and data of their own after the entries, so what is no entry ends them.
func (e *extension) parseEntries(area []byte) (next []byte) {
	for len(area) >= entryHeader && area[2] >= entryHeader && int(area[2]) <= len(area) {
		signature, body := string(area[:2]), area[entryHeader:area[2]]
		switch area = area[area[2]:]; {
		case signature == "ST":
			return next
		case signature == "CE" && len(body) >= 24:
			next = body
		case e.parseEntry(signature, body):
			e.seen = true
		}
	}
	return next
}

// parseEntry says whether the entry is one of Rock Ridge. PL is not needed: no ".." is listed.
func (e *extension) parseEntry(signature string, body []byte) bool {
	switch size := len(body); {
	case signature == "PX" && size >= 32:
		e.hasMode = true
		e.mode, e.links, e.uid, e.gid = uint32At(body, 0), uint32At(body, 8), uint32At(body, 16), uint32At(body, 24)
		if size >= 40 {
			e.serial = uint32At(body, 32)
		}
	case signature == "PN" && size >= 16:
		// Some writers give the major and the minor number, and others the two halves of their own dev_t.
		if e.device = uint32At(body, 8); uint32At(body, 0) != 0 {
			e.device = uint32At(body, 0)<<24 | e.device&0xffffff
		}
	case signature == "NM" && size >= 1:
		e.name = append(e.name, body[1:]...)
	case signature == "SL" && size >= 1:
		e.addComponents(body[1:])
	case signature == "TF" && size >= 1:
		e.setTimes(body[0], body[1:])
	case signature == "CL" && size >= 8:
		e.child = uint32At(body, 0)
	case signature == "RE":
		e.relocated = true
	case signature == "ZF":
		e.encoding = "zisofs, a compressed form"
	case signature == "SF":
		e.encoding = "a sparse file"
	case signature == "ER":
		return bytes.Contains(body, []byte("RRIP")) || bytes.Contains(body, []byte("1282"))
	default:
		return signature == "RR" || signature == "PL"
	}
	return true
}

func (e *extension) addComponents(components []byte) {
	for len(components) >= 2 && 2+int(components[1]) <= len(components) {
		flags, text := components[0], components[2:2+int(components[1])]
		components = components[2+len(text):]
		if e.needsSlash {
			e.target = append(e.target, '/')
		}
		switch e.needsSlash = flags&(continues|isRoot) == 0; {
		case flags&isRoot != 0:
			if !bytes.HasSuffix(e.target, []byte("/")) {
				e.target = append(e.target, '/')
			}
		case flags&isParent != 0:
			e.target = append(e.target, ".."...)
		case flags&isCurrent != 0:
			e.target = append(e.target, '.')
		default:
			e.target = append(e.target, text...)
		}
	}
}

// setTimes reads the stamps that the flags announce.
func (e *extension) setTimes(flags byte, stamps []byte) {
	const longForm = 0x80
	size, decode := shortTimeSize, shortTime
	if flags&longForm != 0 {
		size, decode = longTimeSize, digitsTime
	}
	var created time.Time
	for bit, field := range []*time.Time{&created, &e.modified, &e.accessed, &e.changed} {
		if flags>>bit&1 != 0 && len(stamps) >= size {
			*field, stamps = decode(stamps, stamps[size-1]), stamps[size:]
		}
	}
}

func (e *extension) apply(f *file) error {
	attr := &f.attr
	for field, stamp := range map[*time.Time]time.Time{&attr.Mtime: e.modified, &attr.Atime: e.accessed, &attr.Ctime: e.changed} {
		if !stamp.IsZero() {
			*field = stamp
		}
	}
	f.encoding = e.encoding
	// Whether it is a directory is for ISO 9660 to say.
	kind := attr.Type()
	switch given := e.mode & volume.TypeMask; {
	case kind == volume.TypeDir:
	case given == volume.TypeSymlink || len(e.target) > 0:
		if len(e.target) > volume.MaxLink {
			return source.Unsupported("%q is a symbolic link of more than %d bytes", f.last.Identifier, volume.MaxLink)
		}
		if len(e.target) == 0 || bytes.IndexByte(e.target, 0) >= 0 {
			return source.Damaged("%q is a symbolic link with no proper target", f.last.Identifier)
		}
		kind, f.target, attr.Size = volume.TypeSymlink, string(e.target), int64(len(e.target))
	case given == volume.TypeChar || given == volume.TypeBlock:
		kind, attr.Device, attr.Size = given, e.device, 0
	case given == volume.TypeFIFO || given == volume.TypeSocket:
		kind, attr.Size = given, 0
	}
	if attr.Mode = kind | attr.Mode&0o7777; e.hasMode {
		attr.Mode, attr.Links, attr.UID, attr.GID = kind|e.mode&0o7777, max(1, e.links), e.uid, e.gid
	}
	return nil
}
