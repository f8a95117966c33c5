//! Finds the vertices and labels that the user named, in the graph's own spelling.

use dsw::{Item, Nfa};

use crate::edge_list::quoted;
use crate::graph::Graph;
use crate::messages::{Failure, warn};
use crate::nearest::{hint, spellings};

const RDF_TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

/// These hold unless the file gives them another meaning. N-Triples cannot declare any.
const STANDARD_PREFIXES: [(&str, &str); 4] = [
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// In RDF, the full name that `<iri>`, `prefix:name` or `"text"^^prefix:name` stands for.
fn iri(graph: &Graph, name: &str) -> Option<String> {
    let prefixes = graph.facts.prefixes.as_ref()?;
    if let Some(iri) = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
        return Some(iri.to_owned());
    }
    if let Some((text, datatype)) = name.rsplit_once("\"^^") {
        return Some(format!("{text}\"^^<{}>", iri(graph, datatype)?));
    }
    let (prefix, local) = name.split_once(':')?;
    let standard = || STANDARD_PREFIXES.iter().find(|(known, _)| *known == prefix).map(|&(_, start)| start);
    let start = prefixes.get(prefix).map(String::as_str).or_else(standard)?;
    Some(format!("{start}{}", local.replace('\\', "")))
}

/// The distinct ids, rising.
pub fn find_vertices(graph: &Graph, flag: &str, names: &[String]) -> Result<Vec<u64>, Failure> {
    let find = |name: &String| {
        find_vertex(graph, name).map_err(|hint| {
            Failure::BadInput(format!("{}: unknown vertex {} in {flag}; {hint}", graph.origin, quoted(name)))
        })
    };
    let mut vertices = names.iter().map(find).collect::<Result<Vec<_>, _>>()?;
    vertices.sort_unstable();
    vertices.dedup();
    Ok(vertices)
}

fn find_vertex(graph: &Graph, name: &str) -> Result<u64, String> {
    let find = |name: &str| spellings(name).iter().find_map(|spelling| graph.find_vertex(spelling));
    let iri = iri(graph, name);
    if let Some(vertex) = find(name).or_else(|| find(iri.as_ref()?)) {
        return Ok(vertex);
    }
    // An id needs no space if only one has it.
    let spaced: Vec<u64> =
        graph.facts.spaces.iter().filter_map(|space| find(&format!("{space}:{name}"))).collect();
    let name_of = |vertex| graph.name(Item::Vertex, vertex);
    match spaced[..] {
        [] => Err(hint(iri.as_deref().unwrap_or(name), "vertices", graph.vertices().map(name_of))),
        [only] => Ok(only),
        _ => {
            let names: Vec<String> = spaced.iter().map(|&vertex| quoted(&name_of(vertex))).collect();
            Err(format!("several id spaces have it, so write {}", names.join(" or ")))
        }
    }
}

/// The same query with its labels as the graph spells them. Warns of those that it lacks.
pub fn respell_labels(graph: &Graph, nfa: &Nfa) -> Result<Nfa, Failure> {
    let is_known = |label: &str| graph.db.find(Item::Label, label).is_some();
    let respelled = nfa.relabel(|label| {
        if is_known(label) {
            return None;
        }
        let is_type = label == "a" && graph.facts.prefixes.is_some();
        let iri = if is_type { Some(RDF_TYPE.to_owned()) } else { iri(graph, label) };
        // Some lists of triples keep the angle brackets in their names.
        let forms = [label.to_owned(), format!("<{label}>")].into_iter().chain(iri.clone());
        let found = forms.flat_map(|form| spellings(&form)).find(|spelling| is_known(spelling));
        if found.is_none() {
            warn_of_label(graph, label, iri.as_deref().unwrap_or(label));
        }
        found
    });
    respelled.map_err(|error| graph.explain(&error))
}

fn warn_of_label(graph: &Graph, typed: &str, meant: &str) {
    const COLUMNS_SHOWN: usize = 12;
    let mut advice = hint(meant, "labels (`.` matches any edge)", graph.label_names());
    let unused = &graph.facts.unused;
    if !unused.is_empty() {
        let shown = unused[..unused.len().min(COLUMNS_SHOWN)].join(", ");
        advice += &format!("; --labels-column can take the labels from what was not read: {shown}");
    }
    warn(format_args!("{}: unknown label {}; {advice}", graph.origin, quoted(typed)));
}
