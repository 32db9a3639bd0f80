package importer

// This file reads a serial (tape) depot that lies among other files. Its catalog comes first, as sd(4) has it,
// so the rest is unpacked only if something is installed from it.

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const catalogDir = "catalog"

type serialDepot struct {
	*Job
	data       *blob
	files      map[string]*file
	hasCatalog bool
	unpacked   bool // files has more than the catalog
}

// openSerial returns nil for a file that is not a serial depot, compressed or not.
func (j *Job) openSerial(data *blob) (finder, error) {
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
		stream = in
	}
	d := &serialDepot{Job: j, data: data, files: map[string]*file{}}
	switch err := blame("tar archive", d.readCatalog(tar.NewReader(stream))); {
	case !d.hasCatalog && isFault(err), err == nil && d.files[depot.IndexPath] == nil:
		return nil, nil
	case err != nil:
		return nil, err
	}
	return d.find, nil
}

func (d *serialDepot) readCatalog(archive *tar.Reader) error {
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		name := path.Join(".", header.Name)
		if name != "." && name != catalogDir && !strings.HasPrefix(name, catalogDir+"/") {
			return nil
		}
		d.hasCatalog = name != "."
		if err := d.countNames(1); err != nil {
			return err
		}
		// The other files of a catalog are needed only for installing.
		if base := path.Base(name); header.Typeflag != tar.TypeReg || name != depot.IndexPath && base != depot.InfoName {
			continue
		}
		if d.catalogBytes += min(header.Size, MaxInMemory+1); d.catalogBytes > MaxInMemory {
			return refuse(TooLarge, "the catalogs of the serial depots are larger than the limit of %s", byteCount(MaxInMemory))
		}
		text, err := io.ReadAll(archive)
		if err != nil {
			return err
		}
		d.files[name] = newFile(abi.S_IFREG)
		d.files[name].data = &blob{ReaderAt: bytes.NewReader(text), size: int64(len(text))}
	}
}

func (d *serialDepot) find(name string) (*file, error) {
	if d.files[name] != nil || d.unpacked || d.options.ListOnly {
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
