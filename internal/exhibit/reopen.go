package exhibit

// This file takes apart an exhibit that was packed, by this release or an earlier one, for the studio to edit.

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

const mostMembers = 100_000

var (
	errNoExhibit = errors.New("it is not an exhibit: give a zipped folder that has " + manifestName + ", or an exhibit's single HTML file")
	// carrier matches the start of a line that carry wrote.
	carrier = regexp.MustCompile(`<script type="application/octet-stream" data-quadrant-file="([^"]*)">`)
	// ofTheSite are the folders that packing fills anew.
	ofTheSite = []string{engineFolder, "page", ports.Folder}
)

// Reopen checks a zipped exhibit or a single file, and hands over its manifest and the files that this may name.
func Reopen(file *io.SectionReader, keep func(name string, data []byte)) error {
	unpack, magic := unpackPage, make([]byte, 2)
	if _, err := file.ReadAt(magic, 0); err == nil && string(magic) == "PK" {
		unpack = unpackZip
	}
	files := memoryFolder()
	if err := unpack(file, files); err != nil {
		return err
	}
	if err := checkWhole(files); err != nil {
		return err
	}
	names, err := filesIn(files)
	for _, name := range names {
		data, _ := files.read(name) // it is in memory
		keep(name, data)
	}
	return err
}

func isOwn(name string) bool {
	top, _, _ := strings.Cut(name, "/")
	return fs.ValidPath(name) && name != "." && !slices.Contains(ofTheSite, top) && strings.Count(name, "/") < deepestNesting
}

// unpackZip takes the outermost exhibit, which may lie in a folder.
func unpackZip(file *io.SectionReader, into folder) error {
	archive, err := zip.NewReader(file, file.Size())
	if err != nil {
		return fmt.Errorf("the archive is damaged or cut short: %w", err)
	}
	if len(archive.File) > mostMembers {
		return fmt.Errorf("the archive has more than %d files", mostMembers)
	}
	var manifests []string
	var size uint64
	for _, member := range archive.File {
		// Windows' own tool once wrote backslashes.
		if member.Name = strings.ReplaceAll(member.Name, `\`, "/"); path.Base(member.Name) == manifestName {
			manifests = append(manifests, member.Name)
		}
		if size += min(member.UncompressedSize64, largestInMemory+1); size > largestInMemory {
			return errTooLarge
		}
	}
	if len(manifests) == 0 {
		return errNoExhibit
	}
	top, _ := path.Split(slices.MinFunc(manifests, func(a, b string) int { return len(a) - len(b) }))
	for _, member := range archive.File {
		if name, inside := strings.CutPrefix(member.Name, top); inside && isOwn(name) {
			data, err := readMember(member)
			if err != nil {
				return fmt.Errorf("%q is damaged: %w", member.Name, err)
			}
			if err := into.write(name, data); err != nil {
				return err
			}
		}
	}
	return nil
}

func readMember(member *zip.File) ([]byte, error) {
	content, err := member.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return io.ReadAll(content)
}

func unpackPage(file *io.SectionReader, into folder) error {
	if !isSingleFile(io.NewSectionReader(file, 0, file.Size())) {
		return errNoExhibit
	}
	if file.Size() > 2*largestSingleFile {
		return fmt.Errorf("a single file holds at most %d MiB, compressed", largestSingleFile>>20)
	}
	lines := bufio.NewScanner(file)
	lines.Buffer(nil, int(file.Size())+1)
	for count := 0; lines.Scan(); {
		at := carrier.FindSubmatchIndex(lines.Bytes())
		if at == nil {
			continue
		}
		if count++; count > mostMembers {
			return fmt.Errorf("it carries more than %d files", mostMembers)
		}
		name := html.UnescapeString(string(lines.Bytes()[at[2]:at[3]]))
		text, _, isWhole := bytes.Cut(lines.Bytes()[at[1]:], []byte("</script>"))
		data, err := base64.StdEncoding.AppendDecode(nil, text)
		if err != nil || !isWhole {
			return fmt.Errorf("it is damaged or cut short, at %q", name)
		}
		if isOwn(name) {
			if err := into.write(name, data); err != nil {
				return err
			}
		}
	}
	return lines.Err()
}

// checkWhole reads all of the images, so that what is missing shows before any work is done on them.
func checkWhole(files folder) error {
	text, err := files.read(manifestName)
	if err != nil {
		return fmt.Errorf("it is damaged or cut short: it has no %s", manifestName)
	}
	m, err := readManifest(text, files)
	if err != nil {
		return err
	}
	// The page gets it in the one spelling that packing writes.
	if text, err = m.encode(); err != nil {
		return err
	}
	discard := folder{write: func(string, []byte) error { return nil }}
	for _, address := range m.Images {
		layer, err := openImage(files.read, path.Clean(address))
		if err == nil {
			_, err = copyImage(discard, layer)
		}
		if err != nil {
			return fmt.Errorf("its image %s is not whole: %w", address, err)
		}
	}
	if m.Snapshot != "" {
		if _, err := m.draft.readFile("snapshot", m.Snapshot); err != nil {
			return fmt.Errorf("its snapshot: %w", err)
		}
	}
	return files.write(manifestName, text)
}
