// A shape is one kind of query, which is timed in the same way on every graph.
#pragma once

#include "harness.hpp"
#include "question.hpp"

// Answers a case, and gives Answer::total.
using Solver = std::function<uint64_t(const Case &)>;

struct Shape {
    std::string name, work;
    Question question;
    // It is called only if a row of the shape is chosen.
    std::function<Cases()> cases;
    std::string against;
    Solver floor;
    // The most that dsw's time should be, over the floor's; 0 for no target.
    double target;
    // A further check of dsw's answer to the first cases.
    std::function<void(const Case &, const Answer &)> check = nullptr;
    // If it is not the subject's own.
    std::string expression = "";
};

// Times the built-in store against the floor, and then a view and a mapped file against the built-in
// store. Those rows are named view:NAME and mapped:NAME.
void measure(const Subject &subject, const std::string &section, const Shape &shape);

// Gives each solver's time for each case, and fails the row unless their answers agree.
std::vector<Times> race_on(const Cases &cases, const std::vector<Solver> &solvers);
Solver solver(const Question &question, const Database &db, const dsw_nfa *nfa);
// Sums the answers to a case's pairs, each asked alone.
Solver pair_by_pair(Solver solve);

void search_rows(const Subject &subject);
void path_rows(const Subject &subject);
void host_rows(const Subject &subject);

// For the peers: edges.bin in the folder holds the sources, the targets and the costs, as 32-bit numbers.
void export_edges(const Graph &graph);
