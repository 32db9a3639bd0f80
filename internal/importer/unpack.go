package importer

// This file recognises formats, and peels one layer after another.

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/quadrant-emu/quadrant/format/ar"
	"github.com/quadrant-emu/quadrant/format/cpio"
	"github.com/quadrant-emu/quadrant/format/lzw"
	"github.com/quadrant-emu/quadrant/format/pack"
	"github.com/quadrant-emu/quadrant/format/shar"
	"github.com/quadrant-emu/quadrant/format/uuencode"
	"github.com/quadrant-emu/quadrant/internal/archive/sevenzip"
	"github.com/quadrant-emu/quadrant/internal/archive/xz"
	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// sniffSize is how much of a file decides its format. A message may say much before the archive in it begins.
const sniffSize = 64 << 10

const gzipMagic = "\x1f\x8b\x08"

// A format is a kind of compression, which has expand, or of archive, which has list.
type format struct {
	name   string
	match  func(start []byte) bool
	expand func(*bufio.Reader) (io.Reader, error)
	// list returns, with an error, the entries that came before it.
	list func(*unpacking, input) ([]entry, error)
}

// An input is the data of one layer.
type input struct {
	*bufio.Reader
	name  string // of the file, if it were not an archive
	whole *blob  // the same data, if it can be read in any order
}

func prefixed(magics ...string) func([]byte) bool {
	return func(start []byte) bool {
		for _, magic := range magics {
			if bytes.HasPrefix(start, []byte(magic)) {
				return true
			}
		}
		return false
	}
}

func formatOf(start []byte) *format {
	if f := streamFormatOf(start); f != nil || !isTape(start) {
		return f
	}
	return &format{name: tapeLayer, list: (*unpacking).listTape}
}

// streamFormatOf knows the formats that are not framed as records.
func streamFormatOf(start []byte) *format {
	// Tar is first because it begins with a name, which could look like any magic number.
	formats := []format{
		{name: "tar", match: isTar, list: (*unpacking).listTar},
		{name: "gzip", match: prefixed(gzipMagic), expand: expandGzip},
		{name: "compress", match: prefixed(lzw.Magic), expand: func(r *bufio.Reader) (io.Reader, error) { return lzw.NewReader(r) }},
		{name: "pack", match: prefixed(pack.Magic), expand: func(r *bufio.Reader) (io.Reader, error) { return pack.NewReader(r) }},
		{name: "bzip2", match: isBzip2, expand: func(r *bufio.Reader) (io.Reader, error) { return bzip2Reader{bzip2.NewReader(r)}, nil }},
		{name: "xz", match: prefixed(xz.Magic), expand: xz.NewReader},
		{name: "7z", match: prefixed(sevenzip.Magic), list: (*unpacking).listSevenZip},
		{name: "cpio", match: cpio.Match, list: (*unpacking).listCpio},
		{name: "zip", match: prefixed("PK\x03\x04", "PK\x05\x06", "PK00PK", "PK\x07\x08PK"), list: (*unpacking).listZip},
		{name: "ar", match: prefixed(ar.Magic), list: (*unpacking).listAr},
		{name: "tar", match: hasTarMagic, list: (*unpacking).listTar},
		{name: "lzma", match: xz.MatchLZMA, expand: xz.NewLZMAReader},
		{name: "shar", match: func(start []byte) bool { return isText(start) && shar.Match(start) }, list: (*unpacking).listShar},
		{name: "uuencode", match: isUuencode, list: (*unpacking).listUuencode},
	}
	for _, f := range formats {
		if f.match(start) {
			return &f
		}
	}
	return nil
}

func isText(start []byte) bool {
	const sample = 1024
	return bytes.IndexByte(plaintext.Normalize(start[:min(len(start), sample)]), 0) < 0
}

// isUuencode leaves alone an installer that decodes its own payload.
func isUuencode(start []byte) bool {
	return isText(start) && contentOf(start) != script && uuencode.Match(start)
}

func isBzip2(start []byte) bool {
	const firstBlock, emptyEnd = "1AY&SY", "\x17\x72\x45\x38\x50\x90"
	return prefixed("BZh")(start) && len(start) > 4 && prefixed(firstBlock, emptyEnd)(start[4:])
}

// isTar goes by the first header's checksum, since the oldest archives have no magic number.
func isTar(start []byte) bool {
	const sumAt, sumEnd = 148, 156
	if len(start) < tarBlock {
		return false
	}
	want, err := strconv.ParseInt(strings.Trim(string(start[sumAt:sumEnd]), " \x00"), 8, 64)
	var unsigned, signed int64
	for i, b := range start[:tarBlock] {
		if i >= sumAt && i < sumEnd {
			b = ' '
		}
		unsigned, signed = unsigned+int64(b), signed+int64(int8(b))
	}
	return err == nil && (want == unsigned || want == signed)
}

// hasTarMagic finds the archives whose first header is damaged or cut short.
func hasTarMagic(start []byte) bool {
	const magicAt = 257
	return len(start) > magicAt && prefixed("ustar\x00", "ustar  \x00")(start[magicAt:])
}

// A gzipReader reads the members of a gzip file, and like gzip(1) ignores whatever a tape added after them.
type gzipReader struct {
	source *bufio.Reader
	member *gzip.Reader
}

func expandGzip(source *bufio.Reader) (io.Reader, error) {
	member, err := gzip.NewReader(source)
	return gzipReader{source, member}, err
}

