package fsimage

import (
	"fmt"
	"maps"
	"slices"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// Removal returns the File with which a layer hides a name of the images below it.
func Removal(path string) File { return File{Path: path, Mode: abi.S_IFSOCK, Rdev: removalMark} }

// removalMark is a device number, which a socket never has.
const removalMark = 0xffffffff

func (inode *Inode) isRemoval() bool { return inode.Mode == abi.S_IFSOCK && inode.Rdev == removalMark }

// Layer is an image to lay over another.
type Layer struct {
	Image *Image
	// OnDamage is called, on any goroutine, for each chunk that fails its checksum.
	OnDamage func(Hash)
}

// Overlay returns the tree that layers make when they are laid over base, in order. Directories of the
// same path merge, under the attributes of the uppermost; any other name hides what lies below it.
// A chunk that several images have is read from the lowest.
func Overlay(base *Image, layers ...Layer) (*Image, error) {
	if len(layers) == 0 {
		return base, nil
	}
	o := newOverlay(append([]Layer{{Image: base}}, layers...))
	var roots []origin
	for i := range o.layers {
		roots = append(roots, origin{layer: i})
		o.addChunks(&o.layers[i])
	}
	// Breadth first, which gives the entries the order that an image has.
	for queue := [][]origin{roots}; len(queue) > 0; queue = queue[1:] {
		dir := o.number(queue[0])
		stacks := o.children(queue[0])
		for _, name := range slices.Sorted(maps.Keys(stacks)) {
			stack := stacks[name]
			o.merged.Entries = append(o.merged.Entries, Entry{Dir: dir, Name: name, Inode: o.number(stack)})
			if o.inode(stack[0]).isDir() {
				queue = append(queue, stack)
			}
		}
	}
	if len(o.merged.Entries) > MaxNames {
		return nil, fmt.Errorf("the images together have more than %d names", MaxNames)
	}
	return o.merged, nil
}

// An origin is an inode of one of the images. A stack of them, lowest first, makes an inode of the overlay.
type origin struct{ layer, inode int }

type overlay struct {
	layers  []Layer
	merged  *Image
	numbers map[origin]int
}

// newOverlay makes room for everything at once, since a machine's start waits for it.
func newOverlay(layers []Layer) *overlay {
	chunks, inodes := 0, 0
	for _, layer := range layers {
		chunks, inodes = chunks+len(layer.Image.Chunks), inodes+len(layer.Image.Inodes)
	}
	merged := &Image{
		Inodes: make([]Inode, 0, inodes), Entries: make([]Entry, 0, inodes), Chunks: make([]Chunk, 0, chunks),
		byHash: make(map[Hash]*Chunk, chunks), owners: make(map[Hash]*Layer, chunks),
	}
	return &overlay{layers: layers, merged: merged, numbers: make(map[origin]int, inodes)}
}

func (o *overlay) inode(at origin) *Inode { return &o.layers[at.layer].Image.Inodes[at.inode] }

func (o *overlay) addChunks(layer *Layer) {
	for i := range layer.Image.Chunks {
		if chunk := &layer.Image.Chunks[i]; !o.merged.Has(chunk.Hash) {
			o.merged.byHash[chunk.Hash], o.merged.owners[chunk.Hash] = chunk, layer
			o.merged.Chunks = append(o.merged.Chunks, *chunk)
		}
	}
}

// number returns the overlay's inode for a stack, adding it on first sight.
func (o *overlay) number(stack []origin) int {
	top := stack[len(stack)-1]
	number, ok := o.numbers[top]
	if !ok {
		number = len(o.merged.Inodes)
		o.numbers[top], o.merged.Inodes = number, append(o.merged.Inodes, *o.inode(top))
	}
	return number
}

// children returns the stack of each name in a stack of directories.
func (o *overlay) children(dirs []origin) map[string][]origin {
	stacks := map[string][]origin{}
	for _, dir := range dirs {
		entries := o.layers[dir.layer].Image.Entries
		first, _ := slices.BinarySearchFunc(entries, dir.inode, func(e Entry, dir int) int { return e.Dir - dir })
		for _, entry := range entries[first:] {
			if entry.Dir != dir.inode {
				break
			}
			child, below := origin{dir.layer, entry.Inode}, stacks[entry.Name]
			switch {
			case o.inode(child).isRemoval():
				delete(stacks, entry.Name)
			case o.inode(child).isDir() && below != nil && o.inode(below[0]).isDir():
				stacks[entry.Name] = append(below, child)
			default:
				stacks[entry.Name] = []origin{child}
			}
		}
	}
	return stacks
}
