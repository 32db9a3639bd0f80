// Package som reads and writes HP-UX programs and shared libraries in the System Object Model format; see a.out(4).
package som

import "fmt"

// MaxTableSize is the most bytes that any one table of a file may have.
const MaxTableSize = 64 << 20

// MaxNameLength is the longest symbol or library name.
const MaxNameLength = 16 << 10

// PageSize is the alignment of text and data, in the file and in memory.
const PageSize = 4096

// The addresses at which HP's linker places text and data.
const (
	TextAddress = 0x1000
	DataAddress = 0x40001000
)

// SystemID names the processor that a file needs; see model(4).
type SystemID uint16

// The PA-RISC revisions.
const (
	PARISC10 SystemID = 0x20b
	PARISC11 SystemID = 0x210
	PARISC12 SystemID = 0x211
	PARISC20 SystemID = 0x214
)

func (id SystemID) isPARISC() bool { return id == PARISC10 || id >= PARISC11 && id <= 0x2ff }

func (id SystemID) String() string {
	switch id {
	case PARISC10:
		return "PA-RISC 1.0"
	case PARISC11:
		return "PA-RISC 1.1"
	case PARISC12:
		return "PA-RISC 1.2"
	case PARISC20:
		return "PA-RISC 2.0"
	}
	return fmt.Sprintf("system %#x", uint16(id))
}

// Magic is the type of a file; see magic(4).
type Magic uint16

// The types of file.
const (
	RELOC_MAGIC  Magic = 0x106
	EXEC_MAGIC   Magic = 0x107 // writable text, with data straight after it
	SHARE_MAGIC  Magic = 0x108
	SHMEM_MAGIC  Magic = 0x109 // EXEC_MAGIC that leaves the second quadrant to shared memory
	DEMAND_MAGIC Magic = 0x10b
	DL_MAGIC     Magic = 0x10d
	SHL_MAGIC    Magic = 0x10e
)

var magicNames = map[Magic]string{
	RELOC_MAGIC:  "relocatable object",
	EXEC_MAGIC:   "executable (EXEC_MAGIC)",
	SHARE_MAGIC:  "executable (SHARE_MAGIC)",
	SHMEM_MAGIC:  "executable (SHMEM_MAGIC)",
	DEMAND_MAGIC: "executable (DEMAND_MAGIC)",
	DL_MAGIC:     "dynamic load library",
	SHL_MAGIC:    "shared library",
}

func (m Magic) String() string {
	if name, ok := magicNames[m]; ok {
		return name
	}
	return fmt.Sprintf("file of type %#x", uint16(m))
}

// IsLibrary reports whether dld.sl can load a file of this type.
func (m Magic) IsLibrary() bool { return m == SHL_MAGIC || m == DL_MAGIC }

// IsProgram reports whether exec(2) can load a file of this type.
func (m Magic) IsProgram() bool { return m.WritableText() || m == SHARE_MAGIC || m == DEMAND_MAGIC }

// WritableText reports whether a program of this type may store into its own text.
func (m Magic) WritableText() bool { return m == EXEC_MAGIC || m == SHMEM_MAGIC }

// TRAP_NIL_PTRS in File.Flags makes page 0 unreadable.
const TRAP_NIL_PTRS = 1

// A Segment is the text or the initialised data of a file.
type Segment struct {
	Size   uint32
	Addr   uint32 // at link time
	Offset uint32 // in the file
}

// End returns the address after the segment.
func (s Segment) End() uint32 { return s.Addr + s.Size }

// A File describes a program or shared library. It holds no code or data, only where to find them.
type File struct {
	System   SystemID
	Magic    Magic
	Text     Segment
	Data     Segment
	BSSSize  uint32 // zeroed bytes after Data
	Entry    uint32
	DP       uint32 // the data pointer that the linker assumed; start-up code loads its own
	Flags    uint32
	Length   uint32   // of the object module; a file may have other things appended
	Versions []string // version and copyright strings
	Dynamic  *Dynamic // nil when statically linked

	symbols, symbolNames table
	ownLayout            bool // it is laid out as Write does it
	linker               Release
}

// Stripped reports whether the file has no symbol table.
func (f *File) Stripped() bool { return f.symbols.Count == 0 }

// SymbolType says what a symbol, import or export names.
type SymbolType uint8

