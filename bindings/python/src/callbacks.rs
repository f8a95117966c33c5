//! Python functions as the predicates, filters and costs of a search.

use std::sync::Arc;

use dsw::{Error, Item, Options};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyMapping;

use crate::costs;
use crate::errors::input_error;
use crate::facts::{CLOSED, MISSING};
use crate::store::Store;
use crate::table::Value;
use crate::watch::to_library;

/// The decimal places to which the results of `edge_cost` are rounded.
pub const COST_DECIMALS: u32 = 6;

type Given<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

pub struct Callbacks<'a, 'py> {
    pub predicates: Given<'a, 'py>,
    pub vertex_predicates: Given<'a, 'py>,
    pub edge_filter: Given<'a, 'py>,
    pub vertex_filter: Given<'a, 'py>,
    pub edge_cost: Given<'a, 'py>,
}

struct Function {
    store: Arc<Store>,
    function: Py<PyAny>,
}

impl Function {
    fn new(store: &Arc<Store>, name: &str, function: &Bound<'_, PyAny>) -> PyResult<Self> {
        if !function.is_callable() {
            return Err(PyTypeError::new_err(format!("{name} must be a function")));
        }
        Ok(Self { store: store.clone(), function: function.clone().unbind() })
    }

    /// Runs `call` with the GIL.
    fn attached<T>(call: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T, Error> {
        to_library(Python::try_attach(call).ok_or(Error::Cancelled)?)
    }

    fn on_step<'py>(&self, py: Python<'py>, edge: u64, from: u64, to: u64) -> PyResult<Bound<'py, PyAny>> {
        let vertex = |id| self.store.object(py, Item::Vertex, id);
        self.function.bind(py).call1((self.store.object(py, Item::Edge, edge)?, vertex(from)?, vertex(to)?))
    }

    fn edge_test(self) -> impl Fn(u64, u64, u64) -> Result<bool, Error> + Send + Sync {
        move |edge, from, to| Self::attached(|py| self.on_step(py, edge, from, to)?.is_truthy())
    }

    fn vertex_test(self) -> impl Fn(u64) -> Result<bool, Error> + Send + Sync {
        move |vertex| {
            Self::attached(|py| {
                self.function.call1(py, (self.store.object(py, Item::Vertex, vertex)?,))?.is_truthy(py)
            })
        }
    }

    fn cost(&self, py: Python<'_>, edge: u64, from: u64, to: u64) -> PyResult<u64> {
        let cost = Value::new(&self.on_step(py, edge, from, to)?, false)?;
        costs::units(&cost.cell(), COST_DECIMALS).or_else(|rule| {
            let (cost, edge) = (cost.cell().describe(), self.store.object(py, Item::Edge, edge)?);
            Err(input_error(format!("edge_cost gave {cost} for the edge {edge:?}, but {rule}")))
        })
    }
}

fn is_open(store: &Store, edge: u64) -> Result<bool, Error> {
    match store.db.edge(edge)?.map(|edge| edge.cost) {
        Some(MISSING) => {
            to_library(Err(input_error(format!("the edge {} has no cost", store.name(Item::Edge, edge)))))
        }
        cost => Ok(cost != Some(CLOSED)),
    }
}

fn named<'py>(given: Given<'_, 'py>) -> PyResult<Vec<(String, Bound<'py, PyAny>)>> {
    given.map_or(Ok(vec![]), |mapping| mapping.cast::<PyMapping>()?.items()?.extract())
}

impl Callbacks<'_, '_> {
    pub fn add_to(&self, mut options: Options, store: &Arc<Store>) -> PyResult<Options> {
        for (name, test) in named(self.predicates)? {
            options = options.predicate(&name, Function::new(store, "a predicate", &test)?.edge_test());
        }
        for (name, test) in named(self.vertex_predicates)? {
            options =
                options.vertex_predicate(&name, Function::new(store, "a predicate", &test)?.vertex_test());
        }
        let keep = self.edge_filter.map(|keep| Function::new(store, "edge_filter", keep)).transpose()?;
        let keep = keep.map(Function::edge_test);
        if store.facts.has_cost_gaps && options.is_cheapest() && self.edge_cost.is_none() {
            let store = store.clone();
            options = options.edge_filter(move |edge, from, to| {
                Ok(keep.as_ref().map_or(Ok(true), |keep| keep(edge, from, to))? && is_open(&store, edge)?)
            });
        } else if let Some(keep) = keep {
            options = options.edge_filter(keep);
        }
        if let Some(keep) = self.vertex_filter {
            options = options.vertex_filter(Function::new(store, "vertex_filter", keep)?.vertex_test());
        }
        if let Some(cost) = self.edge_cost {
            let function = Function::new(store, "edge_cost", cost)?;
            options = options
                .edge_cost(move |edge, from, to| Function::attached(|py| function.cost(py, edge, from, to)));
        }
        Ok(options)
    }

    /// Whether a predicate stands for `name`.
    pub fn binds(&self, name: &str) -> PyResult<bool> {
        let has = |given: Given<'_, '_>| given.map_or(Ok(false), |mapping| mapping.contains(name));
        Ok(has(self.predicates)? || has(self.vertex_predicates)?)
    }
}
