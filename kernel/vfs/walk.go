package vfs

import (
	"errors"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// place is where a path leads: a name in a directory, which may not exist yet.
type place struct {
	dir   Node
	name  string // "." for a path of only slashes
	node  Node   // zero if the name is free
	slash bool   // a trailing slash demands a directory
}

func (p place) isDots() bool { return p.name == "." || p.name == ".." }

// lastLink says what walk does with a symbolic link in the last component.
type lastLink int

const (
	keepLink    lastLink = iota // the call acts on the name itself
	inspectLink                 // as lstat(2): followed only before a slash
	followLink
)

// Root returns the root directory.
func (fs *FS) Root() Node { return fs.mounts[0].root }

func (fs *FS) rootOf(c *Caller) Node {
	if c.Root.IsZero() {
		return fs.Root()
	}
	return c.Root
}

// walk resolves a path. Only the last component may be missing.
func (fs *FS) walk(c *Caller, path string, last lastLink) (place, error) {
	if err := checkPath(path); err != nil {
		return place{}, err
	}
	root := fs.rootOf(c)
	dir := c.Dir
	if dir.IsZero() {
		dir = root
	}
	for links := 0; ; {
		if path[0] == '/' {
			dir = root
			if path = strings.TrimLeft(path, "/"); path == "" {
				return place{dir: dir, name: ".", node: dir}, nil
			}
		}
		name, rest, slash := strings.Cut(path, "/")
		rest = strings.TrimLeft(rest, "/")
		node, err := dir.step(c, root, name)
		if rest == "" && errors.Is(err, abi.ENOENT) && !dir.removed() {
			return place{dir: dir, name: name, slash: slash}, nil
		}
		if err != nil {
			return place{}, err
		}
		follows := rest != "" || last == followLink || last == inspectLink && slash
		if follows && node.Type() == abi.S_IFLNK {
			if links++; links > MaxSymlinks {
				return place{}, abi.ELOOP
			}
			if path, err = node.expand(path[len(name):]); err != nil {
				return place{}, err
			}
			continue
		}
		if rest == "" {
			return place{dir: dir, name: name, node: node, slash: slash}, nil
		}
		dir, path = node, rest
	}
}

func checkPath(path string) error {
	switch {
	case path == "":
		return abi.ENOENT
	case len(path) > MaxPath:
		return abi.ENAMETOOLONG
	case strings.IndexByte(path, 0) >= 0:
		return abi.EINVAL
	}
	return nil
}

// expand returns what is left to walk once the symbolic link n is replaced by its target.
func (n Node) expand(rest string) (string, error) {
	target, err := n.inode.Readlink()
	if err != nil {
		return "", err
	}
	if target == "" {
		return "", abi.ENOENT
	}
	path := target + rest
	return path, checkPath(path)
}

// step looks up one component in n, crossing mount points in either direction.
func (n Node) step(c *Caller, root Node, name string) (Node, error) {
	if !n.IsDir() {
		return Node{}, abi.ENOTDIR
	}
	if err := n.permits(c, MayExecute); err != nil {
		return Node{}, err
	}
	switch {
	case len(name) > MaxName:
		return Node{}, abi.ENAMETOOLONG
	case name == ".":
		return n, nil
	case name == "..":
		parent, _, err := n.up(root)
		return parent.uncover(), err
	}
	inode, err := n.inode.Lookup(name)
	if err != nil {
		return Node{}, err
	}
	return n.mount.node(inode).uncover(), nil
}

// up returns a directory's parent and its name there. At the top it returns the top and no name.
func (n Node) up(root Node) (Node, string, error) {
	for n != root && n == n.mount.root && !n.mount.point.IsZero() {
		n = n.mount.point
	}
	if n == root || n == n.mount.root {
		return n, "", nil
	}
	parent, name := n.inode.Parent()
	if parent == nil {
		return Node{}, "", abi.ENOENT
	}
	return Node{n.mount, parent}, name, nil
}

// existing is walk for a path that must lead to a file.
func (fs *FS) existing(c *Caller, path string, last lastLink) (place, error) {
	p, err := fs.walk(c, path, last)
	switch {
	case err != nil:
		return place{}, err
	case p.node.IsZero():
		return place{}, abi.ENOENT
	case p.slash && !p.node.IsDir():
		return place{}, abi.ENOTDIR
	}
	return p, nil
}

// Lookup returns the file that a path names, following symbolic links.
func (fs *FS) Lookup(c *Caller, path string) (Node, error) {
	p, err := fs.existing(c, path, followLink)
	return p.node, err
}

// LookupLink is Lookup, except that it returns a symbolic link in the last component itself.
func (fs *FS) LookupLink(c *Caller, path string) (Node, error) {
	p, err := fs.existing(c, path, inspectLink)
	return p.node, err
}

// LookupDir returns a directory that the caller may search, as chdir(2) and chroot(2) need.
func (fs *FS) LookupDir(c *Caller, path string) (Node, error) {
	dir, err := fs.Lookup(c, path)
	if err != nil {
		return Node{}, err
	}
	return dir.step(c, Node{}, ".")
}

// Path returns the absolute path of a directory, as seen from the caller's root.
func (fs *FS) Path(c *Caller, dir Node) (string, error) {
	if !dir.IsDir() {
		return "", abi.ENOTDIR
	}
	root := fs.rootOf(c)
	var names []string
	for length := 0; dir != root; {
		parent, name, err := dir.up(root)
		if err != nil {
			return "", err
		}
		if name == "" && parent != root {
			return "", abi.ENOENT
		}
		if length += 1 + len(name); length > MaxPath {
			return "", abi.ENAMETOOLONG
		}
		if name != "" {
			names = append(names, name)
		}
		dir = parent
	}
	slices.Reverse(names)
	return "/" + strings.Join(names, "/"), nil
}
