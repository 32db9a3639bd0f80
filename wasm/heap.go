//go:build js

package main

// This file keeps the garbage collector out of the way of the first prompt.

import (
	"runtime"
	"runtime/debug"
)

// startingPercent puts the first collection at a heap of 24 MB, instead of 4 MB.
const startingPercent = 600

// postponeFirstCollection saves the start several collections, which would find little to free.
func postponeFirstCollection() {
	usual := debug.SetGCPercent(startingPercent)
	runtime.AddCleanup(new(*byte), func(usual int) { debug.SetGCPercent(usual) }, usual)
}
