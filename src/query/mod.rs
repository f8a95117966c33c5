//! Compiles queries.
//!
//! There are two syntaxes: path expressions (`parser`) and GQL patterns (`gql`). Both give one
//! syntax `tree`, which is unrolled into an `automaton` with ε-moves. The `builder` makes such an
//! automaton directly. It is then simplified and packed into the `program` that the search runs.
//! `runs` goes back to the automaton to list the ways in which one path matches.

mod automaton;
mod builder;
mod edge_test;
mod epsilon;
mod formula;
mod gql;
mod layout;
mod lexer;
mod lists;
mod name;
mod parser;
mod program;
mod runs;
mod shortcuts;
#[cfg(test)]
mod tests;
mod tree;

pub use builder::NfaBuilder;
pub(crate) use edge_test::{ANY_LABEL, EdgeTests, Test, Truth};
pub(crate) use gql::{Prefix, Restrictor};
pub(crate) use program::{BLOCK_STATES, Program, States};
pub use runs::Binding;
pub(crate) use runs::{Runs, Site};

use crate::error::Result;
use crate::support::{Shared, share};
use automaton::Automaton;
use tree::{ExprId, Tree};

/// An immutable query. It names labels by text, so it serves any database. Clones are cheap.
#[derive(Clone)]
pub struct Nfa(Shared<Compiled>);

struct Compiled {
    tests: EdgeTests,
    whole: Machine,
    /// For a whole query `x{m,n}`: the smaller `x{m,}`, and the maximum length that goes with it.
    depth_limited: Option<(Machine, u64)>,
}

/// An automaton, which remembers the step that each transition came from, and its program.
struct Machine {
    automaton: Automaton,
    program: Shared<Program>,
}

impl Machine {
    fn new(mut automaton: Automaton) -> Result<Self> {
        Ok(Self { program: share(automaton.compile()?)?, automaton })
    }
}

impl Nfa {
    /// Parses a regular path expression such as `h*/s/(h|s)*`, in time linear in its unrolled size.
    /// The syntax is SPARQL's property paths, with `x{m,n}`, `.`, label formulas like `[a&!b]` and
    /// vertex tests like `@Hub`.
    pub fn parse(expression: &str) -> Result<Self> {
        let mut tests = EdgeTests::default();
        let (tree, root) = parser::parse(expression, &mut tests)?;
        Self::compile(tree, root, tests)
    }

    /// Parses a GQL or Cypher path pattern, and returns what its prefix asks for. Unless
    /// `with_prefix`, a prefix is a syntax error, and the one returned is to be ignored.
    pub(crate) fn parse_pattern(pattern: &str, with_prefix: bool) -> Result<(Self, Prefix)> {
        let mut tests = EdgeTests::default();
        let (tree, root, prefix) = gql::parse(pattern, with_prefix, &mut tests)?;
        Ok((Self::compile(tree, root, tests)?, prefix))
    }

    fn compile(mut tree: Tree, root: ExprId, tests: EdgeTests) -> Result<Self> {
        let whole = Machine::new(tree.unroll(root)?)?;
        let depth_limited = match tree.without_hop_bound(root)? {
            Some((open, max_length)) => Some((Machine::new(tree.unroll(open)?)?, max_length)),
            None => None,
        };
        Ok(Self(share(Compiled { tests, whole, depth_limited })?))
    }

    /// The distinct label names that the query mentions, in edge tests and in vertex tests.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.tests.names()
    }

    /// The same query with other label names, for example with RDF prefixes expanded. `rename` is
    /// called once for each of [`Self::labels`], and returns `None` to keep a name. Two names may
    /// become one. Steps keep their numbers.
    pub fn relabel(&self, rename: impl FnMut(&str) -> Option<String>) -> Result<Self> {
        let (tests, renaming) = self.0.tests.renamed(rename)?;
        let convert = |old: &Machine| Machine::new(old.automaton.with_tests(|test| renaming.apply(test))?);
        let depth_limited = match &self.0.depth_limited {
            Some((open, max_length)) => Some((convert(open)?, *max_length)),
            None => None,
        };
        Ok(Self(share(Compiled { tests, whole: convert(&self.0.whole)?, depth_limited })?))
    }

    pub(crate) fn tests(&self) -> &EdgeTests {
        &self.0.tests
    }

    /// The program for shortest or for cheapest walks, and the maximum length that goes with it.
    #[inline]
    pub(crate) fn program(&self, cheapest: bool) -> (&Shared<Program>, u64) {
        match &self.0.depth_limited {
            Some((open, max_length)) if !cheapest => (&open.program, *max_length),
            _ => (&self.0.whole.program, u64::MAX),
        }
    }
}

impl std::str::FromStr for Nfa {
    type Err = crate::Error;

    fn from_str(expression: &str) -> Result<Self> {
        Self::parse(expression)
    }
}

impl std::fmt::Debug for Nfa {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Nfa").finish_non_exhaustive()
    }
}
