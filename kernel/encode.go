package kernel

import (
	"encoding/binary"
	"reflect"
	"sync"
	"unsafe"
)

// A scalar is one number within a structure, or one byte of padding.
type scalar struct {
	offset uint32
	size   uint8 // zero for padding
}

// scalarsByType holds a []scalar for each type of pointer to a structure. It is nil if they cannot describe the structure.
var scalarsByType sync.Map

// appendEncoded is binary.Append in the guest's byte order. That walks a structure by reflection on every call, which
// takes longer than all the rest of stat(2), so here a pointer to one has its walk remembered.
func appendEncoded(data []byte, value any) ([]byte, error) {
	v := reflect.ValueOf(value)
	if v.Kind() != reflect.Pointer || v.Elem().Kind() != reflect.Struct {
		return binary.Append(data, binary.BigEndian, value)
	}
	known, ok := scalarsByType.Load(v.Type())
	if !ok {
		known = appendScalars([]scalar{}, v.Type().Elem(), 0)
		scalarsByType.Store(v.Type(), known)
	}
	scalars, _ := known.([]scalar)
	if scalars == nil {
		return binary.Append(data, binary.BigEndian, value)
	}
	base := v.UnsafePointer()
	for _, s := range scalars {
		switch p := unsafe.Add(base, s.offset); s.size {
		case 0:
			data = append(data, 0)
		case 1:
			data = append(data, *(*uint8)(p))
		case 2:
			data = binary.BigEndian.AppendUint16(data, *(*uint16)(p))
		case 4:
			data = binary.BigEndian.AppendUint32(data, *(*uint32)(p))
		default:
			data = binary.BigEndian.AppendUint64(data, *(*uint64)(p))
		}
	}
	return data, nil
}

// appendScalars adds those of a type that lies at an offset. It returns nil if any is not an integer of a fixed size.
func appendScalars(scalars []scalar, t reflect.Type, offset uintptr) []scalar {
	switch kind := t.Kind(); {
	case kind >= reflect.Int8 && kind <= reflect.Int64, kind >= reflect.Uint8 && kind <= reflect.Uint64:
		return append(scalars, scalar{uint32(offset), uint8(t.Size())})
	case kind == reflect.Array:
		for i := 0; i < t.Len() && scalars != nil; i++ {
			scalars = appendScalars(scalars, t.Elem(), offset+uintptr(i)*t.Elem().Size())
		}
		return scalars
	case kind == reflect.Struct:
		for i := 0; i < t.NumField() && scalars != nil; i++ {
			if field := t.Field(i); field.Name == "_" {
				scalars = append(scalars, make([]scalar, max(binary.Size(reflect.New(field.Type).Interface()), 0))...)
			} else {
				scalars = appendScalars(scalars, field.Type, offset+field.Offset)
			}
		}
		return scalars
	}
	return nil
}
