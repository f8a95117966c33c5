//! The kernel for many origins: one breadth-first search that carries a bit for each of 64 (Then
//! and others, "The More the Merrier"). Where their frontiers overlap, a row is read once for all.
//!
//! It finds distances alone. Each level's arrivals are stored in blocks of 64 vertices, transposed,
//! so that one origin's vertices can then be read off in order.

use super::alphabet::Step;
use super::product::Product;
use super::scan::{Neighbour, Stretch, Visitor};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::Plan;
use crate::query::States;
use crate::support::{Buf, Meter, Pace, bits, try_clone};

pub(crate) const BATCH: usize = u64::BITS as usize;

/// Up to 64 vertices of one level.
#[derive(Clone, Copy)]
struct Block {
    distance: u64,
    vertices: [Vertex; BATCH],
    /// By origin: a bit for each vertex that is at this distance from it.
    origins: [u64; BATCH],
}

pub(crate) struct ManyOrigins {
    /// By vertex and state, a bit for each origin: that has reached it, that reached it in the
    /// latest level, and that an edge from that level brings.
    seen: Buf<u64>,
    frontier: Buf<(Vertex, u32, u64)>,
    next: Buf<u64>,
    blocks: Buf<Block>,
}

try_clone!(ManyOrigins { seen, frontier, next, blocks });

struct Spread<'a> {
    next: &'a mut [u64],
    shift: u32,
    origins: u64,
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
            let (place, states) = ((neighbour.vertex().0 as usize) << shift, step_of(index)?.next);
            let mut add = |bit: u32| next.get_mut(place + bit as usize).map_or((), |word| *word |= origins);
            if states.is_power_of_two() { add(states.trailing_zeros()) } else { bits(states).for_each(add) }
        }
        Ok(())
    }
}

impl ManyOrigins {
    pub fn new(meter: &Meter) -> Self {
        Self {
            seen: Buf::new(meter),
            frontier: Buf::new(meter),
            next: Buf::new(meter),
            blocks: Buf::new(meter),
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

    /// Searches from the vertices with these ids, of which there are at most [`BATCH`].
    pub fn run(&mut self, product: &mut Product, plan: &Plan, origins: &[u64]) -> Result<()> {
        let (program, shift) = (plan.program(), plan.program().width().trailing_zeros());
        for words in [&mut self.seen, &mut self.next] {
            words.clear();
            words.lengthen(product.vertex_count(plan) << shift, 0)?;
        }
        self.blocks.clear();
        for (origin, &id) in origins.iter().enumerate() {
            let place = (product.vertex(plan, id)?.0 as usize) << shift;
            for bit in bits(program.seeds[plan.heading as usize].mask) {
                self.next.get_mut(place + bit as usize).into_iter().for_each(|word| *word |= 1 << origin);
            }
        }
        for distance in 0.. {
            self.take_level(plan, distance, &mut product.pace)?;
            product.states_reached += self.frontier.len() as u64;
            if self.frontier.is_empty() || distance == plan.max_length {
                break;
            }
            product.scan(plan, plan.heading, |scan| {
                self.frontier.iter().try_for_each(|&(vertex, mask, origins)| {
                    scan.read(
                        vertex,
                        States { block: 0, mask },
                        &mut Spread { next: &mut self.next, shift, origins },
                    )
                })
            })?;
        }
        product.report();
        Ok(())
    }

    /// Makes a frontier of what is new in `next`, and records the vertices that reach a final state.
    fn take_level(&mut self, plan: &Plan, distance: u64, pace: &mut Pace) -> Result<()> {
        let (width, finals) =
            (plan.program().width() as usize, plan.program().seeds[plan.heading.opposite() as usize].mask);
        let empty = Block { distance, vertices: [Vertex(0); BATCH], origins: [0; BATCH] };
        let (mut block, mut len) = (empty, 0);
        self.frontier.clear();
        for (chunk, (next, seen)) in self.next.chunks_mut(BATCH).zip(self.seen.chunks_mut(BATCH)).enumerate()
        {
            pace.spend(BATCH / 4)?;
            let mut arrivals = 0;
            for (at, (next, seen)) in next.iter_mut().zip(seen.iter()).enumerate() {
                *next &= !seen;
                arrivals |= u64::from(*next != 0) << at;
            }
            while arrivals != 0 {
                let first = arrivals.trailing_zeros() as usize & !(width - 1);
                let (vertex, mut before, mut now) =
                    (Vertex(((chunk * BATCH + first) >> width.trailing_zeros()) as u32), 0, 0);
                for bit in 0..width {
                    let new = std::mem::take(&mut next[first + bit]);
                    if finals >> bit & 1 == 1 {
                        (before, now) = (before | seen[first + bit], now | new);
                    }
                    seen[first + bit] |= new;
                    if new != 0 {
                        self.frontier.push((vertex, 1 << bit, new))?;
                    }
                }
                arrivals &= !(u64::MAX >> (64 - width) << first);
                (block.vertices[len], block.origins[len]) = (vertex, now & !before);
                len += usize::from(now & !before != 0);
                if len == BATCH {
                    transpose(&mut block.origins);
                    self.blocks.push(block)?;
                    len = 0;
                }
            }
        }
        if len > 0 {
            block.origins[len..].fill(0);
            transpose(&mut block.origins);
            self.blocks.push(block)?;
        }
        Ok(())
    }

    /// The vertices that one origin reaches, nearest first and then by index, a few at a time.
    #[inline]
    pub fn reached(
        &self,
        origin: usize,
    ) -> impl Iterator<Item = (u64, impl ExactSizeIterator<Item = Vertex>)> {
        self.blocks.iter().filter(move |block| block.origins[origin] != 0).map(move |block| {
            let mut left = block.origins[origin];
            let vertices = (0..left.count_ones()).map(move |_| {
                let at = left.trailing_zeros() as usize % BATCH;
                left &= left.wrapping_sub(1);
                block.vertices[at]
            });
            (block.distance, vertices)
        })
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
