//! Any bytes, in any format, are read as a consistent edge list or refused with a cause, however they arrive.

#![no_main]

// The command uses more of the reader than this does.
#[allow(dead_code, unused_imports)]
#[path = "../../../src/bin/dsw/edge_list/mod.rs"]
mod edge_list;

use std::io::Read;

use edge_list::{
    ColumnChoices, DecimalMark, Delimiter, EdgeList, Format, GraphFile, Quotes, ReadOptions, Reader, Remark,
};

/// A fuzzer would seldom find these by itself, so one goes before its bytes.
const STARTS: [&str; 16] = [
    "",
    "",
    "source,target,label,cost\n",
    "id,source,target,cost,reverse_cost\n",
    "Source,Target,Type\na,b,Undirected\n",
    "_id,_labels,_start,_end,_type\n",
    ":START_ID(A)|:END_ID(B)\n",
    "% bip\n",
    "a\tp\tb\nb\tp\t",
    "0 1 {'weight': 1, 'label': ",
    "%%MatrixMarket matrix coordinate real symmetric\n",
    "%%MatrixMarket matrix coordinate pattern general\n",
    "p sp 3 2\n",
    "p edge ",
    "@prefix : <e:> .\n:a :p ",
    "<graphml><key id='w' attr.name='weight'/><graph><node id='a'><data key='w'>1</data></node>\
     <edge source='a' target='a'><data key='w'>",
];

/// What closes the last of them.
const GRAPHML_END: &str = "</data></edge></graph></graphml>";

/// The column flags, picked by three bits.
fn columns(bits: u8) -> ColumnChoices {
    let (usual, column) = (ColumnChoices::default(), |name: &str| Some(name.to_owned()));
    match bits {
        0 => ColumnChoices { source: column("2"), target: column("1"), ..usual },
        1 => ColumnChoices { cost: column("3"), reverse_cost: column("4"), ..usual },
        2 => ColumnChoices { labels: column("weight"), id: column("none"), ..usual },
        3 => ColumnChoices { vertex: column("weight"), ..usual },
        4 => ColumnChoices { vertex: column("2"), vertex_labels: column("1"), ..usual },
        _ => usual,
    }
}

fn options([first, second, third, fourth]: [u8; 4]) -> ReadOptions {
    let delimiters =
        [None, Some(Delimiter::Blanks), Some(Delimiter::Byte(b',')), Some(Delimiter::Byte(b';'))];
    let encodings =
        [None, Some(encoding_rs::WINDOWS_1252), Some(encoding_rs::UTF_16LE), Some(encoding_rs::SHIFT_JIS)];
    ReadOptions {
        read_costs: first & 1 != 0,
        no_header: first & 2 != 0,
        delimiter: delimiters[usize::from(first >> 2 & 3)],
        encoding: encodings[usize::from(first >> 4 & 3)],
        decimal_mark: [None, Some(DecimalMark::Point), Some(DecimalMark::Comma)][usize::from(second % 3)],
        cost_decimals: Some(u32::from(second / 3)).filter(|&decimals| decimals <= 19),
        header: third & 1 != 0 && first & 2 == 0,
        no_comments: third & 2 != 0,
        skip_incomplete: third & 4 != 0,
        lenient_costs: third & 8 != 0,
        integer_ids: third & 16 != 0,
        bipartite: third & 32 != 0,
        quotes: [Quotes::Doubled, Quotes::Doubled, Quotes::Backslash, Quotes::None][usize::from(third >> 6)],
        format: Format::NAMES.get(usize::from(fourth & 31)).map(|&(_, format)| format),
        skip_lines: (fourth >> 7).into(),
        ..ReadOptions::default()
    }
}

/// Each edge as text. Indexing fails if a column is short or points nowhere.
fn rows(list: &EdgeList) -> Vec<String> {
    assert_eq!((list.targets.len(), list.label_cell_of.len()), (list.sources.len(), list.sources.len()));
    assert_eq!(list.undirected.len(), list.sources.len());
    for &[vertex, cell] in &list.labelled_vertices {
        assert!(!list.vertices.texts().get(vertex as usize).is_empty());
        assert!(!list.label_cells.texts().get(cell as usize).is_empty());
    }
    let row = |edge: usize| {
        let ends = [list.sources[edge], list.targets[edge]].map(|vertex| {
            let name = list.vertices.texts().get(vertex as usize);
            assert_eq!(list.vertices.find(name), Some(vertex));
            name
        });
        let labels = edge_list::split_labels(list.label_cells.texts().get(list.label_cell_of[edge] as usize));
        let id = list.ids.as_ref().map(|ids| ids.get(edge));
        let cost = list.costs.as_ref().map(|costs| costs.format(costs.units[edge]));
        format!("line {}: {id:?} {ends:?} {labels:?} {cost:?}", list.lines.of(edge))
    };
    (0..list.sources.len()).map(row).collect()
}

/// Reads a second file after `text`, as edges or as vertices.
fn read_two(
    text: &[u8],
    more: &[u8],
    holds_vertices: bool,
    options: &ReadOptions,
) -> Result<EdgeList, Remark> {
    let mut reader = Reader::new(options);
    let file = GraphFile { is_one_of_several: true, ..GraphFile::default() };
    reader.add_file(&file, text)?;
    reader.add_file(&GraphFile { holds_vertices, ..file }, more)?;
    reader.finish()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&flags, [start, cut, bytes @ ..])) = data.split_first_chunk() else { return };
    let options = ReadOptions { columns: columns(start >> 5), ..options(flags) };
    let before = STARTS[usize::from(start & 15)];
    let after = if before.starts_with("<graphml") { GRAPHML_END } else { "" };
    let text = [before.as_bytes(), bytes, after.as_bytes()].concat();
    let whole = edge_list::read(&text[..], &options).inspect_err(|remark| assert!(!remark.cause.is_empty()));
    let (head, tail) = text.split_at(text.len().min((*cut).into()));
    let in_pieces = edge_list::read(head.chain(tail), &options);
    assert_eq!(whole.as_ref().ok().map(rows), in_pieces.as_ref().ok().map(rows));
    if let Ok(list) = read_two(head, tail, start & 16 != 0, &options) {
        rows(&list);
    }
});
