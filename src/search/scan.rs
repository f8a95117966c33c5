//! The one loop over a frontier's edges. A store says where they are and a visitor what to do with
//! those that the automaton can take; one pass over a vertex's edges serves all its states.

use std::ops::Range;

use super::alphabet::{Alphabet, Lane, Step};
use super::letters::Context;
use super::side::{Arrival, Entry, Link, Side};
use crate::error::Result;
use crate::graph::{Direction, Edges, Store, Tag};
use crate::query::States;
use crate::support::Pace;

/// How many entries ahead a vertex's edges are asked of memory.
pub(super) const LOOKAHEAD: usize = 16;

pub(super) trait Visitor {
    /// Whether [`Self::arrive`] needs the edge's cost.
    const COSTS: bool = false;
    /// Whether [`Self::wants`] turns most neighbours down, so that tags are seldom read.
    const SIFTS: bool = false;

    /// The side that is expanding.
    fn side(&self) -> &Side;

    #[inline]
    fn wants(&self, _neighbour: u64) -> bool {
        true
    }

    /// What to prefetch for `neighbour`, chosen without a branch.
    #[inline]
    fn wanted_or_zero(&self, neighbour: u64) -> u64 {
        std::hint::select_unpredictable(self.wants(neighbour), neighbour, 0)
    }

    fn arrive(&mut self, arrival: Arrival, cost: u64) -> Result<()>;

    #[inline]
    fn has_enough(&self) -> bool {
        false
    }
}

pub(super) struct Scan<'a, S> {
    pub store: &'a S,
    pub alphabet: &'a mut Alphabet,
    pub context: Context<'a>,
    pub heading: Direction,
    pub consults_host: bool,
}

/// The entry whose edges are being read.
#[derive(Clone, Copy)]
struct Origin {
    index: u32,
    vertex: u64,
    lane: Lane,
}

