// Timing, checking and reporting.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

struct Settings {
    double scale = 1;
    size_t rounds = 5;
    // Shell patterns for the names of the rows to run; none means all.
    std::vector<std::string> chosen;
    // Whether a row that needs something that the library lacks is skipped, or fails.
    bool skip_unsupported = false;
    // Where the rows and the journal are written; none means that they are only printed.
    std::string folder;
    // The time after which a row ends the process; 0 for no limit.
    long row_seconds = 0;
    bool export_cases = false;
};
extern Settings settings;

// `full` times the scale, but no less than `least`.
uint32_t scaled(double full, uint32_t least);
// As 1,000,000.
std::string with_commas(uint64_t number);
inline std::string code(const std::string &expression) { return "`" + expression + "`"; }

double now();
template <class Work> double seconds(Work work) {
    const double start = now();
    work();
    return now() - start;
}

struct Runner {
    size_t cases;
    // Runs one case, and returns the seconds that count.
    std::function<double(size_t)> run;
    size_t rounds = settings.rounds;
};

// A runner for which all of work(case) counts.
template <class Work> Runner timed(size_t cases, Work work, size_t rounds = settings.rounds) {
    return {cases, [work](size_t index) { return seconds([&] { work(index); }); }, rounds};
}

using Times = std::vector<double>;

// Whether the caches are flushed before each turn.
enum class Caches { flushed, warm };

// The runners take turns, and in a turn one runner does each of its cases once. Gives each runner's best
// time for each case. Slow work gets fewer rounds: two, or one if it takes seconds.
std::vector<Times> race(const std::vector<Runner> &runners, Caches caches = Caches::flushed);
void flush_caches();
// Of the first `count` times, or all.
double median(Times times, size_t count = SIZE_MAX);

// Fails the row unless two programs agree.
void expect_same(bool same, const std::string &what);

struct Target {
    // "at_most": dsw / other <= bound. "faster": other / dsw >= bound. A bound of 0 is no target.
    const char *kind;
    double bound;
};
inline Target at_most(double bound = 0) { return {"at_most", bound}; }
inline Target faster(double bound = 0) { return {"faster", bound}; }

struct Row {
    std::string section, work;
    double dsw;
    std::string against;
    double other;
    Target target;
    const char *unit = "s";
    // Rows that differ only in this are summed up by their geometric mean.
    std::string graph = "";
};
// Prints a row of the benchmark that is running, and appends it to rows.jsonl in the folder.
void report(const Row &row);

bool is_chosen(const std::string &name);
// Runs a row if its name is chosen. Is false if it failed or was skipped.
bool benchmark(const std::string &graph, const std::string &name, const std::function<void()> &run);
const std::string &running_row();
bool some_row_failed();
