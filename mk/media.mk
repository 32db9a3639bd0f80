# The benchmark of a large CD in the browser. It needs 4 GB in the temporary folder.

.PHONY: bench bench-media

bench: bench-media
bench-media: bin/quadrant site
	node test/browser/bench-media.js
