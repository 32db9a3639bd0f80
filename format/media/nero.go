package media

// This file finds the data track in an image of Nero's (.nrg), whose table of contents is at its end.

import (
	"encoding/binary"
	"fmt"
	"io"

	"github.com/quadrant-emu/quadrant/format/internal/source"
)

const (
	neroFooter      = 12
	neroChunkHeader = 8
	largestNeroTOC  = 1 << 20
)

type neroTrack struct {
	mode       byte
	start, end int64
}

// neroData returns the first data track, and says which it is. For another kind of image it says nothing.
func neroData(data source.Source) (source.Source, string, error) {
	tracks, err := neroTracks(data)
	if err != nil || len(tracks) == 0 {
		return data, "", err
	}
	const modeTwo, audio, audioWithChannels = 3, 7, 0x10
	for i, track := range tracks {
		switch size := track.end - track.start; {
		case track.mode == audio || track.mode == audioWithChannels:
		case track.mode == modeTwo:
			return data, "", source.Unsupported("the Nero image has sectors of 2336 bytes")
		case !data.Holds(track.start, size):
			return data, "", source.Damaged("track %d lies outside the Nero image", i+1)
		default:
			which := "a Nero image"
			if len(tracks) > 1 {
				which = fmt.Sprintf("track %d of the %d of a Nero image", i+1, len(tracks))
			}
			return source.Source{Data: io.NewSectionReader(data.Data, track.start, size), Size: size}, which, nil
		}
	}
	return data, "", source.Unsupported("the Nero image has only sound")
}

func neroTracks(data source.Source) (tracks []neroTrack, err error) {
	if data.Size < neroFooter {
		return nil, nil
	}
	footer, err := data.Read(data.Size-neroFooter, neroFooter)
	var start int64
	switch {
	case err != nil:
		return nil, err
	case string(footer[:4]) == "NER5":
		start = bigEndian(footer[4:])
	case string(footer[4:8]) == "NERO":
		start = bigEndian(footer[8:])
	default:
		return nil, nil
	}
	if start < 0 || start > data.Size || data.Size-start > largestNeroTOC {
		return nil, source.Damaged("the Nero image's table of contents is not where its footer says")
	}
	toc, err := data.Read(start, int(data.Size-start))
	for len(toc) >= neroChunkHeader && string(toc[:4]) != "END!" {
		size := min(bigEndian(toc[4:neroChunkHeader]), int64(len(toc)-neroChunkHeader))
		tracks = append(tracks, tracksOfChunk(string(toc[:4]), toc[neroChunkHeader:][:size])...)
		toc = toc[neroChunkHeader+size:]
	}
	return tracks, err
}

// tracksOfChunk reads the list of a disc written at once (DAO), or a track at a time (ETN). The newer form
// of each has offsets of 8 bytes.
func tracksOfChunk(id string, chunk []byte) (tracks []neroTrack) {
	width := 4
	if id == "DAOX" || id == "ETN2" {
		width = 8
	}
	switch id {
	case "DAOI", "DAOX":
		// The offsets are those of the pregap, the track and its end.
		const header, modeAt, offsetsAt = 22, 14, 18
		for at, size := header, offsetsAt+3*width; at+size <= len(chunk); at += size {
			offsets := chunk[at+offsetsAt+width:]
			tracks = append(tracks, neroTrack{chunk[at+modeAt], bigEndian(offsets[:width]), bigEndian(offsets[width:][:width])})
		}
	case "ETNF", "ETN2":
		// An offset, a length, the mode and the first sector in 4 bytes each, and one more number.
		for size := 3*width + 8; len(chunk) >= size; chunk = chunk[size:] {
			start := bigEndian(chunk[:width])
			tracks = append(tracks, neroTrack{chunk[2*width+3], start, start + bigEndian(chunk[width:][:width])})
		}
	}
	return tracks
}

func bigEndian(field []byte) int64 {
	if len(field) == 4 {
		return int64(binary.BigEndian.Uint32(field))
	}
	return int64(binary.BigEndian.Uint64(field))
}
