package hostfs

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/vfs/internal/driver"
)

// nameable reports whether a name means one entry on the host too.
func nameable(name string) bool {
	return len(name) <= driver.MaxName && !strings.ContainsRune(name, filepath.Separator) && filepath.IsLocal(name)
}

// childPath returns the path of a name in the directory n.
func (n *node) childPath(name string) (string, error) {
	if !nameable(name) {
		return "", abi.EINVAL
	}
	path, err := n.path()
	if path == "." {
		return name, nil
	}
	return path + "/" + name, err
}

func (n *node) child(name string) (*node, string, error) {
	path, err := n.childPath(name)
	if err != nil {
		return nil, "", err
	}
	info, err := n.volume.folder.Lstat(path)
	if err != nil {
		return nil, path, errno(err)
	}
	child := n.volume.nodeFor(identify(info, path), info)
	if child.kind == abi.S_IFDIR && n.within(child) {
		return nil, path, abi.ELOOP // the host has mounted a folder inside itself
	}
	child.parent, child.name = n, name
	return child, path, nil
}

func (n *node) within(dir *node) bool {
	for ; n != nil; n = n.parent {
		if n == dir {
			return true
		}
	}
	return false
}

func (n *node) Lookup(name string) (driver.Inode, error) {
	child, _, err := n.child(name)
	if err != nil {
		return nil, err
	}
	return child, nil
}

func (n *node) Parent() (driver.Inode, string) {
	if n.parent == nil {
		return nil, ""
	}
	return n.parent, n.name
}

func (n *node) ReadDir(position int64, yield func(driver.Entry) bool) error {
	if position == 0 || n.listing == nil {
		if err := n.list(); err != nil {
			return err
		}
	}
	for ; position < int64(len(n.listing)); position++ {
		if entry := n.listing[position]; entry.Name != "" && !yield(entry) {
			break
		}
	}
	return nil
}

// list refreshes the listing. Names that were there before keep their positions.
func (n *node) list() error {
	path, _, err := n.lstat()
	if err != nil {
		return err
	}
	dir, err := n.volume.folder.OpenFile(path, os.O_RDONLY|neverBlock, 0)
	if err != nil {
		return errno(err)
	}
	defer dir.Close()
	infos, err := dir.Readdir(-1)
	if err != nil {
		return errno(err)
	}
	slices.SortFunc(infos, func(a, b fs.FileInfo) int { return strings.Compare(a.Name(), b.Name()) })
	inos := make(map[string]uint32, len(infos))
	for _, info := range infos {
		if path, err := n.childPath(info.Name()); err == nil {
			inos[info.Name()] = n.volume.ino(identify(info, path))
		}
	}
	for i, entry := range n.listing {
		if n.listing[i].Ino = inos[entry.Name]; n.listing[i].Ino == 0 {
			n.listing[i].Name = ""
		}
		delete(inos, entry.Name)
	}
	free := 0
	for _, info := range infos {
		ino, isNew := inos[info.Name()]
		if !isNew {
			continue
		}
		for free < len(n.listing) && n.listing[free].Name != "" {
			free++
		}
		if free == len(n.listing) {
			n.listing = append(n.listing, driver.Entry{})
		}
		n.listing[free] = driver.Entry{Name: info.Name(), Ino: ino, Next: int64(free) + 1}
	}
	return nil
}

func (n *node) Create(name string, attr driver.Attr, target string) (driver.Inode, error) {
	path, err := n.childPath(name)
	if err != nil {
		return nil, err
	}
	folder, permissions := n.volume.folder, fs.FileMode(attr.Mode).Perm()
	g := guise{uid: attr.UID, gid: attr.GID, setID: attr.Mode & (abi.S_ISUID | abi.S_ISGID)}
	kind := attr.Mode & abi.S_IFMT
	var file *os.File
	switch kind {
	case abi.S_IFDIR:
		err = folder.Mkdir(path, permissions)
	case abi.S_IFLNK:
		err = folder.Symlink(target, path)
	case abi.S_IFIFO, abi.S_IFSOCK:
		g.kind = kind
		fallthrough
	case abi.S_IFREG:
		file, err = folder.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, permissions)
	default:
		err = abi.EPERM
	}
	if err != nil {
		return nil, errno(err)
	}
	info, err := folder.Lstat(path)
	if err != nil {
		_ = file.Close() // harmless on nil
		return nil, errno(err)
	}
	// The host may have given out the number of a file that is gone.
	id := identify(info, path)
	delete(n.volume.nodes, id)
	child := n.volume.nodeFor(id, info)
	child.kind, child.parent, child.name, child.holds = kind, n, name, 1
	child.file, child.writable = file, true
	child.setGuise(g)
	if kind != abi.S_IFLNK && (info.Mode().Perm() != permissions || attr.Mode&abi.S_ISVTX != 0) {
		_ = child.chmod(attr.Mode) // the guest's mask counts, not the host's; some hosts keep no modes
	}
	return child, nil
}

func (n *node) Link(name string, file driver.Inode) error {
	from, _, err := file.(*node).lstat()
	if err != nil {
		return err
	}
	to, err := n.childPath(name)
	if err != nil {
		return err
	}
	return errno(n.volume.folder.Link(from, to))
}

func (n *node) Remove(name string) error {
	child, path, err := n.child(name)
	if err != nil {
		return err
	}
	return child.unname(func() error { return n.volume.folder.Remove(path) })
}

// unname runs an operation that takes away the name that n was last seen under.
func (n *node) unname(operation func() error) error {
	attr, err := n.Stat()
	if err != nil {
		return err
	}
	if err := operation(); err != nil {
		return errno(err)
	}
	n.parent = nil
	if attr.Nlink <= 1 || n.kind == abi.S_IFDIR {
		delete(n.volume.nodes, n.id)
		delete(n.volume.guises, n.id)
	}
	return nil
}

func (n *node) Rename(name string, newDir driver.Inode, newName string) error {
	dir := newDir.(*node)
	child, from, err := n.child(name)
	if err != nil {
		return err
	}
	replaced, to, err := dir.child(newName)
	if to == "" {
		return err
	}
	rename := func() error {
		// os.Root will not rename over a directory, even an empty one.
		if replaced != nil && replaced.kind == abi.S_IFDIR {
			if err := n.volume.folder.Remove(to); err != nil {
				return err
			}
		}
		return n.volume.folder.Rename(from, to)
	}
	if replaced != nil {
		err = replaced.unname(rename)
	} else {
		err = errno(rename())
	}
	if err == nil {
		child.parent, child.name = dir, newName
	}
	return err
}
