//! Turns the fuzzer's bytes into a question.

use crate::naive::case::{EndPoints, Mode, Question};
use crate::naive::pattern::{Arrow, Pattern, Query};
use crate::oracle::expression::Formula;
use crate::oracle::question::{Callbacks, Dice};

/// Edges and vertices carry these. No one carries `p`, which is there for predicates.
pub const LABELS: [&str; 3] = ["a", "b", "c"];

/// Past the end of the bytes, each choice is 0.
pub struct Choices<'a> {
    pub bytes: std::slice::Iter<'a, u8>,
    pub vertices: [u64; 6],
}

impl Choices<'_> {
    pub fn below(&mut self, bound: usize) -> usize {
        self.bytes.next().map_or(0, |&byte| usize::from(byte) % bound)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn vertex(&mut self) -> u64 {
        self.pick(&{ self.vertices })
    }

    pub fn labels(&mut self) -> Vec<&'static str> {
        let set = self.below(8) ^ 1;
        (0..3).filter(|bit| set >> bit & 1 == 1).map(|bit| LABELS[bit]).collect()
    }

    fn formula(&mut self, depth: u32) -> Formula {
        match if depth == 0 { 0 } else { self.below(12) } {
            9 => Formula::Not(self.formula(depth - 1).into()),
            10 => Formula::And(self.formula(depth - 1).into(), self.formula(depth - 1).into()),
            11 => Formula::Or(self.formula(depth - 1).into(), self.formula(depth - 1).into()),
            _ => Formula::Label(self.pick(&["a", "a", "b", "c", "p"]).into()),
        }
    }

    fn pattern(&mut self, depth: u32, is_gql: bool) -> Pattern {
        let inner = |this: &mut Self| this.pattern(depth - 1, is_gql);
        match self.below(if depth == 0 { 5 } else { 14 }) {
            0 | 1 => Pattern::Edge(Formula::True, self.arrow(is_gql)),
            4 => Pattern::Vertex(self.formula(1)),
            5..8 => inner(self).repeated(self.below(2) as u32, None),
            8 => {
                let least = self.below(3) as u32;
                inner(self).repeated(least, self.pick(&[None, Some(least), Some(least + 2)]))
            }
            9 if !is_gql => Pattern::Reverse(inner(self).into()),
            9..12 => Pattern::Sequence(vec![inner(self), inner(self)]),
            12.. => Pattern::Either(vec![inner(self), inner(self)]),
            _ => Pattern::Edge(self.formula(2), self.arrow(is_gql)),
        }
    }

    fn arrow(&mut self, is_gql: bool) -> Arrow {
        self.pick(&[Arrow::Right, Arrow::Right, Arrow::Left, if is_gql { Arrow::Both } else { Arrow::Right }])
    }

    /// Some have more states than a word has bits.
    fn query(&mut self) -> Query {
        let is_gql = self.one_in(4);
        let pattern = match self.below(32) {
            31 => self.pattern(0, is_gql).repeated(1, Some(self.pick(&[34, 70]))),
            0..12 => self.pattern(2, is_gql).repeated(1, None),
            _ => self.pattern(3, is_gql),
        };
        if is_gql { Query::Gql(pattern) } else { Query::Expression(pattern) }
    }

    fn ends(&mut self) -> EndPoints {
        if self.one_in(5) {
            return EndPoints::List((0..self.below(5)).map(|_| (self.vertex(), self.vertex())).collect());
        }
        let [sources, targets] = [(); 2].map(|()| {
            let count = self.pick(&[Some(1), None, Some(3), Some(0), Some(1)])?;
            Some((0..count).map(|_| self.vertex()).collect())
        });
        EndPoints::Sets(sources, targets)
    }

    fn dice(&mut self) -> Option<Dice> {
        self.one_in(2).then(|| Dice(self.below(256) as u64))
    }

    fn predicates(&mut self) -> Vec<(String, Dice)> {
        ["p", "b"].iter().filter_map(|&name| Some((name.into(), self.dice()?))).collect()
    }

    pub fn question(&mut self) -> Question {
        let mut question = Question {
            cheapest: self.one_in(2),
            max_length: self.pick(&[None, None, None, Some(0), Some(2), Some(4)]),
            walks_per_pair: self.pick(&[None, None, Some(0), Some(1), Some(3)]),
            ..Question::new(self.query(), self.ends())
        };
        if self.one_in(2) {
            question.mode = self.pick(&[Mode::Walk, Mode::Trail, Mode::Acyclic, Mode::Simple]);
            question.groups = self.pick(&[Some(1), Some(2), None]);
            question.any_order = self.one_in(4);
        }
        if self.one_in(3) {
            let [edge_filter, vertex_filter, edge_cost] = [(); 3].map(|()| self.dice());
            question.callbacks =
                Callbacks { predicates: self.predicates(), edge_filter, vertex_filter, edge_cost };
            question.vertex_predicates = self.predicates();
        }
        question
    }
}
