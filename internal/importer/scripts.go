package importer

// This file runs a depot's control scripts.

import (
	"cmp"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/depot"
	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// scriptTags are the scripts of an installation, in order. The files are loaded after the first two.
var scriptTags = []string{"checkinstall", "preinstall", "postinstall", "configure"}

// otherScriptTags are those that only the machine's own swinstall, swremove and their kin run.
var otherScriptTags = []string{"unpreinstall", "unpostinstall", "checkremove", "unconfigure", "preremove", "postremove"}

// The exit statuses with which a script that runs before the files are loaded stops the installation.
const (
	scriptFailure = 1
	scriptExclude = 3
)

const (
	scriptPath = "/usr/lbin/sw/bin:/usr/bin:/usr/ccs/bin:/usr/sbin:/sbin"
	// maxOutput is how much of the end of a script's output is kept.
	maxOutput = 64 << 10
)

// A Script is a control script that takes part in installing a product.
type Script struct {
	Product string
	Fileset string // empty for the product's own
	Tag     string // checkinstall, preinstall, postinstall or configure
	Path    string // in the machine

	Ran    bool
	Status int
	Output string // standard output and standard error

	env []string
}

// Name identifies the script to a user.
func (s *Script) Name() string {
	return strings.TrimSuffix(s.Product+"."+s.Fileset, ".") + " " + s.Tag
}

func (j *Job) addScript(product *depot.Product, fileset, tag, dir, name string) {
	specification := strings.TrimSuffix(product.Tag+"."+fileset, ".") + ",l=" + product.Directory +
		",r=" + product.Revision + ",a=" + product.Architecture + ",v=" + product.Vendor
	env := []string{
		"PATH=" + scriptPath, "SW_PATH=" + scriptPath, "LANG=C",
		// Scripts put names straight after these two.
		"SW_ROOT_DIRECTORY=" + strings.TrimSuffix(path.Clean(j.options.Root), "/") + "/", "SW_CONTROL_DIRECTORY=" + dir + "/",
		"SW_LOCATION=" + product.Directory, "SW_CATALOG=" + installedCatalog, "SW_CONTROL_TAG=" + tag, "SW_SOFTWARE_SPEC=" + specification,
	}
	j.report.Scripts = append(j.report.Scripts, Script{Product: product.Tag, Fileset: fileset, Tag: tag, Path: path.Join(dir, name), env: env})
}

// orderScripts sorts by tag. A product's own script precedes its filesets', except that postinstall follows them.
func (j *Job) orderScripts() {
	rank := func(s Script) int {
		rank := 2 * slices.Index(scriptTags, s.Tag)
		if s.Tag == "postinstall" && s.Fileset == "" {
			rank++
		}
		return rank
	}
	slices.SortStableFunc(j.report.Scripts, func(a, b Script) int { return rank(a) - rank(b) })
}

// runScripts runs those that come before the files are loaded, or those that come after.
func (j *Job) runScripts(before bool) error {
	for i := range j.report.Scripts {
		script := &j.report.Scripts[i]
		if j.options.Kernel == nil || slices.Contains(scriptTags[:2], script.Tag) != before {
			continue
		}
		j.progress = Progress{Configuring, int64(i), int64(len(j.report.Scripts)), script.Name()}
		if err := j.runScript(script); err != nil {
			return err
		}
		if before && (script.Status == scriptFailure || script.Status == scriptExclude) {
			lines := strings.Split(strings.TrimSpace(script.Output), "\n")
			const quoted = 4
			return refuse(ScriptFailed, "the script %s stopped the installation with status %d: %s", plaintext.Printable(script.Name()), script.Status,
				plaintext.Printable(cmp.Or(strings.Join(lines[max(0, len(lines)-quoted):], " / "), "it gave no reason")))
		}
	}
	return nil
}

func (j *Job) runScript(script *Script) error {
	k, root := j.options.Kernel, kernel.Root()
	output := k.NewOutput()
	defer output.Close()
	// The shell honours a script's #! line, and reads one that has none itself.
	argv := []string{"/sbin/sh", "-c", `"$0"`, script.Path}
	process, err := k.Spawn(kernel.Command{Argv: argv, Env: script.env, Dir: "/", User: &root, Stdout: output, Stderr: output})
	if err != nil {
		return about(script.Name(), err)
	}
	buffer := make([]byte, maxOutput)
	// The kernel has new work, so the first wait must not let its embedder sleep.
	for wait := ErrBusy; ; {
		if err := j.suspend(wait); err != nil {
			_ = process.Signal(abi.SIGKILL) // it may have ended already
			return err
		}
		status, exited := process.Exited()
		count, err := output.Get(buffer)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		script.Output += string(buffer[:count])
		script.Output = script.Output[max(0, len(script.Output)-maxOutput):]
		if wait = vfs.ErrPending; count > 0 && (!exited || count == len(buffer)) {
			wait = ErrBusy
		} else if exited {
			script.Ran, script.Status = true, status.Code
			return nil
		}
	}
}
