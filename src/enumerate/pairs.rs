//! The sequence of pairs over all units, with one search at a time in memory.
//!
//! A reader looks ahead in a second slot, and commits to it only once its call has succeeded. A
//! search that was dropped, or that failed, is simply run again: it finds the same pairs in the same order.

use super::finder::Found;
use super::session::{Descending, Opened, Session};
use crate::answer::dag::AnswerGraph;
use crate::answer::read::Counter;
use crate::error::{Cause, Error, Result};
use crate::graph::Direction;
use crate::plan::{Plan, Reader};
use crate::search::contradiction;
use crate::support::{Meter, Poller, Shared, share, try_box, unshare};

/// Two end points that some matching walk joins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// Where its walks start.
    pub source: u64,
    /// Where they end.
    pub target: u64,
    /// The length or cost of the walk in hand or, if there is none, the least of any.
    pub distance: u64,
}

/// A pair's position in the sequence.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct PairId {
    pub unit: usize,
    pub index: usize,
}

impl PairId {
    pub fn next(self) -> Self {
        Self { index: self.index + 1, ..self }
    }

    /// Where the walks go on after those that are read with this pair.
    pub fn after_walks(self, plan: &Plan) -> Self {
        if plan.reader == Reader::Interleaved { Self { unit: self.unit + 1, index: 0 } } else { self.next() }
    }
}

/// A pair, and where it is.
#[derive(Clone, Copy)]
pub(super) struct Located {
    pub id: PairId,
    pub pair: Pair,
    /// Its place in a list of pairs.
    pub place: u64,
}

/// Clones share the graph and the session, and the first that needs to change one copies it.
struct Slot {
    unit: usize,
    graph: Shared<AnswerGraph>,
    /// Taken for another unit, or dropped because it failed. The graph stays good for a cursor that is in it.
    session: Option<Shared<Session>>,
    counter: Option<Box<Counter>>,
}

impl Slot {
    #[inline]
    fn session_for(&self, unit: usize) -> Option<&Session> {
        self.session.as_deref().filter(|_| self.unit == unit)
    }

    /// Runs `job`, and drops the session if that leaves it half done.
    #[inline]
    fn work<T>(&mut self, job: impl FnOnce(&mut Session, &mut AnswerGraph) -> Result<T>) -> Result<T> {
        let graph = unshare(&mut self.graph)?;
        unshare(self.session.as_mut().expect("only a live session is worked on"))?;
        // It is out of the slot meanwhile, so that a panic drops it too.
        let mut session = self.session.take().expect("it has just been seen");
        let outcome = job(Shared::get_mut(&mut session).expect("it is unshared"), graph);
        if matches!(outcome, Ok(_) | Err(Error::Infinite { .. } | Error::BufferTooSmall { .. })) {
            self.session = Some(session);
        }
        outcome
    }
}

pub(super) struct Pairs {
    /// How many walks of a pair may be read.
    pub limit: u64,
    /// Holds the graph that the enumerator's cursor is in.
    current: Option<Slot>,
    ahead: Option<Slot>,
    /// Memory that a finished unit has left for the next.
    idle_session: Option<Shared<Session>>,
    idle_graph: Option<Shared<AnswerGraph>>,
    /// Where the last look across units started, and the pair that it found. A reader that tries
    /// again goes straight there, rather than run again the searches that it dropped on the way.
    shortcut: Option<(PairId, PairId)>,
    poller: Poller,
}

impl Pairs {
    pub fn new(meter: &Meter, limit: u64) -> Self {
        Self {
            limit,
            current: None,
            ahead: None,
            idle_session: None,
            idle_graph: None,
            shortcut: None,
            poller: Poller::new(meter),
        }
    }

    /// Shares the current slot of `other`.
    pub fn follow(&mut self, other: &Self) {
        let share = |slot: &Slot| Slot {
            unit: slot.unit,
            graph: slot.graph.clone(),
            session: slot.session.clone(),
            counter: None,
        };
        (self.limit, self.current) = (other.limit, other.current.as_ref().map(share));
    }

    /// Forgets the query's pairs, and keeps the memory for another query.
    #[inline]
    pub fn retire(&mut self) {
        self.shortcut = None;
        for slot in [self.ahead.take(), self.current.take()] {
            self.recycle(slot);
        }
        if let Some(session) = self.idle_session.as_mut().and_then(Shared::get_mut) {
            session.finder.forget_origins();
        }
    }

