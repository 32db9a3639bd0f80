package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/quadrant-emu/quadrant/internal/cc"
	"github.com/quadrant-emu/quadrant/internal/cc/link"
)

// An objectCache compiles a source only if it has no object made from the same text, headers, flags and tools.
// It goes by content, so checkouts can share it.
type objectCache struct {
	dir    string
	tools  string
	jobs   chan struct{}
	hashes sync.Map // of files, by path
}

func newObjectCache(dir string) (*objectCache, error) {
	c := &objectCache{dir: dir, jobs: make(chan struct{}, runtime.GOMAXPROCS(0))}
	version, err := exec.Command("hppa-linux-gnu-gcc", "--version").Output()
	if err != nil {
		return nil, fmt.Errorf("%w; the image needs Debian's package gcc-hppa-linux-gnu", err)
	}
	// These files decide what quadrant cc makes of a source.
	c.tools = c.key(string(version), []string{
		"internal/cc/compile.go", "internal/cc/internal/floats/annotate.go", "internal/cc/internal/floats/signature.go",
	})
	return c, os.MkdirAll(dir, 0o777)
}

// key returns a name that stands for a text together with the contents of some files.
func (c *objectCache) key(text string, files []string) string {
	hash := sha256.New()
	fmt.Fprintln(hash, text)
	for _, path := range files {
		sum, ok := c.hashes.Load(path)
		if !ok {
			content, err := os.ReadFile(path)
			sum = fmt.Sprint(sha256.Sum256(content), err)
			c.hashes.Store(path, sum)
		}
		fmt.Fprintln(hash, path, sum)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}

// object returns a source's object. The cache has two levels: the source leads to the headers that it last used,
// and those lead to the object.
func (c *objectCache) object(source string, flags []string) (link.Input, error) {
	in := link.Input{Name: source}
	recipe := c.key(fmt.Sprint(c.tools, flags), []string{source})
	headerList := filepath.Join(c.dir, recipe+".d")
	objectPath := func(rule []byte) string {
		headers := slices.DeleteFunc(strings.Fields(string(rule)), func(word string) bool { return word == `\` || word == "object:" })
		return filepath.Join(c.dir, c.key(recipe, headers)+".o")
	}
	if rule, err := os.ReadFile(headerList); err == nil {
		if in.Data, err = os.ReadFile(objectPath(rule)); err == nil {
			return in, nil
		}
	}

	c.jobs <- struct{}{}
	defer func() { <-c.jobs }()
	scratch, err := os.MkdirTemp(c.dir, "new-")
	if err != nil {
		return in, err
	}
	defer os.RemoveAll(scratch)
	object, ruleFile := filepath.Join(scratch, "o"), filepath.Join(scratch, "d")
	var messages bytes.Buffer
	// The headers are named by -I, so that they get the same warnings as the sources.
	compiler := &cc.Compiler{SDK: "assets/sdk", Stdout: &messages, Stderr: &messages}
	args := slices.Concat(flags, []string{"-nostdinc", "-Iassets/sdk/include", "-iwithprefix", "include", "-MD", "-MT", "object", "-MF", ruleFile, "-c", "-o", object, source})
	if err := compiler.Run(args); err != nil {
		return in, fmt.Errorf("%s: %w\n%s", source, err, bytes.TrimSpace(messages.Bytes()))
	}
	rule, err := os.ReadFile(ruleFile)
	if err != nil {
		return in, err
	}
	if in.Data, err = os.ReadFile(object); err != nil {
		return in, err
	}
	if err := os.Rename(object, objectPath(rule)); err != nil {
		return in, err
	}
	return in, os.Rename(ruleFile, headerList)
}
