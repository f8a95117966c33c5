//! Any text parses as a GQL pattern or is refused clearly. What parses can be searched under its
//! own prefix, and a pattern without one means the same in parentheses.

#![no_main]

mod parsing;

use dsw::{Error, Nfa, Options, Result, Walks};
use parsing::{DB, accepted, summary};

/// The first walks, which must come by rising distance and differ.
fn read(nfa: &Nfa, options: Options) -> Result<()> {
    let stop = |work| if work < 200_000 { Ok(()) } else { Err(Error::Cancelled) };
    let mut walks = Walks::new(&DB, nfa, 0, 1, &options.memory_budget(1 << 20).progress(stop))?;
    let found: Vec<_> = walks.iter().take(8).collect::<Result<_>>()?;
    assert!(found.is_sorted_by_key(|walk| walk.pair.distance));
    assert!((0..found.len()).all(|index| !found[..index].contains(&found[index])));
    Ok(())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut options = Options::new();
    match accepted(text, Nfa::parse_gql(text, Some(&mut options))).map(|nfa| read(&nfa, options.clone())) {
        None => assert_eq!(format!("{options:?}"), format!("{:?}", Options::new())),
        Some(Err(Error::MemoryBudget { .. } | Error::Cancelled)) => {}
        Some(outcome) => outcome.unwrap(),
    }
    let Some(nfa) = accepted(text, Nfa::parse_gql(text, None)) else { return };
    if text.trim_start().to_uppercase().starts_with("MATCH") {
        return;
    }
    let enclosed = match Nfa::parse_gql(&format!("({text})"), None) {
        Err(Error::Limit { .. }) => return,
        outcome => outcome.unwrap(),
    };
    if let Some((bare, enclosed)) = summary(&nfa, 0, 1).zip(summary(&enclosed, 0, 1)) {
        assert_eq!(bare, enclosed);
    }
});
