package fsimage

import (
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

func manyFiles() []File {
	random := rand.NewChaCha8([32]byte{})
	noise := func(size int) []byte {
		data := make([]byte, size)
		_, _ = random.Read(data)
		return data
	}
	twice := noise(ChunkSize)
	files := []File{
		{Path: "/a/sparse", Data: bytes.Join([][]byte{twice, make([]byte, ChunkSize), twice, noise(5)}, nil), Mode: 0o4555, UID: 7, Mtime: 99},
		{Path: "/z/link", Link: "/a/sparse"}, {Path: "/empty"}, {Path: "/b/symlink", Mode: abi.S_IFLNK | 0o755, Target: "../a"},
	}
	for i := range 300 {
		files = append(files, File{Path: fmt.Sprintf("/fonts/face%d.pcf", i), Data: noise(i)})
	}
	return files
}

func TestAnOutlineIsTheSameImageAndFetchesItsIndexLate(t *testing.T) {
	whole, chunks := remote(t, manyFiles()...)
	outline := whole.Outline()
	if len(outline) > len(whole.Index())/5 {
		t.Errorf("the outline has %d bytes, and the index %d", len(outline), len(whole.Index()))
	}
	other, _ := remote(t, File{Path: "/other", Data: []byte("x")})
	answers := [][]byte{other.Index(), whole.Index()}
	opened, err := OpenOutline(outline, func(Hash) (index []byte, _ error) {
		index, answers = answers[0], answers[1:]
		return index, nil
	}, func(hash Hash) ([]byte, error) { return chunks[hash], nil })
	if err != nil || len(answers) != 2 {
		t.Fatalf("opening gave %v, and left %d answers", err, len(answers))
	}
	var damaged Hash
	empty, _ := remote(t)
	merged, _ := Overlay(empty, Layer{Image: opened, OnDamage: func(hash Hash) { damaged = hash }})
	if _, err := merged.Read(opened.Chunks[0].Hash); !errors.Is(err, ErrDamaged) {
		t.Errorf("another image's index gave %v", err)
	}
	if !bytes.Equal(build(t, merged.Files()), build(t, manyFiles())) {
		t.Error("the outline shows another tree")
	}
	chunks[whole.Chunks[0].Hash] = chunks[whole.Chunks[1].Hash]
	if _, err := merged.Read(opened.Chunks[0].Hash); !errors.Is(err, ErrDamaged) || damaged != whole.Chunks[0].Hash {
		t.Errorf("a damaged chunk gave %v, and %s was blamed", err, damaged)
	}
}

func TestRebuildingCompressesOnlyWhatIsNew(t *testing.T) {
	_, chunks := remote(t, manyFiles()...)
	files := append(manyFiles(), File{Path: "/new", Data: []byte("new")})
	var index bytes.Buffer
	stored := 0
	err := RebuildRemote(&index, files, func(hash Hash) int { return len(chunks[hash]) }, func(Hash, []byte) error {
		stored++
		return nil
	})
	if want, _ := remote(t, files...); err != nil || stored != 1 || !bytes.Equal(index.Bytes(), want.Index()) {
		t.Errorf("got %v, with %d chunks stored", err, stored)
	}
}

// FuzzOutline holds that an outline which passes its checksum is refused, or is a whole tree.
func FuzzOutline(f *testing.F) {
	whole, _ := Open(build(f, manyFiles()[:8]))
	body, _, _ := unseal(outlineMagic, whole.Outline())
	f.Add(body)
	for i := range body {
		f.Add(append(append(bytes.Clone(body[:i]), body[i]+1), body[i+1:]...))
	}
	var b builder
	b.compressor, _ = flate.NewWriter(nil, flate.NoCompression)
	f.Fuzz(func(t *testing.T, body []byte) {
		missing := func(Hash) ([]byte, error) { return nil, io.ErrClosedPipe }
		if m, err := OpenOutline(b.seal(outlineMagic, body), missing, missing); err == nil {
			if _, err := View(m.Files()); err != nil {
				t.Error(err)
			}
		}
	})
}
