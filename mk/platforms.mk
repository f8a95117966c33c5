# Other processors and systems, under emulation, and the oldest Julia. `make test` leaves them out.

.PHONY: test-platforms

# For example: make test-platforms PLATFORMS=windows
PLATFORMS :=

test-platforms: installed test-julia-oldest
	tests/platforms/run $(PREFIX) $(PLATFORMS)
