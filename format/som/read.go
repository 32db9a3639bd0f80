package som

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// A reader takes bounded pieces from a file. After its first failure it returns nothing, and err says why.
type reader struct {
	source    io.ReaderAt
	size      int64
	nameBytes int
	err       error
}

func (r *reader) fail(problem Problem, format string, args ...any) {
	if r.err == nil {
		r.err = &Error{Problem: problem, Detail: fmt.Sprintf(format, args...)}
	}
}

func (r *reader) corrupt(format string, args ...any) {
	r.fail(Corrupt, "the file is damaged: "+format, args...)
}

func (r *reader) holds(what string, offset, length int64) bool {
	if length > 0 && offset+length > r.size {
		r.corrupt("its %s lies beyond the end of the file", what)
	}
	return r.err == nil
}

func (r *reader) bytes(what string, offset, length int64) []byte {
	if length == 0 || !r.holds(what, offset, length) {
		return nil
	}
	if length > MaxTableSize {
		r.fail(Unsupported, "its %s is larger than the limit of %d MiB", what, MaxTableSize>>20)
		return nil
	}
	data := make([]byte, length)
	if n, err := r.source.ReadAt(data, offset); n < len(data) {
		if err == nil {
			err = io.ErrUnexpectedEOF
		}
		r.err = fmt.Errorf("reading the %s: %w", what, err)
		return nil
	}
	return data
}

// records reads a table whose offset counts from base.
func records[T any](r *reader, what string, base int64, t table) []T {
	var one T
	data := r.bytes(what, base+int64(t.Offset), int64(t.Count)*int64(binary.Size(one)))
	if data == nil {
		return nil
	}
	list := make([]T, t.Count)
	_, r.err = binary.Decode(data, binary.BigEndian, list)
	return list
}

func record[T any](r *reader, what string, offset int64) (one T) {
	if list := records[T](r, what, offset, table{Count: 1}); list != nil {
		return list[0]
	}
	return one
}

// name returns the string at an offset of a string table.
func (r *reader) name(names []byte, offset int32) string {
	if offset == none || r.err != nil {
		return ""
	}
	if offset < 0 || int(offset) >= len(names) {
		r.corrupt("a name lies outside its string table")
		return ""
	}
	name, _, _ := bytes.Cut(names[offset:min(len(names), int(offset)+MaxNameLength+1)], []byte{0})
	// Names may overlap, so a small file could otherwise ask for a great deal of memory.
	if r.nameBytes += len(name); len(name) > MaxNameLength || r.nameBytes > MaxTableSize {
		r.fail(Unsupported, "its names exceed the limit of %d KiB each or %d MiB in all",
			MaxNameLength>>10, MaxTableSize>>20)
		return ""
	}
	return string(name)
}

// Read describes the program or shared library in source, which is size bytes long. A fault of the file is
// an *Error; a failure of source is returned wrapped. Every segment, slot and relocation of the result is in bounds.
func Read(source io.ReaderAt, size int64) (*File, error) {
	r := &reader{source: source, size: size}
	sample := r.bytes("header", 0, min(size, sampleSize))
	if r.err != nil {
		return nil, r.err
	}
	if err := identify(sample); err != nil {
		return nil, err
	}
	header := record[fileHeader](r, "header", 0)
	if r.err != nil {
		return nil, r.err
	}
	if err := checkTransfer(r, sample, &header); err != nil {
		return nil, err
	}
	if header.Magic == RELOC_MAGIC {
		return nil, &Error{Problem: Unsupported, Detail: "an HP-UX relocatable object file, which has not been linked"}
	}
	f := &File{
		System: header.System, Magic: header.Magic, DP: header.DP, Length: header.Length,
		symbols: header.Symbols, symbolNames: header.SymbolNames, ownLayout: header.hasOwnLayout(),
	}
	r.auxiliaryHeaders(f, header.Aux)
	r.checkSegments(f)
	if offset, ok := r.findDynamic(f, &header); ok {
		f.Dynamic = r.dynamic(f, offset)
	} else if f.Magic.IsLibrary() {
		r.corrupt("it is a shared library without linkage tables")
	}
	if r.err != nil {
		return nil, r.err
	}
	return f, nil
}

