//! One side of a search: what it has settled, at what distance, and by which edges.

use std::ops::Range;

use super::Query;
use super::agenda::{Agenda, Distance};
use super::cells::{Cell, Cells};
use super::saturation::Saturation;
use crate::error::Result;
use crate::graph::Direction;
use crate::query::{BLOCK_STATES, Program, States};
use crate::support::{Buf, NONE, Pace, bits, sort_by_key, try_clone};

/// The states of one block that were first reached together at a vertex.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub vertex: u64,
    pub states: States,
    pub level: u32,
    /// The entry before it for the same vertex and block.
    previous: u32,
    latest_link: u32,
}

/// An edge out of the entry `from`. Its `letter` says which transitions it may take.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub edge: u64,
    pub from: u32,
    pub letter: u32,
}

/// A vertex and states, reached by a link.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub vertex: u64,
    pub states: States,
    pub link: Link,
}

pub(crate) struct Side {
    pub heading: Direction,
    key_count: Option<usize>,
    records_links: bool,
    /// By block.
    cells: Buf<Cells>,
    entries: Buf<Entry>,
    /// Each with the index of the one before it into the same entry.
    links: Buf<(Link, u32)>,
    /// By level.
    distances: Buf<Distance>,
    level_start: usize,
    /// Entries from here on have not been expanded, so they may still gain states.
    frontier_start: usize,
    /// States settled since the meter was last told.
    unreported: u64,
    pub(super) saturation: Saturation,
    pub(super) agenda: Agenda,
    pub(super) free_edges: bool,
}

try_clone!(Side {
    heading,
    key_count,
    records_links,
    cells,
    entries,
    links,
    distances,
    level_start,
    frontier_start,
    unreported,
    saturation,
    agenda,
    free_edges
});

impl Side {
    pub(super) fn new(query: &Query, heading: Direction, records_links: bool) -> Self {
        let meter = &query.meter;
        Self {
            heading,
            key_count: query.db.key_count(),
            records_links,
            cells: Buf::new(meter),
            entries: Buf::new(meter),
            links: Buf::new(meter),
            distances: Buf::new(meter),
            level_start: 0,
            frontier_start: 0,
            unreported: 0,
            saturation: Saturation::new(meter),
            agenda: Agenda::new(meter),
            free_edges: false,
        }
    }

    /// Settles the side's first states at `vertex`.
    pub(super) fn seed(&mut self, program: &Program, vertex: u64) -> Result<()> {
        self.cells.extend(program.blocks.iter().map(|_| Cells::Empty))?;
        self.begin_level(0)?;
        let seeds = program.seeds[self.heading as usize];
        if seeds.mask != 0 {
            self.settle(vertex, seeds)?;
        }
        Ok(())
    }

    #[inline]
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    #[inline]
    pub fn distance(&self, entry: &Entry) -> Distance {
        self.distances[entry.level as usize]
    }

    /// Whether it has taken an edge of cost zero.
    pub fn has_free_edges(&self) -> bool {
        self.free_edges
    }

    /// The distance of the latest level.
    #[inline]
    pub(super) fn reach(&self) -> Distance {
        self.distances.last().copied().unwrap_or(0)
    }

    pub(super) fn frontier(&self) -> Range<usize> {
        self.frontier_start..self.entries.len()
    }

    /// Hands over the frontier for expansion. What is settled from now on is the next one.
    pub(super) fn take_frontier(&mut self) -> Range<usize> {
        std::mem::replace(&mut self.frontier_start, self.entries.len())..self.entries.len()
    }

    /// Once the cells are an array, a bit more for each vertex costs nothing.
    pub(super) fn track_saturation(&mut self, program: &Program) -> Result<()> {
        match &self.cells[0] {
            Cells::Dense(cells) => self.saturation.start(program, self.heading, cells.len()),
            _ => Ok(()),
        }
    }

    pub(super) fn begin_level(&mut self, distance: Distance) -> Result<()> {
        if self.level_start == self.entries.len() {
            self.distances.pop();
        }
        self.level_start = self.entries.len();
        self.distances.push(distance)
    }

    #[inline]
    fn cell(&self, vertex: u64, block: u32) -> Cell {
        self.cells.get(block as usize).map_or_else(Cell::default, |cells| cells.get(vertex))
    }

    #[inline]
    pub(super) fn large_cells(&self, block: u32) -> Option<&Cells> {
        Some(&self.cells[block as usize]).filter(|cells| cells.is_large())
    }

    /// Those of `states` that are not settled at `vertex`.
    #[inline]
    pub fn unsettled(&self, vertex: u64, states: States) -> u32 {
        states.mask & !self.cell(vertex, states.block).seen
    }

    /// The entries of `vertex` that hold some of `states`, latest first, with their indices.
    #[inline]
    pub fn entries_with(&self, vertex: u64, states: States) -> impl Iterator<Item = (u32, &Entry)> {
        let cell = self.cell(vertex, states.block);
        let latest = if cell.seen & states.mask == 0 { NONE } else { cell.latest - 1 };
        self.chain(latest).filter(move |(_, entry)| entry.states.mask & states.mask != 0)
    }

