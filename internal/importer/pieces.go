package importer

// This file joins the pieces of a file that was split. It is the one place where names count, since only they
// tell the order.

import (
	"io"
	"os"
	"path"
	"slices"
	"sort"
	"strings"
)

const piecesLayer = "pieces"

// pieceNumber splits a name such as kit.tar.002, kit.part2, kit.tar.ab or xab into what all pieces share, and the
// place in their order.
func pieceNumber(name string) (pattern string, number int, ok bool) {
	const longest = 5
	stem, base, zero := strings.TrimRight(name, "0123456789"), 10, byte('0')
	if stem == name {
		// Of the letters, the count is those after a separator if the first is an a, and else the last two.
		stem, base, zero = strings.TrimRight(name, "abcdefghijklmnopqrstuvwxyz"), 26, 'a'
		if count := len(name) - len(stem); count > 2 && (name[len(stem)] != 'a' || count > longest) {
			stem = name[:len(name)-2]
		}
	}
	suffix := name[len(stem):]
	if isPart := base == 10 && strings.HasSuffix(stem, "part"); len(suffix) > longest || len(suffix) < 2 && !isPart {
		return "", 0, false
	}
	for _, digit := range []byte(suffix) {
		number = number*base + int(digit-zero)
	}
	if base == 10 {
		return stem + "0", number, true
	}
	return stem + strings.Repeat("a", len(suffix)), number, true
}

// joinedName takes the suffix from the name of a first piece.
func joinedName(name string) string {
	pattern, _, _ := pieceNumber(name)
	stem := strings.TrimSuffix(pattern, "0")
	if stem == pattern {
		stem = strings.TrimRight(pattern, "a")
	}
	if stem = strings.TrimRight(strings.TrimSuffix(stem, "part"), "._-"); stem == "" || strings.HasSuffix(stem, "/") {
		return name
	}
	return stem
}

// PieceSets divides names into the sets that may each be the pieces of one file, and those that stand alone.
// It returns indexes, with each set in the order of its pieces.
func PieceSets(names []string) (sets [][]int) {
	setOf, numbers := map[string]int{}, make([]int, len(names))
	for i, name := range names {
		pattern, number, ok := pieceNumber(name)
		if at, known := setOf[pattern]; ok && known {
			sets[at] = append(sets[at], i)
		} else {
			setOf[pattern], sets = len(sets), append(sets, []int{i})
		}
		numbers[i] = number
	}
	var checked [][]int
	for _, set := range sets {
		slices.SortStableFunc(set, func(a, b int) int { return numbers[a] - numbers[b] })
		// Letters start at aa, and numbers at 0 or 1.
		if first := names[set[0]]; numbers[set[0]] == 0 || numbers[set[0]] == 1 && strings.HasSuffix(first, "1") {
			checked = append(checked, set)
		} else {
			checked = slices.AppendSeq(checked, slices.Chunk(set, 1))
		}
	}
	slices.SortStableFunc(checked, func(a, b []int) int { return a[0] - b[0] })
	return checked
}

// ArePieces reports whether an import would join some files of the host, given in their order, or miss a piece.
func ArePieces(names []string) bool {
	pieces := make([]entry, len(names))
	for i, name := range names {
		info, err := os.Stat(name)
		if err != nil || !info.Mode().IsRegular() {
			return false
		}
		pieces[i] = entry{name, &file{data: &blob{ReaderAt: hostReader(name), size: info.Size()}}}
	}
	whole, err := join(pieces)
	return whole.file != nil || err != nil
}

// A joinedReader reads pieces as one file.
type joinedReader struct {
	pieces []entry
	ends   []int64
}

func (r joinedReader) ReadAt(p []byte, offset int64) (done int, err error) {
	for i := sort.Search(len(r.ends), func(i int) bool { return r.ends[i] > offset }); done < len(p); i++ {
		if i == len(r.ends) {
			return done, io.EOF
		}
		data, left := r.pieces[i].data, r.ends[i]-offset-int64(done)
		part := p[done:][:min(int64(len(p)-done), left)]
		count, err := data.reader().ReadAt(part, data.size-left)
		if done += count; count < len(part) {
			return done, err
		}
	}
	return done, nil
}

