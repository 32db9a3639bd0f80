# The processor's benchmark: see docs/reference/performance.md. BENCH passes arguments, such as BENCH='--runs 1 integer'.

.PHONY: bench-cpu
bench: bench-cpu
bench-cpu: bin/quadrant site ports-bench
	node test/bench/bench.js $(BENCH)
