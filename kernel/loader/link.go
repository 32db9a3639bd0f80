package loader

import (
	"errors"
	"fmt"
	"slices"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// A refusal is a failure that the guest is told about, unlike one of a file system or of memory.
type refusal struct {
	errno       abi.Errno
	message     string
	explanation string // follows the message if the process cannot go on
}

func (r *refusal) Error() string { return r.message }

func refuse(errno abi.Errno, format string, args ...any) error {
	return &refusal{errno: errno, message: fmt.Sprintf(format, args...)}
}

// A link is one change to a process. It works on a copy of the state, so that a failure leaves none of it behind.
type link struct {
	*Process
	loader *Loader
	space  *mem.Space // nil when only planning
	files  FileSystem
	added  []uint32 // handles of the libraries that it has mapped
	pages  []uint32 // of plabels that it has mapped

	opens, lookUps int64 // work so far, which files could otherwise make endless
}

// undo unmaps what the link has mapped.
func (k *link) undo() {
	for _, handle := range k.added {
		unmapModule(k.space, k.byHandle(handle))
	}
	for _, page := range k.pages {
		_ = k.space.Unmap(page, mem.PageSize) // as in unmapModule
	}
}

// load maps a library and those it depends on, depth first as HP's dld.sl does, and returns its handle.
func (k *link) load(file File, path string) (uint32, error) {
	id := file.Identity()
	if i := slices.IndexFunc(k.modules, func(m module) bool { return m.id.sameFile(id) }); i >= 0 {
		return k.modules[i].text, nil
	}
	im, err := k.loader.image(file)
	switch {
	case som.ProblemOf(err) != 0:
		return 0, refuse(abi.ENOEXEC, "Can't load shared library %s: %v", shown(path), err)
	case err != nil:
		return 0, fmt.Errorf("%s: %w", path, err)
	case !im.Magic.IsLibrary():
		return 0, refuse(abi.ENOEXEC, "Can't load shared library %s: it is a program", shown(path))
	case len(k.modules) > MaxLibraries:
		return 0, refuse(abi.ENOMEM, "Can't load shared library %s: the limit is %d libraries", shown(path), MaxLibraries)
	}
	m := module{image: im, id: id, path: path}
	if err := k.place(file, &m); err != nil {
		return 0, err
	}
	return m.text, k.loadDependencies(m.text)
}

// place gives a library its addresses, maps it, and adds it to the process.
func (k *link) place(file File, m *module) error {
	if k.space == nil {
		m.text = libraryTextLow + uint32(len(k.modules))
		k.modules = append(k.modules, *m)
		return nil
	}
	noRoom := func() error {
		return refuse(abi.ENOMEM, "Can't load shared library %s: no room in the address space", shown(m.path))
	}
	text, textFits := k.loader.placeText(k.space, m.image)
	dataPage, dataFits := placeData(k.space, span(m.image.Data.Addr, m.image.dataSize()))
	if !textFits || !dataFits {
		return noRoom()
	}
	m.text, m.data = text, dataPage+m.image.Data.Addr&mem.PageMask
	k.modules = append(k.modules, *m)
	k.added = append(k.added, m.text)
	err := mapModule(k.space, file, m)
	if errors.Is(err, mem.ErrTooManyRegions) {
		return noRoom()
	}
	return err
}

// loadDependencies loads what a module lists. One that is not found is only noted: programs list libraries that
// they never call, and a call that does need it fails with its name.
func (k *link) loadDependencies(handle uint32) error {
	libraries := k.byHandle(handle).image.Dynamic.Libraries
	if len(libraries) > MaxLibraries {
		return refuse(abi.ENOEXEC, "%s lists more than %d libraries", shown(k.byHandle(handle).path), MaxLibraries)
	}
	for _, library := range libraries {
		file, path, err := k.find(k.byHandle(handle), library)
		if err != nil {
			return fmt.Errorf("%s: %w", library.Path, err)
		}
		if file == nil {
			if !slices.Contains(k.missing, library.Path) && len(k.missing) < MaxLibraries {
				k.missing = append(k.missing, library.Path)
			}
			continue
		}
		need, err := k.load(file, path)
		if err != nil {
			return err
		}
		m := k.byHandle(handle)
		m.needs = append(m.needs, need)
	}
	return nil
}

// start loads and binds everything that the program lists.
func (k *link) start() error {
	program := k.program()
	if program.image.Dynamic == nil || k.binder == 0 {
		return refuse(abi.EINVAL, "%s is not dynamically linked", shown(program.path))
	}
	handle := program.text
	if err := k.loadDependencies(handle); err != nil {
		return err
	}
	return k.bindNew(handle, append(slices.Clone(k.added), handle), false)
}

// bindNew binds the modules that came with root, and queues their initializers, dependencies first.
func (k *link) bindNew(root uint32, handles []uint32, immediate bool) error {
	for _, handle := range handles {
		k.byHandle(handle).group = root
	}
	for _, handle := range handles {
		if err := k.bind(k.byHandle(handle), immediate); err != nil {
			return err
		}
	}
	for _, handle := range k.closure(root) {
		if !slices.Contains(handles, handle) {
			continue
		}
		if err := k.queueLoading(k.byHandle(handle)); err != nil {
			return err
		}
	}
	return nil
}
