//! Reads dsw.h, and calls any function in it with valid arguments but for those that a test swaps.

use std::ffi::{CStr, CString, c_void};
use std::ptr::null_mut;
use std::sync::LazyLock;

use crate::driver::api::*;
use crate::driver::graph::SMALL;
use crate::driver::heap::watched;
use crate::driver::host::{self, DESTROY, new_context};
use crate::driver::session::{Owned, Session};
use crate::driver::setup::{Query, Settings, Store};

pub struct Parameter {
    pub name: String,
    /// Its C type, without `struct` or spaces: `constuint64_t*`.
    pub kind: String,
}

impl Parameter {
    fn parse(text: &str) -> Option<Self> {
        let (kind, name) = text.split_at(text.rfind([' ', '*'])? + 1);
        Some(Self {
            name: name.into(),
            kind: kind.split_whitespace().filter(|&word| word != "struct").collect(),
        })
    }

    pub fn is_pointer(&self) -> bool {
        self.kind.ends_with('*') || self.kind.ends_with("_fn")
    }
}

pub struct Declaration {
    pub name: String,
    pub returns_status: bool,
    pub parameters: Vec<Parameter>,
}

pub static HEADER: LazyLock<Vec<Declaration>> = LazyLock::new(|| {
    let (_, functions) = include_str!("../../include/dsw.h").split_once("extern \"C\" {").unwrap();
    let code = functions.split("/*").skip(1).map(|text| text.split_once("*/").unwrap().1);
    let parse = |text: &str| {
        let (head, parameters) = text.split_once(");")?.0.split_once('(')?;
        let Parameter { name, kind } = Parameter::parse(head)?;
        let parameters = parameters.split(',').filter_map(Parameter::parse).collect();
        Some(Declaration { name, returns_status: kind == "dsw_status", parameters })
    };
    code.filter_map(parse).collect()
});

unsafe fn call_by_name(name: &str, words: &[usize]) -> Option<isize> {
    let function = FUNCTIONS.iter().find(|function| function.name == name);
    let call = function.unwrap_or_else(|| panic!("add {name} to driver/api.rs")).call;
    watched(|| unsafe { call(words) })
}

/// The small graph's one edge between these two is the walk that every call is given.
const WALK: [u64; 3] = [22, 2, 6];

/// A handle of each type, and what it is called in C.
fn handles(with_places: bool) -> Vec<(&'static str, Owned)> {
    let session = &mut Session::expecting(OK);
    let (db, nfa) = (session.db(&SMALL, Store::Compact).unwrap(), session.nfa(Query::Parsed(c".")).unwrap());
    let [options, token] = session.options(&SMALL, Settings::default()).unwrap();
    let walks = session.make(dsw_enum_free, |walks, error| unsafe {
        if with_places {
            return dsw_enum_new_pairs(
                db.handle,
                nfa.handle,
                &WALK[1],
                &WALK[2],
                1,
                null_mut(),
                walks,
                error,
            );
        }
        dsw_enum_new(db.handle, nfa.handle, WALK[1], WALK[2], null_mut(), walks, error)
    });
    let walks = walks.unwrap();
    session.call(|error| unsafe { dsw_enum_next(walks.handle, &mut 0, 1, &mut 0, error) }).unwrap();
    let builder = session.construct(dsw_db_builder_free, || unsafe { dsw_db_builder_new() }).unwrap();
    session
        .call(|error| unsafe { dsw_db_builder_label(builder.handle, c"a".as_ptr(), &mut 0, error) })
        .unwrap();
    vec![
        ("dsw_error", session.construct(dsw_error_free, || unsafe { dsw_error_new() }).unwrap()),
        ("dsw_db_builder", builder),
        ("dsw_host_builder", session.host_builder(Store::Host).unwrap()),
        (
            "dsw_nfa_builder",
            session.construct(dsw_nfa_builder_free, || unsafe { dsw_nfa_builder_new(1) }).unwrap(),
        ),
        ("dsw_db", db),
        ("dsw_nfa", nfa),
        ("dsw_options", options),
        ("dsw_cancel_token", token),
        ("dsw_enum", walks),
        ("dsw_view_builder", view_builder(session)),
    ]
}

