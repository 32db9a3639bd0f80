// Package volumetest has what the tests of every reader of volumes share: a tree to write with another
// tool, a comparison with that tree, and checks of the contract of package volume on any image.
package volumetest

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/volume"
)

// An Opener is a reader's Open.
type Opener func(r io.ReaderAt, size int64) (volume.FS, error)

// Open opens an image that must be sound.
func Open(t testing.TB, open Opener, image []byte) volume.FS {
	t.Helper()
	v, err := open(bytes.NewReader(image), int64(len(image)))
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// Find returns the file at a path, which must be there.
func Find(t testing.TB, v volume.FS, name string) volume.File {
	t.Helper()
	id := v.Root()
	for part := range strings.FieldsFuncSeq(name, func(c rune) bool { return c == '/' }) {
		entries, err := v.ReadDir(id)
		i := slices.IndexFunc(entries, func(entry volume.Entry) bool { return entry.Name == part })
		if i < 0 {
			t.Fatalf("%s: no %q among %v (error: %v)", name, part, entries, err)
		}
		id = entries[i].ID
	}
	attr, err := v.Stat(id)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return volume.File{Path: name, ID: id, Attr: attr}
}

// ReadFile returns the content of the file at a path, which must be there.
func ReadFile(t testing.TB, v volume.FS, name string) []byte {
	t.Helper()
	data, err := io.ReadAll(volume.Open(v, Find(t, v, name)))
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return data
}

// Names returns every path but the root's, in the order of a walk.
func Names(t testing.TB, v volume.FS) (names []string) {
	t.Helper()
	if err := volume.Walk(v, func(file volume.File) error { names = append(names, file.Path); return nil }); err != nil {
		t.Fatal(err)
	}
	return names[1:]
}

// What is read of an image, which may describe a file of any size, any number of times.
const (
	mostNames = 2000
	sample    = 32 << 10
)

var errEnough = errors.New("enough names were read")

// describe reads what it can of a volume, and checks that the answers keep the contract.
// The error is the first that the reader gave.
func describe(t testing.TB, v volume.FS) (lines []string, first error) {
	t.Helper()
	note := func(err error) {
		if err != nil && !volume.IsVerdict(err) {
			t.Errorf("an error of no known kind: %v", err)
		}
		if first == nil {
			first = err
		}
	}
	lines = []string{fmt.Sprintf("%+v", v.Info())}
	buffer := make([]byte, sample)
	err := volume.Walk(v, func(file volume.File) error {
		line := fmt.Sprintf("%q %d %+v", file.Path, file.ID, file.Attr)
		if file.Attr.Size < 0 {
			t.Errorf("%q has the size %d", file.Path, file.Attr.Size)
		}
		switch file.Attr.Type() {
		case volume.TypeRegular:
			for _, offset := range slices.Compact([]int64{0, max(0, file.Attr.Size-sample/2)}) {
				n, err := v.ReadAt(file.ID, buffer, offset)
				if want := min(sample, file.Attr.Size-offset); err != nil && !errors.Is(err, io.EOF) {
					note(err)
				} else if int64(n) != want || n < sample && err == nil {
					t.Errorf("%q: a read at %d gave %d bytes and %v, want %d bytes", file.Path, offset, n, err, want)
				}
				line += fmt.Sprintf(" %x", sha256.Sum256(buffer[:n]))
			}
		case volume.TypeSymlink:
			target, err := v.Readlink(file.ID)
			if note(err); len(target) > volume.MaxLink {
				t.Errorf("%q is a link of %d bytes", file.Path, len(target))
			}
			line += " " + target
		case volume.TypeDir:
			entries, _ := v.ReadDir(file.ID) // the walk reports an error
			checkNames(t, file.Path, entries)
		}
		if lines = append(lines, line); len(lines) > mostNames {
			return errEnough
		}
		return nil
	})
	if !errors.Is(err, errEnough) {
		note(err)
	}
	return lines, first
}

func checkNames(t testing.TB, dir string, entries []volume.Entry) {
	t.Helper()
	seen := map[string]bool{"": true, ".": true, "..": true}
	for _, entry := range entries {
		if seen[entry.Name] || len(entry.Name) > 255 || strings.ContainsAny(entry.Name, "/\x00") {
			t.Errorf("%q lists the name %q, which is improper or there twice", dir, entry.Name)
		}
		seen[entry.Name] = true
	}
}

// Exercise opens and reads any image, and returns the first error. It fails the test if the reader breaks
// its contract. It is the body of a fuzz target.
func Exercise(t testing.TB, open Opener, image []byte) error {
	t.Helper()
	v, err := open(bytes.NewReader(image), int64(len(image)))
	if err == nil {
		_, err = describe(t, v)
	} else if !volume.IsVerdict(err) {
		t.Errorf("an error of no known kind: %v", err)
	}
	return err
}

// Refuses checks that reading an image ends in an error of a kind, whose message names the cause.
func Refuses(t testing.TB, open Opener, image []byte, kind error, cause string) {
	t.Helper()
	if err := Exercise(t, open, image); !errors.Is(err, kind) || !strings.Contains(err.Error(), cause) {
		t.Errorf("the error is %v; want %q with %q", err, kind, cause)
	}
}

// Fuzz fuzzes a reader with changes to sound images. An input is a list of edits, each of six bytes, and not
// an image: most of an image is data or zeros, on which the fuzzer would spend its time.
func Fuzz(f *testing.F, open Opener, images ...[]byte) {
	places := make([][]int, len(images))
	for i, image := range images {
		places[i] = structure(f, open, image)
		f.Add(uint8(i), []byte{})
		f.Add(uint8(i), []byte{0, 1, 0, 0xff, 0xff, 1})
	}
	f.Fuzz(func(t *testing.T, which uint8, edits []byte) {
		i := int(which) % len(images)
		_ = Exercise(t, open, edited(images[i], places[i], edits)) // any verdict will do
	})
}

// Damage is a short, seeded run of Fuzz, followed by the image cut short at some places.
func Damage(t *testing.T, open Opener, image []byte, rounds int) {
	t.Helper()
	places, random, refused := structure(t, open, image), rand.NewChaCha8([32]byte{}), 0
	for round := range rounds {
		edits := make([]byte, editSize*(1+round%16))
		_, _ = random.Read(edits) // it cannot fail
		if Exercise(t, open, edited(image, places, edits)) != nil {
			refused++
		}
	}
	for _, size := range []int{0, 1, 511, places[len(places)/2], places[len(places)-1]} {
		if Exercise(t, open, image[:min(size, len(image))]) != nil {
			refused++
		}
	}
	if refused <= 3 {
		t.Errorf("only %d damaged images were refused", refused)
	}
}

const editSize = 6

func edited(image []byte, places []int, edits []byte) []byte {
	image = slices.Clone(image)
	for ; len(edits) >= editSize; edits = edits[editSize:] {
		at := places[(int(edits[0])<<16|int(edits[1])<<8|int(edits[2]))%len(places)]
		switch how := edits[5]; how % 4 {
		case 0:
			image[at] = edits[3]
		case 1:
			copy(image[at:], edits[3:5])
		case 2:
			image[at] += edits[3]%8 - 4
		case 3: // a field from elsewhere, which is how loops are made
			from := places[(int(how>>2)<<16|int(edits[3])<<8|int(edits[4]))%len(places)]
			copy(image[at:], image[from:min(from+4, len(image))])
		}
	}
	return image
}

// structure returns the places that a walk reads, apart from long runs of zeros.
func structure(t testing.TB, open Opener, image []byte) (places []int) {
	t.Helper()
	read := make([]bool, len(image))
	v, err := open(ReaderFunc(func(p []byte, offset int64) (int, error) {
		n, err := bytes.NewReader(image).ReadAt(p, offset)
		for i := range n {
			read[int(offset)+i] = true
		}
		return n, err
	}), int64(len(image)))
	if err == nil {
		err = volume.Walk(v, func(file volume.File) error {
			if file.Attr.Type() != volume.TypeRegular || file.Attr.Size == 0 {
				return nil
			}
			_, err := v.ReadAt(file.ID, make([]byte, 1), file.Attr.Size-1) // for the maps of its blocks
			return err
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	const near = 8
	for at := range image {
		if read[at] && len(bytes.Trim(image[max(0, at-near):min(len(image), at+near)], "\x00")) > 0 {
			places = append(places, at)
		}
	}
	return places
}

// ReaderFunc is a function as an [io.ReaderAt].
type ReaderFunc func(p []byte, offset int64) (int, error)

// ReadAt calls the function.
func (f ReaderFunc) ReadAt(p []byte, offset int64) (int, error) { return f(p, offset) }

var errNotYet = errors.New("the data is on its way")

// Retry checks that a source which fails each read once gives the same results when calls are repeated.
func Retry(t *testing.T, open Opener, image []byte) {
	t.Helper()
	want, err := describe(t, Open(t, open, image))
	if err != nil {
		t.Fatal(err)
	}
	asked := map[[2]int64]bool{}
	source := ReaderFunc(func(p []byte, offset int64) (int, error) {
		if read := [2]int64{offset, int64(len(p))}; !asked[read] {
			asked[read] = true
			copy(p, bytes.Repeat([]byte{0xa5}, len(p))) // a failed read may leave anything
			return 0, errNotYet
		}
		return bytes.NewReader(image).ReadAt(p, offset)
	})
	v, err := repeat(func() (volume.FS, error) { return open(source, int64(len(image))) })
	if err != nil {
		t.Fatal(err)
	}
	if got, err := describe(t, patient{v}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("with failing reads the error is %v and the volume is\n%s\nwant\n%s", err, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func repeat[T any](call func() (T, error)) (result T, err error) {
	for range 100_000 {
		if result, err = call(); !errors.Is(err, errNotYet) || volume.IsVerdict(err) {
			break
		}
	}
	return result, err
}

// patient repeats each call until the source has answered.
type patient struct{ volume.FS }

func (v patient) Stat(id volume.ID) (volume.Attr, error) {
	return repeat(func() (volume.Attr, error) { return v.FS.Stat(id) })
}

func (v patient) ReadDir(id volume.ID) ([]volume.Entry, error) {
	return repeat(func() ([]volume.Entry, error) { return v.FS.ReadDir(id) })
}

func (v patient) Readlink(id volume.ID) (string, error) {
	return repeat(func() (string, error) { return v.FS.Readlink(id) })
}

func (v patient) ReadAt(id volume.ID, p []byte, offset int64) (int, error) {
	return repeat(func() (int, error) { return v.FS.ReadAt(id, p, offset) })
}
