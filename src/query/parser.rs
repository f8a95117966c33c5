//! Parses a path expression with an explicit stack, so that nesting cannot overflow the caller's.

use super::edge_test::{EdgeTests, Op, Test};
use super::formula::{parse_formula, parse_negated_set};
use super::lexer::{Lexer, Syntax};
use super::tree::{ExprId, Tree};
use crate::error::{Error, Result, SyntaxError};
use crate::limits;
use crate::support::Buf;

/// What has been read of one level of parentheses.
#[derive(Clone, Copy, Default)]
struct Group {
    alternatives: Option<ExprId>,
    sequence: Option<ExprId>,
    /// Whether the operand being read has an odd number of `^` before it.
    inverted: bool,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    tests: &'a mut EdgeTests,
    tree: Tree,
    group: Group,
    outer: Buf<Group>,
}

pub(super) fn parse(text: &str, tests: &mut EdgeTests) -> Result<(Tree, ExprId)> {
    limits::EXPRESSION_BYTES.check(text.len())?;
    parse_expression(text, tests).map_err(|error| match error {
        Error::Syntax(error) if looks_like_gql(text) => {
            let expected = "a path expression, but this looks like a GQL or Cypher pattern: parse it as \
                one, or write -[:a*]-> as a+, <-[:a]- as ^a, and (:A) as @A, joined by '/'";
            Error::Syntax(SyntaxError { expected, ..error })
        }
        other => other,
    })
}

/// Whether `text` has a piece of an arrow outside backticks.
fn looks_like_gql(text: &str) -> bool {
    let has_arrow = |part: &str| ["-[", "]-", ")-", ")<-", "-->"].iter().any(|piece| part.contains(piece));
    text.split('`').step_by(2).any(has_arrow)
}

fn parse_expression(text: &str, tests: &mut EdgeTests) -> Result<(Tree, ExprId)> {
    let mut parser = Parser {
        lexer: Lexer::new(text, Syntax::Expression),
        tests,
        tree: Tree::default(),
        group: Group::default(),
        outer: Buf::default(),
    };
    loop {
        parser.open_groups()?;
        let operand = parser.operand()?;
        if let Some(root) = parser.close_groups(operand)? {
            return Ok((parser.tree, root));
        }
    }
}

impl Parser<'_> {
    /// Reads the `^` and `(` before an operand.
    fn open_groups(&mut self) -> Result<()> {
        let mut inversions = 0;
        loop {
            if self.lexer.eat('^') {
                inversions += 1;
                self.group.inverted ^= true;
            } else if self.lexer.eat('(') {
                self.outer.push(std::mem::take(&mut self.group))?;
            } else {
                return limits::NESTING.check(self.outer.len() + inversions);
            }
        }
    }

    /// Reads a test of one edge or one vertex.
    fn operand(&mut self) -> Result<ExprId> {
        if self.lexer.eat('@') {
            let test = self.test("a label or '[' after '@', as in @Hub or @[Hub&!closed]")?;
            return self.tree.vertex(test);
        }
        if self.lexer.eat('!') {
            let [forward, backward] = parse_negated_set(&mut self.lexer, self.tests)?;
            return self.tree.edge(forward, backward);
        }
        let test = match self.lexer.eat('.') {
            true => self.tests.formula(&[Op::Any])?,
            false => self.test("a label, '.', '(', '[', '!' or '^'")?,
        };
        self.tree.edge(Some(test), None)
    }

    /// Reads a label, or a formula in square brackets.
    fn test(&mut self, expected: &'static str) -> Result<Test> {
        if !self.lexer.eat('[') {
            return self.tests.written_label(self.lexer.name(expected)?).map(Test::label);
        }
        let test = parse_formula(&mut self.lexer, self.tests, false)?;
        let expected = match self.lexer.peek() {
            Some('*') => "'&', '|' or ']'; Cypher's [:a*] is written a+, and [:a*1..3] is written a{1,3}",
            _ => "'&', '|' or ']'",
        };
        self.lexer.expect(']', expected)?;
        Ok(test)
    }

    /// Reads what follows `operand`, up to a `/` or `|`. At the end, returns the whole expression.
    fn close_groups(&mut self, mut operand: ExprId) -> Result<Option<ExprId>> {
        loop {
            while let Some((min, max)) = self.lexer.repetition()? {
                operand = self.tree.repeat(operand, min, max)?;
            }
            if std::mem::take(&mut self.group.inverted) {
                operand = self.tree.inverse(operand)?;
            }
            operand = self.tree.sequence(self.group.sequence.take(), operand)?;
            if self.lexer.eat('/') {
                self.group.sequence = Some(operand);
                return Ok(None);
            }
            operand = self.tree.either(self.group.alternatives.take(), operand)?;
            if self.lexer.eat('|') {
                self.group.alternatives = Some(operand);
                return Ok(None);
            }
            self.refuse_habits()?;
            match self.outer.pop() {
                Some(outer) => self.group = outer,
                None if self.lexer.peek().is_none() => return Ok(Some(operand)),
                None => return Err(self.lexer.error("'/', '|', '*', '+', '?', '{' or the end")),
            }
            self.lexer.expect(')', "')', '/', '|', '*', '+', '?' or '{'")?;
        }
    }

    /// Refuses what people often write after an operand, and names the form that works.
    fn refuse_habits(&mut self) -> Result<()> {
        let after_star = self.lexer.previous() == Some('*');
        let mut ahead = self.lexer;
        let is_range = ahead.eat_text("..") || (ahead.number().is_some() && !ahead.touches_name());
        let expected = match self.lexer.peek() {
            _ if after_star && is_range => {
                "bounds in braces: Cypher's a*1..3 is written a{1,3}, a*2 is a{2}, and a*2.. is a{2,}"
            }
            Some('&') => "'/' or '|'; a formula on one edge goes in square brackets, as in [a&b] or [a&!b]+",
            next if self.lexer.at_name() || next.is_some_and(|c| ".([!^@".contains(c)) => {
                "an operator first: write '|' for alternation or '/' for sequence"
            }
            _ => return Ok(()),
        };
        Err(self.lexer.error(expected))
    }
}
