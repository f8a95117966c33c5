# The fuzz targets.

.PHONY: fuzz lint-fuzz
lint: lint-fuzz

# `make fuzz FUZZ_TARGETS=c_calls FUZZ_SECONDS=3600` runs one target for longer. The corpus is kept
# under target/fuzz, and an input that fails is left in the crate's artifacts folder.
FUZZ_TARGETS := expression gql edge_list saved_graph c_calls
FUZZ_SECONDS := 20
FUZZ_CRATE := tests/fuzz/.crate
FUZZ_FLAGS := --debug-assertions --sanitizer address
CARGO_FUZZ := target/fuzz/bin/cargo-fuzz

$(CARGO_FUZZ):
	cargo install --debug --locked --root target/fuzz --version 0.13.2 cargo-fuzz

# RUSTC_BOOTSTRAP lets a stable compiler use the sanitizers. A target may have a dictionary, NAME.dict.
fuzz: $(CARGO_FUZZ)
	$(NEED) apt:g++
	for name in $(FUZZ_TARGETS); do mkdir -p target/fuzz/corpus/$$name && \
	    RUSTC_BOOTSTRAP=1 $(CARGO_FUZZ) run $(FUZZ_FLAGS) --fuzz-dir $(FUZZ_CRATE) --target-dir target/fuzz/build \
	    $$name target/fuzz/corpus/$$name -- -max_total_time=$(FUZZ_SECONDS) -len_control=0 -max_len=512 -timeout=60 \
	    $$(find tests/fuzz/targets -name $$name.dict | sed 's/^/-dict=/') || exit; done

lint-fuzz:
	$(NEED) rustup:rustfmt -- cargo fmt --check --manifest-path $(FUZZ_CRATE)/Cargo.toml
	$(NEED) rustup:clippy -- cargo clippy --manifest-path $(FUZZ_CRATE)/Cargo.toml --target-dir target/fuzz/lint \
	    --no-default-features -- -D warnings
