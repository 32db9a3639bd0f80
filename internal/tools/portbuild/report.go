package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// progress is the site's ports/progress.json.
type progress struct {
	State    string   `json:"state"` // building, done or unavailable
	Reason   string   `json:"reason,omitempty"`
	Done     []string `json:"done"`
	Building []string `json:"building"`
	Waiting  []string `json:"waiting"`
	Failed   []string `json:"failed"`
}

// A report tells the terminal and the page how the build is going.
type report struct {
	out   io.Writer
	site  string // may be empty
	start time.Time

	lock sync.Mutex
	progress
}

func newReport(out io.Writer, site string) *report {
	none := []string{}
	return &report{out: out, site: site, start: time.Now(), progress: progress{"building", "", none, none, none, none}}
}

func (r *report) save() error {
	if r.site == "" {
		return nil
	}
	path := filepath.Join(r.site, "ports", "progress.json")
	text, err := json.Marshal(r.progress)
	if err == nil {
		err = os.MkdirAll(filepath.Dir(path), 0o777)
	}
	if err == nil {
		err = os.WriteFile(path+".new", text, 0o666)
	}
	if err == nil {
		err = os.Rename(path+".new", path)
	}
	return err
}

func (r *report) change(edit func()) {
	r.lock.Lock()
	defer r.lock.Unlock()
	edit()
	if err := r.save(); err != nil {
		fmt.Fprintln(r.out, "ports: the page cannot be told:", err)
	}
}

func without(names []string, name string) []string {
	return slices.DeleteFunc(names, func(other string) bool { return other == name })
}

func (r *report) plan(ports []*port) {
	r.change(func() {
		for _, p := range ports {
			r.Waiting = append(r.Waiting, p.name)
		}
	})
}

func (r *report) begin(name string) {
	r.change(func() { r.Waiting, r.Building = without(r.Waiting, name), append(r.Building, name) })
}

func (r *report) end(name string, failure error) {
	r.change(func() {
		r.Waiting, r.Building = without(r.Waiting, name), without(r.Building, name)
		news := "is ready"
		if failure == nil {
			r.Done = append(r.Done, name)
		} else {
			r.Failed, news = append(r.Failed, name), "failed: "+failure.Error()
		}
		ended, seconds := len(r.Done)+len(r.Failed), int(time.Since(r.start).Seconds())
		fmt.Fprintf(r.out, "ports: %d:%02d [%d/%d] %s %s\n", seconds/60, seconds%60, ended, ended+len(r.Building)+len(r.Waiting), name, news)
	})
}

func (r *report) giveUp(cause error) {
	r.change(func() { r.State, r.Reason = "unavailable", cause.Error() })
}

func (r *report) finish() error {
	r.change(func() { r.State = "done" })
	if len(r.Failed) > 0 {
		return fmt.Errorf("%d are ready, but not %s", len(r.Done), strings.Join(r.Failed, ", "))
	}
	return nil
}
