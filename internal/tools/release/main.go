// Command release builds quadrant with the site inside it: as one binary, or as an archive for each
// platform. It runs at the top of the module, after the site has been built.
package main

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/ports"
)

// embedFolder is where package site expects the site. Nothing is there but in the go command's overlay.
const embedFolder = "internal/site/built"

func main() {
	site := flag.String("site", "dist", "the built site's `FOLDER`")
	binary := flag.String("binary", "", "write only this machine's binary, to `FILE`")
	archives := flag.String("archives", "", "write archives for the platforms named as OS/ARCH to `FOLDER`")
	flag.Parse()
	if (*binary == "") == (*archives == "") {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*site, *binary, *archives, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

type builder struct {
	work, site, overlay, version string
}

func run(site, binary, archives string, platforms []string) error {
	work, err := os.MkdirTemp("", "quadrant-release-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	b := builder{work: work, site: site, overlay: filepath.Join(work, "overlay.json")}
	if b.version, err = readVersion(); err != nil {
		return err
	}
	if err := b.writeOverlay(site); err != nil {
		return err
	}
	if binary != "" {
		return b.build(platform{}, binary)
	}
	return b.writeArchives(archives, platforms)
}

// readVersion takes the release's number from package.json, its one home.
func readVersion() (string, error) {
	text, err := os.ReadFile("package.json")
	if err != nil {
		return "", err
	}
	var description struct{ Version string }
	err = json.Unmarshal(text, &description)
	return description.Version, err
}

func (b *builder) writeOverlay(site string) error {
	replace := map[string]string{}
	err := fs.WalkDir(os.DirFS(site), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			replace[filepath.Join(embedFolder, name)] = filepath.Join(site, name)
		}
		if name == ports.SourceFolder {
			replace[filepath.Join(embedFolder, ports.SourcePage)] = filepath.Join(site, ports.SourceElsewherePage)
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("the site in %s: %w", site, err)
	}
	text, err := json.Marshal(map[string]any{"Replace": replace})
	return errors.Join(err, os.WriteFile(b.overlay, text, 0o666))
}

// A platform with no names is this machine's.
type platform struct{ system, architecture string }

func (b *builder) goCommand(p platform, verb string, args ...string) ([]byte, error) {
	command := exec.Command("go", append([]string{verb, "-trimpath", "-buildvcs=false", "-tags=release", "-overlay", b.overlay}, args...)...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+p.system, "GOARCH="+p.architecture)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", verb, err)
	}
	return output, nil
}

func (b *builder) build(p platform, output string) error {
	_, err := b.goCommand(p, "build", "-ldflags=-s -w -X main.version="+b.version, "-o", output, "./cmd/quadrant")
	return err
}

func (b *builder) writeArchives(folder string, platforms []string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var sums strings.Builder
	write := func(name string, archive []byte) error {
		fmt.Println(filepath.Join(folder, name))
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		return os.WriteFile(filepath.Join(folder, name), archive, 0o666)
	}
	for _, spec := range platforms {
		system, architecture, ok := strings.Cut(spec, "/")
		if !ok {
			return fmt.Errorf("%s: write a platform as OS/ARCH", spec)
		}
		name, archive, err := b.archive(platform{system, architecture})
		if err == nil {
			err = write(name, archive)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", spec, err)
		}
	}
	for _, ofPorts := range []func() (string, []byte, error){b.portsSource, b.portsPackage} {
		name, archive, err := ofPorts()
		if err == nil && archive != nil {
			err = write(name, archive)
		}
		if err != nil {
			return fmt.Errorf("the ports: %w", err)
		}
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), []byte(sums.String()), 0o666)
}
