//! Where a name ends, and what its escapes stand for.

use crate::error::Result;
use crate::support::Buf;

/// A label or a variable as it was written, without its delimiters.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub text: &'a str,
    /// This character is dropped, and the one after it stands for itself.
    pub escape: Option<u8>,
}

impl Name<'_> {
    /// Calls `read` with the bytes that the name stands for.
    pub fn unescaped<T>(self, read: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        let written = self.text.as_bytes();
        let Some(escape) = self.escape.filter(|escape| written.contains(escape)) else {
            return read(written);
        };
        let (mut bytes, mut escaped) = (Buf::default(), false);
        for &byte in written {
            escaped = !escaped && byte == escape;
            if !escaped {
                bytes.push(byte)?;
            }
        }
        read(&bytes)
    }
}

fn starts_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Combining marks continue a word, so that a decomposed `é` is a letter too.
pub(super) fn continues_word(c: char) -> bool {
    starts_word(c) || unicode_ident::is_xid_continue(c)
}

/// The characters beyond ASCII that SPARQL allows in a prefixed name. Some are no letters.
fn is_sparql_letter(c: char) -> bool {
    let listed = matches!(u32::from(c),
        0xc0..=0xd6 | 0xd8..=0xf6 | 0xf8..=0x37d | 0x37f..=0x1fff | 0x200c..=0x200d | 0x2070..=0x218f
        | 0x2c00..=0x2fef | 0x3001..=0xd7ff | 0xf900..=0xfdcf | 0xfdf0..=0xfffd | 0x1_0000..=0xe_ffff);
    listed && !c.is_whitespace()
}

fn length_while(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

/// The length of the GQL identifier or keyword that `text` starts with, or 0.
pub(super) fn word_length(text: &str) -> usize {
    if text.starts_with(starts_word) { length_while(text, continues_word) } else { 0 }
}

/// The length of the undelimited label of a path expression that `text` starts with, or 0.
pub(super) fn bare_label_length(text: &str) -> usize {
    match prefixed_name_length(text) {
        Some(length) => length,
        None if text.starts_with(starts_word) => length_while(text, |c| continues_word(c) || c == '-'),
        None => 0,
    }
}

/// A SPARQL prefixed name has a colon. Dots may stand inside its prefix and its local part, and the
/// local part may hold `%20` and `\/`.
fn prefixed_name_length(text: &str) -> Option<usize> {
    let is_inner = |c| continues_word(c) || is_sparql_letter(c) || c == '-' || c == '.';
    let prefix = &text[..length_while(text, is_inner)];
    let starts_well = prefix.is_empty() || prefix.starts_with(|c| starts_word(c) || is_sparql_letter(c));
    if !starts_well || prefix.ends_with('.') || !text[prefix.len()..].starts_with(':') {
        return None;
    }
    // `end` stays behind `at` over dots, since a name cannot end with one.
    let (mut at, mut end) = (prefix.len(), prefix.len());
    while let Some(c) = text[at..].chars().next() {
        at += match text.as_bytes()[at..] {
            [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => 3,
            [b'\\', escaped, ..] if b"_~.-!$&'()*+,;=/?#@%".contains(&escaped) => 2,
            _ if is_inner(c) || c == ':' => c.len_utf8(),
            _ => break,
        };
        if c != '.' {
            end = at;
        }
    }
    Some(end)
}

/// The length of `text` up to its closing backtick, if it has one. A doubled backtick closes nothing.
pub(super) fn quoted_length(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find('`')?;
        if !text[at..].starts_with("``") {
            return Some(at);
        }
        at += 2;
    }
}
