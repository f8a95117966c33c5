//! Delimited text is read on evidence, and where two readings remain the command stops.

use fastrand::Rng;

use crate::run::{Outcome, dsw};

fn edges(flags: &str, file: &str) -> Outcome {
    dsw(&format!("walks - . {flags}"), file)
}

#[track_caller]
fn first_edge(flags: &str, file: &str) -> String {
    edges(flags, file).output().lines().next().unwrap().to_owned()
}

/// Whatever the names look like, a seeded graph is read in its own order or refused.
#[test]
fn neither_column_order_is_misread() {
    let vertex_styles: [fn(u32) -> String; 4] = [
        |n| format!("/m/0{n:x}z"),
        |n| format!("{n:08}"),
        |n| format!("Q{n}"),
        |n| "ab".repeat(n as usize + 1),
    ];
    let label_styles: [fn(u32) -> String; 2] =
        [|n| format!("P{n}"), |n| format!("_{}", "r".repeat(n as usize + 1))];
    let mut read = 0;
    for seed in 0..96 {
        let random = &mut Rng::with_seed(seed);
        let (vertex, label) = (vertex_styles[seed as usize % 4], label_styles[random.usize(..2)]);
        let (delimiter, is_triples) = (["\t", " ", ","][random.usize(..3)], random.bool());
        let rows: Vec<[String; 3]> = (0..[3, 30, 300][random.usize(..3)])
            .map(|_| [vertex(random.u32(..40)), label(random.u32(..3)), vertex(random.u32(..40))])
            .collect();
        let line = |[source, label, target]: &[String; 3]| match is_triples {
            true => format!("{source}{delimiter}{label}{delimiter}{target}\n"),
            false => format!("{source}{delimiter}{target}{delimiter}{label}\n"),
        };
        let outcome = edges("--no-header", &rows.iter().map(line).collect::<String>());
        if outcome.status == Some(0) || rows.len() > 3 {
            let [source, label, target] = &rows[0];
            let first = format!("{source} -[1:{label}]-> {target}");
            assert!(outcome.output().lines().any(|line| line == first), "seed {seed}");
            read += 1;
        }
    }
    assert!(read > 70, "{read}");
}

#[test]
fn two_readings_are_both_shown() {
    let file = "ann likes tea\nbob hates gin\n";
    let (second, third) = (
        "--source-column 1 --target-column 2 --labels-column 3",
        "--source-column 1 --target-column 3 --labels-column 2",
    );
    edges("", file).refuses(&[
        second,
        "\"ann\" -[\"tea\"]-> \"likes\"",
        third,
        "\"ann\" -[\"likes\"]-> \"tea\"",
    ]);
    assert_eq!(first_edge(second, file), "ann -[1:tea]-> likes");
    assert_eq!(first_edge(third, file), "ann -[1:likes]-> tea");
}

#[test]
fn numbers_cast_doubt_but_prove_nothing() {
    let rows = |row: fn(u32) -> [u32; 3]| -> String {
        (0..200).map(row).map(|[a, b, c]| format!("{a} {b} {c}\n")).collect()
    };
    edges("", &rows(|n| [n * 7 % 100, n % 3, n * 11 % 100])).refuses(&["--target-column 3"]);
    edges("", &rows(|n| [n, n * 7 % 100, n * 11 % 100])).refuses(&["do not show"]);
    assert_eq!(first_edge("", &rows(|n| [n * 7 % 100, (n * 11 + 1) % 100, n % 3])), "0 -[1]-> 1");
}

#[test]
fn triples_in_other_dress() {
    assert_eq!(first_edge("", "a,knows,b\nb,knows,c\n"), "a -[1:knows]-> b");
    assert_eq!(first_edge("", "a\tmet\tb\t2014-01-01\nb\tmet\tc\t2014-01-02\n"), "a -[1:met]-> b");
    assert_eq!(
        first_edge("", "The Third Man|sequel|Rope\nRope|sequel|M\n"),
        "The Third Man -[1:sequel]-> Rope"
    );
    assert_eq!(first_edge("", "a\tp\tb\nb\tp\tc\nc\tp\t\"Odd\"_Band\n"), "a -[1:p]-> b");
    assert_eq!(first_edge("--header", "0,1,2\na,knows,b\nb,knows,c\n"), "a -[1:knows]-> b");
    assert_eq!(dsw("count - <p>+", "<a>\t<p>\t<b>\n<b>\t<p>\t<c>\n").output(), "3\n");
}

#[test]
fn names_that_mean_something_as_a_pair() {
    for header in [
        "head,relation,tail",
        "tail,label,head",
        "from_station,type,to_station",
        "_start,_type,_end",
        "_START,_TYPE,_END",
    ] {
        assert_eq!(edges("", &format!("{header}\na,x,b\n")).clean(), "a -[1:x]-> b\n");
    }
    assert_eq!(edges("", "id_1,id_2\n5,6\n").clean(), "5 -[1]-> 6\n");
    assert_eq!(edges("", ",0,1\n0,a,b\n").clean(), "a -[1]-> b\n");
    assert_eq!(edges("", "creationDate|PersonId|TagId\n9|1|1\n").clean(), "Person:1 -[1]-> Tag:1\n");
    edges("", "u,v,from_date,to_date\n1,2,3,4\n").refuses(&["--source-column"]);
    assert_eq!(first_edge("", "src1 dst1\nsrc2 dst2\n"), "src1 -[1]-> dst1");
}

