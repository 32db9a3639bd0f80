// Command gallery turns the ports that have been built into two folders of the site: ports, with their
// image, licences and sources, and gallery, with its page and a manifest for each exhibit.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
)

func main() {
	recipes := flag.String("recipes", "assets/ports", "the `FOLDER` with each port's NAME.json, and the scripts that build ports")
	output := flag.String("o", "build/ports/site", "the `FOLDER` to replace")
	flag.Parse()
	if flag.NArg() == 0 {
		fmt.Fprintln(os.Stderr, "usage: gallery [-recipes FOLDER] [-o FOLDER] BUILT_PORT...")
		os.Exit(2)
	}
	if err := run(*recipes, *output, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "gallery:", err)
		os.Exit(1)
	}
}

func run(recipes, output string, folders []string) error {
	var all []*port
	for _, folder := range folders {
		p, err := readPort(folder, recipes)
		if err != nil {
			return err
		}
		all = append(all, p)
	}
	// The old folder stays until the new one is whole.
	fresh := tree(output + ".new")
	if err := os.RemoveAll(string(fresh)); err != nil {
		return err
	}
	index, err := writeImage(fresh, all)
	if err != nil {
		return err
	}
	if err := errors.Join(writeSources(fresh, all, recipes), writeGallery(fresh, all, index)); err != nil {
		return err
	}
	if err := os.RemoveAll(output); err != nil {
		return err
	}
	return os.Rename(string(fresh), output)
}

// A tree is a folder that is being written.
type tree string

func (t tree) path(name string) string { return filepath.Join(string(t), filepath.FromSlash(name)) }

func (t tree) write(name string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(t.path(name)), 0o777); err != nil {
		return err
	}
	return os.WriteFile(t.path(name), data, 0o666)
}

func (t tree) copy(name, from string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return t.write(name, data)
}
