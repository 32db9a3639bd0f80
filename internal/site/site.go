// Package site finds the static site that serve shows and pack copies. A release has it built in, a
// checkout has it in dist, and a binary from go install builds it once from its module's source.
package site

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// library is the file by which a folder is known for the site.
const library = "quadrant.js"

// embedded has the site in its folder "built", in a binary that was built with the tag "release".
var embedded fs.FS

// Site is the built site.
type Site struct {
	fs.FS
	// Folder is where it lies, or "" if it is part of the binary.
	Folder string
}

// Find returns the site. If it has to build it, it says so to log.
func Find(log io.Writer) (Site, error) {
	if folder := os.Getenv("QUADRANT_SITE"); folder != "" {
		if !isSite(folder) {
			return Site{}, fmt.Errorf("QUADRANT_SITE is %s, which has no %s", folder, library)
		}
		return inFolder(folder), nil
	}
	if files := Embedded(); files != nil {
		return Site{FS: files}, nil
	}
	if checkout := Checkout(); checkout != "" && isSite(filepath.Join(checkout, "dist")) {
		return inFolder(filepath.Join(checkout, "dist")), nil
	}
	folder, err := buildOnce(log)
	return inFolder(folder), err
}

// Embedded returns the site that is part of the binary, or nil.
func Embedded() fs.FS {
	if embedded == nil {
		return nil
	}
	files, _ := fs.Sub(embedded, "built") // only a bad name fails
	return files
}

// Checkout returns the source folder that has this binary in its bin, or "".
func Checkout() string {
	self, err := os.Executable()
	if err != nil {
		return ""
	}
	self, _ = filepath.EvalSymlinks(self)
	if checkout := filepath.Dir(filepath.Dir(self)); isSource(checkout) {
		return checkout
	}
	return ""
}

func inFolder(folder string) Site { return Site{os.DirFS(folder), folder} }

func isSite(folder string) bool {
	_, err := os.Stat(filepath.Join(folder, library))
	return err == nil
}
