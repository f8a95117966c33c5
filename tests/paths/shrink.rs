//! Runs a property over random cases, and cuts one that fails down to a small one.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

use crate::generate::Case;
use crate::naive::case::{EndPoints, Mode};
use crate::naive::pattern::{Pattern, Query};
use crate::oracle::seeds::for_cases;
use crate::stores::Store;

/// As [`for_cases`]. The last failure that is printed is that of the smallest case.
pub fn for_small_cases(count: u64, make: impl Fn(&mut Rng) -> Case, check: impl Fn(&Case, &mut Rng) -> bool) {
    for_cases(count, make, |case, rng| {
        let attempt = |case: &Case| catch_unwind(AssertUnwindSafe(|| check(case, &mut rng.clone())));
        attempt(case).unwrap_or_else(|_| {
            let mut smallest = case.clone();
            while let Some(smaller) = simpler_cases(&smallest).into_iter().find(|case| attempt(case).is_err())
            {
                smallest = smaller;
            }
            eprintln!("the smallest case that fails: {smallest:?}");
            check(&smallest, &mut rng.clone());
            panic!("the failure does not repeat");
        })
    });
}

fn without_each<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|index| [&items[..index], &items[index + 1..]].concat())
}

fn simpler_patterns(pattern: &Pattern) -> Vec<Pattern> {
    let within = |parts: &[Pattern], join: &dyn Fn(Vec<Pattern>) -> Pattern| {
        let mut simpler = parts.to_vec();
        simpler.extend(without_each(parts).filter(|rest| rest.len() > 1).map(join));
        for (index, part) in parts.iter().enumerate() {
            let in_place = |new| join([&parts[..index], &[new], &parts[index + 1..]].concat());
            simpler.extend(simpler_patterns(part).into_iter().map(in_place));
        }
        simpler
    };
    match pattern {
        Pattern::Sequence(parts) => within(parts, &Pattern::Sequence),
        Pattern::Either(parts) => within(parts, &Pattern::Either),
        Pattern::Reverse(inner) => {
            within(&[*inner.clone()], &|mut new| Pattern::Reverse(new.remove(0).into()))
        }
        Pattern::Repeat(inner, least, most) => {
            within(&[*inner.clone()], &|mut new| new.remove(0).repeated(*least, *most))
        }
        Pattern::Edge(..) | Pattern::Vertex(_) => Vec::new(),
    }
}

fn simpler_ends(ends: &EndPoints) -> Vec<EndPoints> {
    match ends {
        EndPoints::List(list) => without_each(list).map(EndPoints::List).collect(),
        EndPoints::Sets(sources, targets) => {
            let fewer = |ids: &Option<Vec<u64>>| {
                Vec::from_iter(without_each(ids.as_deref().unwrap_or(&[])).map(Some))
            };
            let fewer_sources =
                fewer(sources).into_iter().map(|sources| EndPoints::Sets(sources, targets.clone()));
            fewer_sources
                .chain(fewer(targets).into_iter().map(|it| EndPoints::Sets(sources.clone(), it)))
                .collect()
        }
    }
}

fn simpler_cases(case: &Case) -> Vec<Case> {
    let changes: [fn(&mut Case); 12] = [
        |case| case.store = Store::Built,
        |case| case.network.undirected.clear(),
        |case| case.network.vertex_labels.clear(),
        |case| case.network.graph.edges.iter_mut().for_each(|edge| edge.labels = vec!["a".into()]),
        |case| case.question.callbacks = Default::default(),
        |case| case.question.vertex_predicates.clear(),
        |case| case.question.cheapest = false,
        |case| case.question.any_order = false,
        |case| case.question.mode = Mode::Walk,
        |case| case.question.groups = Some(1),
        |case| case.question.walks_per_pair = None,
        |case| case.question.max_length = None,
    ];
    let changed = |change: &dyn Fn(&mut Case)| {
        let mut simpler = case.clone();
        change(&mut simpler);
        simpler
    };
    let mut cases = Vec::from_iter(changes.iter().map(|change| changed(change)));
    cases.retain(|simpler| format!("{simpler:?}") != format!("{case:?}"));
    cases.extend(
        without_each(&case.network.graph.edges)
            .map(|rest| changed(&|it| it.network.graph.edges = rest.clone())),
    );
    cases.extend(
        simpler_ends(&case.question.ends).into_iter().map(|ends| case.clone().with(|it| it.ends = ends)),
    );
    let queries = match &case.question.query {
        Query::Expression(pattern) => simpler_patterns(pattern).into_iter().map(Query::Expression).collect(),
        Query::Gql(pattern) => simpler_patterns(pattern).into_iter().map(Query::Gql).collect(),
        Query::Built(_) => Vec::new(),
    };
    cases.extend(queries.into_iter().map(|query| case.clone().with(|it| it.query = query)));
    cases
}
