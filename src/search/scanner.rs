//! Runs the scan on whichever store the database has.

use std::ops::Range;

use super::Query;
use super::alphabet::Alphabet;
use super::letters::{Context, Letters};
use super::scan::{LOOKAHEAD, Scan, Visitor};
use super::side::Entry;
use crate::error::Result;
use crate::graph::{Backend, Direction, EdgeRequest, HostReader, Store, StoredBlock};
use crate::support::{Buf, Pace, Shared, TryClone, sort_by_key};

pub(super) struct Scanner {
    query: Shared<Query>,
    alphabet: Alphabet,
    pace: Pace,
    host: Option<HostReader>,
    vertices: Buf<u64>,
}

impl TryClone for Scanner {
    fn try_clone(&self) -> Result<Self> {
        let host = self.host.as_ref().map(TryClone::try_clone).transpose()?;
        Ok(Self { alphabet: self.alphabet.try_clone()?, host, ..Self::new(&self.query) })
    }
}

impl Scanner {
    pub fn new(query: &Shared<Query>) -> Self {
        Self {
            query: query.clone(),
            alphabet: Alphabet::new(&query.meter),
            pace: Pace::new(&query.meter),
            host: matches!(query.db.0, Backend::Host(_)).then(|| HostReader::new(&query.meter)),
            vertices: Buf::new(&query.meter),
        }
    }

    pub fn letters(&self) -> &Letters {
        &self.alphabet.letters
    }

    #[inline]
    pub fn pace(&mut self) -> &mut Pace {
        &mut self.pace
    }

    /// Gets the edges of `frontier` ready for any number of scans.
    pub fn load(&mut self, heading: Direction, frontier: &[Entry]) -> Result<()> {
        let Self { query, pace, host, vertices, .. } = self;
        let (Backend::Host(store), Some(reader)) = (&query.db.0, host) else { return Ok(()) };
        for_each_request(query, heading, frontier, vertices, pace, |request, pace| {
            reader.fetch(&***store, request, pace)
        })
    }

    /// Returns how many edges it read.
    pub fn scan(
        &mut self,
        heading: Direction,
        frontier: Range<usize>,
        visitor: &mut impl Visitor,
    ) -> Result<u64> {
        let Self { query, alphabet, pace, host, .. } = self;
        let scanned = match (&query.db.0, host) {
            (Backend::Stored(store), _) => (0..store.rows(Direction::Forward).len())
                .map(|block| {
                    scan_of(&StoredBlock(store, block), query, heading, alphabet, pace)
                        .run(frontier.clone(), visitor)
                })
                .sum(),
            (_, host) => {
                let reader = host.as_ref().expect("a host's store has a reader");
                scan_of(reader, query, heading, alphabet, pace).run(frontier, visitor)
            }
        }?;
        query.meter.record_search(scanned, 0);
        Ok(scanned)
    }

    /// Roughly the work of scanning the first few of `entries`, and how many those are.
    pub fn estimate(&mut self, heading: Direction, entries: &[Entry]) -> Result<(u64, usize)> {
        let Self { query, alphabet, pace, vertices, .. } = self;
        match &query.db.0 {
            Backend::Stored(store) => {
                let entries = &entries[..entries.len().min(LOOKAHEAD)];
                Ok((
                    scan_of(&StoredBlock(store, 0), query, heading, alphabet, pace).measure(entries)?,
                    entries.len(),
                ))
            }
            Backend::Host(store) => {
                let (entries, mut total) = (&entries[..entries.len().min(256)], 0_u64);
                for_each_request(query, heading, entries, vertices, pace, |request, pace| {
                    pace.meter().poll()?;
                    total = total
                        .saturating_add(store.estimate(request).map_err(|error| error.blame("estimate"))?);
                    Ok(())
                })?;
                Ok((total, entries.len()))
            }
        }
    }
}

fn scan_of<'a, S: Store>(
    store: &'a S,
    query: &'a Query,
    heading: Direction,
    alphabet: &'a mut Alphabet,
    pace: &'a mut Pace,
) -> Scan<'a, S> {
    let context = Context { query, classes: store, pace };
    Scan { store, alphabet, context, heading, consults_host: query.consults_host() }
}

/// Makes a request for each side of the vertices on which `entries` read any edge.
fn for_each_request(
    query: &Query,
    heading: Direction,
    entries: &[Entry],
    vertices: &mut Buf<u64>,
    pace: &mut Pace,
    mut send: impl FnMut(&EdgeRequest<'_>, &mut Pace) -> Result<()>,
) -> Result<()> {
    let blocks = &query.program().blocks;
    for direction in Direction::BOTH {
        vertices.clear();
        for &Entry { vertex, states, .. } in entries {
            pace.spend(1)?;
            if blocks[states.block as usize].readers[heading as usize][direction as usize] & states.mask != 0
            {
                vertices.push(vertex)?;
            }
        }
        if blocks.len() > 1 {
            sort_by_key(vertices, |&vertex| vertex, pace)?;
            vertices.dedup_by(|vertex, kept| vertex == kept);
        }
        if !vertices.is_empty() {
            let costs = query.cheapest && query.edge_cost.is_none();
            send(
                &EdgeRequest {
                    vertices,
                    direction,
                    labels: &query.store_labels,
                    all_edges: query.all_edges,
                    costs,
                },
                pace,
            )?;
        }
    }
    Ok(())
}
