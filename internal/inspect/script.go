package inspect

// This file judges a script: its interpreter, and for a shell script the commands that it uses.

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/portnames"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// Only so much of a script is read, and so many of its commands are looked for.
const (
	maxScript   = 256 << 10
	maxCommands = 1024
)

var (
	shells         = []string{"sh", "ksh", "mksh"}
	commandFolders = []string{"/usr/bin", "/usr/local/bin", "/usr/contrib/bin", "/usr/games", "/usr/sbin", "/sbin"}
)

func script(tree *vfs.FS, name string, file file) (*Report, error) {
	content := make([]byte, min(file.Size(), maxScript))
	count, err := file.node.ReadAt(content, 0)
	if err != nil {
		return nil, err
	}
	// An installer may have an archive after its last line.
	text, _, _ := strings.Cut(string(content[:count]), "\x00")
	line, _, _ := strings.Cut(text, "\n")
	report := &Report{Kind: Script, Description: "a shell script"}
	if words := strings.Fields(strings.TrimPrefix(line, "#!")); strings.HasPrefix(line, "#!") && len(words) > 0 {
		report.Description = "a script for " + words[0]
		if strings.HasSuffix(line, "\r") {
			report.Problems = []string{"its lines end in CR LF, as on Windows; convert them to LF"}
			return report, nil
		}
		if runs, err := report.checkInterpreter(tree, words); !runs || err != nil {
			return report, err
		}
	}
	return report, report.checkCommands(tree, scanShell(text), path.Dir(name))
}

// checkInterpreter takes the words of a #! line, and reports whether they start a shell.
func (r *Report) checkInterpreter(tree *vfs.FS, words []string) (isShell bool, err error) {
	needed := words[:1]
	if path.Base(words[0]) == "env" && len(words) > 1 && !strings.HasPrefix(words[1], "-") {
		needed = words[:2]
	}
	for _, name := range needed {
		r.Commands = append(r.Commands, name)
		if found, err := hasCommand(tree, name, commandFolders); err != nil {
			return false, err
		} else if !found {
			r.Lacking = append(r.Lacking, name)
			r.Problems = []string{"needs the interpreter " + name + ", which this machine lacks" + portsWith([]string{name})}
			return false, nil
		}
	}
	return slices.Contains(shells, path.Base(needed[len(needed)-1])), nil
}

func (r *Report) checkCommands(tree *vfs.FS, facts *shellFacts, ownFolder string) error {
	folders := slices.Concat(commandFolders, facts.folders, []string{ownFolder})
	for _, name := range slices.Sorted(maps.Keys(facts.commands)) {
		// Where a relative path leads depends on the folder that the script is in by then.
		if facts.defined[name] || strings.Contains(name, "/") && !path.IsAbs(name) || len(r.Commands) == maxCommands {
			continue
		}
		r.Commands = append(r.Commands, name)
		if found, err := hasCommand(tree, name, folders); err != nil {
			return err
		} else if !found {
			r.Lacking = append(r.Lacking, name)
		}
	}
	if len(r.Lacking) > 0 {
		const mostNamed = 12
		r.Warnings = []string{fmt.Sprintf("uses %s, which this machine lacks%s", firstOf(r.Lacking, mostNamed), portsWith(r.Lacking))}
	}
	return nil
}

func hasCommand(tree *vfs.FS, name string, folders []string) (bool, error) {
	if strings.Contains(name, "/") {
		folders = []string{"/"}
	}
	for _, folder := range folders {
		node, err := tree.Lookup(&vfs.Caller{}, path.Join(folder, name))
		if _, refused := errors.AsType[abi.Errno](err); err != nil && !refused {
			return false, err
		} else if err == nil && node.Type() == abi.S_IFREG {
			return true, nil
		}
	}
	return false, nil
}

// portsWith returns a remark on those of some commands that the ports have, or "".
func portsWith(commands []string) string {
	ported := slices.DeleteFunc(slices.Clone(commands), func(name string) bool { return portnames.OfCommand(name) == "" })
	if len(ported) == 0 {
		return ""
	}
	for i, name := range ported {
		ported[i] = path.Base(name)
	}
	return " (Quadrant's ports have " + strings.Join(ported, ", ") + ")"
}
