# The C and C++ suites, built through CMake, and the checks of the manual.

.PHONY: cmake-build installed test-c test-docs test-consumers lint-pages
test: test-c test-docs test-consumers
lint: lint-pages

# CMake looks for these when it configures, and registers a skipped test for each that is absent.
C_TEST_PACKAGES := g++ valgrind wordnet-base sqlite3 libsqlite3-dev libboost-graph-dev

# `make test-c DSW_PREBUILT_DIR=FOLDER` tests libraries that are already built.
CMAKE_FLAGS := -DCMAKE_INSTALL_LIBDIR=lib -DDSW_CARGO_TARGET_DIR=$(BUILD)/cargo -DDSW_PREBUILT_DIR=$(DSW_PREBUILT_DIR)

cmake-build:
	@$(call optional,$(C_TEST_PACKAGES))
	$(WITH_CMAKE) cmake -S . -B $(BUILD) -DDSW_WERROR=ON $(CMAKE_FLAGS)
	$(WITH_CMAKE) cmake --build $(BUILD) --parallel $(JOBS)

# A build tree of its own, so that it compiles no tests. It shares cargo's work with the other.
installed:
	$(WITH_CMAKE) cmake -S . -B $(BUILD)-library -DDSW_BUILD_TESTS=OFF -DDSW_BUILD_SQLITE=OFF $(CMAKE_FLAGS)
	$(WITH_CMAKE) cmake --build $(BUILD)-library
	$(WITH_CMAKE) cmake --install $(BUILD)-library --prefix $(PREFIX)

test-c: cmake-build
	$(WITH_CMAKE) ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error

test-docs: installed
	$(NEED) pypi:cmake apt:g++ apt:pkg-config apt:graphviz -- tests/docs/check-samples $(PREFIX)

lint-pages:
	tests/docs/check-pages

test-consumers: cmake-build
	$(WITH_CMAKE) tests/consumers/run $(BUILD)
