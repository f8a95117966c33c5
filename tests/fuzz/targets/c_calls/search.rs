//! Hands a question to the library, callbacks and all.

use std::ffi::{CString, c_void};
use std::ptr::{null, null_mut};

use crate::api::*;
use crate::context;
use crate::naive::case::{EndPoints, Question};
use crate::naive::pattern::Query;
use crate::oracle::question::Dice;

extern "C" fn edge_holds(dice: &Dice, edge: u64, from: u64, to: u64) -> i32 {
    dice.holds(edge, from, to).into()
}

extern "C" fn vertex_holds(dice: &Dice, vertex: u64) -> i32 {
    dice.holds(0, 0, vertex).into()
}

extern "C" fn keeps_edge(dice: &Dice, edge: u64, from: u64, to: u64) -> i32 {
    dice.keeps(&[edge, from, to]).into()
}

extern "C" fn keeps_vertex(dice: &Dice, vertex: u64) -> i32 {
    dice.keeps(&[vertex]).into()
}

extern "C" fn edge_cost(dice: &Dice, edge: u64, from: u64, to: u64, cost: *mut u64) -> i32 {
    unsafe { cost.write(dice.cost(edge, from, to)) };
    0
}

extern "C" fn stop_soon(_: *mut c_void, work: u64) -> i32 {
    (work > 20_000).into()
}

fn options(question: &Question) -> Handle {
    type Setter = unsafe extern "C" fn(Handle, Callback, *mut c_void, Callback, Handle) -> Status;
    let (options, none, callbacks) = (unsafe { dsw_options_new() }, null_mut(), &question.callbacks);
    let [groups, walks, length] = [question.groups, question.walks_per_pair, question.max_length]
        .map(|limit| limit.unwrap_or(u64::MAX));
    let mut statuses = unsafe {
        vec![
            dsw_options_set_mode(options, question.cheapest.into(), none),
            dsw_options_set_path_mode(options, question.mode as i32, none),
            dsw_options_set_order(options, question.any_order.into(), none),
            dsw_options_set_groups(options, groups, none),
            dsw_options_set_walks_per_pair(options, walks, none),
            dsw_options_set_max_length(options, length, none),
        ]
    };
    let unnamed: [(Setter, _, _); 3] = [
        (dsw_options_set_edge_filter, keeps_edge as Callback, callbacks.edge_filter),
        (dsw_options_set_vertex_filter, keeps_vertex as Callback, callbacks.vertex_filter),
        (dsw_options_set_edge_cost, edge_cost as Callback, callbacks.edge_cost),
    ];
    for (set, callback, dice) in unnamed {
        let given = dice.map(context::give);
        statuses.extend(given.map(|(dice, destroy)| unsafe { set(options, callback, dice, destroy, none) }));
    }
    for (predicates, of_edges) in [(&callbacks.predicates, true), (&question.vertex_predicates, false)] {
        let set = if of_edges { dsw_options_set_predicate } else { dsw_options_set_vertex_predicate };
        let callback = if of_edges { edge_holds as Callback } else { vertex_holds as Callback };
        for (name, dice) in predicates {
            let (name, (dice, destroy)) = (CString::new(name.as_str()).unwrap(), context::give(*dice));
            statuses.push(unsafe { set(options, name.as_ptr(), callback, dice, destroy, none) });
        }
    }
    assert!(statuses.iter().all(|&status| status == OK));
    options
}

/// Frees `db` and all else that the enumerator was made from, which it must outlive.
pub fn start(db: Handle, question: &Question, stops_soon: bool) -> (Status, Handle) {
    let text = CString::new(format!("{:?}", question.query)).unwrap();
    let (options, mut nfa, mut walks, none) = (options(question), null_mut(), null_mut(), null_mut());
    unsafe {
        let parsed = match question.query {
            Query::Gql(_) => dsw_nfa_parse_gql(text.as_ptr(), null_mut(), &mut nfa, none),
            _ => dsw_nfa_parse(text.as_ptr(), &mut nfa, none),
        };
        assert_eq!(parsed, OK, "{text:?}");
        if stops_soon {
            assert_eq!(
                dsw_options_set_progress(options, stop_soon as Callback, null_mut(), null(), none),
                OK
            );
        }
        let status = match &question.ends {
            EndPoints::List(pairs) => {
                let (from, to): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
                dsw_enum_new_pairs(
                    db,
                    nfa,
                    from.as_ptr(),
                    to.as_ptr(),
                    pairs.len(),
                    options,
                    &mut walks,
                    none,
                )
            }
            EndPoints::Sets(sources, targets) => {
                let [from, to] = [sources, targets].map(|ends| {
                    ends.as_ref().map_or((null(), ALL_VERTICES), |ids| (ids.as_ptr(), ids.len()))
                });
                dsw_enum_new_between(db, nfa, from.0, from.1, to.0, to.1, options, &mut walks, none)
            }
        };
        dsw_db_free(db);
        dsw_nfa_free(nfa);
        dsw_options_free(options);
        (status, walks)
    }
}
