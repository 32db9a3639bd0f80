package som

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

// An Image is everything that Write puts in a file.
type Image struct {
	// File describes it. Write works out Length and the segments' sizes and offsets.
	File File
	// Text must begin with DynamicSize bytes of room for File.Dynamic.
	Text, Data []byte
	Symbols    []Symbol
}

// put appends fixed-size records, which cannot fail.
func put(out []byte, values any) []byte {
	out, err := binary.Append(out, binary.BigEndian, values)
	if err != nil {
		panic(err)
	}
	return out
}

// putTable appends records and returns where they went.
func putTable[T any](out *[]byte, list []T) table {
	t := table{uint32(len(*out)), uint32(len(list))}
	*out = put(*out, list)
	return t
}

func pad(out []byte, alignment int) []byte {
	return append(out, make([]byte, -len(out)&(alignment-1))...)
}

// countedNames is a string table in which each name follows its length.
type countedNames []byte

func (n *countedNames) add(name string) uint32 {
	*n = binary.BigEndian.AppendUint32(*n, uint32(len(name)))
	offset := uint32(len(*n))
	*n = pad(append(append(*n, name...), 0), 4)
	return offset
}

// The flags of the spaces and subspaces that Write makes: access rights, quadrant and sort key.
const (
	textSpaceFlags = 0xc0000800
	dataSpaceFlags = 0xe0001000
	shlibInfoFlags = 0x58220000
	codeFlags      = 0x58211800
	dataFlags      = 0x3e281000
	bssFlags       = 0x3e285200
)

// The subspaces that Write makes, by index.
const (
	codeSubspace = iota + 1
	dataSubspace
	bssSubspace
)

// Write returns the file that holds an image. The same image always gives the same bytes.
func Write(image *Image) ([]byte, error) {
	f := image.File
	f.Text.Size, f.Data.Size = uint32(len(image.Text)), uint32(len(image.Data))
	var linkage []byte
	if f.Dynamic != nil {
		linkage = encodeDynamic(f.Dynamic, f.Magic)
	}
	if len(linkage) > len(image.Text) {
		return nil, errors.New("the text has no room for the linkage tables")
	}
	info := uint32(len(linkage))

	var names countedNames
	spaces := []spaceRecord{
		{Name: names.add("$TEXT$"), Flags: textSpaceFlags, SubspaceCount: 2, FirstFixup: none, FirstInit: none},
		{Name: names.add("$PRIVATE$"), Flags: dataSpaceFlags, Number: 1, FirstSubspace: dataSubspace, SubspaceCount: 2, FirstFixup: none, FirstInit: none},
	}
	infoName, codeName, dataName, bssName := names.add(shlibInfo), names.add("$CODE$"), names.add("$DATA$"), names.add("$BSS$")

	// The headers always fit in the first page.
	f.Text.Offset = PageSize
	body := append(make([]byte, PageSize), image.Text...)
	copy(body[PageSize:], linkage)
	body = pad(body, PageSize)
	f.Data.Offset = uint32(len(body))
	body = pad(append(body, image.Data...), 4)

	header := fileHeader{System: f.System, Magic: f.Magic, Version: versionID, DP: f.DP}
	if f.Entry != 0 {
		header.EntrySubspace, header.EntryOffset = codeSubspace, f.Entry|userLevel
	}
	symbols, symbolNames := encodeSymbols(&f, image.Symbols)
	header.Symbols = putTable(&body, symbols)
	header.SymbolNames = putTable(&body, symbolNames)
	header.Length = uint32(len(body))

	exec := execHeader{Text: f.Text, Data: f.Data, BSSSize: f.BSSSize, Entry: f.Entry, Flags: f.Flags}
	front := put(make([]byte, headerSize), auxID{Flags: auxIgnorable, Type: auxExec, Length: uint32(binary.Size(exec))})
	front = put(front, exec)
	for _, version := range f.Versions {
		var text countedNames
		text.add(version)
		front = append(put(front, auxID{Type: auxVersion, Length: uint32(len(text))}), text...)
	}
	header.Aux = table{headerSize, uint32(len(front) - headerSize)}
	header.Spaces = putTable(&front, spaces)
	subspace := func(space, flags, name uint32, s Segment, fileSize uint32) subspaceRecord {
		return subspaceRecord{
			Space: space, Flags: flags, Name: name, Offset: s.Offset, FileSize: fileSize, Addr: s.Addr, Size: s.Size,
			Alignment: 8, FirstFixup: none,
		}
	}
	header.Subspaces = putTable(&front, []subspaceRecord{
		subspace(0, shlibInfoFlags, infoName, Segment{info, f.Text.Addr, f.Text.Offset}, info),
		subspace(0, codeFlags, codeName, Segment{f.Text.Size - info, f.Text.Addr + info, f.Text.Offset + info}, f.Text.Size-info),
		subspace(1, dataFlags, dataName, f.Data, f.Data.Size),
		subspace(1, bssFlags, bssName, Segment{Size: f.BSSSize, Addr: f.Data.End()}, 0),
	})
	header.SpaceNames = putTable(&front, names)
	if len(front) > PageSize {
		return nil, errors.New("the version strings do not fit in the header page")
	}
	header.Checksum = checksum(put(nil, header))
	copy(front, put(nil, header))
	copy(body, front)
	return body, nil
}

