package importer

// This file names what an import cannot unpack.

import (
	"bytes"
	"path"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/plaintext"
)

// foreignFormats has pairs of a magic number and a name. A ? stands for any byte.
const foreignFormats = "\x28\xb5\x2f\xfd=Zstandard|LZIP\x01=lzip|\x04\x22\x4d\x18=LZ4|\x89LZO\x00=lzop|Rar!\x1a\x07=RAR|" +
	"??-lh?-=LHA|\x60\xea??\x1e=ARJ|ZOO ?.?? Archive=zoo|MSCF\x00\x00\x00\x00=Microsoft cabinet|SIT!=StuffIt|StuffIt (c)=StuffIt|" +
	"(This file must be converted with BinHex=BinHex|\xed\xab\xee\xdb=RPM|xar!\x00=xar|hsqs=SquashFS|" +
	"MComprHD=CHD|QFI\xfb=qcow|KDMV=VMDK|conectix=VHD|ECM\x00=ECM|MEDIA DESCRIPTOR=Alcohol MDS|IMD ?.??:=ImageDisk|" +
	"????????????????????????\x00\x00\xea\x6c=dump"

func foreignFormat(start []byte) string {
	for line := range strings.SplitSeq(foreignFormats, "|") {
		magic, name, _ := strings.Cut(line, "=")
		matches := len(start) >= len(magic)
		for i := 0; matches && i < len(magic); i++ {
			matches = magic[i] == '?' || magic[i] == start[i]
		}
		if matches {
			return name
		}
	}
	return ""
}

func isWebPage(start []byte) bool {
	text := bytes.ToLower(bytes.TrimSpace(plaintext.Normalize(start[:min(len(start), headSize)])))
	return prefixed("<!doctype html", "<html", "<head", "<title", "<body")(text) ||
		prefixed("<?xml", "<!--")(text) && (bytes.Contains(text, []byte("html")) || bytes.Contains(text, []byte("<error>")))
}

func isCueSheet(start []byte) bool {
	text := plaintext.Normalize(start)
	return isText(start) && bytes.Contains(text, []byte("FILE ")) && bytes.Contains(text, []byte("TRACK 01 ")) && bytes.Contains(text, []byte("INDEX 01 "))
}

// nameForeign says what a file is that was probably meant to be unpacked and cannot be, and what to do about it.
func nameForeign(name string, start []byte) (what, advice string) {
	suffix := strings.ToLower(path.Ext(name))
	promised := suffix != "" && strings.Contains(".gz.tgz.z.taz.bz2.tbz.xz.txz.lzma.tar.cpio.zip.7z.depot.iso.nrg.tap.", suffix+".")
	switch format := foreignFormat(start); {
	case format != "":
		return "in the " + format + " format", "Unpack or convert it on your own computer first."
	case isWebPage(start) && !strings.Contains(suffix, "htm"):
		return "a web page", "The download has probably failed."
	case prefixed("version https://git-lfs")(start):
		return "a pointer of Git LFS", "Download the file that it stands for."
	case isNumberedPiece(name) && contentOf(start) == otherContent:
		return "perhaps a piece of a split file", "Give all the pieces together."
	case promised && len(start) == 0:
		return "empty", "The download has probably failed."
	case promised && contentOf(start) == otherContent:
		return "in no known format, despite its name", "It may be damaged, or have been transferred as text."
	}
	return "", ""
}

// Foreign says in a few words what a file of the host is, if it cannot be used as it is and an import knows why.
func Foreign(name string) string {
	start := hostStart(name)
	if start == nil {
		return ""
	}
	if contentOf(start) == script && !prefixed("#!")(start) {
		return "a script in UTF-16 or with a byte order mark, which an import converts"
	}
	what, _ := nameForeign(name, start)
	return what
}
