//! Queries with vertex tests and numbered steps, their text in both syntaxes, and their automata.

use std::fmt;

use crate::oracle::automaton::{Automaton, Transition};
use crate::oracle::expression::{Expression, Formula};

/// As a label's name: any label at all.
pub const WILDCARD: &str = "%";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrow {
    Right,
    Left,
    /// Only GQL has this as one step.
    Both,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Edge(Formula, Arrow),
    Vertex(Formula),
    Repeat(Box<Pattern>, u32, Option<u32>),
    /// Only expressions have this.
    Reverse(Box<Pattern>),
    Sequence(Vec<Pattern>),
    Either(Vec<Pattern>),
}

/// An automaton whose moves without an edge may test the vertex.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub states: usize,
    /// Each with the number of its step.
    pub transitions: Vec<(Transition, u32)>,
    /// From, test and to. An ε-move has the test that is always true.
    pub guards: Vec<(usize, Formula, usize)>,
    pub initials: Vec<usize>,
    pub finals: Vec<usize>,
}

/// A query, in the form in which the library is given it.
#[derive(Clone)]
pub enum Query {
    Expression(Pattern),
    Gql(Pattern),
    Built(Machine),
}

impl Query {
    pub fn machine(&self) -> Machine {
        match self {
            Self::Expression(pattern) | Self::Gql(pattern) => pattern.machine(),
            Self::Built(machine) => machine.clone(),
        }
    }
}

impl fmt::Debug for Query {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Expression(pattern) => out.write_str(&pattern.expression()),
            Self::Gql(pattern) => out.write_str(&pattern.gql()),
            Self::Built(machine) => write!(out, "{machine:?}"),
        }
    }
}

/// Both syntaxes write a formula alike.
pub fn spell(formula: &Formula) -> String {
    match formula {
        Formula::True => unreachable!("the syntax has no constant"),
        Formula::Label(name) if name == WILDCARD || name.chars().all(char::is_alphabetic) => name.clone(),
        Formula::Label(name) => format!("`{name}`"),
        Formula::Not(inner) => format!("!{}", spell(inner)),
        Formula::And(left, right) => format!("({}&{})", spell(left), spell(right)),
        Formula::Or(left, right) => format!("({}|{})", spell(left), spell(right)),
    }
}

fn bounds(least: u32, most: Option<u32>) -> String {
    match (least, most) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (_, None) => format!("{{{least},}}"),
        (_, Some(most)) => format!("{{{least},{most}}}"),
    }
}

fn joined(parts: &[Pattern], spell: fn(&Pattern) -> String, separator: &str) -> String {
    format!("({})", parts.iter().map(spell).collect::<Vec<_>>().join(separator))
}

impl Pattern {
    pub fn label(name: &str) -> Self {
        Self::Edge(Formula::Label(name.into()), Arrow::Right)
    }

    pub fn repeated(self, least: u32, most: Option<u32>) -> Self {
        Self::Repeat(self.into(), least, most)
    }

    pub fn expression(&self) -> String {
        let test = |formula: &Formula| match formula {
            Formula::True => ".".into(),
            Formula::Label(name) if name != WILDCARD => spell(formula),
            _ => format!("[{}]", spell(formula)),
        };
        match self {
            Self::Edge(formula, Arrow::Right) => test(formula),
            Self::Edge(formula, Arrow::Left) => format!("(^{})", test(formula)),
            Self::Edge(_, Arrow::Both) => unreachable!("that is two steps in an expression"),
            Self::Vertex(formula) => format!("@{}", test(formula)),
            Self::Repeat(inner, least, most) => inner.expression() + &bounds(*least, *most),
            Self::Reverse(inner) => format!("(^{})", inner.expression()),
            Self::Sequence(parts) => joined(parts, Self::expression, "/"),
            Self::Either(parts) => joined(parts, Self::expression, "|"),
        }
    }

    pub fn gql(&self) -> String {
        match self {
            Self::Edge(formula, arrow) => {
                let test =
                    if *formula == Formula::True { String::new() } else { format!(":{}", spell(formula)) };
                match arrow {
                    Arrow::Right => format!("()-[{test}]->()"),
                    Arrow::Left => format!("()<-[{test}]-()"),
                    Arrow::Both => format!("()-[{test}]-()"),
                }
            }
            Self::Vertex(formula) => format!("(:{})", spell(formula)),
            Self::Repeat(inner, least, most) => format!("({}){}", inner.gql(), bounds(*least, *most)),
            Self::Reverse(_) => unreachable!("GQL cannot reverse a pattern"),
            Self::Sequence(parts) => joined(parts, Self::gql, " "),
            Self::Either(parts) => joined(parts, Self::gql, " | "),
        }
    }

    /// The same shape as an expression, whose labels are indices into `leaves`.
    fn skeleton<'a>(&'a self, leaves: &mut Vec<&'a Self>) -> Expression {
        let mut all = |parts: &'a [Self]| parts.iter().map(|part| part.skeleton(leaves)).collect();
        match self {
            Self::Sequence(parts) => Expression::Sequence(all(parts)),
            Self::Either(parts) => Expression::Either(all(parts)),
            Self::Repeat(inner, least, most) => {
                Expression::Repeat(inner.skeleton(leaves).into(), *least, *most)
            }
            Self::Reverse(inner) => Expression::Reverse(inner.skeleton(leaves).into()),
            Self::Edge(..) | Self::Vertex(_) => {
                leaves.push(self);
                Expression::Label((leaves.len() - 1).to_string())
            }
        }
    }

    fn machine(&self) -> Machine {
        let mut leaves = Vec::new();
        let Automaton { states, transitions, epsilons, initials, finals } =
            Automaton::of(&self.skeleton(&mut leaves));
        let guards = epsilons.into_iter().map(|(from, to)| (from, Formula::True, to)).collect();
        let mut machine = Machine { states, transitions: Vec::new(), guards, initials, finals };
        for Transition { from, test, backward: reversed, to } in transitions {
            let Formula::Label(index) = test else { unreachable!("a skeleton has only labels") };
            let index: usize = index.parse().unwrap();
            let step = leaves[..index].iter().filter(|leaf| matches!(leaf, Self::Edge(..))).count() as u32;
            match leaves[index] {
                Self::Vertex(test) => machine.guards.push((from, test.clone(), to)),
                Self::Edge(test, arrow) => {
                    for way in [Arrow::Right, Arrow::Left]
                        .into_iter()
                        .filter(|way| [*way, Arrow::Both].contains(arrow))
                    {
                        let backward = reversed != (way == Arrow::Left);
                        machine
                            .transitions
                            .push((Transition { from, test: test.clone(), backward, to }, step));
                    }
                }
                _ => unreachable!("only tests are leaves"),
            }
        }
        machine
    }
}
