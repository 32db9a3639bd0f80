package loader

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/format/som"
	"github.com/quadrant-emu/quadrant/internal/ownfolder"
	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

// systemFolders are searched last, for a library that is not where the program's builder had it.
var systemFolders = []string{"/usr/lib", "/usr/local/lib", "/usr/contrib/lib"}

func folders(list string) []string {
	if list == "" {
		return nil
	}
	all := strings.SplitN(list, ":", maxSearchFolders+1)
	return all[:min(len(all), maxSearchFolders)]
}

// candidates lists the paths at which to look for a library that owner asks for. First come HP's rules: the search
// paths that the owner or the program has enabled, then the recorded path. The rest are for files that have left
// the machine they were built on.
func (p *Process) candidates(owner *module, library som.Library) []string {
	var paths []string
	base := path.Base(library.Path)
	add := func(list ...string) {
		for _, folder := range list {
			// Anyone can link a set-id program into a folder of their own, so it has no $ORIGIN.
			if !p.secure || path.IsAbs(folder) && !strings.Contains(folder, "$ORIGIN") {
				paths = append(paths, path.Join(strings.Replace(folder, "$ORIGIN", path.Dir(owner.path), 1), base))
			}
		}
	}
	var environment []string
	if !p.secure {
		environment = folders(p.searchPath)
	}
	program := p.program()
	var searchers []*module
	if library.Searchable {
		searchers = slices.Compact([]*module{owner, program})
	}
	for _, m := range searchers {
		d := m.image.Dynamic
		if d.Flags&som.SHLIB_PATH_ENABLE != 0 && d.Flags&som.SHLIB_PATH_FIRST != 0 {
			add(environment...)
		}
		if d.Flags&som.EMBED_PATH_ENABLE != 0 {
			add(folders(d.EmbeddedPath)...)
		}
		if d.Flags&som.SHLIB_PATH_ENABLE != 0 {
			add(environment...)
		}
	}
	if !p.secure || path.IsAbs(library.Path) {
		paths = append(paths, library.Path)
	}
	add(environment...)
	add(folders(owner.image.Dynamic.EmbeddedPath)...)
	if !p.secure {
		add(path.Dir(owner.path), path.Dir(program.path), path.Dir(program.path)+"/../lib")
	}
	add(systemFolders...)
	return paths
}

// find opens a library that owner asks for. Failing all else it takes libNAME.sl for libNAME.3 or libNAME.sl.3,
// since a library is often passed on without its versioned name.
func (k *link) find(owner *module, library som.Library) (File, string, error) {
	file, found, err := k.openFirst(k.candidates(owner, library))
	stem := strings.TrimRight(library.Path, ".0123456789")
	dot := strings.IndexByte(library.Path[len(stem):], '.')
	if file != nil || err != nil || dot < 0 || k.secure {
		return file, found, err
	}
	library.Path = strings.TrimSuffix(library.Path[:len(stem)+dot], ".sl") + ".sl"
	return k.openFirst(k.candidates(owner, library))
}

// preferOwn keeps a program of the SDK's on Quadrant's libraries where a user's HP-UX has taken over /usr/lib.
// Such a program is known by declaring gcc's long double, which HP's libc would mistake for its own.
func (p *Process) preferOwn(paths []string) []string {
	if p.program().image.exports[data]["_LONG_DOUBLE_SIZE"] == nil {
		return paths
	}
	var all []string
	for _, name := range paths {
		if dir := path.Dir(name); dir == "/usr/lib" || dir == "/lib" {
			all = append(all, path.Join(ownfolder.Libraries, path.Base(name)))
		}
		all = append(all, name)
	}
	return all
}

// preferFirstVersion gives a program from before HP-UX 10 the system's libNAME.0 for libNAME.sl, which has since
// become a link to the newest version. HP's later loaders do the same.
func (p *Process) preferFirstVersion(paths []string) []string {
	if release := p.program().image.Release(); release == 0 || release >= som.HPUX10 {
		return paths
	}
	var all []string
	for _, name := range paths {
		if stem, ok := strings.CutSuffix(name, ".sl"); ok && (strings.HasPrefix(name, "/lib/") || strings.HasPrefix(name, "/usr/lib/")) {
			all = append(all, stem+".0")
		}
		all = append(all, name)
	}
	return all
}

// openFirst opens the first of some paths that can be read. It returns a nil File if there is none. A library of
// Quadrant's that is only a part of HP's comes last, in case the program has brought the real one.
func (k *link) openFirst(paths []string) (standIn File, standInPath string, err error) {
	for _, name := range k.preferOwn(k.preferFirstVersion(paths)) {
		if k.opens++; k.opens > maxOpens {
			return nil, "", refuse(abi.E2BIG, "The search for libraries has tried %d paths, which is the limit", maxOpens)
		}
		file, err := k.files.Open(name)
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
			continue
		} else if err != nil {
			return nil, "", err
		}
		im, err := k.loader.image(file)
		switch {
		case err != nil && som.ProblemOf(err) == 0:
			return nil, "", err
		case err != nil || im.exports[data]["__quadrant_stand_in"] == nil:
			return file, name, nil // loading it reports any fault of the file
		case standIn == nil:
			standIn, standInPath = file, name
		}
	}
	return standIn, standInPath, nil
}

// shown keeps a name from a file from carrying control characters or a flood into a message.
func shown(name string) string {
	const limit = 300
	if len(name) > limit {
		name = name[:limit] + "..."
	}
	return plaintext.Printable(name)
}
