# The Julia binding.

.PHONY: test-julia test-julia-oldest lint-julia
test: test-julia
lint: lint-julia

test-julia: installed
	JULIA_NUM_THREADS=2 $(BINDING) julia --depwarn=error --check-bounds=yes test/runtests.jl
	$(BINDING) julia --depwarn=error bench/walks.jl 8

# The same suite on the oldest Julia that Project.toml declares.
test-julia-oldest: installed
	JULIA_NUM_THREADS=2 DSW_PREFIX=$(PREFIX) tests/tools/with-oldest-julia \
	    bindings/run julia --depwarn=error --check-bounds=yes test/runtests.jl

lint-julia: installed
	$(BINDING) julia --depwarn=error --warn-overwrite=yes test/lint.jl
