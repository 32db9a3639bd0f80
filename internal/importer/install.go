package importer

// This file moves prepared files into place, and back out if any step fails. It does not pause, so that neither
// a guest nor the saved disk sees a part of an import.

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// An installer installs batches.
type installer struct {
	*Job
	batch
	top       place
	dirs      map[string]place // by their names in the batch
	made      map[vfs.Node]bool
	installed []entry // with absolute names
	clashes   []string
	madeDirs  int
}

// A place is a directory, with its path free of symbolic links.
type place struct {
	node vfs.Node
	path string
}

func (p place) caller() *vfs.Caller { return &vfs.Caller{Dir: p.node} }

func (j *Job) install() error {
	in := &installer{Job: j, made: map[vfs.Node]bool{}}
	if err := in.installBatches(depotCatalog); err != nil {
		return err
	}
	// A catalog is the importer's own record, so it is neither listed nor worth a question.
	in.installed, in.clashes = nil, nil
	if err := j.runScripts(true); err != nil {
		return err
	}
	if err := in.installBatches(depotFiles, ordinary); err != nil {
		return err
	}
	if len(in.clashes) > 0 {
		return refuse(Exists, "%s would be replaced by different contents", someOf(in.clashes))
	}
	installed := in.installed
	if err := j.runScripts(false); err != nil {
		return err
	}
	if err := in.writeIndex(); err != nil {
		return about("the list of installed products", err)
	}
	return j.survey(installed)
}

func (j *Job) rollBack() (err error) {
	for _, undo := range slices.Backward(j.undo) {
		// A control script may have removed a file, or added to a directory.
		if failure := j.await(undo); failure != nil && !errors.Is(failure, abi.ENOENT) && !errors.Is(failure, abi.EEXIST) {
			err = cmp.Or(err, about("undoing the import", failure))
			j.stage.dir, j.stage.strays = "", nil // they may hold the only copy of a replaced file
		}
	}
	return err
}

func (in *installer) installBatches(roles ...role) error {
	for _, b := range in.batches {
		if !slices.Contains(roles, b.role) {
			continue
		}
		if err := in.installBatch(b); err != nil {
			return err
		}
	}
	return nil
}

func (in *installer) installBatch(b batch) (err error) {
	in.batch, in.top = b, place{in.fs.Root(), "/"}
	top := in.top
	for name := range strings.FieldsFuncSeq(b.dir, func(c rune) bool { return c == '/' }) {
		if top, err = in.descend(top, name); err != nil {
			return about(b.dir, err)
		}
	}
	in.top, in.dirs = top, map[string]place{".": top}
	for _, e := range b.entries {
		if err := in.installEntry(e); err != nil {
			return about(path.Join(b.dir, e.name), err)
		}
	}
	// Only now, since filling a directory changes its time. One that was there keeps its attributes.
	for _, e := range b.entries {
		if e.kind == abi.S_IFDIR && in.made[e.node] && e.node != top.node {
			if err := in.setAttributes(e.file); err != nil {
				return about(path.Join(b.dir, e.name), err)
			}
		}
	}
	return nil
}

// enter returns a directory of the batch, making it and those above it as needed.
func (in *installer) enter(name string) (place, error) {
	if known, ok := in.dirs[name]; ok {
		return known, nil
	}
	parent, err := in.enter(path.Dir(name))
	if err != nil {
		return parent, err
	}
	dir, err := in.descend(parent, path.Base(name))
	switch {
	case err != nil:
		return dir, err
	case !strings.HasPrefix(dir.path+"/", strings.TrimSuffix(in.top.path, "/")+"/"):
		return dir, refuse(Unsafe, "the symbolic link %q leads out of the target folder", name)
	case dir.node.Mount().Type == "hostfs" && dir.node.Mount().Dev != in.top.node.Mount().Dev:
		return dir, refuse(Unsafe, "it would be written to the host's folder at %s", dir.node.Mount().Path)
	}
	in.dirs[name] = dir
	return dir, nil
}

// descend returns a directory in another, which it makes if it is missing.
func (in *installer) descend(parent place, name string) (dir place, err error) {
	c := parent.caller()
	dir.path = path.Join(parent.path, name)
	dir.node, err = awaitValue(in.Job, func() (vfs.Node, error) { return in.fs.LookupLink(c, name) })
	switch {
	case errors.Is(err, abi.ENOENT):
		f := newFile(abi.S_IFDIR)
		f.mode = 0o755
		f.uid, f.gid = in.defaultOwner(in.role)
		if err = in.countDirectory(); err == nil {
			err = in.create(parent, name, f)
		}
		return place{f.node, dir.path}, err
	case err != nil:
		return dir, err
	case !dir.node.IsDir():
		err = in.await(func() (err error) {
			if dir.node, err = in.fs.LookupDir(c, name); err == nil {
				dir.path, err = in.fs.Path(superuser, dir.node)
			}
			return err
		})
		if errors.Is(err, abi.ENOENT) || errors.Is(err, abi.ELOOP) {
			return dir, refuse(Unsafe, "the symbolic link %q leads to no folder within the target", name)
		} else if err != nil {
			return dir, about(name, err)
		}
	}
	in.hold(dir.node)
	return dir, nil
}

// countDirectory bounds the directories that long names imply.
func (in *installer) countDirectory() error {
	if in.madeDirs++; in.madeDirs > MaxFiles {
		return refuse(TooLarge, "it makes more than the limit of %d folders", MaxFiles)
	}
	return nil
}