    #[inline]
    fn chain(&self, latest: u32) -> impl Iterator<Item = (u32, &Entry)> {
        let at = |index: u32| self.entries.get(index as usize).map(|entry| (index, entry));
        std::iter::successors(at(latest), move |(_, entry)| at(entry.previous))
    }

    /// The entry that holds `state` at the vertex and distance of `entry`, if there is one.
    pub fn entry_beside(&self, entry: &Entry, state: u32) -> Option<u32> {
        let (index, other) = self.entries_with(entry.vertex, States::only(state)).next()?;
        (other.level == entry.level).then_some(index)
    }

    pub(super) fn distance_to(&self, vertex: u64, states: States) -> Option<Distance> {
        self.entries_with(vertex, states).last().map(|(_, entry)| self.distance(entry))
    }

    /// Whether this entry is its vertex's first to hold any of `states`.
    #[inline]
    pub(super) fn is_first_with(&self, index: usize, states: States) -> bool {
        let entry = &self.entries[index];
        let holds = |entry: &Entry| entry.states.mask & states.mask != 0;
        entry.states.block == states.block
            && holds(entry)
            && !self.chain(entry.previous).any(|(_, entry)| holds(entry))
    }

    /// The edges by which `entry` was reached at its distance.
    #[inline]
    pub fn links(&self, entry: &Entry) -> impl Iterator<Item = &Link> {
        let at = |index: u32| self.links.get(index as usize);
        std::iter::successors(at(entry.latest_link), move |&&(_, before)| at(before)).map(|(link, _)| link)
    }

    /// Settles `states` at the current level. Returns those that are new, and the vertex's cell.
    #[inline(always)]
    fn settle(&mut self, vertex: u64, states: States) -> Result<(u32, Cell)> {
        let cell = self.cells[states.block as usize].claim(vertex, self.key_count, self.entries.meter())?;
        let new = states.mask & !cell.seen;
        if new != 0 {
            cell.seen |= new;
            self.unreported += if new.is_power_of_two() { 1 } else { new.count_ones().into() };
            if cell.latest as usize > self.frontier_start {
                self.entries[cell.latest as usize - 1].states.mask |= new;
            } else {
                let entry = Entry {
                    vertex,
                    states: States { mask: new, ..states },
                    level: self.distances.len() as u32 - 1,
                    previous: cell.latest.wrapping_sub(1),
                    latest_link: NONE,
                };
                cell.latest = self.entries.push_indexed(entry)? + 1;
            }
        }
        Ok((new, *cell))
    }

    /// Settles an arrival, and links it to each entry of this level that it reaches.
    #[inline(always)]
    pub(super) fn arrive(&mut self, arrival: Arrival) -> Result<()> {
        let (_, Cell { seen, mut latest }) = self.settle(arrival.vertex, arrival.states)?;
        if !self.records_links || latest as usize <= self.level_start {
            self.saturation.offer(arrival.vertex, seen);
        }
        // Only edges of cost zero give a vertex several entries in one level.
        while self.records_links && latest as usize > self.level_start {
            let entry = &mut self.entries[latest as usize - 1];
            if entry.states.mask & arrival.states.mask != 0 {
                entry.latest_link = self.links.push_indexed((arrival.link, entry.latest_link))?;
            }
            latest = entry.previous.wrapping_add(1);
        }
        Ok(())
    }

    /// Completes the frontier, once all its arrivals are in.
    pub(super) fn close(&mut self, program: &Program, pace: &mut Pace) -> Result<()> {
        if program.has_epsilons() {
            self.follow_epsilons(program, pace)?;
        }
        pace.meter().record_search(0, std::mem::take(&mut self.unreported));
        Ok(())
    }

    /// Puts a frontier that is a fair share of the graph in the store's order, so that scanning it
    /// reads memory forwards. Nothing but its cells may point into it yet.
    pub(super) fn sort_frontier(&mut self, pace: &mut Pace) -> Result<()> {
        let [Cells::Dense(cells)] = &mut *self.cells else { return Ok(()) };
        let frontier = &mut self.entries[self.frontier_start..];
        if frontier.len() < cells.len() / 32 {
            return Ok(());
        }
        sort_by_key(frontier, |entry| entry.vertex, pace)?;
        for (entry, latest) in frontier.iter().zip(self.frontier_start as u32 + 1..) {
            pace.spend(1)?;
            cells[entry.vertex as usize].latest = latest;
        }
        Ok(())
    }

    /// ε-moves get no links. Trimming follows them again, so every edge that reaches a state also
    /// reaches its whole closure, which the paper's `PossiblyVisit` fails to ensure.
    fn follow_epsilons(&mut self, program: &Program, pace: &mut Pace) -> Result<()> {
        let mut pending = Buf::new(pace.meter());
        for index in self.frontier() {
            let Entry { vertex, states, .. } = self.entries[index];
            pending.push(states)?;
            while let Some(States { block, mask }) = pending.pop() {
                pace.spend(1)?;
                for bit in bits(mask & program.blocks[block as usize].epsilons[self.heading as usize]) {
                    for &state in program.epsilons(self.heading, block * BLOCK_STATES + bit) {
                        pace.spend(1)?;
                        if self.settle(vertex, States::only(state))?.0 != 0 {
                            pending.push(States::only(state))?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
