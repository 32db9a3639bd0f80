package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/quadrant-emu/quadrant/assets/image"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/internal/inspect"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func init() {
	commands["inspect"] = command{"say what a file is, what it needs, and whether it will run", runInspect}
}

func runInspect(args []string) int {
	flags := flag.NewFlagSet("inspect", flag.ContinueOnError)
	var all bool
	flags.BoolVar(&all, "all", false, "list everything: imports and exports, the files of an archive or an image, each thread's registers in a core file")
	flags.BoolVar(&all, "symbols", false, "the same as --all")
	var options inspect.Options
	flags.StringVar(&options.SearchPath, "shlib-path", "", "the guest's SHLIB_PATH: `folders` separated by colons")
	flags.Usage = func() {
		fmt.Fprint(flags.Output(), "usage: quadrant inspect [flags] FILE...\n\n"+
			"FILE is on the host, or else in the base image. The status is 1 if any FILE will not run.\n"+
			"For a core file it shows why and where the program died.\n"+
			"An archive or depot is tried on a scratch machine, and fails only if it cannot be imported.\n"+
			"For the image of a CD or a disk it shows the volumes, depots and programs, and fails only if it cannot be mounted.\n\n")
		flags.PrintDefaults()
	}
	if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
		return 0
	} else if err != nil {
		return exitUsage
	}
	if flags.NArg() == 0 {
		flags.Usage()
		return exitUsage
	}
	status := 0
	for _, set := range importer.PieceSets(flags.Args()) {
		var names []string
		for _, index := range set {
			names = append(names, flags.Arg(index))
		}
		text, usable, err := inspectSet(names, options, all)
		if fmt.Print(text); err != nil {
			fmt.Fprintf(os.Stderr, "quadrant inspect: %v\n", err)
		}
		if !usable {
			status = 1
		}
	}
	return status
}

// inspectSet takes files that are named as the pieces of one, or a single file.
func inspectSet(names []string, options inspect.Options, all bool) (text string, usable bool, err error) {
	if len(names) > 1 && importer.ArePieces(names) {
		text, err = tryImport(names, all)
		return text, err == nil, err
	}
	usable = true
	for _, name := range names {
		more, isUsable, failure := inspectAny(name, options, all)
		text, usable, err = text+more, usable && isUsable, errors.Join(err, failure)
	}
	return text, usable, err
}

// inspectAny returns the report on a file of any kind, and whether it can be run, mounted or imported.
func inspectAny(name string, options inspect.Options, all bool) (text string, usable bool, err error) {
	if report, err := inspectImage(name, options, all); err != nil {
		return "", false, fmt.Errorf("%s: %w", name, err)
	} else if report != nil {
		return report.Text(name, all), report.Err == nil, nil
	}
	if importer.IsPacked(name) {
		text, err := tryImport([]string{name}, all)
		return text, err == nil, err
	}
	report, err := inspectFile(name, options)
	if err != nil {
		return "", false, fmt.Errorf("%s: %w", name, err)
	}
	if what := importer.Foreign(name); what != "" && report.Kind == inspect.Other {
		report.Description = what
	}
	return report.Text(name, all), report.WillRun() || report.Kind == inspect.Core, nil
}

// scratchLimit lets a scratch machine hold whatever an import may expand to.
const scratchLimit = 8 << 30

// scratchTree has what quadrant run would give a program: the base image, and the ports if they are built.
func scratchTree() (*vfs.FS, error) {
	base, err := image.Base()
	if err == nil {
		base, err = ports.Over(base)
	}
	if err != nil {
		return nil, err
	}
	return vfs.New(vfs.Options{Image: base, MemoryLimit: scratchLimit})
}

// tryImport says what importing some files would do.
func tryImport(names []string, paths bool) (string, error) {
	var sources []importer.Source
	for _, name := range names {
		sources = append(sources, importer.Host(name))
	}
	tree, err := scratchTree()
	if err != nil {
		return "", err
	}
	defer tree.Close()
	user, meter := kernel.Guest(), newProgressLine()
	defer meter.clear()
	report, err := importer.Run(tree, sources, importer.Options{Dir: user.Home, UID: user.UID, GID: user.GID}, meter.show)
	if err != nil {
		return "", err
	}
	return report.Text(paths), nil
}

func inspectFile(name string, options inspect.Options) (report *inspect.Report, err error) {
	tree, err := scratchTree()
	if err != nil {
		return nil, err
	}
	defer tree.Close()
	guestPath, err := mountInspected(tree, name)
	if err != nil {
		return nil, err
	}
	err = tree.Await(func() error {
		report, err = inspect.File(tree, guestPath, options)
		return err
	})
	return report, err
}

// mountInspected shows a host file to the guest as quadrant run would, and returns its path there. For a file
// outside the current folder it mounts the file's own.
func mountInspected(tree *vfs.FS, name string) (string, error) {
	file, err := resolveHostPath(name)
	if errors.Is(err, fs.ErrNotExist) && path.IsAbs(name) {
		return name, nil
	} else if err != nil {
		return "", cmp.Or(errors.Unwrap(err), err)
	}
	folder, _ := resolveHostPath(".") // without one, Rel fails
	relative, err := filepath.Rel(folder, file)
	if err != nil || !filepath.IsLocal(relative) {
		folder, relative = filepath.Split(file)
	}
	return path.Join("/host", filepath.ToSlash(relative)), tree.MountHost("/host", folder, vfs.HostOptions{ReadOnly: true})
}

func resolveHostPath(name string) (string, error) {
	absolute, err := filepath.Abs(name)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(absolute)
}
