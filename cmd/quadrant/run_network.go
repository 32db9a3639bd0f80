package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/quadrant-emu/quadrant/internal/plaintext"
	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/network"
	"github.com/quadrant-emu/quadrant/netbridge"
	"github.com/quadrant-emu/quadrant/netbridge/relay"
)

// listeningOn begins the destination of a port that could not be offered.
const listeningOn = "listening on port "

// networkOptions say how the machine of quadrant run reaches other hosts.
type networkOptions struct {
	direct relay.Config
	relay  string
}

func (o *networkOptions) addFlags(flags *flag.FlagSet) {
	policyFlags(flags, &o.direct)
	flags.StringVar(&o.relay, "relay", "", "reach other hosts through the Wisp relay at `URL`, in place of --allow")
}

// open returns nil if the machine is to have no network. The guest is told only an errno, so why a
// rule or the relay refused goes to stderr. A booted machine listens on ports that nobody asked to
// have outside, so those refusals are not told.
func (o *networkOptions) open(booted bool) (network.Network, error) {
	hasRules := len(o.direct.Allow)+len(o.direct.Listen) > 0
	explain := explainer(booted)
	switch {
	case hasRules && o.relay != "":
		return nil, errors.New("--allow and --listen belong to the relay when --relay is given")
	case hasRules:
		direct, err := relay.Direct(o.direct)
		return explained{direct, explain}, err
	case o.relay == "":
		return nil, nil
	}
	client, err := netbridge.NewClient(netbridge.Options{URL: o.relay, OnStatus: func(s netbridge.Status) {
		if p := s.Problem; p.Errno == abi.EACCES || p.Errno == abi.ENETUNREACH || p.Errno == abi.ENOBUFS {
			explain(p.Destination, p.Reason)
		}
	}})
	if err != nil {
		return nil, fmt.Errorf("--relay: %w", err)
	}
	return client, nil
}

// explainer returns a function that prints a refusal, unless it is the same as the last.
func explainer(booted bool) func(destination, reason string) {
	var mutex sync.Mutex
	var last string
	newline := "\n"
	if isTerminal(os.Stderr) { // it may be in raw mode
		newline = "\r\n"
	}
	return func(destination, reason string) {
		if booted && strings.HasPrefix(destination, listeningOn) && strings.Contains(reason, "no --listen flag") {
			return
		}
		mutex.Lock()
		defer mutex.Unlock()
		if line := fmt.Sprintf("quadrant: %s: %s%s", destination, plaintext.Printable(reason), newline); line != last {
			last = line
			fmt.Fprint(os.Stderr, line)
		}
	}
}

type explained struct {
	network.Network
	explain func(destination, reason string)
}

func (e explained) Dial(ctx context.Context, protocol network.Protocol, host string, port uint16) (network.Conn, error) {
	conn, err := e.Network.Dial(ctx, protocol, host, port)
	if errors.Is(err, abi.EACCES) {
		e.explain(fmt.Sprintf("%s:%d", host, port), err.Error())
	}
	return conn, err
}

func (e explained) Listen(ctx context.Context, port uint16) (network.Listener, error) {
	listener, err := e.Network.Listen(ctx, port)
	if err != nil && ctx.Err() == nil {
		e.explain(fmt.Sprint(listeningOn, port), err.Error())
	}
	return listener, err
}
