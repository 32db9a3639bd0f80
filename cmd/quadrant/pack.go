package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"github.com/quadrant-emu/quadrant/internal/exhibit"
	"github.com/quadrant-emu/quadrant/internal/ports"
	"github.com/quadrant-emu/quadrant/internal/site"
)

func init() {
	commands["pack"] = command{"write an exhibit as a static folder or one HTML file", packCommand}
}

const packUsage = `usage: quadrant pack [flags] FILE[:GUEST]... -o DIR
       quadrant pack [flags] exhibit.json -o DIR
       quadrant pack [flags] ... --single-file -o FILE.html

FILE is a program, archive, depot, disc image or folder, to install; --media
mounts an image instead. A name that ends in .json is the manifest, whose
settings the flags override.

`

// exitInterrupted is what a shell reports after SIGINT.
const exitInterrupted = 130

// settingFlags are the flags that stand for one setting of the manifest each.
var settingFlags = []struct {
	name, setting, usage string
	value                func(string) any
}{
	{"title", "title", "the exhibit's `TITLE`", asText},
	{"placard", "placard", "the `TEXT` beside the screen", asText},
	{"language", "language", "the language of the texts, as a `TAG` such as de", asText},
	{"command", "command", "the `LINE` for the shell to start with", asText},
	{"cwd", "cwd", "start in the guest directory `DIR`", asText},
	{"user", "user", "run as the account `NAME`: guest or root", asText},
	{"date", "date", "start the clock at `DATE`, such as 1997-11-01", asText},
	{"theme", "terminal.theme", "the screen's `LOOK`: workstation, green, amber or paper", asText},
	{"encoding", "terminal.encoding", "the screen's character `SET`: roman8, latin1 or utf8", asText},
	{"font-size", "terminal.fontSize", "the text's size in `PIXELS`", asNumber},
	{"rows", "terminal.rows", "fix the screen at `N` rows", asNumber},
	{"columns", "terminal.columns", "fix the screen at `N` columns", asNumber},
	{"relay", "relay", "reach the network through the relay at `URL`", asText},
	{"kiosk", "kiosk.idleSeconds", "start afresh after `SECONDS` with no visitor", asNumber},
	{"speed", "speed", "run at most `N` million instructions a second", asNumber},
	{"snapshot", "snapshot", "go on from the snapshot in `FILE`", asText},
}

func asText(text string) any { return text }

// asNumber leaves anything else as text, for the manifest's check to refuse.
func asNumber(text string) any {
	var number json.Number
	if json.Unmarshal([]byte(text), &number) != nil || number == "" {
		return text
	}
	return number
}

// setDisplay takes the parts of --display's value.
func setDisplay(d *exhibit.Draft, parts []string) {
	switch parts[0] {
	case "none":
		d.Set("--display", false, "display")
	case "auto":
		d.Unset("--display", "display", "width")
		d.Unset("--display", "display", "height")
	default:
		for i, part := range parts {
			d.Set("--display", asNumber(part), "display", []string{"width", "height", "depth"}[i])
		}
	}
}

type packOptions struct {
	output                                  string
	singleFile, noEmulator, scripts, schema bool
	products                                list
	edits                                   []func(*exhibit.Draft)
}

