// Package exhibit reads an exhibit's manifest, and packs it with its files into a static folder or
// one HTML file. docs/reference/manifest.md describes both.
package exhibit

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"time"
)

// Version is that of the manifests that this release writes.
const Version = 1

// Manifest is exhibit.json; see web/exhibit.d.ts. What only the page acts on is passed on as it was written.
type Manifest struct {
	Schema   string            `json:"$schema,omitempty"`
	Version  json.Number       `json:"version"`
	Title    string            `json:"title,omitempty"`
	Placard  any               `json:"placard,omitempty"`
	Credits  any               `json:"credits,omitempty"`
	Language string            `json:"language,omitempty"`
	Command  Command           `json:"command,omitempty"`
	Init     bool              `json:"init,omitempty"`
	Dir      string            `json:"cwd,omitempty"`
	Env      map[string]string `json:"env,omitempty"`
	User     string            `json:"user,omitempty"`
	Date     string            `json:"date,omitempty"`
	Terminal any               `json:"terminal,omitempty"`
	Display  *Display          `json:"display,omitempty"`
	Persist  any               `json:"persist,omitempty"`
	Relay    string            `json:"relay,omitempty"`
	Origins  []string          `json:"origins,omitempty"`
	Kiosk    any               `json:"kiosk,omitempty"`
	Speed    float64           `json:"speed,omitempty"`
	Snapshot string            `json:"snapshot,omitempty"`
	Images   []string          `json:"images,omitempty"`
	Ports    any               `json:"ports,omitempty"`
	Files    []Input           `json:"files,omitempty"`
	Media    []Medium          `json:"media,omitempty"`

	// How it is presented.
	PlacardFile string `json:"placardFile,omitempty"`
	Markdown    bool   `json:"markdown,omitempty"`
	URL         string `json:"url,omitempty"`
	Description string `json:"description,omitempty"`
	Preview     any    `json:"preview,omitempty"`
	Texts       any    `json:"texts,omitempty"`

	draft     *Draft
	noDisplay bool // even if a program needs one
}

// Command is a program with its arguments.
type Command []string

const shell = "/usr/bin/sh"

// UnmarshalJSON also takes a line for the shell.
func (c *Command) UnmarshalJSON(data []byte) error {
	var line string
	if json.Unmarshal(data, &line) == nil {
		*c = Command{shell, "-c", line}
		return nil
	}
	return json.Unmarshal(data, (*[]string)(c))
}

// Display is the screen of X programs.
type Display struct {
	Width     float64 `json:"width,omitempty"`
	Height    float64 `json:"height,omitempty"`
	Depth     float64 `json:"depth,omitempty"`
	Frameless bool    `json:"frameless,omitempty"`

	refused bool // the manifest says false
}

// UnmarshalJSON also takes true and false.
func (d *Display) UnmarshalJSON(data []byte) error {
	var wanted bool
	if json.Unmarshal(data, &wanted) == nil {
		d.refused = !wanted
		return nil
	}
	type members Display
	return json.Unmarshal(data, (*members)(d))
}

// MarshalJSON keeps a refusal, which still holds when the exhibit is packed again.
func (d Display) MarshalJSON() ([]byte, error) {
	if d.refused {
		return []byte("false"), nil
	}
	type members Display
	return json.Marshal(members(d))
}

// An Input is a program, archive, depot or folder of the host, to install.
type Input struct {
	From     string   `json:"from"`
	To       string   `json:"to,omitempty"`
	Products []string `json:"products,omitempty"`
	Scripts  bool     `json:"scripts,omitempty"`
}

// UnmarshalJSON also takes a bare name.
func (in *Input) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, &in.From) == nil {
		return nil
	}
	type members Input
	return json.Unmarshal(data, (*members)(in))
}

// A Draft is a manifest that is yet to be checked. It knows the line or the flag that each value came from.
type Draft struct {
	name    string
	value   any
	origins map[string]origin // by place, such as "terminal.theme" or "files[0]"
	inputs  fs.FS             // has the files that it names, unless the host does
}

type origin struct {
	line int
	flag string
}

// NewDraft returns a manifest with no settings.
func NewDraft() *Draft {
	return &Draft{value: map[string]any{"version": json.Number(fmt.Sprint(Version))}, origins: map[string]origin{}}
}

