package cc

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/cc/link"
)

// A stage is how far a command goes. The earliest one asked for wins.
type stage int

const (
	linkAll stage = iota
	assembleOnly
	compileOnly
	preprocess // also whatever else gcc can do alone, such as checking syntax
)

// An operand is a file or a library, in the order of the command line.
type operand struct {
	path     string
	language string // from -x
	library  string // from -l
	archives archivePolicy
	whole    bool
}

// archivePolicy says which kind of file -l may choose.
type archivePolicy int

const (
	sharedFirst archivePolicy = iota
	archiveFirst
	archiveOnly
	sharedOnly
)

var languages = map[string]string{
	".c": "c", ".i": "cpp-output", ".s": "assembler", ".S": "assembler-with-cpp", ".sx": "assembler-with-cpp",
}

func (o operand) isSource() bool { return o.language != "" }

// A command is a parsed command line.
type command struct {
	stage    stage
	query    string
	verbose  bool
	output   string
	flags    []string // for gcc
	operands []operand
	next     operand // the settings that apply to the operands from here on

	guestHeaders string // the folder, if any

	link           link.Options
	libraryFolders []string
	noStartFiles   bool
	noLibraries    bool
	static         bool
}

// takesValue lists gcc's options whose value may be the next argument.
var takesValue = []string{
	"-D", "-U", "-I", "-include", "-imacros", "-isystem", "-iquote", "-idirafter", "-iprefix", "-iwithprefix",
	"-iwithprefixbefore", "-isysroot", "-MF", "-MT", "-MQ", "-Xpreprocessor", "-Xassembler", "--param", "-aux-info",
}

// hpOptions translates the options of HP's cc that makefiles of the time use.
var hpOptions = map[string][]string{
	"-Aa": {"-std=c89"}, "-Ae": nil, "-Ac": {"-std=gnu89"}, "-AC99": {"-std=gnu99"}, "+e": nil,
	"+z": {"-fPIC"}, "+Z": {"-fPIC"}, "+w1": {"-Wall"}, "+w2": nil, "+w3": nil, "+ESlit": nil, "+DD32": nil,
	"+O0": {"-O0"}, "+O1": {"-O1"}, "+O2": {"-O2"}, "+O3": {"-O3"}, "+O4": {"-O3"}, "+Onolimit": nil,
	"+DAportable": {"-march=1.1"}, "+DA1.0": {"-march=1.0"}, "+DA1.1": {"-march=1.1"}, "+DA2.0": {"-march=2.0"},
	"-mt": {"-D_REENTRANT"},
}

var (
	// harmless options change only how the output is made, or concern what SOM does not have.
	harmless = regexp.MustCompile(`^(\+DS.*|-pipe|-flto.*|-fuse-.*|-mlong-calls|-(no-)?pie|-(static|shared)-libgcc|-save-temps.*)$`)
	// unsupported options would break the calling convention, or need a run-time library that there is not.
	unsupported = regexp.MustCompile(`^(\+.*|-r|-pg?|-m(64|portable-runtime|soft-float|fast-indirect-calls)|--coverage|-f(sanitize=.*|profile-(arcs|generate.*)|openmp))$`)
	isQuery     = regexp.MustCompile(`^(--version|-dump(machine|version|fullversion|specs)|--?print-.*)$`)
)

// A cursor steps through arguments.
type cursor struct {
	args []string
	err  error
}

func (c *cursor) next() string {
	arg := c.args[0]
	c.args = c.args[1:]
	return arg
}

// value returns what follows an option: the rest of its own argument, or else the next one.
func (c *cursor) value(arg, option string) string {
	if rest := arg[len(option):]; rest != "" {
		return rest
	}
	if len(c.args) == 0 {
		c.fail("%s needs a value", option)
		return ""
	}
	return c.next()
}

func (c *cursor) fail(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
}

