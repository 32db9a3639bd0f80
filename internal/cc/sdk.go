package cc

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/assets/sdk"
	"github.com/quadrant-emu/quadrant/internal/cc/link"
)

// EntrySymbol is where a program starts.
const EntrySymbol = "$START$"

// StartFile is the source in the SDK's runtime folder that every program has. The others are linked on demand.
const StartFile = "crt0"

// RuntimeFlags are the flags for the sources in the SDK's runtime folder.
var RuntimeFlags = []string{"-std=gnu11", "-O2", "-fPIC", "-ffreestanding", "-Wall", "-Wextra", "-Werror"}

// CacheDir returns the folder for what can be made again: the unpacked SDK, and compiled objects.
func CacheDir() string {
	dir, err := os.UserCacheDir()
	if err != nil {
		return filepath.Join(os.TempDir(), fmt.Sprintf("quadrant-%d", os.Getuid()))
	}
	return filepath.Join(dir, "quadrant")
}

// ToolchainDir returns the folder of the commands that make ports unpacks for a host that lacks them.
func ToolchainDir() string { return filepath.Join(CacheDir(), "toolchain", "bin") }

// installSDK returns a folder for Compiler.SDK. The first call for each version unpacks the headers there, and
// compiles the start-up code.
func installSDK(messages io.Writer) (string, error) {
	hash := sha256.New()
	fmt.Fprintln(hash, targetFlags, RuntimeFlags)
	err := fs.WalkDir(sdk.Files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := sdk.Files.ReadFile(name)
		fmt.Fprintf(hash, "%s %d %s", name, len(content), content)
		return err
	})
	if err != nil {
		return "", err
	}
	return install(hash, func(dir string) error { return unpackSDK(dir, messages) })
}

// systemLibraries are the guest's libraries that a makefile may name with -l.
var systemLibraries = strings.Fields(`c m M dld pthread cma dce curses Hcurses xcurses cur_colr termcap termlib nm nsl sec xnet xti
	BSD PW V3 dbm gen ipv6 l malloc ndbm rt`)

// installLibraries returns a folder with copies of the guest's libraries. Linking does not use them, but libtool makes
// no shared library unless it sees a file for each -l.
func (c *Compiler) installLibraries() (string, error) {
	hash, files := sha256.New(), map[string][]byte{}
	for _, stem := range systemLibraries {
		name := "lib" + stem + ".sl"
		data, err := c.ReadGuestFile(guestLibraries + "/" + name)
		if err != nil {
			return "", err
		}
		files[name] = data
		fmt.Fprintf(hash, "%s %d %s", name, len(data), data)
	}
	return install(hash, func(dir string) (err error) {
		for name, data := range files {
			err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), data, 0o666))
		}
		return err
	})
}

// install returns the cache's folder for the content that has been hashed, and has it filled if it is new.
func install(content hash.Hash, fill func(dir string) error) (string, error) {
	dir := filepath.Join(CacheDir(), "sdk", fmt.Sprintf("%x", content.Sum(nil)[:8]))
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}
	// It appears whole or not at all, since make -j may run several of us.
	if err := os.MkdirAll(filepath.Dir(dir), 0o777); err != nil {
		return "", err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(dir), "new-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch)
	if err := fill(scratch); err != nil {
		return "", err
	}
	if err := os.Rename(scratch, dir); err != nil && !errors.Is(err, fs.ErrExist) {
		return "", err
	}
	return dir, nil
}

func unpackSDK(dir string, messages io.Writer) error {
	if err := errors.Join(os.CopyFS(dir, sdk.Files), os.Mkdir(filepath.Join(dir, "lib"), 0o777)); err != nil {
		return err
	}
	sources, err := fs.Glob(sdk.Files, "runtime/*.[cS]")
	for i := range sources {
		sources[i] = filepath.Join("..", sources[i])
	}
	c := &Compiler{SDK: dir, Dir: filepath.Join(dir, "lib"), Stdout: messages, Stderr: messages}
	return errors.Join(err, c.Run(slices.Concat(RuntimeFlags, []string{"-c"}, sources)))
}

// runtime returns the SDK's objects, and after them gcc's.
func (c *Compiler) runtime(withStart bool) ([]link.Input, error) {
	dir := filepath.Join(c.SDK, "lib")
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var inputs []link.Input
	for _, entry := range entries {
		isStart := entry.Name() == StartFile+".o"
		if isStart && !withStart {
			continue
		}
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, link.Input{Name: entry.Name(), Data: data, OnDemand: !isStart})
	}
	libgcc, err := c.Libgcc()
	return append(inputs, libgcc), err
}

// Libgcc returns gcc's archive of arithmetic routines and millicode.
func (c *Compiler) Libgcc() (link.Input, error) {
	name, err := c.ask("-print-libgcc-file-name")
	if err != nil {
		return link.Input{}, err
	}
	data, err := os.ReadFile(name)
	return link.Input{Name: "libgcc.a", Data: data}, err
}