// Set gives the setting at a path the value of a flag. The value has a type that JSON decodes to.
func (d *Draft) Set(flag string, value any, path ...string) {
	if object, place := d.reach(flag, path); object != nil {
		object[path[len(path)-1]], d.origins[place] = value, origin{flag: flag}
	}
}

// Unset leaves the setting at a path to its default, and makes the object that would hold it.
func (d *Draft) Unset(flag string, path ...string) {
	object, _ := d.reach(flag, path)
	delete(object, path[len(path)-1])
}

// Append is Set for one more item of a list.
func (d *Draft) Append(flag string, value any, name string) {
	object, _ := d.reach(flag, []string{name})
	if object == nil {
		return
	}
	list, isList := object[name].([]any)
	if !isList && object[name] != nil {
		list = []any{object[name]}
	}
	object[name], d.origins[item(name, len(list))] = append(list, value), origin{flag: flag}
}

// reach returns the object that holds a path's last member, or nil if the file has something else
// there, which Check will then name.
func (d *Draft) reach(flag string, path []string) (object map[string]any, place string) {
	object, _ = d.value.(map[string]any)
	for _, name := range path[:len(path)-1] {
		// A setting that may also be true or false then becomes an object.
		if place = member(place, name); object != nil && (object[name] == nil || name == "display" && (object[name] == true || object[name] == false)) {
			object[name], d.origins[place] = map[string]any{}, origin{flag: flag}
		}
		object, _ = object[name].(map[string]any)
	}
	return object, member(place, path[len(path)-1])
}

func member(place, name string) string {
	if place == "" {
		return name
	}
	return place + "." + name
}

func item(place string, index int) string { return fmt.Sprintf("%s[%d]", place, index) }

func (d *Draft) originOf(place string) origin {
	for {
		if found, ok := d.origins[place]; ok || place == "" {
			return found
		}
		place = place[:max(0, strings.LastIndexAny(place, ".["))]
	}
}

// mistake blames the line or the flag that gave the value at a place.
func (d *Draft) mistake(place, format string, args ...any) error {
	problem := fmt.Errorf(format, args...)
	switch from := d.originOf(place); {
	case from.flag != "":
		return fmt.Errorf("%s: %w", from.flag, problem)
	case from.line > 0:
		return fmt.Errorf("%s, line %d: %w", d.name, from.line, problem)
	}
	return problem
}

// hostPath finds a file that the value at a place names: beside the manifest, or from a flag in the current folder.
func (d *Draft) hostPath(place, name string) string {
	if name = filepath.FromSlash(name); d.originOf(place).line > 0 && !filepath.IsAbs(name) {
		return filepath.Join(filepath.Dir(d.name), name)
	}
	return name
}

// Check returns the manifest, or its first mistake.
func (d *Draft) Check() (*Manifest, error) {
	object, _ := d.value.(map[string]any)
	if number, ok := object["version"].(json.Number); ok {
		if version, err := number.Int64(); err == nil && version > Version {
			return nil, d.mistake("version", "version %d needs a newer release of Quadrant", version)
		}
	}
	if err := d.validate(); err != nil {
		return nil, err
	}
	m := &Manifest{draft: d}
	text, err := json.Marshal(d.value)
	if err = errors.Join(err, json.Unmarshal(text, m)); err != nil {
		return nil, err
	}
	if m.Display != nil && m.Display.refused {
		m.Display, m.noDisplay = nil, true
	}
	if moment, err := m.moment(); err != nil {
		return nil, d.mistake("date", "date names a day that its month does not have")
	} else if m.Date != "" && moment.Unix() < 0 {
		return nil, d.mistake("date", "date lies before 1970 in UTC")
	}
	if m.Persist != nil && m.Persist != false && m.Snapshot != "" {
		return nil, d.mistake("persist", "persist does not go with snapshot, which replaces the files at every start")
	}
	if err := m.checkMedia(); err != nil {
		return nil, err
	}
	return m, nil
}

// moment returns the manifest's date, or the zero time if it has none.
func (m *Manifest) moment() (moment time.Time, err error) {
	if m.Date == "" {
		return moment, nil
	}
	for _, layout := range []string{time.DateOnly, "2006-01-02T15:04", "2006-01-02T15:04:05", "2006-01-02T15:04Z07:00", time.RFC3339} {
		if moment, err = time.Parse(layout, strings.Replace(m.Date, " ", "T", 1)); err == nil {
			break
		}
	}
	return moment, err
}
