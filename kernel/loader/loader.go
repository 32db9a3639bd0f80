// Package loader maps HP-UX programs into an address space and links them with their shared libraries.
//
// A program's own start-up code maps /usr/lib/dld.sl, which asks for the linking through one private system call;
// the kernel hands that call to Loader.Call. Any method can fail with an error from a File, a FileSystem or guest
// memory. Such an error is returned wrapped, and the call can then be repeated.
package loader

import (
	"io"

	"github.com/quadrant-emu/quadrant/cpu/mem"
)

// Limits on what one process may load.
const (
	MaxLibraries     = 256
	maxInitializers  = 1 << 12 // waiting to be called
	maxOpens         = 1 << 14 // paths tried in one call
	maxLookUps       = 1 << 26 // imports and relocations in one call, times the modules searched for each
	maxSearchFolders = 256
	maxVariable      = 64 << 10 // bytes of SHLIB_PATH
	maxPath          = 1024
)

// The layout of the address space.
const (
	libraryTextLow  = 0xc0010000
	libraryTextHigh = 0xef000000
	libraryDataLow  = 0x40000000
	libraryDataHigh = 0x7b000000 // library data goes downward from here
)

// Identity tells files apart, and one content of a file from the next.
type Identity struct {
	Device, Inode uint64
	Version       uint64 // differs after any change to the file's bytes
}

func (id Identity) sameFile(other Identity) bool {
	return id.Device == other.Device && id.Inode == other.Inode
}

// A File is a regular file of the guest. The loader does not keep it beyond the call that got it.
type File interface {
	io.ReaderAt
	Size() int64
	Identity() Identity
	// Object returns the file's pages. It should be the same object each time, so that processes share text.
	Object() *mem.Object
}

// A FileSystem finds files as one process sees them: from its root and working directory, with its permissions.
type FileSystem interface {
	// Open returns an error that matches fs.ErrNotExist or fs.ErrPermission if path is not a regular file that
	// the process can read. The search for a library goes on after those, and stops at any other.
	Open(path string) (File, error)
}

// Options configures New.
type Options struct {
	// CachedFiles is how many parsed files to keep. Zero means 64.
	CachedFiles int
}

// A Loader holds what the processes of one machine share: parsed files, and the address of each library's text.
// All of it is a cache, which a saved machine does not need.
type Loader struct {
	options  Options
	images   map[Identity]*image
	clock    uint64 // counts uses of images, for eviction
	nextText uint32
}

// New returns a loader with nothing cached.
func New(options Options) *Loader {
	if options.CachedFiles <= 0 {
		options.CachedFiles = 64
	}
	return &Loader{options: options, images: map[Identity]*image{}, nextText: libraryTextLow}
}
