package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func plan(t *testing.T, files map[string]string, names ...string) ([]*port, error) {
	folder := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return readPlan(folder, names)
}

var sample = map[string]string{
	"order.txt": "# The first.\nsed editor gone\n", "a.port": "", "sed.port": "", "awk.port": "answers=sed",
	"editor.port": "needs='toolkit'", "toolkit.port": "needs=xlib", "xlib.port": "tools='flex ed'",
}

func TestPlanPutsTheMostNeededFirst(t *testing.T) {
	for names, want := range map[string]string{"": "sed xlib toolkit editor a awk", "awk toolkit": "sed awk xlib toolkit"} {
		ports, err := plan(t, sample, strings.Fields(names)...)
		var got []string
		for _, p := range ports {
			got = append(got, p.name)
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("the plan for %q is %q, %v", names, got, err)
		}
	}
	for recipe, want := range map[string]string{"needs=a": "a needs itself", "needs=b": "there is no port b"} {
		if _, err := plan(t, map[string]string{"order.txt": "", "a.port": recipe}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", recipe, err)
		}
	}
}

func TestAFailureStopsOnlyWhatNeedsIt(t *testing.T) {
	ports, _ := plan(t, sample)
	site := t.TempDir()
	s := scheduler{report: newReport(io.Discard, site), width: 2}
	s.build = func(p *port) error {
		return map[string]error{"toolkit": errors.New("it does not compile")}[p.name]
	}
	var published []string
	s.publish = func(refused []string) error {
		published = refused
		return nil
	}
	s.report.plan(ports)
	if err := s.run(t.Context(), ports); err == nil || err.Error() != "4 are ready, but not toolkit, editor" || len(published) > 0 {
		t.Errorf("error %v; refused %q", err, published)
	}
	var got progress
	text, _ := os.ReadFile(filepath.Join(site, "ports/progress.json"))
	err := json.Unmarshal(text, &got)
	slices.Sort(got.Done)
	want := progress{"done", "", []string{"a", "awk", "sed", "xlib"}, []string{}, []string{}, []string{"toolkit", "editor"}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("progress = %s, %v", text, err)
	}
}

func TestOnlyThePortThatCannotBePublishedIsRefused(t *testing.T) {
	s := scheduler{report: newReport(io.Discard, "")}
	s.publish = func(refused []string) error {
		if slices.Contains(refused, "bad") {
			return nil
		}
		return errors.New("two ports install one file")
	}
	batch := make(chan *port, 3)
	for _, name := range []string{"a", "bad", "c"} {
		batch <- &port{name: name}
	}
	close(batch)
	s.publishEach(t.Context(), batch)
	if r := s.report; !slices.Equal(r.Done, []string{"a", "c"}) || !slices.Equal(r.Failed, []string{"bad"}) {
		t.Errorf("done %q, failed %q", r.Done, r.Failed)
	}
}

func TestAnInterruptionStartsNothingMore(t *testing.T) {
	ports, _ := plan(t, sample)
	ctx, interrupt := context.WithCancel(t.Context())
	builds := 0
	s := scheduler{report: newReport(io.Discard, ""), width: 1, build: func(*port) error {
		builds++
		interrupt()
		return ctx.Err()
	}}
	if err := s.run(ctx, ports); !errors.Is(err, context.Canceled) || builds != 1 || len(s.report.Failed) > 0 {
		t.Errorf("error %v after %d builds; failed %q", err, builds, s.report.Failed)
	}
}
