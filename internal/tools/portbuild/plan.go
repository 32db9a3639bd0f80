package main

// This file reads the recipes, and puts the ports in order.

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

type port struct {
	name  string
	needs []*port
	tools []string // the host's commands
}

// readPlan returns the named ports, or all of them, with those that they need. They are in the order of the
// folder's order.txt, except that each comes after what it needs.
func readPlan(folder string, names []string) ([]*port, error) {
	if len(names) == 0 {
		recipes, _ := filepath.Glob(filepath.Join(folder, "*.port"))
		for _, recipe := range recipes {
			names = append(names, strings.TrimSuffix(filepath.Base(recipe), ".port"))
		}
	}
	text, err := os.ReadFile(filepath.Join(folder, "order.txt"))
	if err != nil {
		return nil, err
	}
	var first []string
	for line := range strings.Lines(string(text)) {
		line, _, _ = strings.Cut(line, "#")
		first = append(first, strings.Fields(line)...)
	}
	first = slices.DeleteFunc(first, func(name string) bool { return !slices.Contains(names, name) })
	p := planner{folder: folder, known: map[string]*port{}}
	for _, name := range slices.Concat(first, names) {
		if _, err := p.add(name); err != nil {
			return nil, err
		}
	}
	return p.order, nil
}

type planner struct {
	folder string
	known  map[string]*port
	order  []*port
}

func (p *planner) add(name string) (*port, error) {
	if known := p.known[name]; slices.Contains(p.order, known) {
		return known, nil
	} else if known != nil {
		return nil, fmt.Errorf("%s needs itself", name)
	}
	recipe := filepath.Join(p.folder, name+".port")
	if _, err := os.Stat(recipe); err != nil {
		return nil, fmt.Errorf("there is no port %s: %w", name, err)
	}
	settings, err := exec.Command("sh", "-c", `. "$0" && echo $needs $answers && echo $tools`, recipe).Output()
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", recipe, err)
	}
	needs, tools, _ := strings.Cut(string(settings), "\n")
	added := &port{name: name, tools: strings.Fields(tools)}
	p.known[name] = added
	for need := range strings.FieldsSeq(needs) {
		other, err := p.add(need)
		if err != nil {
			return nil, err
		}
		added.needs = append(added.needs, other)
	}
	p.order = append(p.order, added)
	return added, nil
}