func (o *packOptions) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("quadrant pack", flag.ContinueOnError)
	flags.StringVar(&o.output, "o", "", "write the exhibit to `DIR`")
	flags.BoolVar(&o.singleFile, "single-file", false, "write one HTML file, which needs no server")
	flags.BoolVar(&o.noEmulator, "no-emulator", false, "write only the manifest and the image, for a site that has the emulator")
	flags.BoolVar(&o.schema, "schema", false, "print the manifest's JSON Schema, and do nothing else")
	flags.BoolVar(&o.scripts, "scripts", false, "run the control scripts of the depots named here")
	flags.Var(&o.products, "product", "install only this `NAME` from the depots named here; may be repeated")
	edit := func(change func(*exhibit.Draft)) error {
		o.edits = append(o.edits, change)
		return nil
	}
	for _, f := range settingFlags {
		flags.Func(f.name, f.usage, func(text string) error {
			return edit(func(d *exhibit.Draft) { d.Set("--"+f.name, f.value(text), strings.Split(f.setting, ".")...) })
		})
	}
	flags.Func("credit", "add a `LINE` to the credits; may be repeated", func(text string) error {
		return edit(func(d *exhibit.Draft) { d.Append("--credit", text, "credits") })
	})
	flags.Func("origin", "let pages of the site at `URL` drive the exhibit in a frame; may be repeated", func(text string) error {
		return edit(func(d *exhibit.Draft) { d.Append("--origin", text, "origins") })
	})
	flags.Func("env", "set `NAME=VALUE`; may be repeated", func(text string) error {
		name, value, ok := strings.Cut(text, "=")
		if !ok {
			return errors.New("write NAME=VALUE")
		}
		return edit(func(d *exhibit.Draft) { d.Set("--env", value, "env", name) })
	})
	flags.Func("media", "mount the image of a CD or a disk, as `FILE[:GUEST]`; may be repeated", func(text string) error {
		file, dir := splitTarget(text)
		medium := map[string]any{"from": file}
		if dir != "" {
			medium["path"] = dir
		}
		return edit(func(d *exhibit.Draft) { d.Append("--media", medium, "media") })
	})
	flags.Func("display", "give X programs a screen of `WxH[xD]`, or auto for the size of its frame, or none", func(text string) error {
		sizes := strings.Split(text, "x")
		if text != "auto" && text != "none" && len(sizes) != 2 && len(sizes) != 3 {
			return errors.New("write a size such as 800x600 or 800x600x24, or auto, or none")
		}
		return edit(func(d *exhibit.Draft) { setDisplay(d, sizes) })
	})
	flags.Func("ports", "add these `PORTS` or commands to those that the files use: names with commas between, all, or none", func(text string) error {
		var value any = text == "all"
		if text != "all" && text != "none" {
			var names []any
			for name := range strings.SplitSeq(text, ",") {
				names = append(names, name)
			}
			value = names
		}
		return edit(func(d *exhibit.Draft) { d.Set("--ports", value, "ports") })
	})
	for setting, usage := range map[string]string{
		"persist": "keep a visitor's files between visits", "init": "boot through init to a login prompt",
		"display.frameless": "let one X program fill the frame, with no desktop",
	} {
		name := strings.TrimPrefix(setting, "display.")
		flags.BoolFunc(name, usage, func(text string) error {
			on, err := strconv.ParseBool(text)
			return errors.Join(err, edit(func(d *exhibit.Draft) { d.Set("--"+name, on, strings.Split(setting, ".")...) }))
		})
	}
	flags.Usage = func() {
		fmt.Fprint(flags.Output(), packUsage)
		flags.PrintDefaults()
	}
	return flags
}

// parseMixed parses flags that may also follow the other arguments, and returns those.
func parseMixed(flags *flag.FlagSet, args []string) (others []string, err error) {
	for {
		if err := flags.Parse(args); err != nil || flags.NArg() == 0 {
			return others, err
		}
		if used := len(args) - flags.NArg(); used > 0 && args[used-1] == "--" {
			return append(others, flags.Args()...), nil
		}
		others, args = append(others, flags.Arg(0)), flags.Args()[1:]
	}
}

func packCommand(args []string) int {
	var options packOptions
	files, err := parseMixed(options.flags(), args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		return exitUsage
	case options.schema:
		fmt.Print(string(exhibit.Schema))
		return 0
	case options.output == "":
		fmt.Fprint(os.Stderr, "quadrant pack: say where to write the exhibit, with -o\n\n", packUsage)
		return exitUsage
	case options.singleFile && options.noEmulator:
		fmt.Fprintln(os.Stderr, "quadrant pack: a single file needs the emulator: leave out --no-emulator")
		return exitUsage
	}
	if err := options.pack(files); err != nil {
		fmt.Fprintln(os.Stderr, "quadrant pack:", err)
		return 1
	}
	return 0
}

