package loader

import (
	"fmt"

	"github.com/quadrant-emu/quadrant/cpu/mem"
	"github.com/quadrant-emu/quadrant/format/som"
)

// ExecOptions describes the program given to Exec.
type ExecOptions struct {
	// Path is the program's absolute path, for messages and for finding libraries that lie beside it.
	Path string
	// SetID makes the search for libraries ignore SHLIB_PATH, the program's folder and relative paths.
	SetID bool
	// SearchPath is the value of SHLIB_PATH, for start-up code that gives dld.sl no environment, as HP-UX 8's.
	SearchPath string
}

// Exec maps a program into an empty space: text, data, bss, and page 0 unless the program traps nil pointers.
// If the file is at fault, the error is a *som.Error. After any error the space is of no further use.
func (l *Loader) Exec(space *mem.Space, file File, options ExecOptions) (*Process, error) {
	im, err := l.image(file)
	if err != nil {
		return nil, err
	}
	if err := checkProgram(im); err != nil {
		return nil, err
	}
	m := module{image: im, id: file.Identity(), path: options.Path, text: im.Text.Addr, data: im.Data.Addr}
	if err := mapModule(space, file, &m); err != nil {
		return nil, err
	}
	if im.Flags&som.TRAP_NIL_PTRS == 0 && im.Text.Addr >= mem.PageSize {
		if err := space.Map(mem.Region{Length: mem.PageSize, Prot: mem.Read, Name: "page zero"}); err != nil {
			return nil, err
		}
	}
	return &Process{
		Entry: im.Entry, DP: im.DP, TextSize: im.Text.Size, DataStart: m.data, Break: m.data + im.dataSize(),
		secure: options.SetID, searchPath: options.SearchPath[:min(len(options.SearchPath), maxVariable)], modules: []module{m},
	}, nil
}

func checkProgram(im *image) error {
	switch {
	case !im.Magic.IsProgram():
		return &som.Error{Problem: som.Unsupported, Detail: fmt.Sprintf("an HP-UX %v, not a program", im.Magic)}
	case im.Data.Addr+im.dataSize() > libraryDataHigh:
		return &som.Error{Problem: som.Unsupported, Detail: fmt.Sprintf("its data goes beyond the limit of %#x", libraryDataHigh)}
	case pageUp(im.Text.End()) > im.Data.Addr && !im.Magic.WritableText():
		return &som.Error{Problem: som.Corrupt, Detail: "the file is damaged: its text and data share a page"}
	}
	return nil
}

func pageDown(addr uint32) uint32 { return addr &^ mem.PageMask }
func pageUp(addr uint32) uint32   { return pageDown(addr + mem.PageMask) }

// check turns a fault into an error, which a nil *mem.Fault would not do by itself.
func check(fault *mem.Fault) error {
	if fault != nil {
		return fault
	}
	return nil
}

// mapModule maps a module's segments at m.text and m.data, which must be free.
func mapModule(space *mem.Space, file File, m *module) error {
	const anyAccess = mem.Read | mem.Write | mem.Exec
	im := m.image
	textProt := mem.Read | mem.Exec
	if im.Magic.WritableText() {
		textProt = anyAccess
	}
	if err := mapSegment(space, file, im.Text, mem.Region{Addr: m.text, Prot: textProt, Name: m.path}); err != nil {
		return err
	}
	if err := mapSegment(space, file, im.Data, mem.Region{Addr: m.data, Prot: anyAccess, Name: m.path}); err != nil {
		return err
	}
	end := m.data + im.Data.Size
	if _, mapped := space.RegionAt(end); mapped && end != pageUp(end) {
		// The rest of the last page holds whatever came next in the file.
		if fault := space.Write(end, make([]byte, pageUp(end)-end)); fault != nil {
			return fault
		}
		end = pageUp(end)
	}
	if length := int64(m.data+im.dataSize()) - int64(pageDown(end)); length > 0 {
		return space.Map(mem.Region{Addr: pageDown(end), Length: uint32(length), Prot: anyAccess, Name: m.path})
	}
	return nil
}

// mapSegment maps a segment at region.Addr: from the file's pages if they line up, and otherwise as a copy.
func mapSegment(space *mem.Space, file File, s som.Segment, region mem.Region) error {
	if s.Size == 0 {
		return nil
	}
	addr := region.Addr
	region.Addr = pageDown(addr)
	_, sharesPage := space.RegionAt(addr)
	if sharesPage {
		region.Addr += mem.PageSize
	}
	region.Length = pageUp(addr+s.Size) - region.Addr
	if !sharesPage && (s.Offset-addr)&mem.PageMask == 0 {
		region.Object, region.Offset = file.Object(), int64(pageDown(s.Offset))
		return space.Map(region)
	}
	if region.Length > 0 {
		if err := space.Map(region); err != nil {
			return err
		}
	}
	const piece = 1 << 20
	for done := uint32(0); done < s.Size; done += piece {
		content, err := readAt(file, int64(s.Offset)+int64(done), int(min(piece, s.Size-done)))
		if err != nil {
			return err
		}
		if fault := space.Poke(addr+done, content); fault != nil {
			return fault
		}
	}
	return nil
}

// span returns the bytes in the pages that size bytes at addr touch, and at least one page.
func span(addr, size uint32) uint32 { return pageUp(addr&mem.PageMask + max(size, 1)) }

// placeText finds room for a library's text, at the address that it has in other processes if that is free.
func (l *Loader) placeText(space *mem.Space, im *image) (addr uint32, ok bool) {
	length := span(im.Text.Addr, im.Text.Size)
	if length > libraryTextHigh-libraryTextLow {
		return 0, false
	}
	if im.textPage == 0 {
		if length > libraryTextHigh-l.nextText {
			l.nextText = libraryTextLow
		}
		im.textPage = l.nextText
		l.nextText += length
	}
	if addr, ok = space.FindFree(im.textPage, libraryTextHigh, length); !ok {
		addr, ok = space.FindFree(libraryTextLow, libraryTextHigh, length)
	}
	return addr + im.Text.Addr&mem.PageMask, ok
}

// placeData finds the highest free pages for private data, which leaves the most room for the heap.
func placeData(space *mem.Space, length uint32) (addr uint32, ok bool) {
	regions := space.Regions()
	top := uint32(libraryDataHigh)
	for i := len(regions) - 1; i >= 0 && regions[i].End()+uint64(length) > uint64(top); i-- {
		top = min(top, regions[i].Addr)
	}
	return top - length, int64(top)-int64(length) >= libraryDataLow
}

// unmapModule removes a library's segments.
func unmapModule(space *mem.Space, m *module) {
	// Unmap refuses only to split a region when there are too many, and then the pages may as well stay.
	_ = space.Unmap(pageDown(m.text), span(m.text, m.image.Text.Size))
	_ = space.Unmap(pageDown(m.data), span(m.data, m.image.dataSize()))
}
