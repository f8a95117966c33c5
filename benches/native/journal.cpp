// Runs each row so that its failure costs no other row. The folder's journal.tsv gets a line as a row
// starts and as it ends. After a crash, a new process reads it and goes on with the next row.
#include <fnmatch.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <map>

#include "harness.hpp"
#include "library.hpp"

namespace {

// Any other state is the message of a failure. benches/journal.py reads the same words.
constexpr const char *STARTED = "started", *DONE = "done", *SKIPPED = "skipped";

std::string running;
bool has_failed = false;

std::string journal_path() { return settings.folder + "/journal.tsv"; }

// The last state of each row that an earlier process started.
const std::map<std::string, std::string> &earlier_states() {
    static const auto states = [] {
        std::map<std::string, std::string> found;
        if (settings.folder.empty()) return found;
        std::ifstream file(journal_path());
        for (std::string row, state; std::getline(file, row, '\t') && std::getline(file, state);) found[row] = state;
        return found;
    }();
    return states;
}

void record(const std::string &row, std::string state) {
    if (settings.folder.empty()) return;
    std::replace(state.begin(), state.end(), '\n', ' ');
    std::ofstream(journal_path(), std::ios::app) << row << '\t' << state << '\n';
}

// The timer's signal ends the process. A limit of 0 stops the timer.
void end_process_after(long seconds) {
    static const timer_t timer = [] {
        sigevent event{};
        event.sigev_notify = SIGEV_SIGNAL, event.sigev_signo = SIGUSR1;
        timer_t made;
        if (timer_create(CLOCK_MONOTONIC, &event, &made)) throw std::runtime_error("cannot make a timer");
        return made;
    }();
    const itimerspec once{{0, 0}, {seconds, 0}};
    timer_settime(timer, 0, &once, nullptr);
}

std::string outcome_of(const std::function<void()> &run) {
    try {
        run();
        return DONE;
    } catch (const Unsupported &lack) {
        return settings.skip_unsupported ? SKIPPED : lack.what();
    } catch (const std::exception &problem) {
        return problem.what();
    }
}

}  // namespace

const std::string &running_row() { return running; }
bool some_row_failed() { return has_failed; }

bool is_chosen(const std::string &name) {
    auto matches = [&](const std::string &pattern) { return fnmatch(pattern.c_str(), name.c_str(), 0) == 0; };
    return settings.chosen.empty() || std::any_of(settings.chosen.begin(), settings.chosen.end(), matches);
}

bool benchmark(const std::string &graph, const std::string &name, const std::function<void()> &run) {
    if (!is_chosen(name)) return true;
    const std::string row = graph.empty() ? name : name + " on " + graph;
    if (earlier_states().count(row)) return earlier_states().at(row) == DONE;
    running = name;
    record(row, STARTED);
    end_process_after(settings.row_seconds);
    const std::string outcome = outcome_of(run);
    end_process_after(0);
    record(row, outcome);
    if (outcome == SKIPPED) {
        std::printf("  %s is skipped: the library lacks what it needs\n", row.c_str());
    } else if (outcome != DONE) {
        std::printf("  %s FAILED: %s\n", row.c_str(), outcome.c_str());
        has_failed = true;
    }
    std::fflush(stdout);
    return outcome == DONE;
}