func (o *packOptions) manifest(files []string) (*exhibit.Manifest, error) {
	draft := exhibit.NewDraft()
	if i := slices.IndexFunc(files, func(name string) bool { return strings.EqualFold(filepath.Ext(name), ".json") }); i >= 0 {
		var err error
		if draft, err = exhibit.ReadDraft(files[i]); err != nil {
			return nil, err
		}
		files = slices.Delete(files, i, i+1)
	}
	if len(files) == 0 && (o.scripts || len(o.products) > 0) {
		return nil, errors.New(`--product and --scripts need a depot on the command line; in a manifest, they are settings of "files"`)
	}
	products := []any{}
	for _, name := range o.products {
		products = append(products, name)
	}
	for _, spec := range files {
		file, dir := splitTarget(spec)
		input := map[string]any{"from": file, "scripts": o.scripts, "products": products}
		if dir != "" {
			input["to"] = dir
		}
		draft.Append("", input, "files")
	}
	for _, edit := range o.edits {
		edit(draft)
	}
	return draft.Check()
}

func (o *packOptions) pack(files []string) error {
	manifest, err := o.manifest(files)
	if err != nil {
		return err
	}
	if extension := strings.ToLower(filepath.Ext(o.output)); o.singleFile && extension != ".html" && extension != ".htm" {
		o.output = filepath.Join(o.output, "index.html")
	}
	scratch, remove, err := scratchNear(o.output)
	if err != nil {
		return err
	}
	defer remove()
	meter := newProgressLine()
	options := exhibit.Options{Output: o.output, SingleFile: o.singleFile, Scratch: scratch, Progress: meter.show}
	if options.Ports, err = ports.Find(); err != nil {
		return err
	}
	if !o.noEmulator {
		options.Site = func() (fs.FS, error) {
			meter.clear()
			return site.Find(os.Stderr)
		}
	}
	result, err := exhibit.Pack(manifest, options)
	if meter.clear(); err != nil {
		return err
	}
	o.report(result)
	return nil
}

// scratchNear makes a folder from which files can be renamed to output. An interrupt removes it too.
func scratchNear(output string) (folder string, remove func(), err error) {
	near := output
	for info, err := os.Stat(near); (err != nil || !info.IsDir()) && near != filepath.Dir(near); info, err = os.Stat(near) {
		near = filepath.Dir(near)
	}
	if folder, err = os.MkdirTemp(near, ".packing-"); err != nil {
		return "", nil, fmt.Errorf("cannot write in %s: %w", near, errors.Unwrap(err))
	}
	interrupted := make(chan os.Signal, 1)
	signal.Notify(interrupted, os.Interrupt, syscall.SIGTERM)
	// Held for good after an interrupt, so that the errors which the removal causes are not reported.
	var removing sync.Mutex
	go func() {
		<-interrupted
		removing.Lock()
		// Files are still being added, which can spoil a try.
		for tries := 0; os.RemoveAll(folder) != nil && tries < 10; tries++ {
			continue
		}
		os.Exit(exitInterrupted)
	}()
	return folder, func() {
		removing.Lock()
		defer removing.Unlock()
		os.RemoveAll(folder)
	}, nil
}

func (o *packOptions) report(result *exhibit.Result) {
	for _, report := range result.Reports {
		fmt.Println(report.Text(false))
	}
	for _, medium := range result.Media {
		fmt.Printf("%s\n\n", medium)
	}
	fmt.Printf("The exhibit starts with %s.\n", result.Start)
	if result.Screen != "" {
		fmt.Printf("Its display shows %s.\n", result.Screen)
	}
	if len(result.Taken) > 0 {
		fmt.Printf("It uses the ports %s. Publish their licences and source with it: %s\n", strings.Join(result.Taken, ", "), result.Source)
	}
	for _, note := range result.Notes {
		fmt.Fprintln(os.Stderr, "quadrant pack:", note)
	}
	size := fmt.Sprintf("%.1f MB", float64(result.Bytes)/1e6)
	if result.Bytes < 1e6 {
		size = fmt.Sprintf("%.1f kB", float64(result.Bytes)/1e3)
	}
	switch {
	case o.singleFile:
		fmt.Printf("Wrote %s (%s). Open it in a browser.\n", o.output, size)
	case o.noEmulator:
		fmt.Printf("Wrote %s (%d files, %s), with no emulator.\n", o.output, result.Files, size)
	default:
		fmt.Printf("Wrote %s (%d files, %s). To see it: quadrant serve %[1]s\n", o.output, result.Files, size)
	}
}
