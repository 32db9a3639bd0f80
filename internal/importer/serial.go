package importer

// This file reads a serial (tape) depot that lies among other files. At first it reads only the catalog, and
// unpacks the rest if something is installed from it.

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

type serialDepot struct {
	*Job
	data     *blob
	files    map[string]*file
	top      string // the depot's folder in the archive, once its INDEX has been met
	unpacked bool   // files has more than the catalog
}

// openSerial returns nil for a file that is not a serial depot, compressed or not.
//
// In sd(4) the catalog comes first, but vendors also made depots by running tar on a directory. Reading every
// archive to its end would read most of a disc, so that is done for those that are small or named as depots.
func (j *Job) openSerial(name string, data *blob) (finder, error) {
	start, err := data.start(headSize)
	if err != nil {
		return nil, err
	}
	var stream io.Reader = data.reader()
	if f := formatOf(start); f == nil || f.expand == nil && f.name != "tar" {
		return nil, nil
	} else if f.expand != nil {
		in, inner, _, err := (&unpacking{Job: j}).decompress(data)
		if isFault(err) || err == nil && (inner == nil || inner.name != "tar") {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		stream = skimmer{j, in}
	}
	d := &serialDepot{Job: j, data: data, files: map[string]*file{}}
	isNamedSo := strings.Contains(strings.ToLower(path.Base(name)), ".dep")
	switch err := blame("tar archive", d.readCatalog(tar.NewReader(stream), isNamedSo || data.size <= sniffSize)); {
	case d.top == "" && (err == nil || isFault(err) && !isNamedSo):
		return nil, nil
	case err != nil:
		return nil, err
	}
	return d.find, nil
}

// A skimmer holds all that a search expands and throws away to the limit of the import.
type skimmer struct {
	job *Job
	io.Reader
}

func (s skimmer) Read(p []byte) (int, error) {
	count, err := s.Reader.Read(p)
	if s.job.skimmed += int64(count); s.job.skimmed > s.job.maxBytes {
		return count, s.job.tooLarge()
	}
	return count, err
}

// readCatalog stops at the first file outside the catalog, unless it is to look for that further on.
func (d *serialDepot) readCatalog(archive *tar.Reader, lookFurther bool) error {
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := d.countNames(1); err != nil {
			return err
		}
		name := path.Join(".", header.Name)
		top, below, inCatalog := strings.Cut("/"+name, "/catalog/")
		switch {
		case header.Typeflag != tar.TypeReg:
		case !inCatalog && (d.top != "" || !lookFurther):
			return nil
		case inCatalog && (below == "INDEX" || path.Base(below) == depot.InfoName): // the others are needed only to install
			if d.files[name], err = d.readMember(archive, header.Size); err != nil {
				return err
			}
			if below == "INDEX" && d.top == "" && d.isIndex(d.files[name]) {
				d.top = path.Join(".", top)
			}
		}
	}
}

func (d *serialDepot) readMember(data io.Reader, size int64) (*file, error) {
	if d.catalogBytes += min(size, MaxInMemory+1); d.catalogBytes > MaxInMemory {
		return nil, refuse(TooLarge, "the catalogs of the serial depots are larger than the limit of %s", inspect.ByteCount(MaxInMemory))
	}
	text, err := io.ReadAll(data)
	f := newFile(abi.S_IFREG)
	f.data = &blob{ReaderAt: bytes.NewReader(text), size: int64(len(text))}
	return f, err
}

func (d *serialDepot) find(name string) (*file, error) {
	if name = path.Join(d.top, name); d.files[name] != nil || d.unpacked || d.options.ListOnly {
		return d.files[name], nil
	}
	whole := newFile(abi.S_IFREG)
	whole.data = d.data
	entries, err := (&unpacking{Job: d.Job}).unpackFile(entry{"depot", whole})
	if err != nil {
		return nil, err
	}
	for _, e := range entries {
		d.files[path.Join(".", e.name)] = e.file
	}
	d.unpacked = true
	return d.files[name], nil
}
