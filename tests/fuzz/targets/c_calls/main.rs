//! Makes a store and reads an answer through the C interface, by calls that the input chooses, and
//! checks each result against an oracle.
//!
//! Every handle is live and every buffer is as long as the call is told, which is all that the
//! `unsafe` blocks rely on.

#![no_main]

#[allow(dead_code, reason = "the target calls a part of the interface")]
#[path = "../../../reliability/driver/api.rs"]
mod api;
#[allow(dead_code, reason = "the seeded tests use more of it")]
#[path = "../../../paths/naive/mod.rs"]
mod naive;
#[path = "../../../oracle/mod.rs"]
mod oracle;

mod answer;
mod built;
mod choices;
mod context;
mod host;
mod reading;
mod search;
mod view;

use api::*;
use choices::Choices;
use naive::case::Question;
use oracle::model::Model;
use reading::Reader;

const DUPLICATE_EDGE: Status = -4;
const INFINITE: Status = -12;
const OVERFLOW: Status = -13;
const UNSUPPORTED: Status = -14;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Store {
    Built,
    Host,
    View,
    /// Some of its arrays' values are changed, so no answer is known.
    SpoiltView,
}

/// Whether a store with only outgoing edges may refuse the question.
fn may_need_incoming(question: &Question) -> bool {
    question.ends.are_mirrored() || question.query.machine().transitions.iter().any(|it| it.0.backward)
}

fn run(choices: &mut Choices<'_>) {
    let store = choices.pick(&[Store::Built, Store::Host, Store::View, Store::Built, Store::SpoiltView]);
    if matches!(store, Store::Built | Store::Host) && choices.one_in(2) {
        choices.vertices = [0, 1, 2, 3, 1 << 32, u64::MAX];
    }
    let (is_one_way, question) = (store != Store::Built && choices.one_in(4), choices.question());
    let (network, built) = built::build(choices);
    let db = match store {
        Store::Built => Some(built),
        Store::Host => Some(host::serve(&network, is_one_way, choices)),
        _ => view::lend(&network, is_one_way, store == Store::SpoiltView, choices),
    };
    if store != Store::Built {
        unsafe { dsw_db_free(built) };
    }
    let Some(db) = db else { return };
    let known = if store == Store::SpoiltView { None } else { answer::solve(&network, &question) };
    // Where no answer is known, the search may be long.
    let (status, walks) = search::start(db, &question, known.is_none());
    if status == UNSUPPORTED {
        return assert!(is_one_way && may_need_incoming(&question), "{question:?}");
    }
    let Some(answer) = known else { return reading::read_blindly(status, walks, choices) };
    let model = Model::new(&answer::limit_of(&question), &answer);
    if status != OK {
        return assert_eq!(Err(status), model.walks_of(&answer[0]).map(drop).map_err(reading::failure));
    }
    let mut reader = Reader { walks, model, answer: &answer };
    if question.any_order {
        return reader.read_in_any_order();
    }
    for _ in 0..choices.bytes.len().max(4) {
        reader.call(choices);
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    run(&mut Choices { bytes: data.iter(), vertices: [0, 1, 2, 3, 4, 5] });
    assert_eq!(context::live(), 0, "a context was not destroyed");
});
