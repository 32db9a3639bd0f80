// Package cvalue gives Go's values the forms that they have in C.
package cvalue

import (
	"encoding/binary"
	"math"
	"reflect"
)

// Bool returns 1 or 0.
func Bool(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

// SetString fills a C character array, always leaving a NUL at its end.
func SetString(field []byte, s string) { copy(field[:len(field)-1], s) }

// EncodeElastic lays out a structure of abi/pstat.go as the C compiler does. Its int64 members are
// longs, which have 64 bits only if wide.
func EncodeElastic(record any, wide bool) []byte {
	var data []byte
	largest := 1
	align := func(size int) { data = append(data, make([]byte, -len(data)&(size-1))...) }
	put := func(size int, value uint64) {
		align(size)
		largest = max(largest, size)
		var bytes [8]byte
		binary.BigEndian.PutUint64(bytes[:], value)
		data = append(data, bytes[len(bytes)-size:]...)
	}
	var walk func(reflect.Value)
	walk = func(v reflect.Value) {
		switch kind := v.Kind(); {
		case kind == reflect.Struct: // an inner one holds only longs, so its members align it
			for i := range v.NumField() {
				walk(v.Field(i))
			}
		case kind == reflect.Array:
			for i := range v.Len() {
				walk(v.Index(i))
			}
		case kind == reflect.Float32:
			put(4, uint64(math.Float32bits(float32(v.Float()))))
		case kind == reflect.Float64:
			put(8, math.Float64bits(v.Float()))
		case v.CanUint():
			put(int(v.Type().Size()), v.Uint())
		case kind == reflect.Int64 && wide:
			put(8, uint64(v.Int()))
		default:
			put(4, uint64(v.Int()))
		}
	}
	walk(reflect.ValueOf(record))
	align(largest)
	return data
}
