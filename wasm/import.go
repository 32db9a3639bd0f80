//go:build js

package main

// This file serves the calls that import programs, archives and depots.

import (
	"errors"
	"strings"
	"syscall/js"
	"time"

	"github.com/quadrant-emu/quadrant/internal/importer"
)

// progressInterval is how often an import reports to the page.
const progressInterval = 100 * time.Millisecond

func init() {
	methods["startImport"] = (*machine).startImport
	methods["advanceImport"] = (*machine).advanceImport
}

// A sharedBlob reads through a window that the other files of its import use too, as there may be thousands.
type sharedBlob struct {
	blob   blob
	reader *blobReader
}

func (b sharedBlob) ReadAt(p []byte, offset int64) (int, error) {
	if !b.reader.Equal(b.blob.Value) {
		b.reader.blob, b.reader.window = b.blob, b.reader.window[:0]
	}
	return b.reader.ReadAt(p, offset)
}

func fileIn(value js.Value, reader *blobReader) importer.File {
	file := importer.File{Name: nameIn(value, "name")}
	if content := (blob{value.Get("blob")}); content.Truthy() {
		file.Data, file.Size = sharedBlob{content, reader}, content.Size()
	}
	return file
}

func (m *machine) sourceIn(value js.Value, reader *blobReader) importer.Source {
	if name := nameIn(value, "path"); name != "" {
		return importer.Guest(absolute(m.user.home, name))
	}
	if name := nameIn(value, "depots"); name != "" {
		return importer.Depots(absolute(m.user.home, name))
	}
	top := fileIn(value, reader)
	if top.Data != nil {
		return importer.Data(top.Name, top.Data, top.Size)
	}
	list := value.Get("files")
	files := make([]importer.File, list.Length())
	for i := range files {
		files[i] = fileIn(list.Index(i), reader)
	}
	return importer.Folder(top.Name, files)
}

func (m *machine) startImport(params js.Value) task {
	list, reader := params.Get("sources"), &blobReader{}
	sources := make([]importer.Source, list.Length())
	for i := range sources {
		sources[i] = m.sourceIn(list.Index(i), reader)
	}
	options := importer.Options{
		Dir: absolute(m.user.home, nameIn(params, "folder")), Root: absolute(m.user.home, nameIn(params, "root")),
		UID: m.user.uid, GID: m.user.gid, Products: namesIn(params, "products"), MaxBytes: int64(params.Get("maxBytes").Float()),
		DropOwners: !params.Get("owners").Truthy(), NoReplace: !params.Get("replace").Truthy(), ListOnly: params.Get("listOnly").Truthy(),
		NoSystem: !params.Get("systems").Truthy(), Salvage: params.Get("salvage").Truthy(),
	}
	if params.Get("scripts").Truthy() {
		options.Kernel = m.kernel
	}
	return func() (any, error) { return m.handles.add(importer.Start(m.fs, sources, options)), nil }
}

// advanceImport answers with the report, or after a while with the progress so far.
func (m *machine) advanceImport(params js.Value) task {
	handle, due := handleIn(params), time.Now().Add(progressInterval)
	return func() (any, error) {
		job, err := held[*importer.Job](m, handle)
		if err != nil {
			return nil, err
		}
		before := job.Progress()
		err = job.Step(slice)
		if busy := errors.Is(err, importer.ErrBusy); busy || mustWait(err) {
			// The start is announced at once, and so is a script, since the machine may then sleep for as long as it does.
			p := job.Progress()
			urgent := p != before && (before.Done == 0 || p.Phase == importer.Configuring)
			if m.stirred = m.stirred || busy; time.Now().Before(due) && !urgent {
				return nil, errNotYet
			}
			return object{"phase": string(p.Phase), "done": p.Done, "total": p.Total, "name": p.Name}, nil
		}
		if refusal, ok := errors.AsType[*importer.Refusal](err); ok {
			return nil, codedError{"import-" + string(refusal.Reason), err}
		} else if err != nil {
			return nil, err
		}
		return reportObject(job.Report()), nil
	}
}

func listOf[T any](items []T, convert func(T) any) []any {
	list := make([]any, len(items))
	for i, item := range items {
		list[i] = convert(item)
	}
	return list
}

func texts(items []string) []any { return listOf(items, func(text string) any { return text }) }

// joinedNames passes many guest names as one array, with a zero after each.
func joinedNames(names []string) js.Value {
	return toName(strings.Join(append(names[:len(names):len(names)], ""), "\x00"))
}

func reportObject(r *importer.Report) object {
	return object{
		"sources": listOf(r.Sources, func(s importer.Imported) any {
			return object{"name": s.Name, "layers": texts(s.Layers), "description": s.Description()}
		}),
		"paths": joinedNames(r.Paths), "libraries": joinedNames(r.Libraries), "archives": joinedNames(r.Archives),
		"bytes": r.Bytes, "notes": texts(r.Notes), "relocated": r.Relocated,
		"programs": listOf(r.Programs, func(p importer.Program) any {
			kind := "program"
			if p.IsScript {
				kind = "script"
			}
			return object{
				"path": toName(p.Path), "kind": kind, "description": p.Description, "problems": texts(p.Problems),
				"warnings": texts(p.Warnings), "root": p.Root, "searchPath": toName(p.SearchPath),
			}
		}),
		"products": listOf(r.Products, func(p importer.Product) any {
			return object{
				"tag": p.Tag, "title": p.Title, "revision": p.Revision, "architecture": p.Architecture, "description": p.Description,
				"filesets": texts(p.Filesets), "files": p.Files, "bytes": p.Bytes, "depot": toName(p.Depot), "selection": toName(p.Selection),
			}
		}),
		"scripts": listOf(r.Scripts, func(s importer.Script) any {
			script := object{"name": s.Name(), "path": toName(s.Path), "status": nil, "output": s.Output}
			if s.Ran {
				script["status"] = s.Status
			}
			return script
		}),
	}
}
