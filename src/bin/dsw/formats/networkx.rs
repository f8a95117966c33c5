//! What networkx's `write_edgelist` writes: two ends and a Python dictionary, `0 1 {'weight': 3}`.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::attributes::Roles;
use crate::edge_list::input::Input;
use crate::edge_list::{Builder, Edge, ReadOptions, Remark, limits, quoted};

const DELIMITERS: [char; 5] = [' ', '\t', ',', ';', '|'];

pub fn is_row(line: &str) -> bool {
    // Names with spaces make a row that cannot be split. It must not pass for delimited text.
    let has_spaces = line.ends_with(" {}") || (line.ends_with('}') && line.contains(" {'"));
    let is_sound = |(_, dictionary): (_, &str)| dictionary.is_empty() || dictionary.starts_with('\'');
    split_row(line).is_ok_and(is_sound)
        || (has_spaces && !line.contains(['\t', '"']) && !line.contains(", {"))
}

/// The ends, and the text between the braces.
fn split_row(line: &str) -> Result<([&str; 2], &str), String> {
    let split = || {
        let (before, dictionary) = line.strip_suffix('}')?.split_once('{')?;
        let delimiter = before.chars().next_back().filter(|last| DELIMITERS.contains(last))?;
        // A vertex may be a tuple, such as `(0, 1)`.
        let mut ends = Pieces { rest: before, delimiter: delimiter as u8, knows_quotes: false };
        let (source, target) = (ends.next()?, ends.next()?);
        ends.next().is_none().then_some(([source, target], dictionary.trim()))
    };
    split().ok_or_else(|| {
        format!(
            "expected two ends and a dictionary, as networkx writes them, found {}; \
             if names hold spaces, write the file with delimiter=\"\\t\"",
            quoted(line)
        )
    })
}

/// The trimmed pieces between delimiters that are outside brackets and strings. Empty ones are dropped.
struct Pieces<'a> {
    rest: &'a str,
    delimiter: u8,
    knows_quotes: bool,
}

impl<'a> Iterator for Pieces<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.rest = self.rest.trim_start_matches([self.delimiter as char, ' ']);
        let (mut depth, mut quote, mut escaped) = (0usize, None, false);
        let end = self.rest.bytes().position(|byte| {
            match (quote, byte) {
                _ if std::mem::take(&mut escaped) => {}
                (Some(_), b'\\') => escaped = true,
                (Some(open), _) => quote = (byte != open).then_some(open),
                (None, b'\'' | b'"') if self.knows_quotes => quote = Some(byte),
                (None, b'(' | b'[' | b'{') => depth += 1,
                (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
                (None, _) => return depth == 0 && byte == self.delimiter,
            }
            false
        });
        let (piece, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        (!piece.is_empty()).then(|| piece.trim())
    }
}

fn pieces(text: &str, delimiter: u8) -> Pieces<'_> {
    Pieces { rest: text, delimiter, knows_quotes: true }
}

/// Each key with its value as it is written.
fn entries(dictionary: &str) -> impl Iterator<Item = Result<(Cow<'_, str>, &str), String>> {
    pieces(dictionary, b',').map(|entry| {
        let mut halves = pieces(entry, b':');
        match (halves.next(), halves.rest.strip_prefix(':')) {
            (Some(key), Some(value)) => Ok((plain(key), value.trim())),
            _ => Err(format!("expected a key and its value, found {}", quoted(entry))),
        }
    })
}

/// A value without Python's quotes and escapes, or NumPy's `np.float64(...)`.
fn plain(value: &str) -> Cow<'_, str> {
    let wrapped = value.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
    let value = wrapped.map_or(value, |(_, inner)| inner);
    let unquoted = ['\'', '"'].into_iter().find_map(|quote| value.strip_prefix(quote)?.strip_suffix(quote));
    match unquoted {
        None if value == "None" => "".into(),
        None => value.into(),
        Some(text) if !text.contains('\\') => text.into(),
        Some(text) => {
            let unescape = |piece: &str| piece.replace("\\'", "'").replace("\\n", "\n").replace("\\t", "\t");
            text.split("\\\\").map(unescape).collect::<Vec<_>>().join("\\").into()
        }
    }
}

/// A list, tuple or set is several labels.
fn labels(value: &str) -> Cow<'_, str> {
    match value.strip_prefix(['[', '(', '{']).and_then(|rest| rest.strip_suffix([']', ')', '}'])) {
        Some(members) => {
            let members: Vec<_> = pieces(members, b',').map(plain).collect();
            crate::edge_list::cell_of(members.iter().map(|member| &member[..])).into()
        }
        None => plain(value),
    }
}

pub fn parse(input: &mut Input, options: &ReadOptions, builder: &mut Builder) -> Result<(), Remark> {
    // The first rows settle the roles.
    let dictionaries = input.head().split(['\n', '\r']).filter_map(|line| split_row(line.trim()).ok());
    let keys = dictionaries.flat_map(|(_, dictionary)| entries(dictionary).flatten());
    let mut names = BTreeSet::new();
    keys.for_each(|(key, _)| note(&mut names, &key));
    let roles = Roles::among(&names, options).map_err(Remark::on_file)?;

    input.for_each_line(|text, line| {
        let row = split_row(text);
        if text.starts_with('#') && row.is_err() {
            return Ok(());
        }
        let ([source, target], dictionary) = row?;
        let (mut cell, mut cost) = (Cow::from(""), Cow::from(""));
        for entry in entries(dictionary) {
            let (key, value) = entry?;
            if roles.labels.as_deref() == Some(&key) {
                cell = labels(value);
            } else if roles.cost.as_deref() == Some(&key) {
                cost = plain(value);
            } else {
                note(&mut names, &key);
            }
        }
        builder.edge(Edge { source, target, labels: &cell, cost: Some(&cost), line, ..Edge::default() })
    })?;
    let account = &mut builder.about.account;
    account.format = "networkx's edge list".into();
    account.roles = vec!["column 1: source".into(), "column 2: target".into()];
    roles.report(&names, builder)
}

fn note(names: &mut BTreeSet<String>, name: &str) {
    if !names.contains(name) && names.len() < limits::COLUMNS {
        names.insert(name.to_owned());
    }
}
