package main

import (
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// A library is a folder of assets/, and the names that it has in /usr/lib.
type library struct {
	folder  string
	name    string   // of the file
	aliases []string // links to it
	flags   []string
	needs   string // the libraries that it brings with it; libc is never listed, since the program chooses which
	// exportNames chooses the public names of its symbols.
	exportNames func(names []string) map[string][]string
	// fromProgram lists what it imports from the program.
	fromProgram []string
}

// versions returns the names of libraries under every suffix that HP-UX releases gave them.
func versions(stems ...string) (names []string) {
	for _, stem := range stems {
		names = append(names, stem+".0", stem+".1", stem+".2", stem+".sl")
	}
	return names
}

var (
	commonFlags = strings.Fields("-std=gnu11 -O2 -Wall -Wextra -Werror -fdata-sections")
	// Libraries bind their own calls, so the compiler may as well know it.
	libraryFlags = strings.Fields("-fPIC -fno-semantic-interposition -Iassets/libc -Iassets/libc/internal -include assets/libc/internal/allocator.h")
	// The compiler must not turn a definition of memcpy or sin into a call of itself.
	libcFlags = strings.Fields("-fno-builtin -fno-tree-loop-distribute-patterns -fno-strict-aliasing -ffp-contract=off")
	libmFlags = strings.Fields("-fno-builtin -fno-math-errno -fno-strict-aliasing -ffp-contract=off")
	// A program may replace new and delete.
	cxxFlags = []string{"-fsemantic-interposition"}
	dldFlags = strings.Fields("-Iassets/dld -Iassets/sdk/runtime")

	// replaceable lists the functions that a library calls by name, so that a program can bring its own allocator.
	replaceable = []string{"malloc", "calloc", "realloc", "free", "__nw__FUi", "__nw__FUl", "__dl__FPv"}
	fromProgram = []string{"main", "_end", "_etext", "_edata"}
)

// libraries is in the order of linking, except that libdld is linked once more beforehand: libc lists it.
var libraries = []library{
	{folder: "libc", name: "libc.2", aliases: []string{"libc.sl"}, flags: libcFlags, needs: "libdld.2", exportNames: forRelease(""), fromProgram: fromProgram},
	{folder: "libnsl", name: "libnsl.1", aliases: versions("libnsl", "libnsl_s", "libxti"), flags: []string{"-fno-strict-aliasing"}},
	// RPC was part of this libc. As a library of its own it stays out of the page's first download.
	{folder: "libc", name: "libc.1", aliases: []string{"libc.0"}, flags: libcFlags, needs: "libdld.2 libnsl.1", exportNames: forRelease(libc1Suffix), fromProgram: fromProgram},
	{folder: "libdld", name: "libdld.2", aliases: versions("libdld"), flags: dldFlags},
	{folder: "libpthread", name: "libpthread.1", aliases: versions("libpthread", "libpthread_tr"), flags: dldFlags},
	{folder: "libcma", name: "libcma.1", aliases: versions("libcma", "libdce"), needs: "libpthread.1", exportNames: ownNames},
	{folder: "libm", name: "libm.2", aliases: versions("libm", "libM"), flags: libmFlags},
	{folder: "libcurses", name: "libxcurses.1", aliases: versions("libcurses", "libxcurses", "libHcurses", "libcur_colr", "libtermcap", "libtermlib")},
	{folder: "libcxx", name: "libCsup.2", aliases: versions("libCsup", "libCsup_v2"), flags: cxxFlags, needs: "libdld.2", exportNames: ownNames},
	{folder: "libcxx", name: "libC.2", aliases: versions("libC", "libC.ansi"), flags: slices.Concat(cxxFlags, []string{"-DCFRONT"}), exportNames: ownNames},
	{folder: "libBSD", name: "libBSD.1", aliases: versions("libBSD")},
	{folder: "libV3", name: "libV3.1", aliases: versions("libV3")},
	{folder: "libdbm", name: "libdbm.1", aliases: versions("libdbm")},
	{folder: "libl", name: "libl.1", aliases: versions("libl")},
	{folder: "libempty", name: "libempty.1", aliases: versions("libstd", "libstd_v2", "libstream", "libPW", "libmalloc", "libgen", "libndbm", "librt", "libipv6")},
	{folder: "libsec", name: "libsec.2", aliases: versions("libsec")},
	{folder: "libnm", name: "libnm.1", aliases: versions("libnm")},
	{folder: "libxnet", name: "libxnet.2", aliases: versions("libxnet")},
	{folder: "libcl", name: "libcl.2", aliases: versions("libcl", "libF90", "libU77", "libisamstub"), flags: libmFlags, needs: "libm.2", exportNames: ownNames},
}

// libc1Suffix marks HP-UX 10.20's form of a function that 11.00 changed under the same name.
const libc1Suffix = "__libc1"

// forRelease returns the export names of one libc. A symbol with the suffix replaces the one without it, and
// symbols of the other release are left out. As in HP's libc, every name also has a twin with an underscore.
func forRelease(suffix string) func(names []string) map[string][]string {
	return func(names []string) map[string][]string {
		owners := map[string]string{}
		for _, name := range names {
			if public, marked := strings.CutSuffix(name, libc1Suffix); marked && suffix != "" || !marked && owners[public] == "" {
				owners[public] = name
			}
		}
		exports := map[string][]string{}
		for public, name := range owners {
			exports[name] = []string{public}
			if twin := "_" + public; owners[twin] == "" && !strings.HasPrefix(public, "_") {
				exports[name] = append(exports[name], twin)
			}
		}
		return exports
	}
}

// ownNames exports no twins, for libcma, which reaches libpthread's functions through theirs.
func ownNames(names []string) map[string][]string {
	exports := map[string][]string{}
	for _, name := range names {
		exports[name] = []string{name}
	}
	return exports
}

// A program is some sources of assets/, and where their executable goes.
type program struct {
	source string // a folder or one file
	path   string
	mode   uint32
	owner  uint32
	links  []string
	system bool // it is linked with systemSources
}

// systemSources are what the programs of assets/system share, with one another and with the base commands.
var systemSources = []string{
	"assets/system/common", "assets/utils/input.c", "assets/utils/memory.c", "assets/utils/names.c",
	"assets/utils/options.c", "assets/utils/report.c", "assets/utils/files.c",
}

// Each function has a section of its own, so that a program takes only the shared ones that it calls.
var systemFlags = strings.Fields("-Os -ffunction-sections -Iassets/system/common -Iassets/utils")

func systemProgram(source, path string, mode uint32, links ...string) program {
	return program{source: "assets/system/" + source, path: path, mode: mode, owner: root, links: links, system: true}
}

const (
	plain  = 0o555
	setUID = abi.S_ISUID | plain
)

var systemPrograms = []program{
	systemProgram("init", "/sbin/init", plain),
	systemProgram("shutdown.c", "/sbin/shutdown", plain, "/usr/sbin/wall"),
	systemProgram("getty", "/usr/sbin/getty", plain),
	systemProgram("inetd", "/usr/sbin/inetd", plain),
	systemProgram("syslogd.c", "/usr/sbin/syslogd", plain, "/usr/bin/logger"),
	systemProgram("telnetd.c", "/usr/lbin/telnetd", plain),
	systemProgram("portmap.c", "/usr/sbin/portmap", setUID),
	systemProgram("rpcinfo.c", "/usr/bin/rpcinfo", plain),
	systemProgram("login.c", "/usr/bin/login", setUID),
	systemProgram("passwd.c", "/usr/bin/passwd", setUID, "/usr/bin/chsh", "/usr/bin/chfn"),
	systemProgram("newgrp.c", "/usr/bin/newgrp", setUID),
	systemProgram("sw", "/usr/sbin/swinstall", setUID, "/usr/sbin/swconfig", "/usr/sbin/swlist", "/usr/sbin/swremove"),
	systemProgram("useradd.c", "/usr/sbin/useradd", plain, "/usr/sbin/userdel", "/usr/sbin/groupadd", "/usr/sbin/groupdel", "/usr/bin/pwget", "/usr/bin/grget"),
	systemProgram("netstat.c", "/usr/bin/netstat", plain),
	systemProgram("top.c", "/usr/bin/top", plain),
	systemProgram("who.c", "/usr/bin/who", plain),
	systemProgram("last.c", "/usr/bin/last", plain, "/usr/bin/lastb"),
	systemProgram("tset.c", "/usr/bin/tset", plain, "/usr/bin/reset"),
	systemProgram("uuencode.c", "/usr/bin/uuencode", plain, "/usr/bin/uudecode"),
}

// The accounts that own the files.
const (
	root = 0
	bin  = 2
)

// programLibraries are offered to every program, and listed by those that use them.
var programLibraries = []string{"libxcurses.1", "libnsl.1", "libnm.1", "libm.2", "libdld.2"}

func (l library) otherNames() []string {
	return slices.DeleteFunc(slices.Clone(l.aliases), func(alias string) bool { return alias == l.name })
}
