package som

// The records of a file as they lie on disk, in the shapes that encoding/binary reads and writes.

// A table is a place in the file, and the number of records or bytes there.
type table struct{ Offset, Count uint32 }

const (
	headerSize   = 128
	versionID    = 85082112
	dlVersion89  = 89060912
	dlVersion93  = 93092112
	shlibInfo    = "$SHLIB_INFO$"
	none         = -1
	userLevel    = 3     // privilege bits of a code address
	inGeneralReg = 0x155 // argument relocation bits: four words and the result in general registers
)

type fileHeader struct {
	System        SystemID
	Magic         Magic
	Version       uint32
	Time          [2]uint32
	EntrySpace    uint32
	EntrySubspace uint32
	EntryOffset   uint32
	Aux           table
	Length        uint32
	DP            uint32
	Spaces        table
	Subspaces     table
	LoaderFixups  table
	SpaceNames    table
	InitArray     table
	Compilers     table
	Symbols       table
	Fixups        table
	SymbolNames   table
	Unloadable    table
	Checksum      uint32
}

const (
	auxLinker    = 1
	auxExec      = 4
	auxVersion   = 6
	auxCopyright = 9
	auxIgnorable = 0x1000
)

type auxID struct {
	Flags, Type uint16
	Length      uint32
}

type execHeader struct {
	Text, Data                     Segment
	BSSSize, Entry, Flags, BSSFill uint32
}

type spaceRecord struct {
	Name, Flags, Number          uint32
	FirstSubspace, SubspaceCount uint32
	FirstFixup                   int32
	FixupCount                   uint32
	FirstInit                    int32
	InitCount                    uint32
}

type subspaceRecord struct {
	Space, Flags     uint32
	Offset, FileSize uint32
	Addr, Size       uint32
	Alignment, Name  uint32
	FirstFixup       int32
	FixupCount       uint32
}

const (
	symbolTypeShift  = 24
	symbolScopeShift = 20
	scopeLocal       = 2
	scopeUniversal   = 3
)

type symbolRecord struct{ Flags, Name, Qualifier, Subspace, Value uint32 }

// The bits of dlHeader.Flags that the package keeps to itself.
const (
	flagInitializers = 0x02
	flagInternalName = 0x40
)

// dlHeader opens $SHLIB_INFO$. Its tables are placed relative to it, and its linkage tables relative to the data.
type dlHeader struct {
	Version, LinkagePointer      uint32
	Libraries, Imports           table
	Hash, Exports                table
	Names, Relocations           table
	DLT, PLT, DLTCount, PLTCount uint32
	HighWater, Flags             uint16
	ExportExtensions             uint32
	Modules                      table
	Elaborator, Initializer      int32
	EmbeddedPath                 int32
	InitializerCount             uint32
	ThreadData, FastBind         uint32
}

const (
	librarySearchable = 1
	bindDeferred      = 1
)

type libraryRecord struct {
	Name        int32
	Flags, Bind uint8
	HighWater   uint16
}

const (
	importThreadLocal = 0x40
	exportThreadLocal = 0x80
)

type importRecord struct {
	Name    int32
	Library int16
	Type    SymbolType
	Flags   uint8
}

type exportRecord struct {
	Next, Name int32
	Value      uint32
	Info       uint32 // a size, or a version and argument relocation bits
	Type       SymbolType
	Flags      uint8
	Module     int16
}

type relocationRecord struct {
	Library, Import int32
	Location, Value uint32
	Type            RelocationType
	Reserved        uint8
	Module          int16
}
