//! The formats of the DIMACS challenges: `p sp 3 2`, then a line such as `a 1 2 5` for each edge.

use super::declared::{Declared, size, words};
use crate::edge_list::input::Input;
use crate::edge_list::{Builder, Edge, Remark, quoted};

/// How one kind of problem writes an edge.
#[derive(Clone, Copy)]
struct Problem {
    /// The letter that starts the line. The PACE challenges write none.
    letter: &'static str,
    /// The number of fields after the two ends, if that is fixed.
    values: Option<usize>,
    /// Whether the last field is a cost, and not a capacity.
    has_costs: bool,
}

fn problem(name: &str) -> Option<Problem> {
    let (letter, values, has_costs) = match name {
        "sp" | "asn" => ("a", Some(1), true),
        "min" => ("a", Some(3), true),
        "max" => ("a", Some(1), false),
        "edge" | "edges" | "col" | "clq" => ("e", None, false),
        "tw" | "td" | "tdp" | "ds" | "cep" => ("", Some(0), false),
        _ => return None,
    };
    Some(Problem { letter, values, has_costs })
}

fn is_comment(line: &str) -> bool {
    line.starts_with('c')
}

pub fn starts_like<'a>(mut lines: impl Iterator<Item = &'a str>) -> bool {
    let Some(line) = lines.find(|line| !is_comment(line)) else { return false };
    let is_size = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    match line.split_ascii_whitespace().take(6).collect::<Vec<_>>()[..] {
        ["p", name, vertices, edges] => {
            (problem(name).is_some() || name == "cnf") && is_size(vertices) && is_size(edges)
        }
        ["p", "aux", "sp", ..] => true,
        _ => false,
    }
}

fn problem_line(text: &str, line: u64) -> Result<(Problem, Declared), String> {
    if let Ok(["p", name, vertices, edges]) = words(text, 4)
        && let Some(problem) = problem(name)
    {
        return Ok((problem, Declared::new([size(vertices)?; 2], size(edges)?, line)?));
    }
    Err(format!(
        "expected the DIMACS problem line of a graph, such as \"p sp 3 2\" in a .gr file, found {}",
        quoted(text)
    ))
}

pub fn parse(input: &mut Input, builder: &mut Builder) -> Result<(), Remark> {
    let mut header: Option<(Problem, Declared)> = None;
    let (mut vertex_lines, mut values) = (0, None);
    input.for_each_line(|text, line| {
        if is_comment(text) {
            return Ok(());
        }
        let Some((problem, declared)) = &header else {
            header = Some(problem_line(text, line)?);
            return Ok(());
        };
        if text.starts_with(['n', 'v']) {
            vertex_lines += 1;
            return Ok(());
        }
        let Some(fields) = text.strip_prefix(problem.letter) else {
            return Err(format!(
                "expected an edge that starts with {:?}, found {}",
                problem.letter,
                quoted(text)
            ));
        };
        // An `e` line may end in a weight, and then all do.
        let count =
            || problem.values.unwrap_or_else(|| usize::from(fields.split_ascii_whitespace().count() > 2));
        let count = *values.get_or_insert_with(count);
        let words: [&str; 5] = words(fields, 2 + count)?;
        builder.edge(Edge {
            source: declared.vertex(0, words[0])?,
            target: declared.vertex(1, words[1])?,
            cost: Some(words[1 + count]),
            undirected: problem.letter != "a",
            line,
            ..Edge::default()
        })
    })?;
    let (problem, declared) = header.ok_or(Remark::on_file("the DIMACS file has no problem line"))?;
    match declared.mismatch(builder) {
        // Published colouring problems count each edge once or twice, as they please.
        Some(mismatch) if problem.letter == "e" => builder.about.warnings.push(mismatch),
        mismatch => mismatch.map_or(Ok(()), Err)?,
    }
    declared.add_vertices(builder)?;

    builder.about.may_list_both_ways = true;
    let account = &mut builder.about.account;
    account.format = "DIMACS".into();
    account.roles = vec!["first number: source".into(), "second number: target".into()];
    account.skipped.extend((vertex_lines > 0).then(|| format!("lines about vertices: {vertex_lines}")));
    let values = values.unwrap_or(0);
    let has_costs = problem.has_costs || (problem.values.is_none() && values > 0);
    account.skipped.extend((values > usize::from(has_costs)).then(|| "the capacities".to_owned()));
    if has_costs {
        account.roles.push("last number: cost".into());
        builder.has_point_costs();
        return Ok(());
    }
    builder.lacks_costs(Remark::at(declared.line, "this kind of DIMACS problem has no costs"))
}
