//! A database, an automaton, end points and options → one [`Plan`].
//!
//! Every choice between modes is made here, once. The modules below read the plan, never the options.

mod ends;
mod gql;
mod labels;
mod options;

pub use ends::Ends;
pub(crate) use ends::{EndPoints, Given, Ids};
pub(crate) use labels::{Labels, equal_range};
pub(crate) use options::{Hook, Subject};
pub use options::{Options, Order, PathMode};

use crate::error::{Error, Result};
use crate::graph::{Backend, Db, Direction, HostStore, Stored};
use crate::query::Program;
use crate::support::{Alarm, Meter, Shared};

/// What a distance measures.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Metric {
    Length,
    Cost,
}

/// How the paths of a pair are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reader {
    /// From the answer graph, which holds exactly the optimal walks.
    AnswerGraph,
    /// From the answer graph if no walk in it repeats a vertex, and otherwise by descent.
    AnswerGraphIfAcyclic,
    /// By a depth-first descent from the goal, pair by pair.
    Descent,
    /// By one depth-first descent from each origin, so that its pairs interleave.
    Interleaved,
}

/// How a pair's least distance follows from the one that the search finds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Distances {
    Exact,
    /// Exact unless the pair's two ends are one vertex.
    ExactIfApart,
    LowerBounds,
    /// The search counts edges, and so only says which pairs have a cheapest path within the maximum length.
    Unrelated,
}

pub(crate) struct Plan {
    pub db: Db,
    pub meter: Meter,
    pub alarm: Option<Alarm>,
    pub has_budget: bool,
    pub labels: Shared<Labels>,
    pub ends: EndPoints,
    /// Forward if the origins are the sources, backward if they are the targets.
    pub heading: Direction,
    pub metric: Metric,
    pub path_mode: PathMode,
    /// `u64::MAX` lifts each of these two.
    pub groups: u64,
    pub max_length: u64,
    pub walks_per_pair: Option<u64>,
    pub order: Order,
    pub reader: Reader,
    pub distances: Distances,
    /// By heading: whether the store has the rows that a side with that heading reads.
    pub can_head: [bool; 2],
    /// Whether a callback has a say in which edges are taken, or at what cost.
    pub consults_host: bool,
    pub edge_filter: Option<Hook<bool>>,
    vertex_filter: Option<Hook<bool>>,
    pub edge_cost: Option<Hook<u64>>,
}

impl Plan {
    #[inline]
    pub fn new(
        db: &Db,
        labels: Shared<Labels>,
        given: Given<'_>,
        options: &Options,
        meter: Meter,
        alarm: Option<Alarm>,
    ) -> Result<Self> {
        if options.groups == 0 {
            return Err(Error::invalid("the number of groups must be at least 1", []));
        }
        let (program, bound) = labels.nfa.program(options.cheapest);
        let has_incoming = db.serves(Direction::Backward);
        let can_head = [has_incoming || !program.takes[1], has_incoming || !program.takes[0]];
        let wants_walks = options.walks_per_pair != Some(0);
        let (ends, heading) = EndPoints::new(db, given, wants_walks, &meter, |heading, is_pair| {
            refuse_unservable(can_head, heading, is_pair)
        })?;
        let max_length = bound.min(options.max_length.unwrap_or(u64::MAX));
        // No more groups can be read than walks.
        let groups = options.groups.min(options.walks_per_pair.unwrap_or(u64::MAX).max(1));
        let (reader, distances) = choose_reader(options, groups, max_length, &ends, program);
        let edge_cost = options.edge_cost.clone().filter(|_| options.cheapest);
        Ok(Self {
            db: db.clone(),
            meter,
            alarm,
            has_budget: options.memory_budget.is_some(),
            ends,
            heading,
            metric: if options.cheapest { Metric::Cost } else { Metric::Length },
            path_mode: options.path_mode,
            groups,
            max_length,
            walks_per_pair: options.walks_per_pair,
            order: options.order,
            reader,
            distances,
            can_head,
            consults_host: labels.with_predicates(Subject::Edge).next().is_some()
                || options.edge_filter.is_some()
                || options.vertex_filter.is_some()
                || edge_cost.is_some(),
            edge_filter: options.edge_filter.clone(),
            vertex_filter: options.vertex_filter.clone(),
            edge_cost,
            labels,
        })
    }

