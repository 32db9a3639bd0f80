# Packaging: release archives, the npm package and installation; their tests; the exhibits' benchmark.

.PHONY: dist refresh-ports install uninstall test-packages bench-exhibit

PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
RELEASE ?= build/release
PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)

dist: gallery
	go run ./internal/tools/release -archives "$(RELEASE)" $(PLATFORMS)
	QUADRANT_SITE_BUILT=1 npm pack --silent --pack-destination "$(RELEASE)"

# For a site that is being served. READY names the ports; the default is all that have been built.
refresh-ports:
	@go run ./internal/tools/gallery -o build/ports/site $(if $(READY),$(READY:%=build/ports/each/hpux-%),build/ports/each/hpux-*/)
	@node web/refresh-ports.js build/ports/site dist

install: site
	go run ./internal/tools/release -binary build/quadrant-installed
	mkdir -p "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 build/quadrant-installed "$(DESTDIR)$(PREFIX)/bin/quadrant"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/quadrant"

test-packages: bin/quadrant site
	node --test --test-concurrency=1 --test-reporter=spec test/packages/*.test.js

bench: bench-exhibit
bench-exhibit: bin/quadrant site
	node test/browser/bench-exhibit.js
