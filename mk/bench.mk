# The processor's benchmark: see docs/reference/performance.md. BENCH passes arguments, such as BENCH='--runs 1 integer'.

# The release that today's build is compared with. It is built once, from the repository's history.
BASELINE := 5c6013c
export QUADRANT_RELEASE := $(HOME)/.cache/quadrant/release-$(BASELINE)

.PHONY: bench-cpu bench-release
bench: bench-cpu
bench-cpu: bin/quadrant site ports-bench bench-release
	node test/bench/bench.js $(BENCH)

bench-release: $(QUADRANT_RELEASE)/built
$(QUADRANT_RELEASE)/built:
	@git cat-file -e $(BASELINE) || { echo 'The benchmark needs commit $(BASELINE): fetch the whole history.' >&2; exit 1; }
	mkdir -p $(@D)
	git archive $(BASELINE) | tar -x -C $(@D)
	env -u MAKEFLAGS -u ZSTD_LEVEL $(MAKE) -C $(@D) bin/quadrant site
	touch $@

# Under Linux gawk's getopt clashes with the static glibc's, and a file of mandoc's misses NULL.
build/ports/each/linux-awk: PORTS_CFLAGS += -Wl,--allow-multiple-definition
build/ports/each/linux-mandoc: PORTS_CFLAGS += -include stddef.h
