//go:build js

// Command floor is the least that a Go program in a worker can do to show a prompt.
package main

import "syscall/js"

func main() { js.Global().Call("postMessage", "$ ") }
