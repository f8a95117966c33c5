// The plain floors' methods, on graph x automaton. The breadth-first searches keep a set of states for
// each vertex. The others number the product's nodes as vertex * STATES + state.
#include <algorithm>
#include <stdexcept>

#include "harness.hpp"
#include "product.hpp"

namespace {

struct Visit {
    uint32_t vertex;
    States states;
};

template <uint32_t STATES> class ProductFloors final : public Floors {
  public:
    ProductFloors(const Csr &csr, const Product &product, uint32_t sample)
        : csr(csr), product(product), size(csr.vertex_count), marks(size), frontier(size), seen(size * STATES),
          current(seen), next(seen), written(size), pairs(PAIR_BUFFER) {
        for (int side = 0; side < 2; side++) queues[side].resize(size * STATES), best[side].assign(size * STATES, FAR);
        double least[2] = {1e9, 1e9};
        for (int turn = 0; turn < 6; turn++) {
            may_go_bottom_up = turn % 2;
            least[turn % 2] = std::min(least[turn % 2], seconds([&] { bfs_to_all(sample); }));
        }
        may_go_bottom_up = least[1] < least[0];
    }

    uint64_t two_way_bfs(Pair pair, bool whole_level) override {
        return whole_level ? two_way<true>(pair) : two_way<false>(pair);
    }

    uint64_t bfs_to_all(uint32_t source) override {
        States *const reached = marks.data();
        Visit *const queue = queues[0].data();
        const States finals = product.starts[1];
        size_t head = 0, tail = 0, answers = 0;
        size_t unread = STATES * csr.labels[0].size() * (!!product.movers[0][0] + !!product.movers[0][1]);
        auto reach = [&](uint32_t vertex, States fresh) {
            answers += fresh & finals && !(reached[vertex] & finals);
            reached[vertex] |= fresh, queue[tail++] = {vertex, fresh};
        };
        reach(source, product.starts[0]);
        uint64_t total = answers;
        for (uint64_t depth = 2; head < tail; depth++) {
            const size_t stop = tail, work = may_go_bottom_up ? edges_of(0, queue + head, queue + stop) : 0;
            answers = 0;
            if (goes_bottom_up(work, unread, size)) {
                for (size_t i = head; i < stop; i++) frontier[queue[i].vertex] |= queue[i].states;
                for (uint32_t vertex = 0, count = size; vertex < count; vertex++) {
                    if (reached[vertex] == EVERY_STATE) continue;
                    if (const States fresh = entered_from_frontier(vertex)) reach(vertex, fresh);
                }
                for (size_t i = head; i < stop; i++) frontier[queue[i].vertex] = 0;
            } else {
                for (; head < stop; head++) {
                    follow(0, queue[head], [&](uint32_t vertex, States states, uint32_t) {
                        if (const States fresh = states & ~reached[vertex]) reach(vertex, fresh);
                    });
                }
            }
            head = stop, unread -= work, total += answers * depth;
        }
        std::fill(marks.begin(), marks.end(), 0);
        return total;
    }

    uint64_t shared_bfs(const Vertices &sources) override {
        const size_t size = this->size;
        const States finals = product.starts[1];
        std::fill(seen.begin(), seen.end(), 0);
        std::fill(written.begin(), written.end(), 0);
        for (size_t k = 0; k < sources.size(); k++) next[sources[k] * STATES] = uint64_t{1} << k;
        uint64_t total = 0;
        for (uint64_t depth = 1;; depth++) {
            uint64_t gained = 0, moved = 0;
            for (size_t vertex = 0; vertex < size; vertex++) {
                uint64_t arrived = 0;
                for (size_t state = 0, node = vertex * STATES; state < STATES; state++, node++) {
                    const uint64_t fresh = next[node] & ~seen[node];
                    current[node] = fresh, seen[node] |= fresh, next[node] = 0, moved |= fresh;
                    if (finals >> state & 1) arrived |= fresh;
                }
                if (STATES > 1 && arrived) arrived &= ~written[vertex], written[vertex] |= arrived;
                for (; arrived; arrived &= arrived - 1) {
                    pairs[gained++ % PAIR_BUFFER] = sources[__builtin_ctzll(arrived)] << 32 | vertex;
                }
            }
            if (!moved) return total;
            total += gained * depth;
            for (size_t node = 0; node < size * STATES; node++) {
                if (const uint64_t bits = current[node]) {
                    follow_node(0, node, [&](uint32_t after, uint32_t) { next[after] |= bits; });
                }
            }
        }
    }

    uint64_t two_way_dijkstra(Pair pair) override { return dijkstra<true>(pair); }
    uint64_t dijkstra_to_all(uint32_t source) override { return dijkstra<false>({source, 0}); }

  private:
    static constexpr States EVERY_STATE = (1 << STATES) - 1;

    // Calls step(neighbour, states there, cost) for each edge that the visit may take.
    template <class Step> [[gnu::always_inline]] void follow(int side, Visit from, Step step) const {
        for (int way = 0; way < 2; way++) {
            if (!(from.states & product.movers[side][way])) continue;
            const States *const after = product.after(side, way, from.states);
            const uint32_t *const offsets = csr.bare[way].offsets.data(), *const costs = csr.costs[way].data();
            const uint32_t *const neighbours = csr.bare[way].items.data();
            const Labels *const labels = csr.labels[way].data();
            for (uint32_t at = offsets[from.vertex], end = offsets[from.vertex + 1]; at < end; at++) {
                if (const States states = after[labels[at]]) step(neighbours[at], states, costs[at]);
            }
        }
    }

    // Calls step(next node, cost) for each edge of the product.
    template <class Step> [[gnu::always_inline]] void follow_node(int side, uint32_t node, Step step) const {
        follow(side, {node / STATES, States(1 << node % STATES)}, [&](uint32_t vertex, States states, uint32_t cost) {
            for (uint32_t state = 0; state < STATES; state++) {
                if (STATES == 1 || states >> state & 1) step(vertex * STATES + state, cost);
            }
        });
    }

    size_t edges_of(int side, const Visit *first, const Visit *last) const {
        size_t sum = 0;
        for (int way = 0; way < 2; way++) {
            const States movers = product.movers[side][way];
            for (const Visit *visit = first; movers && visit < last; visit++) {
                if (visit->states & movers) sum += csr.bare[way].degree(visit->vertex);
            }
        }
        return sum;
    }

    // The states that `vertex` lacks and gets from the frontier. It stops looking once it has them all.
    States entered_from_frontier(uint32_t vertex) const {
        States states = marks[vertex];
        for (int way = 0; way < 2; way++) {
            if (!product.movers[0][way]) continue;
            const Adjacency<uint32_t> &back = csr.bare[1 - way];
            for (uint32_t at = back.offsets[vertex]; at < back.offsets[vertex + 1] && states != EVERY_STATE; at++) {
                states |= product.after(0, way, frontier[back.items[at]])[csr.labels[1 - way][at]];
            }
        }
        return states & ~marks[vertex];
    }

    // A mark holds the source's side in its low four bits, and the target's in the rest.
    template <bool WHOLE_LEVEL> uint64_t two_way(Pair pair) {
        States *const reached = marks.data();
        size_t heads[2] = {}, tails[2] = {1, 1}, work[2];
        for (int side = 0; side < 2; side++) {
            Visit *const first = queues[side].data();
            *first = {side ? pair.target : pair.source, product.starts[side]};
            reached[first->vertex] |= first->states << 4 * side;
            work[side] = edges_of(side, first, first + 1);
        }
        uint64_t length = 0;
        bool met = pair.source == pair.target && product.starts[0] & product.starts[1];
        for (; !met && heads[0] < tails[0] && heads[1] < tails[1]; length++) {
            const int side = work[1] < work[0], ours = 4 * side, theirs = 4 - ours;
            Visit *const queue = queues[side].data();
            const size_t level = tails[side];
            size_t tail = level;
            for (size_t head = heads[side]; head < level && (WHOLE_LEVEL || !met); head++) {
                follow(side, queue[head], [&](uint32_t vertex, States states, uint32_t) {
                    met |= reached[vertex] >> theirs & states;
                    const States fresh = states & ~(reached[vertex] >> ours);
                    if (fresh) reached[vertex] |= fresh << ours, queue[tail++] = {vertex, fresh};
                });
            }
            heads[side] = level, tails[side] = tail;
            if (!met) work[side] = edges_of(side, queue + level, queue + tail);
        }
        for (int side = 0; side < 2; side++) {
            const Visit *const queue = queues[side].data();
            for (size_t i = 0, tail = tails[side]; i < tail; i++) reached[queue[i].vertex] = 0;
        }
        return met ? length + 1 : 0;
    }

    template <bool TWO_WAY> uint64_t dijkstra(Pair pair) {
        Heap heaps[2];
        uint64_t total = 0, meeting = FAR;
        auto offer = [&](int side, uint32_t node, uint64_t cost) {
            if (cost >= best[side][node]) return;
            best[side][node] = cost, heaps[side].push(cost << NODE_BITS | node), touched.push_back(node);
            if (TWO_WAY) meeting = std::min(meeting, cost + best[1 - side][node]);
        };
        offer(0, pair.source * STATES, 0);
        for (uint32_t state = 0; TWO_WAY && state < STATES; state++) {
            if (product.starts[1] >> state & 1) offer(1, pair.target * STATES + state, 0);
        }
        auto least = [&](int side) { return heaps[side].top() >> NODE_BITS; };
        while (!heaps[0].empty() && (!TWO_WAY || (!heaps[1].empty() && least(0) + least(1) < meeting))) {
            const int side = TWO_WAY && heaps[1].size() < heaps[0].size();
            const uint64_t cost = least(side), node = heaps[side].top() & NODE_MASK;
            heaps[side].pop();
            if (cost > best[side][node]) continue;
            if (!TWO_WAY && product.starts[1] >> node % STATES & 1 && !marks[node / STATES]) {
                marks[node / STATES] = 1, total += cost + 1;
            }
            follow_node(side, node, [&](uint32_t after, uint32_t more) { offer(side, after, cost + more); });
        }
        for (uint32_t node : touched) best[0][node] = best[1][node] = FAR;
        touched.clear();
        if (!TWO_WAY) std::fill(marks.begin(), marks.end(), 0);
        return !TWO_WAY ? total : meeting < FAR ? meeting + 1 : 0;
    }

    const Csr &csr;
    const Product &product;
    const size_t size;
    bool may_go_bottom_up = false;
    std::vector<States> marks, frontier;
    std::vector<Visit> queues[2];
    std::vector<uint32_t> touched;
    std::vector<uint64_t> seen, current, next, written, pairs, best[2];
};

}  // namespace

std::unique_ptr<Floors> product_floors(const Csr &graph, const Product &product, uint32_t sample) {
    if (product.state_count == 1) return std::make_unique<ProductFloors<1>>(graph, product, sample);
    if (product.state_count == 2) return std::make_unique<ProductFloors<2>>(graph, product, sample);
    throw std::logic_error("the floors are compiled for automata of one or two states");
}
