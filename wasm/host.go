//go:build js

package main

// This file converts values for the worker's JavaScript; web/lib/protocol.ts gives their shapes.

import (
	"errors"
	"fmt"
	"syscall/js"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// object becomes a plain JavaScript object.
type object = map[string]any

var uint8Array = js.Global().Get("Uint8Array")

func toJSBytes(data []byte) js.Value {
	array := uint8Array.New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

func fromJSBytes(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

// toName passes a guest name as bytes, since a JavaScript string would lose any that are not UTF-8.
func toName(name string) js.Value { return toJSBytes([]byte(name)) }

// nameIn returns a member that holds a guest name, or "" if it is absent.
func nameIn(params js.Value, member string) string {
	if value := params.Get(member); !value.IsUndefined() {
		return string(fromJSBytes(value))
	}
	return ""
}

func namesIn(params js.Value, member string) []string {
	list := params.Get(member)
	names := make([]string, list.Length())
	for i := range names {
		names[i] = string(fromJSBytes(list.Index(i)))
	}
	return names
}

// textIn returns a member that holds a string, or "" if it is absent.
func textIn(params js.Value, member string) string {
	if value := params.Get(member); !value.IsUndefined() {
		return value.String()
	}
	return ""
}

// codedError has a code of the API's own, where no errno says enough.
type codedError struct {
	code string
	error
}

// errorCode returns the code of the QuadrantError that reports err.
func errorCode(err error) string {
	if coded, ok := errors.AsType[codedError](err); ok {
		return coded.code
	}
	if errno, ok := errors.AsType[abi.Errno](err); ok {
		return errno.Name()
	}
	return "failed"
}

// about puts a name in front of an error, if there is one.
func about(name string, err error) error {
	if err == nil || mustWait(err) {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}
