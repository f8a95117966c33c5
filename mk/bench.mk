# The benchmarks.

.PHONY: bench bench-docs test-bench
test: test-bench

# The PyPI peers are large, so the test leaves them out.
test-bench:
	python3 -B benches/run.py --scale 0.001 --no-table native sqlite go julia load

# See docs/performance.md. For example: make bench SCALE=0.1 PARTS='native python-peers'
SCALE := 1
PARTS :=

bench:
	python3 -B benches/run.py --scale $(SCALE) $(PARTS)

bench-docs:
	$(NEED) pypi:matplotlib -- python -B benches/publish.py
