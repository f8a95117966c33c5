//! The formats other than delimited text, and compression.

use std::io::Write;

use crate::run::{BANK, dsw};
use crate::scratch::{Scratch, assert_holds};

#[track_caller]
fn edges(flags: &str, file: &str) -> String {
    dsw(&format!("walks - . {flags}"), file).output()
}

fn gzip(text: &str) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

fn zstd(text: &str) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(text.as_bytes(), ruzstd::encoding::CompressionLevel::Fastest)
}

#[test]
fn compressed_files_whole_joined_and_cut() {
    for (name, pack) in [("gzip", gzip as fn(&str) -> Vec<u8>), ("zstd", zstd)] {
        assert_eq!(dsw("walks - .", pack(BANK)).clean(), edges("", BANK));
        assert_eq!(dsw("info -", [pack("1 2\n"), pack("2 3\n")].concat()).sizes(), "3/2/0");
        let packed = pack(BANK);
        for length in [packed.len() / 2, packed.len() - 1] {
            dsw("info -", &packed[..length]).refuses(&[name, "cut short"]);
        }
    }
}

#[test]
fn formats_that_are_not_read_are_named() {
    for (file, name) in [
        (&b"PAR1\x15\x04"[..], "Parquet"),
        (b"PK\x03\x04", "Excel"),
        (b"BZh91AY&SY", "bzip2"),
        (b"{\"nodes\": []}", "JSON"),
        (b"digraph g { a -> b }", "DOT"),
        (b"<?xml version=\"1.0\"?><gexf/>", "GEXF"),
        (b"<rdf:RDF></rdf:RDF>", "RDF/XML"),
    ] {
        dsw("info -", file).refuses(&[name]);
    }
    let folder = Scratch::with(&[("x.lgl", "# 0\n1 5\n2 7\n")]);
    folder.dsw("info x.lgl").refuses(&["LGL", "--input-format delimited"]);
    assert_eq!(folder.dsw("info x.lgl --input-format delimited").sizes(), "4/2/0");
}

#[test]
fn a_flag_that_the_format_cannot_heed_gets_a_warning() {
    dsw("info - --cost-column 2", "p sp 2 1\na 1 2 5\n").warns(&["--cost-column means nothing", "`dimacs`"]);
    dsw("info - --id-column key", "0 1 {'key': 3}\n").warns(&["--id-column means nothing"]);
    assert_eq!(dsw("count - . --cost-column key", "0 1 {'key': 3}\n").clean(), "1\n");
}

const TURTLE: &str = "# people\nPREFIX : <http://e.org/>\n\
    :a a :Person ; :knows :b , :b , [ :name \"B [\" ] .\n:b :age 42 ; :link <http://e.org/x;y|z> .\n";

#[test]
fn turtle() {
    assert_eq!(dsw("info -", TURTLE).sizes(), "7/6/5");
    assert_holds(&dsw("info -", TURTLE).clean(), &["format: Turtle", "repeated triples: 1"]);
    for query in ["a", "rdf:type", "^a/:knows/:age"] {
        assert_eq!(dsw(&format!("count - {query}"), TURTLE).clean(), "1\n", "{query}");
    }
    assert_holds(&edges("--from :b", TURTLE), &["42", "XMLSchema#integer"]);
    assert_eq!(edges("--to \"42\"^^xsd:integer", TURTLE).lines().count(), 1);
    assert_eq!(edges("", TURTLE), edges("", TURTLE));
    dsw("count - :knws", TURTLE).warns(&["the nearest is \"http://e.org/knows\""]);
    dsw("count - . --cheapest", TURTLE).refuses(&["RDF has no costs"]);
}

#[test]
fn n_triples() {
    let triple = "<http://e/a> <http://e/p> <http://e/b> .\n";
    assert_eq!(dsw("info -", triple.repeat(3)).sizes(), "2/1/1");
    assert_eq!(
        dsw("info -", "_:x <http://e/p> \"http://e/b\" <http://e/g> .\n".to_owned() + triple).sizes(),
        "4/2/1"
    );
    dsw("info -", format!("{triple}{triple}<http://e/a> <http://e/p> .\n")).refuses(&["line 3: bad RDF"]);
    dsw("info -", format!("{triple}<http://e/a> <http://e/p> <http://e/b .\n{triple}")).refuses(&["bad RDF"]);
}

#[test]
fn matrix_market() {
    let matrix = |rest: &str| format!("%%MatrixMarket matrix coordinate {rest}");
    assert_eq!(
        edges("--cheapest", &matrix("real general\n% note\n2 2 1\n1 2 1.5e1\n")),
        "1 -[1]-> 2  (cost 15)\n"
    );
    assert_eq!(edges("", &matrix("pattern general\n1 2 1\n1 1\n")), "row:1 -[1]-> column:1\n");
    dsw("info -", matrix("pattern general\n2 2 2\n1 2\n")).refuses(&["declares 2 edges, but the file has 1"]);
    dsw("info -", matrix("pattern general\n2 2 1\n0 1\n"))
        .refuses(&["line 3: expected a vertex from 1 to 2"]);
    dsw("info -", "%%MatrixMarket matrix array real general\n1 1\n1\n").refuses(&["dense"]);
}

