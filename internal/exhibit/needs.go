package exhibit

// This file follows what an exhibit's files use, into the ports.

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// longestScan is how much of a file is searched for what it names.
const longestScan = 64 << 20

var (
	// opensDisplay matches the functions with which a program comes to the server. Many only list libX11.
	opensDisplay = regexp.MustCompile(`^(XOpenDisplay|Xt(OpenDisplay|Initialize|(Va)?(AppInitialize|OpenApplication)))$`)
	// linkedXlib matches strings that Xlib has had in every release.
	linkedXlib = regexp.MustCompile(`Xlib: +connection to|sockets/X11|/\.X11-unix`)
	scriptName = regexp.MustCompile(`(\.(k?sh|csh|tcl)|/\.\w*(profile|rc|login)|/[Mm]akefile)$`)
	// forCompilers matches what no machine has a use for, since none has a compiler.
	forCompilers = regexp.MustCompile(`/include/|\.a$`)
	library      = regexp.MustCompile(`^/usr/lib/(.*/)?lib[^/]*\.(sl|\d+)$`)
)

// A portFile is one file of the ports, with its names and the links that lead to it.
type portFile struct {
	names  []string
	ports  []*ports.Port
	wanted bool
}

// needs gathers what an exhibit uses, in a machine that has all the ports.
type needs struct {
	*installer
	files  map[vfs.Node]*portFile
	byName map[string]*portFile
	chosen map[*ports.Port]bool

	followed map[string]bool
	studied  map[vfs.Node]bool
	clients  map[vfs.Node]string // the files that open a display
	fonts    fontWishes
	err      error
}

// newNeeds takes the files of the exhibit's own images, which may have a port, or a program in the place of one.
func newNeeds(in *installer, all []*ports.Port, own map[string]bool) *needs {
	n := &needs{
		installer: in, files: map[vfs.Node]*portFile{}, byName: map[string]*portFile{}, chosen: map[*ports.Port]bool{},
		followed: map[string]bool{}, studied: map[vfs.Node]bool{}, clients: map[vfs.Node]string{},
	}
	for _, port := range all {
		for _, name := range port.Files {
			if own[name] && !own[port.Documents()+"/SOURCE"] {
				continue
			}
			file := &portFile{}
			// A link to a folder, or to nothing, is a file by itself.
			if node, ok := n.regular(name); ok && n.files[node] != nil {
				file = n.files[node]
			} else if ok {
				n.files[node] = file
			}
			file.names, file.ports, n.byName[name] = append(file.names, name), append(file.ports, port), file
		}
	}
	return n
}

func (n *needs) regular(name string) (node vfs.Node, ok bool) {
	err := n.fs.Await(func() (err error) {
		node, err = n.fs.Lookup(superuser, name)
		return err
	})
	return node, err == nil && node.Type() == abi.S_IFREG
}

// isOptional says of a port's file that it is left out unless something uses it.
func isOptional(name string) bool {
	return slices.Contains(ports.ProgramFolders, path.Dir(name)) || library.MatchString(name) || isFont(name) || isLauncher(name)
}

// addOwn studies a file of the exhibit's.
func (n *needs) addOwn(name string) {
	if node, ok := n.regular(name); ok {
		n.use(node, name, true)
	}
}

// addScript follows text that a shell is to read.
func (n *needs) addScript(text string) {
	n.fonts.note(text, true)
	n.follow(wordsOfScript(text))
}

// follow takes in the programs and libraries that words name, wherever in the machine they are.
func (n *needs) follow(words []string) {
	for _, word := range words {
		if n.followed[word] || word == "" {
			continue
		}
		n.followed[word] = true
		name := n.locate(word)
		node, ok := n.regular(name)
		if ok && n.files[node] != nil {
			n.use(node, name, !library.MatchString(name))
		} else if ok && node.Access(superuser, vfs.MayExecute) == nil && !n.isBaseProgram(node) {
			n.use(node, name, true)
		}
	}
}

// isBaseProgram tells the base system's compiled commands, whose strings name ports that they do not run.
// It says the same of the exhibit's own, all of which are studied anyway.
func (n *needs) isBaseProgram(node vfs.Node) bool {
	head, _ := n.read(node, 2) // studying the file meets any error again
	stat, _ := node.Stat()
	return stat.Dev == rootDevice(n.fs) && string(head) != "#!"
}

