package exhibit

// This file takes in the snapshot that an exhibit goes on from.

import (
	"errors"
	"path"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

func (p *packer) readSnapshot() (err error) {
	m := p.Manifest
	if m.Snapshot == "" {
		return nil
	}
	if p.snapshot, err = m.draft.readFile("snapshot", m.Snapshot); err != nil {
		return m.draft.mistake("snapshot", "%w", err)
	}
	return nil
}

// addSnapshot first restores it on just the images that a visitor gets.
func (p *packer) addSnapshot() error {
	m := p.Manifest
	if m.Snapshot == "" {
		return nil
	}
	tree, err := p.openTree(nil)
	if err != nil {
		return err
	}
	restored, err := p.restore(tree)
	if err == nil {
		err = restored.Close()
	}
	if err := errors.Join(err, tree.Close()); err != nil {
		return err
	}
	stored, err := writeByContent(p.stage.below(imageFolder), "snapshot", p.snapshot)
	m.Snapshot = path.Join(imageFolder, stored)
	return err
}

// enter brings a machine to where the exhibit starts. It returns the files that a snapshot has, and its processes' commands.
func (p *packer) enter(tree *vfs.FS) (files, commands []string, err error) {
	m := p.Manifest
	if m.Snapshot == "" {
		media := rack{Manifest: m, fs: tree}
		return nil, nil, media.mountAll(p.isWhole())
	}
	restored, err := p.restore(tree)
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, restored.Close()) }()
	// The page gives every machine a display, which can be refused until a program has used it.
	if display := restored.Display(); display != nil && (display.Running() || !m.noDisplay) {
		m.Display, m.noDisplay = displayOf(display), false
	}
	for _, process := range restored.Processes() {
		commands = append(commands, process.Command)
	}
	return changedNames(tree, "/", rootDevice(tree)), commands, nil
}

// changedNames lists the files below a folder that are not the images'.
func changedNames(tree *vfs.FS, folder string, device uint32) (names []string) {
	children, _ := tree.ReadDir(superuser, folder) // what cannot be read starts no program
	for _, child := range children {
		switch name := path.Join(folder, child.Name); {
		case !child.Node.Difference().Changed || child.Dev != device:
		case child.Node.IsDir():
			names = append(names, changedNames(tree, name, device)...)
		default:
			names = append(names, name)
		}
	}
	return names
}

func rootDevice(tree *vfs.FS) uint32 {
	// Neither can fail for the root.
	root, _ := tree.Lookup(superuser, "/")
	stat, _ := root.Stat()
	return stat.Dev
}

func (p *packer) restore(tree *vfs.FS) (*kernel.Kernel, error) {
	restored, err := kernel.Restore(kernel.Config{FS: tree}, p.snapshot)
	if err != nil {
		m := p.Manifest
		return nil, m.draft.mistake("snapshot", "%s: %w", m.draft.hostPath("snapshot", m.Snapshot), err)
	}
	return restored.Kernel, nil
}
