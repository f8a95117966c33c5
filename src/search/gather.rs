//! Copies the short rows of many vertices into one list of edges, for the breadth-first kernels.
//!
//! Most rows are short, and the processor cannot guess where each one ends. A wrong guess costs
//! more than the row's edges do. So a row is copied eight edges at a time, whatever its length, and
//! the next row overwrites the surplus. A kernel then runs one long loop over the list.

use std::ops::Range;

use super::alphabet::Reading;
use super::pass::Pass;
use super::scan::Scan;
use super::steps::{NO_TABLE, Selection};
use super::table::Entry;
use super::visitor::Neighbour;
use crate::error::Result;
use crate::graph::{Class, HUB_DEGREE, Integers, Rows, Vertex};
use crate::support::prefetch;

/// The fewest rows that are worth gathering, and the most that are gathered at once.
const LEAST_ROWS: usize = 6;
const MOST_ROWS: usize = u64::BITS as usize;
const COPIED_AT_ONCE: usize = 8;
/// Gathering stops at this many edges. The last row may add more.
const ENOUGH: usize = 96;
pub(super) const MOST_GATHERED: usize = ENOUGH + HUB_DEGREE;
const ROOM: usize = 1 << u8::BITS;
const _: () = assert!(MOST_GATHERED + COPIED_AT_ONCE < ROOM);
/// How many entries ahead a row is asked of memory.
const LOOKAHEAD: usize = 24;

/// The edges of the first few of some entries.
pub(super) struct Gathered {
    /// How many entries it covers.
    pub entry_count: usize,
    /// A bit for each of those whose row was left out, and must be read by itself.
    pub left_out: u64,
    len: usize,
    /// By edge: where it leads, the index of the entry whose row it is in, and its class.
    neighbours: [u32; ROOM],
    owners: [u8; ROOM],
    classes: [Class; ROOM],
    /// The states that all the edges lead to, if they lead to the same. Otherwise `selection` has them.
    next: Option<u32>,
    selection: Selection<ROOM>,
}

/// Covers one entry, and leaves its row out.
static FIRST_LEFT_OUT: Gathered = Gathered { entry_count: 1, left_out: 1, next: Some(0), ..Gathered::new() };

/// Room on the stack for gathered edges. It is set up only once there are enough entries to repay that.
#[derive(Default)]
pub(super) struct Gatherer(Option<Gathered>);

impl Gatherer {
    /// Gathers the edges that the first entries read, as if each led to every state.
    #[inline(always)]
    pub fn edges(&mut self, scan: &mut Scan<'_>, pass: Pass<'_>, entries: &[Entry]) -> Result<&Gathered> {
        let Some(gathered) = self.room(scan, entries)? else { return Ok(&FIRST_LEFT_OUT) };
        gathered.next = Some(u32::MAX);
        gathered.fill(scan, pass.rows, pass.reading.states.mask, entries, ClassSource::Unwanted)?;
        Ok(gathered)
    }

    /// Gathers the edges that the first entries can take.
    #[inline(always)]
    pub fn steps(&mut self, scan: &mut Scan<'_>, pass: Pass<'_>, entries: &[Entry]) -> Result<&Gathered> {
        let Some(gathered) = self.room(scan, entries)? else { return Ok(&FIRST_LEFT_OUT) };
        gathered.fill_with_steps(scan, pass, entries)?;
        Ok(gathered)
    }

    #[inline(always)]
    fn room(&mut self, scan: &mut Scan<'_>, entries: &[Entry]) -> Result<Option<&mut Gathered>> {
        if scan.edge_by_edge || (self.0.is_none() && entries.len() < LEAST_ROWS) {
            return scan.poller.spend(1).map(|()| None);
        }
        Ok(Some(self.0.get_or_insert_with(Gathered::new)))
    }
}

/// Where the edges' classes come from.
#[derive(Clone, Copy)]
enum ClassSource<'a> {
    Unwanted,
    Column(&'a [Class]),
    /// The store has no plain column of them.
    Computed,
}

