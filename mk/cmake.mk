# The C and C++ suites, built through CMake.

.PHONY: cmake-build installed test-c test-docs test-consumers
test: test-c test-docs test-consumers

# CMake looks for these when it configures, and registers a skipped test for each that is absent.
C_TEST_PACKAGES := g++ valgrind wordnet-base sqlite3 libsqlite3-dev libboost-graph-dev

cmake-build:
	@$(call optional,$(C_TEST_PACKAGES))
	$(WITH_CMAKE) cmake -S . -B $(BUILD) -DDSW_WERROR=ON -DCMAKE_INSTALL_LIBDIR=lib
	$(WITH_CMAKE) cmake --build $(BUILD) --parallel $(JOBS)

installed: cmake-build
	$(WITH_CMAKE) cmake --install $(BUILD) --prefix $(PREFIX)

test-c: cmake-build
	$(WITH_CMAKE) ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error

test-docs: installed
	$(NEED) pypi:cmake apt:g++ -- tests/docs/check-samples $(PREFIX)

test-consumers: cmake-build
	$(WITH_CMAKE) tests/consumers/run $(BUILD)
