package fsimage_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/quadrant-emu/quadrant/format/fsimage"
)

func built(t *testing.T, files []fsimage.File) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := fsimage.Build(&data, files); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestAViewOfAnImageBuildsItAgain(t *testing.T) {
	sparse := append(make([]byte, 2*fsimage.ChunkSize+5), "end"...)
	want := built(t, []fsimage.File{
		{Path: "a/sparse", Mode: 0o640, UID: 7, Data: sparse},
		{Path: "a/long", Mtime: 5, Data: bytes.Repeat([]byte("0123456"), fsimage.ChunkSize/2)},
		{Path: "b", Link: "a/long"},
		{Path: "c/d", Mode: 0o120777, Target: "../b"},
	})
	image, err := fsimage.Open(want)
	if err == nil {
		image, err = fsimage.View(image.Files())
	}
	if err == nil {
		image, err = fsimage.Overlay(image, fsimage.Layer{Image: image})
	}
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(built(t, image.Files()), want) {
		t.Error("the image has changed")
	}
}

type failing struct{}

func (failing) ReadAt([]byte, int64) (int, error) { return 0, io.ErrClosedPipe }

func TestAViewReadsOnDemand(t *testing.T) {
	view := func(size int64) (*fsimage.Image, error) {
		return fsimage.View([]fsimage.File{{Path: "f", Content: io.NewSectionReader(failing{}, 0, size)}})
	}
	image, err := view(1)
	if err != nil {
		t.Fatal(err)
	}
	hash := image.Chunks[0].Hash
	if _, err := image.Read(hash); !errors.Is(err, io.ErrClosedPipe) || !image.Blocks(hash) {
		t.Errorf("reading gives %v, and blocks: %v", err, image.Blocks(hash))
	}
	if _, err := view(fsimage.MaxViewSize + 1); err == nil || !strings.Contains(err.Error(), "limit of 32 GiB") {
		t.Errorf("too much data gives %v", err)
	}
}
