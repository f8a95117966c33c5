//! Path modes, selectors and GQL patterns.

use crate::run::Outcome;
use crate::scratch::dsw_in;

/// A triangle s, m, t with a way back from m, and a dear short cut.
const GRAPH: &str = "source,target,label,cost\ns,m,a,1\nm,t,a,1\nt,s,a,1\nm,s,a,1\ns,t,a,5\n";

fn dsw(arguments: &str) -> Outcome {
    dsw_in(".", arguments, GRAPH)
}

/// Checks the paths from `s`, each as its edges' ids, and their count.
#[track_caller]
fn check(arguments: &str, expected: &[&str]) {
    let ids = |line: &str| line.split('[').skip(1).map(|step| &step[..1]).collect::<String>();
    let paths: Vec<String> = dsw(&format!("walks - {arguments} --from s")).clean().lines().map(ids).collect();
    assert_eq!(paths, expected);
    assert_eq!(dsw(&format!("count - {arguments} --from s")).clean(), format!("{}\n", expected.len()));
}

#[test]
fn flags() {
    check("a+ --to t --groups 2", &["5", "12"]);
    check("a+ --to t --all --mode acyclic", &["5", "12"]);
    check("a{3} --to t --mode TRAIL", &["145"]);
    check("a{3,} --to s --all --mode simple", &["123"]);
    check("a+ --to t --all --max-length 3", &["5", "12", "535", "145"]);
    check("a+ --to t --all --per-pair 4 --cheapest", &["12", "1412", "12312", "5"]);
    check("a+ --to t --cheapest --max-length 1", &["5"]);
}

#[test]
fn an_endless_answer_streams_but_has_no_count() {
    assert_eq!(dsw("walks - a+ --all --limit 50").clean().lines().count(), 50);
    dsw("count - a+ --all").refuses(&["infinite", "--max-length"]);
}

#[test]
fn patterns() {
    check("'ALL ACYCLIC (x)-[:a]->+(y)' --to t", &["5", "12"]);
    check("'MATCH p = ANY CHEAPEST ()-[:a]->+()' --to t", &["12"]);
    check("'cheapest = ANY SHORTEST ()-[:a]->+()' --to t", &["5"]);
    check("'shortestPath((x)-[*]->(y))' --to t", &["5"]);
    check("-[:a]->{1,2} --to t", &["5", "12"]);
    check("--> --to t", &["5"]);
    check("<-[:a]- --to t", &["3"]);
    check("-[:a*]-> --to t --cheapest", &["12"]);
    check("'ALL TRAIL -[:a]->+' --to t --max-length 2", &["5", "12"]);
}

#[test]
fn a_drawing_keeps_to_a_patterns_limit() {
    let arrows = |query: &str| {
        dsw(&format!("walks - '{query}' --from s --to s --format dot")).clean().matches("->").count()
    };
    assert_eq!([arrows("ANY SHORTEST -[:a]->+"), arrows("ALL SHORTEST -[:a]->+")], [2, 4]);
}

#[test]
fn mistakes() {
    dsw("walks - 'ANY SHORTEST -[:a]->+' --mode trail").refuses(&["prefix already selects"]);
    dsw("walks - '(x WHERE x.n > 1)-->(y)'").refuses(&["WHERE", "\n  (x WHERE x.n > 1)-->(y)\n     ^"]);
    dsw("walks - -[:a").refuses(&["syntax error", "\n  -[:a\n"]);
    dsw("walks - a --groups 0").refuses(&["--groups"]);
    dsw("walks - a --groups 2 --all").refuses(&["cannot be used with"]);
    dsw("count - a/@Hub").warns(&["unknown label \"Hub\""]);
}
