package importer

// This file finds the programs that look for their files at absolute paths from which an import has moved them.

import (
	"bytes"
	"errors"
	"io"
	"path"

	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// noteMoved records where a file belongs, and the folders above that.
func (j *Job) noteMoved(name string) {
	if j.moved == nil {
		j.moved = map[string]bool{}
	}
	for name = path.Clean(name); name != "/" && !j.moved[name] && len(j.moved) < mostNames; name = path.Dir(name) {
		j.moved[name] = true
	}
}

// checkMoved adds to a program's verdict. A script is as good as sure to use a path that it names; a
// program may only try it.
func (j *Job) checkMoved(program *Program, e entry) error {
	if !j.report.Relocated {
		return nil
	}
	const searched = 16 << 20
	text, err := io.ReadAll(io.NewSectionReader(nodeReader{j, e.node}, 0, min(e.data.size, searched)))
	if err != nil {
		return about(e.name, err)
	}
	for line := range bytes.Lines(text) {
		if program.IsScript && bytes.HasPrefix(bytes.TrimSpace(line), []byte("#")) {
			continue
		}
		missing, err := j.firstMoved(line)
		if err != nil {
			return err
		} else if missing == "" {
			continue
		}
		expects := "expects to be imported into /, since it names " + missing
		if program.IsScript {
			program.Problems = append(program.Problems, expects)
		} else {
			program.Warnings = append(program.Warnings, expects)
		}
		break
	}
	return j.pause()
}

// firstMoved returns a path in some text that the archive has, or has a folder of, and the machine lacks.
func (j *Job) firstMoved(text []byte) (string, error) {
	const separators = "\"'`=:;,()<>|&"
	for word := range bytes.FieldsFuncSeq(text, func(c rune) bool { return c <= ' ' || bytes.ContainsRune([]byte(separators), c) }) {
		if word[0] != '/' || len(word) > vfs.MaxPath {
			continue
		}
		name := path.Clean(string(word))
		for name != "/" && !j.moved[name] {
			name = path.Dir(name)
		}
		if name == "/" {
			continue
		}
		if _, err := awaitValue(j, func() (vfs.Node, error) { return j.fs.Lookup(superuser, name) }); errors.Is(err, errCancelled) {
			return "", err
		} else if err != nil {
			return name, nil
		}
	}
	return "", nil
}
