package cc

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/cc/link"
	"github.com/quadrant-emu/quadrant/internal/xlibs"
)

// guestLibraries is the folder of the guest's own libraries.
const guestLibraries = "/usr/lib"

// link compiles the sources and links everything.
func (c *Compiler) link(cmd *command) error {
	output, options := cmp.Or(cmd.output, "a.out"), cmd.link
	if err := c.refuseOverwrite(cmd, output); err != nil {
		return err
	}
	if cmd.static && !cmd.noLibraries {
		return errors.New("-static is not supported: libc is only a shared library")
	}
	if err := c.checkFlags(cmd); err != nil {
		return err
	}
	inputs, err := c.readOperands(cmd, output)
	if err != nil {
		return err
	}
	if inputs, err = c.addSystemLibraries(cmd, inputs); err != nil {
		return err
	}
	isProgram := options.Magic.IsProgram()
	withStart := isProgram && !cmd.noStartFiles
	runtime, err := c.runtime(withStart)
	if err != nil {
		return err
	}
	if isProgram {
		options.Name, options.Entry = filepath.Base(output), cmp.Or(options.Entry, EntrySymbol)
	}
	if withStart {
		options.Required = append(options.Required, "main")
	}
	file, err := link.Link(append(inputs, runtime...), options)
	if err != nil {
		// As other linkers do, leave no old output to be taken for the new.
		if info, statErr := os.Lstat(c.path(output)); statErr == nil && info.Mode().IsRegular() {
			err = errors.Join(err, os.Remove(c.path(output)))
		}
		return err
	}
	return c.writeOutput(output, file, 0o777)
}

// everydayFlag matches the flags that makefiles repeat when linking, and that need no checking.
var everydayFlag = regexp.MustCompile(`^(-[DUIOWg]|-w$|-std=|-f(PIC|pic)$|[^-])`)

// checkFlags has gcc judge the flags of a command that compiles nothing, since configure scripts try flags that way.
func (c *Compiler) checkFlags(cmd *command) error {
	unusual := func(flag string) bool { return !everydayFlag.MatchString(flag) }
	if slices.ContainsFunc(cmd.operands, operand.isSource) || !slices.ContainsFunc(cmd.flags, unusual) {
		return nil
	}
	return toolError(c.tool("gcc", slices.Concat(cmd.flags, []string{"-x", "assembler", "-S", os.DevNull})...).Run())
}

// readOperands returns the objects and libraries of the command line, compiling those that are sources.
func (c *Compiler) readOperands(cmd *command, output string) ([]link.Input, error) {
	scratch, err := os.MkdirTemp("", "quadrant-ld-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	var inputs []link.Input
	for _, o := range cmd.operands {
		in := link.Input{Name: o.path}
		switch {
		case o.library != "":
			in, err = c.findLibrary(cmd, o)
		case o.isSource():
			object := filepath.Join(scratch, "source.o")
			if err = c.compile(cmd, o, object, output); err == nil {
				in.Data, err = os.ReadFile(object)
			}
		default:
			in.Data, err = os.ReadFile(c.path(o.path))
			in.Library = reference(in.Data, o.path, false)
		}
		if err != nil {
			return nil, err
		}
		in.Whole = o.whole
		inputs = append(inputs, in)
	}
	return inputs, nil
}

// readShared returns nil unless data is a shared library.
func readShared(data []byte) *som.Dynamic {
	if f, err := som.Read(bytes.NewReader(data), int64(len(data))); err == nil && f.Magic.IsLibrary() {
		return f.Dynamic
	}
	return nil
}

// reference returns how a program refers to a shared library: by its internal name, in the folder where it was.
func reference(data []byte, found string, searchable bool) som.Library {
	d := readShared(data)
	switch {
	case d == nil:
		return som.Library{}
	case path.IsAbs(d.Name):
		found = d.Name
	case d.Name != "":
		found = path.Join(path.Dir(found), d.Name)
	}
	return som.Library{Path: found, Searchable: searchable}
}

// findLibrary looks for what -l names in the folders of -L, and then among the guest's libraries.
func (c *Compiler) findLibrary(cmd *command, o operand) (link.Input, error) {
	base := "lib" + o.library
	names := map[archivePolicy][]string{
		sharedFirst: {base + ".sl", base + ".so", base + ".a"}, archiveFirst: {base + ".a", base + ".sl", base + ".so"},
		sharedOnly: {base + ".sl", base + ".so"}, archiveOnly: {base + ".a"},
	}[o.archives]
	if exact, ok := strings.CutPrefix(o.library, ":"); ok {
		names = []string{exact}
	}
	if o.library == "gcc" {
		return c.Libgcc()
	}
	for i, folder := range append(slices.Clip(cmd.libraryFolders), guestLibraries) {
		for _, name := range names {
			found := path.Join(folder, name)
			var data []byte
			var err error
			if i == len(cmd.libraryFolders) || folder == guestLibraries || folder == "/lib" {
				data, err = c.ReadGuestFile(found)
			} else {
				data, err = os.ReadFile(c.path(found))
			}
			if !errors.Is(err, fs.ErrNotExist) {
				return link.Input{Name: found, Data: data, Library: reference(data, found, true)}, err
			}
		}
	}
	err := fmt.Errorf("cannot find the library -l%s: %w", o.library, fs.ErrNotExist)
	if xlibs.Has(names[0]) {
		err = fmt.Errorf("%w\n%s", err, xlibs.Advice)
	}
	return link.Input{}, err
}

// addSystemLibraries adds libc, and then the libraries that the others depend on, whose symbols are usable too.
func (c *Compiler) addSystemLibraries(cmd *command, inputs []link.Input) ([]link.Input, error) {
	seen := map[string]bool{}
	for _, in := range inputs {
		seen[path.Base(in.Library.Path)] = true
	}
	if !cmd.noLibraries && !seen["libc.1"] && !seen["libc.2"] {
		libc, err := c.findLibrary(cmd, operand{library: "c"})
		if err != nil {
			return nil, err
		}
		if cmd.link.Magic.IsLibrary() {
			libc.Library = som.Library{} // it will use whichever libc its program has
		}
		inputs, seen["libc.2"] = append(inputs, libc), true
	}
	for i := 0; i < len(inputs); i++ {
		d := readShared(inputs[i].Data)
		if d == nil {
			continue
		}
		search := *cmd
		search.libraryFolders = append(slices.Clip(cmd.libraryFolders), path.Dir(inputs[i].Name))
		for _, need := range d.Libraries {
			name := path.Base(need.Path)
			if seen[name] {
				continue
			}
			seen[name] = true
			// One that is not here may still be there when the program runs.
			if in, err := c.findLibrary(&search, operand{library: ":" + name}); err == nil && readShared(in.Data) != nil {
				inputs = append(inputs, link.Input{Name: in.Name, Data: in.Data})
			}
		}
	}
	return inputs, nil
}
