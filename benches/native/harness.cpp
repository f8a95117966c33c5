#include "harness.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <iomanip>
#include <stdexcept>

Settings settings;

namespace {

// A race starts no new round after the first of these times. The races with warm caches are many, so
// they start no third or later round after the second.
constexpr double SECONDS_FOR_ONE_ROUND = 2.5, SECONDS_FOR_TWO_ROUNDS = 0.25;

}  // namespace

uint32_t scaled(double full, uint32_t least) {
    return std::max(least, static_cast<uint32_t>(std::lround(full * settings.scale)));
}

std::string with_commas(uint64_t number) {
    std::string text = std::to_string(number);
    for (size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, ",");
    return text;
}

double now() {
    using Clock = std::chrono::steady_clock;
    static const Clock::time_point start = Clock::now();
    return std::chrono::duration<double>(Clock::now() - start).count();
}

void flush_caches() {
    static std::vector<unsigned char> ballast(scaled(256 << 20, 1));
    volatile unsigned char *bytes = ballast.data();
    for (size_t at = 0; at < ballast.size(); at += 64) bytes[at] = bytes[at] + 1;
}

std::vector<Times> race(const std::vector<Runner> &runners, Caches caches) {
    std::vector<Times> best;
    const double start = now();
    for (const Runner &runner : runners) best.emplace_back(runner.cases, INFINITY);
    for (size_t round = 0; round < settings.rounds; round++) {
        const bool is_brief = caches == Caches::warm && round > 1;
        if (now() - start > (is_brief ? SECONDS_FOR_TWO_ROUNDS : SECONDS_FOR_ONE_ROUND)) break;
        for (size_t turn = 0; turn < runners.size(); turn++) {
            if (round >= runners[turn].rounds) continue;
            if (caches == Caches::flushed) flush_caches();
            for (size_t index = 0; index < runners[turn].cases; index++) {
                best[turn][index] = std::min(best[turn][index], runners[turn].run(index));
            }
        }
    }
    return best;
}

double median(Times times, size_t count) {
    times.resize(std::min(count, times.size()));
    std::sort(times.begin(), times.end());
    return (times[times.size() / 2] + times[(times.size() - 1) / 2]) / 2;
}

void expect_same(bool same, const std::string &what) {
    if (!same) throw std::runtime_error("the answers differ: " + what);
}

void report(const Row &row) {
    const bool is_limit = row.target.kind == std::string("at_most");
    const double ratio = is_limit ? row.dsw / row.other : row.other / row.dsw;
    const bool is_time = row.unit == std::string("s");
    const double factor = is_time ? 1e6 : 1;
    const char *unit = is_time ? "us" : row.unit;
    std::printf("  %-18s %-24s %12.4f %s; %s: %.4f %s; %.2f x%s", row.graph.c_str(), running_row().c_str(),
                row.dsw * factor, unit, row.against.c_str(), row.other * factor, unit, ratio,
                is_limit ? "" : " faster");
    if (row.target.bound > 0) {
        const bool met = is_limit ? ratio <= row.target.bound : ratio >= row.target.bound;
        std::printf(" (target %g: %s)", row.target.bound, met ? "met" : "MISSED");
    }
    std::printf("\n");
    std::fflush(stdout);

    if (settings.folder.empty()) return;
    const std::string path = settings.folder + "/rows.jsonl";
    std::ofstream file(path, std::ios::app);
    file << "{\"section\":" << std::quoted(row.section) << ",\"work\":" << std::quoted(row.work)
         << ",\"dsw\":" << row.dsw << ",\"against\":" << std::quoted(row.against) << ",\"other\":" << row.other
         << ",\"kind\":" << std::quoted(row.target.kind) << ",\"bound\":" << row.target.bound
         << ",\"unit\":" << std::quoted(row.unit) << ",\"name\":" << std::quoted(running_row())
         << ",\"graph\":" << std::quoted(row.graph) << "}" << std::endl;
    if (!file) throw std::runtime_error("cannot write " + path);
}