func (c *Compiler) parse(args []string) (*command, error) {
	args, err := c.expandResponseFiles(args)
	if err != nil {
		return nil, err
	}
	cmd := &command{link: link.Options{Magic: som.SHARE_MAGIC}}
	// A linker option's value can be in the next -Wl, so those are parsed as runs.
	var forLinker []string
	in := &cursor{args: args}
	for len(in.args) > 0 && in.err == nil {
		switch arg := in.next(); {
		case strings.HasPrefix(arg, "-Wl,"):
			forLinker = append(forLinker, strings.Split(arg, ",")[1:]...)
		case arg == "-Xlinker":
			forLinker = append(forLinker, in.value(arg, arg))
		default:
			if err := cmd.linkerOptions(forLinker); err != nil {
				return nil, err
			}
			forLinker = nil
			cmd.option(arg, in)
		}
	}
	if in.err != nil {
		return nil, in.err
	}
	return cmd, cmd.linkerOptions(forLinker)
}

// expandResponseFiles replaces each @FILE by the words in the file.
func (c *Compiler) expandResponseFiles(args []string) (expanded []string, err error) {
	for _, arg := range args {
		if !strings.HasPrefix(arg, "@") {
			expanded = append(expanded, arg)
			continue
		}
		text, err := os.ReadFile(c.path(arg[1:]))
		if err != nil {
			return nil, err
		}
		for _, word := range responseWord.FindAllString(string(text), -1) {
			expanded = append(expanded, responseQuoting.ReplaceAllString(word, "$1$2$3"))
		}
	}
	return expanded, nil
}

var (
	responseQuoting = regexp.MustCompile(`\\(.)|"([^"]*)"|'([^']*)'`)
	responseWord    = regexp.MustCompile(`(?:` + responseQuoting.String() + `|\S)+`)
)

func (cmd *command) option(arg string, in *cursor) {
	if flags, ok := hpOptions[arg]; ok {
		cmd.flags = append(cmd.flags, flags...)
		return
	}
	switch arg {
	case "-c":
		cmd.stage = max(cmd.stage, assembleOnly)
	case "-S":
		cmd.stage = max(cmd.stage, compileOnly)
	case "-E", "-M", "-MM", "-fsyntax-only":
		cmd.stage, cmd.flags = preprocess, append(cmd.flags, arg)
	case "-v":
		cmd.verbose = true
	case "-shared", "-b", "-s", "-N", "-n", "-q", "-Z", "-z":
		cmd.linkerOption(arg, in)
	case "-rdynamic":
		cmd.link.ExportAll = true
	case "-static":
		cmd.static, cmd.next.archives = true, archiveOnly
	case "-nostdlib":
		cmd.noStartFiles, cmd.noLibraries = true, true
	case "-nostartfiles":
		cmd.noStartFiles = true
	case "-nodefaultlibs":
		cmd.noLibraries = true
	case "-pthread":
		cmd.flags = append(cmd.flags, "-D_REENTRANT")
		cmd.addLibrary("pthread")
	case "-e", "-u":
		cmd.linkerOption(arg, in)
	default:
		cmd.patternOption(arg, in)
	}
}

func (cmd *command) patternOption(arg string, in *cursor) {
	switch {
	case strings.HasPrefix(arg, "-o"):
		cmd.output = in.value(arg, "-o")
	case strings.HasPrefix(arg, "-l"), strings.HasPrefix(arg, "-L"):
		cmd.linkerOption(arg, in)
	case strings.HasPrefix(arg, "-x"):
		if cmd.next.language = in.value(arg, "-x"); cmd.next.language == "none" {
			cmd.next.language = ""
		}
	case isQuery.MatchString(arg):
		cmd.query = arg
	case harmless.MatchString(arg):
	case unsupported.MatchString(arg):
		in.fail("the option %s is not supported", arg)
	case slices.Contains(takesValue, arg):
		cmd.flags = append(cmd.flags, arg, in.value(arg, arg))
	case strings.HasPrefix(arg, "-") && arg != "-":
		cmd.flags = append(cmd.flags, arg)
	case cmd.next.language == "" && slices.Contains([]string{".cc", ".cpp", ".cxx", ".C"}, filepath.Ext(arg)):
		in.fail("%s: only C and assembly can be compiled", arg)
	default:
		o := cmd.next
		if o.path = arg; o.language == "" {
			o.language = languages[filepath.Ext(arg)]
		}
		cmd.operands = append(cmd.operands, o)
	}
}

func (cmd *command) addLibrary(name string) {
	cmd.operands = append(cmd.operands, operand{library: name, archives: cmd.next.archives, whole: cmd.next.whole})
}
