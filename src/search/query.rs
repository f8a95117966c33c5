//! A database, an automaton, end points and options, checked and bound together.

use crate::error::{Error, Result};
use crate::graph::{Backend, Db, Direction};
use crate::plan::{Hook, Options, PathMode, Subject};
use crate::query::{Nfa, Program, Truth};
use crate::support::{Alarm, Buf, Meter, Pace, sort_by_key};

/// The vertices at one end of the walks.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Ends<'a> {
    /// Every vertex.
    All,
    /// These, in any order; repeats count once.
    Only(&'a [u64]),
}

/// The ids at which a search from one origin may end.
pub(super) enum Goals {
    One(u64),
    /// Sorted.
    Some(Buf<u64>),
    All,
}

impl Goals {
    #[inline]
    pub fn contains(&self, id: u64) -> bool {
        match self {
            Self::One(goal) => *goal == id,
            Self::Some(goals) => goals.binary_search(&id).is_ok(),
            Self::All => true,
        }
    }
}

pub(crate) struct Query {
    pub db: Db,
    pub nfa: Nfa,
    pub meter: Meter,
    pub alarm: Option<Alarm>,
    pub cheapest: bool,
    pub has_budget: bool,
    /// Forward if the origins are the sources, backward if they are the targets.
    pub heading: Direction,
    /// Sorted ids. Each gets a search of its own.
    pub origins: Buf<u64>,
    pub(super) goals: Goals,
    pub(super) max_length: u64,
    /// The store's numbers for the query's labels, sorted, and the query's own beside them.
    pub(super) store_labels: Buf<u32>,
    pub(super) own_labels: Buf<u32>,
    /// Whether an edge with none of `store_labels` might match.
    pub(super) all_edges: bool,
    pub(super) predicates: Buf<(u32, Hook<bool>)>,
    pub(super) edge_filter: Option<Hook<bool>>,
    pub(super) vertex_filter: Option<Hook<bool>>,
    pub(super) edge_cost: Option<Hook<u64>>,
}

impl Query {
    pub fn new(db: &Db, nfa: &Nfa, sources: Ends<'_>, targets: Ends<'_>, options: &Options) -> Result<Self> {
        if options.cheapest && options.max_length.is_some() {
            let message =
                "a maximum length is for shortest walks; bound cheapest ones in the expression, as in a{1,5}";
            return Err(Error::invalid(message, []));
        }
        if options.path_mode != PathMode::Walk || options.groups != 1 {
            return Err(Error::unsupported("only the first group of walks is offered"));
        }
        let program = nfa.program(options.cheapest).0;
        if program.has_guards() || program.tests().any(|test| nfa.tests().has_wildcard(test)) {
            return Err(Error::unsupported("vertex tests and the wildcard are not offered"));
        }
        let meter = Meter::new(options.memory_budget)?;
        let alarm = Alarm::new(options.cancel.as_ref(), options.timeout, options.progress.as_ref())?;
        meter.restart(alarm.as_ref());
        meter.poll()?;
        let (heading, origins, goals) = plan(checked(db, sources, &meter)?, checked(db, targets, &meter)?);
        let mut query = Self {
            db: db.clone(),
            nfa: nfa.clone(),
            cheapest: options.cheapest,
            has_budget: options.memory_budget.is_some(),
            heading,
            origins: Buf::new(&meter),
            goals,
            max_length: nfa.program(options.cheapest).1.min(options.max_length.unwrap_or(u64::MAX)),
            store_labels: Buf::new(&meter),
            own_labels: Buf::new(&meter),
            all_edges: false,
            predicates: Buf::new(&meter),
            edge_filter: options.edge_filter.clone(),
            vertex_filter: options.vertex_filter.clone(),
            edge_cost: options.edge_cost.clone(),
            meter,
            alarm,
        };
        query.refuse_unservable()?;
        query.bind_labels(options)?;
        query.origins = match origins {
            Some(origins) => origins,
            None => sorted_set(db.list_vertices(&query.meter)?)?,
        };
        Ok(query)
    }

    #[inline]
    pub fn program(&self) -> &Program {
        self.nfa.program(self.cheapest).0
    }

    /// Whether the store has the edges that a side with this heading reads.
    pub fn can_head(&self, heading: Direction) -> bool {
        let served = |taken: Direction| self.db.serves(taken.seen_from(heading));
        Direction::BOTH.into_iter().all(|taken| !self.program().takes[taken as usize] || served(taken))
    }

    fn refuse_unservable(&self) -> Result<()> {
        let pair = matches!(self.goals, Goals::One(_));
        if self.can_head(self.heading) || (pair && self.can_head(self.heading.opposite())) {
            return Ok(());
        }
        Err(Error::unsupported(match self.heading {
            Direction::Forward => "the query takes edges backward, and the store has no incoming edges",
            Direction::Backward => {
                "a search back from the targets needs incoming edges, and the store has none"
            }
        }))
    }

