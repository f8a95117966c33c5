# The benchmarks. See docs/performance.md, and `python3 benches/run.py --help`.

.PHONY: bench bench-prepare bench-docs test-bench
test: test-bench

BENCH := python3 -B benches/run.py

# Every kind of native row on small data, with the answers checked. The peers are large, so they are left out.
test-bench: installed
	python3 -B benches/test_results.py
	$(BENCH) --scale 0.001 --no-table --library $(PREFIX)/lib/libdsw.so synthetic fixed labelled-flights

# For example: make bench SCALE=0.1 PARTS='slashdot peers-slashdot' ROWS='pair_*'
SCALE := 1
MINUTES := 16
PARTS :=
ROWS :=
# An earlier libdsw.so to compare with.
BASELINE :=
BENCH_FLAGS = --minutes $(MINUTES) $(if $(BASELINE),--baseline '$(BASELINE)') $(PARTS)

bench:
	$(BENCH) --scale $(SCALE) --rows '$(ROWS)' $(BENCH_FLAGS)

# Only fetches and builds, which needs no quiet machine.
bench-prepare:
	$(BENCH) --prepare $(PARTS)

# Runs the parts, and rewrites the figures in the documentation from each part's last run.
bench-docs:
	$(BENCH) --publish $(BENCH_FLAGS)
