//! Names, and what else a database tells about itself.

use std::ptr::null;

use libc::{c_char, size_t};

use super::arguments::address;
use super::db::{dsw_db, dsw_db_builder};
use super::error::dsw_error;
use super::status::dsw_status;
use crate::error::{Error, Result};
use crate::graph::Item;

/// A kind of thing that a database counts and names. The calls that look them up serve built, opened
/// and viewed databases, from any thread. For a store behind callbacks they return
/// DSW_ERR_UNSUPPORTED.
pub type dsw_item = i32;

/// A vertex, known by its id.
pub const DSW_VERTEX: dsw_item = 0;
/// An edge, known by its id.
pub const DSW_EDGE: dsw_item = 1;
/// A label, known by its number: in turn from 0, or from 1 in a one-based view. A built or opened
/// database numbers its labels in the order of their names, which need not be the order that
/// dsw_db_builder_label gave out.
pub const DSW_LABEL: dsw_item = 2;

fn item_of(item: dsw_item) -> Result<Item> {
    match item {
        DSW_VERTEX => Ok(Item::Vertex),
        DSW_EDGE => Ok(Item::Edge),
        DSW_LABEL => Ok(Item::Label),
        _ => Err(Error::invalid("`item` is none of DSW_VERTEX, DSW_EDGE and DSW_LABEL", [])),
    }
}

/// Names `count` vertices or edges: all of them or, on failure, none. `ids[i]` gets the UTF-8 from
/// `text + offsets[i]` up to `text + offsets[i + 1]`, which may be empty and needs no NUL. `ids`
/// NULL: each id is the number of such names given before it.
///
/// Naming a vertex adds it, and a later name for an id replaces the earlier one. Names must be
/// distinct among the vertices, and among the edges; dsw_db_builder_finish checks that.
///
/// Cost: amortised, linear in the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_builder_set_names(
    builder: *mut dsw_db_builder,
    item: dsw_item,
    count: size_t,
    ids: *const u64,
    text: *const c_char,
    offsets: *const size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (ids, text) = (optional_array!(ids, count), text.cast::<u8>());
        let offsets = if count == 0 { &[0] } else { array!(offsets, count.saturating_add(1)) };
        let text = array!(text, offsets[count]);
        given!(builder).0.change(|builder| builder.set_names_from_bytes(item_of(item)?, ids, text, offsets))
    })
}

/// Sets `*count` to the number of vertices, edges or labels.
///
/// Cost: O(1), but a view counts its edges at each call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_count(
    db: *const dsw_db,
    item: dsw_item,
    count: *mut u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let count = out!(count = 0);
        *count = given!(db).0.count(item_of(item)?)?;
        Ok(())
    })
}

/// Points `*name` at the `*length` bytes of a name, or returns DSW_DONE if `id` has none. The name
/// is UTF-8, does not end in a NUL, and lasts until `db` is freed.
///
/// Cost: O(1) if the named ids are consecutive, and otherwise logarithmic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_name(
    db: *const dsw_db,
    item: dsw_item,
    id: u64,
    name: *mut *const c_char,
    length: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (name, length, db) = (out!(name = null::<c_char>()), out!(length = 0), &given!(db).0);
        db.stored()?;
        let Some(found) = db.name(item_of(item)?, id) else { return Ok(false) };
        (*name, *length) = (address(found.as_bytes()).cast(), found.len());
        Ok(true)
    })
}

/// Sets `*id` to what has the `length` bytes at `name` as its name, or returns DSW_DONE.
///
/// Cost: one look in a hash table, or a binary search if the names rise with their ids.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_find(
    db: *const dsw_db,
    item: dsw_item,
    name: *const c_char,
    length: size_t,
    id: *mut u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (id, db, name) = (out!(id = 0), &given!(db).0, name.cast::<u8>());
        let name = str::from_utf8(array!(name, length)).map_err(|error| {
            Error::invalid("`name` is not valid UTF-8, at byte {}", [error.valid_up_to() as u64])
        })?;
        db.stored()?;
        Ok(db.find(item_of(item)?, name).map(|found| *id = found).is_some())
    })
}

/// Describes the edge with id `edge`, or returns DSW_DONE if there is none. Any out-parameter may be
/// NULL. `*undirected` is 1 or 0, and an undirected edge's source is its end with the lower id.
/// `labels` gets its `*label_count` labels, numbered as for DSW_LABEL.
///
/// Errors: DSW_ERR_BUFFER_TOO_SMALL if `labels` is given and `capacity` is below `*label_count`.
/// Cost: logarithmic. The first call on a built or viewed database makes an index of four bytes an
/// edge, in linear time; a saved graph holds that index already.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_edge(
    db: *const dsw_db,
    edge: u64,
    source: *mut u64,
    target: *mut u64,
    undirected: *mut i32,
    cost: *mut u64,
    labels: *mut u32,
    capacity: size_t,
    label_count: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        write_if_wanted!(label_count, 0);
        let Some(edge) = given!(db).0.edge(edge)? else { return Ok(false) };
        let numbers = edge.labels.numbers();
        write_if_wanted!(source, edge.source);
        write_if_wanted!(target, edge.target);
        write_if_wanted!(undirected, edge.undirected.into());
        write_if_wanted!(cost, edge.cost);
        write_if_wanted!(label_count, numbers.len());
        if let Some(mut labels) = optional_buffer!(labels, capacity) {
            Error::unless_fits(numbers.len(), labels.len())?;
            labels.copy(0, numbers);
        }
        Ok(true)
    })
}

/// The decimal places of the costs: at 2, a cost of 150 stands for 1.5. It is 0 if they were never
/// set, or if `db` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_cost_decimals(db: *const dsw_db) -> u32 {
    optional!(db).map_or(0, |db| db.0.cost_decimals())
}
