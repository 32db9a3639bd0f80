package cc

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/cc/internal/floats"
)

// targetFlags come before the user's, and make gcc look like a compiler for HP-UX.
var targetFlags = strings.Fields(`
	-U__linux__ -U__linux -Ulinux -U__gnu_linux__ -U__ELF__
	-D__hpux -D__hpux__ -D__hp9000s800 -D__hp9000s800__ -D__hp9000s700 -D__hp9000s700__ -D_HPUX_SOURCE -D__quadrant__
	-fcommon -mno-caller-copies`)

// unreservedMacros are left out when a strict standard is asked for.
var unreservedMacros = []string{"-Dhpux", "-Dhppa", "-Dhp9000s800"}

// gccFlags returns the flags for every run of gcc.
func (c *Compiler) gccFlags(cmd *command) []string {
	flags := slices.Clone(targetFlags)
	isStrict := func(flag string) bool {
		return flag == "-ansi" || strings.HasPrefix(flag, "-std=") && !strings.HasPrefix(flag, "-std=gnu")
	}
	if !slices.ContainsFunc(cmd.flags, isStrict) {
		flags = append(flags, unreservedMacros...)
	}
	flags = append(flags, cmd.flags...)
	if cmd.verbose {
		flags = append(flags, "-v")
	}
	if !slices.Contains(cmd.flags, "-nostdinc") {
		// After the SDK's headers come gcc's own, such as stdarg.h.
		flags = append(flags, "-nostdinc", "-isystem", filepath.Join(c.SDK, "include"), "-iwithprefix", "include")
		if cmd.guestHeaders != "" {
			flags = append(flags, "-idirafter", cmd.guestHeaders)
		}
	}
	return flags
}

// preprocess runs the commands that make no code, which gcc can do alone.
func (c *Compiler) preprocess(cmd *command) error {
	args := c.gccFlags(cmd)
	if cmd.output != "" {
		args = append(args, "-o", cmd.output)
	}
	for _, o := range cmd.operands {
		if o.path != "" {
			args = append(args, "-x", cmp.Or(o.language, "none"), o.path)
		}
	}
	gcc := c.tool("gcc", args...)
	gcc.Stdin = c.Stdin
	return toolError(gcc.Run())
}

// dependencyFlags names the file and the target for -MD, which gcc would derive from an output that it never sees.
func dependencyFlags(flags []string, product string) (extra []string) {
	has := func(prefixes ...string) bool {
		return slices.ContainsFunc(flags, func(flag string) bool {
			return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(flag, prefix) })
		})
	}
	if !has("-MD", "-MMD") {
		return nil
	}
	if !has("-MF") {
		extra = append(extra, "-MF", replaceSuffix(product, ".d"))
	}
	if !has("-MT", "-MQ") {
		extra = append(extra, "-MQ", product)
	}
	return extra
}

// compile turns one source into the object or assembly at output. Its dependencies are recorded as product's.
func (c *Compiler) compile(cmd *command, source operand, output, product string) error {
	if err := c.refuseOverwrite(cmd, output); err != nil {
		return err
	}
	flags := append(c.gccFlags(cmd), dependencyFlags(cmd.flags, product)...)
	if strings.HasPrefix(source.language, "assembler") {
		stageFlag := "-c"
		if cmd.stage == compileOnly {
			stageFlag = "-S"
		}
		gcc := c.tool("gcc", append(flags, stageFlag, "-o", output, "-x", source.language, source.path)...)
		gcc.Stdin = c.Stdin
		return toolError(gcc.Run())
	}
	assembly, err := c.compileC(flags, source)
	if err != nil {
		return err
	}
	if cmd.stage == compileOnly {
		return c.writeOutput(output, assembly, 0o666)
	}
	as := c.tool("as", append(assemblerFlags(cmd.flags), "-o", output)...)
	as.Stdin = bytes.NewReader(assembly)
	return toolError(as.Run())
}

func assemblerFlags(flags []string) (list []string) {
	for i, flag := range flags {
		if strings.HasPrefix(flag, "-Wa,") {
			list = append(list, strings.Split(flag, ",")[1:]...)
		} else if i > 0 && flags[i-1] == "-Xassembler" {
			list = append(list, flag)
		}
	}
	return list
}

// compileC returns the assembly for a C source, with its floating-point signatures.
func (c *Compiler) compileC(flags []string, source operand) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "quadrant-cc-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	dumpPath := filepath.Join(scratch, "rtl")
	// With a section for each function, every call is a plain branch that the linker can send through a stub.
	gcc := c.tool("gcc", slices.Concat(flags, floats.CompilerFlags(dumpPath),
		[]string{"-ffunction-sections", "-S", "-o", "-", "-x", source.language, source.path})...)
	gcc.Stdin, gcc.Stdout = c.Stdin, nil
	raw, err := gcc.StdoutPipe()
	if err == nil {
		err = gcc.Start()
	}
	if err != nil {
		return nil, toolError(err)
	}
	var assembly bytes.Buffer
	var dump *os.File
	err = floats.Annotate(&assembly, raw, func() (_ io.Reader, err error) {
		if dump, err = os.Open(dumpPath); errors.Is(err, fs.ErrNotExist) {
			return strings.NewReader(""), nil // the source defines no function
		}
		return dump, err
	})
	dump.Close()
	raw.Close()
	if failure := gcc.Wait(); failure != nil {
		return nil, toolError(failure)
	}
	return assembly.Bytes(), err
}
