package main

// This file makes the profiles that the ports ship, by running each port's training script.

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/format/fsimage"
	"github.com/quadrant-emu/quadrant/internal/profile"
	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	trainer         = "bin/quadrant"
	longestTraining = 5 * time.Minute
)

// train returns a port's profiles by name. They are kept in its folder until it, its script or the base image changes.
func (p *port) train(recipes string, base *fsimage.Image) (map[string]profile.Profile, error) {
	script, err := os.ReadFile(filepath.Join(recipes, "training", p.Name+".sh"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	stamp := sha256.Sum256(append(script, base.Index()...))
	all := filepath.Join(p.folder, "profiles")
	folder := filepath.Join(all, fmt.Sprintf("%x", stamp[:8]))
	if _, err := os.Stat(folder); err != nil {
		draft := filepath.Join(all, "draft")
		if err := errors.Join(os.RemoveAll(all), p.runScript(string(script), draft)); err != nil {
			return nil, err
		}
		if err := os.Rename(draft, folder); err != nil {
			return nil, err
		}
	}
	return readProfiles(folder)
}

func (p *port) runScript(script, profiles string) error {
	ctx, cancel := context.WithTimeout(context.Background(), longestTraining)
	defer cancel()
	var messages strings.Builder
	run := exec.CommandContext(ctx, trainer, "run", "--no-host", "--no-ports", "--profiles", profiles, "--cwd", "/tmp",
		"--mount", filepath.Join(p.root(), "usr/local/bin")+":/opt/port:ro", "--env", "PATH=/opt/port:/usr/bin", "/usr/bin/sh", "-ec", script)
	run.Stderr = &messages
	if err := run.Run(); err != nil {
		return fmt.Errorf("%w: %s", err, strings.TrimSpace(messages.String()))
	}
	return nil
}

func readProfiles(folder string) (map[string]profile.Profile, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	profiles := map[string]profile.Profile{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		if profiles[entry.Name()], err = profile.Decode(data); err != nil {
			return nil, err
		}
	}
	return profiles, nil
}

// addProfiles gives a port the profiles that only its training made. Those of shared libraries are merged, and are
// no port's. A training that fails costs only its hints.
func (l *layer) addProfiles(all []*port, recipes string, base *fsimage.Image) error {
	merged, users := map[string]profile.Profile{}, map[string][]*port{}
	for _, p := range all {
		profiles, err := p.train(recipes, base)
		if err != nil {
			fmt.Fprintf(os.Stderr, "gallery: %s goes without profiles: %v\n", p.Name, err)
		}
		for name, one := range profiles {
			if users[name] = append(users[name], p); merged[name] == nil {
				merged[name] = profile.Profile{}
			}
			merged[name].Merge(one)
		}
	}
	if len(merged) == 0 {
		return nil
	}
	lib := l.below[path.Dir(profile.Folder)]
	_, err := l.add("the profiles", fsimage.File{Path: profile.Folder, Mode: lib.Mode, UID: lib.UID, GID: lib.GID})
	for name, one := range merged {
		file := fsimage.File{Path: path.Join(profile.Folder, name), Mode: abi.S_IFREG | 0o444, UID: lib.UID, GID: lib.GID, Data: one.Encode()}
		_, addErr := l.add("the profiles", file)
		if err = errors.Join(err, addErr); len(users[name]) == 1 {
			users[name][0].Files = append(users[name][0].Files, file.Path)
		}
	}
	return err
}
