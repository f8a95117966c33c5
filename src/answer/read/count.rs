//! Passes over walks without visiting each: a cursor's traversal that remembers how many walks lie
//! below each target. Counting is passing them all, and seeking is passing the first n.
//!
//! Where one edge leads to several nodes the targets are sets, and there may be exponentially many:
//! the problem is #P-hard. Hence the memory limit.

use super::cursor::{Cursor, Target};
use super::natural;
use crate::answer::dag::{AnswerGraph, NodeId};
use crate::error::Result;
use crate::limits;
use crate::plan::Plan;
use crate::support::{Buf, Interner, Span};

#[derive(Clone, Copy)]
enum Key {
    Node(NodeId),
    Set(u32),
}

/// A target whose walks are being counted.
#[derive(Clone, Copy)]
struct Open {
    key: Key,
    depth: usize,
    /// Where its count so far starts in `sums`.
    sum: usize,
}

pub(crate) struct Counter {
    /// Spans of `limbs`. No count is zero, so an empty one is unknown.
    of_nodes: Buf<Span>,
    of_sets: Buf<Span>,
    sets: Interner<NodeId>,
    limbs: Buf<u64>,
    open: Buf<Open>,
    /// The total, then the sum of each open target.
    sums: Buf<u64>,
    /// Without a budget of the caller's, the default limit applies.
    limited: bool,
}

impl Counter {
    pub fn new(plan: &Plan) -> Self {
        let meter = &plan.meter;
        Self {
            of_nodes: Buf::new(meter),
            of_sets: Buf::new(meter),
            sets: Interner::new(meter),
            limbs: Buf::new(meter),
            open: Buf::new(meter),
            sums: Buf::new(meter),
            limited: !plan.has_budget,
        }
    }

    /// Passes the walks through `target`, where `cursor` has just arrived, and returns their number.
    /// If there are `quota` of them, it stops on the last of those and returns `None`.
    pub fn pass(
        &mut self,
        graph: &AnswerGraph,
        cursor: &mut Cursor,
        mut target: Target,
        mut quota: Option<u128>,
    ) -> Result<Option<&[u64]>> {
        let floor = cursor.frame_count();
        self.of_nodes.lengthen(graph.nodes.len(), Span::default())?;
        self.open.clear();
        self.sums.clear();
        loop {
            let key = self.key(cursor, target)?;
            let known = *self.count_of(key);
            let count = natural::to_u128(&self.limbs[known.range()]).unwrap_or(u128::MAX);
            if count > 0 && quota.is_none_or(|quota| count < quota) {
                quota = quota.map(|quota| quota - count);
                self.add_to_top(known, cursor)?;
            } else {
                self.open.push(Open { key, depth: cursor.depth(), sum: self.sums.len() })?;
                if cursor.enter(graph, target)? {
                    self.sums.push(1)?;
                    quota = quota.map(|quota| quota - 1);
                    if quota == Some(0) {
                        return Ok(None);
                    }
                }
            }
            let next_depth = cursor.next_shares().filter(|_| cursor.frame_count() > floor);
            while self.open.last().is_some_and(|open| next_depth.is_none_or(|depth| open.depth > depth)) {
                self.close_top(cursor)?;
            }
            if next_depth.is_none() {
                return Ok(Some(&self.sums));
            }
            target = cursor.take(graph)?;
        }
    }

    fn key(&mut self, cursor: &mut Cursor, target: Target) -> Result<Key> {
        let Target::Node(id) = target else {
            let set = self.sets.intern(cursor.set.sorted()?)?;
            self.of_sets.lengthen(self.sets.len(), Span::default())?;
            return Ok(Key::Set(set));
        };
        Ok(Key::Node(id))
    }

    fn count_of(&mut self, key: Key) -> &mut Span {
        match key {
            Key::Node(id) => &mut self.of_nodes[id.index()],
            Key::Set(set) => &mut self.of_sets[set as usize],
        }
    }

    fn add_to_top(&mut self, count: Span, cursor: &mut Cursor) -> Result<()> {
        cursor.set.poller.spend(1 + count.range().len() / 8)?;
        natural::add(&mut self.sums, self.open.last().map_or(0, |open| open.sum), &self.limbs[count.range()])
    }

    fn close_top(&mut self, cursor: &mut Cursor) -> Result<()> {
        let Open { key, sum, .. } = self.open.pop().expect("a target is open");
        let count = Span::new(self.limbs.len(), self.limbs.len() + self.sums.len() - sum);
        limits::RECORDS.check(self.limbs.len() + self.sums.len())?;
        self.limbs.extend_from_slice(&self.sums[sum..])?;
        self.sums.truncate(sum);
        if self.limited {
            limits::COUNT_BYTES
                .check(self.sets.bytes() + size_of_val(&*self.of_sets) + size_of_val(&*self.limbs))?;
        }
        *self.count_of(key) = count;
        self.add_to_top(count, cursor)
    }
}
