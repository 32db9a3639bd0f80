//go:build js

package main

// This file reads the guest's accounts, to start programs as login(1) would.

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel/abi"
)

const (
	defaultAccount = "guest"
	defaultShell   = "/usr/bin/sh"
)

type account struct {
	name, home, shell string
	uid, gid          uint32
}

// rootAccount serves where /etc/passwd names no better one, so that a machine always starts.
var rootAccount = account{name: "root", home: "/", shell: defaultShell}

// findAccount returns root's account with any error.
func (m *machine) findAccount(name string) (account, error) {
	found, err := m.readAccount(name)
	shell, pending := m.shellOf(found.shell)
	found.shell = shell
	return found, cmp.Or(pending, err)
}

// readAccount looks a name up in /etc/passwd; see passwd(4).
func (m *machine) readAccount(name string) (account, error) {
	text, err := m.fs.ReadFile(superuser, "/etc/passwd")
	if err != nil && !errors.Is(err, abi.ENOENT) {
		return rootAccount, about("/etc/passwd", err)
	}
	for line := range strings.Lines(string(text)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), ":")
		if len(fields) < 7 || fields[0] != name {
			continue
		}
		uid, uidErr := strconv.ParseInt(fields[2], 10, 32)
		gid, gidErr := strconv.ParseInt(fields[3], 10, 32)
		if uidErr == nil && gidErr == nil {
			return account{name, cmp.Or(fields[5], "/"), cmp.Or(fields[6], defaultShell), uint32(uid), uint32(gid)}, nil
		}
	}
	if name == rootAccount.name {
		return rootAccount, nil
	}
	return rootAccount, fmt.Errorf("there is no account named %q in /etc/passwd", name)
}
