//! Views of every width and shape hold the graph, and give the answers, that they should.

use std::sync::Arc;

use dsw::{Array, BlockKind, Db, Direction, Ends, Error, Item, Nfa, Options, PathMode, View, Walks};
use fastrand::Rng;

use crate::folder::Folder;
use crate::layout::Layout;
use crate::oracle::bridge;
use crate::oracle::generate::pick;
use crate::oracle::question::Question;
use crate::oracle::seeds::for_cases;

#[test]
fn a_view_holds_its_graph_and_agrees_with_the_oracle() {
    for_cases(1500, Layout::random, |(layout, network), rng| {
        let db = layout.typed(rng).open().unwrap();
        network.assert_held_by(&db);
        network.assert_answered_by(&db, &network.question(rng))
    });
}

/// The first walks with their multiplicities, and the error that ends them.
fn first_walks(db: &Db, nfa: &Nfa, question: &Question, options: &Options) -> (Vec<String>, Option<Error>) {
    let [sources, targets] =
        [&question.sources, &question.targets].map(|ids| ids.as_deref().map_or(Ends::All, Ends::Only));
    let mut found = Vec::new();
    let outcome = Walks::between(db, nfa, sources, targets, options).and_then(|mut walks| {
        while found.len() < 200 {
            let Some(walk) = walks.iter().next().transpose()? else { break };
            found.push(format!("{walk:?} {:?}", walks.multiplicity()?));
        }
        Ok(())
    });
    (found, outcome.err())
}

fn any_mode(question: &Question, rng: &mut Rng) -> Options {
    match pick(rng, &[None, None, Some(PathMode::Walk), Some(PathMode::Trail), Some(PathMode::Simple)]) {
        Some(mode) => bridge::options(question).path_mode(mode).groups(rng.u64(1..=3)).max_length(3),
        None => bridge::options(question),
    }
}

#[test]
fn a_view_agrees_with_the_built_store_in_every_mode() {
    for_cases(1000, Layout::random, |(layout, network), rng| {
        let (forward_only, question) = (rng.bool(), network.question(rng));
        let view = Layout { forward_only, ..layout.clone() }.typed(rng).open().unwrap();
        let nfa = match rng.u8(..6) {
            0 => Nfa::parse(".+/@Hub/(a|^b)*/@[!c]").unwrap(),
            1 => Nfa::parse_gql("(:%)-[:%]->+(:a|b)", None).unwrap(),
            _ => bridge::nfa(&question.query),
        };
        let options = any_mode(&question, rng);
        let (found, error) = first_walks(&view, &nfa, &question, &options);
        if forward_only && matches!(error, Some(Error::Unsupported(_))) {
            assert!(found.is_empty() && error.unwrap().to_string().contains("incoming"));
            return false;
        }
        let (expected, expected_error) = first_walks(&network.build(rng), &nfa, &question, &options);
        // An error may name any edge of a cycle of cost zero.
        let kinds = [error, expected_error].map(|error| error.as_ref().map(std::mem::discriminant));
        assert_eq!((&found, kinds[0]), (&expected, kinds[1]), "{question:?} {options:?}");
        !found.is_empty()
    });
}

#[test]
fn a_view_is_saved_as_the_built_store_is() {
    let folder = Folder::new();
    for_cases(100, Layout::random, |(layout, network), rng| {
        let view = Layout { forward_only: rng.bool(), ..layout.clone() }.typed(rng).open().unwrap();
        assert!(folder.save(&view) == folder.save(&network.build(rng)));
        !network.graph.edges.is_empty()
    });
}

/// The path 0, 1, 2, with `token` among its arrays.
fn path(token: &Arc<()>, adjust: fn(View<'_>) -> View<'_>) -> dsw::Result<Db> {
    Db::view((vec![0_usize, 1, 2], vec![1_usize, 2], token.clone()), |(offsets, targets, _)| {
        let mut view = View::new(3);
        view.add_block(BlockKind::Directed, Some("a"))?;
        view.set_array(Direction::Forward, Array::Offsets, offsets)?;
        view.set_array(Direction::Forward, Array::Neighbours, targets)?;
        view.set_cost_decimals(3)?;
        Ok(adjust(view))
    })
}

#[test]
fn the_arrays_go_with_the_last_enumerator_or_at_a_failure() {
    let token = Arc::new(());
    let db = path(&token, |view| view).unwrap();
    assert_eq!(db.cost_decimals(), 3);
    let mut walks = Walks::new(&db, &Nfa::parse("a+").unwrap(), 0, 2, &Options::new()).unwrap();
    drop(db);
    assert_eq!((walks.next_walk().unwrap(), Arc::strong_count(&token)), (Some(&[0, 1][..]), 2));
    drop(walks);
    assert_eq!(Arc::strong_count(&token), 1);
    assert!(path(&token, |view| view.one_based()).is_err());
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_forward_only_view_refuses_what_needs_incoming_edges() {
    let db = path(&Arc::new(()), |view| view.forward_only()).unwrap();
    let count = |text, target| Walks::new(&db, &Nfa::parse(text)?, 0, target, &Options::new())?.count();
    assert_eq!(count("a+", 2), Ok(1));
    assert!(matches!(count("a/^a", 0), Err(Error::Unsupported(_))));
}

#[test]
fn a_view_may_have_no_vertices() {
    for view in [View::new(0), View::new(0).one_based()] {
        let db = Db::view((), |()| Ok(view)).unwrap();
        assert_eq!(
            (db.count(Item::Vertex), db.has_vertex(0), db.has_vertex(1)),
            (Ok(0), Ok(false), Ok(false))
        );
        let walks = Walks::between(&db, &Nfa::parse(".*").unwrap(), Ends::All, Ends::All, &Options::new());
        assert_eq!(walks.unwrap().count(), Ok(0));
    }
}
