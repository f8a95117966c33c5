# The SQL extensions. test-c runs SQLite's own tests on the system's SQLite.

.PHONY: test-sqlite-current
test: test-sqlite-current

test-sqlite-current: cmake-build
	@prefix=$$($(NEED) --prefix conda:sqlite) || exit $$(($$? != 77)); \
	$(NEED) apt:libsqlite3-dev -- extensions/sqlite/tests/run-on "$$prefix" $(BUILD)/extensions/sqlite
