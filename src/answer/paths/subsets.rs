//! The graph that a descent runs on: the product, determinised as far as it is visited.
//!
//! A *subset* is a vertex with a set of states. Its children are merged by edge and sorted, so a
//! descent meets each path once, in order, however ambiguous the query. They are worked out once
//! for each subset, and after that the descent asks nothing of the store or the host.

use super::{UNBOUNDED, Weight};
use crate::error::Result;
use crate::graph::{Direction, Vertex};
use crate::limits;
use crate::plan::{PathMode, Plan};
use crate::query::States;
use crate::search::{Corridor, Link, Product};
use crate::support::{Buf, Interner, Meter, NONE, Numbering, Span, sort_by_key, try_clone};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct SubsetId(pub u32);

/// The number of an edge or a vertex that a path may not repeat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key(pub u32);

impl Key {
    /// Stands for nothing that could be repeated.
    pub const FREE: Self = Self(NONE);
}

#[derive(Clone, Copy)]
pub(super) struct Subset {
    vertex: Vertex,
    /// The mask of a one-block program. Otherwise the number of a list of blocks and masks.
    states: u32,
    pub vertex_id: u64,
    /// Whether a path may end here.
    pub accepting: bool,
    /// A lower bound on the weight that is left.
    pub rest: u64,
    children: Option<Span>,
}

#[derive(Clone, Copy)]
pub(super) struct Child {
    pub edge: u64,
    pub weight: u64,
    /// The subset's own `rest`, here so that turning a child down takes no further load.
    pub rest: u64,
    pub subset: SubsetId,
    pub key: Key,
}

/// Where a descent starts and ends.
#[derive(Clone, Copy)]
pub(super) struct Route {
    pub root: Vertex,
    /// `None` is any vertex.
    pub end: Option<Vertex>,
    pub heading: Direction,
    /// Whether it runs from the goal through a corridor. Otherwise it has no bounds to guide it.
    pub is_guided: bool,
    pub mode: PathMode,
}

pub(super) struct Subsets {
    pub corridor: Corridor,
    pub route: Route,
    numbers: Numbering,
    pub subsets: Buf<Subset>,
    pub children: Buf<Child>,
    keys: Numbering,
    sets: Interner<u32>,
    /// The set that is being built: a mask for each block, and the blocks that have one.
    masks: Buf<u32>,
    blocks: Buf<u32>,
    pending: Buf<States>,
    words: Buf<u32>,
    links: Buf<Link>,
}

try_clone!(Subsets {
    corridor,
    route,
    numbers,
    subsets,
    children,
    keys,
    sets,
    masks,
    blocks,
    pending,
    words,
    links
});

impl Subsets {
    pub fn new(meter: &Meter) -> Self {
        Self {
            corridor: Corridor::new(meter),
            route: Route {
                root: Vertex(0),
                end: None,
                heading: Direction::Forward,
                is_guided: false,
                mode: PathMode::Walk,
            },
            numbers: Numbering::new(meter),
            subsets: Buf::new(meter),
            children: Buf::new(meter),
            keys: Numbering::new(meter),
            sets: Interner::new(meter),
            masks: Buf::new(meter),
            blocks: Buf::new(meter),
            pending: Buf::new(meter),
            words: Buf::new(meter),
            links: Buf::new(meter),
        }
    }

    #[inline]
    pub fn get(&self, id: SubsetId) -> &Subset {
        &self.subsets[id.0 as usize]
    }

    pub fn key_count(&self) -> usize {
        self.keys.keys().len()
    }

    /// The heaviest path of which the subsets know all.
    pub fn horizon(&self) -> Weight {
        if self.route.is_guided { self.corridor.horizon().unwrap_or(0) } else { UNBOUNDED }
    }

    /// A lower bound on the cost that is left from a subset of a guided route, with at most `length` more edges.
    #[inline(never)]
    pub fn rest_within(&self, plan: &Plan, id: SubsetId, length: u64) -> Weight {
        let Subset { vertex, states, .. } = *self.get(id);
        let blocks = blocks_of(&self.sets, plan, states);
        let least = blocks.filter_map(|states| self.corridor.to_origin_within(vertex, states, length)).min();
        least.map_or(UNBOUNDED, Weight::from)
    }

    /// Forgets every subset, and makes the root's. There is none if no path starts there.
    pub fn restart(&mut self, product: &mut Product, plan: &Plan) -> Result<Option<SubsetId>> {
        self.numbers.clear();
        self.subsets.clear();
        self.children.clear();
        self.keys.clear();
        self.sets.clear();
        self.masks.lengthen(plan.program().blocks.len(), 0)?;
        self.add_states(plan.program().seeds[self.route.heading as usize])?;
        self.finish_subset(product, plan, self.route.root, true)
    }

    /// The children of a subset, by rising edge.
    #[inline(always)]
    pub fn children_of(&mut self, product: &mut Product, plan: &Plan, id: SubsetId) -> Result<Span> {
        match self.get(id).children {
            Some(children) => Ok(children),
            None => self.add_children(product, plan, id),
        }
    }

