//! The enumerator, and how it moves from one walk or pair to the next.
//!
//! A move that might fail is made on a spare cursor and committed last, so a failed call loses
//! nothing. The usual move cannot fail, and is made in place.

use super::cursor::Cursor;
use super::graph::AnswerGraph;
use super::multiplicity::{Multiplicity, RunCounter};
use super::pairs::{Pair, PairId, Pairs};
use super::session::Root;
use super::totals::Totals;
use crate::error::{Error, Result};
use crate::graph::{Db, Direction};
use crate::plan::Options;
use crate::query::Nfa;
use crate::search::{Ends, Query};
use crate::support::{Alarm, Output, Stats, share};

/// Streams every optimal matching walk exactly once, pair by pair.
///
/// A pair's walks are sorted by their last edge's id, then by the id before it, and so on. The
/// delay between two is O(λ·|A|) for walks of length λ and an automaton of size |A|, whatever the
/// graph. The enumerator keeps what it needs of the database, the automaton and the options.
pub struct Walks {
    pub(super) pairs: Pairs,
    pub(super) position: Position,
    pub(super) cursor: Cursor,
    pub(super) spare: Cursor,
    pub(super) runs: RunCounter,
    pub(super) totals: Totals,
    /// The pair in which the last seek ended, and how many walks come before it.
    pub(super) landmark: Option<(PairId, u64)>,
    /// What stopped a batch that already held walks; the next move reports it.
    deferred: Option<Error>,
    /// The meter, if it has a token or a deadline.
    pub(super) alarm: Option<Alarm>,
}

#[derive(Clone, Copy)]
pub(super) struct Position {
    /// `None` only if there are no pairs at all.
    pub pair: Option<(PairId, Pair)>,
    pub phase: Phase,
    /// How many more of this pair's walks the limit allows.
    pub allowance: u64,
    /// The greatest capacity with which the cursor cannot move in place.
    risky_capacity: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// Nothing has been read; the pair is the first.
    Start,
    /// Before the pair's first walk.
    Entered,
    /// The cursor is on a walk that a jump passed over.
    Passed,
    /// The cursor is on the walk that the caller was last given.
    Returned,
    End,
}

impl Position {
    pub fn off_walk(pair: Option<(PairId, Pair)>, phase: Phase) -> Self {
        Self { pair, phase, allowance: 0, risky_capacity: usize::MAX }
    }
}

/// How a walk differs from the one returned before it: it is that walk's first `prefix` edges,
/// then `changed`, then that walk's last `suffix` edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delta<'a> {
    /// How many edges are shared at the start.
    pub prefix: usize,
    /// The edges in between.
    pub changed: &'a [u64],
    /// How many edges are shared at the end.
    pub suffix: usize,
}

/// A walk that a move is about to commit to.
pub(super) struct Candidate<'a> {
    pub graph: &'a AnswerGraph,
    pub cursor: &'a Cursor,
    pub runs: &'a mut RunCounter,
    pub shared: usize,
}

impl Walks {
    /// Searches from both ends for the walks from `source` to `target`, in O(|D|·|A|) at worst.
    /// That there is none is no error.
    pub fn new(db: &Db, nfa: &Nfa, source: u64, target: u64, options: &Options) -> Result<Self> {
        Self::between(db, nfa, Ends::Only(&[source]), Ends::Only(&[target]), options)
    }

    /// The walks of every pair of a source and a target. It searches only as far as is read.
    ///
    /// There is one search for each source, in order of id, and its pairs come nearest first, then
    /// by id. From all vertices to some, or from several to one, the roles are mirrored: one search
    /// for each target, and walks sorted by their first edge.
    pub fn between(
        db: &Db,
        nfa: &Nfa,
        sources: Ends<'_>,
        targets: Ends<'_>,
        options: &Options,
    ) -> Result<Self> {
        let mut pairs =
            Pairs::new(share(Query::new(db, nfa, sources, targets, options)?)?, options.walks_per_pair);
        let first = pairs.first_from(PairId::default())?;
        if let Some((id, _)) = first {
            pairs.commit(id);
            // With many pairs, one that fails must not keep the caller from the others.
            if matches!((sources, targets), (Ends::Only([_]), Ends::Only([_])))
                && pairs.walks_per_pair != Some(0)
            {
                pairs.open(id)?;
            }
        }
        Ok(Self::at(
            pairs,
            Position::off_walk(first, if first.is_some() { Phase::Start } else { Phase::End }),
        ))
    }

    fn at(pairs: Pairs, position: Position) -> Self {
        let Query { meter, heading, .. } = &*pairs.query;
        Self {
            position,
            cursor: Cursor::new(meter, *heading),
            spare: Cursor::new(meter, *heading),
            runs: RunCounter::new(meter),
            totals: Totals::default(),
            landmark: None,
            deferred: None,
            alarm: pairs.query.alarm.clone(),
            pairs,
        }
    }

