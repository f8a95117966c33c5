//! Seeded files in the shapes that published collections have at their full size.

use fastrand::Rng;

use crate::run::{Outcome, dsw};
use crate::scratch::{Scratch, assert_holds};

fn rows(count: u32, mut row: impl FnMut(u32, &mut Rng) -> String) -> String {
    let random = &mut Rng::with_seed(1);
    (0..count).map(|number| row(number, random) + "\n").collect()
}

fn info(flags: &str, file: &str) -> Outcome {
    dsw(&format!("info - {flags}"), file)
}

#[test]
fn routes_whose_airline_is_spelled_as_an_airport() {
    let code = |number: u32| format!("A{}{}", char::from(b'A' + (number % 26) as u8), number / 26);
    for shared in [None, Some(code(7))] {
        let file = rows(600, |number, random| {
            let (airline, from, to) = (number / 20, random.u32(..90), random.u32(..90));
            let name = shared.clone().filter(|_| airline == 9).unwrap_or(format!("X{airline}"));
            format!("{name},{},{},{from},{},{to},,0,CR2", 400 + airline, code(from), code(to))
        });
        info("", &file).refuses(&["column 5", "--source-column and --target-column"]);
        assert_eq!(info("--source-column 3 --target-column 5", &file).sizes(), "90/600/0");
    }
}

#[test]
fn a_time_or_an_id_before_the_ends() {
    let contacts = rows(400, |number, random| {
        format!("{}\t{}\t{}", 140 + number / 3 * 20, random.u32(1100..1150), random.u32(1100..1150))
    });
    let flags = "--source-column 2 --target-column 3 --labels-column 1";
    info("", &contacts).refuses(&[flags]);
    assert!(info(flags, &contacts).sizes().starts_with("50/400/"));
    let interactions = rows(400, |number, random| {
        format!("{}\t{}\t{}\tTwo-hybrid", 9000 + 7 * number, random.u32(..200), random.u32(..200))
    });
    info("", &format!("#Interaction ID\tGene A\tGene B\tSystem\n{interactions}")).refuses(&["do not show"]);
}

#[test]
fn a_code_beside_its_name_is_no_edge() {
    let file =
        rows(200, |number, random| format!("C{0}\t\"Disease {0}\"\t{1}", number / 10, random.u32(..900)));
    info("", &file).refuses(&["--target-column 3"]);
}

#[test]
fn later_columns_may_share_values_with_each_other() {
    let file = rows(300, |_, random| {
        let [user, film, start, end] = [(); 4].map(|()| random.u32(..40));
        format!("u{user} f{film} {} {}", 1980 + start, 1980 + end)
    });
    assert_eq!(info("", &file).sizes(), "80/300/0");
}

#[test]
fn konect_needs_no_guess() {
    let body = rows(200, |number, _| format!("{} {} {} 99", number + 1, number % 3 + 1, 200 - number));
    info("", &body).refuses(&["do not show"]);
    let file = format!("% asym posweighted\n% 200 200 200\n{body}");
    assert_eq!(dsw("walks - . --from 9 --cheapest", file).output(), "9 -[9]-> 3  (cost 192)\n");
}

#[test]
fn a_first_line_of_sizes() {
    let body = rows(30, |number, _| format!("{number} {}", number + 1));
    info("", &format!("31 30\n{body}")).warns(&["sizes", "--skip-lines 1"]);
    info("--no-header", &format!("31 30\n{body}")).clean();
    info("", &format!("30\n{body}")).refuses(&["--skip-lines 1"]);
    assert!(info("--skip-lines 1", &format!("31 30\n{body}")).clean().contains("edges: 30"));
}

#[test]
fn events_in_prose_are_no_header() {
    let file = "North\tVisit\tSouth\nSouth\tWithdraw from talks to aid\tEast\nEast\tThreaten with a new ban\tNorth\n";
    assert_eq!(info("", file).sizes(), "3/3/3");
}

#[test]
fn apoc_properties_have_any_name() {
    let file = "_id,_labels,id,type,label,weight,_start,_end,_type,type,weight\n\
        0,:P,7,x,y,80,,,,,\n1,:P,8,x,y,60,,,,,\n,,,,,,0,1,KNOWS,close,2\n";
    assert_eq!(dsw("walks - @P/KNOWS --cheapest", file).clean(), "0 -[1:KNOWS]-> 1  (cost 2)\n");
}

