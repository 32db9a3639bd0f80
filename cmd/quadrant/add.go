package main

// This file serves quadrant run --add.

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/kernel"
)

type addOptions struct {
	files, products  list
	scripts, salvage bool
}

func (o *addOptions) addFlags(flags *flag.FlagSet) {
	flags.Var(&o.files, "add", "import a program, archive, depot, disc image or folder first, as `FILE[:GUEST]`; may be repeated")
	flags.Var(&o.products, "product", "install only this `NAME` from a depot or a disc; may be repeated")
	flags.BoolVar(&o.scripts, "scripts", false, "run a depot's control scripts")
	flags.BoolVar(&o.salvage, "salvage", false, salvageUsage)
}

const salvageUsage = "install the whole files that come before the damage in an archive"

// offerSalvage names the flag, in an error that says that files can be salvaged.
func offerSalvage(err error) error {
	if importer.CanSalvage(err) {
		return fmt.Errorf("%w with --salvage", err)
	}
	return err
}

// offerRoot says how to put an archive's files at their absolute paths.
func offerRoot(report *importer.Report, how string) {
	if report.Relocated {
		fmt.Fprintf(os.Stderr, "quadrant: an archive has absolute paths, and its programs may expect them: to keep them, %s\n", how)
	}
}

// splitTarget separates a host file from the guest directory that may follow it.
func splitTarget(spec string) (file, dir string) {
	if _, err := os.Stat(spec); err != nil {
		// Further in than the colon of a Windows drive.
		if colon := strings.LastIndex(spec, ":/"); colon > 1 || colon == 1 && os.PathSeparator == '/' {
			return spec[:colon], spec[colon+1:]
		}
	}
	return spec, ""
}

// importAll makes one import for each target, so that a program and its libraries are checked together.
func (o *addOptions) importAll(k *kernel.Kernel, user kernel.User) (reports []*importer.Report, err error) {
	var dirs []string
	sources := map[string][]importer.Source{}
	for _, spec := range o.files {
		file, dir := splitTarget(spec)
		if sources[dir] == nil {
			dirs = append(dirs, dir)
		}
		sources[dir] = append(sources[dir], importer.Host(file))
	}
	if len(dirs) == 0 && (o.scripts || len(o.products) > 0) {
		return nil, errors.New("--product and --scripts need a depot, given with --add")
	}
	for _, dir := range dirs {
		options := importer.Options{Dir: cmp.Or(dir, user.Home), Root: dir, UID: user.UID, GID: user.GID, Products: o.products, Salvage: o.salvage}
		if o.scripts {
			options.Kernel = k
		}
		meter := newProgressLine()
		report, err := importer.Run(k.FS(), sources[dir], options, meter.show)
		if meter.clear(); err != nil {
			return nil, fmt.Errorf("%w; nothing was installed", offerSalvage(err))
		}
		offerRoot(report, "give --add FILE:/")
		reports = append(reports, report)
	}
	return reports, nil
}

// addOnly imports, and prints what came of it.
func (o *addOptions) addOnly(config kernel.Config, user kernel.User) (err error) {
	k, err := kernel.New(config)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, k.Close()) }()
	reports, err := o.importAll(k, user)
	for _, report := range reports {
		fmt.Print(report.Text(false))
	}
	return err
}

// addFor imports, and if the command names a program that came in, points the command at it.
func (o *addOptions) addFor(k *kernel.Kernel, command *kernel.Command) error {
	reports, err := o.importAll(k, *command.User)
	if err != nil {
		return err
	}
	var programs []importer.Program
	for _, report := range reports {
		programs = append(programs, report.Programs...)
		for _, warning := range report.Warnings {
			fmt.Fprintln(os.Stderr, "quadrant:", warning)
		}
		for _, script := range report.Scripts {
			if script.Status != 0 {
				fmt.Fprintf(os.Stderr, "quadrant: the script %q ended with status %d\n", script.Name(), script.Status)
			}
		}
	}
	name := command.Argv[0]
	i := slices.IndexFunc(programs, func(p importer.Program) bool { return p.Path == name || path.Base(p.Path) == name })
	if i < 0 {
		return nil
	}
	if programs[i].Root && command.User.UID != 0 {
		return fmt.Errorf("only the superuser may run %s: give --root", name)
	}
	// A program may look for its own files beside its name.
	command.Argv = append([]string{programs[i].Path}, command.Argv[1:]...)
	if programs[i].SearchPath != "" {
		command.Env = append([]string{"SHLIB_PATH=" + programs[i].SearchPath}, command.Env...)
	}
	return nil
}

// A progressLine keeps one line of a terminal up to date, once an import has proved slow.
type progressLine struct {
	next    time.Time
	enabled bool
	shown   bool
}

const progressInterval = 250 * time.Millisecond

func newProgressLine() *progressLine {
	return &progressLine{next: time.Now().Add(progressInterval), enabled: isTerminal(os.Stderr)}
}

func (l *progressLine) show(p importer.Progress) {
	if l.enabled && time.Now().After(l.next) {
		fmt.Fprintf(os.Stderr, "\r%s: %d%%\x1b[K", p.Phase, 100*p.Done/max(p.Total, 1))
		l.next, l.shown = time.Now().Add(progressInterval), true
	}
}

func (l *progressLine) clear() {
	if l.shown {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
}
