//! Scratch space: the memory of a finished enumerator, which the database keeps for the next query.
//!
//! A query that takes it over allocates and clears next to nothing, and keeps what the last one
//! worked out about the labels if the automaton is the same.

use std::ops::{Deref, DerefMut};

use super::enumerator::Enumerator;
use crate::error::Result;
use crate::graph::{Backend, Db, Stored};
use crate::plan::{Ends, Given, Labels, Options, Plan};
use crate::query::Nfa;
use crate::search::narrow_goals;
use crate::support::{Alarm, Meter, Shared, share, try_box};

/// A smaller graph keeps nothing, since its queries set up in a microsecond or two.
const LEAST_EDGES: usize = 1 << 14;
/// The most that a database keeps is this, and so much for each vertex and edge.
const BASE_BYTES: usize = 16 << 20;
const BYTES_PER_ITEM: usize = 32;

impl Db {
    /// Frees the scratch space that finished queries have left with the database.
    ///
    /// A graph in memory with 16,384 edges or more keeps at most 16 MiB, and 32 bytes for each
    /// vertex and edge. A query that has a memory budget neither takes nor leaves any.
    pub fn release_scratch(&self) {
        if let Backend::Stored(stored) = &self.0 {
            stored.scratch.clear();
        }
    }
}

#[inline]
fn keeper(db: &Db, has_budget: bool) -> Option<&Stored> {
    match &db.0 {
        Backend::Stored(stored)
            if !has_budget && stored.edge_count() >= LEAST_EDGES && stored.has_incoming() =>
        {
            Some(stored)
        }
        _ => None,
    }
}

/// An enumerator's state, which may have served an earlier query.
pub(super) struct Scratch(Option<Box<Enumerator>>);

impl Scratch {
    pub fn new(meter: &Meter) -> Result<Self> {
        Ok(Self(Some(try_box(|| Ok(Enumerator::new(meter)))?)))
    }

    /// Plans a query, with the database's scratch space if it has any.
    #[inline]
    pub fn plan(db: &Db, nfa: &Nfa, given: Given<'_>, options: &Options) -> Result<(Self, Shared<Plan>)> {
        let mut scratch =
            match keeper(db, options.memory_budget.is_some()).and_then(|stored| stored.scratch.take()) {
                Some(kept) => Self(Some(kept)),
                None => Self::new(&Meter::new(options.memory_budget)?)?,
            };
        let alarm = Alarm::new(options.cancel.as_ref(), options.timeout, options.progress.as_ref())?;
        scratch.meter.restart(alarm.as_ref());
        scratch.meter.poll()?;
        let labels = match scratch.labels.take().filter(|labels| labels.serve(nfa, options)) {
            Some(labels) => labels,
            None => {
                scratch.pairs.forget_labels();
                share(Labels::new(db, nfa, options, &scratch.meter)?)?
            }
        };
        let mut plan = Plan::new(db, labels, given, options, scratch.meter.clone(), alarm)?;
        if matches!(given, Given::Sets(Ends::All, Ends::All)) && plan.program().has_guards() {
            narrow_goals(&mut plan)?;
        }
        Ok((scratch, share(plan)?))
    }

    /// Leaves the memory with the database, unless a clone still shares it.
    #[inline]
    pub fn give_back(&mut self, plan: &Shared<Plan>) {
        let Some(stored) =
            keeper(&plan.db, plan.has_budget).filter(|_| plan.is_unique() && !std::thread::panicking())
        else {
            return;
        };
        let Some(mut enumerator) = self.0.take() else { return };
        enumerator.retire();
        enumerator.meter.restart(None);
        enumerator.labels = plan.labels.is_worth_keeping().then(|| plan.labels.clone());
        let (bytes, items) =
            (enumerator.meter.held(), stored.vertex_count().saturating_add(stored.edge_count()));
        stored.scratch.keep(
            enumerator,
            bytes,
            items.saturating_mul(BYTES_PER_ITEM).saturating_add(BASE_BYTES),
        );
    }
}

impl Deref for Scratch {
    type Target = Enumerator;

    #[inline(always)]
    fn deref(&self) -> &Enumerator {
        self.0.as_deref().expect("it is given back only when the enumerator is dropped")
    }
}

impl DerefMut for Scratch {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Enumerator {
        self.0.as_deref_mut().expect("it is given back only when the enumerator is dropped")
    }
}
