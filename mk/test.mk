# Lint and tests. `test` is what CI runs; `test-full` adds the long suites.

.PHONY: deps lint lint-go lint-c test test-go test-full

deps:
	scripts/install-deps

lint: lint-go lint-c lint-web

# What is built for js/wasm. The command line, the tools and the suites in test/ run only natively.
BROWSER_PACKAGES := ./cpu/... ./format/... ./kernel/... ./netbridge/... ./wasm/... \
	$(addprefix ./internal/,disklayout engines importer inspect ownsystem plaintext wire)

lint-go:
	$(TOOLS)/golangci-lint run ./...
	GOOS=js GOARCH=wasm $(TOOLS)/golangci-lint run $(BROWSER_PACKAGES)
	go mod tidy -diff

# The compiler's warnings are errors wherever C is built: in image-check, and in the tests.
lint-c:
	find assets test -name '*.[ch]' -print0 | xargs -0 -n 64 -P 2 clang-format --dry-run -Werror

# The linter has run go vet.
test-go:
	go test -vet=off -timeout 60m ./...

test: deps
	$(MAKE) lint image-check test-go test-browser test-packages

test-full: deps
	QUADRANT_FULL=1 $(MAKE) lint image-check test-go test-browser test-packages
