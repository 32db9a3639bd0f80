package main

// This file has the flags of pack, most of which edit the manifest.

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/exhibit"
)

// settingFlags are the flags that stand for one setting of the manifest each.
var settingFlags = []struct {
	name, setting, usage string
	value                func(string) any
}{
	{"title", "title", "the exhibit's `TITLE`", asText},
	{"placard", "placard", "the `TEXT` beside the screen", asText},
	{"placard-file", "placardFile", "take that text, with its pictures, from the Markdown `FILE`", asText},
	{"language", "language", "the language of the texts and the controls, as a `TAG` such as de", asText},
	{"texts", "texts", "take translations of the controls from the JSON `FILE`; see --print-texts", asText},
	{"url", "url", "the `ADDRESS` at which it will be published, which gives links to it a screenshot", asText},
	{"description", "description", "the `TEXT` that links to it show, in place of the placard's first paragraph", asText},
	{"preview", "preview", "the picture that links to it show: a `FILE`, auto for a screenshot, or none", asPreview},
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

func asPreview(text string) any {
	if text == "auto" || text == "none" {
		return text == "auto"
	}
	return text
}

func asPorts(text string) any {
	if text == "all" || text == "none" {
		return text == "all"
	}
	var names []any
	for name := range strings.SplitSeq(text, ",") {
		names = append(names, name)
	}
	return names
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
	output, textsOf                                  string
	singleFile, noEmulator, scripts, salvage, schema bool
	products                                         list
	edits                                            []func(*exhibit.Draft)
}

func (o *packOptions) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("quadrant pack", flag.ContinueOnError)
	flags.StringVar(&o.output, "o", "", "write the exhibit to `DIR`")
	flags.BoolVar(&o.singleFile, "single-file", false, "write one HTML file, which needs no server")
	flags.BoolVar(&o.noEmulator, "no-emulator", false, "write only the manifest and the image, for a site that has the emulator")
	flags.BoolVar(&o.schema, "schema", false, "print the manifest's JSON Schema, and do nothing else")
	flags.StringVar(&o.textsOf, "print-texts", "", "print the controls' texts in the language `TAG`, as a file to edit for --texts, and do nothing else")
	flags.BoolVar(&o.scripts, "scripts", false, "run the control scripts of the depots named here")
	flags.BoolVar(&o.salvage, "salvage", false, salvageUsage)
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
		return edit(func(d *exhibit.Draft) { d.Set("--ports", asPorts(text), "ports") })
	})
	for setting, usage := range map[string]string{
		"persist": "keep a visitor's files between visits", "init": "boot through init to a login prompt",
		"display.frameless": "let one X program fill the frame, with no desktop", "markdown": "read the placard and the credits as Markdown",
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