/// A view of one vertex, with one block that has no edges.
fn view_builder(session: &mut Session) -> Owned {
    let view = session.make(dsw_view_builder_free, |view, error| unsafe {
        dsw_view_builder_new(1, 0, null_mut(), std::ptr::null(), view, error)
    });
    let view = view.unwrap();
    session
        .call(|error| unsafe { dsw_view_builder_add_block(view.handle, 0, c"a".as_ptr(), error) })
        .unwrap();
    for array in [0, 1] {
        let set = |error| unsafe {
            dsw_view_builder_set_array(view.handle, FORWARD, array, ZEROS.as_ptr().cast(), 2, 8, error)
        };
        session.call(set).unwrap();
    }
    view
}

static ZEROS: [u64; 2] = [0; 2];

/// The path of a saved graph, which a test may save over.
static SAVED: LazyLock<CString> = LazyLock::new(|| {
    let path = CString::new(concat!(env!("CARGO_TARGET_TMPDIR"), "/misuse.dsw")).unwrap();
    let db = Session::expecting(OK).db(&SMALL, Store::Compact).unwrap();
    assert_eq!(watched(|| unsafe { dsw_db_save(db.handle, path.as_ptr(), null_mut()) }), OK);
    path
});

/// For the parameters that need more than a value of their type.
fn special_input(function: &str, parameter: &Parameter) -> Option<usize> {
    static TWO_BYTES: [usize; 2] = [0, 2];
    Some(match (function, parameter.name.as_str()) {
        (_, "path") => SAVED.as_ptr() as usize,
        (_, "pattern") => c"->".as_ptr() as usize,
        (_, "value_type") => size_of::<u64>(),
        (_, "release") => keep as Callback as usize,
        ("dsw_view_builder_new", "context") => 0,
        ("dsw_view_builder_set_array", "direction") => BACKWARD as usize,
        ("dsw_db_builder_set_names", "offsets") => TWO_BYTES.as_ptr() as usize,
        ("dsw_db_find", "length") => 2,
        ("dsw_options_set_groups", "count") => 1,
        _ if parameter.kind == "constvoid*" => ZEROS.as_ptr() as usize,
        _ => return None,
    })
}

fn valid_input(parameter: &Parameter) -> usize {
    static OFFSETS: [usize; 2] = [0, 1];
    static IDS: [u64; 3] = WALK;
    match (parameter.kind.as_str(), parameter.name.as_str()) {
        ("constchar*", _) => c"a".as_ptr() as usize,
        ("constuint64_t*", "sources" | "vertices") => IDS[1..].as_ptr() as usize,
        ("constuint64_t*", "targets") => IDS[2..].as_ptr() as usize,
        ("constuint64_t*", _) => IDS.as_ptr() as usize,
        ("constsize_t*" | "constuint32_t*" | "constdouble*", _) => OFFSETS.as_ptr() as usize,
        (_, "source") => WALK[1] as usize,
        (_, "target") => WALK[2] as usize,
        (_, "callback") => host::is_even as Callback as usize,
        ("size_t", name) => 1 + usize::from(name.ends_with("capacity")),
        _ if parameter.is_pointer() => panic!("no valid value is known for `{}`", parameter.name),
        _ => 0,
    }
}

pub struct Reply {
    /// `None` if the function returns nothing.
    pub result: Option<isize>,
    pub message: String,
}

impl Declaration {
    /// `swap` may give a parameter another value.
    pub fn call(&self, swap: &dyn Fn(&Parameter) -> Option<usize>) -> Reply {
        let sink = self.parameters.iter().find(|parameter| parameter.name == "sink");
        if sink.is_none_or(|sink| swap(sink).is_some()) {
            return self.call_with(null_mut(), swap);
        }
        let mut reply = None;
        let status = in_callback(self.name.contains("vertex"), &mut |sink| {
            reply.get_or_insert_with(|| self.call_with(sink, swap));
        });
        let reply = reply.unwrap();
        assert_eq!(reply.result, Some(status as isize), "the query must end as {} did", self.name);
        reply
    }

