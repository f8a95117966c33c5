# `make install` builds dsw and the extension, and installs it in the PostgreSQL that PG_CONFIG names.
# To build elsewhere than among the sources, run `make -f` on this file from another folder.

PG_CONFIG ?= pg_config
HERE := $(patsubst %/,%,$(dir $(abspath $(firstword $(MAKEFILE_LIST)))))
ROOT := $(abspath $(HERE)/../..)
# Give DSW_LIBRARY to link a libdsw.a that is already built.
BUILT_LIBRARY := $(ROOT)/target/release/libdsw.a
DSW_LIBRARY ?= $(BUILT_LIBRARY)
SERVER_HEADERS := $(shell $(PG_CONFIG) --includedir-server)

MODULE_big = dsw
EXTENSION = dsw
DATA = dsw--0.1.sql
OBJS = arguments.o columns.o functions.o indexes.o search.o statements.o store.o values.o \
       edge_row.o frontier.o host.o labels.o names.o query.o
EXTRA_CLEAN = stand-ins

# Not VPATH, which would also find objects that were compiled here for another server.
override VPATH =
override srcdir = $(HERE)
vpath %.c $(HERE) $(HERE)/../common
vpath %.control $(HERE)
vpath %.sql $(HERE)

# The server loads every module into one namespace, so only the SQL functions are exported.
PG_CPPFLAGS = -D'PGDLLEXPORT=__attribute__((visibility("default")))' -I$(ROOT)/include -idirafter stand-ins
PG_CPPFLAGS += -isystem $(SERVER_HEADERS)
SHLIB_LINK = $(DSW_LIBRARY) -lpthread -ldl -lm
ifeq ($(shell uname),Linux)
SHLIB_LINK += -Wl,--exclude-libs=ALL,--gc-sections
endif
# The server could not inline the library's code, so bitcode would be of no use.
override with_llvm = no

PGXS := $(shell $(PG_CONFIG) --pgxs)
ifeq ($(wildcard $(SERVER_HEADERS)/postgres.h),)
$(error PostgreSQL's server headers are missing. Set PG_CONFIG, or on Debian install postgresql-server-dev-15)
endif
include $(PGXS)

# conda-forge's PostgreSQL names the flags of a compiler that it does not bring, and a header that glibc lacks.
override CFLAGS = -std=gnu11 -O2 -fPIC -Wall -Wextra -fno-strict-aliasing -fwrapv -fvisibility=hidden $(COPT)
ifeq ($(shell command -v $(firstword $(CC))),)
CC = cc
endif
stand-ins/xlocale.h:
	mkdir -p stand-ins && touch $@

$(OBJS): stand-ins/xlocale.h $(wildcard $(HERE)/*.h $(HERE)/../common/*.h)
$(shlib): $(DSW_LIBRARY)

# With these prerequisites, `sudo make install` after `make` does not need cargo.
$(BUILT_LIBRARY): $(ROOT)/Cargo.toml $(ROOT)/Cargo.lock $(shell find $(ROOT)/src -name '*.rs')
	cd $(ROOT) && MAKEFLAGS= cargo build --release --locked --lib --no-default-features --target-dir target
	touch $@
