# The benchmark of X windows on the page. It needs the ports, and says so without them.

.PHONY: bench bench-desktop

bench: bench-desktop
bench-desktop: bin/quadrant site
	node test/browser/bench-desktop.js
