package som

// dynamic reads the linkage tables whose header is at a file offset.
func (r *reader) dynamic(f *File, base int64) *Dynamic {
	h := record[dlHeader](r, "linkage header", base)
	names := r.bytes("linkage name table", base+int64(h.Names.Offset), int64(h.Names.Count))
	d := &Dynamic{
		Flags:          h.Flags & (SHLIB_PATH_ENABLE | EMBED_PATH_ENABLE | SHLIB_PATH_FIRST),
		LinkagePointer: h.LinkagePointer, DLT: h.DLT, PLT: h.PLT,
	}
	if h.Version == dlVersion93 {
		d.ThreadData = h.ThreadData
	}
	if h.EmbeddedPath > 0 {
		d.EmbeddedPath = r.name(names, h.EmbeddedPath)
	}
	for i, l := range records[libraryRecord](r, "library list", base, h.Libraries) {
		if path := r.name(names, l.Name); i == 0 && (f.Magic.IsProgram() || h.Flags&flagInternalName != 0) {
			d.Name = path
		} else {
			d.Libraries = append(d.Libraries, Library{Path: path, Searchable: l.Flags&librarySearchable != 0, Version: l.HighWater})
		}
	}
	r.imports(f, d, &h, base, names)
	for _, e := range records[exportRecord](r, "export list", base, h.Exports) {
		export := Export{Name: r.name(names, e.Name), Type: e.Type, Addr: e.Value, ThreadLocal: e.Flags&exportThreadLocal != 0}
		if e.Type == ST_STORAGE || e.Type == ST_TSTORAGE {
			export.Size = e.Info
		} else {
			export.Version = uint16(e.Info >> 16)
		}
		if e.Type.IsCode() {
			export.Addr &^= userLevel
		}
		d.Exports = append(d.Exports, export)
	}
	r.relocations(f, d, &h, base)
	r.initializers(d, &h, base)
	r.lists(f, d)
	return d
}

func (r *reader) imports(f *File, d *Dynamic, h *dlHeader, base int64, names []byte) {
	fits := func(offset, count uint32, size int64) bool {
		return count == 0 || int64(offset)+int64(count)*size <= int64(f.Data.Size)
	}
	if int64(h.DLTCount)+int64(h.PLTCount) > int64(h.Imports.Count) || !fits(h.DLT, h.DLTCount, 4) || !fits(h.PLT, h.PLTCount, 8) {
		r.corrupt("its linkage tables do not match its import list")
	}
	used := table{h.Imports.Offset, h.DLTCount + h.PLTCount}
	for i, raw := range records[importRecord](r, "import list", base, used) {
		imp := Import{Name: r.name(names, raw.Name), Type: raw.Type, ThreadLocal: raw.Flags&importThreadLocal != 0}
		if i < int(h.DLTCount) {
			d.DataImports = append(d.DataImports, imp)
		} else {
			d.CodeImports = append(d.CodeImports, imp)
		}
	}
}

func (r *reader) relocations(f *File, d *Dynamic, h *dlHeader, base int64) {
	for _, raw := range records[relocationRecord](r, "relocation list", base, h.Relocations) {
		rel := Relocation{Type: raw.Type, Location: raw.Location, Value: raw.Value}
		length := int64(4)
		if rel.Type == DR_PROPAGATE {
			length = int64(rel.Value)
		}
		if rel.Type.usesImport() {
			rel.Import = int(raw.Import)
		}
		imported := rel.Import >= 0 && rel.Import < len(d.DataImports)+len(d.CodeImports)
		// HP's linker numbers an export here, which Location names as well.
		exported := rel.Type == DR_PROPAGATE && rel.Import >= 0 && rel.Import < len(d.Exports) &&
			d.Exports[rel.Import].Addr == f.Data.Addr+rel.Location && d.Exports[rel.Import].Type.IsData()
		switch {
		case rel.Type < DR_PLABEL_EXT || rel.Type > DR_TEXT_INT:
			r.corrupt("it has a relocation of the unknown type %d", rel.Type)
		case rel.Type.usesImport() && !imported && !exported:
			r.corrupt("a relocation refers to an import that does not exist")
		case rel.Type != DR_INVOKE && int64(rel.Location)+length > int64(f.Data.Size)+int64(f.BSSSize):
			r.corrupt("a relocation lies outside its data")
		}
		if exported {
			rel.Import = 0
		}
		d.Relocations = append(d.Relocations, rel)
	}
}

// initializers reads the one import number of older files, or the array of them that newer ones point at.
func (r *reader) initializers(d *Dynamic, h *dlHeader, base int64) {
	if h.Flags&flagInitializers == 0 || h.Initializer == none {
		return
	}
	numbers := []int32{h.Initializer}
	if h.Version == dlVersion93 && h.InitializerCount > 0 {
		numbers = records[int32](r, "initializer list", base, table{uint32(h.Initializer), h.InitializerCount})
	}
	for _, number := range numbers {
		index := int(number) - len(d.DataImports)
		if index < 0 || index >= len(d.CodeImports) {
			r.corrupt("an initializer is not one of its procedures")
		}
		d.Initializers = append(d.Initializers, index)
	}
}