    #[inline]
    pub fn program(&self) -> &Program {
        self.labels.program()
    }

    /// Fails if the query must stop. `units` is the work done since the last poll.
    #[inline(always)]
    pub fn poll(&self, units: usize) -> Result<()> {
        // The compiler would not inline `map_or` here, which costs a short walk a quarter of its time.
        match &self.alarm {
            Some(alarm) => alarm.poll(units),
            None => Ok(()),
        }
    }

    fn selects_all(&self) -> bool {
        self.groups == u64::MAX && self.walks_per_pair.is_none()
    }

    /// Whether neither a path mode nor a maximum length keeps a walk from going round a cycle.
    #[inline]
    pub fn walks_freely(&self) -> bool {
        self.path_mode == PathMode::Walk && self.max_length == u64::MAX
    }

    /// Whether a pair's walks may go round a cycle any number of times.
    pub fn may_be_endless(&self) -> bool {
        self.selects_all() && self.walks_freely()
    }

    /// Whether a descent reads all of a pair's paths in one round, in no order of distance.
    pub fn reads_in_one_round(&self) -> bool {
        self.order == Order::Any && self.selects_all() && !self.may_be_endless()
    }

    /// Whether one walk of each pair is wanted, and any will do.
    #[inline]
    pub fn wants_any_one_walk(&self) -> bool {
        self.walks_per_pair == Some(1) && self.order == Order::Any
    }

    /// Whether the paths are the cheapest among those within a maximum length.
    #[inline]
    pub fn is_cheapest_within_length(&self) -> bool {
        self.distances == Distances::Unrelated
    }

    /// The metric of the search that finds the pairs.
    #[inline]
    pub fn pair_metric(&self) -> Metric {
        if self.is_cheapest_within_length() { Metric::Length } else { self.metric }
    }

    /// The graph, if it can be read in place. To find the edges of walks, it needs both directions.
    #[inline]
    pub fn stored(&self, for_walks: bool) -> Option<&Stored> {
        match &self.db.0 {
            Backend::Stored(stored) if !for_walks || stored.has_incoming() => Some(stored),
            _ => None,
        }
    }

    /// The graph, to be read through a cache.
    pub fn host(&self) -> &dyn HostStore {
        match &self.db.0 {
            Backend::Stored(stored) => &**stored,
            Backend::Host(host) => &***host,
        }
    }

    /// Whether the vertex filter lets walks visit the vertex with this id.
    #[inline]
    pub fn admits_vertex(&self, id: u64) -> Result<bool> {
        let Some(keep) = &self.vertex_filter else { return Ok(true) };
        keep(0, id, id).map_err(|error| error.blame("vertex filter"))
    }
}

#[inline]
fn refuse_unservable(can_head: [bool; 2], heading: Direction, is_pair: bool) -> Result<()> {
    if can_head[heading as usize] || (is_pair && can_head[heading.opposite() as usize]) {
        return Ok(());
    }
    Err(Error::unsupported(match heading {
        Direction::Forward => "the query takes edges backward, and the store has no incoming edges",
        Direction::Backward => "a search back from the targets needs incoming edges, and the store has none",
    }))
}

#[inline]
fn choose_reader(
    options: &Options,
    groups: u64,
    max_length: u64,
    ends: &EndPoints,
    program: &Program,
) -> (Reader, Distances) {
    let (is_walk, is_bounded) = (options.path_mode == PathMode::Walk, max_length != u64::MAX);
    let distances = match is_walk {
        _ if options.cheapest && is_bounded => Distances::Unrelated,
        true => Distances::Exact,
        false if program.survives_shortcuts => Distances::ExactIfApart,
        false => Distances::LowerBounds,
    };
    let reads_all = groups == u64::MAX && options.walks_per_pair.is_none();
    let reader = match is_walk {
        _ if reads_all
            && options.order == Order::Any
            && ends.goal_count().is_none()
            && (is_bounded || !is_walk) =>
        {
            Reader::Interleaved
        }
        _ if groups > 1 || distances == Distances::Unrelated => Reader::Descent,
        true => Reader::AnswerGraph,
        false => Reader::AnswerGraphIfAcyclic,
    };
    (reader, distances)
}
