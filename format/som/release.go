package som

import (
	"bytes"
	"path"
	"strings"
)

// A Release is the HP-UX on which a file was linked. A later release has a greater value.
type Release uint8

// The releases that a file can show. The zero Release means that it shows none.
const (
	HPUX7 Release = iota + 1 // or earlier: there were no shared libraries
	HPUX8
	HPUX9
	HPUX10 // 10.0, 10.01 or 10.10
	HPUX1020
	HPUX11
)

func (r Release) String() string {
	return [...]string{"HP-UX", "HP-UX 7 or earlier", "HP-UX 8", "HP-UX 9", "HP-UX 10.0 or 10.10", "HP-UX 10.20", "HP-UX 11"}[min(r, HPUX11)]
}

// libcOf1020 is the version of HP-UX 10.20's libc.1, in months since January 1990.
const libcOf1020 = 70

// Release tells when a file was linked. The C library that it lists decides, since HP shipped later linkers for
// older systems; without one, the linker's version does.
func (f *File) Release() Release {
	if f.Dynamic == nil {
		return f.linker
	}
	for _, library := range f.Dynamic.Libraries {
		switch name := path.Base(library.Path); {
		case name == "libc.2":
			return HPUX11
		case name == "libc.1" && (library.Version >= libcOf1020 || f.SDKRevision() != 0):
			return HPUX1020
		case name == "libc.1":
			return HPUX10
		case name == "libc.sl" && f.linker == HPUX8:
			return HPUX8
		case name == "libc.sl":
			return HPUX9
		}
	}
	return f.linker
}

// linkerRelease reads a linker's footprint: 12 bytes of product, such as 92453-07A, and then a version.
func linkerRelease(footprint []byte) Release {
	const productSize = 12
	if len(footprint) <= productSize {
		return 0
	}
	product, _, _ := bytes.Cut(footprint[:productSize], []byte{0})
	major, _, _ := strings.Cut(string(footprint[productSize:]), ".")
	switch major {
	case "01", "02", "03", "07":
		return HPUX7
	case "08":
		return HPUX8
	case "09":
		return HPUX9
	case "10":
		if bytes.HasSuffix(product, []byte("A")) {
			return HPUX10
		}
		return HPUX1020
	case "11":
		return HPUX11
	}
	return 0
}
