# The Julia binding.

.PHONY: test-julia lint-julia
test: test-julia
lint: lint-julia

test-julia: installed
	JULIA_NUM_THREADS=2 $(BINDING) julia --depwarn=error --check-bounds=yes test/runtests.jl
	$(BINDING) julia --depwarn=error bench/walks.jl 8

lint-julia: installed
	$(BINDING) julia --depwarn=error --warn-overwrite=yes test/lint.jl
