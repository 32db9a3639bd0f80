//go:build js

// Command wasm is the emulator as a browser's worker runs it. It serves the calls that
// web/lib/protocol.ts lists, and runs the kernel for a slice whenever web/worker/emulator.ts asks.
package main

import (
	"errors"
	"fmt"
	"slices"
	"syscall/js"
	"time"

	"github.com/quadrant-emu/quadrant/internal/profile"
	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
	"github.com/quadrant-emu/quadrant/netbridge"
	"github.com/quadrant-emu/quadrant/wasm/internal/pace"
)

// slice is how long guests run before the worker looks at its messages, and so bounds the delay of a key.
const slice = 6 * time.Millisecond

// A method reads a call's parameters, and returns the task that carries it out.
type method func(m *machine, params js.Value) task

// A task makes what progress it can without blocking. While its error is one that mustWait
// recognises, it is tried again after each step of the kernel.
type task func() (result any, err error)

var errNotYet = errors.New("not yet")

func mustWait(err error) bool { return errors.Is(err, errNotYet) || errors.Is(err, vfs.ErrPending) }

var methods = map[string]method{
	"sync":     (*machine).sync,
	"addLayer": (*machine).addLayer,

	"read":    (*machine).read,
	"write":   (*machine).write,
	"finish":  (*machine).finish,
	"release": (*machine).release,

	"spawn":           (*machine).spawn,
	"spawnOnTerminal": (*machine).spawnOnTerminal,
	"wait":            (*machine).wait,
	"kill":            (*machine).kill,

	"openTerminal": (*machine).openTerminal,
	"resize":       onTerminal((*terminal).resize),
	"emulateHp":    onTerminal((*terminal).emulateHP),
	"setUtf8":      onTerminal((*terminal).setUTF8),
	"foreground":   onTerminal((*terminal).foreground),

	"openFile":   onPath((*machine).openFile),
	"createFile": (*machine).createFile,
	"stat":       onPath((*machine).stat),
	"readDir":    onPath((*machine).readDir),
	"mkdir":      onPath((*machine).mkdir),
	"remove":     onPath((*machine).remove),
	"inspect":    onPath((*machine).inspect),
	"exportTar":  (*machine).exportTar,
	"importTar":  (*machine).importTar,

	"awaitDisplay":  onDisplay(awaitDisplay),
	"resizeDisplay": onDisplay(resizeDisplay),
	"nextFrame":     onDisplay(screen.nextFrame),
	"screenshot":    onDisplay(screen.screenshot),
	"windows":       onDisplay(screen.windows),
	"displayInput":  onDisplay(screen.input),

	"attach":  onDrives((*drives).attach),
	"mount":   onDrives((*drives).mount),
	"unmount": onDrives((*drives).unmount),
	"eject":   onDrives((*drives).eject),
}

type pendingCall struct {
	id   int
	task task
}

type machine struct {
	host   js.Value // the Listener of emulator.ts, with readBlob, wake and ready
	kernel *kernel.Kernel
	fs     *vfs.FS
	user   account
	disk   diskReport

	network   *netbridge.Client
	profiles  profile.Library
	pacer     *pace.Pacer
	calls     *callLog // while someone is looking
	drives    drives
	requests  requests
	env       []string // for every program that the page starts
	ownSystem any      // its description, if the machine runs on a user's own

	// running is false while the goroutine that boots, shuts down or takes a snapshot has the kernel.
	running bool
	// postponed holds the calls that arrive during a snapshot. It is nil at other times.
	postponed []func()
	// saveFirst is set while late code is overdue. A program that ran into it would stop the worker, and the saving with it.
	saveFirst  bool
	saveTicket uint64
	// readingProfiles counts the shipped profiles that are being read. A visitor need not hear that one is missing.
	readingProfiles int
	// stirred notes that a task may have given the kernel work.
	stirred bool
	pending []pendingCall
	handles handles
	buffer  [largestRead]byte
}

