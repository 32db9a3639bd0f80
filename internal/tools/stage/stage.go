// Package stage turns a folder, and lists of what a folder cannot say, into the files of a base image.
//
// Files get the owner bin:bin and the mode 0444, or 0555 if they are executable; directories 0755.
// A list changes that, and adds special files. It has one statement a line, and # starts a comment:
//
//	dir     PATH MODE UID GID
//	file    PATH MODE UID GID
//	fifo    PATH MODE UID GID
//	char    PATH MODE UID GID MAJOR MINOR
//	block   PATH MODE UID GID MAJOR MINOR
//	symlink PATH TARGET
//	link    PATH EXISTING
package stage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const binID = 2

// Read returns the files below dir, amended by the lists in the named files.
func Read(dir string, lists ...string) ([]fsimage.File, error) {
	files, err := readTree(dir)
	for _, list := range lists {
		if err != nil {
			break
		}
		files, err = Amend(files, list)
	}
	return files, err
}

func readTree(dir string) ([]fsimage.File, error) {
	type original struct {
		path string
		info fs.FileInfo
	}
	bySize := map[int64][]original{}
	var files []fsimage.File
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return fmt.Errorf("%s: %w", dir, err)
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		file := fsimage.File{Path: path.Join("/", name), UID: binID, GID: binID}
		for _, other := range bySize[info.Size()] {
			if os.SameFile(info, other.info) {
				files = append(files, fsimage.File{Path: file.Path, Link: other.path})
				return nil
			}
		}
		bySize[info.Size()] = append(bySize[info.Size()], original{file.Path, info})
		err = fill(&file, filepath.Join(dir, name), info.Mode())
		files = append(files, file)
		return err
	})
	return files, err
}

func fill(file *fsimage.File, hostPath string, mode fs.FileMode) (err error) {
	switch mode.Type() {
	case fs.ModeDir:
		file.Mode = abi.S_IFDIR | 0o755
	case fs.ModeSymlink:
		file.Mode = abi.S_IFLNK | 0o755
		file.Target, err = os.Readlink(hostPath)
	case 0:
		file.Mode = abi.S_IFREG | 0o444
		if mode&0o100 != 0 {
			file.Mode |= 0o111
		}
		file.Data, err = os.ReadFile(hostPath)
	default:
		err = fmt.Errorf("%s: name special files in a list instead", hostPath)
	}
	return err
}

// Amend applies the list in the named file.
func Amend(files []fsimage.File, list string) ([]fsimage.File, error) {
	text, err := os.ReadFile(list)
	if err != nil {
		return nil, err
	}
	positions := map[string]int{}
	for i, file := range files {
		positions[path.Join("/", file.Path)] = i
	}
	for number, line := range strings.Split(string(text), "\n") {
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		file, err := parse(words)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", list, number+1, err)
		}
		i, exists := positions[file.Path]
		switch {
		case !exists:
			positions[file.Path] = len(files)
			files = append(files, file)
		case words[0] == "file" && files[i].Link != "":
			return nil, fmt.Errorf("%s:%d: %s is a link: name %s instead", list, number+1, file.Path, files[i].Link)
		case words[0] == "file":
			file.Data = files[i].Data
			fallthrough
		default:
			files[i] = file
		}
	}
	return files, nil
}

var statements = map[string]struct {
	kind      uint32
	arguments string
}{
	"dir":     {abi.S_IFDIR, "PATH MODE UID GID"},
	"file":    {abi.S_IFREG, "PATH MODE UID GID"},
	"fifo":    {abi.S_IFIFO, "PATH MODE UID GID"},
	"char":    {abi.S_IFCHR, "PATH MODE UID GID MAJOR MINOR"},
	"block":   {abi.S_IFBLK, "PATH MODE UID GID MAJOR MINOR"},
	"symlink": {abi.S_IFLNK, "PATH TARGET"},
	"link":    {0, "PATH EXISTING"},
}

func parse(words []string) (fsimage.File, error) {
	statement, ok := statements[words[0]]
	if !ok {
		return fsimage.File{}, fmt.Errorf("unknown statement %q", words[0])
	}
	if len(words)-1 != len(strings.Fields(statement.arguments)) {
		return fsimage.File{}, fmt.Errorf("expected %s %s", words[0], statement.arguments)
	}
	file := fsimage.File{Path: path.Join("/", words[1]), Mode: statement.kind, UID: binID, GID: binID}
	switch words[0] {
	case "symlink":
		file.Mode, file.Target = file.Mode|0o755, words[2]
		return file, nil
	case "link":
		file.Link = words[2]
		return file, nil
	}
	var failure error
	number := func(word string, base, bits int) uint32 {
		value, err := strconv.ParseUint(word, base, bits)
		failure = errors.Join(failure, err)
		return uint32(value)
	}
	file.Mode |= number(words[2], 8, 12)
	file.UID, file.GID = number(words[3], 10, 31), number(words[4], 10, 31)
	if len(words) > 5 {
		file.Rdev = number(words[5], 0, 8)<<24 | number(words[6], 0, 24)
	}
	return file, failure
}
