//! Reads one node pattern or one edge pattern.

use super::{Parser, unexpected};
use crate::error::Result;
use crate::query::edge_test::{Op, Test};
use crate::query::formula::parse_formula;
use crate::query::tree::ExprId;

impl Parser<'_> {
    /// Reads a node pattern after its `(`. One without labels tests nothing, and gives `None`.
    pub(super) fn node(&mut self) -> Result<Option<ExprId>> {
        let test = self.variable_and_labels(true)?;
        self.close(')', if test.is_some() { "'&', '|' or ')'" } else { "':' and a label, or ')'" })?;
        if self.lexer.peek().is_some_and(|c| "*+?{".contains(c)) {
            return Err(self
                .lexer
                .error("no repetition here: it follows an edge or a pattern in parentheses"));
        }
        test.map(|test| self.tree.vertex(test)).transpose()
    }

    /// Reads an edge pattern and its repetition.
    pub(super) fn edge(&mut self) -> Result<ExprId> {
        let (start, follows_dash) = (self.lexer.offset(), self.lexer.previous() == Some('-'));
        let points_left = self.lexer.eat('<');
        let is_doubled = self.lexer.eat_text("--");
        if !is_doubled {
            self.close('-', "'-' after '<'")?;
        }
        let (mut test, mut range) = (None, None);
        if !is_doubled && self.lexer.eat('[') {
            test = self.variable_and_labels(false)?;
            range = self.cypher_range()?;
            let expected = match (range, test) {
                (Some(_), _) => "']' after a range such as *, *2 or *1..3",
                (None, Some(_)) => "'&', '|', '*' or ']'",
                (None, None) => "':' and a label, '*' or ']'",
            };
            self.close(']', expected)?;
            self.close('-', "'-' or '->' after ']'")?;
        } else if follows_dash && !points_left {
            // `- ->` is one edge in Cypher and two in GQL, and `-[:a]-->` is most likely a slip.
            return Err(self.lexer.error_at(start, "a node such as () between two edges, or one dash fewer"));
        }
        let points_right = self.lexer.eat('>');
        let test = test.map_or_else(|| self.tests.formula(&[Op::Any]), Ok)?;
        let (forward, backward) = (points_right || !points_left, points_left || !points_right);
        let edge = self.tree.edge(forward.then_some(test), backward.then_some(test))?;
        match range {
            Some((offset, bounds)) => self.repeat(edge, bounds, offset),
            None => self.repeat_if_asked(edge),
        }
    }

    /// Reads Cypher's `*`, `*2`, `*1..3`, `*..3` or `*2..`, and returns its offset and bounds.
    fn cypher_range(&mut self) -> Result<Option<(usize, super::Bounds)>> {
        let offset = self.lexer.offset();
        if !self.lexer.eat('*') {
            return Ok(None);
        }
        let given = self.lexer.number();
        let min = given.unwrap_or(1);
        let max = if self.lexer.eat_text("..") { self.lexer.upper_bound(min)? } else { given };
        Ok(Some((offset, (min, max))))
    }

    /// Reads `x`, `x:A`, `x IS A`, `:A`, `IS A` or nothing.
    fn variable_and_labels(&mut self, in_node: bool) -> Result<Option<Test>> {
        let at_keyword = ["IS", "WHERE"].iter().any(|keyword| { self.lexer }.eat_keyword(keyword));
        if !at_keyword && self.lexer.at_name() {
            self.variable()?;
        }
        if self.lexer.eat(':') || self.lexer.eat_keyword("IS") {
            return parse_formula(&mut self.lexer, self.tests, in_node).map(Some);
        }
        Ok(None)
    }

    fn close(&mut self, symbol: char, expected: &'static str) -> Result<()> {
        match self.lexer.peek() {
            _ if self.lexer.eat(symbol) => Ok(()),
            Some('{' | '$') => Err(self.lexer.error(
                "no property map, as those are not supported; give end points by id, or bind a label to a predicate",
            )),
            _ => Err(unexpected(self.lexer, expected)),
        }
    }
}
