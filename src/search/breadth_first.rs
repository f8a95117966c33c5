//! The kernel for lengths: one level of breadth-first search, from the frontier outwards.
//!
//! The loop over edges has no branch that depends on the graph. It writes each neighbour to a
//! buffer of candidates, and keeps it there only if its bits show something new. Every hundred or
//! so candidates are then checked against the other side and marked. Once an edge reaches the
//! other side, the level is the last: it is undone, and only its crossing edges are collected.
//!
//! While a side grows fast, most of its work is in the last level. So it first looks for crossing
//! edges alone, which is much cheaper than marking, and marks the level only if it finds none.

use super::Wanted;
use super::alphabet::Step;
use super::gather::{Gatherer, MOST_GATHERED};
use super::links::{Collect, Link};
use super::pass::Pass;
use super::product::Product;
use super::scan::Scan;
use super::side::{Layer, Side};
use super::table::{Bits, Entry, Table};
use super::visitor::{Neighbour, STRETCH, Stretch, Visitor};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::Plan;
use crate::support::{Buf, NONE, bits};

/// Candidates are marked once there are this many.
const FLUSH: usize = 96;
pub(super) const CANDIDATES: usize = (FLUSH + MOST_GATHERED).next_power_of_two();
const _: () = assert!(STRETCH <= MOST_GATHERED);

/// The other side, and what to keep of the edges that reach it.
pub(super) struct Lookout<'a> {
    pub other: &'a Side,
    pub wanted: Wanted,
    pub crossings: &'a mut Buf<Link>,
}

struct Grow<'a> {
    layer: &'a mut Layer,
    other: Option<&'a Table>,
    candidates: &'a mut [Entry; CANDIDATES],
    len: usize,
    vertex_count: usize,
    is_only_layer: bool,
    /// The first of the entries being read, and the first whose candidates are not all marked.
    current: usize,
    unmarked: usize,
    has_met: bool,
}

/// Keeps as candidates the entries that have something new.
struct NewEntries<'a> {
    bits: Bits<'a>,
    candidates: &'a mut [Entry; CANDIDATES],
    len: usize,
}

impl NewEntries<'_> {
    #[inline(always)]
    fn add(&mut self, Entry { vertex, mask }: Entry) {
        let mask = mask & !self.bits.unmasked(vertex);
        self.candidates[self.len % CANDIDATES] = Entry { vertex, mask };
        self.len += usize::from(mask != 0);
    }
}

impl Grow<'_> {
    /// Lends `job` a list of new entries, to which it adds the entries that edges lead to.
    #[inline(always)]
    fn add_candidates(&mut self, job: impl FnOnce(&mut NewEntries<'_>) -> Result<()>) -> Result<()> {
        let mut new =
            NewEntries { bits: self.layer.table.bits(), candidates: self.candidates, len: self.len };
        job(&mut new)?;
        self.len = new.len;
        if self.len >= FLUSH { self.flush() } else { Ok(()) }
    }

    #[inline(never)]
    fn flush(&mut self) -> Result<()> {
        let candidates = &mut self.candidates[..std::mem::take(&mut self.len)];
        self.has_met |= match self.other {
            Some(other) if other.is_dense() => {
                let bits = other.bits();
                candidates.iter().fold(0, |shared, entry| shared | bits.unmasked(entry.vertex) & entry.mask)
                    != 0
            }
            Some(other) => candidates.iter().any(|entry| other.states(entry.vertex) & entry.mask != 0),
            None => false,
        };
        if self.has_met {
            return Ok(());
        }
        self.unmarked = self.current;
        self.layer.table.cover(self.vertex_count, self.is_only_layer)?;
        let kept = self.layer.table.insert_all(candidates)?;
        self.layer.entries.reserve_tightly(kept)?;
        self.layer.entries.extend_from_slice(&candidates[..kept])
    }
}

