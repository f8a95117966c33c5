#include "shape.hpp"

#include <fstream>
#include <iomanip>

namespace {

// The first cases are inspected, as many as start within this time.
constexpr double SECONDS_FOR_INSPECTING = 0.25;
// The stores are compared on the first cases, as many as the built-in store starts within this time.
constexpr double SECONDS_FOR_A_STORE = 0.05;
constexpr double VIEW_TARGET = 1.2, MAPPED_TARGET = 1.1;

std::ofstream open_for_export(const std::string &name, std::ios::openmode mode) {
    std::ofstream file;
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file.open(settings.folder + "/" + name, mode);
    return file;
}

std::ostream &operator<<(std::ostream &out, const Vertices &vertices) {
    out << "[";
    for (size_t i = 0; i < vertices.size(); i++) out << (i ? "," : "") << vertices[i];
    return out << "]";
}

// For the peers: a line of cases.jsonl, with dsw's time and answer.
void export_case(const Shape &shape, const Case &ends, double time, const Answer &answer) {
    std::ofstream out = open_for_export("cases.jsonl", std::ios::app);
    out << "{\"name\":" << std::quoted(shape.name) << ",\"work\":" << std::quoted(shape.work) << ",\"sources\":";
    out << ends.sources << ",\"targets\":" << ends.targets << ",\"dsw\":" << time << ",\"answer\":{\"total\":"
        << answer.total << ",\"weighted_distances\":" << answer.weighted_distances
        << ",\"walks\":" << answer.walks.count << ",\"sum_of_walk_distances\":" << answer.sum_of_walk_distances << "}}"
        << std::endl;
}

void against_floor(const Subject &subject, const std::string &section, const Shape &shape, const Cases &cases,
                   const dsw_nfa *nfa) {
    const Solver ours = solver(shape.question, subject.stores.built, nfa);
    const std::vector<Times> times = race_on(cases, {ours, shape.floor});
    const bool has_walks = shape.question.walks_per_pair > 0;
    const size_t inspected = settings.export_cases || has_walks ? cases.size() : shape.check ? 1 : 0;
    const double start = now();
    for (size_t i = 0; i < inspected && now() - start < SECONDS_FOR_INSPECTING; i++) {
        const Answer answer = shape.question.inspect(subject, nfa, cases[i]);
        if (has_walks) expect_same(answer.total == shape.floor(cases[i]), "the walks and the floor");
        if (shape.check) shape.check(cases[i], answer);
        if (settings.export_cases) export_case(shape, cases[i], times[0][i], answer);
    }
    report({section, shape.work, median(times[0]), shape.against, median(times[1]), at_most(shape.target), "s",
            subject.name});
}

Cases first_cases(const Cases &cases, const Solver &solve) {
    const double start = now();
    auto end = cases.begin();
    while (end != cases.end() && now() - start < SECONDS_FOR_A_STORE) solve(*end++);
    return {cases.begin(), end};
}

}  // namespace

Solver solver(const Question &question, const Database &db, const dsw_nfa *nfa) {
    return [question, &db, nfa](const Case &ends) { return question.total(db, nfa, ends); };
}

Solver pair_by_pair(Solver solve) {
    return [solve, pair = Case{{0}, {0}}](const Case &ends) mutable {
        uint64_t total = 0;
        for (uint64_t source : ends.sources) {
            for (uint64_t target : ends.targets) {
                pair.sources[0] = source, pair.targets[0] = target;
                total += solve(pair);
            }
        }
        return total;
    };
}

std::vector<Times> race_on(const Cases &cases, const std::vector<Solver> &solvers) {
    std::vector<std::vector<uint64_t>> totals(solvers.size(), std::vector<uint64_t>(cases.size()));
    std::vector<Runner> runners;
    for (size_t who = 0; who < solvers.size(); who++) {
        runners.push_back(timed(cases.size(), [&, who](size_t i) { totals[who][i] = solvers[who](cases[i]); }));
    }
    const std::vector<Times> times = race(runners, Caches::warm);
    for (size_t who = 1; who < solvers.size(); who++) {
        for (size_t i = 0; i < cases.size(); i++) {
            if (totals[who][i] == totals[0][i]) continue;
            expect_same(false, "totals of " + std::to_string(totals[0][i]) + " and " + std::to_string(totals[who][i]) +
                                   " in case " + std::to_string(i) + ", from " + std::to_string(cases[i].sources[0]));
        }
    }
    return times;
}

void measure(const Subject &subject, const std::string &section, const Shape &shape) {
    const std::string view_name = "view:" + shape.name, mapped_name = "mapped:" + shape.name;
    if (!is_chosen(shape.name) && !is_chosen(view_name) && !is_chosen(mapped_name)) return;
    const Cases cases = shape.cases();
    if (cases.empty()) return void(std::printf("  %s has no case of a suitable size\n", shape.name.c_str()));
    const Owner<dsw_nfa> nfa = parse(shape.expression.empty() ? subject.expression : shape.expression);
    // If the built-in store fails, the others have nothing to be compared with.
    if (!benchmark(subject.name, shape.name, [&] { against_floor(subject, section, shape, cases, nfa.get()); })) return;

    // The two rows come from one race, in which the built-in store runs first and the mapped file last.
    std::vector<Times> times;
    auto against_built = [&](const std::string &own_section, bool is_view, double target) {
        if (times.empty()) {
            auto on = [&](const Database &db) { return solver(shape.question, db, nfa.get()); };
            std::vector<Solver> solvers{on(subject.stores.built)};
            if (is_view) solvers.push_back(on(subject.stores.view()));
            if (is_chosen(mapped_name)) solvers.push_back(on(subject.stores.mapped()));
            times = race_on(first_cases(cases, solvers[0]), solvers);
        }
        report({own_section + (subject.is_plain ? "" : ", with labels"), shape.work,
                median(is_view ? times[1] : times.back()), "built-in store", median(times[0]), at_most(target), "s",
                subject.name});
    };
    benchmark(subject.name, view_name, [&] { against_built("Views", true, VIEW_TARGET); });
    benchmark(subject.name, mapped_name, [&] { against_built("Mapped files", false, MAPPED_TARGET); });
}

void export_edges(const Graph &graph) {
    std::ofstream file = open_for_export("edges.bin", std::ios::binary);
    for (const std::vector<uint32_t> *column : {&graph.sources, &graph.targets, &graph.costs}) {
        file.write(reinterpret_cast<const char *>(column->data()), column->size() * sizeof(uint32_t));
    }
    file.close();
}
