//! The enumerator's position, and how it moves from one walk or pair to the next.
//!
//! A move that might fail is made on a spare cursor or path, and committed last, so a failed call
//! loses nothing. The usual move in the answer graph cannot fail, and is made in place.

use super::pairs::{Located, PairId, Pairs};
use super::path::Path;
use super::session::Opened;
use super::totals::Totals;
use crate::answer::dag::Root;
use crate::answer::paths::Bindings;
use crate::answer::read::{Cursor, Multiplicity, RunCounter};
use crate::error::{Error, Result};
use crate::plan::{Labels, Plan, Reader};
use crate::search::contradiction;
use crate::support::{Buf, Meter, Output, Shared, TryClone, try_box};

/// What a call counts for, towards the progress callback.
pub(super) const CALL_WORK: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// Nothing has been read; the pair is the first.
    Start,
    /// Before the pair's first walk.
    Entered,
    /// On a walk that a jump passed over.
    Passed,
    /// On the walk that the caller was last given.
    Returned,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Position {
    /// `None` only if there are no pairs at all.
    pub pair: Option<Located>,
    pub phase: Phase,
    /// How many of the pair's walks are behind. Without a limit, resuming may leave some uncounted.
    pub taken: u64,
    /// Whether the walk is in the enumerator's path, and not in its cursor.
    pub is_path: bool,
    /// The cursor may move in place if there is room for more edges than this. `usize::MAX` forbids it.
    pub too_little_room: usize,
}

impl Position {
    #[inline]
    pub fn off_walk(pair: Option<Located>, phase: Phase) -> Self {
        Self { pair, phase, taken: 0, is_path: false, too_little_room: usize::MAX }
    }
}

/// What a move must leave room for, and work out.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    /// The most edges that the caller can take.
    pub room: usize,
    /// Whether only the edges that changed need room.
    pub by_difference: bool,
    pub multiplicity: bool,
}

impl Demand {
    #[inline]
    fn check(&self, length: usize, shared: usize) -> Result<()> {
        Error::unless_fits(length - if self.by_difference { shared } else { 0 }, self.room)
    }
}

/// A move that has been made.
#[derive(Clone, Copy)]
pub(super) struct Moved {
    /// How many edges the walk shares with the one that was returned before it.
    pub shared: usize,
    /// Its multiplicity, if that was demanded.
    pub runs: u64,
}

/// All that an enumerator changes. It holds nothing of the database, so the database can keep it.
pub(super) struct Enumerator {
    pub meter: Meter,
    /// The last query's, kept for the next.
    pub labels: Option<Shared<Labels>>,
    pub pairs: Pairs,
    pub position: Position,
    pub cursor: Cursor,
    pub spare: Cursor,
    pub path: Path,
    pub spare_path: Path,
    pub runs: RunCounter,
    bindings: Option<Box<Bindings>>,
    /// The `taken` of the position at which `bindings` were loaded, and at which `places` were listed.
    bound_at: Option<u64>,
    pub listed_at: Option<u64>,
    pub places: Buf<u64>,
    pub totals: Totals,
    /// The pair in which the last seek ended, and how many walks come before it.
    pub landmark: Option<(PairId, u64)>,
    /// What stopped a batch that already held walks; the next move reports it.
    deferred: Option<Error>,
}

impl Enumerator {
    pub fn new(meter: &Meter) -> Self {
        Self {
            meter: meter.clone(),
            labels: None,
            pairs: Pairs::new(meter, 0),
            position: Position::off_walk(None, Phase::End),
            cursor: Cursor::new(meter),
            spare: Cursor::new(meter),
            path: Path::new(meter),
            spare_path: Path::new(meter),
            runs: RunCounter::new(meter),
            bindings: None,
            bound_at: None,
            listed_at: None,
            places: Buf::new(meter),
            totals: Totals::default(),
            landmark: None,
            deferred: None,
        }
    }

    /// Forgets the query, and keeps the memory for another.
    #[inline]
    pub fn retire(&mut self) {
        self.pairs.retire();
        self.set_position(Position::off_walk(None, Phase::End));
        (self.bindings, self.totals, self.landmark) = (None, Totals::default(), None);
    }

