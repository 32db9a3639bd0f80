package exhibit

// This file decides whether an exhibit has a display, and takes in what serves it.

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/internal/xlibs"
	"github.com/quadrant-emu/quadrant/kernel"
)

// The programs that the kernel starts for a display.
const (
	serverPath  = "/usr/bin/X11/X"
	managerPath = "/usr/bin/X11/mwm"
)

// isLauncher tells the files from which the page's front panel starts a program.
func isLauncher(name string) bool { return strings.HasSuffix(name, ".desktop") }

// demo returns the steps of the kiosk's demo.
func (m *Manifest) demo() (steps []map[string]any) {
	kiosk, _ := m.Kiosk.(map[string]any)
	list, _ := kiosk["demo"].([]any)
	for _, step := range list {
		steps = append(steps, step.(map[string]any)) // Check has passed it
	}
	return steps
}

func (m *Manifest) demoNeedsDisplay() bool {
	return slices.ContainsFunc(m.demo(), func(step map[string]any) bool {
		return slices.ContainsFunc([]string{"window", "pointer", "click", "keys", "text"}, func(name string) bool { return step[name] != nil })
	})
}

// displayOf describes the display of a restored machine, which keeps it whatever the manifest says.
func displayOf(saved *kernel.Display) *Display {
	width, height, depth := saved.Size()
	return &Display{Width: float64(width), Height: float64(height), Depth: float64(depth), Frameless: saved.Frameless()}
}

// chooseDisplay completes the manifest, and returns the program that it finds to need a display, if there is one.
func (n *needs) chooseDisplay() (client string) {
	if len(n.clients) > 0 {
		client = slices.Min(slices.Collect(maps.Values(n.clients)))
	}
	if n.Display != nil || n.noDisplay || client == "" && !n.demoNeedsDisplay() {
		return client
	}
	node, ok := n.regular(n.started)
	if n.Display = (&Display{Frameless: ok && n.clients[node] != "" && !n.Init}); n.Display.Frameless {
		return n.started
	}
	return client
}

// addDisplay takes in the server, and for a desktop the window manager. It reports whether there is a server.
func (n *needs) addDisplay() bool {
	if n.byName[serverPath] == nil {
		_, ok := n.regular(serverPath)
		return ok
	}
	if n.follow([]string{serverPath}); !n.Display.Frameless {
		n.follow([]string{managerPath})
	}
	if len(n.clients) > 0 {
		return true
	}
	// The program is out of sight: on a CD, say, or in an archive inside another program.
	n.fonts.all = true
	for _, name := range slices.Sorted(maps.Keys(n.byName)) {
		if library.MatchString(name) && xlibs.Has(name) {
			n.follow([]string{name})
		}
	}
	return true
}

// addLaunchers offers on the front panel those ports' programs that the exhibit has.
func (n *needs) addLaunchers() error {
	for name, file := range n.byName {
		if !isLauncher(name) || !n.chosen[file.ports[0]] {
			continue
		}
		text, err := n.readText(name)
		if err != nil {
			return err
		}
		_, command, _ := strings.Cut(text, "\nExec=")
		command, _, _ = strings.Cut(command, "\n")
		file.wanted = !slices.ContainsFunc(wordsOfScript(command), func(word string) bool {
			program := n.byName[n.locate(word)]
			return program != nil && !program.wanted
		})
	}
	return nil
}

// settleDisplay refuses a display that nothing would serve.
func (p *packer) settleDisplay(n *needs) error {
	m := p.Manifest
	wasGiven := m.Display != nil
	client := n.chooseDisplay()
	advice := howToGetPorts
	if m.Ports == false {
		advice = "do not turn the ports off"
	}
	switch {
	case m.Display == nil && m.demoNeedsDisplay():
		return m.draft.mistake("kiosk", "the demo has steps for a display, and the exhibit has none")
	case m.Display == nil:
		return nil
	case n.addDisplay() || !p.isWhole():
	case wasGiven || client == "":
		return m.draft.mistake("display", "a display needs the X server, which is a port: %s", advice)
	case m.Display.Frameless:
		return fmt.Errorf("%s needs a display, and so the X server, which is a port: %s", client, advice)
	default:
		m.Display, p.Notes = nil, append(p.Notes, fmt.Sprintf("%s needs a display, and the exhibit has no X server: %s.", client, advice))
		return nil
	}
	if p.Screen = "a desktop"; m.Display.Frameless {
		p.Screen = "one program, which fills the frame"
		if n.startsShellAfter { // which nobody would see
			m.Command, p.Start = Command{n.started}, n.started
		}
	}
	return nil
}
