// Sets of end points, and one source to all, through a host's callbacks.
#include "host.hpp"
#include "shape.hpp"

void host_rows(const Subject &subject) {
    const Owner<dsw_nfa> nfa = parse(subject.expression);
    std::optional<HostArrays> arrays;
    Database db{nullptr, dsw_db_free};
    auto row = [&](const std::string &name, const std::string &work, const Question &question, const Cases &cases,
                   double target) {
        benchmark(subject.name, name, [&] {
            if (!db) db = host_database(arrays.emplace(subject.stores.graph), true);
            const Solver ours = solver(question, db, nfa.get());
            const Solver built = solver(question, subject.stores.built, nfa.get());
            const bool has_sets = cases[0].targets.size() > 1;
            const std::vector<Times> times = race_on(cases, {ours, has_sets ? pair_by_pair(ours) : built});
            if (has_sets) expect_same(ours(cases[0]) == built(cases[0]), "the two stores");
            report({"Callbacks", work, median(times[0]), has_sets ? "callbacks, pair by pair" : "built-in store",
                    median(times[1]), at_most(target), "s", subject.name});
        });
    };
    const size_t few = subject.is_large() ? 1 : 3;
    row("host_pair", "Callbacks, pair: 100 shortest walks", {100}, subject.cases(subject.is_deep ? few : 201, 1, 1), 4);
    row("host_all_in_order", "Callbacks, one source to all, sorted", {0}, subject.cases(few, 1, 0), 0);
    row("host_two_targets", "Callbacks, one source, two targets", {1}, subject.cases(subject.is_deep ? few : 11, 1, 2),
        1.2);
    if (subject.is_deep) return;
    row("host_ten_by_ten", "Callbacks, ten sources, ten targets", {1}, subject.cases(3, 10, 10), 1);
}
