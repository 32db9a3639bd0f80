package main

// This file runs the host's commands.

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/quadrant-emu/quadrant/internal/cc"
)

const compilerPath = "build/ports/bin/cc"

// command returns a command that is stopped, with all that it has started, when the context ends.
func command(ctx context.Context, argv ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) }
	cmd.WaitDelay = 10 * time.Second
	return cmd
}

// run turns what a failing command printed into the error.
func run(cmd *exec.Cmd) error {
	output, err := cmd.CombinedOutput()
	if output = bytes.TrimSpace(output); err != nil && len(output) > 0 {
		return errors.New(strings.TrimPrefix(string(output), "ports: "))
	}
	return err
}

// prepare finds the compiler and the recipes' tools, unpacking those that the host lacks.
func prepare(ctx context.Context, ports []*port) error {
	if err := os.Setenv("PATH", os.Getenv("PATH")+string(os.PathListSeparator)+cc.ToolchainDir()); err != nil {
		return err
	}
	tools := []string{"hppa-linux-gnu-gcc", "xz"}
	for _, p := range ports {
		tools = append(tools, p.tools...)
	}
	missing := slices.DeleteFunc(tools, func(tool string) bool {
		_, err := exec.LookPath(tool)
		return err == nil
	})
	if slices.Sort(missing); len(missing) > 0 {
		fmt.Printf("ports: unpacking %s into %s\n", strings.Join(slices.Compact(missing), ", "), cc.ToolchainDir())
		if err := run(command(ctx, recipeFolder+"/toolchain", cc.ToolchainDir())); err != nil {
			return err
		}
	}
	return run(command(ctx, "go", "build", "-trimpath", "-o", compilerPath, "./internal/tools/portbuild/cc"))
}

// A jobServer is the pipe of tokens through which the recipes' makes share the processors.
type jobServer struct{ read, write *os.File }

func newJobServer(jobs int) (*jobServer, error) {
	read, write, err := os.Pipe()
	if err == nil {
		_, err = write.WriteString(strings.Repeat("+", jobs-1)) // each make has one job for free
	}
	return &jobServer{read, write}, err
}

// build makes one port. In the background it gives way to the browser.
func build(ctx context.Context, p *port, jobs *jobServer, background bool) error {
	compiler, err := filepath.Abs(compilerPath)
	if err != nil {
		return err
	}
	argv := []string{recipeFolder + "/build", filepath.Join(recipeFolder, p.name+".port"), "hpux", builtPrefix + p.name}
	if background {
		argv = append([]string{"nice"}, argv...)
	}
	cmd := command(ctx, argv...)
	cmd.ExtraFiles = []*os.File{jobs.read, jobs.write}
	cmd.Env = append(os.Environ(), "CC="+compiler, "MAKEFLAGS= -j --jobserver-auth=3,4", "MAKELEVEL=", "PORTS_NEEDS_BUILT=1")
	return run(cmd)
}

// refreshSite also keeps the ports of earlier runs, so that none leaves the page while it is checked.
func refreshSite(ctx context.Context, refused []string) error {
	recipes, _ := filepath.Glob(recipeFolder + "/*.port")
	var ready []string
	for _, recipe := range recipes {
		name := strings.TrimSuffix(filepath.Base(recipe), ".port")
		if _, err := os.Stat(builtPrefix + name + "/recipe"); err == nil && !slices.Contains(refused, name) {
			ready = append(ready, name)
		}
	}
	cmd := command(ctx, "make", "--silent", "refresh-ports", "READY="+strings.Join(ready, " "))
	cmd.Env = append(os.Environ(), "MAKEFLAGS=")
	return run(cmd)
}
