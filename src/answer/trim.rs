//! Builds the answer graph from a search's links, from a pair's goal back to the origin.
//!
//! Each node is made once, so all the pairs of one search share the work.

use super::far_half::FarHalf;
use super::graph::{AnswerGraph, Arc, NodeId};
use crate::error::Result;
use crate::limits;
use crate::query::BLOCK_STATES;
use crate::search::{Found, Link, Search, Which};
use crate::support::{Buf, Meter, NONE, Pace, bits, sort_by_key, try_clone};

/// One state of one entry of a side.
#[derive(Clone, Copy)]
struct Spot {
    entry: u32,
    side: Which,
    bit: u8,
}

/// An arc whose tail is not a node yet.
#[derive(Clone, Copy)]
struct Lead {
    edge: u64,
    spot: Spot,
    ways: u32,
}

/// The node made for each spot.
struct Nodes {
    /// By entry, the two sides' alternating: where its states' nodes start in `ids`.
    starts: Buf<u32>,
    ids: Buf<NodeId>,
    /// Nodes whose leads have not been followed.
    pending: Buf<(Spot, NodeId)>,
}

try_clone!(Nodes { starts, ids, pending });

impl Nodes {
    fn at(&mut self, spot: Spot, search: &Search, graph: &mut AnswerGraph) -> Result<NodeId> {
        let (query, entry) = (search.query(), &search.side(spot.side).entries()[spot.entry as usize]);
        let slot = spot.entry as usize * 2 + spot.side as usize;
        self.starts.lengthen(slot + 1, NONE)?;
        let start = &mut self.starts[slot];
        if *start == NONE {
            *start = self.ids.len() as u32;
            self.ids.lengthen(self.ids.len() + entry.states.mask.count_ones() as usize, NONE)?;
            limits::RECORDS.check(self.ids.len())?;
        }
        let rank = (entry.states.mask & ((1 << spot.bit) - 1)).count_ones();
        let id = &mut self.ids[(*start + rank) as usize];
        if *id == NONE {
            // A side's first entry holds its seeds, and perhaps some of their closure.
            let accepting =
                slot == 0 && query.program().seeds[query.heading as usize].mask >> spot.bit & 1 == 1;
            // Both sides may hold one state at one vertex, and a set of nodes must keep the two apart.
            let state = (entry.states.block * BLOCK_STATES + u32::from(spot.bit)) * 2 + spot.side as u32;
            *id = graph.add_node(query.db.vertex_id(entry.vertex), state, accepting)?;
            self.pending.push((spot, *id))?;
        }
        Ok(*id)
    }
}

pub(super) struct Trim {
    nodes: Nodes,
    leads: Buf<Lead>,
    roots: Buf<NodeId>,
    /// How many walks of a pair can be read. They use no more than so many edges of any node.
    breadth: usize,
    pace: Pace,
}

try_clone!(Trim { nodes, leads, roots, breadth; pace });

impl Trim {
    pub fn new(meter: &Meter, breadth: usize) -> Self {
        let nodes = Nodes { starts: Buf::new(meter), ids: Buf::new(meter), pending: Buf::new(meter) };
        Self { nodes, leads: Buf::new(meter), roots: Buf::new(meter), breadth, pace: Pace::new(meter) }
    }

