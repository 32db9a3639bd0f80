//go:build js

// Command studio is the packer of the page's studio. It does the one job that web/studio/worker.ts gives it.
package main

import (
	"bufio"
	"syscall/js"
	"time"

	"github.com/quadrant-emu/quadrant/internal/exhibit"
	"github.com/quadrant-emu/quadrant/internal/importer"
)

const (
	progressInterval = 100 * time.Millisecond
	pieceSize        = 4 << 20
)

var host = js.Global().Get("quadrantStudio")

func main() {
	job, do := host.Get("job"), pack
	if job.Get("type").String() == "reopen" {
		do = reopen
	}
	if result, err := do(job); err != nil {
		host.Call("fail", err.Error())
	} else {
		host.Call("finish", result)
	}
}

func reopen(job js.Value) (any, error) {
	return nil, exhibit.Reopen(readerOf(job.Get("file")), write)
}

func pack(job js.Value) (any, error) {
	work := exhibit.Work{
		Manifest: []byte(job.Get("manifest").String()), Inputs: inputs{job.Get("inputs")}, Site: newSite(),
		ThenShell: job.Get("thenShell").Truthy(), Form: exhibit.Form(job.Get("form").String()), Progress: reporter(),
	}
	if changes := job.Get("changes"); changes.Truthy() {
		work.Changes = readerOf(changes)
	}
	packed, source := bufio.NewWriterSize(output("exhibit"), pieceSize), bufio.NewWriterSize(output("source"), pieceSize)
	result, err := work.Pack(packed, source)
	if err != nil {
		return nil, err
	}
	_, _ = packed.Flush(), source.Flush() // an output does not fail
	return map[string]any{"screen": result.Screen, "ports": listOf(result.Taken), "notes": listOf(result.Notes)}, nil
}

func listOf(texts []string) (list []any) {
	for _, text := range texts {
		list = append(list, text)
	}
	return list
}

func reporter() func(importer.Progress) {
	var due time.Time
	return func(p importer.Progress) {
		if time.Now().After(due) {
			due = time.Now().Add(progressInterval)
			host.Call("progress", p.Done, p.Total)
		}
	}
}

// write adds to a file that the page is to get.
func write(name string, data []byte) {
	piece := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(piece, data)
	host.Call("write", name, piece)
}

type output string

func (name output) Write(data []byte) (int, error) {
	write(string(name), data)
	return len(data), nil
}
