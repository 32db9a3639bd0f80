// Package graph saves and restores a graph of Go values, unexported fields and cycles included.
//
// No Go name is stored. A field is stored under the name in its `save` tag, and a type behind an interface
// under its name in Codec.Dynamic; the tag `save:"-"` leaves a field out, and `save:"*"` stores the fields of a
// structure as those of the one that holds it. A field that a later release adds is
// zero when an older encoding is read. One that it removes or retypes makes older encodings unreadable, which
// Schema lets a test forbid. Functions and channels cannot be saved, and a pointer must point at a whole
// allocation, never into one.
package graph

import (
	"reflect"
	"unsafe"
)

// An External saves and loads the values of one type by its own rules.
type External struct {
	// Name stands for the type in a schema.
	Name string
	Save func(value any) ([]byte, error)
	// Load is told whether the value is a map's key.
	Load func(data []byte, key bool) (any, error)
}

// A StandIn has the values of one type stored as those of another, so that code can change what it points at and
// keep its format. Without Save and Load, the one type must be an interface that holds only the other.
type StandIn struct {
	As         reflect.Type
	Save, Load func(value any) any
}

func convert(how func(any) any, v reflect.Value) reflect.Value {
	if how == nil {
		return reflect.ValueOf(v.Interface())
	}
	return reflect.ValueOf(how(v.Interface()))
}

// A Codec knows the types that a graph may hold.
type Codec struct {
	// Dynamic has the types that may be behind an interface, by their stored names.
	Dynamic   map[string]reflect.Type
	Externals map[reflect.Type]External
	StandIns  map[reflect.Type]StandIn
}

func storedName(f reflect.StructField) string { return f.Tag.Get("save") }

func savedFields(t reflect.Type) (fields []reflect.StructField) {
	for field := range t.Fields() {
		if storedName(field) == "*" {
			for _, inner := range savedFields(field.Type) {
				inner.Offset += field.Offset
				fields = append(fields, inner)
			}
		} else if field.Name != "_" && storedName(field) != "-" {
			fields = append(fields, field)
		}
	}
	return fields
}

// field returns a field of an addressable struct, settable whether or not it is exported.
func field(v reflect.Value, f reflect.StructField) reflect.Value {
	return reflect.NewAt(f.Type, unsafe.Add(v.Addr().UnsafePointer(), f.Offset)).Elem()
}

func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}
