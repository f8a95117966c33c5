//! Reads the query, in either syntax, with the flags that select among its paths.

use dsw::{Error, Nfa, Options};
use unicode_width::UnicodeWidthStr;

use crate::args::{Query, Selection};
use crate::messages::Failure;

pub struct Question {
    pub nfa: Nfa,
    pub options: Options,
    /// Whether only the first few walks of each pair are wanted.
    pub limits_pairs: bool,
}

impl Question {
    pub fn parse(query: &Query) -> Result<Self, Failure> {
        let (text, selection) = (&query.text, &query.selection);
        let expression = || {
            Nfa::parse(text).map(|nfa| Self::by_flags(nfa, selection)).map_err(|error| located(text, &error))
        };
        let pattern = || Self::of_pattern(text, selection);
        // The syntax that the text looks like goes first, and its error is the one to show.
        let mut question = match looks_like_pattern(text) {
            true => pattern().or_else(|failure| expression().or(Err(failure)))?,
            false => expression().or_else(|failure| pattern().or(Err(failure)))?,
        };
        if let Some(edges) = query.max_length {
            question.options = question.options.max_length(edges);
        }
        Ok(question)
    }

    fn by_flags(nfa: Nfa, selection: &Selection) -> Self {
        let groups = if selection.all { u64::MAX } else { selection.groups.map_or(1, u64::from) };
        let mut options = Options::new()
            .cheapest(selection.cheapest)
            .path_mode(selection.mode.unwrap_or_default())
            .groups(groups);
        if let Some(most) = selection.per_pair {
            options = options.walks_per_pair(most);
        }
        Self { nfa, options, limits_pairs: selection.per_pair.is_some() }
    }

    fn of_pattern(text: &str, selection: &Selection) -> Result<Self, Failure> {
        let mut options = Options::new();
        let with_prefix = Nfa::parse_gql(text, Some(&mut options));
        if *selection != Selection::default() {
            return match Nfa::parse_gql(text, None) {
                Ok(nfa) => Ok(Self::by_flags(nfa, selection)),
                Err(_) => Err(with_prefix.map_or_else(
                    |error| located(text, &error),
                    |_| {
                        Failure::BadInput(
                            "the pattern's prefix already selects the paths; drop it, \
                             or drop --cheapest, --mode, --groups, --all and --per-pair"
                                .into(),
                        )
                    },
                )),
            };
        }
        let nfa = with_prefix.map_err(|error| located(text, &error))?;
        let words = prefix_words(text);
        let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(&&word[..]));
        let limits_pairs =
            has(&["ANY", "SHORTEST", "CHEAPEST", "SHORTESTPATH"]) && !has(&["ALL", "GROUP", "GROUPS"]);
        Ok(Self { nfa, options, limits_pairs })
    }
}

/// The words before a pattern's first node or edge, in capitals, without its variable.
fn prefix_words(text: &str) -> Vec<String> {
    let start = text.split(['(', '-', '<']).next().unwrap_or_default();
    start.rsplit('=').next().unwrap_or_default().split_whitespace().map(str::to_uppercase).collect()
}

fn looks_like_pattern(text: &str) -> bool {
    const KEYWORDS: [&str; 9] =
        ["MATCH", "ALL", "ANY", "SHORTEST", "CHEAPEST", "WALK", "TRAIL", "ACYCLIC", "SIMPLE"];
    let packed: String = text.split_whitespace().collect();
    let has_keyword = prefix_words(text).iter().any(|word| KEYWORDS.contains(&&word[..]));
    ["-", "<-"].iter().any(|edge| packed.starts_with(edge) || packed.contains(&format!("){edge}")))
        || packed.contains("-[")
        || (has_keyword && packed.contains('('))
}

/// An error in the query, with a caret under its place.
fn located(text: &str, error: &Error) -> Failure {
    let Error::Syntax(syntax) = error else {
        return Failure::BadInput(format!("in the query: {error}"));
    };
    // Tabs and line breaks would put the caret out of line.
    let flat = |text: &str| text.replace(char::is_control, " ");
    let indent = " ".repeat(flat(&text[..syntax.span().start]).width());
    let carets = "^".repeat(flat(&text[syntax.span()]).width().max(1));
    Failure::BadInput(format!("{error}\n  {}\n  {indent}{carets}", flat(text)))
}
