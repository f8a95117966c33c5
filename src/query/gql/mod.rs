//! Parses one GQL or Cypher path pattern into the same tree as a path expression.
//!
//! A node pattern with labels becomes a vertex test, and an edge pattern becomes a step. Variables
//! are only checked for repeats. Parentheses are kept on an explicit stack, so that nesting cannot
//! overflow the caller's.

mod element;
mod prefix;

pub(crate) use prefix::{Prefix, Restrictor};

use super::edge_test::EdgeTests;
use super::lexer::{Bounds, Lexer, Syntax};
use super::tree::{ExprId, Tree};
use crate::error::{Error, Result};
use crate::limits;
use crate::support::{Buf, Interner};
use prefix::{parse_function, parse_prefix, skip_prefix};

/// What has been read of one level of parentheses.
#[derive(Clone, Copy)]
struct Group {
    /// Where the group starts in the text, and where its current alternative does.
    start: usize,
    alternative_start: usize,
    alternatives: Option<ExprId>,
    sequence: Option<ExprId>,
    /// Whether the current alternative has an element yet. `()` is one, but adds no expression.
    has_element: bool,
}

impl Group {
    fn at(start: usize) -> Self {
        Self { start, alternative_start: start, alternatives: None, sequence: None, has_element: false }
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    tests: &'a mut EdgeTests,
    tree: Tree,
    group: Group,
    outer: Buf<Group>,
    variables: Interner<u8>,
    /// By variable: where it last stood.
    variable_offsets: Buf<usize>,
    /// Where the first repetition without an upper bound stands.
    unbounded: Option<usize>,
}

/// Unless `with_prefix`, a prefix is an error, and the caller's own options bound the answer.
pub(super) fn parse(text: &str, with_prefix: bool, tests: &mut EdgeTests) -> Result<(Tree, ExprId, Prefix)> {
    limits::EXPRESSION_BYTES.check(text.len())?;
    let mut parser = Parser {
        lexer: Lexer::new(text, Syntax::Gql),
        tests,
        tree: Tree::default(),
        group: Group::at(0),
        outer: Buf::default(),
        variables: Interner::default(),
        variable_offsets: Buf::default(),
        unbounded: None,
    };
    parser.lexer.eat_keyword("MATCH");
    let is_named = parser.path_variable()?;
    let lexer = &mut parser.lexer;
    let start = lexer.offset();
    let function = parse_function(lexer);
    let prefix = function.map_or_else(|| parse_prefix(lexer), Ok)?;
    if !with_prefix && lexer.offset() > start {
        return Err(
            lexer.error_at(start, "a pattern without a selector or path mode, as no options were given")
        );
    }
    if function.is_some() {
        lexer.expect('(', "'(' after the name of the function")?;
    } else if lexer.offset() > start {
        refuse_misplaced_prefix(*lexer)?;
        // SQL/PGQ is often written with the variable after the prefix.
        _ = !is_named && parser.path_variable()?;
    }
    let root = parser.pattern()?;
    let lexer = &mut parser.lexer;
    if function.is_some() && !lexer.eat(')') {
        return Err(unexpected(*lexer, "a node, an edge or ')'"));
    }
    if lexer.peek().is_some() {
        let expected = if function.is_some() { "the end" } else { "a node, an edge, '|' or the end" };
        return Err(unexpected(*lexer, expected));
    }
    if let Some(offset) = parser.unbounded.filter(|_| with_prefix && prefix == Prefix::ALL_WALKS) {
        let expected = "an upper bound, since all walks may be infinitely many; or start the pattern with \
            ALL SHORTEST, or with TRAIL for Cypher's meaning";
        return Err(lexer.error_at(offset, expected));
    }
    Ok((parser.tree, root, prefix))
}

/// Refuses what may not follow a prefix, because it belongs before it.
fn refuse_misplaced_prefix(mut lexer: Lexer<'_>) -> Result<()> {
    let ahead = lexer;
    let at_any = |keywords: &[&str]| keywords.iter().any(|keyword| { ahead }.eat_keyword(keyword));
    if at_any(&["MATCH"]) {
        return Err(lexer.error("a pattern; MATCH comes first, as in MATCH p = TRAIL (a)->+(b)"));
    }
    if at_any(&["ALL", "ANY", "SHORTEST", "CHEAPEST"]) {
        return Err(lexer.error("a pattern; one selector comes before the mode, as in ANY SHORTEST TRAIL"));
    }
    Ok(())
}

/// The error for the next token. If that starts a part of GQL that is not supported, it names it.
fn unexpected(mut lexer: Lexer<'_>, expected: &'static str) -> Error {
    let next = lexer.peek();
    let at_keyword = |keyword: &str| { lexer }.eat_keyword(keyword);
    let expected = match next {
        Some('~') => "'-', as '~' is not supported; -[:a]- takes an edge in either direction",
        Some('[') if lexer.previous() != Some('<') => "'(' around a subpattern, or '-' before an edge's '['",
        Some(',') => "one pattern only, as several patterns are not supported",
        _ if at_keyword("MATCH") => "one MATCH only, at the start, as several patterns are not supported",
        _ if at_keyword("DIFFERENT") || at_keyword("REPEATABLE") => {
            "a path mode such as TRAIL or WALK, as match modes are not supported"
        }
        _ if at_keyword("KEEP") => "no KEEP, as it is not supported; put the selector before the pattern",
        _ if at_keyword("OPTIONAL") => "a pattern alone, as OPTIONAL is not supported",
        _ if at_keyword("WHERE") => "no WHERE, as it is not supported; bind a label to a predicate instead",
        _ if at_keyword("RETURN") => "a pattern alone, as RETURN is not supported",
        _ if at_keyword("COST") => "no COST, as it is not supported; costs come from the edges or a callback",
        _ if at_keyword("GROUP") || at_keyword("GROUPS") => {
            "a pattern; GROUPS goes with SHORTEST k or CHEAPEST k"
        }
        _ => expected,
    };
    lexer.error(expected)
}

impl Parser<'_> {
    /// Reads elements and groups, and stops before the first token that cannot continue them.
    fn pattern(&mut self) -> Result<ExprId> {
        loop {
            let element = match self.lexer.peek() {
                Some('-' | '<') => Some(self.edge()?),
                _ if self.lexer.eat('(') => {
                    if self.open_group()? {
                        continue;
                    }
                    self.node()?
                }
                _ => {
                    let choice = self.end_alternative()?;
                    let offset = self.lexer.offset();
                    if self.lexer.eat_text("|+|") {
                        return Err(self.lexer.error_at(offset, "'|', as '|+|' is not supported"));
                    }
                    if self.lexer.eat('|') {
                        self.group = Group {
                            start: self.group.start,
                            alternatives: Some(choice),
                            ..Group::at(offset)
                        };
                        continue;
                    }
                    let Some(outer) = self.outer.pop() else { return Ok(choice) };
                    if !self.lexer.eat(')') {
                        return Err(unexpected(self.lexer, "a node, an edge, '|' or ')'"));
                    }
                    self.group = outer;
                    Some(self.repeat_if_asked(choice)?)
                }
            };
            self.group.has_element = true;
            if let Some(element) = element {
                self.group.sequence = Some(self.tree.sequence(self.group.sequence, element)?);
            }
        }
    }

