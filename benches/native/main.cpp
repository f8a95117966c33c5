#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <map>

#include "benchmarks.hpp"
#include "shape.hpp"

namespace {

constexpr const char *USAGE = R"(usage: dsw-bench [OPTION]... WORK
Runs one part of the benchmarks, as benches/run.py does. A row fails if two answers differ, and the
others still run. WORK is one of:

  plain NAME [FILE]   every shape of `a*` on the edge list FILE, or on the graph `social` or `grid`
  labelled NAME FILE  the expressions with labels for `fb15k237`, `flights` or `wordnet`
  search, enumeration, scaling, cancelling, opening or cold
  edges NAME [FILE]   no benchmark: print the graph of `plain` as lines of two numbers

  --row PATTERN       run only the rows whose names match a PATTERN, as in the shell
  --scale X           multiply the sizes by X, from 0.001 to 5 (default 1)
  --rounds N          take the best of at most N rounds (default 5)
  --row-seconds N     end the process if a row takes N seconds
  --folder DIR        append the rows to DIR/rows.jsonl, and leave out those that DIR/journal.tsv lists
  --export            also write the edges and the cases there, for the peers
  --skip-unsupported  skip the rows that need something that the library lacks
)";

double number_between(const std::string &text, double least, double most) {
    char *end;
    const double number = std::strtod(text.c_str(), &end);
    if (*end || !(number >= least && number <= most)) throw std::invalid_argument("not a number in range: " + text);
    return number;
}

Graph graph_named(const std::vector<std::string> &work) {
    if (work.size() == 3) return read_graph(work[2]);
    if (work.size() == 2 && work[1] == "social") return social_edges();
    if (work.size() == 2 && work[1] == "grid") return grid_edges();
    throw std::invalid_argument("the arguments name no graph");
}

void print_edges(const Graph &graph) {
    for (size_t edge = 0; edge < graph.edge_count(); edge++) {
        std::printf("%u %u\n", graph.sources[edge], graph.targets[edge]);
    }
}

void run_plain(const std::string &name, Graph graph) {
    Stores stores(name, with_one_label(std::move(graph)));
    if (settings.export_cases) export_edges(stores.graph);
    const Subject subject(stores);
    search_rows(subject);
    path_rows(subject);
    host_rows(subject);
}

void run_labelled(const std::string &name, const std::string &path) {
    Stores stores(name, read_graph(path));
    for (const auto &[short_name, pattern] : patterns_for(name)) {
        search_rows(Subject(stores, name + " " + short_name, pattern));
    }
}

void run_work(const std::vector<std::string> &work) {
    const std::map<std::string, Benchmarks (*)()> groups{{"search", search_benchmarks},
                                                         {"enumeration", enumeration_benchmarks},
                                                         {"scaling", scaling_benchmarks},
                                                         {"cancelling", cancel_benchmarks},
                                                         {"opening", opening_benchmarks},
                                                         {"cold", cold_benchmarks}};
    if (const auto group = work.size() == 1 ? groups.find(work[0]) : groups.end(); group != groups.end()) {
        for (const Benchmark &each : group->second()) benchmark("", each.name, each.run);
    } else if (work.size() > 1 && work[0] == "plain") {
        run_plain(work[1], graph_named(work));
    } else if (work.size() > 1 && work[0] == "edges") {
        print_edges(graph_named(work));
    } else if (work.size() == 3 && work[0] == "labelled") {
        run_labelled(work[1], work[2]);
    } else {
        throw std::invalid_argument("the arguments name no work");
    }
}

void run(const std::vector<std::string> &arguments) {
    std::vector<std::string> work;
    for (size_t at = 0; at < arguments.size(); at++) {
        const std::string &argument = arguments[at];
        auto value = [&] {
            if (++at == arguments.size()) throw std::invalid_argument(argument + " needs a value");
            return arguments[at];
        };
        if (argument == "--help") return void(std::cout << USAGE);
        else if (argument == "--row") settings.chosen.push_back(value());
        else if (argument == "--scale") settings.scale = number_between(value(), 1e-3, 5);
        else if (argument == "--rounds") settings.rounds = static_cast<size_t>(number_between(value(), 1, 1e6));
        else if (argument == "--row-seconds") settings.row_seconds = static_cast<long>(number_between(value(), 1, 1e6));
        else if (argument == "--folder") settings.folder = value();
        else if (argument == "--export") settings.export_cases = true;
        else if (argument == "--skip-unsupported") settings.skip_unsupported = true;
        else if (argument[0] == '-') throw std::invalid_argument("unknown option " + argument);
        else work.push_back(argument);
    }
    if (settings.export_cases && settings.folder.empty()) throw std::invalid_argument("--export needs --folder");
    run_work(work);
}

}  // namespace

int main(int argc, char **argv) {
    try {
        run({argv + 1, argv + argc});
        return some_row_failed();
    } catch (const std::invalid_argument &problem) {
        std::cerr << "dsw-bench: " << problem.what() << "\n\n" << USAGE;
        return 2;
    } catch (const std::exception &problem) {
        std::cerr << "dsw-bench: " << problem.what() << "\n";
        return 2;
    }
}
