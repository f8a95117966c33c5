use super::*;
use crate::edge_list::{ColumnChoices, Delimiter};

fn choosing(columns: ColumnChoices) -> ReadOptions {
    ReadOptions { columns, ..ReadOptions::default() }
}

fn ends(source: &str, target: &str) -> ColumnChoices {
    ColumnChoices { source: Some(source.into()), target: Some(target.into()), ..ColumnChoices::default() }
}

#[test]
fn every_delimiter() {
    for delimiter in ["\t", ";", " ", "  \t "] {
        reads_as_clean(CLEAN.replace(',', delimiter), &[]);
    }
    reads_as_clean(CLEAN.replace('|', ";").replace(',', "|"), &[]);
    reads_as_clean(format!("sep=;\n{}", CLEAN.replace(',', ";")), &[]);
    let colons = ReadOptions { delimiter: Some(Delimiter::Byte(b':')), ..with_costs() };
    reads_with(&colons, CLEAN.replace(',', ":"), &CLEAN_EDGES, &[]);
}

#[test]
fn columns_in_any_order_and_case() {
    reads_as_clean("COST,Note,Target,,Labels,Source ,ID\n1.5,x,Dan,0,s;h,Zoë,e1\n20,,007,1,s,Dan,e2\n", &[]);
}

#[test]
fn the_usual_other_names() {
    for header in [
        "edge_id,src,dst,type,weight",
        "id,From,To,Label,Weight",
        "id,:START_ID,:END_ID,:TYPE,cost:float",
        "id:string,who:START_ID(Person),:END_ID(Person),:TYPE,weight:double",
        "~id,~from,~to,~label,weight:Double",
        "id,src,target,labels,cost",
    ] {
        reads_as_clean(CLEAN.replace("id,source,target,labels,cost", header), &[]);
    }
}

#[test]
fn rival_columns() {
    reads("from,to,source\na,b,census\n", &["a>b"], &["took \"from\""]);
    reads("Source,Target,Type,Label\na,b,Directed,x\n", &["a>b [x]"], &["took \"Label\""]);
    reads("source,target,type,labels\na,b,Directed,x\n", &["a>b [x]"], &[]);
    refuses("source,target,Target\na,b,c\n", "line 1: columns 2 and 3 are both named");
}

#[test]
fn columns_chosen_by_name_or_number() {
    let file = "Payee,Payer,type\nb,a,x\n";
    refuses(file, "line 1: found no source and target columns among \"Payee\", \"Payer\"");
    reads_with(&choosing(ends("payer", "Payee")), file, &["a>b [x]"], &[]);
    reads_with(&choosing(ends("payer", "1")), file, &["a>b [x]"], &[]);
    reads_with(&choosing(ends("payer", "type")), file, &["a>x"], &[]);
    reads_with(&choosing(ends("target", "source")), "source,target\na,b\n", &["b>a"], &[]);
    reads_with(&choosing(ends("2", "1")), "source,target\na,b\n", &["b>a"], &[]);
    let unlabelled = ColumnChoices { labels: Some("none".into()), ..ends("payer", "payee") };
    reads_with(&choosing(unlabelled), file, &["a>b"], &[]);
    refuses_with(&choosing(ends("payer", "paye")), file, "no column \"paye\" for --target-column");
    refuses_with(&choosing(ends("payer", "payer")), file, "both source and target");
}

#[test]
fn a_missing_column_is_named() {
    refuses("source,labels\na,x\n", "line 1: there is no target column");
    refuses("source\tsink\na\tb\n", "line 1: there is no target column");
    refuses("Report\nsource,sink\na,b\n", "line 2: there is no target column");
    refuses_with(&with_costs(), "source,target,km\na,b,1\n", "--cost-column");
}

#[test]
fn titles_above_the_header() {
    for title in
        ["Transfers", "Transfers,,,,\n,,,,", "Payments from May to June\n", "The \"best, or\nExported: today"]
    {
        reads_as_clean(format!("{title}\n{CLEAN}"), &["above the header"]);
    }
    reads_as_clean(format!("# it's a \"comment\n\n{CLEAN}"), &[]);
    reads_as_clean(format!("{}{CLEAN}", "# a long licence\n".repeat(10_000)), &[]);
}

#[test]
fn a_line_break_in_a_heading() {
    let header = "source,\"Amount\r\n(EUR)\",target\r\n";
    reads(format!("{header}a,1,b\r\n"), &["a>b"], &[]);
    refuses(format!("{header}a,1,b\r\nc\r\n"), "line 4: expected 3 fields");
}

#[test]
fn snap_lists() {
    let edges = ["0>1", "007>7"];
    reads("# Directed graph\n# Nodes: 4 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n007\t7\n", &edges, &[]);
    reads("# FromNodeId\tToNodeId\n0 1\n#2 3\n007 7\n", &edges, &["line 3: skipped a comment"]);
    reads("\"# FromNodeId\"\t\"ToNodeId\"\n0\t1\n007\t7\n", &edges, &[]);
    reads("% asym\n0\t1 5\n007\t7 5\n", &edges, &["column 3 has no name"]);
    reads("# links from page to page\n0 1\n007 7\n", &edges, &[]);
    reads("% sym\n  0   1 \n\n# \"half\n007\t\t7", &edges, &[]);
    reads("0\t1\n007 7\n", &edges, &[]);
    reads("0,1\n007,7\n", &edges, &[]);
}

#[test]
fn a_header_in_a_comment() {
    reads_as_clean(format!("# {CLEAN}"), &[]);
    reads("#,source,target\n1,a,b\n", &["a>b"], &[]);
    reads("# target source\na b\n", &["b>a"], &[]);
}

#[test]
fn a_first_row_that_may_be_a_header() {
    reads("Alix Dan\nDan Eve\n", &["Alix>Dan", "Dan>Eve"], &["line 1: found no header"]);
    reads("New York\tBoston\n", &["New York>Boston"], &["line 1: found no header"]);
    refuses("payer\tpayee\tlabel\na\tb\tx\n", "--source-column");
    refuses("u v\n1 2\n", "--no-header");
    refuses("Alix,Dan\nDan,Eve\n", "--no-header");
    let no_header = ReadOptions { no_header: true, ..ReadOptions::default() };
    reads_with(&no_header, "from,to\nto,be\n", &["from>to", "to>be"], &[]);
}

#[test]
fn unnamed_columns() {
    reads("1 2 x|y\n2 3 x|z\n", &["1>2 [x y]", "2>3 [x z]"], &["took column 3 for the labels"]);
    reads("1 2 1082040961\n", &["1>2"], &["column 3 has no name and was ignored"]);
    reads_with(&with_costs(), "1 2 0.5\n", &["1>2 0.5"], &["took column 3 for the cost"]);
    refuses_with(&with_costs(), "1 2 0.5 7\n", "--cost-column");
    let triples = ColumnChoices { labels: Some("2".into()), ..ends("1", "3") };
    reads_with(&choosing(triples), "# triples\na knows b\n", &["a>b [knows]"], &[]);
}

#[test]
fn no_edges() {
    reads("source,target\n", &[], &[]);
    for file in ["", "\u{feff}", " \n\n", "# nothing\n"] {
        refuses(file, "the file is empty");
    }
}