    fn call_with(&self, sink: Handle, swap: &dyn Fn(&Parameter) -> Option<usize>) -> Reply {
        let handles = handles(self.name == "dsw_enum_places");
        let mut outputs = vec![[0_usize; 8]; self.parameters.len()];
        let is_context = |parameter: &&Parameter| ["context", "destroy"].contains(&parameter.name.as_str());
        let owns_context = self.parameters.iter().filter(is_context).all(|it| swap(it).is_none());
        let valid = |parameter: &Parameter, output: &mut [usize; 8]| {
            let pointee = parameter.kind.trim_start_matches("const").strip_suffix('*');
            match (handles.iter().find(|(kind, _)| Some(*kind) == pointee), parameter.name.as_str()) {
                (Some((_, owned)), _) => owned.handle as usize,
                (_, "sink") => sink as usize,
                (_, "context") if owns_context => new_context(&SMALL) as usize,
                (_, "destroy") if owns_context => DESTROY as usize,
                (_, "destroy") => keep as Callback as usize,
                _ if pointee.is_some_and(|it| it.ends_with('*') || !parameter.kind.starts_with("const")) => {
                    output.as_mut_ptr() as usize
                }
                _ => valid_input(parameter),
            }
        };
        let words: Vec<usize> = (self.parameters.iter().zip(&mut outputs))
            .map(|(parameter, output)| {
                swap(parameter)
                    .or_else(|| special_input(&self.name, parameter))
                    .unwrap_or_else(|| valid(parameter, output))
            })
            .collect();
        let result = unsafe { call_by_name(&self.name, &words) };
        for (parameter, output) in self.parameters.iter().zip(outputs) {
            if let Some(kind) = parameter.kind.strip_suffix("**").filter(|kind| kind.starts_with("dsw_")) {
                unsafe { call_by_name(&format!("{kind}_free"), &output[..1]) };
            }
        }
        let message = unsafe { CStr::from_ptr(dsw_error_message(handles[0].1.handle)) };
        Reply { result, message: message.to_str().unwrap().into() }
    }
}

extern "C" fn keep(_context: *mut c_void) {}

type Job<'a> = &'a mut dyn FnMut(Handle);

/// Runs `job` with a real sink, in a callback that then claims success. Gives the query's status.
fn in_callback(of_vertices: bool, mut job: Job<'_>) -> Status {
    unsafe extern "C" fn hand_over(job: *mut Job<'_>, sink: Handle) -> i32 {
        crate::driver::heap::unwatched(|| unsafe { (*job)(sink) });
        0
    }
    type Any = *const c_void;
    unsafe extern "C" fn edges(
        job: *mut Job<'_>,
        _: Any,
        _: usize,
        _: i32,
        _: Any,
        _: usize,
        _: u32,
        sink: Handle,
    ) -> i32 {
        unsafe { hand_over(job, sink) }
    }
    let session = &mut Session::expecting(OK);
    let builder = session.construct(dsw_host_builder_free, || unsafe { dsw_host_builder_new() }).unwrap();
    let (nfa, job) = (session.nfa(Query::Parsed(c".")).unwrap(), (&raw mut job).cast());
    let db = session.make(dsw_db_free, |db, error| unsafe {
        // The query names no label, so that callback is never called.
        dsw_host_builder_set_find_label(builder.handle, host::find_label as _, error);
        dsw_host_builder_set_edges(builder.handle, FORWARD, edges as _, error);
        dsw_host_builder_set_list_vertices(builder.handle, hand_over as _, error);
        dsw_host_builder_finish(builder.handle, job, std::ptr::null(), db, error)
    });
    let (db, count, mut walks) = (db.unwrap(), if of_vertices { ALL_VERTICES } else { 1 }, null_mut());
    watched(|| unsafe {
        let (source, target, none) = (&WALK[1], &WALK[2], null_mut());
        let status =
            dsw_enum_new_between(db.handle, nfa.handle, source, count, target, count, none, &mut walks, none);
        dsw_enum_free(walks);
        status
    })
}