func main() {
	postponeFirstCollection()
	m := &machine{host: js.Global().Get("quadrantHost"), handles: handles{open: map[int]any{}}}
	m.drives = drives{machine: m, known: map[*vfs.Medium]mediumKeys{}}
	m.requests.waiting = map[int]chan js.Value{}
	m.host.Call("ready", object{
		"call": js.FuncOf(func(_ js.Value, args []js.Value) any {
			m.call(args[0].Int(), args[1].String(), args[2])
			return nil
		}),
		"step": js.FuncOf(func(_ js.Value, args []js.Value) any {
			m.saveFirst = args[0].Bool()
			delay := m.step()
			if delay == kernel.Forever {
				return -1
			}
			return max(0, float64(delay)/float64(time.Millisecond))
		}),
	})
	select {}
}

func (m *machine) wake() { m.host.Call("wake") }

func (m *machine) answer(id int, result any, err error) {
	if err != nil {
		m.host.Call("reject", id, errorCode(err), err.Error())
	} else {
		m.host.Call("resolve", id, result)
	}
}

func (m *machine) call(id int, name string, params js.Value) {
	switch {
	case name == "boot":
		// Opening and closing a disk block, which a callback from JavaScript must not.
		go func() {
			result, err := m.boot(params)
			m.running = err == nil
			m.answer(id, result, err)
			m.wake()
		}()
	case name == "supply": // which booting and shutting down may wait for
		m.requests.supply(params)
		m.answer(id, nil, nil)
	case m.postponed != nil:
		m.postponed = append(m.postponed, func() { m.call(id, name, params) })
	case !m.running:
		m.answer(id, nil, codedError{"closed", errors.New("the machine is closed")})
	case name == "shutDown":
		m.running = false
		go func() { m.answer(id, nil, m.shutDown()) }()
	case name == "snapshot":
		m.running, m.postponed = false, []func(){}
		go func() {
			result, err := m.snapshot(params)
			m.answer(id, result, err)
			calls := m.postponed
			m.running, m.postponed = true, nil
			for _, call := range calls {
				call()
			}
			m.wake()
		}()
	default:
		if call := (pendingCall{id, m.prepare(name, params)}); !m.attempt(call) {
			m.pending = append(m.pending, call)
		}
		m.wake()
	}
}

// prepare turns a parameter of the wrong type into that call's error, and not the machine's end.
func (m *machine) prepare(name string, params js.Value) (prepared task) {
	defer func() {
		if cause := recover(); cause != nil {
			prepared = func() (any, error) { return nil, fmt.Errorf("bad arguments to %s: %v", name, cause) }
		}
	}()
	return methods[name](m, params)
}

// attempt runs a call's task, and answers the call if that finished it.
func (m *machine) attempt(call pendingCall) (finished bool) {
	result, err := call.task()
	if mustWait(err) {
		return false
	}
	m.stirred = true
	// First, so that whoever awaits this call finds Machine.disk and Machine.media up to date.
	m.reportDisk()
	m.reportMedia()
	m.answer(call.id, result, err)
	return true
}

// step runs guests and waiting calls for one slice, and returns how long the worker may then sleep.
func (m *machine) step() time.Duration {
	if !m.running {
		return kernel.Forever
	}
	defer m.reportDisk()
	defer m.reportMedia()
	m.endUnwatchedTrace()
	for start, left := time.Now(), slice; left > 0; left = slice - time.Since(start) {
		delay := m.stepKernel(left)
		m.stirred = false
		m.pending = slices.DeleteFunc(m.pending, m.attempt)
		if delay > 0 && !m.stirred {
			return delay
		}
	}
	return 0
}

func (m *machine) stepKernel(limit time.Duration) time.Duration {
	if m.pacer.Paused() {
		m.kernel.StepFiles()
		return kernel.Forever
	}
	if m.isSavingFirst() {
		return kernel.Forever
	}
	if rest := m.pacer.Rest(); rest > 0 {
		return rest
	}
	delay := m.kernel.Step(limit)
	if err := m.kernel.Halted(); errors.Is(err, kernel.ErrHalted) {
		m.switchOff()
	} else if err != nil {
		m.host.Call("crash", err.Error())
	}
	return delay
}

// switchOff closes a machine that a program has halted, saving its disk.
func (m *machine) switchOff() {
	if !m.running {
		return
	}
	m.running = false
	go func() {
		message := "a program has halted it"
		if err := m.shutDown(); err != nil {
			message += ", and the last changes could not be saved: " + err.Error()
		}
		m.host.Call("halt", message)
	}()
}
