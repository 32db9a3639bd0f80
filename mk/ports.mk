# Third-party programs, built from pinned Debian source packages and never committed: see docs/internals/ports.md.
# Each port is kept by itself in build/ports/each, and all of a system's together in build/ports/SYSTEM.

BENCH_PORTS := awk gzip lua mandoc sqlite
# The last three are what quadrant cc always uses.
PORTS_CFLAGS ?= -O2 -fcommon -ffunction-sections -mno-caller-copies
ADDR ?= 127.0.0.1:8080
export PORTS_KEEP PORTS_ANY_SDK

.PHONY: run ports gallery ports-linux ports-native ports-bench deps-ports build/portbuild always

# $(call merge,SYSTEM) gathers every port that is built, and forgets those that have lost their recipe.
define merge
@rm -rf build/ports/$1 && mkdir -p build/ports/$1
@for port in build/ports/each/$1-*/; do \
	name=$$(basename $$port); \
	if [ -f assets/ports/$${name#$1-}.port ]; then cp -Rp $$port/root/. build/ports/$1; else rm -rf $$port; fi || exit; \
done
endef

build/portbuild:
	go build -o $@ ./internal/tools/portbuild

PORTBUILD = CFLAGS='$(PORTS_CFLAGS)' build/portbuild

ports: bin/quadrant build/portbuild
	$(PORTBUILD) $(PORTS)
	$(call merge,hpux)
	go run ./internal/tools/gallery -o build/ports/site build/ports/each/hpux-*/

run: bin/quadrant site build/portbuild
	@$(PORTBUILD) -site dist -while 'bin/quadrant serve --addr $(ADDR) dist' $(PORTS)

# The site takes whatever has been built, so the two must not run at once.
gallery: ports
	$(MAKE) site

ports-linux: $(addprefix build/ports/each/linux-,$(or $(PORTS),$(BENCH_PORTS)))
	$(call merge,linux)

ports-native: $(addprefix build/ports/each/native-,$(or $(PORTS),$(BENCH_PORTS)))
	$(call merge,native)

ports-bench:
	$(MAKE) ports ports-linux PORTS='$(BENCH_PORTS)'

# The script decides whether a port is out of date.
build/ports/each/hpux-%: bin/quadrant build/portbuild always
	@$(PORTBUILD) $*

build/ports/each/linux-%: assets/ports/%.port always
	@+CC=hppa-linux-gnu-gcc CFLAGS='$(PORTS_CFLAGS)' assets/ports/build $< linux $@

build/ports/each/native-%: assets/ports/%.port always
	@+CC=cc CFLAGS='-O2 -fcommon' assets/ports/build $< native $@

# Only the ports need these, so they are not among the packages of `deps`.
deps-ports: deps
	scripts/install-deps assets/ports/packages.txt

.PHONY: ports-for-tests
test-full: ports-for-tests
ports-for-tests: deps-ports
	$(MAKE) ports