#[test]
fn neo4j_headers_in_files_of_their_own() {
    let folder = Scratch::with(&[
        ("1.csv", ":START_ID,:END_ID,:TYPE\n"),
        ("2.csv", "1,2,IN\n"),
        ("3.csv", "id:ID{id-type:long},born:int,:LABEL\n"),
        ("4.csv", "1,1964,Actor\n"),
        ("5.csv", "2,1999,Film\n"),
    ]);
    for files in ["1.csv 2.csv 3.csv 4.csv 5.csv", "3.csv 4.csv 5.csv 1.csv 2.csv"] {
        assert_eq!(folder.dsw(&format!("info {files}")).sizes(), "2/1/1");
        assert_eq!(folder.dsw(&format!("walks {files} @Actor/IN/@Film")).clean(), "1 -[1:IN]-> 2\n");
    }
}

#[test]
fn an_ldbc_city_is_a_place() {
    let folder = Scratch::with(&[
        ("in.csv", "creationDate|PersonId|CityId\n2010|5|5\n"),
        ("of.csv", "Place1Id|Place2Id\n5|1\n"),
    ]);
    assert_eq!(folder.dsw("walks in.csv of.csv ./.").clean(), "Person:5 -[1]-> Place:5 -[2]-> Place:1\n");
}

#[test]
fn what_r_writes_for_other_names() {
    for file in [
        "\"V1\" \"V2\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n",
        "\"\",\"V1\",\"V2\"\n\"1\",7,8\n\"2\",8,9\n",
        "\"X1\",\"X2\"\n7,8\n8,9\n",
    ] {
        assert_eq!(info("", file).sizes(), "3/2/0", "{file}");
    }
    let file = "\"payer\" \"payee\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n";
    info("", file).refuses(&["column 2: \"payer\", \"a\", \"b\""]);
    for flags in ["--source-column 2 --target-column 3", "--source-column payer --target-column payee"] {
        assert_eq!(dsw(&format!("walks - ./. {flags}"), file).clean(), "a -[1]-> b -[2]-> c\n");
    }
}

#[test]
fn advice_keeps_numbered_ends_apart() {
    info("", "user,film\n1,2\n2,1\n").refuses(&["--source-column", "--bipartite"]);
}

#[test]
fn networkx_names_with_spaces() {
    info("", "Ann Lee E1 {}\nAnn Lee E2 {}\n").refuses(&["networkx", "delimiter"]);
    assert_eq!(info("", "Ann Lee\tE1\t{}\nAnn Lee\tE2\t{}\n").sizes(), "3/2/0");
}

#[test]
fn turtle_that_starts_as_n_triples() {
    let file = rows(30, |number, _| format!("<e:{number}> <e:p> <e:0> .")) + "<e:0> a <e:T> .\n";
    info("", &file).refuses(&["line 31", "--input-format turtle"]);
    assert_holds(&info("--input-format turtle", &file).clean(), &["edges: 31"]);
}

#[test]
fn percent_encoded_names_are_no_comments() {
    let file =
        "# FORMAT: linkSource linkTarget\n\n%C3%81ed\tBede\n%22Odd%22\tBede\n%20 more\nBede\t%C3%81ed\n";
    assert_eq!(info("", file).sizes(), "3/3/0");
}

#[test]
fn row_names_without_quotes() {
    let body = rows(30, |number, _| format!("{} v{number} v{}", number + 1, number + 1));
    assert_eq!(dsw("walks - . --from v0", format!("from to\n{body}")).clean(), "v0 -[1]-> v1\n");
    info("", "from to\n1 2 0.5\n2 3 0.7\n").refuses(&["expected 2 fields"]);
}

#[test]
fn ids_that_a_format_leaves_optional() {
    for file in [
        "id\tsubject\tedge_label\tobject\trelation\nx\ta\tp\tb\tRO:1\nx\tb\tp\tc\tRO:2\n",
        "id\tnode1\tlabel\tnode2\nx\ta\tp\tb\n\tb\tp\tc\n",
        "Source,Target,Type,Id,Label\na,b,Directed,x,p\nb,c,Directed,,p\n",
    ] {
        assert_eq!(dsw("walks - p/p", file).output(), "a -[1:p]-> b -[2:p]-> c\n");
        assert_holds(&info("", file).output(), &["the edges' ids, since some are absent or repeated"]);
        info("--id-column id", file).refuses(&["line 3", "--id-column none"]);
    }
}

#[test]
fn rounding_noise_beside_large_costs() {
    let file = "source,target,weight\na,b,2.220446049250313e-16\nb,a,1e-300\nb,c,12345.5\n";
    let outcome = dsw("walks - .+ --from a --to c --cheapest", file).warns(&["rounded up (2 in all)"]);
    assert_eq!(outcome.stdout, "a -[1]-> b -[3]-> c  (cost 12345.5000000000001)\n");
}
