//! A query's account: the memory that it holds, the work that it has done, and its alarm.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock};

use super::alarm::{Alarm, UNITS_PER_POLL};
use super::{Shared, TryClone, count_work, share};
use crate::error::{Error, Result};

/// What an enumerator and its clones have used so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Edges that the search read; one that it read twice counts twice.
    pub edges_scanned: u64,
    /// Pairs of a vertex and an automaton state that the search recorded.
    pub states_reached: u64,
    /// The most memory held at once, with any scratch space taken over from an earlier query.
    pub peak_bytes: u64,
}

struct Account {
    /// Whether there is an alarm. It spares most queries the lock.
    armed: AtomicBool,
    alarm: RwLock<Option<Alarm>>,
    budget: usize,
    held: AtomicUsize,
    peak: AtomicUsize,
    edges_scanned: AtomicU64,
    states_reached: AtomicU64,
}

/// A handle on an account. The default one, for building graphs and automata, allows everything.
#[derive(Clone, Default)]
pub(crate) struct Meter(Option<Shared<Account>>);

impl Meter {
    pub fn new(budget: Option<usize>) -> Result<Self> {
        let account = share(Account {
            armed: AtomicBool::new(false),
            alarm: RwLock::new(None),
            budget: budget.unwrap_or(usize::MAX),
            held: AtomicUsize::new(0),
            peak: AtomicUsize::new(0),
            edges_scanned: AtomicU64::new(0),
            states_reached: AtomicU64::new(0),
        })?;
        Ok(Self(Some(account)))
    }

    /// Clears the statistics and sets the alarm, for a new query. What is held stays held.
    #[inline]
    pub fn restart(&self, alarm: Option<&Alarm>) {
        let Some(account) = &self.0 else { return };
        if alarm.is_some() || account.armed.load(Relaxed) {
            *account.alarm.write().unwrap_or_else(PoisonError::into_inner) = alarm.cloned();
            account.armed.store(alarm.is_some(), Relaxed);
        }
        account.peak.store(account.held.load(Relaxed), Relaxed);
        account.edges_scanned.store(0, Relaxed);
        account.states_reached.store(0, Relaxed);
    }

    /// Whether the query has an alarm.
    pub fn can_stop(&self) -> bool {
        self.0.as_ref().is_some_and(|account| account.armed.load(Relaxed))
    }

    /// Fails if the query must stop. Call it about once in [`Poller::STRIDE`] units of work.
    #[inline]
    pub fn poll(&self) -> Result<()> {
        let Some(account) = &self.0 else { return Ok(()) };
        #[cfg(test)]
        super::probe::poll()?;
        if account.armed.load(Relaxed) { account.poll() } else { Ok(()) }
    }

    /// Charges `bytes`, unless the budget or `allocate` refuses them.
    pub fn charge(&self, bytes: usize, allocate: impl FnOnce() -> Result<()>) -> Result<()> {
        let Some(account) = &self.0 else { return allocate() };
        let budget = account.budget;
        let within = |held: usize| held.checked_add(bytes).filter(|&needed| needed <= budget);
        let held = (account.held.fetch_update(Relaxed, Relaxed, within))
            .map_err(|held| Error::MemoryBudget { needed: held.saturating_add(bytes), budget })?;
        allocate().inspect_err(|_| self.release(bytes))?;
        account.peak.fetch_max(held + bytes, Relaxed);
        Ok(())
    }

    pub fn release(&self, bytes: usize) {
        if let Some(account) = &self.0 {
            account.held.fetch_sub(bytes, Relaxed);
        }
    }

    /// The bytes held now.
    pub fn held(&self) -> usize {
        self.0.as_ref().map_or(0, |account| account.held.load(Relaxed))
    }

    #[inline]
    pub fn record_search(&self, edges_scanned: u64, states_reached: u64) {
        if let Some(account) = &self.0 {
            account.edges_scanned.fetch_add(edges_scanned, Relaxed);
            account.states_reached.fetch_add(states_reached, Relaxed);
        }
    }

    pub fn stats(&self) -> Stats {
        self.0.as_ref().map_or_else(Stats::default, |account| Stats {
            edges_scanned: account.edges_scanned.load(Relaxed),
            states_reached: account.states_reached.load(Relaxed),
            peak_bytes: account.peak.load(Relaxed) as u64,
        })
    }
}

impl Account {
    #[inline(never)]
    fn poll(&self) -> Result<()> {
        let alarm = self.alarm.read().unwrap_or_else(PoisonError::into_inner);
        alarm.as_ref().map_or(Ok(()), |alarm| alarm.poll(UNITS_PER_POLL))
    }
}

/// Memory that is charged to an account for as long as this lives. It is for large structs, which
/// are not in a [`Buf`](super::Buf).
pub(crate) struct Charge(Meter, usize);

impl Charge {
    pub fn new(meter: &Meter, bytes: usize) -> Result<Self> {
        meter.charge(bytes, || Ok(())).map(|()| Self(meter.clone(), bytes))
    }
}

impl TryClone for Charge {
    fn try_clone(&self) -> Result<Self> {
        Self::new(&self.0, self.1)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.0.release(self.1);
    }
}

/// Counts work, and polls a [`Meter`] once in so many units of it.
#[derive(Clone, Default)]
pub(crate) struct Poller {
    meter: Meter,
    spent: usize,
}

impl Poller {
    /// A unit is at most a few cache misses, so polls come well within a millisecond.
    pub const STRIDE: usize = UNITS_PER_POLL;
    /// What a call to the host counts for.
    pub const CALLBACK: usize = 64;

    pub fn new(meter: &Meter) -> Self {
        Self { meter: meter.clone(), spent: 0 }
    }

    pub fn meter(&self) -> &Meter {
        &self.meter
    }

    #[inline(always)]
    pub fn spend(&mut self, units: usize) -> Result<()> {
        count_work(units);
        self.spent += units;
        // A test that plans a fault asks for a poll at every call, so that small cases reach every way out.
        #[cfg(test)]
        let stride = super::probe::stride().unwrap_or(Self::STRIDE);
        #[cfg(not(test))]
        let stride = Self::STRIDE;
        if self.spent >= stride {
            self.spent = 0;
            self.meter.poll()?;
        }
        Ok(())
    }
}