    fn bind_labels(&mut self, options: &Options) -> Result<()> {
        let (tests, mut pace) = (self.nfa.tests(), Pace::new(&self.meter));
        for (_, name, hook) in options.predicates.iter().filter(|bound| bound.0 == Subject::Edge) {
            if let Some(label) = tests.find_label(name) {
                self.predicates.push((label, hook.clone()))?;
            }
        }
        self.predicates.sort_unstable_by_key(|&(label, _)| label);
        let mut bound = Buf::new(&self.meter);
        for (name, label) in tests.names().zip(0..) {
            pace.spend(self.db.lookup_work())?;
            if self.predicate(label).is_none()
                && let Some(stored) = self.db.find_label(name)?
            {
                bound.push((stored, label))?;
            }
        }
        sort_by_key(&mut bound, |&(stored, _)| stored.into(), &mut pace)?;
        self.store_labels.extend(bound.iter().map(|&(stored, _)| stored))?;
        self.own_labels.extend(bound.iter().map(|&(_, label)| label))?;
        self.all_edges = matches!(self.db.0, Backend::Host(_)) && self.might_match_bare_edge(&mut pace)?;
        Ok(())
    }

    fn might_match_bare_edge(&self, pace: &mut Pace) -> Result<bool> {
        let (tests, mut stack) = (self.nfa.tests(), Buf::new(&self.meter));

        for test in self.program().tests() {
            pace.spend(tests.size(test))?;
            if tests.evaluate(test, |label| self.bare_truth(label), &mut stack)? != Truth::Known(false) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn unknown_labels(&self) -> impl Iterator<Item = &str> {
        let is_unknown = |label| !self.own_labels.contains(&label) && self.predicate(label).is_none();
        self.nfa.labels().zip(0..).filter(move |&(_, label)| is_unknown(label)).map(|(name, _)| name)
    }

    /// What is known of `label` on an edge with no labels.
    pub(super) fn bare_truth(&self, label: u32) -> Truth {
        self.predicate(label).map_or(Truth::Known(false), |_| Truth::Awaits(label))
    }

    pub(super) fn predicate(&self, label: u32) -> Option<&Hook<bool>> {
        let at = self.predicates.binary_search_by_key(&label, |&(label, _)| label).ok()?;
        Some(&self.predicates[at].1)
    }

    /// Whether a callback has a say in which edges are taken.
    pub(super) fn consults_host(&self) -> bool {
        !self.predicates.is_empty() || self.edge_filter.is_some() || self.vertex_filter.is_some()
    }

    pub(super) fn admits_vertex(&self, id: u64) -> Result<bool> {
        let Some(keep) = &self.vertex_filter else { return Ok(true) };
        keep(0, id, id).map_err(|error| error.blame("vertex filter"))
    }

    /// The key of an end point, unless the vertex filter bars it.
    pub(super) fn admitted_key(&self, id: u64) -> Result<Option<u64>> {
        Ok(if self.admits_vertex(id)? { self.db.vertex_key(id) } else { None })
    }
}

/// The ids as a sorted set; `None` is all.
fn checked(db: &Db, ends: Ends<'_>, meter: &Meter) -> Result<Option<Buf<u64>>> {
    let Ends::Only(given) = ends else { return Ok(None) };
    let (mut ids, mut pace) = (Buf::new(meter), Pace::new(meter));
    for &id in given {
        pace.spend(db.lookup_work())?;
        db.check_vertex(id)?;
    }
    ids.assign(given)?;
    sorted_set(ids).map(Some)
}

fn sorted_set(mut ids: Buf<u64>) -> Result<Buf<u64>> {
    let mut pace = Pace::new(ids.meter());
    sort_by_key(&mut ids, |&id| id, &mut pace)?;
    ids.dedup_by(|id, kept| id == kept);
    Ok(ids)
}

/// Searches from the sources, unless only the targets are fixed or they alone are one vertex.
fn plan(sources: Option<Buf<u64>>, targets: Option<Buf<u64>>) -> (Direction, Option<Buf<u64>>, Goals) {
    let heading = match (sources.as_deref(), targets.as_deref()) {
        (None, Some(_)) | (Some([_, _, ..]), Some([_])) => Direction::Backward,
        _ => Direction::Forward,
    };
    let (mut origins, goals) = heading.orient(sources, targets);
    let goals = match goals {
        None => Goals::All,
        Some(ids) if ids.len() == 1 => Goals::One(ids[0]),
        Some(ids) => {
            if let Some(origins) = origins.as_mut().filter(|_| ids.is_empty()) {
                origins.clear();
            }
            Goals::Some(ids)
        }
    };
    (heading, origins, goals)
}
