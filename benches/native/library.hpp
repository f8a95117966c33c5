// dsw as the benchmarks call it: through the C interface alone.
#pragma once

#include <dlfcn.h>
#include <dsw.h>

#include <memory>
#include <stdexcept>

#include "answer.hpp"
#include "graphs.hpp"

template <class Handle> using Owner = std::unique_ptr<Handle, void (*)(Handle *)>;
using Database = Owner<dsw_db>;
using Enumerator = Owner<dsw_enum>;

// This thread's error handle.
dsw_error *error();
[[noreturn]] void throw_status(dsw_status status);
// Throws on an error, and is false for DSW_DONE.
inline bool ok(dsw_status status) {
    if (status < 0) throw_status(status);
    return status == DSW_OK;
}

// The library lacks something, as an earlier release may.
struct Unsupported : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Functions that the first release lacks are looked up by name, so that any release can be timed.
#define IF_PRESENT(name) \
    ([] { static void *const found = dlsym(RTLD_DEFAULT, #name); return reinterpret_cast<decltype(&name)>(found); }())
#define REQUIRED(name) (IF_PRESENT(name) ? IF_PRESENT(name) : throw Unsupported("the library lacks " #name))

// A graph as the columns that dsw_db_builder_add_edges takes.
class Columns {
  public:
    explicit Columns(const Graph &graph);
    Database build() const;

  private:
    std::vector<std::string> label_names;
    std::vector<uint64_t> sources, targets, costs, isolated;
    std::vector<size_t> label_offsets;
    std::vector<uint32_t> labels;
};

inline Database build_database(const Graph &graph) { return Columns(graph).build(); }

// A database's saved copy, which lasts as long as this object.
class SavedFile {
  public:
    explicit SavedFile(const Database &db);
    SavedFile(const SavedFile &) = delete;
    ~SavedFile();
    Database open(uint32_t flags = 0) const;

    const std::string path;
};

Owner<dsw_nfa> parse(const std::string &expression);

// A parsed expression and its options.
class Query {
  public:
    explicit Query(const std::string &expression, uint64_t walks_per_pair = DSW_NO_LIMIT);
    dsw_options *options() const { return settings.get(); }

    dsw_status try_start(const Database &db, Pair pair, Enumerator &walks) const;
    Enumerator start(const Database &db, Pair pair) const;
    dsw_status try_start_from(const Database &db, uint64_t source, Enumerator &walks) const;

    // Searches, then hands each walk to visit(edges, length).
    template <class Visit> void each_walk(const Database &db, Pair pair, Visit visit) const {
        Enumerator walks = start(db, pair);
        uint64_t edges[MAX_LENGTH];
        size_t length;
        dsw_error *message = error();
        while (ok(dsw_enum_next(walks.get(), edges, MAX_LENGTH, &length, message))) visit(edges, length);
    }
    void read_walks(const Database &db, Pair pair) const {
        each_walk(db, pair, [](const uint64_t *, size_t) {});
    }
    WalkSet walks(const Database &db, Pair pair) const;
    // Gives the distance + 1, or 0 if the pair is not joined.
    uint64_t total(const Database &db, Pair pair) const;

    static constexpr size_t MAX_LENGTH = 2048;

  private:
    Owner<dsw_nfa> nfa;
    Owner<dsw_options> settings{dsw_options_new(), dsw_options_free};
};

inline Enumerator no_enumerator() { return {nullptr, dsw_enum_free}; }