    #[inline(never)]
    fn add_children(&mut self, product: &mut Product, plan: &Plan, id: SubsetId) -> Result<Span> {
        let (room, start) = (self.list_links(product, plan, id)?, self.children.len());
        let mut at = 0;
        while let Some(&Link { edge, weight, neighbour, .. }) = self.links.get(at) {
            while let Some(&link) = self.links.get(at).filter(|link| link.edge == edge) {
                product.poller.spend(4)?;
                self.add_states(States { mask: link.next, ..link.states })?;
                at += 1;
            }
            let Some(subset) = self.finish_subset(product, plan, neighbour, false)? else { continue };
            let Subset { rest, .. } = *self.get(subset);
            if Weight::from(weight) + Weight::from(rest) <= room {
                let key = match self.route.mode {
                    PathMode::Walk => Key::FREE,
                    PathMode::Trail => Key(self.keys.number(edge)?.0),
                    _ if self.ends_paths(neighbour) => Key::FREE,
                    _ => Key(self.keys.number(neighbour.0.into())?.0),
                };
                self.children.push(Child { edge, weight, rest, subset, key })?;
            }
        }
        limits::RECORDS.check(self.children.len())?;
        Ok(*self.subsets[id.0 as usize].children.insert(Span::new(start, self.children.len())))
    }

    /// Lists the edges that leave a subset, sorted. Returns the most that a path within the horizon can weigh from there on.
    fn list_links(&mut self, product: &mut Product, plan: &Plan, id: SubsetId) -> Result<Weight> {
        let Subset { vertex, states, .. } = *self.get(id);
        let blocks = blocks_of(&self.sets, plan, states);
        let mut room = self.horizon();
        self.links.clear();
        if self.route.is_guided {
            let behind = blocks.clone().map(|states| self.corridor.to_goal(vertex, states)).min();
            room = room.saturating_sub(behind.unwrap_or(0).into());
        }
        for states in blocks {
            match self.route.is_guided {
                true => self.corridor.links_back(product, plan, (vertex, states), room, &mut self.links)?,
                false => product.links_onward(plan, self.route.heading, vertex, states, &mut self.links)?,
            }
        }
        sort_by_key(&mut self.links, |link| link.edge, &mut product.poller)?;
        Ok(room)
    }

    /// Whether a path that comes to `vertex` must stop there, since it may not pass an end point.
    fn ends_paths(&self, vertex: Vertex) -> bool {
        matches!(self.route.mode, PathMode::Acyclic | PathMode::Simple)
            && (vertex == self.route.root || Some(vertex) == self.route.end)
    }

    /// Adds to the set that is being built.
    #[inline]
    fn add_states(&mut self, states: States) -> Result<()> {
        let mask = &mut self.masks[states.block as usize];
        let new = states.mask & !*mask;
        if new != 0 {
            if *mask == 0 {
                self.blocks.push(states.block)?;
            }
            *mask |= new;
            self.pending.push(States { mask: new, ..states })?;
        }
        Ok(())
    }

    /// Closes the set that is being built under ε-moves, and makes it a subset at `vertex`, unless
    /// no path can go on from there.
    fn finish_subset(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        vertex: Vertex,
        is_root: bool,
    ) -> Result<Option<SubsetId>> {
        let (program, route) = (plan.program(), self.route);
        while let Some(states) = self.pending.pop() {
            if program.has_epsilons() {
                product.for_each_epsilon(plan, route.heading, vertex, states, |state| {
                    self.add_states(States::only(state))
                })?;
            }
        }
        let last = program.seeds[route.heading.opposite() as usize];
        let accepting =
            route.end.is_none_or(|end| end == vertex) && self.masks[last.block as usize] & last.mask != 0;
        let Some(rest) = self.take_set(vertex)? else { return Ok(None) };
        let is_last = if is_root {
            route.mode == PathMode::Acyclic && route.end == Some(vertex)
        } else {
            self.ends_paths(vertex)
        };
        let returns_to_root = is_last && !is_root && vertex == route.root;
        if (is_last && !accepting) || (returns_to_root && route.mode == PathMode::Acyclic) {
            return Ok(None);
        }
        let states = if program.blocks.len() == 1 { self.words[1] } else { self.sets.intern(&self.words)? };
        // The root has a number of its own, since a path that returns to its vertex may have to stop.
        let (number, is_new) = self.numbers.number(if is_root {
            u64::MAX
        } else {
            u64::from(vertex.0) << 32 | u64::from(states)
        })?;
        if is_new {
            let (vertex_id, children) = (product.vertex_id(plan, vertex), is_last.then(Span::default));
            self.subsets.push(Subset { vertex, states, vertex_id, accepting, rest, children })?;
        }
        Ok(Some(SubsetId(number)))
    }

    /// Moves the set to `self.words`, as blocks and masks, without the states that lead nowhere.
    /// Returns the least weight that is left from it, unless it is empty.
    fn take_set(&mut self, vertex: Vertex) -> Result<Option<u64>> {
        let mut rest: Option<u64> = None;
        self.blocks.sort_unstable();
        self.words.clear();
        for &block in self.blocks.iter() {
            let (mut states, mut least) =
                (States { block, mask: std::mem::take(&mut self.masks[block as usize]) }, Some(0));
            if self.route.is_guided {
                (states.mask, least) =
                    (self.corridor.reached(vertex, states), self.corridor.to_origin(vertex, states));
            }
            if let Some(least) = least {
                rest = Some(rest.map_or(least, |rest| rest.min(least)));
                self.words.extend_from_slice(&[block, states.mask])?;
            }
        }
        self.blocks.clear();
        Ok(rest)
    }
}

/// The states of a subset, block by block.
#[inline]
fn blocks_of<'a>(
    sets: &'a Interner<u32>,
    plan: &Plan,
    states: u32,
) -> impl Iterator<Item = States> + Clone + use<'a> {
    let only = (plan.program().blocks.len() == 1).then_some(States { block: 0, mask: states });
    let words = if only.is_some() { &[] } else { sets.get(states) };
    only.into_iter().chain(words.chunks_exact(2).map(|words| States { block: words[0], mask: words[1] }))
}
