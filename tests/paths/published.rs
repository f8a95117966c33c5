//! The answers that other systems publish for path modes and selectors, from `selectors.jsonl`.

use std::io::Write;
use std::path::Path;

use dsw::{Nfa, Options, Order, PathMode, Walk};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::bridge;
use crate::naive::case::{EndPoints, Network};
use crate::stores::Store;

fn cases() -> Option<Vec<Value>> {
    let folder = std::env::var_os("DSW_DATA_DIR");
    let Some(text) =
        folder.and_then(|it| std::fs::read_to_string(Path::new(&it).join("selectors.jsonl")).ok())
    else {
        let reason = "the published cases need selectors.jsonl \
            (set DSW_DATA_DIR to the folder that holds it; see docs/install.md)";
        assert!(std::env::var("CI").as_deref() != Ok("true"), "{reason}");
        // The test harness would swallow `eprintln`.
        _ = writeln!(std::io::stderr(), "SKIPPED: {reason}");
        return None;
    };
    Some(text.lines().map(|line| serde_json::from_str(line).unwrap()).collect())
}

fn texts(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

fn options(case: &Value) -> Options {
    let mode = match case["mode"].as_str().unwrap() {
        "walk" => PathMode::Walk,
        "trail" => PathMode::Trail,
        "acyclic" => PathMode::Acyclic,
        "simple" => PathMode::Simple,
        other => panic!("{other} is no path mode"),
    };
    let mut options = Options::new().path_mode(mode).cheapest(case["cheapest"] == true);
    if let Some(walks) = case["per_pair"].as_u64() {
        options = options.walks_per_pair(walks);
    }
    if let Some(edges) = case["max_length"].as_u64() {
        options = options.max_length(edges);
    }
    options.groups(case["groups"].as_u64().unwrap_or(u64::MAX))
}

fn sorted(values: impl IntoIterator<Item = Value>) -> Vec<String> {
    let mut texts = Vec::from_iter(values.into_iter().map(|value| value.to_string()));
    texts.sort();
    texts
}

fn check(case: &Value, store: Store, order: Order) {
    let vertices = case["vertices"].as_object().unwrap();
    let names = Vec::from_iter(vertices.keys());
    let id = |name: &str| names.iter().position(|known| *known == name).unwrap() as u64;
    let mut network = Network::default();
    for (name, labels) in vertices {
        network.graph.vertices.insert(id(name));
        network.vertex_labels.insert(id(name), texts(labels).into_iter().map(String::from).collect());
    }
    for (edge, number) in case["edges"].as_array().unwrap().iter().zip(0..) {
        let [source, target] = [0, 1].map(|end| id(edge[end].as_str().unwrap()));
        network.graph.add(number, source, target, &texts(&edge[2]), edge[3].as_u64().unwrap_or(1));
    }
    let ids = |key| (!case[key].is_null()).then(|| texts(&case[key]).into_iter().map(id).collect());
    let (db, nfa) =
        (store.load(&network, &mut Rng::with_seed(0)), Nfa::parse(case["query"].as_str().unwrap()));
    let (ends, options) = (EndPoints::Sets(ids("from"), ids("to")), options(case).order(order));
    let context = format!("{} on {store:?}, {order:?}", case["origin"]);
    let mut walks = bridge::start(&db, &nfa.expect(&context), &ends, &options).expect(&context);
    let found: Vec<Walk> = walks.iter().collect::<Result<_, _>>().expect(&context);

    assert_eq!(case["expect"]["count"], found.len(), "{context}");
    assert_eq!(walks.count(), Ok(found.len() as u64), "{context}");
    let compare = |key: &str, part: &dyn Fn(&Walk) -> Value| {
        if let Some(expected) = case["expect"][key].as_array() {
            assert_eq!(sorted(found.iter().map(part)), sorted(expected.clone()), "{key} of {context}");
        }
    };
    compare("paths", &|walk| json!(Vec::from_iter(walk.vertices.iter().map(|&id| names[id as usize]))));
    compare("lengths", &|walk| json!(walk.edges.len()));
    compare("costs", &|walk| {
        json!(walk.edges.iter().map(|&id| network.graph.edges[id as usize].cost).sum::<u64>())
    });
}

#[test]
fn every_case_on_each_store_and_in_both_orders() {
    let Some(cases) = cases() else { return };
    assert!(!cases.is_empty());
    for case in &cases {
        for store in [Store::Built, Store::View, Store::Host] {
            check(case, store, Order::Sorted);
            check(case, store, Order::Any);
        }
    }
}