    /// After a `(`, opens a group if a pattern follows. Otherwise the `(` starts a node.
    fn open_group(&mut self) -> Result<bool> {
        let at_pattern = |mut lexer: Lexer<'_>| lexer.peek().is_some_and(|c| "(-<~".contains(c));
        let start = self.lexer.offset();
        let is_named = self.path_variable()?;
        let mut ahead = self.lexer;
        if skip_prefix(&mut ahead) && at_pattern(ahead) {
            return Err(self.lexer.error(
                "a node or an edge, as a path mode or selector on a subpattern is not supported; put it first",
            ));
        }
        if !is_named && !at_pattern(self.lexer) {
            return Ok(false);
        }
        self.outer.push(std::mem::replace(&mut self.group, Group::at(start)))?;
        limits::NESTING.check(self.outer.len())?;
        Ok(true)
    }

    /// The choice between the group's alternatives, up to the one that ends here.
    fn end_alternative(&mut self) -> Result<ExprId> {
        if !self.group.has_element {
            return Err(unexpected(self.lexer, "a node such as (:A), or an edge such as -[:a]->"));
        }
        let sequence = self.group.sequence.map_or_else(|| self.tree.empty(), Ok)?;
        self.tree.either(self.group.alternatives, sequence)
    }

    fn repeat_if_asked(&mut self, body: ExprId) -> Result<ExprId> {
        let offset = self.lexer.offset();
        match self.lexer.repetition()? {
            Some(bounds) => self.repeat(body, bounds, offset),
            None => Ok(body),
        }
    }

    /// Repeats `body` within the bounds that stand at `offset`.
    fn repeat(&mut self, body: ExprId, (min, max): Bounds, offset: usize) -> Result<ExprId> {
        if self.lexer.peek().is_some_and(|c| "*+?{".contains(c)) {
            return Err(self
                .lexer
                .error("one repetition only; put the pattern in parentheses to repeat it again"));
        }
        if max.is_none() {
            self.unbounded.get_or_insert(offset);
        }
        self.tree.repeat(body, min, max)
    }

    /// Reads `p =`, if that comes next.
    fn path_variable(&mut self) -> Result<bool> {
        let mut ahead = self.lexer;
        let found = ahead.at_name() && ahead.name("a variable").is_ok() && ahead.eat('=');
        if found {
            self.variable()?;
            self.lexer = ahead;
        }
        Ok(found)
    }

    /// Reads a variable. A repeat would ask for the same element twice, which an automaton cannot
    /// check. It is harmless only in another alternative of the same choice.
    fn variable(&mut self) -> Result<()> {
        let offset = self.lexer.offset();
        let number = self.lexer.name("a variable")?.unescaped(|name| self.variables.intern(name))? as usize;
        let Some(last) = self.variable_offsets.get_mut(number) else {
            return self.variable_offsets.push(offset);
        };
        let before = std::mem::replace(last, offset);
        // The innermost open group that holds both occurrences.
        let common = match self.group.start <= before {
            true => self.group,
            false => self.outer[self.outer.partition_point(|group| group.start <= before) - 1],
        };
        if before < common.alternative_start {
            return Ok(());
        }
        let expected = "a new name, as a repeated variable is not supported; for cycles, give the same \
            vertex as source and target";
        Err(self.lexer.error_at(offset, expected))
    }
}
