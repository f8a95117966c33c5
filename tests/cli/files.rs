//! The files under `files/`, each in the shape of a public file or report, and their right values.

use crate::run::Outcome;
use crate::scratch::{assert_holds, dsw_in};

fn dsw(arguments: &str) -> Outcome {
    dsw_in(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/files"), arguments, "")
}

#[track_caller]
fn count(arguments: &str) -> u32 {
    dsw(&format!("count {arguments}")).output().trim().parse().unwrap()
}

#[test]
fn sizes() {
    for (arguments, sizes) in [
        ("01-triples.tsv", "3/3/2"),
        ("01-numeric.tsv", "3/2/1"),
        ("02-ldbc.csv", "4/2/0"),
        ("02-out.bip", "4/2/0"),
        ("02-spaces.csv", "4/2/1"),
        ("03-gephi.csv", "3/2/0"),
        ("03-out.sym", "3/2/0"),
        ("03-snap.txt", "3/2/0"),
        ("04-knows.csv", "3/2/0"),
        ("04-uv.csv --source-column 1 --target-column 2", "3/2/0"),
        ("05.nt", "3/2/1"),
        ("05.ttl", "3/2/1"),
        ("05-literal.nt", "3/2/2"),
        ("07-nx.txt", "3/3/0"),
        ("07-nx-plain.txt", "3/2/0"),
        ("09-apoc.csv", "2/1/1"),
        ("11-string.txt", "3/2/0"),
        ("14.gr", "3/2/0"),
        ("14-one-percent.mtx", "5/2/0"),
        ("14-sym.mtx", "3/2/0"),
        ("14.graphml", "2/1/0"),
        ("16-a.csv 16-b.csv", "3/2/0"),
        ("16-a.csv 16-b.csv --label-by-file", "3/2/2"),
        ("16-r-table.txt", "3/2/0"),
    ] {
        assert_eq!(dsw(&format!("info {arguments}")).sizes(), sizes, "{arguments}");
    }
}

#[test]
fn triples() {
    assert_eq!(dsw("walks 01-triples.tsv knows/likes").output(), "bob -[2:knows]-> cy -[3:likes]-> ann\n");
    dsw("info 01-triples.tsv --labels-column 2").refuses(&["column 2 would be both target and labels"]);
    dsw("info 01-triples.tsv --input-format triples").clean();
}

#[test]
fn two_id_spaces() {
    for file in ["02-ldbc.csv", "02-out.bip", "02-spaces.csv"] {
        assert_eq!(count(&format!("{file} ./.")), 0, "{file}");
    }
    assert_eq!(dsw("walks 02-spaces.csv . --from 1").clean(), "Actor:1 -[1:PLAYS_IN]-> Film:2\n");
    dsw("walks 02-spaces.csv . --from 2").refuses(&["write \"Actor:2\" or \"Film:2\""]);
    assert_eq!(dsw("walks 04-knows.csv ./.").clean(), "1 -[1]-> 2 -[2]-> 3\n");
}

#[test]
fn declared_undirected() {
    assert_eq!(dsw("walks 03-gephi.csv .+ --from ann --to cy").clean(), "ann -[1]- bob -[2]- cy\n");
    for file in ["03-out.sym", "03-snap.txt", "14-sym.mtx"] {
        assert_eq!(count(&format!("{file} .+ --from 1 --to 3")), 1, "{file}");
        assert_eq!(count(&format!("{file} .+ --from 1 --to 3 --directed")), 0, "{file}");
    }
    assert_holds(&dsw("walks 03-out.sym . --format dot").clean(), &["dir=none"]);
}

#[test]
fn info_says_what_it_decided() {
    let expected = "vertices: 3\nedges: 2\nlabels: 0\n\
        format: delimited text, separated by commas, with a header\n  \
        column 1 \"Source\": source\n  column 2 \"Target\": target\n  column 3 \"Type\": direction\n  \
        column 4 \"Weight\": cost\ndirection: undirected, as the file says\nignored: nothing\n";
    assert_eq!(dsw("info 03-gephi.csv").clean(), expected);
    assert_holds(&dsw("info 04-knows.csv").clean(), &["ignored: column 3 \"creationDate\""]);
    assert_holds(
        &dsw("info 16-a.csv --explain").clean(),
        &["column 2 \"target\": target", "direction: directed"],
    );
}

#[test]
fn rdf_names() {
    assert_eq!([count("05.nt <http://e.org/knows>+"), count("05.ttl <http://e.org/knows>+")], [3, 3]);
    assert_eq!(dsw("count 05.ttl e:knows+").clean(), "3\n");
    assert_eq!(count("05.ttl e:knows+ --from e:a --to <http://e.org/c>"), 1);
    assert_eq!(count("05-literal.nt . --to '\"Ann Lee\"@en'"), 1);
}

#[test]
fn floats_in_full() {
    let outcome = dsw("walks 06-floats.csv .+ --from a --to c --cheapest").warns(&["rounded to", "decimals"]);
    assert!(
        outcome.stdout.starts_with("a -[1]-> b -[2]-> c  (cost 0.238376788")
            && outcome.stdout.lines().count() == 1
    );
}

#[test]
fn costs() {
    let cheapest = |arguments: &str| dsw(&format!("walks {arguments} --cheapest")).output();
    assert_eq!(cheapest("07-nx.txt .+ --from 0 --to 2"), "0 -[1]-> 1 -[2]-> 2  (cost 4)\n");
    for file in ["08-oneway.csv", "08-twoway.csv"] {
        assert_eq!(cheapest(&format!("{file} .+ --from 3 --to 1")), "3 -[2']-> 2 -[1']-> 1  (cost 2)\n");
    }
    assert_eq!(cheapest("08-oneway.csv .+ --from 1 --to 3"), "");
    assert_eq!(count("08-oneway.csv .+ --from 1 --to 3"), 0);
    assert_eq!(count("08-twoway.csv .+ --from 3 --to 1 --reverse-cost-column none"), 0);
    let routes = "09-cost.csv --cost-column dist";
    assert_eq!(
        cheapest(&format!("{routes} route+ --from a --to c")),
        "a -[1:route]-> b -[2:route]-> c  (cost 12)\n"
    );
    dsw(&format!("walks {routes} .+ --from land --cheapest")).refuses(&["line 4: edge \"3\" has no cost"]);
    assert_eq!(cheapest("09-inf.csv .+ --from a --to c"), "a -[3]-> d -[4]-> c  (cost 4)\n");
    assert_eq!(cheapest("09-inf.csv .+ --from b"), "");
    dsw("walks 09-inf.csv . --cheapest --strict-costs").refuses(&["line 3: the cost \"Inf\""]);
}

#[test]
fn vertices_and_edges_in_one_export() {
    assert_eq!(dsw("walks 09-apoc.csv @P/KNOWS/@P").clean(), "0 -[1:KNOWS]-> 1\n");
}

#[test]
fn pasted_queries() {
    assert_eq!([count("10-q.csv :p+"), count("10-q.csv ex:v1.2")], [1, 1]);
    assert_eq!(count("10-q.csv -[:KNOWS*1..3]->"), 3);
    for (query, advice, mended) in [
        ("KNOWS*1..3", "{1,3}", "KNOWS{1,3}"),
        ("(KNOWS&!X)+", "[", "[KNOWS&!X]+"),
        ("-[:KNOWS*]->", "ALL SHORTEST", "'ALL SHORTEST -[:KNOWS*]->'"),
    ] {
        dsw(&format!("count 10-q.csv {query}")).refuses(&[advice]);
        assert_eq!(count(&format!("10-q.csv {mended}")), 3);
    }
    dsw("count 10-q.csv [:KNOWS*]").refuses(&["+"]);
}

#[test]
fn columns_of_labels() {
    assert_eq!(dsw("walks 12-hetio.tsv GiG").clean(), "G::1 -[1:GiG]-> G::2\n");
    assert_eq!(dsw("walks 12-kgx.tsv .").output(), "A:1 -[1:biolink:treats]-> B:1\n");
    dsw("count 04-knows.csv knows").warns(&["unknown label", "--labels-column", "creationDate"]);
}

#[test]
fn a_warning_names_the_flag_that_mends() {
    for (file, cause, flag, sizes) in [
        ("13-float-ids.csv", "float", "--integer-ids", "3/2/0"),
        ("13-header01.csv", "pandas", "--header", "3/2/0"),
        ("15-hash.txt", "comment", "--no-comments", "3/2/0"),
        ("15-semicolon.csv", "split into several labels", "--label-separator none", "2/1/1"),
    ] {
        dsw(&format!("info {file}")).warns(&[cause, flag]);
        assert_eq!(dsw(&format!("info {file} {flag}")).sizes(), sizes, "{file}");
    }
}

#[test]
fn an_error_names_the_flag_that_mends() {
    for (file, cause, flag, sizes) in [
        ("09-empty.tsv", "line 3: the target (column 3) is empty", "--skip-incomplete", "2/1/1"),
        ("13-late-header.csv", "line 3: \"from,to\" looks like a header", "--no-header", "6/4/0"),
        ("15-title.tsv", "line 2: a field starts with a quote", "--quotes none", "2/1/0"),
        ("15-backslash.csv", "line 2: a field starts with a quote", "--quotes backslash", "2/1/0"),
    ] {
        dsw(&format!("info {file}")).refuses(&[cause, flag]);
        assert_eq!(dsw(&format!("info {file} {flag}")).sizes(), sizes, "{file}");
    }
    dsw("info 09-empty.tsv --skip-incomplete").warns(&["(1 in all)"]);
}

#[test]
fn other_formats_are_named() {
    dsw("info 14.gml").refuses(&["GML", "read_gml"]);
    dsw("info 14.net").refuses(&["Pajek", "read_pajek"]);
}

#[test]
fn a_drawing_holds_only_what_xml_allows() {
    assert_holds(&dsw("walks 15-ffff.csv . --format dot").clean(), &["label=\"a\\\\u{ffff}\""]);
}

#[test]
fn many_columns_without_a_header() {
    for flags in ["", "--no-header"] {
        let pieces =
            ["column 3: \"AAA\", \"BBB\"", "column 5: \"BBB\"", "--source-column and --target-column"];
        dsw(&format!("info 16-routes.dat {flags}")).refuses(&pieces);
    }
    let walk = dsw("walks 16-routes.dat ./. --source-column 3 --target-column 5 --labels-column 1").clean();
    assert_eq!(walk, "AAA -[1:XA]-> BBB -[2:XB]-> CCC\n");
}
