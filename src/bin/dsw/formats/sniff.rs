//! Tells a file's format from how it starts.

use super::{Format, dimacs, matrix_market, networkx, rdf};
use crate::edge_list::Remark;

/// Files that are not text: where their mark stands, the mark, and what to do.
const BINARY: [(usize, &[u8], &str); 16] = [
    (0, b"\x1f\x8b", "compressed twice; undo one layer with `gzip -dc`"),
    (0, b"\x28\xb5\x2f\xfd", "compressed twice; undo one layer with `zstd -dc`"),
    (0, b"\xfd7zXZ", "compressed with xz; try `xz -dc FILE | dsw ... -`"),
    (4, b"1AY&SY", "compressed with bzip2; try `bzip2 -dc FILE | dsw ... -`"),
    (257, b"ustar\0", "a tar archive; unpack it, and give the graph file inside"),
    (257, b"ustar  \0", "a tar archive; unpack it, and give the graph file inside"),
    (0, b"7z\xbc\xaf", "a 7z archive; unpack it, and give the graph file inside"),
    (0, b"PK\x03\x04", "a zip archive or an Excel workbook; unpack it, or save it as CSV"),
    (0, b"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"),
    (0, b"PAR1\x15", "Parquet; convert it with `duckdb -c \"COPY (FROM 'FILE') TO 'edges.csv'\"`"),
    (0, b"PAR1\0", "Parquet; convert it with `duckdb -c \"COPY (FROM 'FILE') TO 'edges.csv'\"`"),
    (0, b"ARROW1\0", "Arrow or Feather; save it as CSV, as with pandas.read_feather(FILE).to_csv(...)"),
    (0, b"SQLite format 3\0", "an SQLite database; export the edges with `sqlite3 -csv -header`"),
    (0, b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (0, b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
    (0, &dsw::Db::FILE_MAGIC, "a saved graph that was compressed; undo that first, so that it can be mapped"),
];

/// As many lines as it takes to tell.
const SNIFFED_LINES: usize = 20;

pub fn refuse_binary(start: &[u8]) -> Result<(), Remark> {
    let is_marked = |at: usize, mark: &[u8]| start.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let is_parquet = start.starts_with(b"PAR1") && start.ends_with(b"PAR1");
    let found =
        BINARY.iter().find(|(at, mark, _)| is_marked(*at, mark) || (is_parquet && mark.starts_with(b"PAR1")));
    found.map_or(Ok(()), |(_, _, what)| Err(Remark::on_file(format!("the file is {what}"))))
}

pub fn is_xml(start: &[u8]) -> bool {
    let starts: [&[u8]; 8] =
        [b"<?xml", b"<!--", b"<!DOCTYPE", b"<!doctype", b"<graphml", b"<gexf", b"<rdf:RDF", b"<html"];
    starts.iter().any(|tag| start.trim_ascii_start().starts_with(tag))
}

/// `origin` is the file's name, for the few formats whose content does not tell them from a list of edges.
pub fn format(head: &str, origin: &str) -> Result<Format, Remark> {
    let lines = head.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let rows: Vec<&str> =
        lines.clone().filter(|line| !line.starts_with(['#', '%'])).take(SNIFFED_LINES).collect();
    if is_xml(head.as_bytes()) {
        return Ok(Format::GraphMl);
    }
    if lines.clone().next().is_some_and(matrix_market::is_banner) {
        return Ok(Format::MatrixMarket);
    }
    if dimacs::starts_like(lines) {
        return Ok(Format::Dimacs);
    }
    let origin = origin.to_ascii_lowercase();
    let name = origin.strip_suffix(".gz").or(origin.strip_suffix(".zst")).unwrap_or(&origin);
    if let Some(what) = foreign(&rows).or_else(|| foreign_by_name(name)) {
        let way_out = "If it is an edge list after all, pass `--input-format delimited`";
        return Err(Remark::on_file(format!("the file is {what}. {way_out}")));
    }
    Ok(match rows.first() {
        Some(row) if networkx::is_row(row) => Format::Networkx,
        // Hetionet's .sif file is a table with a header.
        Some(row) if name.ends_with(".sif") && !row.to_lowercase().starts_with("source") => Format::Sif,
        _ => rdf::sniff(head, &rows).unwrap_or(Format::Delimited),
    })
}

/// Formats that are not read, and whose lines may pass for edges.
fn foreign_by_name(name: &str) -> Option<String> {
    let format = match name.rsplit_once('.')?.1 {
        "adjlist" => "networkx's adjacency list",
        "lgl" => "LGL",
        "metis" => "METIS",
        "tgf" => "TGF",
        _ => return None,
    };
    Some(format!(
        "named as {format}, which dsw does not read; write a line for each edge, or save it as GraphML"
    ))
}

/// Text formats that are not read, each with a way on.
fn foreign(rows: &[&str]) -> Option<String> {
    let first = rows.first()?;
    let start: String = rows.iter().flat_map(|row| row.chars().chain([' '])).take(400).collect();
    let start = start.to_lowercase().replace('[', " [ ").replace('{', " { ");
    let words: Vec<&str> = start.split_whitespace().collect();
    let convert = |format: &str, reader: &str| {
        Some(format!(
            "{format}, which dsw does not read; convert it to GraphML, as with networkx: \
             write_graphml({reader}(FILE), \"graph.graphml\")"
        ))
    };
    let opens_graph = words.windows(2).any(|pair| pair == ["graph", "["]);
    match words[..] {
        ["graph" | "creator" | "version", ..] if opens_graph => convert("GML", "read_gml"),
        ["*vertices" | "*network" | "*arcs" | "*edges", ..] => convert("Pajek", "read_pajek"),
        ["strict", "graph" | "digraph", ..]
        | ["graph" | "digraph", "{", ..]
        | ["graph" | "digraph", _, "{", ..] => convert("Graphviz's DOT", "nx_pydot.read_dot"),
        ["{", key, ..] | ["[", "{", key, ..] if key.starts_with('"') => {
            Some("JSON, which dsw does not read; write its edges as CSV, as with jq's @csv".into())
        }
        _ if first.starts_with("version https://git-lfs") => {
            Some("only a pointer to one in Git LFS; fetch that with `git lfs pull`".into())
        }
        _ => None,
    }
}
