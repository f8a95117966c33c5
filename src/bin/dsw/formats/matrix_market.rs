//! Matrix Market's coordinate format: the entry in row i and column j is an edge from i to j.

use super::declared::{Declared, size, words};
use crate::edge_list::input::Input;
use crate::edge_list::{Builder, Edge, Remark, quoted};

/// Some collections write the banner with one `%`.
pub fn is_banner(line: &str) -> bool {
    let name = line.trim_start_matches(['%', ' ']).get(..12);
    line.starts_with('%') && name.is_some_and(|name| name.eq_ignore_ascii_case("MatrixMarket"))
}

struct Banner {
    /// How many numbers follow an entry's row and column.
    values: usize,
    undirected: bool,
    has_costs: bool,
    kind: String,
}

fn banner(line: &str) -> Result<Banner, String> {
    let unknown = || {
        let model = "%%MatrixMarket matrix coordinate real general";
        format!("expected a Matrix Market banner such as {model:?}, found {}", quoted(line))
    };
    let lowered = line.trim_start_matches(['%', ' ']).to_lowercase();
    let Ok(["matrixmarket", "matrix", layout, field, symmetry]) = words(&lowered, 5) else {
        return Err(unknown());
    };
    let values = match (layout, field) {
        ("coordinate", "pattern") => 0,
        ("coordinate", "real" | "double" | "integer" | "unsigned-integer") => 1,
        ("coordinate", "complex") => 2,
        ("array", _) => {
            return Err("the file is a dense Matrix Market array; write it in the coordinate format, \
                        as with scipy.io.mmwrite(FILE, scipy.sparse.coo_array(matrix))"
                .into());
        }
        _ => return Err(unknown()),
    };
    if !matches!(symmetry, "general" | "symmetric" | "skew-symmetric" | "hermitian") {
        return Err(unknown());
    }
    let has_costs = values == 1 && symmetry != "skew-symmetric";
    Ok(Banner { values, undirected: symmetry != "general", has_costs, kind: format!("{field} {symmetry}") })
}

pub fn parse(input: &mut Input, builder: &mut Builder) -> Result<(), Remark> {
    let (mut known, mut declared): (Option<Banner>, Option<Declared>) = (None, None);
    input.for_each_line(|text, line| {
        match (&known, &declared) {
            (None, _) => known = Some(banner(text)?),
            _ if text.starts_with('%') => {}
            (Some(banner), None) => {
                let [rows, columns, entries] = words(text, 3)
                    .map_err(|cause| {
                        format!("the numbers of rows, columns and entries must come first: {cause}")
                    })?
                    .map(size);
                let bounds = [rows?, columns?];
                if bounds[0] != bounds[1] {
                    if banner.undirected {
                        return Err(
                            "the banner says that the matrix is symmetric, but it is not square".into()
                        );
                    }
                    builder.set_spaces("row", "column");
                }
                declared = Some(Declared::new(bounds, entries?, line)?);
            }
            (Some(banner), Some(declared)) => {
                let [row, column, value] = words(text, 2 + banner.values)?;
                builder.edge(Edge {
                    source: declared.vertex(0, row)?,
                    target: declared.vertex(1, column)?,
                    cost: banner.has_costs.then_some(value),
                    undirected: banner.undirected,
                    line,
                    ..Edge::default()
                })?;
            }
        }
        Ok(())
    })?;
    let (Some(banner), Some(declared)) = (known, declared) else {
        return Err(Remark::on_file("the Matrix Market file ends before its line of sizes"));
    };
    declared.mismatch(builder).map_or(Ok(()), Err)?;
    declared.add_vertices(builder)?;

    let account = &mut builder.about.account;
    account.format = format!("Matrix Market, {}", banner.kind);
    account.roles = vec!["column 1: source".into(), "column 2: target".into()];
    if banner.has_costs {
        account.roles.push("column 3: cost".into());
        builder.has_point_costs();
        return Ok(());
    }
    account.skipped.extend((banner.values > 0).then(|| "the entries' values".to_owned()));
    builder.lacks_costs(Remark::on_file(format!("a matrix that is {} has no costs", banner.kind)))
}
