# The Python package, and Spark.

.PHONY: python-wheel python-release test-python test-spark lint-python-package bench-python bench-spark
test: test-python
test-engines: test-spark
lint: lint-python-package

PY := bindings/python
PY_BUILD := $(CURDIR)/target/python
# Every build of the tests shares one folder. Leaving out link-time optimisation makes it much shorter.
PY_CARGO := CARGO_TARGET_DIR=$(PY_BUILD) CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
# Compiling every module of these large packages would take longer than installing them. For pip, 0 means on.
PY_NEED := PIP_NO_COMPILE=0 $(NEED)
PY_TABLES := pypi:pytest pypi:numpy pypi:pandas pypi:pyarrow
PY_SPARK = $(if $(shell command -v java),,apt:default-jre-headless) $(PY_TABLES) pypi:pyspark
PY_SOURCES = Cargo.toml $(wildcard $(PY)/Cargo.* $(PY)/pyproject.toml) \
    $(shell find src $(PY)/src $(PY)/python -name '*.rs' -o -name '*.py' -o -name '*.pyi')

# Builds a wheel in the folder $(1), and installs it in target/tools.
install_wheel = rm -rf $(1) $(PY_BUILD)/installed && $(PY_NEED) pypi:maturin -- sh -c \
    'maturin build --release --locked --manifest-path $(PY)/Cargo.toml --out $(1) && \
    pip install --quiet --force-reinstall --no-deps $(1)/*.whl'

python-wheel: $(PY_BUILD)/installed

$(PY_BUILD)/installed: $(PY_SOURCES)
	export $(PY_CARGO) && $(call install_wheel,$(PY_BUILD)/wheel)
	if [ -d $(PY_BUILD)/wheel ]; then touch $@; fi

# The build that users get, for the benchmarks.
python-release:
	export CARGO_TARGET_DIR=$(PY_BUILD)-release && $(call install_wheel,$(PY_BUILD)-release/wheel)

test-python: python-wheel
	$(PY_CARGO) $(PY_NEED) apt:git $(PY_TABLES) pypi:duckdb pypi:igraph pypi:networkx pypi:polars pypi:scipy -- \
	    pytest $(PY)/tests --ignore $(PY)/tests/test_spark.py

test-spark: python-wheel
	$(PY_NEED) $(PY_SPARK) -- pytest $(PY)/tests/test_spark.py

# The package has settings of its own, so the linters of the loose scripts leave it out.
lint-python: PYTHON_SCRIPTS = $(filter-out ./$(PY)/%,$(shell tests/tools/scripts-in python))

lint-python-package: python-wheel
	$(NEED) rustup:rustfmt -- cargo fmt --check --manifest-path $(PY)/Cargo.toml
	$(PY_CARGO) $(NEED) rustup:clippy pypi:maturin -- \
	    cargo clippy --release --locked --manifest-path $(PY)/Cargo.toml -- -D warnings
	$(NEED) pypi:ruff -- ruff check $(RUFF_FLAGS) $(PY)
	$(NEED) pypi:ruff -- ruff format --check $(RUFF_FLAGS) $(PY)
	$(NEED) pypi:mypy -- mypy --config-file $(PY)/pyproject.toml --cache-dir $(PY_BUILD)/mypy $(PY)/python
	$(NEED) pypi:mypy -- env -C $(PY_BUILD) stubtest --mypy-config-file $(CURDIR)/$(PY)/pyproject.toml dsw._dsw
	$(CC) -std=c99 -Wall -Wextra -Werror -fsyntax-only -Iinclude $(PY)/bench/floor.c

# See docs/python.md and docs/scale.md.
PY_BENCH = PYTHONPATH=$(PY)/tests $(PY_NEED) data:graphs/slashdot.txt.gz

bench-python: python-release installed
	$(CC) -std=c99 -O2 -shared -fPIC -I$(PREFIX)/include $(PY)/bench/floor.c -o $(PY_BUILD)-release/floor.so \
	    -L$(PREFIX)/lib -Wl,-rpath,$(PREFIX)/lib -ldsw
	$(PY_BENCH) $(PY_TABLES) -- python $(PY)/bench/overhead.py $(PY_BUILD)-release/floor.so
	$(BENCH) --scale $(SCALE) --minutes 2 slashdot peers-slashdot python

SPARK_PAIRS := 100000

bench-spark: python-release
	$(PY_BENCH) $(PY_SPARK) -- python $(PY)/bench/scaling.py $(SPARK_PAIRS)
