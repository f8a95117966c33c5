//! Warnings of names that may not be what the file's author meant.

use super::builder::without_decimals;
use super::labels::USUAL_SEPARATORS;
use super::{EdgeList, Remark, Texts, quoted, split_labels};

pub fn add(list: &mut EdgeList) {
    let mut causes = Vec::new();
    let labels: Texts = list.label_cells.texts().iter().flat_map(split_labels).collect();
    let mut distinct_labels = super::Names::default();
    distinct_labels.intern_all(&labels, &mut Vec::new());
    for (kind, names) in [("vertex", &list.vertices), ("label", &distinct_labels)] {
        causes.extend(names.spelled_two_ways().map(|name| {
            format!(
                "the {kind} {} is written both with composed and with separate accents; \
                 the two spellings are different names",
                quoted(name)
            )
        }));
    }
    causes.extend(on_floats(list));
    let origin = match &list.files[..] {
        [file] => &file.origin[..],
        _ => "",
    };
    list.warnings.extend(causes.into_iter().map(|cause| Remark::on_file(cause).in_file(origin)));
}

/// pandas turns a column of integers into floats as soon as it has a gap.
fn on_floats(list: &EdgeList) -> Option<String> {
    let names = list.vertices.texts();
    memchr::memmem::find(names.joined().as_bytes(), b".0")?;
    names.iter().find_map(|name| {
        let whole = without_decimals(name).filter(|whole| list.vertices.find(whole).is_some())?;
        Some(format!(
            "{} and {} are different vertices, though one may be the other written as a float; \
             --integer-ids makes them one",
            quoted(whole),
            quoted(name)
        ))
    })
}

/// An address may hold a separator as plain text.
pub fn on_separators(cells: &Texts) -> Option<Remark> {
    let is_address = |text: &str| text.contains("://");
    let cell = cells.iter().find(|cell| {
        is_address(cell) && cell.contains(USUAL_SEPARATORS) && !split_labels(cell).into_iter().all(is_address)
    })?;
    Some(Remark::on_file(format!(
        "{} was split into several labels at `;` or `|`; `--label-separator none` keeps it whole",
        quoted(cell)
    )))
}