func (r gzipReader) Read(p []byte) (int, error) {
	r.member.Multistream(false)
	count, err := r.member.Read(p)
	if errors.Is(err, io.EOF) {
		var next []byte
		if next, err = r.source.Peek(len(gzipMagic)); string(next) == gzipMagic {
			err = r.member.Reset(r.source)
		} else if err == nil {
			err = io.EOF
		}
	}
	return count, err
}

// A bzip2Reader ignores what follows the last stream.
type bzip2Reader struct{ io.Reader }

func (r bzip2Reader) Read(p []byte) (int, error) {
	count, err := r.Reader.Read(p)
	if errors.Is(err, bzip2.StructuralError("bad magic value in continuation file")) {
		err = io.EOF
	}
	return count, err
}

// An expansion is the output of a decompressor, held to the limit, and with its errors explained.
type expansion struct {
	job    *Job
	what   string
	source io.Reader
	count  int64
	err    error
}

func (j *Job) expand(f *format, source *bufio.Reader) (io.Reader, error) {
	what := f.name + " data"
	r, err := f.expand(source)
	return &expansion{job: j, what: what, source: r}, blame(what, err)
}

func (e *expansion) Read(p []byte) (count int, err error) {
	if e.err != nil {
		return 0, e.err
	}
	if count, e.err = e.source.Read(p); !errors.Is(e.err, io.EOF) {
		e.err = blame(e.what, e.err)
	}
	if e.count += int64(count); e.count > e.job.maxBytes {
		e.err = e.job.tooLarge()
	}
	if e.err == nil {
		e.err = e.job.pause()
	}
	return count, e.err
}

// An unpacking is the work on one source.
type unpacking struct {
	*Job
	layers      []string
	further     [][]entry // what came after the first archive of a file, or beside a disc
	ignoresCase bool      // the entries come from a volume that does not keep the case of names
}

func (u *unpacking) enter(f *format) error {
	if u.layers = append(u.layers, f.name); len(u.layers) > MaxNesting {
		return refuse(TooLarge, "it is nested more deeply than the limit of %d layers", MaxNesting)
	}
	return nil
}

// decompress removes all layers of compression. It returns the archive format of what is left, if any.
func (u *unpacking) decompress(data *blob) (in input, f *format, start []byte, err error) {
	in = input{Reader: bufio.NewReaderSize(data.reader(), sniffSize), whole: data}
	for dictionaries := 0; ; {
		start, err = in.Peek(sniffSize)
		// An archive that is damaged early meets the same error again, and may have whole files before it.
		if f = formatOf(start); err != nil && !errors.Is(err, io.EOF) && (f == nil || in.whole != nil || !isFault(err)) {
			return in, nil, nil, err
		}
		if f == nil && mayBeImage(start, in.whole) {
			f = &format{name: imageLayer, list: (*unpacking).listImage}
		}
		if f == nil || f.expand == nil {
			return in, f, start, nil
		}
		if err := u.enter(f); err != nil {
			return in, nil, nil, err
		}
		if f.name == "xz" || f.name == "lzma" {
			// Each holds a dictionary until it ends, so an outer one is finished first.
			if dictionaries++; dictionaries > 1 {
				if data, err = u.store(in); err != nil {
					return in, nil, nil, err
				}
				in.Reader = bufio.NewReaderSize(data.reader(), sniffSize)
			}
		}
		r, err := u.expand(f, in.Reader)
		if err != nil {
			return in, nil, nil, err
		}
		in = input{Reader: bufio.NewReaderSize(r, sniffSize)}
	}
}

// unpackFile returns what a file holds, which may be just itself.
func (u *unpacking) unpackFile(e entry) ([]entry, error) {
	outer := len(u.layers)
	u.ignoresCase = false
	in, f, start, err := u.decompress(e.data)
	if err != nil {
		return nil, err
	}
	if in.name = withoutSuffixes(e.name, len(u.layers)-outer); f == nil {
		u.noteForeign(in.name, start)
		if in.whole == nil {
			e.name = in.name
			e.data, err = u.store(in)
		}
		return []entry{e}, err
	}
	if err := u.enter(f); err != nil {
		return nil, err
	}
	depth := len(u.layers)
	entries, err := f.list(u, in)
	if err == nil && in.whole == nil {
		// The checksums of compression come last.
		_, err = io.Copy(io.Discard, in)
	}
	if err := u.salvage(entries, blame(f.noun(), err)); err != nil {
		return nil, err
	}
	if len(u.layers) != depth {
		return entries, nil
	}
	return u.unwrap(entries, f)
}

func (f *format) noun() string {
	if f.name == tapeLayer {
		return f.name
	}
	return f.name + " archive"
}

func (u *unpacking) noteForeign(name string, start []byte) {
	if what, advice := nameForeign(name, start); what != "" {
		u.warn("%s is %s, so it was copied as it is. %s", name, what, advice)
	}
}

// keepWhole is for a file that has turned out not to be in the format of its last layer.
func (u *unpacking) keepWhole(in input) []entry {
	u.layers = u.layers[:len(u.layers)-1]
	f := newFile(abi.S_IFREG)
	f.data = in.whole
	return []entry{{in.name, f}}
}

func withoutSuffixes(name string, count int) string {
	for range count {
		if at := strings.LastIndexByte(name, '.'); at > 0 && name[at-1] != '/' {
			switch strings.ToLower(name[at:]) {
			case ".gz", ".z", ".bz2", ".xz", ".lzma":
				name = name[:at]
			}
		}
	}
	return name
}