    /// An enumerator at the same place that shares the search, in O(λ·|A|). With many pairs, each
    /// copies what has been searched when it first moves to another pair.
    pub fn try_clone(&self) -> Result<Self> {
        let mut clone = Self::at(self.pairs.fork(), self.position);
        clone.landmark = self.landmark;
        clone.cursor.copy_from(&self.cursor)?;
        Ok(clone)
    }

    /// The edge ids of the next walk, from source to target. `None` means no more.
    #[inline]
    pub fn next_walk(&mut self) -> Result<Option<&[u64]>> {
        self.next_within(usize::MAX)
    }

    /// Fails, with the walk still next, if it has more than `capacity` edges.
    #[inline(always)]
    pub(crate) fn next_within(&mut self, capacity: usize) -> Result<Option<&[u64]>> {
        let moved = self.step(capacity, |next| Error::unless_fits(next.cursor.walk().len(), capacity))?;
        Ok(moved.map(|_| self.cursor.walk()))
    }

    /// The next walk, as its difference from the last. The time grows with the part that changed.
    /// The first walk of a pair, or after a jump, shares nothing.
    #[inline]
    pub fn next_delta(&mut self) -> Result<Option<Delta<'_>>> {
        self.next_delta_within(usize::MAX)
    }

    #[inline(always)]
    pub(crate) fn next_delta_within(&mut self, capacity: usize) -> Result<Option<Delta<'_>>> {
        let moved =
            self.step(capacity, |next| Error::unless_fits(next.cursor.walk().len() - next.shared, capacity))?;
        Ok(moved.map(|shared| {
            let (walk, (suffix, prefix)) = (self.cursor.walk(), self.heading().orient(shared, 0));
            Delta { prefix, changed: &walk[prefix..walk.len() - suffix], suffix }
        }))
    }

    /// Moves to the next pair, past any walks left in this one. The first call gives the first
    /// pair, unless a walk has been read. `None` means no more.
    #[inline]
    pub fn next_pair(&mut self) -> Result<Option<Pair>> {
        let Some((id, _)) = self.begin_move()? else { return Ok(None) };
        let next = self.pairs.first_from(if self.position.phase == Phase::Start { id } else { id.next() })?;
        let Some((id, pair)) = next else { return Ok(self.finish()) };
        self.pairs.commit(id);
        self.position = Position::off_walk(next, Phase::Entered);
        Ok(Some(pair))
    }

    /// The pair that is being read: before any move the first, and after the end the last.
    /// `None` means that no walk matches.
    #[inline]
    pub fn pair(&self) -> Option<Pair> {
        self.position.pair.map(|(_, pair)| pair)
    }

    /// A number of edges that holds each walk that [`Self::pair`] will give, for sizing a buffer.
    /// For shortest walks it is the distance. It is 0 if there is no pair.
    pub fn edge_capacity(&mut self) -> Result<usize> {
        match self.position.pair {
            Some((_, pair)) if !self.pairs.query.cheapest => Ok(pair.distance as usize),
            Some((id, _)) if self.pairs.walks_per_pair != Some(0) => Ok(self.pairs.open(id)?.longest),
            _ => Ok(0),
        }
    }

    /// The vertices of the walk last returned, from source to target, in O(λ).
    pub fn vertices(&self) -> Result<Vec<u64>> {
        let (count, mut vertices) = (self.current_length()? + 1, Vec::new());
        vertices
            .try_reserve_exact(count)
            .map_err(|_| Error::OutOfMemory { bytes: count * size_of::<u64>() })?;
        vertices.resize(count, 0);
        self.write_vertices(&mut Output::new(&mut vertices)).map(|_| vertices)
    }

    /// Returns how many it wrote.
    pub(crate) fn write_vertices(&self, vertices: &mut Output<'_, u64>) -> Result<usize> {
        let count = self.current_length()? + 1;
        Error::unless_fits(count, vertices.len())?;
        self.cursor.write_vertices(self.pairs.graph(), vertices, 0);
        Ok(count)
    }

    /// The multiplicity of the walk last returned. Takes O(λ·|A|·log d), for in-degrees up to d;
    /// a large automaton whose ε-moves were kept may take |A| times that.
    pub fn multiplicity(&mut self) -> Result<Multiplicity> {
        self.current_length()?;
        self.poll()?;
        self.runs.count(self.pairs.graph(), &self.cursor, self.pairs.query.heading)
    }

    /// The names in the query that the database lacks and no predicate stands for. They match nothing.
    pub fn unknown_labels(&self) -> impl Iterator<Item = &str> {
        self.pairs.query.unknown_labels()
    }

    /// What this enumerator and its clones have used so far.
    pub fn stats(&self) -> Stats {
        self.pairs.query.meter.stats()
    }

    fn current_length(&self) -> Result<usize> {
        match self.position.phase {
            Phase::Returned => Ok(self.cursor.depth()),
            _ => Err(Error::invalid("there is no current walk: the last move returned none", [])),
        }
    }

    #[inline]
    pub(super) fn heading(&self) -> Direction {
        self.pairs.query.heading
    }

    #[inline]
    pub(super) fn poll(&self) -> Result<()> {
        self.alarm.as_ref().map_or(Ok(()), |alarm| alarm.poll(16))
    }

    /// The current pair, unless the end has been reached.
    #[inline]
    fn begin_move(&mut self) -> Result<Option<(PairId, Pair)>> {
        if self.position.phase == Phase::End {
            return Ok(None);
        }
        self.deferred.take().map_or_else(|| self.poll(), Err)?;
        Ok(self.position.pair)
    }

    /// An error held over from before no longer applies.
    pub(super) fn set_position(&mut self, position: Position) {
        (self.position, self.deferred) = (position, None);
    }

    fn finish<T>(&mut self) -> Option<T> {
        self.position = Position::off_walk(self.position.pair, Phase::End);
        None
    }

    /// Moves to the next walk, and returns how many edges it shares with the one returned before.
    /// `check` may refuse the walk, but must accept any of up to `capacity` edges.
    #[inline(always)]
    fn step(
        &mut self,
        capacity: usize,
        check: impl FnOnce(Candidate<'_>) -> Result<()>,
    ) -> Result<Option<usize>> {
        if let Some(shared) = self.can_step_in_place(capacity) {
            self.poll()?;
            self.step_in_place();
            return Ok(Some(shared));
        }
        self.step_aside(check)
    }

    #[inline(always)]
    pub(super) fn can_step_in_place(&self, capacity: usize) -> Option<usize> {
        self.cursor
            .next_shares()
            .filter(|_| capacity > self.position.risky_capacity && self.position.allowance > 0)
    }

    #[inline(always)]
    pub(super) fn step_in_place(&mut self) {
        self.cursor.advance_plainly(&self.pairs.graph().arcs);
        self.position.allowance -= 1;
    }

    /// Keeps the next move from being made in place, so that it reports `error`.
    pub(super) fn defer(&mut self, error: Error) {
        self.deferred = Some(error);
        self.position.risky_capacity = usize::MAX;
    }

    #[inline(never)]
    pub(super) fn step_aside(
        &mut self,
        check: impl FnOnce(Candidate<'_>) -> Result<()>,
    ) -> Result<Option<usize>> {
        let Some((id, _)) = self.begin_move()?.filter(|_| self.pairs.walks_per_pair != Some(0)) else {
            return Ok(None);
        };
        let Position { phase, allowance, .. } = self.position;
        let on_walk = matches!(phase, Phase::Passed | Phase::Returned);
        let unlimited = self.pairs.walks_per_pair.is_none();
        if let Some(shared) = self.cursor.next_shares().filter(|_| on_walk && (allowance > 0 || unlimited)) {
            let (graph, shared) = (self.pairs.graph(), if phase == Phase::Returned { shared } else { 0 });
            self.spare.copy_from(&self.cursor)?;
            self.spare.advance(graph)?;
            check(Candidate { graph, cursor: &self.spare, runs: &mut self.runs, shared })?;
            self.adopt_spare(self.position.pair, Phase::Returned, allowance.wrapping_sub(1));
            return Ok(Some(shared));
        }
        let Some((id, pair)) = self.pairs.first_from(if on_walk { id.next() } else { id })? else {
            return Ok(self.finish());
        };
        let place = self.spare.start(self.pairs.open(id)?)?;
        let graph = self.pairs.graph_of(id);
        self.spare.descend(graph, place)?;
        check(Candidate { graph, cursor: &self.spare, runs: &mut self.runs, shared: 0 })?;
        self.land(id, pair, Phase::Returned, 1);
        Ok(Some(0))
    }

    /// Commits to the spare cursor, which is on the `taken`-th walk of a pair just opened.
    pub(super) fn land(&mut self, id: PairId, pair: Pair, phase: Phase, taken: u64) {
        self.pairs.commit(id);
        self.adopt_spare(Some((id, pair)), phase, self.pairs.walks_per_pair.unwrap_or(u64::MAX) - taken);
    }

    fn adopt_spare(&mut self, pair: Option<(PairId, Pair)>, phase: Phase, allowance: u64) {
        std::mem::swap(&mut self.cursor, &mut self.spare);
        let risky_capacity = match self.cursor.started_at() {
            Some(Root { longest, all_plain: true, .. }) if phase == Phase::Returned => {
                longest.saturating_sub(1)
            }
            _ => usize::MAX,
        };
        self.set_position(Position { pair, phase, allowance, risky_capacity });
    }
}

impl std::fmt::Debug for Walks {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Walks").field("pair", &self.pair()).finish_non_exhaustive()
    }
}
