package exhibit

// This file settles what an exhibit starts with, and makes sure that it can.

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// line returns the command's line for the shell, if it is one.
func (c Command) line() (string, bool) {
	if len(c) == 3 && c[0] == shell && c[1] == "-c" {
		return c[2], true
	}
	return strings.Join(c, " "), false
}

// thenShell runs a command, in which $0 is the given word, and then a shell.
func thenShell(command, word string) Command {
	return Command{shell, "-c", "trap : INT QUIT; " + command + "; exec " + shell, word}
}

// chooseStart says what the exhibit starts with. If the manifest does not, and there is one program,
// it is that. The shell that follows is for the many programs that print a few lines and end.
func (in *installer) chooseStart() string {
	switch programs := in.runnable(); {
	case in.Snapshot != "":
		return "its snapshot"
	case in.Command != nil:
		line, _ := in.Command.line()
		return line
	case in.Init:
		return "init, and a login prompt"
	case len(programs) == 1:
		in.Command = thenShell(`"$0"`, programs[0].Path)
		in.started, in.startsShellAfter = programs[0].Path, true
		return programs[0].Path + ", and then a shell"
	}
	return "a shell; --command chooses a program"
}

// checkCommand refuses a command or a working directory that a visitor would find missing.
func (in *installer) checkCommand() error {
	visitor := &vfs.Caller{UID: in.user.UID, GID: in.user.GID}
	if in.Dir != "" {
		if _, err := in.fs.LookupDir(visitor, in.Dir); err != nil {
			return in.draft.mistake("cwd", "%s: %w", in.Dir, err)
		}
	}
	if in.Command == nil {
		return nil
	}
	name := in.Command[0]
	if line, forShell := in.Command.line(); forShell {
		// Only a line that is one plain command can be judged without running it.
		if name, _, _ = strings.Cut(strings.TrimSpace(line), " "); strings.ContainsAny(line, ";&|<>(){}\n") ||
			strings.ContainsAny(name, "=$`'\"\\*?[~\t") || slices.Contains(shellWords, name) {
			return nil
		}
	}
	found, err := in.findProgram(visitor, name)
	if err != nil {
		return err
	}
	in.started = cmp.Or(in.started, found)
	for _, program := range in.programs {
		if program.Path != found && (found != "" || path.Base(program.Path) != path.Base(name)) {
			continue
		}
		switch {
		case len(program.Problems) > 0:
			return in.draft.mistake("command", "%s will not run: %s", program.Path, strings.Join(program.Problems, "; "))
		case program.Root && in.user.UID != 0:
			return in.draft.mistake("command", "only the superuser may run %s: make root the user", program.Path)
		case found == "":
			return in.draft.mistake("command", "there is no program %s: did you mean %s?", name, program.Path)
		}
	}
	if found == "" {
		return in.draft.mistake("command", "there is no program %s in the machine%s", name, in.offer())
	}
	return nil
}

// shellWords are the commands with no file of their own that an exhibit could well begin with.
var shellWords = []string{".", "command", "echo", "eval", "exec", "print", "printf", "read", "time"}

// findProgram returns the file that a command's name leads to, or "".
func (in *installer) findProgram(visitor *vfs.Caller, name string) (string, error) {
	search, err := in.readText("/etc/PATH")
	if err != nil {
		return "", err
	}
	if strings.Contains(name, "/") {
		search = ""
	}
	for folder := range strings.SplitSeq(strings.TrimSpace(search), ":") {
		candidate := path.Join(folder, name)
		if !path.IsAbs(candidate) {
			candidate = path.Join(cmp.Or(in.Dir, in.user.Home), candidate)
		}
		if node, err := in.fs.Lookup(visitor, candidate); err == nil && !node.IsDir() && node.Access(visitor, vfs.MayExecute) == nil {
			return candidate, nil
		}
	}
	return "", nil
}

func (in *installer) offer() string {
	var names []string
	for _, program := range in.runnable() {
		names = appendNew(names, path.Base(program.Path))
	}
	if len(names) == 0 {
		return ""
	}
	return "; the files brought " + strings.Join(names[:min(len(names), mostNamed)], ", ")
}
