package socket

import (
	"context"
	"errors"
	"maps"
	"strings"
	"time"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
	"github.com/quadrant-emu/quadrant/kernel/network"
)

const (
	maxHostName   = 253
	maxLookups    = 256 // under way, or answered and not collected
	lookupTimeout = 20 * time.Second
)

// A lookup is a question to the Network.
type lookup struct {
	done bool
	err  error
}

func validHostName(name string) bool {
	return name != "" && len(name) <= maxHostName && !strings.ContainsFunc(name, func(c rune) bool {
		return (c < 'a' || c > 'z') && (c < '0' || c > '9') && !strings.ContainsRune("-._", c)
	})
}

// Resolve returns the address of a name, on a machine that has the name ownName. ENOENT means that there is no
// such host, and any other error that the question could not be answered.
func (n *Stack) Resolve(c file.Caller, name, ownName string) (uint32, error) {
	switch name = strings.TrimSuffix(strings.ToLower(name), "."); {
	case name == "localhost":
		return abi.INADDR_LOOPBACK, nil
	case name == strings.ToLower(ownName):
		return machineIP, nil
	case name == network.RelayHost:
		return relayIP, nil
	case !validHostName(name):
		return 0, abi.ENOENT
	}
	if err := n.lookUp(c, name); err != nil {
		return 0, err
	}
	return n.standIn(name)
}

// Unresolve is the reverse of Resolve. It returns "" for an address that stands in for no name.
func (n *Stack) Unresolve(ip uint32, ownName string) string {
	if ip == machineIP {
		return ownName
	}
	return n.nameOf(ip)
}

func (n *Stack) lookUp(c file.Caller, name string) error {
	o := &n.outside
	if o.network == nil {
		return abi.ENETUNREACH
	}
	l := o.lookups[name]
	if l == nil {
		if len(o.lookups) >= maxLookups {
			maps.DeleteFunc(o.lookups, func(_ string, l *lookup) bool { return l.done })
		}
		if len(o.lookups) >= maxLookups {
			return abi.EAGAIN
		}
		l = &lookup{}
		o.lookups[name] = l
		outside := o.network
		n.machine.InBackground(func() func() {
			ctx, cancel := context.WithTimeout(context.Background(), lookupTimeout)
			defer cancel()
			err := outside.Lookup(ctx, name)
			return func() {
				l.done, l.err = true, err
				o.looked.Wake()
			}
		})
	}
	if !l.done {
		return c.Sleep(&o.looked)
	}
	delete(o.lookups, name)
	switch {
	case l.err == nil:
		return nil
	case errors.Is(l.err, network.ErrNoSuchHost):
		return abi.ENOENT
	}
	return networkErrno(l.err, abi.EAGAIN)
}