    /// Searches as far as the first pair.
    #[inline]
    pub fn start(&mut self, plan: &Plan, opens_first: bool) -> Result<()> {
        self.pairs.limit = plan.walks_per_pair.unwrap_or(u64::MAX);
        self.cursor.reset(plan.heading);
        self.spare.reset(plan.heading);
        let first = self.pairs.first_from(plan, PairId::default())?;
        if let Some(Located { id, .. }) = first {
            self.pairs.commit(id);
            if opens_first && self.pairs.limit > 0 {
                self.pairs.open(plan, id)?;
            }
        }
        self.position = Position::off_walk(first, if first.is_some() { Phase::Start } else { Phase::End });
        Ok(())
    }

    /// Takes the position of `other`, and shares its search.
    pub fn follow(&mut self, plan: &Plan, other: &Self) -> Result<()> {
        self.pairs.follow(&other.pairs);
        self.cursor.reset(plan.heading);
        self.spare.reset(plan.heading);
        self.cursor.copy_from(&other.cursor)?;
        self.path.assign(&other.path)?;
        if let Some(bindings) = other.bindings.as_ref().filter(|_| other.bound_at.is_some()) {
            self.bindings = Some(try_box(|| Bindings::try_clone(bindings))?);
        }
        self.places.assign(&other.places)?;
        (self.position, self.landmark, self.bound_at, self.listed_at) =
            (other.position, other.landmark, other.bound_at, other.listed_at);
        Ok(())
    }

    /// The edges of the walk that it is on.
    #[inline(always)]
    pub fn walk(&self) -> &[u64] {
        if self.position.is_path { &self.path.edges } else { self.cursor.walk() }
    }

    /// Writes the vertices of the walk that it is on, from index `start`.
    #[inline]
    pub fn write_vertices(&self, vertices: &mut Output<'_, u64>, start: usize) {
        if self.position.is_path {
            vertices.copy(start, &self.path.vertices);
        } else {
            self.cursor.write_vertices(self.pairs.graph(), vertices, start);
        }
    }

    /// The length of the walk that the last move returned.
    #[inline]
    pub fn current_length(&self) -> Result<usize> {
        match self.position.phase {
            Phase::Returned => Ok(self.walk().len()),
            _ => Err(Error::invalid("there is no current walk: the last move returned none", [])),
        }
    }

    /// An error held over from before no longer applies, nor does what was worked out for the old walk.
    #[inline]
    pub fn set_position(&mut self, position: Position) {
        (self.position, self.bound_at, self.listed_at) = (position, None, None);
        if self.deferred.is_some() {
            self.deferred = None;
        }
    }

    /// Keeps the next move from being made in place, so that it reports `error`.
    pub fn defer(&mut self, error: Error) {
        self.deferred = Some(error);
        self.position.too_little_room = usize::MAX;
    }

    /// The current pair, unless the end has been reached.
    #[inline]
    pub fn begin_move(&mut self, plan: &Plan) -> Result<Option<Located>> {
        if self.position.phase == Phase::End {
            return Ok(None);
        }
        if self.deferred.is_some() {
            self.deferred.take().map_or(Ok(()), Err)?;
        }
        plan.poll(CALL_WORK)?;
        Ok(self.position.pair)
    }

    #[inline]
    fn finish<T>(&mut self) -> Option<T> {
        self.set_position(Position::off_walk(self.position.pair, Phase::End));
        None
    }

    #[inline]
    pub fn next_pair(&mut self, plan: &Plan) -> Result<Option<Located>> {
        let Some(Located { id, .. }) = self.begin_move(plan)? else { return Ok(None) };
        refuse_mixing(plan, matches!(self.position.phase, Phase::Passed | Phase::Returned))?;
        let next =
            self.pairs.first_from(plan, if self.position.phase == Phase::Start { id } else { id.next() })?;
        let Some(Located { id, .. }) = next else { return Ok(self.finish()) };
        self.pairs.commit(id);
        self.set_position(Position::off_walk(next, Phase::Entered));
        Ok(next)
    }

