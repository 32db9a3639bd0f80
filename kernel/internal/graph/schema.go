package graph

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// A Schema is all that the encoding of a graph depends on. It gives the shape of each field, as "LABEL.NAME", of
// each dynamic type, as "dynamic:NAME", and of the root. A shape such as "[]*{socket}" refers to a structure by
// its label, which is Go's name for it. Labels are for the reader: they are not stored, and may change.
type Schema map[string]string

const (
	rootKey       = "root"
	dynamicPrefix = "dynamic:"
)

// A Survey describes the types that a graph may hold.
type Survey struct {
	Schema Schema
	// Integers are the named integer types, of which some are enumerations.
	Integers []reflect.Type
	// Faults say what cannot be saved.
	Faults []string
}

// Survey examines the graphs that start at a value of the type root.
func (c *Codec) Survey(root reflect.Type) Survey {
	s := surveyor{Codec: c, seen: map[reflect.Type]bool{}, inside: map[reflect.Type]string{}, pointed: map[reflect.Type]string{}}
	s.found.Schema = Schema{}
	s.add(rootKey, root, false)
	for name, t := range c.Dynamic {
		s.add(dynamicPrefix+name, t, false)
	}
	for t, where := range s.pointed {
		if container, ok := s.inside[t]; ok {
			s.fault("%s may point into %s", where, container)
		}
	}
	return s.found
}

type surveyor struct {
	*Codec
	found           Survey
	seen            map[reflect.Type]bool
	inside, pointed map[reflect.Type]string // where a struct type is a part of something, and where it is pointed at
}

func (s *surveyor) fault(format string, args ...any) {
	s.found.Faults = append(s.found.Faults, fmt.Sprintf(format, args...))
}

func (s *surveyor) add(key string, t reflect.Type, contained bool) {
	if _, taken := s.found.Schema[key]; taken {
		s.fault("two fields are stored as %s", key)
	}
	s.found.Schema[key] = s.shape(t, key, contained)
}

func (s *surveyor) shape(t reflect.Type, where string, contained bool) string {
	if external, ok := s.Externals[t]; ok {
		return external.Name
	}
	if standIn, ok := s.StandIns[t]; ok {
		return s.shape(standIn.As, where, contained)
	}
	switch t.Kind() {
	case reflect.Pointer:
		if t.Elem().Kind() == reflect.Struct {
			s.pointed[t.Elem()] = where
		}
		return "*" + s.shape(t.Elem(), where, false)
	case reflect.Slice, reflect.Array:
		if isBytes(t) {
			return "bytes"
		}
		return "[]" + s.shape(t.Elem(), where, true)
	case reflect.Map:
		return "map[" + s.shape(t.Key(), where, false) + "]" + s.shape(t.Elem(), where, false)
	case reflect.Struct:
		if contained {
			s.inside[t] = where
		}
		return "{" + s.structure(t, where) + "}"
	case reflect.Func, reflect.Chan, reflect.UnsafePointer, reflect.Uintptr, reflect.Complex64, reflect.Complex128:
		s.fault("%s is a %v", where, t.Kind())
	}
	// Integers are stored at any width, so widening one is no change.
	kind := strings.TrimRight(t.Kind().String(), "0123456789")
	if strings.HasSuffix(kind, "int") && t.PkgPath() != "" && !slices.Contains(s.found.Integers, t) {
		s.found.Integers = append(s.found.Integers, t)
	}
	return kind
}

func (s *surveyor) structure(t reflect.Type, where string) (label string) {
	if label = t.String(); t.Name() == "" {
		label = strings.ReplaceAll(where, ".", "/")
	}
	if !s.seen[t] {
		s.seen[t] = true
		for _, f := range savedFields(t) {
			if name := storedName(f); name == "" || strings.ContainsAny(name, ". ") {
				s.fault("%s.%s needs a save tag, with one word or -", label, f.Name)
			} else {
				s.add(label+"."+name, f.Type, true)
			}
		}
	}
	return label
}

// String gives a line for each entry, as ParseSchema reads them.
func (s Schema) String() string {
	var text strings.Builder
	for _, key := range slices.Sorted(maps.Keys(s)) {
		fmt.Fprintln(&text, key, s[key])
	}
	return text.String()
}

// ParseSchema reads what String wrote.
func ParseSchema(text string) Schema {
	s := Schema{}
	for line := range strings.Lines(text) {
		key, shape, _ := strings.Cut(strings.TrimSpace(line), " ")
		s[key] = shape
	}
	return s
}

// Lost lists the entries of an older schema that s could not read. It follows both from their roots and dynamic
// types, so a structure may have another label in each.
func (s Schema) Lost(older Schema) []string {
	c := comparison{older: older, newer: s, matched: map[[2]string]bool{}, labels: map[string]string{}}
	for key := range older {
		if key == rootKey || strings.HasPrefix(key, dynamicPrefix) {
			c.compare(key, key)
		}
	}
	slices.Sort(c.lost)
	return c.lost
}

type comparison struct {
	older, newer Schema
	matched      map[[2]string]bool
	labels       map[string]string // the counterpart of each structure; the key says on which side it is
	lost         []string
}

// splitShape returns a shape with its labels taken out, and the labels.
func splitShape(shape string) (bare string, labels []string) {
	for {
		before, rest, found := strings.Cut(shape, "{")
		if bare += before; !found {
			return bare, labels
		}
		label, after, _ := strings.Cut(rest, "}")
		bare, labels, shape = bare+"{}", append(labels, label), after
	}
}

func (c *comparison) compare(oldKey, newKey string) {
	oldShape, oldLabels := splitShape(c.older[oldKey])
	newShape, newLabels := splitShape(c.newer[newKey])
	if oldShape != newShape {
		c.lost = append(c.lost, oldKey+" "+c.older[oldKey])
		return
	}
	for i := range oldLabels {
		c.compareFields(oldLabels[i], newLabels[i])
	}
}

func (c *comparison) compareFields(oldLabel, newLabel string) {
	if c.matched[[2]string{oldLabel, newLabel}] {
		return
	}
	c.matched[[2]string{oldLabel, newLabel}] = true
	// An encoding lists a structure's fields once, so one structure cannot become two, nor two one.
	if c.labels["old "+oldLabel] != "" || c.labels["new "+newLabel] != "" {
		c.lost = append(c.lost, oldLabel+" as a structure of its own")
	}
	c.labels["old "+oldLabel], c.labels["new "+newLabel] = newLabel, oldLabel
	for key := range c.older {
		if name, ok := strings.CutPrefix(key, oldLabel+"."); ok {
			c.compare(key, newLabel+"."+name)
		}
	}
}