// locate returns the path that a word stands for, or "". A script may have a PATH of its own.
func (n *needs) locate(word string) string {
	if path.IsAbs(word) {
		return word
	}
	found, err := n.findProgram(superuser, word)
	if n.err = errors.Join(n.err, err); found != "" {
		return found
	}
	for _, folder := range ports.ProgramFolders {
		if name := path.Join(folder, word); n.byName[name] != nil {
			return name
		}
	}
	return ""
}

// use takes in a file and what it needs. isRun says that the exhibit itself has the file, or starts it.
func (n *needs) use(node vfs.Node, name string, isRun bool) {
	// These two are the display, and no reason to have one.
	isRun = isRun && name != serverPath && name != managerPath
	file := n.files[node]
	if file != nil {
		defer n.want(file)
	}
	if wasRun, seen := n.studied[node]; seen && (wasRun || !isRun) {
		return
	}
	n.studied[node] = isRun
	if err := n.study(node, name, isRun); err != nil {
		n.err = errors.Join(n.err, fmt.Errorf("%s: %w", name, err))
	}
}

// want also takes in the rest of the file's port, but for what is optional.
func (n *needs) want(file *portFile) {
	file.wanted = true
	for _, port := range file.ports {
		if n.chosen[port] {
			continue
		}
		n.chosen[port] = true
		for _, name := range port.Files {
			other := n.byName[name]
			if other == nil || forCompilers.MatchString(name) {
				continue
			}
			if node, ok := n.regular(name); !ok {
				other.wanted = true
			} else if !slices.ContainsFunc(other.names, isOptional) {
				n.use(node, name, false)
			}
		}
	}
}

// addWhole takes in a port with all its programs, libraries and fonts.
func (n *needs) addWhole(port *ports.Port) {
	n.chosen[port] = true
	for _, name := range port.Files {
		if n.byName[name] == nil || forCompilers.MatchString(name) {
			continue
		}
		if n.byName[name].wanted = true; !isFont(name) {
			if node, ok := n.regular(name); ok {
				n.use(node, name, slices.Contains(ports.ProgramFolders, path.Dir(name)))
			}
		}
	}
}

func (n *needs) read(node vfs.Node, limit int64) ([]byte, error) {
	stat, err := node.Stat()
	if err != nil {
		return nil, err
	}
	data := make([]byte, min(limit, stat.Size))
	_, err = io.ReadFull(io.NewSectionReader(waitingReader{n.fs, node}, 0, stat.Size), data)
	return data, err
}

func (n *needs) study(node vfs.Node, name string, isRun bool) error {
	const headSize, largestResourceFile = 512, 256 << 10
	head, err := n.read(node, headSize)
	if err != nil || isFontFile(name) {
		return err
	}
	var data []byte
	switch {
	case bytes.Contains(head, []byte{0}) && !bytes.HasPrefix(head, []byte("#!")):
		err = n.studyProgram(node, name, isRun)
	case isRun && (bytes.HasPrefix(head, []byte("#!")) || node.Access(superuser, vfs.MayExecute) == nil || scriptName.MatchString(name)):
		data, err = n.read(node, longestScan)
		n.addScript(string(data))
	default: // It may hold a program's resources.
		data, err = n.read(node, largestResourceFile)
		n.fonts.note(string(data), isRun)
	}
	return err
}

func (n *needs) studyProgram(node vfs.Node, name string, isRun bool) error {
	var report *inspect.Report
	err := n.fs.Await(func() (err error) {
		report, err = inspect.File(n.fs, name, inspect.Options{SearchPath: n.Env["SHLIB_PATH"]})
		return err
	})
	if err != nil || report.Survey == nil {
		return err
	}
	for _, name := range report.Survey.Libraries {
		if node, ok := n.regular(name); ok && n.files[node] != nil {
			n.use(node, name, false)
		}
	}
	data, err := n.read(node, longestScan)
	text := stringsOf(data)
	if n.fonts.note(text, isRun); !isRun {
		return err
	}
	if n.files[node] != nil {
		// A port's messages name many commands that it never runs.
		n.follow(absolutePath.FindAllString(text, -1))
	} else {
		n.follow(wordsOfProgram(text))
	}
	if imports(report.Survey.File, opensDisplay) || linkedXlib.MatchString(text) {
		n.clients[node] = name
	}
	return err
}

func imports(file *som.File, names *regexp.Regexp) bool {
	return file.Dynamic != nil && slices.ContainsFunc(file.Dynamic.CodeImports, func(imp som.Import) bool { return names.MatchString(imp.Name) })
}