func encodeSymbols(f *File, symbols []Symbol) (list []symbolRecord, names countedNames) {
	for _, s := range symbols {
		r := symbolRecord{Name: names.add(s.Name), Value: s.Addr, Subspace: codeSubspace}
		scope := uint32(scopeLocal)
		if s.Global {
			scope = scopeUniversal
		}
		r.Flags = uint32(s.Type)<<symbolTypeShift | scope<<symbolScopeShift
		switch {
		case s.Type.IsCode():
			r.Value |= userLevel
		case s.Addr >= f.Data.End():
			r.Subspace = bssSubspace
		case s.Addr >= f.Data.Addr:
			r.Subspace = dataSubspace
		}
		list = append(list, r)
	}
	return list, names
}

// DynamicSize returns the room that a file's linkage tables take at the start of its text. It depends on the
// names and the number of entries, not on any address.
func (f *File) DynamicSize() uint32 {
	if f.Dynamic == nil {
		return 0
	}
	return uint32(len(encodeDynamic(f.Dynamic, f.Magic)))
}

// exportHash is the function by which HP's dld.sl finds an export.
func exportHash(name string) (hash uint32) {
	for i := range len(name) {
		hash = bits.RotateLeft32(hash, 5) ^ uint32(name[i])
	}
	return hash
}

// linkageNames is a string table that holds each name once.
type linkageNames struct {
	text    []byte
	offsets map[string]int32
}

func (n *linkageNames) add(name string) int32 {
	if name == "" {
		return none
	}
	if _, ok := n.offsets[name]; !ok {
		n.offsets[name] = int32(len(n.text))
		n.text = append(append(n.text, name...), 0)
	}
	return n.offsets[name]
}

func flagIf(condition bool, flag uint8) uint8 {
	if condition {
		return flag
	}
	return 0
}

func encodeDynamic(d *Dynamic, magic Magic) []byte {
	// Offset 0 is kept from every name, since there it means that there is no embedded path.
	names := &linkageNames{text: []byte{0}, offsets: map[string]int32{}}
	h := dlHeader{
		Version: dlVersion93, LinkagePointer: d.LinkagePointer, Flags: d.Flags, ThreadData: d.ThreadData,
		DLT: d.DLT, PLT: d.PLT, DLTCount: uint32(len(d.DataImports)), PLTCount: uint32(len(d.CodeImports)),
		Elaborator: none, Initializer: none, EmbeddedPath: max(0, names.add(d.EmbeddedPath)),
	}
	out := make([]byte, binary.Size(h))

	var libraries []libraryRecord
	if magic.IsProgram() || d.Name != "" {
		libraries = append(libraries, libraryRecord{Name: names.add(d.Name), Bind: bindDeferred})
		if !magic.IsProgram() {
			h.Flags |= flagInternalName
		}
	}
	for _, l := range d.Libraries {
		libraries = append(libraries, libraryRecord{Name: names.add(l.Path), Flags: flagIf(l.Searchable, librarySearchable), Bind: bindDeferred, HighWater: l.Version})
	}
	h.Libraries = putTable(&out, libraries)

	imports := make([]importRecord, len(d.DataImports)+len(d.CodeImports))
	for i := range imports {
		imp, _ := d.Import(i)
		imports[i] = importRecord{Name: names.add(imp.Name), Library: none, Type: imp.Type, Flags: flagIf(imp.ThreadLocal, importThreadLocal)}
	}
	h.Imports = putTable(&out, imports)

	buckets, exports := encodeExports(d.Exports, names)
	h.Hash = putTable(&out, buckets)
	h.Exports = putTable(&out, exports)

	relocations := make([]relocationRecord, len(d.Relocations))
	for i, rel := range d.Relocations {
		relocations[i] = relocationRecord{Library: none, Import: none, Location: rel.Location, Value: rel.Value, Type: rel.Type, Module: none}
		if rel.Type.usesImport() {
			relocations[i].Import = int32(rel.Import)
		}
	}
	h.Relocations = putTable(&out, relocations)

	if len(d.Initializers) > 0 {
		h.Flags |= flagInitializers
		h.Initializer, h.InitializerCount = int32(len(out)), uint32(len(d.Initializers))
		for _, index := range d.Initializers {
			out = put(out, int32(len(d.DataImports)+index))
		}
	}
	h.Names = putTable(&out, names.text)
	copy(out, put(nil, h))
	return pad(out, 8)
}

func encodeExports(exports []Export, names *linkageNames) (buckets []int32, list []exportRecord) {
	buckets = make([]int32, len(exports)/4|1)
	for i := range buckets {
		buckets[i] = none
	}
	for i, e := range exports {
		bucket := &buckets[exportHash(e.Name)%uint32(len(buckets))]
		r := exportRecord{
			Next: *bucket, Name: names.add(e.Name), Value: e.Addr, Info: uint32(e.Version)<<16 | inGeneralReg,
			Type: e.Type, Flags: flagIf(e.ThreadLocal, exportThreadLocal), Module: none,
		}
		if e.Type == ST_STORAGE || e.Type == ST_TSTORAGE {
			r.Info = e.Size
		}
		*bucket = int32(i)
		list = append(list, r)
	}
	return buckets, list
}