impl<S: Store> Scan<'_, S> {
    /// Returns how many edges it read.
    pub fn run<V: Visitor>(&mut self, frontier: Range<usize>, visitor: &mut V) -> Result<u64> {
        let (blocks, mut scanned) = (&*self.context.query.program().blocks, 0);
        for list in self.lists() {
            self.prefetch_start(&visitor.side().entries()[frontier.clone()], list, !V::SIFTS);
            for index in frontier.clone() {
                let coming = &visitor.side().entries()[index..frontier.end];
                if let Some(entry) = coming.get(LOOKAHEAD) {
                    self.store.prefetch_edges(entry.vertex, list, !V::SIFTS);
                    if let Some(entry) = coming.get(2 * LOOKAHEAD) {
                        self.store.prefetch_row(entry.vertex, list);
                    }
                }
                if let Some(entry) = coming.get(LOOKAHEAD / 4).filter(|_| !V::SIFTS)
                    && let Some(cells) = visitor.side().large_cells(entry.states.block)
                {
                    let neighbours = self.store.edges(entry.vertex, list).neighbours;
                    // On a large graph, waiting for these cells would be most of a level's time.
                    cells.prefetch(neighbours.iter().take(64).map(|&key| visitor.wanted_or_zero(key.into())));
                }
                let Entry { vertex, states, .. } = coming[0];
                self.context.pace.spend(1)?;
                if visitor.has_enough() {
                    break;
                }
                if blocks[states.block as usize].readers[self.heading as usize][list as usize] & states.mask
                    != 0
                {
                    let origin =
                        Origin { index: index as u32, vertex, lane: Lane::new(states, self.heading, list) };
                    scanned += self.read_vertex(&origin, visitor)?;
                }
            }
        }
        Ok(scanned as u64)
    }

    /// How many edges [`Self::run`] would read for `entries`.
    pub fn measure(&mut self, entries: &[Entry]) -> Result<u64> {
        let (blocks, mut total) = (&*self.context.query.program().blocks, 0);
        for list in self.lists() {
            self.prefetch_start(entries, list, true);
            self.context.pace.spend(entries.len())?;
            for &Entry { vertex, states, .. } in entries {
                if blocks[states.block as usize].readers[self.heading as usize][list as usize] & states.mask
                    == 0
                {
                    continue;
                }
                let edges = self.store.edges(vertex, list);
                total += edges.neighbours.len();
                self.context.pace.spend(edges.runs.len())?;
                let mut start = 0;
                for run in edges.runs {
                    if self
                        .alphabet
                        .step(&Lane::new(states, self.heading, list), run.class.0, &mut self.context)?
                        .next
                        == 0
                    {
                        total -= (run.end - start) as usize;
                    }
                    start = run.end;
                }
            }
        }
        Ok(total as u64)
    }

    /// Asks memory for the first entries' edges all at once, so that their misses overlap.
    #[inline]
    fn prefetch_start(&self, entries: &[Entry], list: Direction, tags: bool) {
        entries.iter().take(2 * LOOKAHEAD).for_each(|entry| self.store.prefetch_row(entry.vertex, list));
        entries.iter().take(LOOKAHEAD).for_each(|entry| self.store.prefetch_edges(entry.vertex, list, tags));
    }

    /// The sides of a vertex that the query ever reads.
    fn lists(&self) -> impl Iterator<Item = Direction> + use<S> {
        let (takes, heading) = (self.context.query.program().takes, self.heading);
        Direction::BOTH.into_iter().filter(move |list| takes[list.seen_from(heading) as usize])
    }

    #[inline(always)]
    fn read_vertex<V: Visitor>(&mut self, origin: &Origin, visitor: &mut V) -> Result<usize> {
        let edges = self.store.edges(origin.vertex, origin.lane.list);
        if !edges.runs.is_empty() || edges.neighbours.len() > Pace::STRIDE {
            return self.read_hub(*origin, edges, visitor);
        }
        self.read_edges(origin, edges.first, edges.neighbours, visitor)?;
        Ok(edges.neighbours.len())
    }

    /// Skips the classes that lead nowhere, and polls between stretches of the others.
    #[inline(never)]
    fn read_hub<V: Visitor>(
        &mut self,
        origin: Origin,
        edges: Edges<'_, S::Key>,
        visitor: &mut V,
    ) -> Result<usize> {
        let (mut start, mut scanned) = (0, 0);
        let whole = edges.runs.is_empty().then_some((None, edges.neighbours.len()));
        for (class, end) in edges.runs.iter().map(|run| (Some(run.class.0), run.end as usize)).chain(whole) {
            let range = std::mem::replace(&mut start, end)..end;
            self.context.pace.spend(1)?;
            if let Some(class) = class
                && self.alphabet.step(&origin.lane, class, &mut self.context)?.next == 0
            {
                continue;
            }
            scanned += range.len();
            for from in range.step_by(Pace::STRIDE) {
                let stretch = from..end.min(from + Pace::STRIDE);
                let neighbours = &edges.neighbours[stretch];
                if let Some(cells) =
                    visitor.side().large_cells(origin.lane.states.block).filter(|_| !V::SIFTS)
                {
                    cells.prefetch(neighbours.iter().map(|&key| visitor.wanted_or_zero(key.into())));
                }
                self.read_edges(&origin, edges.first + from, neighbours, visitor)?;
            }
        }
        Ok(scanned)
    }

    #[inline(always)]
    fn read_edges<V: Visitor>(
        &mut self,
        origin: &Origin,
        first: usize,
        neighbours: &[S::Key],
        visitor: &mut V,
    ) -> Result<()> {
        self.context.pace.spend(neighbours.len())?;
        for (at, &neighbour) in neighbours.iter().enumerate() {
            let vertex = neighbour.into();
            if !visitor.wants(vertex) {
                continue;
            }
            let tag = &self.store.tag(origin.lane.list, first + at);
            let mut step = self.alphabet.step(&origin.lane, tag.class, &mut self.context)?;
            if self.consults_host && step.next != 0 {
                step = self.consult_host(*origin, vertex, *tag, step)?;
            }
            if step.next != 0 {
                let link = Link {
                    edge: self.store.edge_key(origin.lane.list, *tag),
                    from: origin.index,
                    letter: step.letter,
                };
                let cost = if V::COSTS { self.cost(origin, vertex, first + at, *tag)? } else { 1 };
                visitor.arrive(
                    Arrival { vertex, states: States { mask: step.next, ..origin.lane.states }, link },
                    cost,
                )?;
            }
        }
        Ok(())
    }

    /// The ids of an edge and of its two ends, in the order of the walk.
    fn ids(&self, origin: &Origin, neighbour: u64, tag: Tag) -> (u64, u64, u64) {
        let db = &self.context.query.db;
        let (from, to) = self.heading.orient(db.vertex_id(origin.vertex), db.vertex_id(neighbour));
        (self.store.edge_key(origin.lane.list, tag), from, to)
    }

    /// Narrows `step` by the filters, and by the predicates on which it hangs.
    #[inline(never)]
    fn consult_host(&mut self, origin: Origin, neighbour: u64, tag: Tag, step: Step) -> Result<Step> {
        let (query, (edge, from, to)) = (self.context.query, self.ids(&origin, neighbour, tag));
        self.context.pace.spend(Pace::CALLBACK)?;
        if let Some(keep) = &query.edge_filter
            && !keep(edge, from, to).map_err(|error| error.blame("edge filter"))?
        {
            return Ok(Step::default());
        }
        if !query.admits_vertex(query.db.vertex_id(neighbour))? {
            return Ok(Step::default());
        }
        self.alphabet.decide(&origin.lane, tag.class, step, (edge, from, to), &mut self.context)
    }

    #[inline]
    fn cost(&mut self, origin: &Origin, neighbour: u64, position: usize, tag: Tag) -> Result<u64> {
        let Some(cost) = &self.context.query.edge_cost else {
            return Ok(self.store.cost(origin.lane.list, position, tag));
        };
        self.context.pace.spend(Pace::CALLBACK)?;
        let (edge, from, to) = self.ids(origin, neighbour, tag);
        cost(edge, from, to).map_err(|error| error.blame("edge cost"))
    }
}
