//! Splits the text of a query into tokens, and makes its syntax errors.

use super::name::{Name, bare_label_length, continues_word, quoted_length, word_length};
use crate::error::{Error, Result, SyntaxError};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Expression,
    Gql,
}

/// The least and the greatest number of repetitions. Numbers that are too large saturate.
pub(super) type Bounds = (u128, Option<u128>);

/// A position in the text. To look ahead, read from a copy.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    syntax: Syntax,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, syntax: Syntax) -> Self {
        Self { text, at: 0, syntax }
    }

    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// The text from the next token on.
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    /// The first character of the next token.
    pub fn peek(&mut self) -> Option<char> {
        self.rest().chars().next()
    }

    /// The last character of the token before.
    pub fn previous(&self) -> Option<char> {
        self.text[..self.at].trim_end().chars().next_back()
    }

    /// Where the next token starts.
    pub fn offset(&mut self) -> usize {
        self.rest();
        self.at
    }

    pub fn eat(&mut self, symbol: char) -> bool {
        self.eat_text(symbol.encode_utf8(&mut [0; 4]))
    }

    /// Reads `symbols` if they come next, with no space between them.
    #[inline]
    pub fn eat_text(&mut self, symbols: &str) -> bool {
        let found = self.rest().starts_with(symbols);
        if found {
            self.at += symbols.len();
        }
        found
    }

    /// Reads `keyword`, in any case, if it is the next word.
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        let rest = self.rest();
        let found = rest.split_at_checked(keyword.len()).is_some_and(|(word, after)| {
            word.eq_ignore_ascii_case(keyword) && !after.starts_with(continues_word)
        });
        if found {
            self.at += keyword.len();
        }
        found
    }

    pub fn expect(&mut self, symbol: char, expected: &'static str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.error(expected)) }
    }

    /// The length of the undelimited name that `text` starts with, or 0.
    fn bare_length(&self, text: &str) -> usize {
        match self.syntax {
            Syntax::Expression => bare_label_length(text),
            Syntax::Gql => word_length(text),
        }
    }

    pub fn at_name(&mut self) -> bool {
        let rest = self.rest();
        rest.starts_with('`')
            || (self.syntax == Syntax::Expression && rest.starts_with('<'))
            || self.bare_length(rest) > 0
    }

    /// Whether a letter follows what was just read, with no space before it.
    pub fn touches_name(&self) -> bool {
        self.text[self.at..].starts_with(continues_word)
    }

    /// Reads a name, bare or delimited.
    pub fn name(&mut self, expected: &'static str) -> Result<Name<'a>> {
        let rest = self.rest();
        let (length, escape, unclosed) = match self.peek() {
            Some('`') => (quoted_length(&rest[1..]), Some(b'`'), "a closing '`' for it before the end"),
            Some('<') if self.syntax == Syntax::Expression => {
                (rest[1..].find('>'), None, "a closing '>' for it before the end")
            }
            _ => {
                let length @ 1.. = self.bare_length(rest) else { return Err(self.error(expected)) };
                self.at += length;
                return Ok(Name { text: &rest[..length], escape: Some(b'\\') });
            }
        };
        let length = length.ok_or_else(|| self.error(unclosed))?;
        self.at += length + 2;
        Ok(Name { text: &rest[1..=length], escape })
    }

    /// Reads a whole number, if one comes next. One that is too large saturates.
    pub fn number(&mut self) -> Option<u128> {
        let rest = self.rest();
        let digits = &rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())];
        self.at += digits.len();
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u128::MAX))
    }

    /// Reads `*`, `+`, `?` or bounds in braces, if one comes next.
    pub fn repetition(&mut self) -> Result<Option<Bounds>> {
        for (symbol, min, max) in [('*', 0, None), ('+', 1, None), ('?', 0, Some(1))] {
            if self.eat(symbol) {
                return Ok(Some((min, max)));
            }
        }
        if !self.eat('{') {
            return Ok(None);
        }
        let min = self.number();
        let ranged = self.eat(',');
        let max = if ranged { self.upper_bound(min.unwrap_or(0))? } else { min };
        // GQL allows `{,}`.
        if min.is_none() && max.is_none() && !(ranged && self.syntax == Syntax::Gql) {
            return Err(self.error("a number"));
        }
        self.expect('}', if ranged { "'}'" } else { "',' or '}'" })?;
        Ok(Some((min.unwrap_or(0), max)))
    }

    /// Reads a number that is at least `min`, if a number comes next.
    pub fn upper_bound(&mut self, min: u128) -> Result<Option<u128>> {
        let offset = self.offset();
        match self.number() {
            Some(max) if max < min => {
                Err(self.error_at(offset, "an upper bound that is not below the lower one"))
            }
            max => Ok(max),
        }
    }

    /// An error at the next token.
    pub fn error(&mut self, expected: &'static str) -> Error {
        let start = self.offset();
        self.error_at(start, expected)
    }

    /// An error at the token that starts at byte `start`.
    pub fn error_at(&self, start: usize, expected: &'static str) -> Error {
        let rest = &self.text[start..];
        let found = rest.chars().next();
        let length = self.bare_length(rest).max(found.map_or(0, char::len_utf8));
        Error::Syntax(SyntaxError {
            span: start as u32..(start + length) as u32,
            position: self.text[..start].chars().count() as u32 + 1,
            found,
            expected,
        })
    }
}
