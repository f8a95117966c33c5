//! `dsw import`, and saved graphs in place of text.

use std::fs;

use crate::run::{BANK, BANK_QUERY, dsw};
use crate::scratch::{Scratch, assert_holds};

fn imported(text: &str, flags: &str) -> Scratch {
    let folder = Scratch::with(&[("text", text)]);
    assert_eq!(folder.dsw(&format!("import text --output saved.dsw {flags}")).output(), "");
    folder
}

#[test]
fn a_saved_graph_answers_as_its_text_does() {
    for (text, query) in [
        (BANK, BANK_QUERY),
        (BANK, ".+ --format jsonl"),
        (BANK, "h+ --format dot"),
        (include_str!("files/02-spaces.csv"), ". --from 1"),
        (include_str!("files/03-gephi.csv"), ".+ --cheapest"),
        (include_str!("files/05.ttl"), "e:knows+ --from e:a"),
        (include_str!("files/06-floats.csv"), ".+ --cheapest"),
        (include_str!("files/09-apoc.csv"), "@P/."),
        (include_str!("files/09-inf.csv"), ".+ --cheapest"),
        (include_str!("files/14-one-percent.mtx"), ".* --cheapest"),
    ] {
        let folder = imported(text, "");
        fs::write(folder.0.join("empty.csv"), "source,target,cost\n").unwrap();
        let expected = folder.dsw(&format!("walks text {query}")).output();
        assert!(!expected.is_empty());
        for graph in ["saved.dsw", "saved.dsw empty.csv"] {
            assert_eq!(folder.dsw(&format!("walks {graph} {query}")).output(), expected, "{graph} {query}");
        }
        assert_eq!(folder.dsw("info saved.dsw").sizes(), folder.dsw("info text").sizes());
    }
}

#[test]
fn from_a_pipe_and_with_flags() {
    let folder = imported("1 2\n", "");
    assert_eq!(dsw("walks - .", fs::read(folder.0.join("saved.dsw")).unwrap()).clean(), "1 -[1]-> 2\n");
    assert_eq!(folder.dsw("walks x=saved.dsw . --from 2 --undirected").clean(), "2 -[1:x]- 1\n");
    folder.dsw("info saved.dsw --no-header").warns(&["ignored"]);
}

#[test]
fn costs_are_kept_if_they_can_be_read() {
    imported(BANK, "").dsw("count saved.dsw . --cheapest").refuses(&["no costs", "--cost-column"]);
    let folder = Scratch::with(&[("text", "source,target,weight\na,b,-1\n")]);
    folder.dsw("import text --output saved.dsw").warns(&["is negative", "left out"]);
    folder.dsw("import text --output saved.dsw --cost-column weight").refuses(&["is negative"]);
}

#[test]
fn only_a_saved_graph_is_replaced() {
    let folder = imported(BANK, "");
    let before = fs::read(folder.0.join("saved.dsw")).unwrap();
    folder.dsw("import saved.dsw --output saved.dsw").clean();
    assert_eq!(fs::read(folder.0.join("saved.dsw")).unwrap(), before);
    folder.dsw("import saved.dsw --output text").refuses(&["not a saved graph"]);
    assert_eq!(fs::read_to_string(folder.0.join("text")).unwrap(), BANK);
    folder.dsw("import text --output missing/saved.dsw").refuses(&["no such folder"]);
}

#[test]
fn info_finds_damage_and_no_query_crashes_on_it() {
    let folder = imported(BANK, "");
    assert_holds(&folder.dsw("info saved.dsw").clean(), &["checksums match"]);
    let whole = fs::read(folder.0.join("saved.dsw")).unwrap();
    let filled: Vec<usize> = (8..whole.len()).filter(|&at| whole[at] != 0).collect();
    for &at in filled.iter().rev().step_by(7).take(40) {
        let mut damaged = whole.clone();
        damaged[at] ^= 0x55;
        fs::write(folder.0.join("damaged.dsw"), damaged).unwrap();
        folder.dsw("info damaged.dsw").refuses(&["damaged.dsw"]);
        let outcome = folder.dsw("walks damaged.dsw (.|^.)+");
        assert!(matches!(outcome.status, Some(0 | 2)), "byte {at}: {outcome:?}");
    }
    fs::write(folder.0.join("cut.dsw"), &whole[..whole.len() / 2]).unwrap();
    folder.dsw("count cut.dsw .").refuses(&["truncated"]);
}

#[test]
fn a_graph_that_a_program_saved_goes_by_its_ids() {
    let folder = Scratch::with(&[]);
    let mut builder = dsw::DbBuilder::new();
    let label = builder.label("x").unwrap();
    builder.add_edge(0, 10, 20, &[label]).unwrap();
    builder.finish().unwrap().save(folder.0.join("own.dsw")).unwrap();
    assert_eq!(folder.dsw("walks own.dsw x --from 10 --cheapest").clean(), "10 -[0:x]-> 20  (cost 1)\n");
    folder.dsw("walks own.dsw x --from 010").refuses(&["the nearest is \"10\""]);
}

#[test]
fn ids_that_python_saved_keep_their_signs() {
    let folder = Scratch::with(&[]);
    let mut builder = dsw::DbBuilder::new();
    builder.set_metadata(br#"{"dsw-graph":{"signed_vertices":true,"signed_edges":false}}"#).unwrap();
    builder.add_edge(1 << 63, -2_i64 as u64, 5, &[]).unwrap();
    builder.finish().unwrap().save(folder.0.join("own.dsw")).unwrap();
    for flags in ["", "--directed"] {
        let walks = folder.dsw(&format!("walks own.dsw . --from -2 {flags}")).clean();
        assert_eq!(walks, "-2 -[9223372036854775808]-> 5\n");
    }
}
