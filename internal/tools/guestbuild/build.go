package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/quadrant-emu/quadrant/assets/terminfo"
	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/cc"
	"github.com/quadrant-emu/quadrant/internal/cc/link"
	"github.com/quadrant-emu/quadrant/internal/tools/stage"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const libraryFolder = "/usr/lib/"

// A builder makes the files of the image. It notes each failure and goes on, so that one run reports them all.
type builder struct {
	objects   *objectCache
	keepGoing bool
	runtime   []link.Input // without the start file
	start     link.Input
	linked    map[string][]byte // libraries, by name
	files     []fsimage.File
	errs      []error
}

func newBuilder(cache string, keepGoing bool) (*builder, error) {
	objects, err := newObjectCache(cache)
	if err != nil {
		return nil, err
	}
	b := &builder{objects: objects, keepGoing: keepGoing, linked: map[string][]byte{}}
	for _, in := range b.compile("assets/sdk/runtime", cc.RuntimeFlags) {
		if in.OnDemand = path.Base(in.Name) != cc.StartFile+".S"; in.OnDemand {
			b.runtime = append(b.runtime, in)
		} else {
			b.start = in
		}
	}
	libgcc, err := (&cc.Compiler{Stderr: os.Stderr}).Libgcc()
	b.runtime = append(b.runtime, libgcc)
	return b, err
}

