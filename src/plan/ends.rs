//! The end points of a query, and how they divide into units of work.
//!
//! The *origins* are the end from which searches start: the sources, unless the roles are mirrored.
//! The other end's vertices are the *goals*.

use std::ops::{Deref, Range};

use crate::error::{Error, Result};
use crate::graph::{Db, Direction};
use crate::support::{Buf, Meter, Poller, sort_by_key};

/// The vertices at one end of the walks.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Ends<'a> {
    /// Every vertex.
    All,
    /// These, in any order; repeats count once.
    Only(&'a [u64]),
}

/// Sorted, distinct vertex ids. A single one needs no allocation.
pub(crate) enum Ids {
    One(u64),
    Many(Buf<u64>),
}

impl Deref for Ids {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Self::One(id) => std::slice::from_ref(id),
            Self::Many(ids) => ids,
        }
    }
}

/// The end points as the caller gave them.
#[derive(Clone, Copy)]
pub(crate) enum Given<'a> {
    Sets(Ends<'a>, Ends<'a>),
    List(&'a [u64], &'a [u64]),
}

pub(crate) enum EndPoints {
    /// Every origin with every goal; `None` is all vertices. Each origin is a unit.
    Sets { origins: Ids, goals: Option<Ids> },
    /// Pairs, by their place. Each `window` of places is a unit, within which pairs share work.
    List { sources: Buf<u64>, targets: Buf<u64>, window: usize },
}

impl EndPoints {
    /// Checks the vertices, and chooses the heading: forward if the origins are the sources.
    /// `check` may refuse the heading before all vertices are listed.
    #[inline]
    pub fn new(
        db: &Db,
        given: Given<'_>,
        wants_walks: bool,
        meter: &Meter,
        check: impl FnOnce(Direction, bool) -> Result<()>,
    ) -> Result<(Self, Direction)> {
        let (sources, targets) = match given {
            Given::Sets(sources, targets) => {
                (checked_set(db, sources, meter)?, checked_set(db, targets, meter)?)
            }
            Given::List(sources, targets) => {
                if sources.len() != targets.len() {
                    return Err(Error::invalid(
                        "there are {} targets for {} sources",
                        [targets.len() as u64, sources.len() as u64],
                    ));
                }
                let (sources, targets) = (checked(db, sources, meter)?, checked(db, targets, meter)?);
                check(Direction::Forward, true)?;
                // A window keeps the answer graphs of all its pairs, so it is smaller when walks are wanted.
                let window = if wants_walks { 1 << 8 } else { 1 << 16 };
                return Ok((Self::List { sources, targets, window }, Direction::Forward));
            }
        };
        let heading = match (sources.as_deref(), targets.as_deref()) {
            (None, Some(_)) | (Some([_, _, ..]), Some([_])) => Direction::Backward,
            _ => Direction::Forward,
        };
        let (origins, goals) = heading.orient(sources, targets);
        check(heading, matches!(goals, Some(Ids::One(_))))?;
        let origins = match origins {
            _ if goals.as_ref().is_some_and(|goals| goals.is_empty()) && origins.is_some() => {
                Ids::Many(Buf::new(meter))
            }
            Some(origins) => origins,
            None => sorted_set(db.list_vertices(meter)?)?,
        };
        Ok((Self::Sets { origins, goals }, heading))
    }

    #[inline]
    pub fn unit_count(&self) -> usize {
        match self {
            Self::Sets { origins, .. } => origins.len(),
            Self::List { sources, window, .. } => sources.len().div_ceil(*window),
        }
    }

    /// The places of a list's unit. Sets have none.
    pub fn places(&self, unit: usize) -> Range<usize> {
        match self {
            Self::Sets { .. } => 0..0,
            Self::List { sources, window, .. } => unit * window..sources.len().min((unit + 1) * window),
        }
    }

    /// The first unit that may hold this pair.
    pub fn unit_of(&self, origin: u64, goal: u64) -> Option<usize> {
        match self {
            Self::Sets { origins, .. } => origins.binary_search(&origin).ok(),
            Self::List { sources, targets, window } => {
                Some(sources.iter().zip(targets.iter()).position(|ends| ends == (&origin, &goal))? / window)
            }
        }
    }

    /// How many goals each origin has; `None` is all vertices.
    #[inline]
    pub fn goal_count(&self) -> Option<usize> {
        match self {
            Self::Sets { goals, .. } => goals.as_deref().map(<[u64]>::len),
            Self::List { .. } => Some(1),
        }
    }
}

fn checked(db: &Db, given: &[u64], meter: &Meter) -> Result<Buf<u64>> {
    let (mut ids, mut poller) = (Buf::new(meter), Poller::new(meter));
    for &id in given {
        poller.spend(db.lookup_work())?;
        db.check_vertex(id)?;
    }
    ids.assign(given)?;
    Ok(ids)
}

#[inline]
fn checked_set(db: &Db, ends: Ends<'_>, meter: &Meter) -> Result<Option<Ids>> {
    match ends {
        Ends::All => Ok(None),
        Ends::Only(&[id]) => db.check_vertex(id).map(|()| Some(Ids::One(id))),
        Ends::Only(given) => sorted_set(checked(db, given, meter)?).map(Some),
    }
}

fn sorted_set(mut ids: Buf<u64>) -> Result<Ids> {
    let mut poller = Poller::new(ids.meter());
    sort_by_key(&mut ids, |&id| id, &mut poller)?;
    ids.dedup_by(|id, kept| id == kept);
    Ok(if let [id] = *ids { Ids::One(id) } else { Ids::Many(ids) })
}
