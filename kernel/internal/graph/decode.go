package graph

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/quadrant-emu/quadrant/internal/wire"
)

const (
	maxName  = 256
	maxDepth = 100 // of values within values, pointers aside
	// maxGrowth bounds the memory that decoding takes, for each byte of the encoding.
	maxGrowth = 256
)

// ErrDamaged means that data is not the encoding of a graph.
var ErrDamaged = errors.New("the saved state is damaged")

// ErrUnknown means that an encoding names a field or a type that this release lacks.
var ErrUnknown = errors.New("the saved state has parts that this release does not know")

type decoder struct {
	*Codec
	*wire.Reader
	objects []reflect.Value // pointers
	fields  map[reflect.Type][]reflect.StructField
	room    int
	depth   int
	inKey   bool
	err     error
}

// Decode fills what the pointer root points at, leaving alone the fields that are not saved.
// Where a pointer is already set, what it points at is filled in the same way.
func (c *Codec) Decode(data []byte, root any) error {
	d := decoder{
		Codec: c, Reader: wire.NewReader(data), objects: []reflect.Value{reflect.ValueOf(root)},
		fields: map[reflect.Type][]reflect.StructField{}, room: maxGrowth * (len(data) + maxName),
	}
	for i := 0; i < len(d.objects) && d.err == nil; i++ {
		d.value(d.objects[i].Elem())
	}
	if d.err == nil && !d.Done() {
		return ErrDamaged
	}
	return d.err
}

func (d *decoder) fail(err error) {
	if d.err == nil {
		d.err = err
	}
}

// afford accounts for n values of a type, and returns n, or 0 if the encoding is too short to justify them.
func (d *decoder) afford(t reflect.Type, n int) int {
	if d.room -= n * max(int(t.Size()), 1); d.room < 0 {
		d.fail(ErrDamaged)
		return 0
	}
	return n
}

func (d *decoder) fresh(t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	d.afford(t, 1)
	d.value(v)
	return v
}

func (d *decoder) value(v reflect.Value) {
	if d.depth++; d.depth > maxDepth {
		d.fail(ErrDamaged)
	}
	defer func() { d.depth-- }()
	t := v.Type()
	external, isExternal := d.Externals[t]
	standIn, isStandIn := d.StandIns[t]
	switch kind := t.Kind(); {
	case d.err != nil:
	case isStandIn:
		if stored := d.fresh(standIn.As); d.err == nil {
			v.Set(convert(standIn.Load, stored))
		}
	case isExternal:
		loaded, err := external.Load(d.Raw(d.Count(1)), d.inKey)
		if d.fail(err); err == nil && loaded != nil {
			v.Set(reflect.ValueOf(loaded))
		}
	case kind == reflect.Bool:
		v.SetBool(d.Uint(1) == 1)
	case v.CanInt():
		v.SetInt(d.Int())
	case v.CanUint():
		v.SetUint(d.Uint(math.MaxUint64))
	case v.CanFloat():
		v.SetFloat(math.Float64frombits(d.Uint(math.MaxUint64)))
	case kind == reflect.String:
		v.SetString(d.String(math.MaxInt32))
	case isBytes(t):
		v.SetBytes(bytes.Clone(d.Raw(d.Count(1))))
	case kind == reflect.Slice || kind == reflect.Array:
		d.list(v)
	case kind == reflect.Map:
		d.table(v)
	case kind == reflect.Pointer:
		d.pointer(v)
	case kind == reflect.Struct:
		d.structure(v)
	case kind == reflect.Interface:
		d.dynamic(v)
	default:
		d.fail(ErrDamaged)
	}
}

func (d *decoder) list(v reflect.Value) {
	n := d.Count(1)
	if v.Kind() == reflect.Slice {
		if v.SetZero(); d.afford(v.Type().Elem(), n) > 0 {
			v.Set(reflect.MakeSlice(v.Type(), n, n))
		}
	}
	if n > v.Len() {
		d.fail(ErrUnknown)
	}
	for i := 0; i < n && d.err == nil; i++ {
		d.value(v.Index(i))
	}
}

// table makes a map even if it was nil when saved.
func (d *decoder) table(v reflect.Value) {
	v.Set(reflect.MakeMap(v.Type()))
	for n := d.Count(1); n > 0 && d.err == nil; n-- {
		d.inKey = true
		key := d.fresh(v.Type().Key())
		d.inKey = false
		if value := d.fresh(v.Type().Elem()); key.Comparable() {
			v.SetMapIndex(key, value)
		}
	}
}

func (d *decoder) pointer(v reflect.Value) {
	id := int(d.Uint(uint64(len(d.objects) + 1)))
	if id > len(d.objects) && d.afford(v.Type().Elem(), 1) > 0 {
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		d.objects = append(d.objects, reflect.ValueOf(v.Interface()))
	}
	switch {
	case id == 0 || d.err != nil:
		v.SetZero()
	case d.objects[id-1].Type() != v.Type():
		d.fail(ErrDamaged)
	default:
		v.Set(d.objects[id-1])
	}
}

func (d *decoder) structure(v reflect.Value) {
	t := v.Type()
	fields, known := d.fields[t]
	if !known {
		all := savedFields(t)
		for n := d.Count(1); n > 0; n-- {
			name := d.String(maxName)
			i := slices.IndexFunc(all, func(f reflect.StructField) bool { return storedName(f) == name })
			if i < 0 {
				d.fail(fmt.Errorf("%w: field %q of %v", ErrUnknown, name, t))
				return
			}
			fields = append(fields, all[i])
			all = slices.Delete(all, i, i+1)
		}
		d.fields[t] = fields
	}
	for _, f := range fields {
		d.value(field(v, f))
	}
}

func (d *decoder) dynamic(v reflect.Value) {
	name := d.String(maxName)
	t := d.Dynamic[name]
	switch {
	case name == "":
		v.SetZero()
	case t == nil:
		d.fail(fmt.Errorf("%w: type %q", ErrUnknown, name))
	case !t.Implements(v.Type()):
		d.fail(ErrDamaged)
	default:
		v.Set(d.fresh(t))
	}
}
