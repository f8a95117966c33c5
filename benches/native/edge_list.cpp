// Reads the real graphs. Their files have no quoted fields.
#include <algorithm>
#include <charconv>
#include <fstream>
#include <limits>
#include <map>
#include <stdexcept>
#include <string_view>
#include <unordered_map>

#include "graphs.hpp"

namespace {

using Fields = std::vector<std::string_view>;

void split(std::string_view text, std::string_view separators, Fields &fields) {
    fields.clear();
    for (size_t start = 0; start < text.size();) {
        const size_t end = std::min(text.find_first_of(separators, start), text.size());
        if (end > start) fields.push_back(text.substr(start, end - start));
        start = end + 1;
    }
}

std::string whole_file(const std::string &path) {
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    if (!file) throw std::runtime_error("cannot read " + path);
    std::string text(file.tellg(), '\0');
    file.seekg(0).read(text.data(), text.size());
    return text;
}

constexpr size_t ABSENT = SIZE_MAX;

size_t column(const Fields &header, std::string_view name) {
    const auto found = std::find(header.begin(), header.end(), name);
    return found == header.end() ? ABSENT : found - header.begin();
}

// Numbers labels and sets of labels as they first appear.
class LabelSets {
  public:
    explicit LabelSets(Graph &graph) : graph(graph) {
        graph.label_names.clear();
        graph.label_sets.clear();
    }

    Labels number(std::string_view joined) {
        const auto [entry, is_new] = sets.try_emplace(joined, graph.label_sets.size());
        if (!is_new) return entry->second;
        if (entry->second > std::numeric_limits<Labels>::max()) throw std::runtime_error("too many label sets");
        Fields names;
        split(joined, "|", names);
        LabelSet &set = graph.label_sets.emplace_back();
        for (std::string_view name : names) {
            const auto [label, is_new_label] = labels.try_emplace(name, graph.label_names.size());
            if (is_new_label) graph.label_names.emplace_back(name);
            set.push_back(label->second);
        }
        return entry->second;
    }

  private:
    Graph &graph;
    std::map<std::string_view, uint32_t> sets, labels;
};

}  // namespace

Graph read_graph(const std::string &path) {
    const std::string text = whole_file(path);
    Fields lines, fields;
    split(text, "\n", lines);
    size_t source = 0, target = 1, labels = ABSENT, cost = ABSENT, width = 2;
    Graph graph;
    LabelSets sets(graph);
    std::unordered_map<std::string_view, uint32_t> vertices;
    auto vertex = [&](size_t at) { return vertices.try_emplace(fields[at], vertices.size()).first->second; };
    for (std::string_view line : lines) {
        split(line, ", \t\r", fields);
        if (fields.empty() || line[0] == '#' || line[0] == '%') continue;
        if (graph.edge_count() == 0 && column(fields, "source") != ABSENT && column(fields, "target") != ABSENT) {
            source = column(fields, "source"), target = column(fields, "target"), cost = column(fields, "cost");
            labels = std::min(column(fields, "label"), column(fields, "labels")), width = fields.size();
            continue;
        }
        if (fields.size() < width) throw std::runtime_error(path + " has a short row: " + std::string(line));
        const uint32_t from = vertex(source), to = vertex(target);
        graph.add(from, to, sets.number(labels == ABSENT ? "a" : fields[labels]));
        if (cost == ABSENT) continue;
        const char *end = fields[cost].data() + fields[cost].size();
        const auto parsed = std::from_chars(fields[cost].data(), end, graph.costs.emplace_back());
        if (parsed.ptr != end || parsed.ec != std::errc()) {
            throw std::runtime_error(path + " has a cost that is no 32-bit integer: " + std::string(line));
        }
    }
    if (graph.edge_count() == 0) throw std::runtime_error(path + " has no edges");
    return graph;
}
