//! The kernel for many origins: one breadth-first search that carries a bit for each of 64 (Then
//! and others, "The More the Merrier"). Where their frontiers overlap, a row is read once for all.
//!
//! It finds distances alone. Each level's arrivals are transposed, 64 vertices at a time, and filed
//! under their origins, so that one origin's vertices can then be read off in order.

use std::mem::MaybeUninit;

use super::alphabet::Step;
use super::gather::Gatherer;
use super::pass::Pass;
use super::product::Product;
use super::scan::Scan;
use super::side::Side;
use super::table::Entry;
use super::visitor::{Neighbour, Stretch, Visitor};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::Plan;
use crate::support::{Buf, Meter, Poller, bits, try_clone};

pub(crate) const BATCH: usize = u64::BITS as usize;

/// Some of 64 consecutive vertices.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Arrivals {
    first: u32,
    bits: u64,
}

pub(crate) struct ManyOrigins {
    /// By vertex and state, a bit for each origin: that has reached it, and that an edge from the
    /// latest level brings.
    seen: Buf<u64>,
    next: Buf<u64>,
    /// The nodes of the latest level, and for each the origins that reached it then.
    frontier: Buf<Entry>,
    frontier_origins: Buf<u64>,
    /// By origin: the vertices that it reaches, level by level.
    arrivals: Buf<Buf<Arrivals>>,
    /// By level, then by origin: where the level ends in its `arrivals`.
    level_ends: Buf<[u32; BATCH]>,
}

try_clone!(ManyOrigins { seen, next, frontier, frontier_origins, arrivals, level_ends });

struct Spread<'a> {
    next: &'a mut [u64],
    shift: u32,
    origins: u64,
}

/// Adds `origins` to the words of `next` for the nodes of `entry`.
#[inline(always)]
fn bring(next: &mut [u64], shift: u32, Entry { vertex, mask }: Entry, origins: u64) {
    let mut add = |bit: u32, origins: u64| {
        next.get_mut(((vertex.0 as usize) << shift) + bit as usize).map_or((), |word| *word |= origins)
    };
    // With two states at most, adding nothing is faster than asking whether there is anything to add.
    let if_reached = |bit: u32| origins * u64::from(mask >> bit & 1);
    match shift {
        0 => add(0, if_reached(0)),
        1 => (0..2).for_each(|bit| add(bit, if_reached(bit))),
        _ => bits(mask).for_each(|bit| add(bit, origins)),
    }
}

impl Visitor for Spread<'_> {
    fn wants(&self, _: Vertex, _: u32) -> bool {
        true
    }

    #[inline(always)]
    fn visit<N: Neighbour>(
        &mut self,
        _: &Stretch<'_>,
        neighbours: &[N],
        mut step_of: impl FnMut(usize) -> Result<Step>,
    ) -> Result<()> {
        let (next, shift, origins) = (&mut *self.next, self.shift, self.origins);
        for (index, neighbour) in neighbours.iter().enumerate() {
            bring(next, shift, Entry { vertex: neighbour.vertex(), mask: step_of(index)?.next }, origins);
        }
        Ok(())
    }
}

impl ManyOrigins {
    pub fn new(meter: &Meter) -> Self {
        Self {
            seen: Buf::new(meter),
            frontier: Buf::new(meter),
            frontier_origins: Buf::new(meter),
            next: Buf::new(meter),
            arrivals: Buf::new(meter),
            level_ends: Buf::new(meter),
        }
    }

    /// Whether the kernel can run this plan. It needs a stored graph and one block without ε-moves.
    pub fn serves(product: &Product, plan: &Plan) -> bool {
        let program = plan.program();
        product.stored(plan).is_some()
            && program.blocks.len() == 1
            && !program.has_epsilons()
            && !plan.consults_host
            && program.width() <= 8
    }

    /// Whether it beats separate searches that are each like `sample`, which found so many goals.
    /// They must overlap, and read more edges than this kernel's passes over all nodes cost.
    pub fn pays(product: &Product, plan: &Plan, sample: &Side, goals: usize) -> bool {
        let vertex_count = product.vertex_count(plan);
        let passes =
            (vertex_count as u64 * u64::from(plan.program().width())).saturating_mul(sample.radius());
        goals * 16 >= vertex_count
            && sample.radius() <= 128
            && sample.work.saturating_mul(BATCH as u64) >= passes
    }

    /// Searches from the vertices with these ids, of which there are at most [`BATCH`].
    pub fn run(&mut self, product: &mut Product, plan: &Plan, origins: &[u64]) -> Result<()> {
        let (program, shift) = (plan.program(), plan.program().width().trailing_zeros());
        for words in [&mut self.seen, &mut self.next] {
            words.clear();
            words.lengthen(product.vertex_count(plan) << shift, 0)?;
        }
        while self.arrivals.len() < BATCH {
            self.arrivals.push(Buf::new(&plan.meter))?;
        }
        self.arrivals.iter_mut().for_each(Buf::clear);
        self.level_ends.clear();
        for (origin, &id) in origins.iter().enumerate() {
            let place = (product.vertex(plan, id)?.0 as usize) << shift;
            for bit in bits(program.seeds[plan.heading as usize].mask) {
                self.next.get_mut(place + bit as usize).into_iter().for_each(|word| *word |= 1 << origin);
            }
        }
        for distance in 0.. {
            self.take_level(plan, &mut product.poller)?;
            product.states_reached += self.frontier.len() as u64;
            if self.frontier.is_empty() || distance == plan.max_length {
                break;
            }
            product.scan(plan, plan.heading, |scan| {
                Pass::for_each(scan, 0, |scan, pass| self.spread(scan, pass, shift))
            })?;
        }
        product.report();
        Ok(())
    }