impl Gathered {
    #[inline(always)]
    const fn new() -> Self {
        Self {
            entry_count: 0,
            left_out: 0,
            len: 0,
            neighbours: [0; ROOM],
            owners: [0; ROOM],
            classes: [Class(0); ROOM],
            next: None,
            selection: Selection::new(),
        }
    }

    /// Calls `visit` with where each edge may lead, and with the index of its entry.
    /// The rows that were left out are not among them.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(Entry, usize)) {
        let mut edge = |at: usize, mask: u32| {
            visit(Entry { vertex: Vertex(self.neighbours[at % ROOM]), mask }, self.owners[at % ROOM].into())
        };
        let Selection { len, indices, steps } = &self.selection;
        match self.next {
            Some(next) => (0..self.len.min(ROOM)).for_each(|at| edge(at, next)),
            None => indices[..*len].iter().zip(steps).for_each(|(&at, step)| edge(at.into(), step.next)),
        }
    }

    #[inline]
    fn fill_with_steps(&mut self, scan: &mut Scan<'_>, pass: Pass<'_>, entries: &[Entry]) -> Result<()> {
        let (rows, readers) = (pass.rows, pass.reading.states.mask);
        if let Some(class) = rows.uniform_class() {
            // Entries with the same states share one step. That pays if many of them come in a row.
            let (mask, alike) = if readers.is_power_of_two() {
                (readers, entries.len())
            } else {
                let mask = entries[0].mask & readers;
                (
                    mask,
                    entries.iter().take(MOST_ROWS).take_while(|entry| entry.mask & readers == mask).count(),
                )
            };
            if alike >= entries.len().min(MOST_ROWS / 4) {
                let next = if mask == 0 { 0 } else { scan.step(pass.reading.of(mask), class)?.next };
                self.next = Some(next);
                return self.fill(
                    scan,
                    rows,
                    if next == 0 { 0 } else { mask },
                    &entries[..alike],
                    ClassSource::Unwanted,
                );
            }
        }
        self.next = None;
        self.fill(
            scan,
            rows,
            readers,
            entries,
            rows.class_column().map_or(ClassSource::Computed, ClassSource::Column),
        )?;
        self.select(scan, pass.reading, &entries[..self.entry_count])
    }

    #[inline(always)]
    fn fill(
        &mut self,
        scan: &mut Scan<'_>,
        rows: &Rows<'_>,
        readers: u32,
        entries: &[Entry],
        classes: ClassSource<'_>,
    ) -> Result<()> {
        // Each of these calls gets a copy of the loop without the tests that it has passed.
        match (rows.neighbours(), classes) {
            (Integers::U32(all), ClassSource::Unwanted) => {
                self.copy(rows, all, readers, entries, || ClassSource::Unwanted)
            }
            (Integers::U32(all), ClassSource::Column(column)) => {
                self.copy(rows, all, readers, entries, move || ClassSource::Column(column))
            }
            (Integers::U32(all), _) => self.copy(rows, all, readers, entries, || ClassSource::Computed),
            (Integers::U64(all), _) => self.copy(rows, all, readers, entries, move || classes),
        }
        scan.scanned += self.len as u64;
        scan.poller.spend(self.len + self.entry_count)
    }

    #[inline(never)]
    fn copy<'a, N: Neighbour>(
        &mut self,
        rows: &Rows<'_>,
        all: &[N],
        readers: u32,
        entries: &[Entry],
        classes: impl Fn() -> ClassSource<'a>,
    ) {
        match rows.plain_offsets() {
            Some(offsets) => {
                let row_of = |vertex: Vertex| match offsets.get(vertex.0 as usize..vertex.0 as usize + 2) {
                    Some(&[start, end]) => start as usize..end as usize,
                    _ => 0..0,
                };
                let ask_for = |vertex: Vertex| prefetch(offsets, vertex.0 as usize);
                self.copy_rows((rows, all, classes()), readers, entries, row_of, ask_for)
            }
            None => self.copy_rows(
                (rows, all, classes()),
                readers,
                entries,
                |vertex| rows.row(vertex),
                |vertex| rows.prefetch_row(vertex),
            ),
        }
    }

    /// `ask_for` asks memory for what `row_of` will read.
    #[inline(always)]
    fn copy_rows<N: Neighbour>(
        &mut self,
        columns @ (_, all, classes): (&Rows<'_>, &[N], ClassSource<'_>),
        readers: u32,
        entries: &[Entry],
        row_of: impl Fn(Vertex) -> Range<usize>,
        ask_for: impl Fn(Vertex),
    ) {
        let (mut len, mut owner, mut left_out) = (0, 0, 0);
        // The end of a column, like a long row, is left to the general loop.
        let end =
            if let ClassSource::Column(column) = classes { column.len().min(all.len()) } else { all.len() };
        let end = end.saturating_sub(COPIED_AT_ONCE);
        for entry in entries.iter().take(MOST_ROWS) {
            if let Some(later) = entries.get(owner + 2 * LOOKAHEAD) {
                ask_for(later.vertex);
            }
            if let Some(soon) = entries.get(owner + LOOKAHEAD) {
                let start = row_of(soon.vertex).start;
                prefetch(all, start);
                prefetch(all, start.wrapping_add(COPIED_AT_ONCE - 1));
                if let ClassSource::Column(column) = classes {
                    prefetch(column, start);
                }
            }
            let row = row_of(entry.vertex);
            let count = std::hint::select_unpredictable(
                entry.mask & readers == 0,
                0,
                row.end.wrapping_sub(row.start),
            );
            if count >= HUB_DEGREE || row.start.saturating_add(count) >= end {
                left_out |= u64::from(count > 0) << owner;
            } else {
                let mut copied = 0;
                loop {
                    self.copy_eight(columns, row.start + copied, len + copied, owner);
                    copied += COPIED_AT_ONCE;
                    if copied >= count {
                        break;
                    }
                }
                len += count;
            }
            owner += 1;
            if len >= ENOUGH {
                break;
            }
        }
        (self.entry_count, self.left_out, self.len) = (owner, left_out, len);
    }

    /// Copies the edges from `position` on to the list from `at` on.
    #[inline(always)]
    fn copy_eight<N: Neighbour>(
        &mut self,
        (rows, all, classes): (&Rows<'_>, &[N], ClassSource<'_>),
        position: usize,
        at: usize,
        owner: usize,
    ) {
        let (from, to) = (position..position + COPIED_AT_ONCE, at..at + COPIED_AT_ONCE);
        let neighbours: [N; COPIED_AT_ONCE] = std::array::from_fn(|index| all[from.clone()][index]);
        self.neighbours[to.clone()].copy_from_slice(&neighbours.map(|neighbour| neighbour.vertex().0));
        self.owners[to.clone()].fill(owner as u8);
        match classes {
            ClassSource::Unwanted => {}
            ClassSource::Column(column) => self.classes[to].copy_from_slice(&column[from]),
            ClassSource::Computed => match rows.uniform_class() {
                Some(class) => self.classes[to].fill(class),
                None => self.classes[to].iter_mut().zip(from).for_each(|(class, at)| *class = rows.class(at)),
            },
        }
    }

    /// Finds the edges that lead to a state, from the `entries` that they were gathered for.
    #[inline(never)]
    fn select(&mut self, scan: &mut Scan<'_>, reading: Reading, entries: &[Entry]) -> Result<()> {
        let (classes, steps, readers) =
            (self.classes[..self.len].iter().copied(), scan.steps(), reading.states.mask);
        let reading_of = |entry: &Entry| reading.of(entry.mask & readers);
        let are_known = if readers.is_power_of_two() {
            let table = steps.table(reading);
            steps.select(classes.map(|class| (class, table)), &mut self.selection)
        } else {
            let mut tables = [&NO_TABLE; MOST_ROWS];
            tables.iter_mut().zip(entries).for_each(|(table, entry)| *table = steps.table(reading_of(entry)));
            let tables = self.owners.iter().map(|&owner| tables[usize::from(owner) % MOST_ROWS]);
            steps.select(classes.zip(tables), &mut self.selection)
        };
        if are_known {
            return Ok(());
        }
        scan.complete(&mut self.selection, |at| {
            (reading_of(&entries[usize::from(self.owners[at])]), self.classes[at])
        })
    }
}
