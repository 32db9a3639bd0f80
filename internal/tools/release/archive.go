package main

// This file gathers what one platform's archive holds, and writes it.

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// stamp is every member's time, so that the same source gives the same archive.
var stamp = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

type member struct {
	name string
	mode fs.FileMode
	data []byte
}

func (b *builder) archive(p platform) (name string, data []byte, err error) {
	top := fmt.Sprintf("quadrant-%s-%s-%s", b.version, p.system, p.architecture)
	program, extension, write := "quadrant", ".tar.gz", writeTar
	if p.system == "windows" {
		program, extension, write = "quadrant.exe", ".zip", writeZip
	}
	built := filepath.Join(b.work, top)
	if err := b.build(p, built); err != nil {
		return "", nil, err
	}
	binary, err := os.ReadFile(built)
	if err != nil {
		return "", nil, err
	}
	licences, err := b.licences(p)
	if err != nil {
		return "", nil, err
	}
	ofPorts, err := b.portsLicences()
	if err != nil {
		return "", nil, err
	}
	licences = append(licences, ofPorts...)
	members := []member{{path.Join(top, program), 0o755, binary}, {path.Join(top, "licences.txt"), 0o644, licences}}
	documents, err := sourceMembers(top, "README.md", "LICENSE", "docs/*.*", "docs/*/*.*")
	if err != nil {
		return "", nil, err
	}
	data, err = write(append(members, documents...))
	return top + extension, data, err
}

// sourceMembers puts the files of the module that match patterns into an archive's folder.
func sourceMembers(folder string, patterns ...string) (members []member, err error) {
	for _, pattern := range patterns {
		names, _ := fs.Glob(os.DirFS("."), pattern) // only a bad pattern fails
		for _, name := range names {
			text, err := os.ReadFile(name)
			if err != nil {
				return nil, err
			}
			members = append(members, member{path.Join(folder, name), 0o644, text})
		}
	}
	return members, nil
}

// licences gathers those of the Go modules in the binary. The site has a list of its own.
func (b *builder) licences(p platform) ([]byte, error) {
	const template = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{else}}Go\t{{.Root}}{{end}}"
	list, err := b.goCommand(p, "list", "-deps", "-f", template, "./cmd/quadrant")
	if err != nil {
		return nil, err
	}
	folders := map[string]string{}
	for line := range strings.Lines(string(list)) {
		if name, folder, _ := strings.Cut(strings.TrimSpace(line), "\t"); folder != "" {
			folders[name] = folder
		}
	}
	var all bytes.Buffer
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		fmt.Fprintf(&all, "===== %s =====\n\n", name)
		files, _ := fs.Glob(os.DirFS(folders[name]), "[LN][IO][CT][EI][NC]*") // LICENSE and NOTICE, with any ending
		if len(files) == 0 {
			fmt.Fprintf(&all, "See the distribution of %s.\n\n", name)
		}
		for _, file := range files {
			text, err := os.ReadFile(filepath.Join(folders[name], file))
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&all, "%s\n", text)
		}
	}
	return all.Bytes(), nil
}

func writeTar(members []member) ([]byte, error) {
	plain, err := writePlainTar(members)
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	compressor := gzip.NewWriter(&data)
	_, err = compressor.Write(plain)
	err = errors.Join(err, compressor.Close())
	return data.Bytes(), err
}

func writePlainTar(members []member) ([]byte, error) {
	var data bytes.Buffer
	archive := tar.NewWriter(&data)
	for _, m := range members {
		if err := archive.WriteHeader(&tar.Header{Name: m.name, Mode: int64(m.mode), Size: int64(len(m.data)), ModTime: stamp}); err != nil {
			return nil, err
		}
		if _, err := archive.Write(m.data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return data.Bytes(), err
}

func writeZip(members []member) ([]byte, error) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, m := range members {
		header := &zip.FileHeader{Name: m.name, Method: zip.Deflate, Modified: stamp}
		header.SetMode(m.mode)
		w, err := archive.CreateHeader(header)
		if err == nil {
			_, err = w.Write(m.data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return data.Bytes(), err
}
