# Lint and tests. CI runs `test`, `lint` and `test-ports`; `test-full` has those and the long suites.

.PHONY: deps deps-lint lint lint-go lint-c test test-go test-web test-ports test-full

deps:
	scripts/install-deps

deps-lint:
	scripts/install-linter

lint: lint-go lint-c lint-web image-check

# What is built for js/wasm. The command line, the tools and the suites in test/ run only natively.
BROWSER_PACKAGES := ./cpu/... ./format/... ./kernel/... ./netbridge/... ./wasm/... \
	$(addprefix ./internal/,disklayout engines importer inspect ownsystem plaintext wire)

lint-go: deps-lint
	$(TOOLS)/golangci-lint run ./...
	GOOS=js GOARCH=wasm $(TOOLS)/golangci-lint run $(BROWSER_PACKAGES)
	go mod tidy -diff

# The compiler's warnings are errors wherever C is built: in image-check, and in the tests.
lint-c: deps
	find assets test -name '*.[ch]' -print0 | xargs -0 -n 64 -P 2 clang-format --dry-run -Werror

# The linter has run go vet.
test-go: bin/quadrant site
	QUADRANT_SITE_BUILT=1 MAKEFLAGS= go test -vet=off -timeout 60m ./...

test-web: test-browser
	MAKEFLAGS= $(MAKE) -o bin/quadrant -o site test-packages

# The browser's tests leave most of a core idle, which Go's can use.
SIDE_BY_SIDE := -j2 --keep-going --no-print-directory test-web test-go

test: deps
	$(MAKE) $(SIDE_BY_SIDE)

# The tests that skip until the ports are built.
PORTS_GO_TESTS := ./test/docs ./test/display ./test/x11libs
PORTS_BROWSER_TESTS := $(wildcard test/browser/ports*.test.js) test/browser/hp-terminal.test.js

test-ports: deps-ports
	$(MAKE) gallery
	go test -vet=off -count=1 -timeout 30m $(PORTS_GO_TESTS)
	$(MAKE) test-browser BROWSER_TESTS='$(PORTS_BROWSER_TESTS)'

test-full: deps
	$(MAKE) lint
	QUADRANT_FULL=1 $(MAKE) $(SIDE_BY_SIDE)
