// Package depot reads the catalog of a Software Distributor depot, in layout 0.8 or 1.0; see sd(4). A depot is
// a directory, or a tar archive of one. All paths here are relative to that directory.
package depot

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/plaintext"
)

// IndexPath is where a depot has its table of contents.
const IndexPath = "catalog/INDEX"

// An Index lists a depot's software.
type Index struct {
	Products []*Product
	Bundles  []Software
	groups   map[string][]string // the contents of each bundle, and of each product.subproduct
}

// Software is what bundles, products and filesets have in common.
type Software struct {
	Tag, Title, Revision string
	Catalog              string // the directory of its INFO file and its control files
	// Suits is false for software that is meant only for Itanium or for a 64-bit kernel.
	Suits bool
	// Definition is its part of the INDEX, with a product's subproducts and without a fileset's state.
	Definition string
}

// A Product is a set of filesets.
type Product struct {
	Software
	Description, Architecture, Vendor string
	Directory                         string // where it says that it installs
	Filesets                          []*Fileset
}

// A Fileset is a set of files.
type Fileset struct {
	Software
	Storage string   // the directory that holds its files, each under its own path
	Needs   []string // software specifications; alternatives are joined by |
}

// MatchIndex reports whether a file that begins with start is a depot's INDEX.
func MatchIndex(start []byte) bool {
	for line := range strings.Lines(string(plaintext.Normalize(start))) {
		if word := strings.TrimSpace(line); word == "product" || word == "distribution" || word == "depot" {
			return true
		}
	}
	return false
}

// ParseIndex reads the file at IndexPath.
func ParseIndex(text []byte) (*Index, error) {
	objects, err := parse(text)
	if err != nil {
		return nil, err
	}
	index := &Index{groups: map[string][]string{}}
	var product *Product
	productFiles, directory := "pfiles", ""
	for _, o := range objects {
		if o.class == "distribution" || o.class == "depot" {
			productFiles = cmp.Or(o.get("pfiles"), productFiles)
		}
		if !slices.Contains([]string{"bundle", "product", "subproduct", "fileset"}, o.class) {
			continue
		}
		software := Software{Tag: o.get("tag"), Title: o.get("title"), Revision: o.get("revision"), Suits: suits(o), Definition: string(o.text)}
		own := cmp.Or(o.get("control_directory"), software.Tag)
		switch {
		case software.Tag == "":
			return nil, fmt.Errorf("line %d: the %s has no tag", o.line, o.class)
		case !isName(own) || !isName(productFiles):
			return nil, fmt.Errorf("line %d: the directory of the %s %q would leave the depot", o.line, o.class, software.Tag)
		case o.class == "bundle":
			software.Catalog = path.Join("catalog", own, productFiles)
			index.Bundles = append(index.Bundles, software)
			index.groups[software.Tag] = append(index.groups[software.Tag], o.list("contents")...)
		case o.class == "product":
			directory, software.Catalog = own, path.Join("catalog", own, productFiles)
			product = &Product{
				Software: software, Description: strings.TrimSpace(o.get("description")), Architecture: o.get("architecture"),
				Vendor: o.get("vendor_tag"), Directory: cmp.Or(o.get("directory"), "/"),
			}
			index.Products = append(index.Products, product)
		case product == nil:
			return nil, fmt.Errorf("line %d: the %s %q belongs to no product", o.line, o.class, software.Tag)
		case o.class == "subproduct":
			product.Definition += software.Definition
			group := product.Tag + "." + software.Tag
			for _, tag := range o.list("contents") {
				index.groups[group] = append(index.groups[group], product.Tag+"."+tag)
			}
		default:
			software.Catalog = path.Join("catalog", directory, own)
			needs := o.list("prerequisites", "prerequisite", "corequisites", "corequisite")
			product.Filesets = append(product.Filesets, &Fileset{software, path.Join(directory, own), needs})
		}
	}
	if len(index.Products) == 0 {
		return nil, errors.New("it lists no product")
	}
	for _, product := range index.Products {
		if len(product.Filesets) == 0 {
			return nil, fmt.Errorf("the product %q has no fileset", product.Tag)
		}
	}
	return index, nil
}

func isName(name string) bool { return name != "." && name != ".." && !strings.Contains(name, "/") }

// suits looks only at the processor and the word size: software for another release usually runs.
func suits(o *object) bool {
	machines := strings.Split(cmp.Or(o.get("machine_type"), "*"), "|")
	isHPPA := slices.ContainsFunc(machines, func(pattern string) bool { return !strings.HasPrefix(strings.TrimSpace(pattern), "ia64") })
	return isHPPA && !strings.HasSuffix(o.get("os_name"), ":64")
}

// Select returns the products and filesets that selections name: each is a bundle, a product, or a product, a
// dot and a fileset or subproduct. With none it takes everything. Where a depot has builds for several kinds of
// machine, it takes those that suit; where it has several revisions of a product, ",r=" and one of them may end
// a selection.
func (index *Index) Select(selections []string) ([]*Product, error) {
	wanted := map[string]bool{}
	for _, selection := range selections {
		if !index.Has(selection) {
			return nil, fmt.Errorf("the depot has no product, fileset or bundle %q", selection)
		}
	}
	for queue := slices.Clone(selections); len(queue) > 0; queue = queue[1:] {
		if name := index.keyOf(queue[0]); !wanted[name] {
			wanted[name] = true
			queue = append(queue, index.groups[nameIn(name)]...)
		}
	}
	suitable := map[string]bool{}
	for _, product := range index.Products {
		suitable[product.Tag] = suitable[product.Tag] || product.Suits
	}
	var chosen []*Product
	for _, product := range index.Products {
		anySuits := slices.ContainsFunc(product.Filesets, func(f *Fileset) bool { return f.Suits })
		part := *product
		isWanted := func(name string) bool { return wanted[name] || wanted[name+revisionMark+product.Revision] }
		part.Filesets = slices.DeleteFunc(slices.Clone(product.Filesets), func(f *Fileset) bool {
			return anySuits && !f.Suits || len(selections) > 0 && !isWanted(product.Tag) && !isWanted(product.Tag+"."+f.Tag)
		})
		if len(part.Filesets) > 0 && (product.Suits || !suitable[product.Tag]) {
			chosen = append(chosen, &part)
		}
	}
	return chosen, nil
}

const revisionMark = ",r="

// keyOf returns the name in a software specification, with its revision if the depot has the product in that one.
func (index *Index) keyOf(specification string) string {
	name := nameIn(specification)
	tag, _, _ := strings.Cut(name, ".")
	_, version, given := strings.Cut(specification, revisionMark)
	revision := nameIn(version)
	if given && slices.ContainsFunc(index.Products, func(p *Product) bool { return p.Tag == tag && p.Revision == revision }) {
		return name + revisionMark + revision
	}
	return name
}

// nameIn returns a software specification without its version.
func nameIn(specification string) string {
	name, _, _ := strings.Cut(specification, ",")
	return name
}

// Has reports whether the depot holds some version of the software that a specification names.
func (index *Index) Has(specification string) bool {
	name := nameIn(specification)
	productTag, filesetTag, _ := strings.Cut(name, ".")
	return index.groups[name] != nil || slices.ContainsFunc(index.Products, func(p *Product) bool {
		return p.Tag == productTag && (filesetTag == "" || slices.ContainsFunc(p.Filesets, func(f *Fileset) bool { return f.Tag == filesetTag }))
	})
}
