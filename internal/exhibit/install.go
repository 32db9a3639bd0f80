package exhibit

// This file installs a manifest's files in a machine, and puts their programs within a visitor's reach.

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/importer"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// mostNamed is how many programs the message of the day lists, and how many folders go on the PATH.
const mostNamed = 20

type installer struct {
	*Manifest
	fs       *vfs.FS
	user     kernel.User
	reports  []*importer.Report
	programs []importer.Program
	progress func(importer.Progress)
	salvage  bool

	// started is the program that the exhibit starts with, if that is one plain command.
	started          string
	startsShellAfter bool
}

// installAll also completes the manifest with what its programs need.
func (in *installer) installAll() error {
	var k *kernel.Kernel
	if slices.ContainsFunc(in.Files, func(f Input) bool { return f.Scripts }) {
		var err error
		if k, err = kernel.New(kernel.Config{FS: in.fs}); err != nil {
			return err
		}
	}
	// A clock that stands still makes the same files give the same image.
	date, _ := in.moment() // Check has passed it
	in.fs.SetClock(func() time.Time { return cmp.Or(date, time.Unix(fsimage.DefaultTime, 0)) })

	// The account may be one that the files bring.
	in.user = kernel.Guest()
	_ = in.findUser()
	err := in.importAll(k)
	if k != nil {
		err = errors.Join(err, k.Close())
	}
	if err != nil {
		return err
	}
	if err := in.findUser(); err != nil {
		return in.draft.mistake("user", "%w", err)
	}
	// As in many depots: the programs that could run are all the superuser's.
	if len(in.runnable()) == 0 && in.User == "" && slices.ContainsFunc(in.programs, func(p importer.Program) bool { return len(p.Problems) == 0 }) {
		in.User, in.user = kernel.Root().Name, kernel.Root()
	}
	return in.announce()
}

// importAll imports neighbours with the same settings together, so that a program finds its libraries.
func (in *installer) importAll(k *kernel.Kernel) error {
	var sources []importer.Source
	for i, file := range in.Files {
		sources = append(sources, importer.Host(in.draft.hostPath(item("files", i), file.From)))
		if i+1 < len(in.Files) {
			if next := in.Files[i+1]; next.To == file.To && next.Scripts == file.Scripts && slices.Equal(next.Products, file.Products) {
				continue
			}
		}
		options := importer.Options{
			Dir: cmp.Or(file.To, in.user.Home), Root: file.To, UID: in.user.UID, GID: in.user.GID, Products: file.Products, Salvage: in.salvage,
		}
		if file.Scripts {
			options.Kernel = k
		}
		report, err := importer.Run(in.fs, sources, options, in.progress)
		if err != nil {
			return err
		}
		sources, in.reports, in.programs = nil, append(in.reports, report), append(in.programs, report.Programs...)
	}
	return nil
}

func (in *installer) readText(name string) (string, error) {
	var data []byte
	err := in.fs.Await(func() (err error) {
		data, err = in.fs.ReadFile(superuser, name)
		return err
	})
	if err != nil && !errors.Is(err, abi.ENOENT) {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return string(data), nil
}

func (in *installer) writeText(name, text string) error {
	if err := in.fs.Await(func() error { return in.fs.WriteFile(superuser, name, []byte(text), 0o444) }); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// findUser looks the manifest's user up in /etc/passwd; see passwd(4).
func (in *installer) findUser() error {
	if in.User == "" {
		return nil
	}
	text, err := in.readText("/etc/passwd")
	if err != nil {
		return err
	}
	for line := range strings.Lines(text) {
		if fields := strings.Split(line, ":"); len(fields) >= 7 && fields[0] == in.User {
			uid, uidErr := strconv.ParseInt(fields[2], 10, 32)
			gid, gidErr := strconv.ParseInt(fields[3], 10, 32)
			in.user = kernel.User{UID: uint32(uid), GID: uint32(gid), Name: in.User, Home: cmp.Or(fields[5], "/")}
			return errors.Join(uidErr, gidErr)
		}
	}
	return fmt.Errorf("the machine has no account named %q: use guest or root", in.User)
}

func (in *installer) runnable() []importer.Program {
	return slices.DeleteFunc(slices.Clone(in.programs), func(p importer.Program) bool {
		return len(p.Problems) > 0 || p.Root && in.user.UID != 0
	})
}

// announce lets the programs be run by name, with their libraries, and lists them for a visitor at the shell.
func (in *installer) announce() error {
	var names, folders, libraries []string
	for _, program := range in.runnable() {
		names, folders = appendNew(names, path.Base(program.Path)), appendNew(folders, path.Dir(program.Path))
		for folder := range strings.SplitSeq(program.SearchPath, ":") {
			libraries = appendNew(libraries, folder)
		}
	}
	in.defaultEnv("SHLIB_PATH", strings.Join(libraries, ":"))

	standard, err := in.readText("/etc/PATH")
	if err != nil {
		return err
	}
	search := strings.Split(strings.TrimSpace(standard), ":")
	folders = slices.DeleteFunc(folders, func(folder string) bool { return slices.Contains(search, folder) || strings.Contains(folder, ":") })
	if len(folders) > 0 {
		in.defaultEnv("PATH", strings.Join(slices.Concat(folders[:min(len(folders), mostNamed)], search), ":"))
	}
	// A login shell takes its PATH from this file, whatever the environment says.
	if chosen, ok := in.Env["PATH"]; ok && chosen+"\n" != standard {
		if err := in.writeText("/etc/PATH", chosen+"\n"); err != nil {
			return err
		}
	}
	var mounted []string
	for _, medium := range in.Media {
		if medium.From != "" { // one that was packed before has been announced
			mounted = append(mounted, medium.Path)
		}
	}
	return errors.Join(in.addToMessage("Programs in this exhibit", names), in.addToMessage("Discs in this exhibit", mounted))
}

func (in *installer) addToMessage(heading string, names []string) error {
	if len(names) == 0 {
		return nil
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed], fmt.Sprintf("and %d more", len(names)-mostNamed))
	}
	message, err := in.readText("/etc/motd")
	if err != nil {
		return err
	}
	return in.writeText("/etc/motd", strings.TrimRight(message, "\n")+"\n\n  "+heading+": "+strings.Join(names, ", ")+"\n")
}

func appendNew(list []string, value string) []string {
	if value == "" || slices.Contains(list, value) {
		return list
	}
	return append(list, value)
}

func (in *installer) defaultEnv(name, value string) {
	if _, given := in.Env[name]; given || value == "" {
		return
	}
	if in.Env == nil {
		in.Env = map[string]string{}
	}
	in.Env[name] = value
}
