//! Several files make one graph, and files of vertices give labels.

use crate::scratch::{Scratch, assert_holds};

const KNOWS: (&str, &str) = ("knows.csv", "source,target\nann,bob\nbob,cy\n");

#[test]
fn a_label_for_each_file() {
    let folder = Scratch::with(&[KNOWS, ("owns.nt", "<cy> <has> <car> .\n"), ("a=b.csv", "1 2\n")]);
    let walk = "bob -[2:knows]-> cy -[3:has|owns]-> car\n";
    assert_eq!(folder.dsw("walks knows.csv owns.nt knows/owns --label-by-file").clean(), walk);
    assert_eq!(folder.dsw("walks knows=knows.csv --from bob owns=owns.nt knows/owns").clean(), walk);
    assert_eq!(folder.dsw("info a=b.csv").sizes(), "2/1/0");
    assert_holds(&folder.dsw("info knows.csv owns.nt").clean(), &["file: owns.nt\n  format: N-Triples"]);
    folder.dsw("info - -").refuses(&["only once"]);
    folder.dsw("walks knows.csv").refuses(&["<QUERY>"]);
}

#[test]
fn files_of_vertex_labels() {
    for (file, argument) in [
        ("id,name,labels\nbob,Robert,Hub|Admin\nlone,L,\n", "v.txt"),
        ("bob Hub\nlone Other\n", "v.txt"),
        ("bob\nlone\n", "Hub=v.txt"),
        ("who,role\nbob,Hub\nlone,\n", "v.txt --vertex-column who --vertex-labels-column role"),
    ] {
        let folder = Scratch::with(&[KNOWS, ("v.txt", file)]);
        assert_eq!(
            folder.dsw(&format!("walks knows.csv ./@Hub --vertices {argument}")).clean(),
            "ann -[1]-> bob\n"
        );
        assert_eq!(folder.dsw(&format!("info knows.csv --vertices {argument}")).sizes(), "4/2/0");
    }
    let folder = Scratch::with(&[KNOWS, ("v.txt", "who,role\nbob,Hub\n"), ("w.txt", "id,label\n7,Hub\n")]);
    folder.dsw("info knows.csv --vertices v.txt").refuses(&["may be a header", "--vertex-column"]);
    folder.dsw("info knows.csv --vertices w.txt").warns(&["none of its vertices"]);
}

#[test]
fn neo4j_admin() {
    let folder = Scratch::with(&[
        ("actors.csv", "id:ID(Actor),name,:LABEL\n1,Ann,Person;Star\n"),
        ("films.csv", ":ID(Film),:LABEL\n1,Film\n"),
        ("head.csv", ":START_ID(Actor),role,:END_ID(Film),:TYPE\n"),
        ("rows.csv", "1,Neo,1,IN\n"),
    ]);
    let walk = folder.dsw("walks actors.csv films.csv head.csv rows.csv @Star/IN/@Film").clean();
    assert_eq!(walk, "Actor:1 -[1:IN]-> Film:1\n");
}

#[test]
fn ldbc() {
    let folder = Scratch::with(&[
        ("knows.csv", "Person.id|Person.id\n1|2\n"),
        ("likes.csv", "Person.id|Post.id\n2|1\n"),
        ("person_0_0.csv", "id|firstName\n1|Ann\n2|Bo\n"),
    ]);
    let walk = folder.dsw("walks knows.csv likes.csv @P/./. --vertices P=person_0_0.csv").clean();
    assert_eq!(walk, "Person:1 -[1]-> Person:2 -[2]-> Post:1\n");
}

#[test]
fn rdf_files_share_triples_but_not_blank_nodes() {
    let file = "<a> <p> <b> .\n_:x <p> <b> .\n";
    assert_eq!(Scratch::with(&[("1.nt", file), ("2.nt", file)]).dsw("info 1.nt 2.nt").sizes(), "4/3/1");
}

#[test]
fn costs_and_ids_across_files() {
    let folder = Scratch::with(&[
        ("a.csv", "id,source,target,cost\nx,a,b,0.5\n"),
        ("b.csv", "source;target;cost\nb;c;1,25\n"),
        ("c.csv", "id,source,target\nx,c,d\n"),
    ]);
    assert_eq!(folder.dsw("walks a.csv b.csv ./. --cheapest").clean(), "a -[x]-> b -[2]-> c  (cost 1.75)\n");
    folder
        .dsw("info a.csv c.csv")
        .refuses(&["c.csv: line 2: duplicate edge id \"x\", first used on line 2 of a.csv"]);
    folder.dsw("walks a.csv c.csv . --cheapest --id-column none").refuses(&["c.csv", "cost"]);
}

#[test]
fn a_short_file_of_triples_goes_by_the_one_before() {
    let folder = Scratch::with(&[("train.txt", "a\tp\tb\nb\tp\tc\n"), ("test.txt", "c\tq\td\n")]);
    assert_eq!(folder.dsw("walks train.txt test.txt p/q").output(), "b -[2:p]-> c -[3:q]-> d\n");
}