    /// Adds what is missing of the walks that end at `goal`, and returns their root. There is
    /// none only if the host has contradicted itself.
    pub fn root(&mut self, search: &Search, goal: Found, graph: &mut AnswerGraph) -> Result<Option<NodeId>> {
        let far =
            (!search.crossings().is_empty()).then(|| FarHalf::sweep(search, &mut self.pace)).transpose()?;
        let (near, states) = (search.side(Which::Near), search.goal_states());
        let key = search.query().db.vertex_key(goal.id).expect("a goal that was found is a vertex");
        let near_ends =
            near.entries_with(key, states).filter(|(_, entry)| near.distance(entry) == goal.distance.into());
        let ends = near_ends.map(|(index, entry)| (Which::Near, index, entry.states.mask));
        self.roots.clear();
        for (side, entry, mask) in ends.chain(far.as_ref().map(|far| (Which::Far, 0, far.live(0)))) {
            for bit in bits(mask & states.mask) {
                self.roots.push(self.nodes.at(Spot { entry, side, bit: bit as u8 }, search, graph)?)?;
            }
        }
        // A pruned graph could hide a free cycle, which is an error whatever the limit.
        let free = near.has_free_edges() || search.side(Which::Far).has_free_edges();
        while let Some((spot, id)) = self.nodes.pending.pop() {
            self.find_leads(spot, search, far.as_ref())?;
            self.add_arcs(id, if free { usize::MAX } else { self.breadth }, search, graph)?;
        }
        self.roots.sort_unstable();
        if self.roots.is_empty() { Ok(None) } else { graph.union(&self.roots).map(Some) }
    }

    /// Lists the moves into `spot` that lie on an optimal walk, ε-moves first.
    fn find_leads(&mut self, spot: Spot, search: &Search, far: Option<&FarHalf>) -> Result<()> {
        let (query, side) = (search.query(), search.side(spot.side));
        let entry = &side.entries()[spot.entry as usize];
        let live = |side: Which, entry: u32| match far {
            Some(far) if side == Which::Far => far.live(entry),
            _ => search.side(side).entries()[entry as usize].states.mask,
        };
        self.leads.clear();
        let state = entry.states.block * BLOCK_STATES + u32::from(spot.bit);
        for &state in query.program().epsilons(query.heading.opposite(), state) {
            self.pace.spend(1)?;
            let bit = (state % BLOCK_STATES) as u8;
            if let Some(entry) =
                side.entry_beside(entry, state).filter(|&entry| live(spot.side, entry) >> bit & 1 == 1)
            {
                self.leads.push(Lead { edge: 0, spot: Spot { entry, bit, ..spot }, ways: 0 })?;
            }
        }
        let mut follow = |(side, link): (Which, &Link)| {
            let (before, moves) = (live(side, link.from), search.letters().moves(link.letter));
            for step in moves {
                let (bit, reached) = query.heading.orient(step.from, step.to);
                if reached == spot.bit && before >> bit & 1 == 1 {
                    let spot = Spot { entry: link.from, side, bit };
                    self.leads.push(Lead { edge: link.edge, spot, ways: step.ways })?;
                }
            }
            self.pace.spend(moves.len())
        };
        match far {
            Some(far) if spot.side == Which::Far => far.links(spot.entry).try_for_each(follow),
            _ => side.links(entry).try_for_each(|link| follow((Which::Near, link))),
        }
    }

    /// Turns the leads into a node's arcs, in order, as far as its first `breadth` edges.
    fn add_arcs(
        &mut self,
        id: NodeId,
        breadth: usize,
        search: &Search,
        graph: &mut AnswerGraph,
    ) -> Result<()> {
        let (start, silent) = (graph.arcs.len(), self.leads.partition_point(|lead| lead.ways == 0));
        sort_by_key(&mut self.leads[silent..], |lead| lead.edge, &mut self.pace)?;
        let (mut edges, mut is_plain) = (0, silent == 0);
        for (at, &Lead { edge, spot, ways }) in self.leads.iter().enumerate() {
            self.pace.spend(1)?;
            let repeats_edge = at > silent && self.leads[at - 1].edge == edge;
            edges += usize::from(at >= silent && !repeats_edge);
            if edges > breadth {
                break;
            }
            let tail = self.nodes.at(spot, search, graph)?;
            match graph.arcs.last_mut() {
                Some(last) if repeats_edge && last.tail == tail => last.ways = last.ways.saturating_add(ways),
                _ => {
                    is_plain &= !repeats_edge;
                    graph.arcs.push(Arc::new(edge, tail, ways))?;
                }
            }
        }
        graph.seal(id, start, is_plain)
    }
}
