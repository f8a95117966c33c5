//! Applies the prefix of a GQL pattern to the options.

use super::{Options, PathMode};
use crate::error::Result;
use crate::query::{Nfa, Prefix, Restrictor};

impl Nfa {
    /// Parses one GQL or Cypher path pattern, with the limits and the cost of [`Nfa::parse`].
    ///
    /// On success, it sets the metric, path mode, groups and walks per pair of `options` as the
    /// pattern's prefix says. As in GQL, no prefix means `ALL WALK`, under which a repetition needs
    /// an upper bound. Without `options`, a prefix is a syntax error and any repetition is allowed.
    ///
    /// ```
    /// use dsw::{DbBuilder, Nfa, Options, Walks};
    ///
    /// let mut builder = DbBuilder::new();
    /// let knows = builder.label("knows")?;
    /// builder.add_edge(1, 10, 20, &[knows])?;
    /// builder.add_edge(2, 30, 20, &[knows])?;
    ///
    /// let mut options = Options::new();
    /// let nfa = Nfa::parse_gql("ALL SHORTEST (a)-[:knows]-+(b)", Some(&mut options))?;
    /// let mut walks = Walks::new(&builder.finish()?, &nfa, 10, 30, &options)?;
    /// assert_eq!(walks.next_walk()?, Some(&[1, 2][..]));
    /// # Ok::<(), dsw::Error>(())
    /// ```
    pub fn parse_gql(pattern: &str, options: Option<&mut Options>) -> Result<Self> {
        let (nfa, prefix) = Self::parse_pattern(pattern, options.is_some())?;
        if let Some(options) = options {
            options.apply(prefix);
        }
        Ok(nfa)
    }
}

impl Options {
    fn apply(&mut self, prefix: Prefix) {
        self.cheapest = prefix.cheapest;
        self.groups = prefix.groups;
        self.walks_per_pair = prefix.walks_per_pair;
        self.path_mode = match prefix.restrictor {
            None => PathMode::Walk,
            Some(Restrictor::Trail) => PathMode::Trail,
            Some(Restrictor::Acyclic) => PathMode::Acyclic,
            Some(Restrictor::Simple) => PathMode::Simple,
        };
    }
}