#[test]
fn text_above_numbers_is_no_edge() {
    let file = "payer payee amount\nann bob 5\nbob cy 7\n";
    edges("", file).refuses(&["column 3: \"amount\", \"5\""]);
    assert_eq!(first_edge("--source-column 1 --target-column 2", file), "ann -[1]-> bob");
    let flags = "--source-column 1 --target-column 2";
    edges(flags, "payer,payee\nann,bob\n").refuses(&["--header or --no-header"]);
    assert_eq!(first_edge(&format!("{flags} --header"), "payer,payee\nann,bob\n"), "ann -[1]-> bob");
}

#[test]
fn a_title_may_be_as_wide_as_the_header() {
    edges("", "Exported,today\nsource,target\na,b\n").warns(&["above the header"]);
    let file = "a,b\nsource,target\nb,c\n";
    edges("", file).refuses(&["--skip-lines 1"]);
    assert_eq!(edges("--skip-lines 1", file).clean(), "b -[1]-> c\n");
}

#[test]
fn directions() {
    let gephi = "Source,Target,Type\na,b,Directed\nc,b,Undirected\n";
    assert_eq!(edges("", gephi).clean(), "a -[1]-> b\nb -[2]- c\nc -[2]- b\n");
    let export = "Source,Target,Type,Id,Label,timeset,Weight\na,b,Directed,0,x,,1\n";
    assert_eq!(edges("", export).output(), "a -[0:x]-> b\n");
    assert_eq!(first_edge("--labels-column Type", gephi), "a -[1:Directed]-> b");
    assert_eq!(first_edge("", "source,target,type\nWelles,Kane,directed\n"), "Welles -[1:directed]-> Kane");
    assert_eq!(dsw("count - .", "# Undirected graph\n1 2\n2 1\n").clean(), "2\n");
    edges("", "# this is not undirected\n1 2\n").warns(&["--undirected or --directed"]);
    assert_eq!(edges("--undirected", "1 2\n").clean(), "1 -[1]- 2\n2 -[1]- 1\n");
    assert_eq!(edges("--bipartite", "1 1\n").clean(), "left:1 -[1]-> right:1\n");
}

#[test]
fn a_length_holds_both_ways_where_the_signs_allow() {
    let file = "source,target,length,cost,reverse_cost\na,b,7,-1,2\nc,d,1,-1,-1\n";
    assert_eq!(edges("--cheapest --cost-column length", file).clean(), "b -[1]-> a  (cost 7)\n");
    assert_eq!(dsw("info -", file).sizes(), "4/1/0");
}

#[test]
fn quotes_and_separators() {
    let file = "source,target\n\"say \\\"hi\\\"\",\"back\\\\\"\n";
    assert_eq!(first_edge("--quotes backslash", file), "\"say \\\"hi\\\"\" -[1]-> back\\");
    assert_eq!(first_edge("", "source,target,label\na,b,\" x \"\n"), "a -[1:\" x \"]-> b");
    assert_eq!(first_edge("--label-separator +", "source,target,label\na,b,y;z+x\n"), "a -[1:x|y;z]-> b");
}

#[test]
fn an_adjacency_matrix_is_no_list_of_edges() {
    let sparse = "0 1 0 0\n0 1 1 0\n0 0 0 1\n1 0 0 0\n";
    let distances = "0,3,4,5\n3,0,6,7\n4,6,0,8\n5,7,8,0\n";
    let from_pandas =
        ",0,1,2,3\n0,0.0,1.5,0.0,0.0\n1,0.0,0.0,1.0,0.0\n2,0.0,0.0,0.0,1.0\n3,1.0,0.0,0.0,0.0\n";
    for file in [sparse, distances, from_pandas, &format!("0,1,2,3\n{distances}")] {
        edges("", file).refuses(&["adjacency matrix", "--source-column"]);
    }
    assert_eq!(first_edge("--source-column 1 --target-column 2", distances), "0 -[1]-> 3");
    assert_eq!(first_edge("", "0 1 5 100\n1 2 0 101\n2 0 7 102\n0 2 1 103\n"), "0 -[1]-> 1");
    edges("", "1 2 3\n2 3\n").refuses(&["a line for each edge"]);
}

#[test]
fn a_rule_under_the_header_is_no_edge() {
    for file in [
        "| source | target |\n|:---|---:|\n| a | b |\n",
        " source | target\n--------+--------\n a      | b\n",
        "source  target\n------  ------\na       b\n",
    ] {
        assert_eq!(edges("", file).clean(), "a -[1]-> b\n");
    }
    assert_eq!(edges("", "source,target\n-,-\n").clean(), "- -[1]-> -\n");
    edges("", "source,target\n---,---\n\n\na,\n").refuses(&["line 5"]);
}

#[test]
fn a_way_back_needs_a_cost_whose_sign_can_be_read() {
    let count = |cell: &str| dsw("count - .", format!("source;target;cost;reverse_cost\na;b;1;{cell}\n"));
    for closed in ["", "NULL", "NA", "-1", "-0,5", "-1 234,5", "-1e-3"] {
        assert_eq!(count(closed).clean(), "1\n", "{closed}");
    }
    for open in ["0", "-0,0", "1,234.5", "Inf"] {
        assert_eq!(count(open).clean(), "2\n", "{open}");
    }
    for unreadable in ["\u{2212}1", "(1)", "1-"] {
        count(unreadable).refuses(&["line 2", "is not a number", "--reverse-cost-column none"]);
    }
}
