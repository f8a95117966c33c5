//! Parses queries, and remembers the recent ones.

use std::sync::{Arc, Mutex, PoisonError};

use dsw::{Db, Error, Item, Nfa, Options};
use foldhash::HashMap;
use pyo3::prelude::*;

use crate::errors::{exception, raised};

/// How many queries of each syntax a graph remembers.
const REMEMBERED: usize = 128;

pub struct Query {
    pub nfa: Nfa,
    /// What a GQL pattern's prefix says.
    pub options: Options,
    /// The names in the query that are no label of the graph.
    pub unknown: Vec<String>,
}

#[derive(Default)]
pub struct Queries([Mutex<HashMap<String, Arc<Query>>>; 2]);

impl Queries {
    pub fn get(&self, db: &Db, text: &str, gql: bool) -> PyResult<Arc<Query>> {
        let recent = || self.0[usize::from(gql)].lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(query) = recent().get(text) {
            return Ok(query.clone());
        }
        let mut options = Options::new();
        let nfa = if gql { Nfa::parse_gql(text, Some(&mut options)) } else { Nfa::parse(text) };
        let nfa = nfa.map_err(|error| explain(error, text, gql))?;
        let unknown =
            nfa.labels().filter(|name| db.find(Item::Label, name).is_none()).map(String::from).collect();
        let query = Arc::new(Query { nfa, options, unknown });
        let mut recent = recent();
        if recent.len() == REMEMBERED {
            recent.clear();
        }
        recent.insert(text.to_owned(), query.clone());
        Ok(query)
    }
}

/// Points at the fault in a query of one short line.
fn explain(error: Error, text: &str, gql: bool) -> PyErr {
    let Error::Syntax(syntax) = &error else { return exception(error) };
    let mut message = syntax.to_string();
    if text.len() <= 200
        && !text.contains(char::is_control)
        && let Some(before) = text.get(..syntax.span().start)
    {
        message += &format!("\n    {text}\n    {}^", " ".repeat(before.chars().count()));
    }
    if !gql && (text.contains("-[") || Nfa::parse_gql(text, Some(&mut Options::new())).is_ok()) {
        message += "\nFor a GQL or Cypher pattern, pass gql=True.";
    }
    raised::QueryError::new_err(message)
}