    /// Brings the frontier's origins over the edges of one block of rows.
    #[inline(never)]
    fn spread(&mut self, scan: &mut Scan<'_>, pass: Pass<'_>, shift: u32) -> Result<()> {
        let (next, mut entries, mut origins) = (&mut *self.next, &*self.frontier, &*self.frontier_origins);
        let mut gatherer = Gatherer::default();
        while !entries.is_empty() {
            let gathered = gatherer.steps(scan, pass, entries)?;
            gathered.for_each(|entry, owner| bring(next, shift, entry, origins[owner]));
            for index in bits(gathered.left_out).map(|index| index as usize) {
                pass.read(scan, entries[index], &mut Spread { next, shift, origins: origins[index] })?;
            }
            (entries, origins) = (&entries[gathered.entry_count..], &origins[gathered.entry_count..]);
        }
        Ok(())
    }

    /// Makes a frontier of what is new in `next`, and records the vertices that reach a final state.
    fn take_level(&mut self, plan: &Plan, poller: &mut Poller) -> Result<()> {
        let (shift, finals) = (
            plan.program().width().trailing_zeros(),
            plan.program().seeds[plan.heading.opposite() as usize].mask,
        );
        self.frontier.clear();
        self.frontier_origins.clear();
        let chunks = self.next.chunks_mut(BATCH << shift).zip(self.seen.chunks_mut(BATCH << shift));
        for ((next, seen), first) in chunks.zip((0..).step_by(BATCH)) {
            poller.spend(next.len() / 4)?;
            // By vertex, the origins that have come to a final state. Then the same by origin.
            let (mut square, mut origins) = ([0; BATCH], 0);
            for part in (0..next.len()).step_by(BATCH) {
                let mut fresh = 0_u64;
                for (at, (next, seen)) in next[part..].iter_mut().zip(&seen[part..]).take(BATCH).enumerate() {
                    *next &= !seen;
                    fresh |= u64::from(*next != 0) << at;
                }
                for at in bits(fresh).map(|offset| part + offset as usize) {
                    let (vertex, bit, new) =
                        (at >> shift, at as u32 & ((1 << shift) - 1), std::mem::take(&mut next[at]));
                    if finals >> bit & 1 == 1 {
                        let before = bits(finals & !(1 << bit))
                            .fold(0, |all, other| all | seen[vertex << shift | other as usize]);
                        square[vertex % BATCH] |= new & !before;
                        origins |= new & !before;
                    }
                    seen[at] |= new;
                    self.frontier.push(Entry { vertex: Vertex(first + vertex as u32), mask: 1 << bit })?;
                    self.frontier_origins.push(new)?;
                }
            }
            if origins != 0 {
                transpose(&mut square);
            }
            for origin in bits(origins).map(|origin| origin as usize) {
                self.arrivals[origin].push(Arrivals { first, bits: square[origin] })?;
            }
        }
        self.level_ends.push(std::array::from_fn(|origin| self.arrivals[origin].len() as u32))
    }

    pub fn level_count(&self) -> usize {
        self.level_ends.len()
    }

    /// Appends the vertices that are at this distance from one origin, by index.
    pub fn list(
        &self,
        origin: usize,
        level: usize,
        vertices: &mut Buf<Vertex>,
        poller: &mut Poller,
    ) -> Result<()> {
        let start = level.checked_sub(1).map_or(0, |before| self.level_ends[before][origin]);
        for chunk in self.arrivals[origin][start as usize..self.level_ends[level][origin] as usize].chunks(16)
        {
            let (mut listed, mut len) = ([MaybeUninit::uninit(); 16 * BATCH + 8], 0);
            for &Arrivals { first, mut bits } in chunk {
                let end = len + bits.count_ones() as usize;
                // Eight at a time, whether or not there are so many, since a loop's end is hard to predict.
                while len < end {
                    for place in &mut listed[len..len + 8] {
                        place.write(Vertex(first.wrapping_add((bits | 1 << 63).trailing_zeros())));
                        bits &= bits.wrapping_sub(1);
                    }
                    len += 8;
                }
                len = end;
            }
            poller.spend(1 + len / 4)?;
            // SAFETY: every item before `len` has been written.
            vertices.extend_from_slice(unsafe { listed[..len].assume_init_ref() })?;
        }
        Ok(())
    }
}

/// Transposes a square of bits, by swapping ever smaller squares across the diagonal.
fn transpose(rows: &mut [u64; BATCH]) {
    #[inline(always)]
    fn swap<const SIZE: usize>(rows: &mut [u64; BATCH], mask: u64) {
        for pair in rows.chunks_exact_mut(2 * SIZE) {
            let (upper, lower) = pair.split_at_mut(SIZE);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differing = (*upper >> SIZE ^ *lower) & mask;
                (*upper, *lower) = (*upper ^ differing << SIZE, *lower ^ differing);
            }
        }
    }
    swap::<32>(rows, 0x0000_0000_ffff_ffff);
    swap::<16>(rows, 0x0000_ffff_0000_ffff);
    swap::<8>(rows, 0x00ff_00ff_00ff_00ff);
    swap::<4>(rows, 0x0f0f_0f0f_0f0f_0f0f);
    swap::<2>(rows, 0x3333_3333_3333_3333);
    swap::<1>(rows, 0x5555_5555_5555_5555);
}
