package media

import (
	"fmt"

	"github.com/quadrant-emu/quadrant/format/internal/source"
)

// A raw sector of a data CD has a sync pattern, an address and a mode, then the data, then error codes (ECMA-130).
const (
	syncPattern  = "\x00\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\x00"
	modeOffset   = 15
	headerSize   = 16
	subheader    = 8 // in mode 2, between the header and the data
	formTwo      = 0x20
	cookedSector = 2048
	rawSector    = 2352
	withChannels = rawSector + 96 // some drives add the subchannels to each sector
	pregap       = 150            // sectors before the first of the volume
	sectorsARead = 64
)

// cook returns the user data of an image of raw sectors, and their description. Another image is returned as it is.
func cook(data source.Source) (source.Source, string, error) {
	if data.Size < withChannels+headerSize {
		return data, "", nil
	}
	start, err := data.Read(0, withChannels+headerSize)
	if err != nil || !hasSync(start) {
		return data, "", err
	}
	raw := rawSectors{data: data, stride: rawSector}
	if !hasSync(start[rawSector:]) {
		if raw.stride = withChannels; !hasSync(start[withChannels:]) {
			return data, "", nil
		}
	}
	count := data.Size / raw.stride
	// The volume starts at the address 0:02.00. A reader that kept the pregap starts at 0:00.00.
	if string(start[12:modeOffset]) == "\x00\x00\x00" && string(start[raw.stride+12:][:3]) == "\x00\x00\x01" && count > pregap {
		raw.first = pregap
	}
	raw.size = (count - raw.first) * cookedSector
	return source.Source{Data: raw, Size: raw.size}, fmt.Sprintf("raw sectors of %d bytes", raw.stride), nil
}

func hasSync(sector []byte) bool { return string(sector[:len(syncPattern)]) == syncPattern }

// rawSectors reads the 2048 bytes of user data in each sector.
type rawSectors struct {
	data                source.Source
	stride, first, size int64
}

func (r rawSectors) ReadAt(p []byte, offset int64) (int, error) {
	return source.ReadFile(p, offset, r.size, r.fill)
}

func (r rawSectors) fill(p []byte, offset int64) error {
	for len(p) > 0 {
		number, skip := offset/cookedSector, offset%cookedSector
		count := min((skip+int64(len(p))+cookedSector-1)/cookedSector, sectorsARead)
		sectors, err := r.data.Read((r.first+number)*r.stride, int(count*r.stride))
		if err != nil {
			return err
		}
		for i := range count {
			user, err := userData(sectors[i*r.stride:], number+i)
			if err != nil {
				return err
			}
			n := copy(p, user[skip:])
			p, offset, skip = p[n:], offset+int64(n), 0
		}
	}
	return nil
}

func userData(sector []byte, number int64) ([]byte, error) {
	switch mode := sector[modeOffset]; {
	case !hasSync(sector):
		return nil, source.Damaged("raw sector %d has no sync pattern: it is audio, or was misread", number)
	case mode <= 1: // mode 0 is all zeros
		return sector[headerSize:][:cookedSector], nil
	case mode > 2:
		return nil, source.Damaged("raw sector %d has the mode %d", number, mode)
	}
	user := sector[headerSize+subheader:][:cookedSector]
	// Discs are padded with empty sectors of form 2, even in the system area where headers are looked for.
	if sector[headerSize+2]&formTwo != 0 && [cookedSector]byte(user) != [cookedSector]byte{} {
		return nil, source.Unsupported("raw sector %d is of mode 2 form 2, which holds sound or video", number)
	}
	return user, nil
}