// join returns no file if a set of names turns out to be separate files.
func join(pieces []entry) (whole entry, err error) {
	if len(pieces) < 2 {
		return whole, nil
	}
	r, size := joinedReader{pieces: pieces}, int64(0)
	for _, piece := range pieces {
		size += piece.data.size
		r.ends = append(r.ends, size)
	}
	data := &blob{ReaderAt: r, size: size}
	if split, err := looksSplit(pieces, data); !split || err != nil {
		return whole, err
	}
	_, expected, _ := pieceNumber(pieces[0].name)
	for i, piece := range pieces {
		if _, number, _ := pieceNumber(piece.name); number < expected+i {
			return whole, nil // the same name twice
		} else if number > expected+i {
			return whole, refuse(Damaged, "a piece is missing between %q and %q", path.Base(pieces[i-1].name), path.Base(piece.name))
		}
	}
	whole = entry{joinedName(pieces[0].name), newFile(pieces[0].kind)}
	whole.data, whole.modTime = data, pieces[0].modTime
	return whole, nil
}

// looksSplit reports whether the first piece starts something that is known, and the second continues it.
func looksSplit(pieces []entry, joined *blob) (bool, error) {
	first, err := joined.start(sniffSize)
	if err != nil {
		return false, err
	}
	second, err := pieces[1].data.start(sniffSize)
	if err != nil {
		return false, err
	}
	f, next := formatOf(first), formatOf(second)
	switch {
	case f != nil && (f.name == "shar" || f.name == "uuencode"):
		return f.name == "shar" || next == nil, nil // the parts of a shar each have a heading
	case pieces[1].data.size > pieces[0].data.size || contentOf(second) == executable && f == nil:
		return false, nil
	case f != nil:
		// A cut may fall just before a header of tar, and whole archives in a row lose nothing by being joined.
		return next == nil || f.name == "tar" && pieces[0].data.size%tarBlock == 0 && (next.name == "tar" || !endsBlank(pieces[0].data)), nil
	}
	return next == nil && (contentOf(first) == executable || isImage(joined) && !isImage(pieces[1].data)), nil
}

func endsBlank(data *blob) bool {
	end := make([]byte, 2*tarBlock)
	_, err := data.reader().ReadAt(end, data.size-int64(len(end)))
	return err == nil && isBlank(end)
}

// joinSources puts each file that was split in the place of its first piece, and empties the other pieces.
func joinSources(opened []contents) error {
	var names []string
	var singles []*contents
	for i := range opened {
		if opened[i].single != nil {
			names, singles = append(names, opened[i].name), append(singles, &opened[i])
		}
	}
	for _, set := range PieceSets(names) {
		pieces := make([]entry, len(set))
		for i, index := range set {
			pieces[i] = entry{names[index], singles[index].single}
		}
		whole, err := join(pieces)
		if err != nil {
			return about(pieces[0].name, err)
		} else if whole.file == nil {
			continue
		}
		for _, index := range set {
			*singles[index] = contents{isJoined: true}
		}
		*singles[set[0]] = contents{name: whole.name, single: whole.file, layers: []string{piecesLayer}}
	}
	return nil
}

// joinEntries returns the file whose pieces are all the files of an archive, if there is one.
func joinEntries(files []entry) (whole entry, err error) {
	names := make([]string, len(files))
	for i, e := range files {
		if names[i] = e.name; e.data == nil {
			return whole, nil
		}
	}
	sets := PieceSets(names)
	if len(sets) != 1 {
		return whole, nil
	}
	pieces := make([]entry, len(files))
	for i, index := range sets[0] {
		pieces[i] = files[index]
	}
	return join(pieces)
}

// isNumberedPiece goes by the commonest kind of name, which hardly anything else has.
func isNumberedPiece(name string) bool {
	suffix := path.Ext(name)
	return len(suffix) == len(".001") && suffix[1] == '0' && strings.Trim(suffix, "0123456789") == "."
}
