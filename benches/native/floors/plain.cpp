#include "plain.hpp"

#include <algorithm>

TwoWayBfs::TwoWayBfs(const BareGraph &graph) : graph(graph), marks(graph[0].offsets.size()) {
    for (auto &queue : queues) queue.resize(marks.size());
}

template <bool WHOLE_LEVEL> uint64_t TwoWayBfs::total(Pair pair) {
    uint8_t *const seen = marks.data();
    size_t heads[2] = {}, tails[2] = {1, 1}, work[2] = {graph[0].degree(pair.source), graph[1].degree(pair.target)};
    uint64_t length = 0;
    bool met = pair.source == pair.target;
    queues[0][0] = pair.source, seen[pair.source] |= 1;
    queues[1][0] = pair.target, seen[pair.target] |= 2;
    for (; !met && heads[0] < tails[0] && heads[1] < tails[1]; length++) {
        const int side = work[1] < work[0];
        const uint8_t ours = 1 << side, theirs = 2 >> side;
        const uint32_t *const offsets = graph[side].offsets.data(), *const neighbours = graph[side].items.data();
        uint32_t *const queue = queues[side].data();
        const size_t level = tails[side];
        size_t tail = level;
        for (size_t head = heads[side]; head < level && (WHOLE_LEVEL || !met); head++) {
            for (uint32_t at = offsets[queue[head]], end = offsets[queue[head] + 1]; at < end; at++) {
                const uint32_t next = neighbours[at];
                met |= seen[next] & theirs;
                if (!(seen[next] & ours)) seen[next] |= ours, queue[tail++] = next;
            }
        }
        heads[side] = level, tails[side] = tail, work[side] = 0;
        for (size_t i = level; !met && i < tail; i++) work[side] += offsets[queue[i] + 1] - offsets[queue[i]];
    }
    for (int side = 0; side < 2; side++) {
        const uint32_t *const queue = queues[side].data();
        for (size_t i = 0, tail = tails[side]; i < tail; i++) seen[queue[i]] = 0;
    }
    return met ? length + 1 : 0;
}

template uint64_t TwoWayBfs::total<false>(Pair);
template uint64_t TwoWayBfs::total<true>(Pair);

namespace {

class PlainFloors final : public Floors {
  public:
    explicit PlainFloors(const Csr &csr)
        : csr(csr), graph(csr.bare), size(csr.vertex_count), two_way(graph), levels(size), queue(size), seen(size),
          current(size), next(size), pairs(PAIR_BUFFER) {
        for (auto &side : best) side.assign(size, FAR);
    }

    uint64_t two_way_bfs(Pair pair, bool whole_level) override {
        return whole_level ? two_way.total<true>(pair) : two_way.total<false>(pair);
    }

    uint64_t bfs_to_all(uint32_t source) override {
        const size_t size = this->size;
        std::fill(levels.begin(), levels.end(), 0);
        size_t head = 0, tail = 1, unread = graph[0].items.size();
        uint64_t total = levels[queue[0] = source] = 1;
        for (uint32_t depth = 1; head < tail; depth++) {
            const size_t stop = tail;
            size_t work = 0;
            for (size_t i = head; i < stop; i++) work += graph[0].degree(queue[i]);
            if (goes_bottom_up(work, unread, size)) {
                for (uint32_t vertex = 0; vertex < size; vertex++) {
                    if (levels[vertex]) continue;
                    for (uint32_t before : graph[1].of(vertex)) {
                        if (levels[before] != depth) continue;
                        levels[queue[tail++] = vertex] = depth + 1;
                        break;
                    }
                }
            } else {
                for (; head < stop; head++) {
                    for (uint32_t after : graph[0].of(queue[head])) {
                        if (!levels[after]) levels[queue[tail++] = after] = depth + 1;
                    }
                }
            }
            head = stop, unread -= work, total += (tail - stop) * (depth + 1);
        }
        return total;
    }

    uint64_t shared_bfs(const Vertices &sources) override {
        const size_t size = this->size;
        std::fill(seen.begin(), seen.end(), 0);
        for (size_t k = 0; k < sources.size(); k++) seen[sources[k]] = current[sources[k]] = uint64_t{1} << k;
        uint64_t total = sources.size();
        for (uint64_t depth = 2, gained = 1; gained; depth++) {
            for (size_t vertex = 0; vertex < size; vertex++) {
                if (const uint64_t bits = current[vertex]) {
                    for (uint32_t after : graph[0].of(vertex)) next[after] |= bits;
                }
            }
            gained = 0;
            for (size_t vertex = 0; vertex < size; vertex++) {
                const uint64_t fresh = next[vertex] & ~seen[vertex];
                current[vertex] = fresh, seen[vertex] |= fresh, next[vertex] = 0;
                for (uint64_t bits = fresh; bits; bits &= bits - 1) {
                    pairs[gained++ % PAIR_BUFFER] = sources[__builtin_ctzll(bits)] << 32 | vertex;
                }
            }
            total += gained * depth;
        }
        return total;
    }

    uint64_t two_way_dijkstra(Pair pair) override { return dijkstra<true>(pair); }
    uint64_t dijkstra_to_all(uint32_t source) override { return dijkstra<false>({source, 0}); }

  private:
    template <bool TWO_WAY> uint64_t dijkstra(Pair pair) {
        Heap heaps[2];
        auto offer = [&](int side, uint32_t vertex, uint64_t cost) {
            if (cost >= best[side][vertex]) return;
            best[side][vertex] = cost, heaps[side].push(cost << NODE_BITS | vertex), touched.push_back(vertex);
        };
        offer(0, pair.source, 0);
        if (TWO_WAY) offer(1, pair.target, 0);
        uint64_t total = 0, meeting = pair.source == pair.target ? 0 : FAR;
        auto least = [&](int side) { return heaps[side].top() >> NODE_BITS; };
        while (!heaps[0].empty() && (!TWO_WAY || (!heaps[1].empty() && least(0) + least(1) < meeting))) {
            const int side = TWO_WAY && heaps[1].size() < heaps[0].size();
            const uint64_t cost = least(side), vertex = heaps[side].top() & NODE_MASK;
            heaps[side].pop();
            if (cost > best[side][vertex]) continue;
            total += cost + 1;
            const uint32_t *const neighbours = graph[side].items.data(), *const costs = csr.costs[side].data();
            for (uint32_t at = graph[side].offsets[vertex], end = graph[side].offsets[vertex + 1]; at < end; at++) {
                offer(side, neighbours[at], cost + costs[at]);
                if (TWO_WAY) meeting = std::min(meeting, cost + costs[at] + best[1 - side][neighbours[at]]);
            }
        }
        for (uint32_t vertex : touched) best[0][vertex] = best[1][vertex] = FAR;
        touched.clear();
        return !TWO_WAY ? total : meeting < FAR ? meeting + 1 : 0;
    }

    const Csr &csr;
    const BareGraph &graph;
    const size_t size;
    TwoWayBfs two_way;
    // A level is a distance + 1, or 0 for a vertex not reached.
    std::vector<uint32_t> levels, queue, touched;
    std::vector<uint64_t> seen, current, next, pairs, best[2];
};

}  // namespace

std::unique_ptr<Floors> plain_floors(const Csr &graph) { return std::make_unique<PlainFloors>(graph); }
