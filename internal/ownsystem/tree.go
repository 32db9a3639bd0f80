package ownsystem

import (
	"iter"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/format/volume"
)

// A tree has each file by its absolute path, and each directory above one. Hard links share a File, whose
// Path and Link are not used.
type tree map[string]*fsimage.File

// impliedDir stands for each directory that only the paths below it tell of. It is bin's.
var impliedDir = &fsimage.File{Mode: volume.TypeDir | 0o755, UID: 2, GID: 2}

func isDir(file *fsimage.File) bool {
	return file != nil && file.Mode&volume.TypeMask == volume.TypeDir
}

func within(name, dir string) bool {
	rest, found := strings.CutPrefix(name, dir)
	return found && (rest == "" || rest[0] == '/' || dir == "/")
}

func treeOf(files []fsimage.File) tree {
	t := make(tree, len(files))
	for i := range files {
		file := &files[i]
		if file.Link != "" {
			file = t[path.Join("/", file.Link)]
		}
		if name := path.Join("/", files[i].Path); file != nil && (isDir(file) || !isDir(t[name])) {
			t.put(name, file)
		}
	}
	return t
}

// put makes directories of whatever is above the name.
func (t tree) put(name string, file *fsimage.File) {
	t[name] = file
	for name = path.Dir(name); !isDir(t[name]); name = path.Dir(name) {
		t[name] = impliedDir
	}
}

// below yields a directory and what it holds, each directory before its content, under the names that they
// would have if it were the root.
func (t tree) below(dir string) iter.Seq2[string, *fsimage.File] {
	return func(yield func(string, *fsimage.File) bool) {
		for _, name := range slices.Sorted(maps.Keys(t)) {
			if within(name, dir) && !yield(path.Join("/", name[len(dir):]), t[name]) {
				return
			}
		}
	}
}

// files lists the tree for fsimage. A time that no HP-UX can have, as from a flat clock battery, becomes the default.
func (t tree) files() []fsimage.File {
	files := make([]fsimage.File, 0, len(t))
	firstName := make(map[*fsimage.File]string, len(t))
	for name, file := range t.below("/") {
		named := *file
		named.Path, named.Link = name, firstName[file]
		if named.Mtime < 0 || named.Mtime >= 1<<32 {
			named.Mtime = fsimage.DefaultTime
		}
		if named.Link == "" && !isDir(file) {
			firstName[file] = name
		}
		files = append(files, named)
	}
	return files
}