// The types of symbol that occur in linked files.
const (
	ST_NULL      SymbolType = 0 // in an import: the slot refers to the file itself
	ST_ABSOLUTE  SymbolType = 1
	ST_DATA      SymbolType = 2
	ST_CODE      SymbolType = 3
	ST_PRI_PROG  SymbolType = 4
	ST_SEC_PROG  SymbolType = 5
	ST_ENTRY     SymbolType = 6
	ST_STORAGE   SymbolType = 7 // a common block
	ST_STUB      SymbolType = 8
	ST_MILLICODE SymbolType = 12
	ST_PLABEL    SymbolType = 13 // in an export: the slot that is the function's one address
	ST_TSTORAGE  SymbolType = 16
)

// IsCode reports whether the type names instructions.
func (t SymbolType) IsCode() bool {
	return t >= ST_CODE && t <= ST_ENTRY || t == ST_STUB || t == ST_MILLICODE
}

// IsData reports whether the type names a variable or a constant.
func (t SymbolType) IsData() bool {
	return t == ST_ABSOLUTE || t == ST_DATA || t == ST_STORAGE || t == ST_TSTORAGE
}

// A Symbol is a definition in the symbol table.
type Symbol struct {
	Name   string
	Type   SymbolType
	Addr   uint32 // without the privilege bits
	Global bool
}

// Dynamic is what dld.sl needs to link a file: the contents of its $SHLIB_INFO$ subspace.
type Dynamic struct {
	Name         string // a program's link-time name, or a library's internal name if it has one
	Flags        uint16
	EmbeddedPath string // folders to search, separated by colons
	Libraries    []Library

	// LinkagePointer is what a library's code expects in r19. Like DLT and PLT, it is an offset in the data.
	LinkagePointer uint32
	DLT            uint32   // the data linkage table: one word for each of DataImports
	PLT            uint32   // the procedure linkage table: address and r19 for each of CodeImports
	DataImports    []Import // import numbers count these first,
	CodeImports    []Import // and then these

	Exports      []Export
	Relocations  []Relocation
	Initializers []int  // indices in CodeImports
	ThreadData   uint32 // bytes of thread-local storage

	Init, Fini List // the linker's +init and +fini; Write leaves them to Exports
}

// A List is an array of pointers to functions: its address at link time, and its size in bytes.
type List struct{ Addr, Size uint32 }

// The bits of Dynamic.Flags that steer the search for libraries; see chatr(1).
const (
	SHLIB_PATH_ENABLE = 0x04
	EMBED_PATH_ENABLE = 0x08
	SHLIB_PATH_FIRST  = 0x10
)

// Import returns the import with a number, and the offset of its slot in the data.
func (d *Dynamic) Import(number int) (imp Import, slot uint32) {
	if code := number - len(d.DataImports); code >= 0 {
		return d.CodeImports[code], d.PLT + 8*uint32(code)
	}
	return d.DataImports[number], d.DLT + 4*uint32(number)
}

// A Library is a dependency.
type Library struct {
	Path       string
	Searchable bool   // named with -l, so that search paths apply to it
	Version    uint16 // the newest in it when the file was linked, in months since January 1990
}

// An Import describes one slot of a linkage table.
type Import struct {
	Name        string
	Type        SymbolType
	ThreadLocal bool
}

// An Export is a name that other files can import.
type Export struct {
	Name        string
	Type        SymbolType
	Addr        uint32
	Size        uint32 // of ST_STORAGE
	Version     uint16 // months since January 1990, of other types
	ThreadLocal bool
}

// RelocationType says how a word of data is computed at load time.
type RelocationType uint8

// The types of Relocation.
const (
	DR_PLABEL_EXT RelocationType = 1 // a pointer to the function Import
	DR_PLABEL_INT RelocationType = 2 // data + Value, which is a slot's offset with the plabel bit
	DR_DATA_EXT   RelocationType = 3 // the address of Import, + Value
	DR_DATA_INT   RelocationType = 4 // data + Value
	DR_PROPAGATE  RelocationType = 5 // Value bytes copied from a library's definition of the export at Location, or else of Import
	DR_INVOKE     RelocationType = 6 // a call
	DR_TEXT_INT   RelocationType = 7 // text + Value
)

func (t RelocationType) usesImport() bool {
	return t == DR_PLABEL_EXT || t == DR_DATA_EXT || t == DR_PROPAGATE
}

// A Relocation is a word of data that dld.sl fills in.
type Relocation struct {
	Type     RelocationType
	Location uint32 // an offset in the data
	Import   int    // an import number, for the types that have one
	Value    uint32
}
