# The browser side: the static site in dist/, its lint and its tests.

.PHONY: site lint-web test-browser bench bench-web build/quadrant.wasm build/studio.wasm build/site.img

# 3 builds several seconds sooner, and misses the limit on the download's size.
ZSTD_LEVEL ?= 19

NODE_MODULES := node_modules/.package-lock.json

$(NODE_MODULES): package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
	@touch $@

build/quadrant.wasm:
	GOOS=js GOARCH=wasm go build -trimpath -buildvcs=false -ldflags=-w -o $@ ./wasm

build/studio.wasm:
	GOOS=js GOARCH=wasm go build -trimpath -buildvcs=false -ldflags='-s -w' -o $@ ./wasm/studio

build/site.img:
	@mkdir -p build
	go run -trimpath ./web/internal/siteimage $@

site: build/quadrant.wasm build/studio.wasm build/site.img $(NODE_MODULES)
	node web/build.js build/quadrant.wasm build/site.img dist $(ZSTD_LEVEL) build/ports/site

lint-web: $(NODE_MODULES)
	node_modules/.bin/tsc
	node_modules/.bin/eslint --max-warnings 0

BROWSER_TESTS ?= test/browser/*.test.js
BROWSER_JOBS ?= 1

test-browser: bin/quadrant site
	node --test --test-concurrency=$(BROWSER_JOBS) --test-timeout=900000 --test-reporter=spec $(BROWSER_TESTS)

.PHONY: bench-start
bench: bench-start bench-web
bench-start: site bench-release
	node test/browser/bench-start.js

bench-web: bin/quadrant site
	node test/browser/bench.js

# Only the long suite needs them, so they are not among the packages of `deps`.
.PHONY: deps-browsers
test-full: deps-browsers
deps-browsers: deps
	scripts/install-deps test/browser/packages.txt