    /// Moves to the next walk, and returns how many edges it shares with the one returned before.
    #[inline(always)]
    pub fn step(&mut self, plan: &Plan, room: usize, by_difference: bool) -> Result<Option<usize>> {
        if let Some(shared) = self.can_step_in_place(room) {
            plan.poll(CALL_WORK)?;
            self.cursor.advance_in_place(&self.pairs.graph().arcs);
            self.position.taken += 1;
            return Ok(Some(shared));
        }
        Ok(self
            .step_aside(plan, Demand { room, by_difference, multiplicity: false })?
            .map(|moved| moved.shared))
    }

    #[inline(always)]
    pub fn can_step_in_place(&self, room: usize) -> Option<usize> {
        self.cursor
            .next_shares()
            .filter(|_| room > self.position.too_little_room && self.position.taken < self.pairs.limit)
    }

    #[inline(never)]
    pub fn step_aside(&mut self, plan: &Plan, demand: Demand) -> Result<Option<Moved>> {
        let Some(located) = self.begin_move(plan)?.filter(|_| self.pairs.limit > 0) else { return Ok(None) };
        let Position { phase, taken, is_path, .. } = self.position;
        refuse_mixing(plan, phase == Phase::Entered)?;
        let is_on_walk = matches!(phase, Phase::Passed | Phase::Returned);
        if is_on_walk && (taken < self.pairs.limit || plan.walks_per_pair.is_none()) {
            if is_path {
                if let Some(moved) = self.step_to_path(plan, located, taken, demand)? {
                    return Ok(Some(moved));
                }
            } else if let Some(shared) = self.cursor.next_shares() {
                self.spare.copy_from(&self.cursor)?;
                self.spare.advance(self.pairs.graph())?;
                let moved =
                    self.check_spare(plan, None, if phase == Phase::Returned { shared } else { 0 }, demand)?;
                self.adopt_spare(located, Phase::Returned, taken.saturating_add(1));
                return Ok(Some(moved));
            }
        }
        let next = if is_on_walk {
            self.pairs.first_from(plan, located.id.after_walks(plan))?
        } else {
            Some(located)
        };
        let Some(located) = next else { return Ok(self.finish()) };
        let Opened::Graph(root) = self.pairs.open(plan, located.id)? else {
            return self.step_to_path(plan, located, 0, demand)?.ok_or_else(contradiction).map(Some);
        };
        let first = self.spare.start(root)?;
        self.spare.descend(self.pairs.graph_of(located.id), first)?;
        let moved = self.check_spare(plan, Some(located.id), 0, demand)?;
        self.pairs.commit(located.id);
        self.adopt_spare(located, Phase::Returned, 1);
        Ok(Some(moved))
    }

    /// Checks the spare cursor's walk, which is in the graph of the pair just `opened`, or else in the current one.
    #[inline]
    fn check_spare(
        &mut self,
        plan: &Plan,
        opened: Option<PairId>,
        shared: usize,
        demand: Demand,
    ) -> Result<Moved> {
        demand.check(self.spare.walk().len(), shared)?;
        if !demand.multiplicity {
            return Ok(Moved { shared, runs: 0 });
        }
        Ok(Moved { shared, runs: self.count_cursor_runs(plan, opened, true)?.clamped() })
    }

    /// The multiplicity of the cursor's walk or of the spare one's, in the graph that `opened` names.
    pub fn count_cursor_runs(
        &mut self,
        plan: &Plan,
        opened: Option<PairId>,
        of_spare: bool,
    ) -> Result<Multiplicity> {
        let graph = opened.map_or_else(|| self.pairs.graph(), |id| self.pairs.graph_of(id));
        let cursor = if of_spare { &self.spare } else { &self.cursor };
        if !plan.wants_any_one_walk() {
            return self.runs.count(graph, cursor, plan.heading);
        }
        // The graph may hold only one of the walk's runs, so the walk is matched again.
        self.spare_path.edges.assign(cursor.walk())?;
        self.spare_path.vertices.clear();
        self.spare_path.vertices.lengthen(cursor.walk().len() + 1, 0)?;
        cursor.write_vertices(graph, &mut Output::new(&mut self.spare_path.vertices), 0);
        self.count_runs(plan, true)
    }