func (r *reader) auxiliaryHeaders(f *File, area table) {
	data := r.bytes("auxiliary header", int64(area.Offset), int64(area.Count))
	found := false
	for {
		var id auxID
		n, err := binary.Decode(data, binary.BigEndian, &id)
		if err != nil || int64(id.Length) > int64(len(data)-n) {
			break
		}
		body := data[n:][:id.Length]
		data = data[min(len(data), n+(len(body)+3)&^3):]
		switch {
		case id.Type == auxExec && !found:
			var exec execHeader
			_, err := binary.Decode(body, binary.BigEndian, &exec)
			found = err == nil
			f.Text, f.Data, f.BSSSize, f.Entry, f.Flags = exec.Text, exec.Data, exec.BSSSize, exec.Entry&^userLevel, exec.Flags
		case id.Type == auxLinker:
			// Objects that were linked before, such as the start-up code, bring older footprints.
			f.linker = max(f.linker, linkerRelease(body))
		case (id.Type == auxVersion || id.Type == auxCopyright) && len(body) > 4:
			text, _, _ := bytes.Cut(body[4:], []byte{0})
			f.Versions = append(f.Versions, string(text))
		}
	}
	if !found {
		r.corrupt("it has no HP-UX auxiliary header")
	}
}

func (r *reader) checkSegments(f *File) {
	const quadrants3 = 0xc0000000
	r.holds("text", int64(f.Text.Offset), int64(f.Text.Size))
	r.holds("data", int64(f.Data.Offset), int64(f.Data.Size))
	switch {
	case f.Text.Size == 0:
		r.corrupt("it has no text")
	case int64(f.Text.Addr)+int64(f.Text.Size) > int64(f.Data.Addr):
		r.corrupt("its data does not come after its text")
	case int64(f.Data.Addr)+int64(f.Data.Size)+int64(f.BSSSize) > quadrants3:
		r.corrupt("its data does not fit in the address space")
	case f.Magic.IsProgram() && (f.Entry < f.Text.Addr || f.Entry >= f.Text.End()):
		r.corrupt("its entry point %#x is outside its text", f.Entry)
	}
}

// findDynamic returns the file offset of the dl_header. It usually opens the text, but not when the text begins
// with the file header.
func (r *reader) findDynamic(f *File, header *fileHeader) (offset int64, ok bool) {
	offset = int64(f.Text.Offset)
	names := r.bytes("subspace name table", int64(header.SpaceNames.Offset), int64(header.SpaceNames.Count))
	listed := false
	for _, s := range records[subspaceRecord](r, "subspace dictionary", 0, header.Subspaces) {
		if s.Size > 0 && int64(s.Name) < int64(len(names)) && bytes.HasPrefix(names[s.Name:], []byte(shlibInfo+"\x00")) {
			offset += int64(s.Addr - f.Text.Addr)
			listed = true
			break
		}
	}
	if !listed && f.Text.Size < 4 {
		return 0, false
	}
	version := record[uint32](r, "linkage header", offset)
	ok = version == dlVersion89 || version == dlVersion93
	if listed && !ok && version != 0 {
		r.corrupt("its linkage header has the unknown version %d", version)
	}
	return offset, ok
}

// Symbols reads the definitions in the symbol table of the file that Read described.
func (f *File) Symbols(source io.ReaderAt, size int64) ([]Symbol, error) {
	if f.Stripped() {
		return nil, nil
	}
	r := &reader{source: source, size: size}
	names := r.bytes("symbol name table", int64(f.symbolNames.Offset), int64(f.symbolNames.Count))
	var symbols []Symbol
	for _, s := range records[symbolRecord](r, "symbol table", 0, f.symbols) {
		kind, scope := SymbolType(s.Flags>>symbolTypeShift&0x3f), s.Flags>>symbolScopeShift&0xf
		if !kind.IsCode() && !kind.IsData() || scope < scopeLocal && kind != ST_STUB && kind != ST_STORAGE {
			continue
		}
		if kind.IsCode() {
			s.Value &^= userLevel
		}
		symbols = append(symbols, Symbol{
			Name: r.name(names, int32(s.Name)), Type: kind, Addr: s.Value, Global: scope == scopeUniversal,
		})
	}
	if r.err != nil {
		return nil, r.err
	}
	return symbols, nil
}

// ProblemOf returns the Problem in err, or 0 if err is not a fault of a file.
func ProblemOf(err error) Problem {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Problem
	}
	return 0
}
