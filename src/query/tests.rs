//! What the search relies on: the facts that a program states about itself, and the runs of a path.

use super::{Binding, Nfa, Program, Runs, Site, Truth};
use crate::error::{Error, Result};
use crate::graph::Direction;
use crate::support::probe::{self, Strike};
use crate::support::{Buf, Meter, Poller};

fn with_program<T>(expression: &str, read: impl FnOnce(&Program) -> T) -> T {
    read(&Nfa::parse(expression).unwrap().0.whole.program)
}

#[test]
fn which_queries_survive_shortcuts() {
    for text in ["a", "a*", "a+", "(a|^a)+", "(a|b)*", "a*/b*", "a{1,5}", ".+", "(a|b)*/a*", "[a&!b]+"] {
        assert!(with_program(text, |program| program.survives_shortcuts), "{text}");
    }
    for text in ["a/a", "(a/a)*", "a*/b", "a+/b*", "a*/b/a*", "a{2,}", "a/^a*", "(a/b?)*", "a*/@A/b*"] {
        assert!(!with_program(text, |program| program.survives_shortcuts), "{text}");
    }
}

#[test]
fn small_queries_have_few_states() {
    for (text, width) in [("(a|b)*", 1), ("a+", 2), ("a/b", 4), ("@P/knows+/@A", 4), ("a{40}", 32)] {
        assert_eq!(with_program(text, Program::width), width, "{text}");
    }
}

/// Loads a path that has one word for each vertex and each edge in turn. Each letter is a label.
fn load(runs: &mut Runs, nfa: &Nfa, path: &str, poller: &mut Poller) -> Result<()> {
    let (words, tests): (Vec<_>, _) = (path.split(' ').collect(), nfa.tests());
    let names: Vec<_> = tests.names().collect();
    runs.load(nfa, words.len() / 2, poller, |site, test, _| {
        let word = match site {
            Site::Edge { direction: Direction::Backward, .. } => return Ok(false),
            Site::Edge { index, .. } => words[2 * index + 1],
            Site::Vertex { index } => words[2 * index],
        };
        let truth_of = |label: u32| Truth::Known(word.contains(names[label as usize]));
        Ok(tests.evaluate(test, truth_of, &mut Buf::default())? == Truth::Known(true))
    })
}

fn steps(run: &[Binding]) -> String {
    run.iter().map(|binding| binding.step.to_string()).collect()
}

#[test]
fn runs_survive_a_failure_at_any_poll() {
    let meter = Meter::new(None).unwrap();
    let (mut runs, poller) = (Runs::new(&meter), &mut Poller::new(&meter));
    for (text, path, expected) in [
        ("a*/a*", "- a - a -", &["00", "01", "11"][..]),
        ("(a|b)+", "- ab - b -", &["01", "11"]),
        ("a*/@H/a*", "- a H a H", &["00", "01"]),
        ("(@H|@G)*/a/(@H|@G)", "GH a GH", &["0"]),
        ("(a*)*", "-", &[""]),
        ("a/@H", "H a -", &[]),
    ] {
        let nfa = Nfa::parse(text).unwrap();
        for polls in 0.. {
            fn retried<T>(mut call: impl FnMut() -> Result<T>) -> T {
                call().inspect_err(|error| assert_eq!(*error, Error::Cancelled)).or_else(|_| call()).unwrap()
            }
            probe::plan(polls, Strike::Cancel);
            retried(|| load(&mut runs, &nfa, path, poller));
            let mut found = Vec::new();
            while let Some(run) = retried(|| Ok(runs.next(poller)?.map(steps))) {
                found.push(run);
                assert_eq!(retried(|| runs.count(poller)), expected.len() as u128, "{text}");
            }
            assert_eq!(found, expected, "{text}");
            assert_eq!(runs.next(poller), Ok(None));
            if !probe::has_struck() {
                break;
            }
        }
    }
}

#[test]
fn loading_is_linear_and_counting_saturates() {
    let work = |copies: usize, length: usize| {
        let nfa = Nfa::parse(&vec!["a*"; copies].join("/")).unwrap();
        let (mut runs, poller) = (Runs::new(&Meter::default()), &mut Poller::default());
        let path = format!("-{}", " a -".repeat(length));
        let (_, work) = probe::work(|| {
            load(&mut runs, &nfa, &path, poller).unwrap();
            assert_eq!(runs.next(poller).unwrap().unwrap().len(), length);
        });
        (work, runs.count(poller).unwrap())
    };
    let (base, count) = work(10, 20);
    assert_eq!(count, 10_015_005);
    assert!(work(100, 20).0 <= 12 * base && work(10, 200).0 <= 12 * base);
    assert_eq!(work(80, 80).1, u128::MAX);
}
