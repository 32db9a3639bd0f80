package lvm

import (
	"bytes"

	"github.com/quadrant-emu/quadrant/format/internal/source"
)

// The description of a volume group (VGDA) has a sector of header, 16 bytes for each logical volume, a map
// for each disk, and a sector of trailer. A map starts on a sector, with the disk's ID. Header and trailer
// start with the time of the last change.
const (
	mapHeader   = 16
	mapEntry    = 4
	maxVolume   = 255
	maxPhysical = 65535
	// maxGroup holds the maps of the most disks, each with the most extents.
	maxGroup = 66 << 20
	// earliestID is in 1987. The second half of an ID is the time of its making, so is never a map's entry.
	earliestID = 0x20000000
)

// use says what a physical extent holds. It is free if the volume is 0.
type use struct {
	volume int
	extent int64
}

type group struct {
	own      []use
	lengths  [maxVolume + 1]int64 // of each volume, in extents
	disks    int
	changed  uint64
	complete bool // it was written to its end
}

func (g *group) supersedes(other *group) bool {
	if g.complete != other.complete {
		return g.complete
	}
	return g.changed > other.changed
}

// readGroup reads one copy of the description. It knows maps by their IDs, which needs no field of the header.
func readGroup(data source.Source, at, length int64, diskID []byte) (*group, error) {
	if length < 4*sector || length > maxGroup {
		return nil, source.Damaged("the LVM record gives its volume group's description %d bytes", length)
	}
	raw, err := data.Read(at, int(length))
	if err != nil {
		return nil, err
	}
	body, trailer := raw[2*sector:length-sector], raw[length-sector:]
	g := &group{changed: be.Uint64(raw), complete: be.Uint64(raw) == be.Uint64(trailer)}
	startsMap := func(p []byte) bool { return bytes.HasPrefix(p, diskID) || be.Uint32(p[idSize/2:]) >= earliestID }
	found := false
	for len(body) > 0 {
		end := sector
		for end < len(body) && !startsMap(body[end:]) {
			end += sector
		}
		if startsMap(body) {
			uses, sound := parseMap(body[mapHeader:end])
			if !sound {
				return nil, source.Damaged("entry %d of an LVM extent map is impossible", len(uses))
			}
			g.add(uses)
			if g.disks++; !found && bytes.HasPrefix(body, diskID) {
				g.own, found = uses, true
			}
		}
		body = body[end:]
	}
	if !found {
		return nil, source.Damaged("the LVM disk is not in its volume group's description")
	}
	return g, nil
}

func (g *group) add(uses []use) {
	for _, use := range uses {
		g.lengths[use.volume] = max(g.lengths[use.volume], use.extent+1)
	}
}

// parseMap returns a map's entries up to the first that is impossible, and whether there was none such.
func parseMap(raw []byte) (uses []use, sound bool) {
	for ; len(raw) >= mapEntry && len(uses) < maxPhysical; raw = raw[mapEntry:] {
		entry := use{int(be.Uint16(raw)), int64(be.Uint16(raw[2:]))}
		if entry.volume > maxVolume {
			return uses, false
		}
		uses = append(uses, entry)
	}
	return uses, true
}
