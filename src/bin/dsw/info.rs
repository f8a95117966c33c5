//! `dsw info`.

use std::cmp::Reverse;
use std::io::{self, Write};

use dsw::{Item, Labels};

use crate::edge_list::Account;
use crate::graph::Graph;
use crate::messages::Failure;
use crate::output::readable;

const LABELS_SHOWN: usize = 10;

/// Unless it `explains`, it is silent on a lone file that left nothing to decide.
pub fn write(graph: &Graph, explains: bool, out: &mut impl Write) -> Result<(), Failure> {
    let (db, explain) = (&graph.db, |error| graph.explain(&error));
    let mut undirected = 0;
    let edges = db.edges().map_err(explain)?.inspect(|edge| undirected += u64::from(edge.undirected));
    let edge_labels = commonest(graph, edges.map(|edge| edge.labels));
    let vertex_labels = commonest(graph, graph.vertices().filter_map(|vertex| db.vertex_labels(vertex).ok()));

    writeln!(out, "vertices: {}", db.count(Item::Vertex).map_err(explain)?)?;
    writeln!(out, "edges: {}", db.count(Item::Edge).map_err(explain)?)?;
    writeln!(out, "labels: {}", edge_labels.len())?;
    write_labels("commonest labels, by edges", &edge_labels, out)?;
    write_labels("commonest vertex labels, by vertices", &vertex_labels, out)?;
    match graph.accounts() {
        Some([only]) if only.is_plain && !explains => {}
        Some([only]) => write_account(only, "", out)?,
        Some(several) => {
            for account in several {
                writeln!(out, "file: {}", readable(&account.origin))?;
                write_account(account, "  ", out)?;
            }
        }
        None => {
            writeln!(out, "format: a saved graph, whose checksums match")?;
            writeln!(out, "undirected edges: {undirected}")?;
            match graph.facts.lacks_costs {
                true => writeln!(out, "costs: none")?,
                false => writeln!(out, "costs: to {} decimals", db.cost_decimals())?,
            }
        }
    }
    Ok(())
}

/// The labels that are in use, each with how many of the `sets` hold it.
fn commonest<'a>(graph: &'a Graph, sets: impl Iterator<Item = Labels<'a>>) -> Vec<(&'a str, u64)> {
    let mut labels: Vec<(&str, u64)> = graph.label_names().map(|name| (name, 0)).collect();
    for set in sets {
        for &label in set.numbers() {
            if let Some((_, count)) = labels.get_mut(label as usize) {
                *count += 1;
            }
        }
    }
    labels.retain(|&(_, count)| count > 0);
    labels.sort_unstable_by_key(|&(name, count)| (Reverse(count), name));
    labels
}

fn write_labels(title: &str, labels: &[(&str, u64)], out: &mut impl Write) -> io::Result<()> {
    let Some((_, most)) = labels.first() else { return Ok(()) };
    writeln!(out, "{title}:")?;
    let width = most.to_string().len();
    labels
        .iter()
        .take(LABELS_SHOWN)
        .try_for_each(|(name, count)| writeln!(out, "  {count:>width$}  {}", readable(name)))
}

fn write_account(account: &Account, indent: &str, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{indent}format: {}", account.format)?;
    for role in &account.roles {
        writeln!(out, "{indent}  {}", role.replace(char::is_control, " "))?;
    }
    if !account.direction.is_empty() {
        writeln!(out, "{indent}direction: {}", account.direction)?;
    }
    let ignored = [&account.unused[..], &account.skipped].concat();
    writeln!(
        out,
        "{indent}ignored: {}",
        if ignored.is_empty() { "nothing".into() } else { ignored.join("; ") }
    )
}
