//! Builds the answer graph: the paper's Trim.

mod acyclic;
mod chain;
mod cycles;
mod determinise;
mod graph;
mod merge;
mod node_map;
mod trim;

pub(crate) use acyclic::AcyclicCheck;
pub(crate) use cycles::Extents;
pub(crate) use determinise::Determiniser;
pub(crate) use graph::{AnswerGraph, Arc, NodeId, Root};
pub(crate) use merge::NodeSet;
pub(crate) use trim::Trim;
