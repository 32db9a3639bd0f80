package loader

import (
	"fmt"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// The flags of shl_load(3X), and one of our own for dlopen.
const (
	bindDeferred = 0x01
	bindFirst    = 0x04
	bindNonfatal = 0x08
	bindNoStart  = 0x10
	dynamicPath  = 0x80
	bindLocal    = 0x40000000
)

// guestString reads a name that the guest has passed.
func (k *link) guestString(addr uint32, limit int) (string, error) {
	text, fault := k.space.ReadString(addr, limit)
	if fault != nil && fault.Cause == mem.TooLong {
		return "", refuse(abi.ENAMETOOLONG, "A name is longer than %d bytes", limit)
	}
	return text, check(fault)
}

// open loads a library at run time and returns its handle. Without a path, that is the program's.
func (k *link) open(pathAddr, flags uint32) (uint32, error) {
	if pathAddr == 0 {
		return k.program().text, nil
	}
	name, err := k.guestString(pathAddr, maxPath)
	if err != nil {
		return 0, err
	}
	paths := []string{name}
	if flags&dynamicPath != 0 || !strings.Contains(name, "/") {
		paths = k.candidates(k.program(), som.Library{Path: name, Searchable: flags&dynamicPath != 0})
	}
	file, path, err := k.openFirst(paths)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", name, err)
	}
	if file == nil {
		return 0, refuse(abi.ENOENT, "Can't find shared library %s", shown(name))
	}
	known := len(k.modules)
	handle, err := k.load(file, path)
	if err != nil {
		return 0, err
	}
	for _, member := range k.closure(handle) {
		m, isNew := k.byHandle(member), slices.Contains(k.added, member)
		m.local = flags&bindLocal != 0 && (isNew || m.local)
		if isNew {
			m.quiet = flags&bindNoStart != 0
		}
	}
	if flags&bindFirst != 0 {
		k.modules = slices.Concat(k.modules[known:], k.modules[:known])
	}
	k.byHandle(handle).opens++
	return handle, k.bindNew(handle, k.added, flags&(bindDeferred|bindNonfatal) == 0)
}

// unused returns the handles of the libraries that nothing holds, each before those it depends on.
func (k *link) unused() []uint32 {
	var roots, all []uint32
	for i := range k.modules {
		m := &k.modules[i]
		if all = append(all, m.text); m.opens > 0 || m.isProgram() {
			roots = append(roots, m.text)
		}
	}
	held := k.closure(roots...)
	unused := slices.DeleteFunc(k.closure(all...), func(handle uint32) bool { return slices.Contains(held, handle) })
	slices.Reverse(unused)
	return unused
}

// close undoes one open. Libraries that are then unused get their terminators queued, and stay until sweep.
func (k *link) close(handle uint32) error {
	m, err := k.module(handle)
	if err != nil || m.isProgram() {
		return err
	}
	m.opens = max(0, m.opens-1)
	for _, unused := range k.unused() {
		if err := k.queueFini(k.byHandle(unused), true); err != nil {
			return err
		}
	}
	return nil
}

// sweep unmaps the unused libraries.
func (k *link) sweep() {
	for _, handle := range k.unused() {
		unmapModule(k.space, k.byHandle(handle))
		k.modules = slices.DeleteFunc(k.modules, func(m module) bool { return m.text == handle })
	}
}

// programHandle is PROG_HANDLE.
const programHandle = 0xfffffffe

// module returns the module for a handle that the guest has passed.
func (k *link) module(handle uint32) (*module, error) {
	if handle == programHandle {
		return k.program(), nil
	}
	if m := k.byHandle(handle); m != nil {
		return m, nil
	}
	return nil, refuse(abi.EINVAL, "%#x is not the handle of a loaded library", handle)
}
