// Package testkit has the small helpers that any test may want. The packages beneath it help tests of one kind.
package testkit

import (
	"errors"
	"math/rand/v2"
	"testing"
)

// Check ends the test if any of errs is an error.
func Check(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// Must returns the result of a step that only prepares a test, and panics if the step failed.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Noise returns bytes that do not compress, and that are the same for the same seed.
func Noise(seed uint64, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8), byte(seed >> 16)}).Read(data)
	return data
}