func (in *installer) installEntry(e entry) error {
	if e.kind == abi.S_IFDIR {
		dir, err := in.enter(e.name)
		e.node = dir.node
		return err
	}
	parent, err := in.enter(path.Dir(e.name))
	if err != nil {
		return err
	}
	if e.linkTo != "" && e.node.IsZero() {
		if e.node, err = in.findOriginal(e.linkTo); err != nil {
			return about("its link to /"+e.linkTo, err)
		}
	}
	name := path.Base(e.name)
	if err := in.moveAside(parent, name, e.file); err != nil {
		return err
	}
	in.installed = append(in.installed, entry{path.Join(parent.path, name), e.file})
	return in.create(parent, name, e.file)
}

func (in *installer) findOriginal(name string) (vfs.Node, error) {
	dir, err := in.enter(path.Dir(name))
	if err != nil {
		return vfs.Node{}, err
	}
	node, err := awaitValue(in.Job, func() (vfs.Node, error) { return in.fs.LookupLink(dir.caller(), path.Base(name)) })
	if err != nil {
		return node, err
	}
	return in.hold(node), nil
}

// moveAside makes room for a file, keeping the one that was there until the import has succeeded.
func (in *installer) moveAside(parent place, name string, f *file) error {
	c := parent.caller()
	old, err := awaitValue(in.Job, func() (vfs.Node, error) { return in.fs.LookupLink(c, name) })
	switch {
	case errors.Is(err, abi.ENOENT):
		return nil
	case err != nil:
		return err
	case old.IsDir():
		return abi.EISDIR
	}
	if in.options.NoReplace && !in.made[old] {
		if same, err := in.isSame(in.hold(old), f); err != nil {
			return err
		} else if !same {
			in.clashes = append(in.clashes, path.Join(parent.path, name))
		}
	}
	aside, err := in.stagePath()
	if err != nil {
		return err
	}
	if old.Mount().Dev != in.fs.Root().Mount().Dev {
		aside = path.Join(parent.path, path.Base(in.stage.dir)+"-"+strconv.Itoa(in.stage.count))
		in.stage.strays = append(in.stage.strays, aside)
	}
	if err := in.await(func() error { return in.fs.Rename(c, name, aside) }); err != nil {
		return err
	}
	in.undo = append(in.undo, func() error { return in.fs.Rename(c, aside, name) })
	return nil
}

func (in *installer) isSame(old vfs.Node, f *file) (bool, error) {
	stat, err := awaitValue(in.Job, old.Stat)
	switch {
	case err != nil || old == f.node || old.Type() != f.kind:
		return old == f.node, err
	case f.kind == abi.S_IFLNK:
		target, err := awaitValue(in.Job, old.Readlink)
		return target == f.target, err
	case f.kind != abi.S_IFREG || stat.Size != f.data.size:
		return f.kind != abi.S_IFREG, nil
	}
	parts := [2][]byte{make([]byte, min(stat.Size, copySize)), make([]byte, min(stat.Size, copySize))}
	for offset := int64(0); offset < stat.Size; offset += copySize {
		for i, node := range []vfs.Node{old, f.data.node} {
			if err := in.await(func() error { _, err := node.ReadAt(parts[i], offset); return err }); err != nil {
				return false, err
			}
		}
		if !bytes.Equal(parts[0], parts[1]) {
			return false, nil
		}
	}
	return true, nil
}

// create gives a file a name that is vacant.
func (in *installer) create(parent place, name string, f *file) error {
	c, isLink, mustCopy := parent.caller(), !f.node.IsZero(), false
	err := in.await(func() (err error) {
		switch {
		case isLink:
			return in.fs.LinkNode(c, f.node, name)
		case f.kind == abi.S_IFLNK:
			return in.fs.Symlink(c, f.target, name)
		case f.kind == abi.S_IFDIR:
			return in.fs.Mkdir(c, name, 0o700)
		case f.kind == abi.S_IFREG:
			if err = in.fs.Rename(c, f.data.staged, name); !errors.Is(err, abi.EXDEV) {
				return err
			}
			mustCopy = true
		}
		_, err = in.fs.Mknod(c, name, f.kind|0o600, f.device)
		return err
	})
	if err != nil {
		return err
	}
	in.undo = append(in.undo, func() error {
		if f.kind == abi.S_IFDIR {
			return in.fs.Rmdir(c, name)
		}
		return in.fs.Unlink(c, name)
	})
	if isLink {
		return nil
	}
	if f.node, err = awaitValue(in.Job, func() (vfs.Node, error) { return in.fs.LookupLink(c, name) }); err != nil {
		return err
	}
	if in.made[in.hold(f.node)] = true; mustCopy {
		if _, err := in.fill(f.node, f.data.reader(), f.data.size); err != nil {
			return err
		}
	}
	return in.setAttributes(f)
}

func (in *installer) setAttributes(f *file) error {
	err := in.await(func() error {
		err := cmp.Or(f.node.Chown(superuser, uint32(f.uid), uint32(f.gid)), f.node.Chmod(superuser, uint32(f.mode)))
		if when := f.modTime.Unix(); err == nil && when >= 0 && when <= math.MaxInt32 {
			err = f.node.Utimes(superuser, &vfs.Times{Atime: f.modTime.UnixNano(), Mtime: f.modTime.UnixNano()})
		}
		return err
	})
	if errors.Is(err, abi.EPERM) && f.node.Mount().Type == "hostfs" {
		return nil // a host's folder cannot hold every attribute
	}
	return err
}
