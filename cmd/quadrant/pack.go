package main

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/quadrant-emu/quadrant/internal/exhibit"
	"github.com/quadrant-emu/quadrant/internal/exhibit/screenshot"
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
	case options.textsOf != "":
		fmt.Print(string(exhibit.Texts(options.textsOf)))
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
	options := exhibit.Options{Output: o.output, SingleFile: o.singleFile, Scratch: scratch, Progress: meter.show, Salvage: o.salvage, Camera: screenshot.Take}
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
		return offerSalvage(err)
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
		offerRoot(report, `give FILE:/, or "to": "/" in the manifest`)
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
