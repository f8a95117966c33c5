//! One question, checked and in the library's terms.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use dsw::{Ends, Error, Item, Options, Walks};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyString};

use crate::errors::exception;
use crate::query::Query;
use crate::store::{Ids, Store, Unit};
use crate::table::{Cell, Column, Table};
use crate::watch::Watch;

/// The vertices at one end. A list is sorted, and has no repeats.
pub enum End {
    All,
    One([u64; 1]),
    Some(Vec<u64>),
}

impl End {
    pub fn new(store: &Store, given: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        let Some(given) = given else { return Ok(Self::All) };
        let plain = given.is_instance_of::<PyInt>() || given.is_instance_of::<PyString>();
        let objects = matches!(store.ids(Item::Vertex), Ids::Objects(..));
        let is_one = plain || objects && store.find(Item::Vertex, given)?.is_some();
        if !is_one {
            let listed = given.py().import("dsw._tables")?.call_method1("listed", (given,))?;
            if !listed.is_none() {
                let mut ids =
                    listed.try_iter()?.map(|end| store.vertex(&end?)).collect::<PyResult<Vec<_>>>()?;
                ids.sort_unstable();
                ids.dedup();
                return Ok(Self::Some(ids));
            }
        }
        Ok(Self::One([store.vertex(given)?]))
    }

    fn ids(&self) -> Option<&[u64]> {
        match self {
            Self::All => None,
            Self::One(id) => Some(id),
            Self::Some(ids) => Some(ids),
        }
    }

    fn ends(&self) -> Ends<'_> {
        self.ids().map_or(Ends::All, Ends::Only)
    }
}

pub enum Scope {
    /// Every source with every target.
    Between(End, End),
    /// Each source with the target beside it.
    Pairs(Vec<u64>, Vec<u64>),
}

impl Scope {
    pub fn pairs(store: &Store, given: &Bound<'_, PyAny>) -> PyResult<Self> {
        if matches!(store.ids(Item::Vertex), Ids::Objects(..)) {
            let lists =
                given.py().import("dsw._tables")?.call_method1("lists", (given, ["source", "target"]))?;
            let ids = |place: usize| -> PyResult<_> {
                lists.get_item(place)?.try_iter()?.map(|end| store.vertex(&end?)).collect()
            };
            return Ok(Self::Pairs(ids(0)?, ids(1)?));
        }
        let table = Table::read(given, ["source", "target"])?;
        let ids = |column: Column<'_>| -> PyResult<Vec<u64>> {
            let id = |(row, cell): (usize, Cell<'_>)| match (store.find_cell(Item::Vertex, &cell), &cell) {
                (Some(id), _) => Ok(id),
                (_, Cell::Integer(_) | Cell::Text(_)) => {
                    Err(store.unknown_vertex(&format!("row {row}: "), &cell.describe(), &cell))
                }
                _ => Err(column.refuse(row, "it must be a string or an integer")),
            };
            column.cells().enumerate().map(id).collect()
        };
        Ok(Self::Pairs(ids(table.column(0, "source")?)?, ids(table.column(1, "target")?)?))
    }

    /// Lists all the sources of a query from all to all, so that its work can be split and counted.
    pub fn list_origins(&mut self, store: &Store) -> PyResult<()> {
        if let Self::Between(sources @ End::All, End::All) = self {
            *sources = End::Some(store.db.vertices().map_err(exception)?.collect());
        }
        Ok(())
    }

    /// Whether the library searches from the targets, and gives the answer target by target.
    pub fn is_mirrored(&self) -> bool {
        let Self::Between(sources, targets) = self else { return false };
        matches!((sources.ids(), targets.ids()), (None, Some(_)) | (Some([_, _, ..]), Some([_])))
    }

    /// One vertex for each task: a pair of a list, or a search from one end.
    pub fn origins(&self) -> &[u64] {
        match self {
            Self::Pairs(sources, _) => sources,
            Self::Between(sources, targets) => {
                if self.is_mirrored() { targets } else { sources }.ids().unwrap_or_default()
            }
        }
    }
}

/// What the rows of an answer are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Paths,
    Distances,
}

pub struct Request {
    pub store: Arc<Store>,
    pub query: Arc<Query>,
    pub scope: Scope,
    /// With the progress callback of `watch`.
    pub options: Options,
    pub unit: Unit,
    pub timeout: Option<Duration>,
    pub threads: usize,
    pub watch: Arc<Watch>,
}

impl Request {
    pub fn has_pair_list(&self) -> bool {
        matches!(self.scope, Scope::Pairs(..))
    }

    /// Starts the search for the whole answer.
    pub fn open(&self, shape: Shape) -> Result<Walks, Error> {
        match shape {
            Shape::Paths => self.open_tasks(None, &self.options),
            Shape::Distances => self.open_tasks(None, &self.options.clone().walks_per_pair(0)),
        }
    }

    /// Starts the search for some of the tasks, or for all.
    pub fn open_tasks(&self, tasks: Option<Range<usize>>, options: &Options) -> Result<Walks, Error> {
        let (db, nfa) = (&self.store.db, &self.query.nfa);
        match (&self.scope, tasks) {
            (Scope::Pairs(sources, targets), tasks) => {
                let tasks = tasks.unwrap_or(0..sources.len());
                Walks::pairs(db, nfa, &sources[tasks.clone()], &targets[tasks], options)
            }
            (Scope::Between(sources, targets), None) => {
                Walks::between(db, nfa, sources.ends(), targets.ends(), options)
            }
            (Scope::Between(sources, targets), Some(tasks)) => {
                let origins = Ends::Only(&self.scope.origins()[tasks]);
                match self.scope.is_mirrored() {
                    true => Walks::between(db, nfa, sources.ends(), origins, options),
                    false => Walks::between(db, nfa, origins, targets.ends(), options),
                }
            }
        }
    }

    /// Tells the progress callback that the answer has reached this row.
    #[inline]
    pub fn reached(&self, source: u64, target: u64, place: Option<u64>) {
        if self.watch.reports() {
            let origin = if self.scope.is_mirrored() { target } else { source };
            let before = || self.scope.origins().partition_point(|&other| other < origin) as u64;
            self.watch.set_done(place.unwrap_or_else(before));
        }
    }
}