func (b *builder) note(err error) {
	if err != nil && !slices.ContainsFunc(b.errs, func(old error) bool { return old.Error() == err.Error() }) {
		b.errs = append(b.errs, err)
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// compile returns the objects of every source at or below a path, in the order of their names.
func (b *builder) compile(source string, flags []string) []link.Input {
	var sources []string
	b.note(filepath.WalkDir(source, func(name string, _ fs.DirEntry, err error) error {
		if ext := filepath.Ext(name); ext == ".c" || ext == ".S" {
			sources = append(sources, filepath.ToSlash(name))
		}
		return err
	}))
	inputs, errs := make([]link.Input, len(sources)), make([]error, len(sources))
	var group sync.WaitGroup
	for i, name := range sources {
		group.Go(func() { inputs[i], errs[i] = b.objects.object(name, flags) })
	}
	group.Wait()
	for _, err := range errs {
		b.note(err)
	}
	return slices.DeleteFunc(inputs, func(in link.Input) bool { return in.Data == nil })
}

func (b *builder) link(name string, inputs []link.Input, options link.Options) []byte {
	options.DropUnused = true
	inputs = slices.Concat(inputs, b.runtime)
	file, err := link.Link(inputs, options)
	if err != nil {
		b.note(fmt.Errorf("linking %s:\n%w", name, err))
		if b.keepGoing && options.NoUndefined {
			options.NoUndefined = false
			file, _ = link.Link(inputs, options) // what is left has been noted
		}
	}
	return file
}

// use returns the input for a library that has been linked, if it has.
func (b *builder) use(name string, listed bool) []link.Input {
	in := link.Input{Name: name, Data: b.linked[name]}
	if in.Data == nil {
		return nil
	}
	if listed {
		in.Library = som.Library{Path: libraryFolder + name, Searchable: true}
	}
	return []link.Input{in}
}

func (b *builder) install(path string, mode, owner uint32, data []byte) {
	b.files = append(b.files, fsimage.File{Path: path, Mode: mode, UID: owner, GID: bin, Data: data})
}

func (b *builder) symlink(path, target string) {
	b.files = append(b.files, fsimage.File{Path: path, Mode: abi.S_IFLNK | 0o777, UID: bin, GID: bin, Target: target})
}

func (b *builder) build() []fsimage.File {
	skeleton, err := stage.Read("assets/root")
	b.note(err)
	b.files = skeleton
	b.symlink("/lib", "usr/lib")
	terminals, err := terminfo.Files()
	b.note(err)
	for _, name := range slices.Sorted(maps.Keys(terminals)) {
		b.install(name, 0o444, bin, terminals[name])
	}
	manual, err := os.ReadFile("docs/reference/commands.md")
	b.note(err)
	b.install("/usr/share/man/commands.md", 0o444, bin, manual)
	b.buildDLD()
	b.linkLibrary(libraries[slices.IndexFunc(libraries, func(l library) bool { return l.folder == "libdld" })], false)
	for _, l := range libraries {
		if !exists("assets/" + l.folder) {
			continue
		}
		if file := b.linkLibrary(l, true); file != nil {
			b.install(libraryFolder+l.name, 0o555, bin, file)
			for _, alias := range l.otherNames() {
				b.symlink(libraryFolder+alias, l.name)
			}
		}
	}
	for _, p := range b.programs() {
		b.buildProgram(p)
	}
	if !exists("assets/root.spec") {
		return b.files
	}
	files, err := stage.Amend(b.files, "assets/root.spec")
	if b.note(err); err != nil {
		return b.files
	}
	return files
}

// buildDLD marks dld.sl as PA-RISC 1.0, since the start-up code of HP-UX 10.20 accepts nothing else.
func (b *builder) buildDLD() {
	objects := b.compile("assets/dld", slices.Concat(commonFlags, dldFlags, []string{"-fPIC", "-ffreestanding"}))
	file := b.link("dld.sl", objects, link.Options{Magic: som.SHL_MAGIC, System: som.PARISC10, Entry: "dld_main", Required: []string{"dld_filler"}, NoUndefined: true})
	const filler = 8
	if f, err := som.Read(bytes.NewReader(file), int64(len(file))); err == nil && f.Data.Size+f.BSSSize != filler {
		b.note(fmt.Errorf("dld.sl has %d bytes of data, and nothing would relocate them", f.Data.Size+f.BSSSize-filler))
	}
	b.install(libraryFolder+"dld.sl", 0o555, bin, file)
}

func (b *builder) linkLibrary(l library, complete bool) []byte {
	folder := "assets/" + l.folder
	inputs := b.compile(folder, slices.Concat(commonFlags, []string{"-I" + folder}, libraryFlags, l.flags))
	for name := range strings.FieldsSeq(l.needs) {
		inputs = append(inputs, b.use(name, true)...)
	}
	if l.folder != "libc" {
		inputs = append(inputs, b.use("libc.2", false)...)
	}
	if l.exportNames == nil {
		l.exportNames = forRelease("")
	}
	b.linked[l.name] = b.link(l.name, inputs, link.Options{
		Magic: som.SHL_MAGIC, Name: l.name, Symbolic: true, Replaceable: replaceable,
		NoUndefined: complete, MayBeUndefined: l.fromProgram, ExportNames: l.exportNames,
	})
	return b.linked[l.name]
}

var commandPath = regexp.MustCompile(`(?m)^COMMAND\("([^"]+)"`)

func (b *builder) programs() []program {
	utils := program{source: "assets/utils", path: "/usr/lbin/utils", mode: 0o555, owner: bin}
	commands, _ := os.ReadFile("assets/utils/commands.def") // the compiler reports it if it is missing
	for _, match := range commandPath.FindAllSubmatch(commands, -1) {
		utils.links = append(utils.links, string(match[1]))
	}
	list := []program{
		{source: "assets/sh", path: "/usr/bin/sh", mode: 0o555, owner: bin, links: []string{"/sbin/sh"}},
		{source: "assets/su", path: "/usr/bin/su", mode: abi.S_ISUID | 0o555, owner: root},
		utils,
	}
	list = append(list, systemPrograms...)
	demos, err := filepath.Glob("assets/demos/*.c")
	b.note(err)
	for _, source := range demos {
		list = append(list, program{source: source, path: "/usr/games/" + strings.TrimSuffix(filepath.Base(source), ".c"), mode: 0o555, owner: bin})
	}
	return slices.DeleteFunc(list, func(p program) bool { return !exists(p.source) })
}

func (b *builder) buildProgram(p program) {
	sources, flags := []string{p.source}, commonFlags
	if p.system {
		sources, flags = append(sources, systemSources...), slices.Concat(commonFlags, systemFlags)
	}
	var objects []link.Input
	for _, source := range sources {
		objects = append(objects, b.compile(source, flags)...)
	}
	objects = append(objects, b.start)
	for _, name := range slices.Concat(programLibraries, []string{"libc.2"}) {
		objects = append(objects, b.use(name, true)...)
	}
	file := b.link(p.path, objects, link.Options{
		Magic: som.SHARE_MAGIC, Name: path.Base(p.path), Entry: cc.EntrySymbol, Required: []string{"main"},
		AsNeeded: true, TrapNil: true,
	})
	if file == nil {
		return
	}
	b.install(p.path, p.mode, p.owner, file)
	for _, name := range p.links {
		b.files = append(b.files, fsimage.File{Path: name, Link: p.path})
	}
}