    /// Commits to the spare cursor, which is on the `taken`-th walk of its pair.
    #[inline]
    pub fn adopt_spare(&mut self, located: Located, phase: Phase, taken: u64) {
        std::mem::swap(&mut self.cursor, &mut self.spare);
        let too_little_room = match self.cursor.started_at() {
            Some(Root { longest, is_deterministic: true, .. }) if phase == Phase::Returned => {
                longest.saturating_sub(1)
            }
            _ => usize::MAX,
        };
        self.set_position(Position { pair: Some(located), phase, taken, is_path: false, too_little_room });
    }

    /// Moves to the pair's path with this `number`, if it has one.
    fn step_to_path(
        &mut self,
        plan: &Plan,
        located: Located,
        number: u64,
        demand: Demand,
    ) -> Result<Option<Moved>> {
        if !self.load_spare_path(plan, located.id, number)? {
            return Ok(None);
        }
        let follows =
            number > 0 && self.position.phase == Phase::Returned && plan.reader != Reader::Interleaved;
        let shared = if follows && demand.by_difference {
            self.spare_path.shared_with(&self.path, plan.heading)
        } else {
            0
        };
        demand.check(self.spare_path.edges.len(), shared)?;
        let runs = if demand.multiplicity { self.count_runs(plan, true)?.clamped() } else { 0 };
        self.adopt_spare_path(located, Phase::Returned, number + 1);
        Ok(Some(Moved { shared, runs }))
    }

    /// Copies the pair's path with this `number`, and says whether it has one.
    pub fn load_spare_path(&mut self, plan: &Plan, id: PairId, number: u64) -> Result<bool> {
        self.pairs.descend(plan, id, |descending| {
            let exists = descending.go_to(plan, number)?;
            if exists { self.spare_path.copy(descending.descent).map(|()| true) } else { Ok(false) }
        })
    }

    /// Commits to the spare path, which is the `taken`-th of a pair that has just been descended.
    pub fn adopt_spare_path(&mut self, located: Located, phase: Phase, taken: u64) {
        self.pairs.commit(located.id);
        std::mem::swap(&mut self.path, &mut self.spare_path);
        let pair = Some(self.path.in_place_of(located));
        self.set_position(Position { pair, phase, taken, is_path: true, too_little_room: usize::MAX });
    }

    /// The multiplicity of the path or of the spare one. It leaves the listing of bindings where it is.
    pub fn count_runs(&mut self, plan: &Plan, of_spare: bool) -> Result<Multiplicity> {
        let is_listing = self.bound_at.is_some();
        let mut bindings = match self.bindings.take_if(|_| !is_listing) {
            Some(bindings) => bindings,
            None => try_box(|| Ok(Bindings::new(&plan.meter)))?,
        };
        let path = if of_spare { &self.spare_path } else { &self.path };
        bindings.load(plan, &path.edges, &path.vertices)?;
        let runs = bindings.runs.count(&mut bindings.poller)?;
        self.bindings.get_or_insert(bindings);
        Ok(runs.try_into().map_or(Multiplicity::Saturated, Multiplicity::Exact))
    }

    /// The bindings of the current walk, where the last call left them.
    pub fn bindings(&mut self, plan: &Plan) -> Result<&mut Bindings> {
        let length = self.current_length()?;
        if self.bound_at != Some(self.position.taken) {
            self.bound_at = None;
            let mut bindings =
                self.bindings.take().map_or_else(|| try_box(|| Ok(Bindings::new(&plan.meter))), Ok)?;
            let mut vertices = Buf::filled(&plan.meter, length + 1, 0)?;
            self.write_vertices(&mut Output::new(&mut vertices), 0);
            bindings.load(plan, self.walk(), &vertices)?;
            (self.bindings, self.bound_at) = (Some(bindings), Some(self.position.taken));
        }
        Ok(self.bindings.as_mut().expect("they have been loaded"))
    }
}

/// Interleaved walks have no place in the sequence of pairs.
#[inline]
pub(super) fn refuse_mixing(plan: &Plan, is_mixing: bool) -> Result<()> {
    if is_mixing && plan.reader == Reader::Interleaved {
        return Err(Error::unsupported(
            "in any order this query's pairs interleave, so it cannot resume, or mix reading pairs with reading walks",
        ));
    }
    Ok(())
}
