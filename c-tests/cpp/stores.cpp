// Undirected edges, names, saved graphs and views.
#include <filesystem>
#include <random>

#include "support.hpp"

using dsw::Array, dsw::BlockKind, dsw::Item, dsw::Nfa, dsw::Options, dsw::Walks;

// Arrays of fractions are refused when the program is compiled.
static_assert(!std::is_convertible_v<std::vector<double>, dsw::Values>);
static_assert(std::is_move_constructible_v<dsw::ViewBuilder> && !std::is_copy_constructible_v<dsw::ViewBuilder>);

namespace {

dsw::Db towns() {
    dsw::DbBuilder builder;
    builder.set_names(Item::vertex, {"Aix", "", "Évry"});
    builder.add_undirected_edge(5, 1, 0, {"road", "toll", "wide"}, 250);
    builder.add_undirected_edges({{6}, {1}, {2}, {0, 0}, {}});
    builder.add_edge(7, 2, 0, {"rail"});
    builder.set_names(Item::edge, {"A6"}, {5});
    builder.set_cost_decimals(2);
    CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, builder.set_names(Item::edge, {"A6", "A7"}, {5}));
    return builder.finish();
}

void check_towns(const dsw::Db &db) {
    CHECK(db.count(Item::vertex) == 3 && db.count(Item::edge) == 3 && db.cost_decimals() == 2);
    CHECK(db.name(Item::vertex, 2) == "Évry" && db.name(Item::vertex, 1) == "" && !db.name(Item::edge, 6));
    CHECK(db.find(Item::edge, "A6") == 5u && db.find(Item::vertex, {}) == 1u && !db.find(Item::vertex, "Ai"));
    const dsw::Edge edge = db.edge(5).value();
    CHECK(edge.source == 0 && edge.target == 1 && edge.cost == 250 && edge.undirected);
    CHECK(edge.labels.size() == 3 && db.name(Item::label, edge.labels[1]) == "toll");
    CHECK(db.edge(6)->labels.empty() && !db.edge(7)->undirected && !db.edge(8));
    CHECK(ask(db, "road/.", 0, 2) == Answer{{5, 6}} && ask(db, "./road", 2, 0) == Answer{{6, 5}});
    db.release_scratch();
}

// 0 -> 1, 0 -> 2, 1 -> 3 and 2 -> 3.
struct Rows {
    std::vector<size_t> offsets{0, 2, 3, 4, 4};
    int32_t targets[4] = {1, 2, 3, 3};
};

dsw::ViewBuilder view_of(const std::shared_ptr<Rows> &rows, uint32_t flags = 0) {
    dsw::ViewBuilder view(4, rows, flags);
    view.add_block(BlockKind::directed, "a");
    view.set_array(Array::offsets, rows->offsets);
    view.set_array(Array::neighbours, rows->targets);
    return view;
}

} // namespace

TEST(names_and_undirected_edges_survive_saving) {
    const std::string name = "dsw-" + std::to_string(std::random_device()()) + ".dsw";
    const std::string path = (std::filesystem::temp_directory_path() / name).string();
    check_towns(towns());
    towns().save(path);
    check_towns(dsw::Db::open(path));
    check_towns(dsw::Db::open(path, DSW_OPEN_UNCHECKED));
    std::filesystem::resize_file(path, 100);
    CHECK_FAILS(DSW_ERR_BAD_FILE, dsw::Db::open(path));
    std::filesystem::remove(path);
    CHECK_FAILS(DSW_ERR_IO, dsw::Db::open(path));
}

TEST(a_view_holds_its_owner_as_long_as_it_is_used) {
    auto rows = std::make_shared<Rows>();
    dsw::ViewBuilder view = view_of(rows);
    std::optional<Walks> walks(Walks(view.finish(), Nfa::parse("a+"), 0, 3));
    CHECK(rows.use_count() == 2 && rest(*walks) == Answer{{0, 2}, {1, 3}});
    walks.reset();
    CHECK(rows.use_count() == 1);
    CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, view.set_array(Array::costs, Ids{1, 1, 1, 1}));
    view_of(rows);
    CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, view_of(rows, 1u << 30));
    CHECK(rows.use_count() == 1);
}

TEST(a_view_keeps_temporary_arrays) {
    const auto make = [] {
        dsw::ViewBuilder view = view_of(std::make_shared<Rows>());
        view.set_array(Array::costs, dsw::scale_costs({0.5, 0.1, 0.1, 0.1}, 1));
        view.set_array(Array::edge_ids, dsw::Span<uint64_t>{10, 11, 12, 13});
        view.set_cost_decimals(1);
        const uint32_t hub = view.label("Hub");
        CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, view.set_vertex_labels(Ids{0, 0, 1}, Ids{hub}));
        CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, view.set_vertex_labels(Ids{0, 0, 1, 1, 1}, std::vector{hub}));
        view.set_vertex_labels(Ids{0, 0, 1, 1, 1}, Ids{hub});
        return view.finish();
    };
    const dsw::Db db = make();
    CHECK(db.cost_decimals() == 1 && ask(db, "a/@Hub/a", 0, 3) == Answer{{10, 12}});
    CHECK(ask(db, "a+", 0, 3, Options().mode(dsw::Mode::cheapest)) == Answer{{11, 13}});
}

TEST(a_view_of_two_blocks) {
    const auto rows = std::make_shared<Rows>();
    dsw::ViewBuilder view = view_of(rows);
    const uint8_t deleted = 0b0001;
    view.set_array(Array::deleted, dsw::Values::bits(&deleted, 4));
    // The same arrays, read as the edges that enter each vertex.
    view.add_block(BlockKind::directed);
    view.set_array(Array::offsets, {rows->offsets.data(), 5}, dsw::Direction::backward);
    view.set_array(Array::neighbours, rows->targets, dsw::Direction::backward);
    view.set_vertex_labels(std::vector{view.label("A"), view.label("B"), view.label("A"), view.label("A")});
    const dsw::Db db = view.finish();
    CHECK(ask(db, "a+", 0, 3) == Answer{{1, 3}} && ask(db, "!a/@B/!a", 3, 0) == Answer{{6, 4}});
}

TEST(a_view_refuses_bad_arrays) {
    const auto rows = std::make_shared<Rows>();
    rows->targets[2] = -1;
    CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, view_of(rows).finish());
}