impl Visitor for Grow<'_> {
    fn wants(&self, neighbour: Vertex, next: u32) -> bool {
        !self.has_met && next & !self.layer.table.states(neighbour) != 0
    }

    #[inline(always)]
    fn visit<N: Neighbour>(
        &mut self,
        _: &Stretch<'_>,
        neighbours: &[N],
        mut step_of: impl FnMut(usize) -> Result<Step>,
    ) -> Result<()> {
        self.add_candidates(
            #[inline(always)]
            |new| {
                for (index, neighbour) in neighbours.iter().enumerate() {
                    new.add(Entry { vertex: neighbour.vertex(), mask: step_of(index)?.next });
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn has_enough(&self) -> bool {
        self.has_met
    }
}

impl Pass<'_> {
    #[inline(never)]
    fn grow(self, scan: &mut Scan<'_>, grow: &mut Grow<'_>) -> Result<()> {
        let ((mut at, end), mut gatherer) = (grow.layer.frontier, Gatherer::default());
        while at < end && !grow.has_met {
            grow.current = at;
            let gathered = gatherer.steps(scan, self, &grow.layer.entries[at..end])?;
            grow.add_candidates(|new| {
                gathered.for_each(|entry, _| new.add(entry));
                Ok(())
            })?;
            for index in bits(gathered.left_out) {
                self.read(scan, grow.layer.entries[at + index as usize], grow)?;
            }
            at += gathered.entry_count;
        }
        if grow.has_met { Ok(()) } else { grow.flush() }
    }

    /// Collects the edges from `entries` into what `other` has reached.
    fn probe(
        self,
        scan: &mut Scan<'_>,
        entries: &[Entry],
        other: &Table,
        lookout: &mut Lookout<'_>,
    ) -> Result<()> {
        if other.is_dense() {
            let (bits, all) = (other.bits(), u32::MAX >> (32 - other.words().1));
            self.probe_with(scan, entries, other, lookout, move |vertex| bits.unmasked(vertex) & all != 0)
        } else {
            // Most of a host's neighbours have no index, which spares them the hash table.
            self.probe_with(
                scan,
                entries,
                other,
                lookout,
                #[inline(always)]
                |vertex| vertex.0 != NONE && other.states(vertex) != 0,
            )
        }
    }

    #[inline(never)]
    fn probe_with(
        self,
        scan: &mut Scan<'_>,
        mut entries: &[Entry],
        other: &Table,
        lookout: &mut Lookout<'_>,
        may_lead_to: impl Fn(Vertex) -> bool,
    ) -> Result<()> {
        let mut collect = Collect {
            may_lead_to,
            accepts: |vertex, next, _| other.states(vertex) & next != 0,
            costs: false,
            links: lookout.crossings,
            first_only: lookout.wanted != Wanted::AllWalks,
        };
        let mut gatherer = Gatherer::default();
        while !entries.is_empty() && !collect.has_enough() {
            let gathered = gatherer.edges(scan, self, entries)?;
            // Few edges reach the other side, so their rows are simply read again.
            let mut to_read = gathered.left_out;
            gathered.for_each(|entry, owner| {
                if (collect.may_lead_to)(entry.vertex) {
                    std::hint::cold_path();
                    to_read |= 1 << (owner % 64);
                }
            });
            bits(to_read).try_for_each(|index| self.read(scan, entries[index as usize], &mut collect))?;
            entries = &entries[gathered.entry_count..];
        }
        Ok(())
    }
}

impl Side {
    /// Settles the next level, unless an edge reaches the other side. Says whether one did.
    #[inline]
    pub(super) fn expand(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        candidates: &mut [Entry; CANDIDATES],
        mut lookout: Option<Lookout<'_>>,
    ) -> Result<bool> {
        product.fetch_unnumbered(plan, self.heading, || self.frontier())?;
        if let Some(looking) = &mut lookout
            && (self.looks_first(looking.other, product, plan) || product.find_neighbours()?)
        {
            if self.find_crossings(product, plan, looking)? {
                return Ok(true);
            }
            lookout = None;
        }
        product.number_neighbours()?;
        let (program, vertex_count) = (plan.program(), product.vertex_count(plan));
        let (mut has_met, heading) = (false, self.heading);
        let scanned = product.scan(plan, heading, |scan| {
            for &index in self.active.iter() {
                let layer = &mut self.layers[index as usize];
                let other = lookout.as_ref().and_then(|lookout| lookout.other.table(layer.block));
                Pass::for_each(scan, layer.block, |scan, pass| {
                    let mut from = layer.frontier.0;
                    if !has_met {
                        let is_only_layer = program.blocks.len() == 1;
                        let mut grow = Grow {
                            layer,
                            other,
                            candidates,
                            len: 0,
                            vertex_count,
                            is_only_layer,
                            current: from,
                            unmarked: from,
                            has_met,
                        };
                        pass.grow(scan, &mut grow)?;
                        (has_met, from) = (grow.has_met, grow.unmarked);
                    }
                    if let (true, Some(other), Some(lookout)) = (has_met, other, &mut lookout)
                        && lookout.wanted != Wanted::Distances
                    {
                        pass.probe(scan, &layer.entries[from..layer.frontier.1], other, lookout)?;
                    }
                    Ok(())
                })?;
                if !layer.next_level().is_empty() {
                    self.growing.push(index)?;
                }
            }
            Ok(scan.scanned)
        })?;
        if has_met {
            // The other side will be replaced, and this one may then go on from the same frontier.
            self.is_half_grown = true;
            return Ok(true);
        }
        self.finish_level(product, plan, scanned).map(|()| false)
    }

    /// Whether it grows fast, as in a random graph. There, the sides would have met by the time that
    /// the product of their work passes the number of edges. If they have not, many levels may follow.
    #[inline]
    fn looks_first(&self, other: &Side, product: &Product, plan: &Plan) -> bool {
        self.frontier_work.is_some_and(|work| work / 2 >= self.work)
            && product
                .stored(plan)
                .is_some_and(|stored| self.work.saturating_mul(other.work) <= stored.edge_count() as u64)
    }

    /// Collects the edges from the frontier to the other side, and says whether there are any.
    #[inline]
    fn find_crossings(&self, product: &mut Product, plan: &Plan, lookout: &mut Lookout<'_>) -> Result<bool> {
        product.scan(plan, self.heading, |scan| {
            for layer in self.active.iter().map(|&index| &self.layers[index as usize]) {
                if let Some(other) = lookout.other.table(layer.block) {
                    Pass::for_each(scan, layer.block, |scan, pass| {
                        pass.probe(scan, layer.frontier(), other, lookout)
                    })?;
                }
            }
            if lookout.crossings.is_empty() {
                // Marking the level counts these edges.
                scan.scanned = 0;
            }
            Ok(!lookout.crossings.is_empty())
        })
    }
}