#[test]
fn dimacs() {
    assert_eq!(edges("--cheapest", "c x\np sp 9 1\na 1 2 5\n"), "1 -[1]-> 2  (cost 5)\n");
    assert_eq!(dsw("count - .* --from 9", "p sp 9 1\na 1 2 5\n").clean(), "1\n");
    assert_eq!(edges("", "p edge 2 1\ne 1 2\n"), "1 -[1]- 2\n2 -[1]- 1\n");
    dsw("count - . --cheapest", "p max 2 1\nn 1 s\na 1 2 5\n").refuses(&["no costs"]);
    dsw("info -", "p sp 2 2\na 1 2 5\n").refuses(&["cut short"]);
}

fn graphml(keys: &str, graph: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<graphml>{keys}\n<graph edgedefault=\"undirected\">\n{graph}</graph></graphml>"
    )
}

#[test]
fn graphml_with_keys() {
    let keys = r#"<key id="w" for="edge" attr.name="weight"><default>2</default></key>
        <key id="l" for="edge" attr.name="label"/><key id="v" for="node" attr.name="labels"/>"#;
    let graph = r#"<node id="a&amp;b"><data key="v">:P:Q</data></node><node id="lone"/>
        <edge id="x" source="a&amp;b" target="c" directed="true"><data key="l">r&#233;</data></edge>
        <edge id="y" source="d" target="c"><data key="w">0.5</data></edge>"#;
    let file = graphml(keys, graph);
    assert_eq!(dsw("info -", &file).sizes(), "4/2/1");
    assert_eq!(dsw("walks - @Q/./. --cheapest", &file).clean(), "a&b -[x:ré]-> c -[y]- d  (cost 2.5)\n");
    dsw("info -", &file[..file.len() - 10]).refuses(&["cut short"]);
    dsw("info -", graphml("", "<edge source=\"a\"/>")).refuses(&["line 4: this <edge> has no target"]);
}

#[test]
fn graphml_vertices_may_go_by_an_attribute() {
    let file = |second: &str, target: &str| {
        let node = |id: &str, name: &str| format!(r#"<node id="{id}"><data key="v">{name}</data></node>"#);
        let graph =
            node("n0", "Ann") + &node("n1", second) + &format!(r#"<edge source="n0" target="{target}"/>"#);
        graphml(r#"<key id="v" for="node" attr.name="name"/>"#, &graph)
    };
    let named = |file: String| dsw("walks - . --vertex-column name --from Ann", file);
    assert_eq!(named(file("Bo", "n1")).clean(), "Ann -[1]- Bo\n");
    named(file("Ann", "n1")).refuses(&["\"n1\" is the second to be named \"Ann\""]);
    named(file("", "n1")).refuses(&["\"n1\" has no \"name\""]);
    named(file("Bo", "n2")).refuses(&["\"n2\" has no name before this edge"]);
    assert_holds(&dsw("info -", file("Bo", "n1")).clean(), &["--vertex-column name"]);
    dsw("info - --vertex-column nom", file("Bo", "n1")).warns(&["no attribute \"nom\""]);
}

#[test]
fn xml_entities_are_never_expanded() {
    let folder = Scratch::with(&[("outside.txt", "outside")]);
    let declarations = "<!DOCTYPE graphml [<!ENTITY file SYSTEM \"outside.txt\"><!ENTITY own \"text\">]>";
    for element in ["<node id=\"&own;\"/>", "<node id=\"a\"><data key=\"k\">&file;</data></node>"] {
        let file = graphml("", element).replace("<graphml>", &format!("{declarations}<graphml>"));
        std::fs::write(folder.0.join("graph.xml"), file).unwrap();
        folder.dsw("info graph.xml").refuses(&["bad XML", "entity"]);
    }
}

#[test]
fn networkx() {
    let file = "(0, 1) (1, 1) {'label': ['a', \"b's\"], 'note': 'x, {y}', 'weight': np.float64(0.5)}\n";
    assert_eq!(edges("--cheapest", file), "(0, 1) -[1:a|b's]-> (1, 1)  (cost 0.5)\n");
    assert_holds(&dsw("info -", file).clean(), &["ignored: attribute \"note\""]);
    assert_eq!(edges("--labels-column note", file), "(0, 1) -[1:x, {y}]-> (1, 1)\n");
}

#[test]
fn sif() {
    let file = "a pp b c\nlone\n";
    for name in ["x.sif", "X.SIF"] {
        assert_eq!(Scratch::with(&[(name, file)]).dsw(&format!("info {name}")).sizes(), "4/2/1");
    }
    assert_eq!(edges("--input-format sif", file), "a -[1:pp]-> b\na -[2:pp]-> c\n");
}
