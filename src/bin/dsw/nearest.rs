//! Finds the name that the user probably meant.

use unicode_normalization::UnicodeNormalization;

use crate::edge_list::quoted;

/// Comparing is quadratic, so only this much of a name counts.
const COMPARED_CHARS: usize = 100;

/// The name as typed, with composed accents, and with separate ones. They look the same.
pub fn spellings(name: &str) -> [String; 3] {
    [name.to_owned(), name.nfc().collect(), name.nfd().collect()]
}

/// The end of a message about an unknown name. `kind` is what the names are of.
pub fn hint<N: AsRef<str>>(unknown: &str, kind: &str, names: impl Iterator<Item = N>) -> String {
    let fold =
        |name: &str| name.chars().take(COMPARED_CHARS).flat_map(char::to_lowercase).collect::<String>();
    let unknown = fold(unknown);
    let length = unknown.chars().count();
    let mut best: Option<(usize, N)> = None;
    for name in names {
        let folded = fold(name.as_ref());
        let beats_best = |distance| best.as_ref().is_none_or(|(least, _)| distance < *least);
        if beats_best(folded.chars().count().abs_diff(length)) {
            let distance = strsim::osa_distance(&unknown, &folded);
            if beats_best(distance) {
                best = Some((distance, name));
            }
        }
    }
    match best {
        Some((_, name)) => format!("the nearest is {}", quoted(name.as_ref())),
        None => format!("the graph has no {kind}"),
    }
}
