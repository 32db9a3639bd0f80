package importer

// This file carries out the system call of the guest's swinstall.

import (
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/swcall"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func init() { swcall.Start = startCall }

type call struct{ *Job }

func startCall(fs *vfs.FS, r swcall.Request) swcall.Job {
	if r.Verb != swcall.Index {
		return call{Start(fs, []Source{Guest(r.Source)}, Options{Root: r.Root, Products: r.Selections, verb: r.Verb})}
	}
	j := Start(fs, nil, Options{Root: r.Root, verb: r.Verb})
	for _, folder := range r.Selections {
		j.filesets = append(j.filesets, filesetRecord{folder: folder})
	}
	return call{j}
}

func (c call) Notes() string { return strings.Join(c.report.Notes, "\n") }
func (c call) Abandon()      { c.stop() }

// limitToVerb drops what the guest's call has not asked to install.
func (j *Job) limitToVerb() error {
	switch j.options.verb {
	case "", swcall.Index:
		return nil
	case swcall.List, swcall.Check, swcall.Install:
		j.batches = slices.DeleteFunc(j.batches, func(b batch) bool {
			return b.role == ordinary || b.role == depotFiles && j.options.verb != swcall.Install
		})
		if len(j.batches) == 0 {
			return refuse(NotInDepot, "it is not a depot")
		}
		return nil
	}
	return abi.EINVAL
}