    /// Makes the kept memory fit for a query with other labels.
    pub fn forget_labels(&mut self) {
        if let Some(session) = self.idle_session.as_mut().and_then(Shared::get_mut) {
            session.finder.product.forget_query();
        }
    }

    #[inline]
    fn recycle(&mut self, slot: Option<Slot>) {
        let Some(Slot { graph, session, .. }) = slot else { return };
        if graph.is_unique() {
            self.idle_graph = Some(graph);
        }
        if session.as_ref().is_some_and(Shared::is_unique) {
            self.idle_session = session;
        }
    }

    /// The graph of the pair last committed to.
    #[inline]
    pub fn graph(&self) -> &AnswerGraph {
        &self.current.as_ref().expect("a pair has been committed to").graph
    }

    /// The graph of a pair that has just been opened.
    #[inline]
    pub fn graph_of(&self, id: PairId) -> &AnswerGraph {
        let slot = if self.is_current(id.unit) { &self.current } else { &self.ahead };
        &slot.as_ref().expect("the pair has been opened").graph
    }

    /// Makes the slot of a pair that has just been found or opened the current one.
    #[inline]
    pub fn commit(&mut self, id: PairId) {
        if !self.is_current(id.unit) {
            let left = std::mem::replace(&mut self.current, self.ahead.take());
            self.recycle(left);
        }
    }

    #[inline]
    fn is_current(&self, unit: usize) -> bool {
        self.current.as_ref().is_some_and(|slot| slot.session_for(unit).is_some())
    }

    /// A slot with a live session for `unit`.
    #[inline(always)]
    fn slot(&mut self, plan: &Plan, unit: usize) -> Result<&mut Slot> {
        if self.is_current(unit) {
            Ok(self.current.as_mut().expect("it is current"))
        } else {
            self.slot_ahead(plan, unit)
        }
    }

    #[inline(never)]
    fn slot_ahead(&mut self, plan: &Plan, unit: usize) -> Result<&mut Slot> {
        if self.ahead.as_ref().is_some_and(|slot| slot.session_for(unit).is_some()) {
            return Ok(self.ahead.as_mut().expect("it has just been seen"));
        }
        let stale = self.ahead.take();
        self.recycle(stale);
        if let Some(slot) = &mut self.current {
            slot.counter = None;
            if let Some(session) = slot.session.take_if(|session| session.is_unique()) {
                self.idle_session = Some(session);
            }
        }
        self.poller.spend(64)?;
        let graph = self.idle_graph.take().map_or_else(|| share(AnswerGraph::new(&plan.meter)), Ok)?;
        let session = self.idle_session.take().map_or_else(|| share(Session::new(&plan.meter)), Ok)?;
        let (slot, limit) =
            (self.ahead.insert(Slot { unit, graph, session: Some(session), counter: None }), self.limit);
        slot.work(|session, graph| {
            graph.clear(plan.program().state_count());
            session.start(plan, graph, unit, limit)
        })?;
        Ok(slot)
    }

    /// The session of `unit`, taken on until it has more than `index` pairs or is done.
    #[inline]
    fn search(&mut self, plan: &Plan, PairId { unit, index }: PairId) -> Result<&Session> {
        let is_enough = |session: &Session| index < session.len(plan) || session.is_done(plan);
        let slot = self.slot(plan, unit)?;
        if !slot.session_for(unit).is_some_and(is_enough) {
            slot.work(|session, graph| {
                while !is_enough(session) {
                    session.extend(plan, graph)?;
                }
                Ok(())
            })?;
        }
        Ok(slot.session_for(unit).expect("the session is live"))
    }

    #[inline]
    fn get(&mut self, plan: &Plan, id: PairId) -> Result<Option<Located>> {
        let session = self.search(plan, id)?;
        match (session.get(plan, id.index), session.finder.overflow) {
            (Some(found), _) => Ok(Some(locate(plan, session, id, found))),
            (None, Some(goal)) => Err(overflow(plan, goal)),
            (None, None) => Ok(None),
        }
    }

    /// The session of a pair that has been committed to.
    #[inline]
    pub fn session(&self, id: PairId) -> Option<&Session> {
        self.current.as_ref()?.session_for(id.unit)
    }

