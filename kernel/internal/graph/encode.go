package graph

import (
	"fmt"
	"math"
	"reflect"
	"unsafe"

	"github.com/quadrant-emu/quadrant/internal/wire"
)

type pointer struct {
	to unsafe.Pointer
	t  reflect.Type
}

// An encoder numbers what is pointed at and writes it in that order, so a long chain needs no deep recursion.
type encoder struct {
	*Codec
	wire.Writer
	ids     map[pointer]int
	objects []reflect.Value
	fields  map[reflect.Type][]reflect.StructField
	err     error
}

// Encode returns the graph that the pointer root leads to.
func (c *Codec) Encode(root any) ([]byte, error) {
	e := encoder{Codec: c, ids: map[pointer]int{}, fields: map[reflect.Type][]reflect.StructField{}}
	e.id(reflect.ValueOf(root))
	for i := 0; i < len(e.objects) && e.err == nil; i++ {
		e.value(e.objects[i])
	}
	return e.Data, e.err
}

func (e *encoder) id(v reflect.Value) int {
	if v.IsNil() {
		return 0
	}
	key := pointer{v.UnsafePointer(), v.Type()}
	if e.ids[key] == 0 {
		e.objects = append(e.objects, v.Elem())
		e.ids[key] = len(e.objects)
	}
	return e.ids[key]
}

func (e *encoder) bytes(data []byte) {
	e.Count(len(data))
	e.Raw(data)
}

// copied writes a value that is not addressable.
func (e *encoder) copied(v reflect.Value) {
	addressable := reflect.New(v.Type()).Elem()
	addressable.Set(v)
	e.value(addressable)
}

func (e *encoder) value(v reflect.Value) {
	t := v.Type()
	if external, ok := e.Externals[t]; ok {
		data, err := external.Save(v.Interface())
		if e.bytes(data); e.err == nil {
			e.err = err
		}
		return
	}
	if standIn, ok := e.StandIns[t]; ok {
		e.copied(convert(standIn.Save, v))
		return
	}
	switch kind := t.Kind(); {
	case kind == reflect.Bool && v.Bool():
		e.Uint(1)
	case kind == reflect.Bool:
		e.Uint(0)
	case v.CanInt():
		e.Int(v.Int())
	case v.CanUint():
		e.Uint(v.Uint())
	case v.CanFloat():
		e.Uint(math.Float64bits(v.Float()))
	case kind == reflect.String:
		e.String(v.String())
	case isBytes(t):
		e.bytes(v.Bytes())
	case kind == reflect.Slice || kind == reflect.Array:
		e.Count(v.Len())
		for i := range v.Len() {
			e.value(v.Index(i))
		}
	case kind == reflect.Map:
		e.Count(v.Len())
		for key, value := range v.Seq2() {
			e.copied(key)
			e.copied(value)
		}
	case kind == reflect.Pointer:
		e.Count(e.id(v))
	case kind == reflect.Struct:
		e.structure(v)
	case kind == reflect.Interface && v.IsNil():
		e.String("")
	case kind == reflect.Interface:
		e.dynamic(v.Elem())
	default:
		e.err = fmt.Errorf("cannot save a %v", t)
	}
}

func (e *encoder) dynamic(v reflect.Value) {
	for name, t := range e.Dynamic {
		if t == v.Type() {
			e.String(name)
			e.copied(v)
			return
		}
	}
	e.err = fmt.Errorf("cannot save a %v, which is not listed as a dynamic type", v.Type())
}

// structure writes the names of a type's fields before its first value.
func (e *encoder) structure(v reflect.Value) {
	fields, known := e.fields[v.Type()]
	if !known {
		fields = savedFields(v.Type())
		e.fields[v.Type()] = fields
		e.Count(len(fields))
		for _, f := range fields {
			e.String(storedName(f))
		}
	}
	for _, f := range fields {
		e.value(field(v, f))
	}
}
