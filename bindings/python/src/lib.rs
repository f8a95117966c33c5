//! The native part of the Python package. python/dsw/_dsw.pyi gives its types.
//!
//! `build` and `view` make a `Store`. `Graph.paths` checks its arguments into a `Request`, which a
//! `Reader` answers on the calling thread or through `workers`.

mod answer;
mod arrow;
mod build;
mod callbacks;
mod costs;
mod counts;
mod errors;
mod facts;
mod graph;
mod numbering;
mod path;
mod paths;
mod query;
mod reader;
mod request;
mod rows;
mod store;
mod table;
mod view;
mod watch;
mod workers;

#[pyo3::pymodule]
mod _dsw {
    #[pymodule_export]
    use crate::answer::{Answer, Batch, Distances};
    #[pymodule_export]
    use crate::build::build;
    #[pymodule_export]
    use crate::counts::Counts;
    #[pymodule_export]
    use crate::graph::{Core, Storage, open_file};
    #[pymodule_export]
    use crate::path::Path;
    #[pymodule_export]
    use crate::paths::Paths;
    #[pymodule_export]
    use crate::view::view;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
