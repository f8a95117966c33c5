//! What the targets for the two syntaxes share.

use std::sync::LazyLock;

use dsw::{Db, DbBuilder, Error, Nfa, Options, Result, Walks};

pub static DB: LazyLock<Db> = LazyLock::new(|| {
    let mut builder = DbBuilder::new();
    let [a, b] = ["a", "b"].map(|name| builder.label(name).unwrap());
    let edges: [(u64, u64, &[u32]); 6] =
        [(0, 1, &[a]), (0, 1, &[a, b]), (1, 1, &[b]), (1, 2, &[]), (2, 0, &[a]), (1, 0, &[b])];
    for ((source, target, labels), id) in edges.into_iter().zip(0..) {
        builder.add_edge(id, source, target, labels).unwrap();
    }
    builder.add_vertex_labels(1, &[a]).unwrap();
    builder.finish().unwrap()
});

/// The automaton, unless `text` was refused. A syntax error must point into the text.
pub fn accepted(text: &str, outcome: Result<Nfa>) -> Option<Nfa> {
    match outcome {
        Ok(nfa) => return Some(nfa),
        Err(Error::Limit { .. }) => {}
        Err(Error::Syntax(error)) => {
            let position = text[..error.span().start].chars().count() + 1;
            assert!(text.get(error.span()).is_some());
            assert!(error.to_string().contains(&format!("position {position}:")));
        }
        Err(error) => panic!("{error}"),
    }
    None
}

/// The length and number of the shortest walks, unless finding them takes much memory.
pub fn summary(nfa: &Nfa, source: u64, target: u64) -> Option<(Option<u64>, String)> {
    let search = || {
        let mut walks = Walks::new(&DB, nfa, source, target, &Options::new().memory_budget(1 << 20))?;
        Ok((walks.pair().map(|pair| pair.distance), walks.count_decimal()?.to_owned()))
    };
    match search() {
        Err(Error::MemoryBudget { .. }) => None,
        outcome => Some(outcome.unwrap()),
    }
}
