// Opening a saved graph, and querying one that is not in the page cache.
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <numeric>

#include "benchmarks.hpp"

namespace {

const std::string SECTION = "Saved graphs";

// The benchmark's own mapping of a saved file.
class Mapping {
  public:
    explicit Mapping(const SavedFile &file) : descriptor(open(file.path.c_str(), O_RDONLY)) {
        size = lseek(descriptor, 0, SEEK_END);
        start = mmap(nullptr, size, PROT_READ, MAP_SHARED, descriptor, 0);
        if (start == MAP_FAILED) throw std::runtime_error("cannot map " + file.path);
    }
    Mapping(const Mapping &) = delete;
    ~Mapping() { munmap(start, size), close(descriptor); }

    void read_all() const {
        const auto *words = static_cast<const uint64_t *>(start);
        const uint64_t sum = std::accumulate(words, words + size / sizeof *words, uint64_t{0});
        // Keeps the compiler from dropping the reads.
        asm volatile("" : : "r"(sum));
    }
    double cached_bytes() const {
        const size_t page = sysconf(_SC_PAGESIZE);
        std::vector<unsigned char> pages((size + page - 1) / page);
        if (mincore(start, size, pages.data())) throw std::runtime_error("cannot see the page cache");
        return page * std::count_if(pages.begin(), pages.end(), [](unsigned char flags) { return flags & 1; });
    }
    void drop_from_cache() const {
        posix_fadvise(descriptor, 0, 0, POSIX_FADV_DONTNEED);
        if (cached_bytes() > 0) throw std::runtime_error("this file system keeps the file in memory");
    }

    size_t size;

  private:
    int descriptor;
    void *start;
};

void opening() {
    const SavedFile file(social().db);
    const std::string edges = with_commas(social().graph.edge_count()) + " edges";
    auto times = race({timed(3, [&](size_t) { file.open(DSW_OPEN_UNCHECKED); }), timed(3, [&](size_t) { file.open(); }),
                       timed(3, [&](size_t) { Mapping(file).read_all(); })},
                      Caches::warm);
    const Database db = file.open(DSW_OPEN_UNCHECKED);
    const Query query("(a|b|c|d)+");
    for (Pair pair : social_pairs()) expect_same(query.walks(db, pair) == query.walks(social().db, pair), "the stores");
    report({SECTION, "Opening " + edges + ", unchecked", median(times[0]), "goal", 1e-3, at_most(1)});
    report({SECTION, "Opening " + edges + ", verified", median(times[1]), "reading the mapping", median(times[2]),
            at_most()});
}

void cold_pair() {
    const Graph graph = social_graph(scaled(1e7, 100));
    const Database built = build_database(graph);
    const SavedFile file(built);
    const Mapping mapping(file);
    const Query query("(a|b|c|d)+");
    Times cold, warm, bytes;
    for (Pair pair : random_pairs(graph, 5, A)) {
        WalkSet answer;
        auto open_and_ask = [&] { answer = query.walks(file.open(DSW_OPEN_UNCHECKED), pair); };
        mapping.drop_from_cache();
        cold.push_back(seconds(open_and_ask));
        bytes.push_back(mapping.cached_bytes());
        expect_same(answer == query.walks(built, pair), "the stores");
        warm.push_back(seconds(open_and_ask));
    }
    const std::string work = "Opening " + with_commas(graph.edge_count()) + " edges for a pair, cold: ";
    report({SECTION, work + "time", median(cold), "warm", median(warm), at_most()});
    report({SECTION, work + "bytes read", median(bytes), "the file", static_cast<double>(mapping.size), at_most(),
            "B"});
}

}  // namespace

Benchmarks opening_benchmarks() { return {{"open", opening}}; }
Benchmarks cold_benchmarks() { return {{"cold_pair", cold_pair}}; }
