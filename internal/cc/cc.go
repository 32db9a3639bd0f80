// Package cc is a C compiler command that produces HP-UX programs and libraries.
//
// It compiles with Debian's hppa-linux-gnu-gcc against the SDK's headers, and links the ELF objects into SOM itself.
package cc

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// Target is the system that the output is for, as config.guess would name it.
const Target = "hppa1.1-hp-hpux11.00"

const toolPrefix = "hppa-linux-gnu-"

// ErrReported means that a tool failed, and has said why on Stderr.
var ErrReported = errors.New("the compiler reported errors")

// A Compiler runs commands like those given to cc. Several may run at once.
type Compiler struct {
	// SDK is a folder that holds the headers in include/, and the compiled start-up code in lib/.
	SDK string
	// ReadGuestFile returns a file of the machine that the output is for: a library under /usr/lib.
	ReadGuestFile func(path string) ([]byte, error)
	// guestHeaders returns a folder with the machine's /usr/include, or "" if it has none.
	guestHeaders func() (string, error)
	// Dir is the working directory, if not the process's own.
	Dir            string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// New returns a compiler for the machine that an image makes, using the standard streams.
func New(base *fsimage.Image) (*Compiler, error) {
	sdk, err := installSDK(os.Stderr)
	if err != nil {
		return nil, err
	}
	files, err := vfs.New(vfs.Options{Image: base})
	if err != nil {
		return nil, err
	}
	var lock sync.Mutex
	read := func(path string) (data []byte, err error) {
		lock.Lock()
		defer lock.Unlock()
		err = files.Await(func() error {
			data, err = files.ReadFile(&vfs.Caller{}, path)
			return err
		})
		if errors.Is(err, abi.ENOENT) {
			err = fs.ErrNotExist
		}
		return data, err
	}
	headers := sync.OnceValues(func() (string, error) { return installHeaders(base) })
	return &Compiler{SDK: sdk, ReadGuestFile: read, guestHeaders: headers, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}, nil
}

// Run carries out one command line.
func (c *Compiler) Run(args []string) error {
	cmd, err := c.parse(args)
	if err != nil {
		return err
	}
	if c.guestHeaders != nil {
		if cmd.guestHeaders, err = c.guestHeaders(); err != nil {
			return fmt.Errorf("the machine's %s: %w", guestIncludes, err)
		}
	}
	switch {
	case cmd.query != "":
		return c.answer(cmd.query)
	case cmd.stage == preprocess:
		return c.preprocess(cmd)
	case len(cmd.operands) == 0 && cmd.verbose:
		return c.answer("-v")
	case len(cmd.operands) == 0:
		return errors.New("no input files")
	case cmd.stage == linkAll:
		return c.link(cmd)
	}
	return c.compileEach(cmd)
}

func (c *Compiler) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(c.Dir, name)
}

func (c *Compiler) tool(name string, args ...string) *exec.Cmd {
	tool := exec.Command(toolPrefix+name, args...)
	if tool.Err != nil {
		if unpacked, err := exec.LookPath(filepath.Join(ToolchainDir(), toolPrefix+name)); err == nil {
			tool = exec.Command(unpacked, args...)
		}
	}
	tool.Dir, tool.Stdout, tool.Stderr = c.Dir, c.Stdout, c.Stderr
	return tool
}

// toolError explains why a tool did not succeed.
func toolError(err error) error {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.Exited() {
		return ErrReported
	}
	if errors.Is(err, exec.ErrNotFound) {
		return fmt.Errorf("%w; install Debian's package gcc-hppa-linux-gnu", err)
	}
	return err
}

// answer handles the options that ask about the compiler.
func (c *Compiler) answer(query string) error {
	switch query {
	case "-dumpmachine":
		_, err := fmt.Fprintln(c.Stdout, Target)
		return err
	case "-print-search-dirs":
		// gcc would name the Linux libraries, which libtool would then try to use.
		libraries, err := c.installLibraries()
		if err == nil {
			_, err = fmt.Fprintf(c.Stdout, "install: %s/\nprograms: =\nlibraries: =%s\n", c.SDK, libraries)
		}
		return err
	case "-v":
		version, err := c.ask("-dumpfullversion")
		if err == nil {
			_, err = fmt.Fprintf(c.Stderr, "Target: %s\ngcc version %s (quadrant cc)\n", Target, version)
		}
		return err
	}
	return toolError(c.tool("gcc", query).Run())
}

// ask returns gcc's one-line answer to an option.
func (c *Compiler) ask(option string) (string, error) {
	gcc := c.tool("gcc", option)
	gcc.Stdout = nil
	answer, err := gcc.Output()
	return strings.TrimSpace(string(answer)), toolError(err)
}

// compileEach compiles or assembles every source, without linking.
func (c *Compiler) compileEach(cmd *command) error {
	var sources []operand
	for _, o := range cmd.operands {
		if o.isSource() {
			sources = append(sources, o)
		} else if o.path != "" {
			fmt.Fprintf(c.Stderr, "quadrant cc: warning: %s is unused, since nothing is linked\n", o.path)
		}
	}
	if len(sources) > 1 && cmd.output != "" {
		return errors.New("-o with -c or -S needs a single source file")
	}
	suffix := ".o"
	if cmd.stage == compileOnly {
		suffix = ".s"
	}
	var failure error
	for _, source := range sources {
		output := cmp.Or(cmd.output, replaceSuffix(filepath.Base(source.path), suffix))
		if err := c.compile(cmd, source, output, output); errors.Is(err, ErrReported) {
			failure = err
		} else if err != nil {
			return fmt.Errorf("%s: %w", source.path, err)
		}
	}
	return failure
}

func replaceSuffix(path, suffix string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + suffix
}

// refuseOverwrite guards against an output that is one of the inputs.
func (c *Compiler) refuseOverwrite(cmd *command, output string) error {
	target, err := os.Stat(c.path(output))
	if err != nil || !target.Mode().IsRegular() {
		return nil
	}
	for _, o := range cmd.operands {
		if input, err := os.Stat(c.path(o.path)); err == nil && os.SameFile(input, target) {
			return fmt.Errorf("the output %s is also an input", output)
		}
	}
	return nil
}

// writeOutput replaces a file rather than rewriting it, so that it gets the mode, and a running copy is unharmed.
func (c *Compiler) writeOutput(name string, data []byte, mode os.FileMode) error {
	if name == "-" {
		_, err := c.Stdout.Write(data)
		return err
	}
	if info, err := os.Lstat(c.path(name)); err == nil && info.Mode().IsRegular() {
		if err := os.Remove(c.path(name)); err != nil {
			return err
		}
	}
	return os.WriteFile(c.path(name), data, mode)
}
