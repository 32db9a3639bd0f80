//go:build js

package main

// This file serves the calls on disks and CDs, and keeps the page told of what is mounted.

import (
	"errors"
	"fmt"
	"slices"
	"syscall/js"

	"github.com/quadrant-emu/quadrant/format/media"
	"github.com/quadrant-emu/quadrant/format/volume"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// drives is what the page knows of the media. Its methods come late, so a machine with no medium calls none.
type drives struct {
	*machine
	reported uint64 // the mount version
	lastID   int    // not reused, unlike a device's name
	known    map[*vfs.Medium]mediumKeys
}

type mediumKeys struct {
	id     int
	source int // the page's number for the image, or 0 if it is a file of the machine
}

func onDrives(serve func(*drives, js.Value) task) method {
	return func(m *machine, params js.Value) task { return serve(&m.drives, params) }
}

func (m *machine) reportMedia() {
	if m.fs.MountVersion() != m.drives.reported {
		m.host.Call("media", m.describeMedia())
	}
}

func (m *machine) describeMedia() object {
	m.drives.reported = m.fs.MountVersion()
	described := []any{}
	if attached := m.fs.Media(); len(attached)+len(m.drives.known) > 0 {
		described = m.drives.describe(attached)
	}
	return object{"media": described, "mounts": listOf(m.fs.Mounts(), func(root vfs.Node) any {
		mount := root.Mount()
		return object{
			"path": toName(mount.Path), "source": toName(mount.Source), "type": mount.Type, "readOnly": mount.ReadOnly,
			"medium": m.drives.known[mount.Medium].id, "volume": mount.Volume.Part,
		}
	})}
}

func (d *drives) describe(attached []*vfs.Medium) []any {
	for medium := range d.known {
		if !slices.Contains(attached, medium) {
			delete(d.known, medium)
		}
	}
	// What the page has sent may yet turn out to be no image.
	attached = slices.DeleteFunc(attached, func(medium *vfs.Medium) bool {
		_, err := medium.Image()
		return err != nil && d.known[medium].source != 0
	})
	return listOf(attached, func(medium *vfs.Medium) any {
		keys := d.note(medium, 0)
		described := object{
			"id": keys.id, "source": keys.source, "name": toName(medium.Name()), "size": medium.Size(),
			"device": medium.Devices()[0].Path, "description": "", "volumes": []any{},
		}
		if image, err := medium.Image(); err == nil {
			described["description"], described["volumes"] = image.Description, listOf(image.Parts, d.describeVolume)
		}
		return described
	})
}

func (*drives) describeVolume(part *media.Part) any {
	described := object{
		"name": part.Name, "size": part.Size, "type": part.Info.Type, "description": part.Info.Description,
		"label": toName(part.Info.Label), "lastMounted": toName(part.Info.MountPoint), "problem": nil,
	}
	if part.Err != nil {
		described["problem"] = part.Err.Error()
	}
	return described
}

// note numbers a medium when it is first seen.
func (d *drives) note(medium *vfs.Medium, source int) mediumKeys {
	if _, ok := d.known[medium]; !ok {
		d.lastID++
		d.known[medium] = mediumKeys{d.lastID, source}
	}
	return d.known[medium]
}

// insert attaches the SentImage of web/lib/media.ts, without reading it.
func (d *drives) insert(image js.Value) (medium *vfs.Medium, err error) {
	options := vfs.MediumOptions{Name: nameIn(image, "name"), Trusted: image.Get("trusted").Truthy()}
	source := 0
	if name := nameIn(image, "path"); name != "" {
		var file vfs.Node
		if file, err = d.fs.Lookup(superuser, absolute(d.user.home, name)); err == nil {
			medium, err = d.fs.AttachFile(file, options)
		}
	} else {
		data := d.imageIn(image)
		source = image.Get("source").Int()
		medium, err = d.fs.Attach(data, data.size, options)
	}
	if err != nil {
		return nil, about(options.Name, err)
	}
	d.note(medium, source)
	return medium, nil
}

// insertAll gives a machine the images that its snapshot may need. It blocks.
func (d *drives) insertAll(images js.Value) error {
	for i := range images.Length() {
		medium, err := d.insert(images.Index(i))
		if err != nil {
			return err
		}
		if err := d.fs.Await(func() error { return d.recognise(medium) }); err != nil {
			return err
		}
	}
	return nil
}

// recognise reads an image for the first time, and detaches one that is of no use.
func (d *drives) recognise(medium *vfs.Medium) error {
	_, err := medium.Image()
	if err != nil && !mustWait(err) {
		_ = medium.Detach() // it stays only if a program has opened its device
	}
	return d.explain(medium, err)
}

func (d *drives) attach(params js.Value) task {
	var medium *vfs.Medium
	return func() (_ any, err error) {
		if medium == nil {
			if medium, err = d.insert(params); err != nil {
				return nil, err
			}
		}
		return d.known[medium].id, d.recognise(medium)
	}
}

// onMedium makes a task of an operation on the medium that a call names.
func (d *drives) onMedium(params js.Value, operation func(*vfs.Medium) error) task {
	id := params.Get("medium").Int()
	return func() (any, error) {
		for _, medium := range d.fs.Media() {
			if d.known[medium].id == id {
				return nil, d.explain(medium, operation(medium))
			}
		}
		return nil, about("the medium has been ejected", abi.ENXIO)
	}
}

func (d *drives) mount(params js.Value) task {
	dir := absolute(d.user.home, nameIn(params, "path"))
	options := vfs.VolumeOptions{Options: media.Options{Part: textIn(params, "volume"), CDCase: params.Get("cdcase").Truthy()}}
	return d.onMedium(params, func(medium *vfs.Medium) error { return about("cannot mount it on "+dir, medium.Mount(dir, options)) })
}

func (d *drives) eject(params js.Value) task {
	return d.onMedium(params, func(medium *vfs.Medium) error { return d.explainBusy(d.kernel.Eject(medium)) })
}

func (d *drives) unmount(params js.Value) task {
	return onPath(func(m *machine, name string) (any, error) {
		err := m.kernel.Unmount(name)
		if errors.Is(err, abi.EINVAL) {
			err = about("nothing is mounted there", err)
		}
		return nil, d.explainBusy(err)
	})(d.machine, params)
}

func (*drives) explainBusy(err error) error {
	if errors.Is(err, abi.EBUSY) {
		return about("a program has a file or its working directory there, or something else is mounted below it", err)
	}
	return err
}

// explain names the medium in an error, and gives that its code.
func (*drives) explain(medium *vfs.Medium, err error) error {
	if err == nil || mustWait(err) {
		return err
	}
	return imageError(about(medium.Name(), err))
}

func imageError(err error) error {
	switch {
	case errors.Is(err, media.ErrNoPart):
		return codedError{"medium-no-volume", err}
	case errors.Is(err, volume.ErrFormat):
		return codedError{"medium-unrecognised", err}
	case errors.Is(err, volume.ErrDamaged):
		return codedError{"medium-damaged", err}
	case errors.Is(err, volume.ErrUnsupported):
		return codedError{"medium-unsupported", err}
	}
	return err
}

func (m *machine) reportMediumError(medium *vfs.Medium, err error) {
	m.host.Call("mediumProblem", fmt.Sprintf("%s: %v", medium.Name(), err))
}