    /// The first pair at or after `start`.
    #[inline]
    pub fn first_from(&mut self, plan: &Plan, start: PairId) -> Result<Option<Located>> {
        self.poller.spend(1)?;
        let mut id = self.shortcut.filter(|&(from, _)| from == start).map_or(start, |(_, found)| found);
        while id.unit < plan.ends.unit_count() {
            if let Some(located) = self.get(plan, id)? {
                if id != start {
                    self.shortcut = Some((start, id));
                }
                return Ok(Some(located));
            }
            id = PairId { unit: id.unit + 1, index: 0 };
        }
        Ok(None)
    }

    /// The first pair with these ends, if it is in the sequence.
    pub fn find(&mut self, plan: &Plan, source: u64, target: u64) -> Result<Option<Located>> {
        let ends = plan.heading.orient(source, target);
        let Some(unit) = plan.ends.unit_of(ends.0, ends.1) else { return Ok(None) };
        let mut id = PairId { unit, index: 0 };
        loop {
            let session = self.search(plan, id)?;
            let (mut unread, count) =
                (id.index..session.len(plan), session.len(plan).saturating_sub(id.index));
            if count == 0 {
                return Ok(None);
            }
            let has_ends = |&index: &usize| {
                session.get(plan, index).is_some_and(|found| session.ends(plan, found) == ends)
            };
            if let Some(index) = session.look_up(plan, ends.1).or_else(|| unread.find(has_ends)) {
                return self.get(plan, PairId { unit, index });
            }
            id.index += count;
            self.poller.spend(count / 4)?;
        }
    }

    /// A live slot that has the pair, which has been found before.
    #[inline]
    fn slot_with(&mut self, plan: &Plan, id: PairId) -> Result<&mut Slot> {
        let has_pair = |session: &Session| id.index < session.len(plan);
        if !self.session(id).is_some_and(has_pair) && !has_pair(self.search(plan, id)?) {
            return Err(contradiction());
        }
        self.slot(plan, id.unit)
    }

    /// Gets the paths of a pair ready for reading.
    #[inline]
    pub fn open(&mut self, plan: &Plan, id: PairId) -> Result<Opened> {
        let slot = self.slot_with(plan, id)?;
        match slot.session_for(id.unit).and_then(|session| session.opened(plan, id.index)) {
            Some(opened) => Ok(opened),
            None => slot.work(|session, graph| session.open(plan, graph, id.index)),
        }
    }

    /// Runs `job` with the descent that reads a pair.
    #[inline]
    pub fn descend<T>(
        &mut self,
        plan: &Plan,
        id: PairId,
        job: impl FnOnce(&mut Descending<'_>) -> Result<T>,
    ) -> Result<T> {
        self.slot_with(plan, id)?.work(|session, _| {
            let mut descending = session.descend(plan, id.index)?;
            let outcome = job(&mut descending);
            descending.product.report();
            outcome
        })
    }

    /// Runs `job` with the counts kept for the graph of a pair that has just been opened.
    pub fn count<T>(
        &mut self,
        plan: &Plan,
        id: PairId,
        job: impl FnOnce(&mut Counter, &AnswerGraph) -> Result<T>,
    ) -> Result<T> {
        let slot = self.slot(plan, id.unit)?;
        let counter = match &mut slot.counter {
            Some(counter) => counter,
            vacant => vacant.insert(try_box(|| Ok(Counter::new(plan)))?),
        };
        job(counter, &slot.graph).inspect_err(|_| slot.counter = None)
    }
}

#[inline]
pub(super) fn locate(plan: &Plan, session: &Session, id: PairId, found: Found) -> Located {
    let (origin, goal) = session.ends(plan, found);
    let (source, target) = plan.heading.orient(origin, goal);
    Located { id, pair: Pair { source, target, distance: found.distance }, place: found.id }
}

#[cold]
fn overflow(plan: &Plan, goal: u64) -> Error {
    let template = match plan.heading {
        Direction::Forward => "the cost of the cheapest walk to vertex {} overflows 64 bits",
        Direction::Backward => "the cost of the cheapest walk from vertex {} overflows 64 bits",
    };
    Error::Overflow(Cause::new(template, [goal]))
}
