//! Graph × automaton → distances: the paper's Annotate, for every mode and store.
//!
//! A search has two sides, one heading forward from the source and one backward from the target.
//! Each settles (vertex, state) pairs a level at a time, a level being all those at one distance,
//! and links each to the edges by which it was reached at that distance. A pair query grows both
//! sides until edges cross from one to the other. With many goals only one side grows, and only as
//! far as the caller reads.

mod agenda;
mod alphabet;
mod cells;
mod letters;
mod levels;
mod meeting;
mod query;
mod saturation;
mod scan;
mod scanner;
mod side;
mod two_way;
mod visitors;

use letters::Letters;

pub use query::Ends;
pub(crate) use query::Query;
pub(crate) use side::Link;
use side::Side;

use crate::error::{Cause, Error, Result};
use crate::graph::Direction;
use crate::query::States;
use crate::support::{Buf, Shared, sort_by_key, try_clone};
use meeting::{Crossing, Meeting};
use query::Goals;
use scanner::Scanner;

/// A goal that the search has reached.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub id: u64,
    pub distance: u64,
}

/// The search from one origin. After a failure it is of no further use.
pub(crate) struct Search {
    query: Shared<Query>,
    scanner: Scanner,
    /// Heads away from the origin.
    near: Side,
    /// Heads back from the goal, if there is just one.
    far: Side,
    meeting: Meeting,
    /// Nearest first, then by id.
    found: Buf<Found>,
    /// How many of the near side's entries have been looked through for goals.
    examined: usize,
    done: bool,
}

try_clone!(Search { scanner, near, far, meeting, found, examined, done; query });

impl Search {
    /// Starts from the vertex with id `origin`. Without `links`, it finds only distances.
    pub fn new(query: &Shared<Query>, origin: u64, links: bool) -> Result<Self> {
        let mut search = Self {
            query: query.clone(),
            scanner: Scanner::new(query),
            near: Side::new(query, query.heading, links),
            far: Side::new(query, query.heading.opposite(), links),
            meeting: Meeting::new(&query.meter, links),
            found: Buf::new(&query.meter),
            examined: 0,
            done: true,
        };
        let Some(origin) = query.admitted_key(origin)? else { return Ok(search) };
        if let Goals::One(id) = query.goals {
            if let Some(goal) = query.admitted_key(id)?
                && let Some(distance) = search.meet(origin, goal)?
            {
                search.report(id, distance)?;
            }
        } else {
            search.done = false;
            search.start(Which::Near, origin)?;
            search.report_level()?;
        }
        Ok(search)
    }

    pub fn query(&self) -> &Query {
        &self.query
    }

    #[inline]
    pub fn side(&self, which: Which) -> &Side {
        which.orient(&self.near, &self.far).0
    }

    pub fn letters(&self) -> &Letters {
        self.scanner.letters()
    }

    /// The edges from the near side to the far one that lie on an optimal walk.
    pub fn crossings(&self) -> &[Crossing] {
        self.meeting.crossings()
    }

    /// The goals reached so far.
    #[inline]
    pub fn found(&self) -> &[Found] {
        &self.found
    }

    #[inline]
    pub fn is_done(&self) -> bool {
        self.done
    }

    /// Searches on until `enough` holds, or there is no more to find.
    pub fn extend_until(&mut self, enough: impl Fn(&Self) -> bool) -> Result<()> {
        while !self.done && !enough(self) {
            self.done = !self.advance()?;
            self.report_level()?;
        }
        Ok(())
    }

    /// Where the vertex with this id stands among those found so far.
    pub fn position_of(&self, id: u64) -> Option<usize> {
        if let [only] = *self.found {
            return (only.id == id).then_some(0);
        }
        let distance = self.near.distance_to(self.query.db.vertex_key(id)?, self.goal_states())?;
        self.found.binary_search_by_key(&(distance, id), |found| (found.distance.into(), found.id)).ok()
    }

    /// The states in which the near side's runs end.
    pub fn goal_states(&self) -> States {
        self.query.program().seeds[self.query.heading.opposite() as usize]
    }

    /// Adds the goals that the latest level was the first to reach.
    fn report_level(&mut self) -> Result<()> {
        let (before, goal, distance) = (self.found.len(), self.goal_states(), self.near.reach());
        for index in self.examined..self.near.entries().len() {
            self.scanner.pace().spend(1)?;
            if self.near.is_first_with(index, goal) {
                let id = self.query.db.vertex_id(self.near.entries()[index].vertex);
                if self.query.goals.contains(id) {
                    self.report(id, distance)?;
                }
            }
        }
        self.examined = self.near.entries().len();
        self.done |= matches!(&self.query.goals, Goals::Some(ids) if ids.len() == self.found.len());
        sort_by_key(&mut self.found[before..], |found| found.id, self.scanner.pace())
    }

    #[inline]
    fn report(&mut self, id: u64, distance: u128) -> Result<()> {
        let template = match self.query.heading {
            Direction::Forward => "the cost of the cheapest walk to vertex {} overflows 64 bits",
            Direction::Backward => "the cost of the cheapest walk from vertex {} overflows 64 bits",
        };
        let distance = u64::try_from(distance).map_err(|_| Error::Overflow(Cause::new(template, [id])))?;
        self.found.push(Found { id, distance })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Which {
    Near,
    Far,
}

impl Which {
    /// This side's value first.
    fn orient<T>(self, near: T, far: T) -> (T, T) {
        if self == Self::Near { (near, far) } else { (far, near) }
    }
}
