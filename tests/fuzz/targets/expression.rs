//! Any text parses or is refused clearly, and what parses reads the same backwards under `^`.

#![no_main]

mod parsing;

use dsw::{Error, Nfa};
use parsing::{accepted, summary};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(nfa) = accepted(text, Nfa::parse(text)) else { return };
    let unescaped = |text: &str| text.replace(['`', '\\'], "");
    assert!(nfa.labels().all(|label| unescaped(text).contains(&unescaped(label))));
    let reversed = match Nfa::parse(&format!("^({text})")) {
        Err(Error::Limit { .. }) => return,
        outcome => outcome.unwrap(),
    };
    if let Some((there, back)) = summary(&nfa, 0, 1).zip(summary(&reversed, 1, 0)) {
        assert_eq!(there, back);
    }
});
