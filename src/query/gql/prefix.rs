//! What comes before a pattern: its selector and its path mode.

use crate::error::Result;
use crate::query::lexer::Lexer;

/// GQL's path modes other than WALK.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Restrictor {
    Trail,
    Acyclic,
    Simple,
}

/// The options that a pattern's prefix asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Prefix {
    pub cheapest: bool,
    /// `None` is WALK.
    pub restrictor: Option<Restrictor>,
    /// `u64::MAX` keeps every group.
    pub groups: u64,
    pub walks_per_pair: Option<u64>,
}

impl Prefix {
    /// What a pattern without a prefix means.
    pub(super) const ALL_WALKS: Self =
        Self { cheapest: false, restrictor: None, groups: u64::MAX, walks_per_pair: None };
}

/// Reads the name of Cypher's `shortestPath` or `allShortestPaths`, if one comes next.
pub(super) fn parse_function(lexer: &mut Lexer<'_>) -> Option<Prefix> {
    let mut functions = [("shortestPath", Some(1)), ("allShortestPaths", None)].into_iter();
    let (_, walks_per_pair) = functions.find(|(name, _)| lexer.eat_keyword(name))?;
    Some(Prefix { cheapest: false, restrictor: Some(Restrictor::Trail), groups: 1, walks_per_pair })
}

/// Reads a selector, a path mode, `PATHS` and `GROUPS`. Each of them may be absent.
pub(super) fn parse_prefix(lexer: &mut Lexer<'_>) -> Result<Prefix> {
    let (mut prefix, start) = (Prefix::ALL_WALKS, lexer.offset());
    let (all, any) = if lexer.eat_keyword("ALL") { (true, false) } else { (false, lexer.eat_keyword("ANY")) };
    prefix.cheapest = lexer.eat_keyword("CHEAPEST");
    let ranked = prefix.cheapest || lexer.eat_keyword("SHORTEST");
    // Only `ANY k`, `SHORTEST k` and `CHEAPEST k` have a number.
    let count = if !all && any != ranked { parse_count(lexer)? } else { None };
    prefix.restrictor = parse_mode(lexer);
    if lexer.offset() > start {
        let _ = lexer.eat_keyword("PATHS") || lexer.eat_keyword("PATH");
    }
    let is_counted = ranked && !all && !any;
    (prefix.groups, prefix.walks_per_pair) = match count {
        _ if is_counted && (lexer.eat_keyword("GROUPS") || lexer.eat_keyword("GROUP")) => {
            (count.unwrap_or(1), None)
        }
        Some(count) => (u64::MAX, Some(count)),
        None if is_counted => {
            return Err(
                lexer.error("a count or GROUPS, as in SHORTEST 3; or write ANY SHORTEST or ALL SHORTEST")
            );
        }
        None if any => (1, Some(1)),
        None if ranked => (1, None),
        None => (u64::MAX, None),
    };
    Ok(prefix)
}

/// Reads a path mode, if one comes next.
fn parse_mode(lexer: &mut Lexer<'_>) -> Option<Restrictor> {
    let modes = [
        ("WALK", None),
        ("TRAIL", Some(Restrictor::Trail)),
        ("ACYCLIC", Some(Restrictor::Acyclic)),
        ("SIMPLE", Some(Restrictor::Simple)),
    ];
    modes.into_iter().find(|(keyword, _)| lexer.eat_keyword(keyword)).and_then(|(_, mode)| mode)
}

fn parse_count(lexer: &mut Lexer<'_>) -> Result<Option<u64>> {
    let offset = lexer.offset();
    match lexer.number().map(u64::try_from) {
        None => Ok(None),
        Some(Ok(count @ 1..)) if count < u64::MAX => Ok(Some(count)),
        Some(_) => Err(lexer.error_at(offset, "a count from 1 to 18446744073709551614")),
    }
}

/// Skips the words that a prefix is made of, in any order, and says whether there were any.
pub(super) fn skip_prefix(lexer: &mut Lexer<'_>) -> bool {
    const WORDS: [&str; 12] = [
        "ALL", "ANY", "SHORTEST", "CHEAPEST", "WALK", "TRAIL", "ACYCLIC", "SIMPLE", "PATH", "PATHS", "GROUP",
        "GROUPS",
    ];
    let mut found = false;
    while WORDS.iter().any(|word| lexer.eat_keyword(word)) {
        found = true;
        lexer.number();
    }
    found
}
