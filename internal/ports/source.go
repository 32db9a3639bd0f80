package ports

// This file finds the ports' source, which a binary does not have inside it.

import (
	"archive/tar"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
)

// SourceArchiveEnding ends the name of a release's archive of SourceFolder.
const SourceArchiveEnding = "-ports-source.tar"

// ErrNoSource means that the source is neither in the site nor in an archive nearby.
var ErrNoSource = errors.New("put this release's quadrant-VERSION" + SourceArchiveEnding + " beside quadrant or in the current folder, and pack again")

// CopySources hands files of SourceFolder to write.
func (s *Set) CopySources(names []string, write func(name string, data []byte) error) error {
	missing := map[string]bool{}
	for _, name := range names {
		data, err := fs.ReadFile(s.Site, SourceFolder+"/"+name)
		if errors.Is(err, fs.ErrNotExist) {
			missing[name] = true
		} else if err != nil {
			return err
		} else if err := write(name, data); err != nil {
			return err
		}
	}
	for _, archive := range archivesNearby() {
		if len(missing) == 0 {
			break
		}
		if err := s.copyFromArchive(archive, missing, write); err != nil {
			return fmt.Errorf("%s: %w", archive, err)
		}
	}
	if len(missing) > 0 {
		return ErrNoSource
	}
	return nil
}

// archivesNearby also looks above the binary, which comes in a folder of its own.
func archivesNearby() (archives []string) {
	folders := []string{"."}
	if self, err := os.Executable(); err == nil {
		folders = append(folders, filepath.Dir(self), filepath.Dir(filepath.Dir(self)))
	}
	for _, folder := range folders {
		names, _ := fs.Glob(os.DirFS(folder), "quadrant-*"+SourceArchiveEnding) // only a bad pattern fails
		for _, name := range names {
			archives = append(archives, filepath.Join(folder, name))
		}
	}
	return archives
}

// copyFromArchive passes over the archive of another release.
func (s *Set) copyFromArchive(name string, missing map[string]bool, write func(string, []byte) error) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	archive := tar.NewReader(file)
	if first, err := archive.Next(); err != nil || path.Base(first.Name) != s.SourceStamp() {
		return err
	}
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		member := path.Base(header.Name)
		if !missing[member] || path.Dir(path.Dir(header.Name)) != "." {
			continue
		}
		data, err := io.ReadAll(archive)
		if err != nil {
			return err
		}
		if s.contradicts(member, data) {
			return fmt.Errorf("%s fails its checksum", member)
		}
		if err := write(member, data); err != nil {
			return err
		}
		delete(missing, member)
	}
}

// SourceStamp names the first member of the archive of these ports' source.
func (c *Catalogue) SourceStamp() string { return "for-" + c.Index + ".txt" }

func (c *Catalogue) contradicts(file string, data []byte) bool {
	sum := fmt.Sprintf("%x", sha256.Sum256(data))
	return slices.ContainsFunc(c.Ports, func(p *Port) bool {
		return slices.ContainsFunc(p.Sources, func(s Source) bool { return s.File == file && s.SHA256 != sum })
	})
}
