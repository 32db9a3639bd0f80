// Command gallery turns the ports that have been built into two folders of the site: ports, with their
// image, licences and sources, and gallery, with its page and a manifest for each exhibit.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

func main() {
	recipes := flag.String("recipes", "assets/ports", "the `FOLDER` with each port's NAME.json, and the scripts that build ports")
	output := flag.String("o", "build/ports/site", "the `FOLDER` to bring up to date")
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
	site := newTree(output)
	index, err := writeImage(site, all, recipes)
	if err != nil {
		return err
	}
	catalogue := ports.Catalogue{Version: ports.CatalogueVersion, Index: index}
	if catalogue.Scripts, err = writeSources(site, all, recipes); err != nil {
		return err
	}
	for _, p := range all {
		catalogue.Ports = append(catalogue.Ports, &p.Port)
	}
	text, err := json.Marshal(catalogue)
	if err := errors.Join(err, site.write(ports.CatalogueFile, text), writeGallery(site, all, ports.Folder+"/"+index)); err != nil {
		return err
	}
	return site.commit()
}
