//! `dsw walks` and `dsw count`: picks the walks, and hands them to a format.

mod dot;
mod jsonl;
mod text;

use std::collections::BTreeSet;
use std::io::Write;
use std::time::{Duration, Instant};

use dsw::{Multiplicity, Pair, Walks};

pub use text::readable;

use crate::args::{Format, Listing};
use crate::messages::Failure;
use crate::search::{Results, Search};

pub const BUFFER_BYTES: usize = 64 * 1024;

/// When walks come slowly, they do not wait for a full buffer.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

struct Walk {
    pair: Pair,
    edges: Vec<u64>,
    vertices: Vec<u64>,
    multiplicity: Option<Multiplicity>,
}

impl Walk {
    fn next(walks: &mut Walks, with_multiplicity: bool) -> dsw::Result<Option<Self>> {
        let Some(edges) = walks.next_walk()?.map(<[u64]>::to_vec) else { return Ok(None) };
        Ok(Some(Self {
            pair: walks.pair().expect("a walk has a pair"),
            edges,
            vertices: walks.vertices()?,
            multiplicity: with_multiplicity.then(|| walks.multiplicity()).transpose()?,
        }))
    }

    /// Under `--cheapest`, the cost in the file's own unit.
    fn cost(&self, search: &Search) -> Option<String> {
        search.is_cheapest.then(|| search.graph.format_cost(self.pair.distance))
    }
}

pub fn write_count(search: &Search, out: &mut impl Write) -> Result<(), Failure> {
    let count = |walks: &mut Walks, results: Results<String>| {
        results(walks.count_decimal().map_err(|error| search.graph.explain(&error))?.to_owned())
    };
    let mut total = "0".to_owned();
    search.in_shares(count, &mut |count| {
        total = add_decimal(&total, &count);
        Ok(())
    })?;
    Ok(writeln!(out, "{total}")?)
}

/// Counts may have any number of digits.
fn add_decimal(one: &str, other: &str) -> String {
    let digit = |number: &str, place: usize| number.bytes().nth_back(place).map_or(0, |digit| digit - b'0');
    let (mut reversed, mut carry) = (String::new(), 0);
    while reversed.len() < one.len().max(other.len()) || carry > 0 {
        let sum = digit(one, reversed.len()) + digit(other, reversed.len()) + carry;
        reversed.push(char::from(b'0' + sum % 10));
        carry = sum / 10;
    }
    reversed.chars().rev().collect()
}

pub fn write_walks(search: &Search, listing: &Listing, out: &mut impl Write) -> Result<(), Failure> {
    if listing.format == Format::Dot {
        return draw(search, listing, out);
    }
    let mut left = listing.limit;
    let mut print = |lines: Vec<u8>| {
        // Each share stops at the limit by itself, and their sum is cut here.
        let mut end = lines.len();
        if let Some(left) = &mut left {
            let kept = memchr::memchr_iter(b'\n', &lines).zip(1..=*left).last();
            (end, *left) = kept.map_or((0, *left), |(last, count)| (last + 1, *left - count));
        }
        out.write_all(&lines[..end]).and_then(|()| out.flush())?;
        if left == Some(0) { Err(Failure::OutputClosed) } else { Ok(()) }
    };
    let list = |walks: &mut Walks, results: Results<Vec<u8>>| list(search, walks, listing, results);
    // Where a jump lands in a share depends on all the shares before it.
    let is_whole = listing.skip > 0 || listing.limit == Some(0);
    if is_whole { list(&mut search.walks()?, &mut print) } else { search.in_shares(list, &mut print) }
}

/// Hands over the walks as blocks of whole lines.
fn list(
    search: &Search,
    walks: &mut Walks,
    listing: &Listing,
    results: Results<Vec<u8>>,
) -> Result<(), Failure> {
    let (mut lines, mut last_pair, mut flush_due) = (Vec::new(), None, Instant::now());
    let mut steps = text::Steps::default();
    let outcome = for_each_walk(search, walks, listing, |walk| {
        match listing.format {
            Format::Jsonl => jsonl::write(search, &walk, &mut lines)?,
            _ => text::write(search, &walk, &mut steps, &mut lines)?,
        }
        // Outside the default search, any walk may be long in coming.
        let may_be_slow = last_pair.replace(walk.pair) != Some(walk.pair) || lines.len() < BUFFER_BYTES / 16;
        if lines.len() >= BUFFER_BYTES || (may_be_slow && Instant::now() >= flush_due) {
            results(std::mem::take(&mut lines))?;
            flush_due = Instant::now() + FLUSH_INTERVAL;
        }
        Ok(())
    });
    // The walks that came before a failure are printed before it.
    lines.truncate(memchr::memrchr(b'\n', &lines).map_or(0, |end| end + 1));
    if !lines.is_empty() {
        results(lines)?;
    }
    outcome
}

fn for_each_walk(
    search: &Search,
    walks: &mut Walks,
    listing: &Listing,
    mut visit: impl FnMut(Walk) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let explain = |error| search.graph.explain(&error);
    if listing.skip > 0 {
        walks.seek(listing.skip).map_err(explain)?;
    }
    let mut visited = 0;
    while listing.limit != Some(visited) {
        match Walk::next(walks, listing.multiplicity).map_err(explain)? {
            Some(walk) => visit(walk)?,
            None => {
                if visited == 0 && listing.skip > 0 && walks.pair().is_some() {
                    search.note(format_args!("no walk is left after skipping {}", listing.skip));
                }
                break;
            }
        }
        visited += 1;
    }
    Ok(())
}

fn draw(search: &Search, listing: &Listing, out: &mut impl Write) -> Result<(), Failure> {
    // Sources are collected because the empty walk has no edge to bring its vertex along.
    let (mut walks, mut sources, mut edges) = (search.walks()?, BTreeSet::new(), BTreeSet::new());
    if listing.limit.is_some() || search.limits_pairs || listing.skip > 0 {
        for_each_walk(search, &mut walks, listing, |walk| {
            sources.insert(walk.pair.source);
            edges.extend(walk.edges);
            Ok(())
        })?;
    } else {
        let explain = |error| search.graph.explain(&error);
        edges.extend(walks.edge_set().map_err(explain)?);
        while let Some(pair) = walks.next_pair().map_err(explain)? {
            sources.insert(pair.source);
        }
    }
    dot::write(search, sources, &edges, out)
}
