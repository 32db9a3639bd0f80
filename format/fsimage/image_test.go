package fsimage

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

var (
	sparse = slices.Concat(bytes.Repeat([]byte("a"), 2*ChunkSize), make([]byte, ChunkSize), []byte("end"))
	sample = []File{
		{Path: "/usr/bin/ls", Link: "/usr/lbin/utils"},
		{Path: "/usr/lbin/utils", Mode: 0o555, UID: 2, GID: 3, Data: sparse},
		{Path: "/bin", Mode: abi.S_IFLNK | 0o755, Target: "/usr/bin"},
		{Path: "/dev/null", Mode: abi.S_IFCHR | 0o666, Rdev: 0x03000002, Mtime: 5},
	}
)

func build(t testing.TB, files []File) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := Build(&data, files); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func (m *Image) find(path string) *Inode {
	at := 0
	for name := range strings.SplitSeq(path[1:], "/") {
		at = m.Entries[slices.IndexFunc(m.Entries, func(e Entry) bool { return e.Dir == at && e.Name == name })].Inode
	}
	return &m.Inodes[at]
}

func TestRoundTrip(t *testing.T) {
	data := build(t, sample)
	reversed := slices.Clone(sample)
	slices.Reverse(reversed)
	if !bytes.Equal(data, build(t, reversed)) {
		t.Error("the order of the files changes the image")
	}
	image, err := Open(data)
	if err != nil {
		t.Fatal(err)
	}
	file := image.find("/usr/bin/ls")
	content := make([]byte, file.Size)
	for _, extent := range file.Extents {
		chunk, err := image.Read(extent.Chunk.Hash)
		if err != nil {
			t.Fatal(err)
		}
		copy(content[extent.Index*ChunkSize:], chunk)
	}
	if file != image.find("/usr/lbin/utils") || !bytes.Equal(content, sparse) || file.Mode != abi.S_IFREG|0o555 || file.GID != 3 {
		t.Errorf("got %+v", file)
	}
	if len(file.Extents) != 3 || len(image.Chunks) != 2 {
		t.Errorf("%d extents and %d chunks: zeros or a repeat are stored", len(file.Extents), len(image.Chunks))
	}
	if null := image.find("/dev/null"); null.Rdev != 0x03000002 || null.Mtime != 5 || image.find("/bin").Target != "/usr/bin" {
		t.Errorf("got %+v", image.Inodes)
	}
}

func TestWriteChunks(t *testing.T) {
	original, err := Open(build(t, sample))
	if err != nil {
		t.Fatal(err)
	}
	chosen := original.find("/usr/bin/ls").Extents[1].Chunk.Hash
	var data bytes.Buffer
	err = original.WriteChunks(&data, func(hash Hash) bool { return hash == chosen })
	image, openErr := Open(data.Bytes())
	if err := errors.Join(err, openErr); err != nil || data.Len() < ChunkSize || len(image.Chunks) != 1 {
		t.Fatalf("got %d bytes (%v)", data.Len(), err)
	}
	if content, err := image.Read(chosen); !bytes.Equal(content, sparse[:ChunkSize]) {
		t.Errorf("got other data (%v)", err)
	}
}

func TestDamageNeverGoesUnseen(t *testing.T) {
	data := build(t, sample)
	for i := range data {
		if _, err := Open(data[:i]); err == nil {
			t.Fatalf("the first %d bytes open", i)
		}
		spoilt := bytes.Clone(data)
		spoilt[i] ^= 0x10
		image, err := Open(spoilt)
		if err != nil {
			continue
		}
		if i < len(image.Index()) {
			t.Fatalf("a change to byte %d of the index is accepted", i)
		}
		for _, chunk := range image.Chunks {
			content, err := image.Read(chunk.Hash)
			if !errors.Is(err, ErrDamaged) && !bytes.Equal(content, sparse[:ChunkSize]) && string(content) != "end" {
				t.Fatalf("a change to byte %d gives other data", i)
			}
		}
	}
}

func TestBuildRefuses(t *testing.T) {
	for want, files := range map[string][]File{
		"not a directory":    {{Path: "/a"}, {Path: "/a/b"}},
		"not a file in":      {{Path: "/a", Link: "/b"}, {Path: "/b", Link: "/a"}},
		"valid file name":    {{Path: strings.Repeat("n", 256)}},
		"directories deep":   {{Path: strings.Repeat("/d", MaxDepth+1)}},
		"do not go together": {{Path: "/l", Mode: abi.S_IFLNK}},
	} {
		if err := Build(&bytes.Buffer{}, files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(build(f, sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		image, err := Open(data)
		if err != nil {
			return
		}
		for _, chunk := range image.Chunks {
			if content, err := image.Read(chunk.Hash); err == nil && len(content) != chunk.Size {
				t.Errorf("got %d bytes, want %d", len(content), chunk.Size)
			}
		}
	})
}

// FuzzIndex starts behind the checksum and the compression.
func FuzzIndex(f *testing.F) {
	image, err := Open(build(f, sample))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(image.encode())
	f.Fuzz(func(t *testing.T, index []byte) {
		var first, second Image
		if _, err := first.decode(index); err != nil {
			return
		}
		if _, err := second.decode(first.encode()); err != nil || !slices.Equal(first.Entries, second.Entries) {
			t.Errorf("it does not survive encoding: %v", err)
		}
	})
}
