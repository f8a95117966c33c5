//! Parses label formulas such as `a&!b`, for both syntaxes, and negated sets such as `!(a|^b)`.

use super::edge_test::{EdgeTests, Op, Test};
use super::lexer::{Lexer, Syntax};
use crate::error::Result;
use crate::limits;
use crate::support::Buf;

fn precedence(op: Op) -> u8 {
    match op {
        Op::Or => 1,
        Op::And => 2,
        _ => 3,
    }
}

/// Parses a text that holds one formula and nothing else.
pub(super) fn parse_whole_formula(text: &str, tests: &mut EdgeTests) -> Result<Test> {
    limits::EXPRESSION_BYTES.check(text.len())?;
    let mut lexer = Lexer::new(text, Syntax::Expression);
    let test = parse_formula(&mut lexer, tests, false)?;
    match lexer.peek() {
        None => Ok(test),
        Some(_) => Err(lexer.error("'&', '|' or the end")),
    }
}

/// Reads a formula by the shunting-yard algorithm, and stops before the first token that cannot
/// continue it. In a GQL pattern, Cypher's `a|:b` means `a|b`, and in a node `A:B` means `A&B`.
pub(super) fn parse_formula(lexer: &mut Lexer<'_>, tests: &mut EdgeTests, in_node: bool) -> Result<Test> {
    let mut postfix = Buf::default();
    // Operators that await their operands; `None` is an open parenthesis.
    let mut waiting: Buf<Option<Op>> = Buf::default();
    let mut open = 0;
    let is_gql = lexer.syntax() == Syntax::Gql;
    let (mut has_colon, mut has_bar) = (false, false);
    loop {
        let mut negations = 0;
        loop {
            if lexer.eat('!') {
                negations += 1;
                waiting.push(Some(Op::Not))?;
            } else if lexer.eat('(') {
                open += 1;
                waiting.push(None)?;
            } else {
                break;
            }
        }
        limits::NESTING.check(open + negations)?;
        postfix.push(match lexer.eat('%') {
            true => Op::Wildcard,
            false => Op::Label(tests.written_label(lexer.name("a label, '%', '!' or '('")?)?),
        })?;
        let mut release = |waiting: &mut Buf<Option<Op>>, weakest: Op| -> Result<()> {
            while let Some(&Some(op)) =
                waiting.last().filter(|op| op.is_some_and(|op| precedence(op) >= precedence(weakest)))
            {
                waiting.pop();
                postfix.push(op)?;
            }
            Ok(())
        };
        while open > 0 && lexer.eat(')') {
            release(&mut waiting, Op::Or)?;
            waiting.pop();
            open -= 1;
        }
        let offset = lexer.offset();
        let op = if lexer.eat('&') {
            Op::And
        } else if lexer.eat('|') {
            has_bar = true;
            if is_gql {
                lexer.eat(':');
            }
            Op::Or
        } else if is_gql && lexer.eat(':') {
            if !in_node {
                return Err(lexer.error_at(
                    offset,
                    "'&' or '|' between an edge's labels; a name with ':' goes in backticks",
                ));
            }
            has_colon = true;
            Op::And
        } else if open > 0 {
            return Err(lexer.error("'&', '|' or ')'"));
        } else {
            release(&mut waiting, Op::Or)?;
            return tests.formula(&postfix);
        };
        if has_colon && has_bar {
            return Err(
                lexer.error_at(offset, "'&' in place of ':' between labels, in a formula that has '|'")
            );
        }
        release(&mut waiting, op)?;
        waiting.push(Some(op))?;
    }
}

/// Reads a negated set after its `!`. Returns its forward and its backward test; one may be absent.
pub(super) fn parse_negated_set(lexer: &mut Lexer<'_>, tests: &mut EdgeTests) -> Result<[Option<Test>; 2]> {
    let mut members: [Buf<Op>; 2] = Default::default();
    let listed = lexer.eat('(');
    if listed && lexer.eat(')') {
        return Ok([Some(tests.formula(&[Op::Any])?), None]);
    }
    loop {
        let inverse = lexer.eat('^');
        let expected = match (inverse, listed) {
            (true, _) => "a label",
            (false, true) => "a label or '^'",
            (false, false) => "a label, '^' or '(' after '!'; a formula goes in square brackets",
        };
        let postfix = &mut members[usize::from(inverse)];
        postfix.push(Op::Label(tests.written_label(lexer.name(expected)?)?))?;
        if postfix.len() > 1 {
            postfix.push(Op::Or)?;
        }
        if !(listed && lexer.eat('|')) {
            break;
        }
    }
    if listed {
        lexer.expect(')', "'|' or ')' in a negated set of labels; a formula is written [!(a&b)]")?;
    }
    let mut negated = [None; 2];
    for (test, postfix) in negated.iter_mut().zip(&mut members).filter(|(_, postfix)| !postfix.is_empty()) {
        postfix.push(Op::Not)?;
        *test = Some(tests.formula(postfix)?);
    }
    Ok(negated)
}
