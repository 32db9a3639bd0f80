# The X server's benchmark: see docs/reference/performance.md. BENCH passes arguments, such as BENCH='--depth 24 rect10'.

.PHONY: bench-x11perf
bench: bench-x11perf
bench-x11perf:
	$(MAKE) gallery PORTS='xserver x11-apps'
	node test/bench/x11perf.js $(BENCH)
