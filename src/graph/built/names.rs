//! The names that a builder has been given for its vertices or its edges.

use super::Packed;
use crate::error::{Error, Result};
use crate::graph::column::Column;
use crate::graph::names::{Item, sort_key};
use crate::graph::sections::NameSections;
use crate::graph::slots;
use crate::limits;
use crate::support::{Buf, Meter, Poller, sort_by_key};

/// In the order given.
#[derive(Default)]
pub(super) struct NameList {
    pub ids: Packed,
    ends: Packed,
    text: Buf<u8>,
}

impl NameList {
    /// Adds all the names or, on failure, none.
    pub fn add(&mut self, ids: Option<&[u64]>, text: &[u8], offsets: &[usize]) -> Result<()> {
        check(ids, text, offsets)?;
        let (before, bytes, count) = (self.ids.len(), self.text.len(), offsets.len() - 1);
        limits::NAMES.check(before + count)?;
        let added = match ids {
            Some(ids) => self.ids.extend(ids.iter().copied()),
            None => self.ids.extend((before..before + count).map(|id| id as u64)),
        };
        added
            .and_then(|()| self.ends.extend(offsets[1..].iter().map(|end| (end - offsets[0] + bytes) as u64)))
            .and_then(|()| self.text.extend_from_slice(&text[offsets[0]..offsets[count]]))
            .inspect_err(|_| {
                self.ids.truncate(before);
                self.ends.truncate(before);
            })
    }

    /// Sorts the names by id, and keeps the last that each id was given.
    pub fn finish(&self, item: Item) -> Result<NameSections<Packed>> {
        let (ids, ends) = (self.ids.column(), self.ends.column());
        let name = |number: usize| {
            let start = number.checked_sub(1).map_or(0, |before| ends.get(before));
            &self.text[start as usize..ends.get(number) as usize]
        };
        if ids.rises() {
            return index(item, Packed::collect(ids.iter())?, name);
        }
        let mut sorted = Buf::default();
        sorted.extend(ids.iter().enumerate().map(|(number, id)| (id, number)))?;
        sort_by_key(&mut sorted, |&(id, _)| id, &mut Poller::default())?;
        sorted.dedup_by(|(id, number), (kept_id, kept)| {
            if id == kept_id {
                *kept = *number.max(kept);
            }
            id == kept_id
        });
        index(item, Packed::collect(sorted.iter().map(|&(id, _)| id))?, |rank| name(sorted[rank].1))
    }
}

fn check(ids: Option<&[u64]>, text: &[u8], offsets: &[usize]) -> Result<()> {
    let count = ids.map_or(offsets.len().saturating_sub(1), <[_]>::len);
    if offsets.len() != count + 1 {
        let values = [offsets.len() as u64, count as u64];
        return Err(Error::invalid("there are {} offsets for {} names, which need one more", values));
    }
    let mut before = 0;
    for (at, &offset) in offsets.iter().enumerate() {
        let refuse =
            |template, bound: usize| Err(Error::invalid(template, [at, offset, bound].map(|n| n as u64)));
        if offset < before {
            return refuse("name offset {} is {}, below the {} before it", before);
        } else if offset > text.len() {
            return refuse("name offset {} is {}, past the {} bytes of text", text.len());
        }
        before = offset;
    }
    let first = offsets[0];
    let used = str::from_utf8(&text[first..offsets[count]]).map_err(|error| {
        Error::invalid("the names are not valid UTF-8, at byte {}", [(first + error.valid_up_to()) as u64])
    })?;
    match offsets.iter().position(|offset| !used.is_char_boundary(offset - first)) {
        Some(at) => {
            Err(Error::invalid("name offset {} is {}, inside a character", [at as u64, offsets[at] as u64]))
        }
        None => Ok(()),
    }
}

/// Joins the names of the rising `ids`, and makes the table that finds them.
pub(in crate::graph) fn index<'a>(
    item: Item,
    ids: Packed,
    name: impl Fn(usize) -> &'a [u8] + Copy,
) -> Result<NameSections<Packed>> {
    let count = ids.len();
    let offsets = Packed::offsets((0..count).map(|index| name(index).len()))?;
    let mut text = Buf::with_capacity(&Meter::default(), offsets.get(count) as usize)?;
    (0..count).try_for_each(|index| text.extend_from_slice(name(index)))?;
    let slots = match (0..count).map(|index| sort_key(name(index))).is_sorted_by(|left, right| left < right) {
        true => Buf::default(),
        false => table(item, ids.column(), name)?,
    };
    Ok(NameSections { ids, offsets, text: Packed::U8(text), slots: Packed::U32(slots) })
}

fn table<'a>(item: Item, ids: Column<'_>, name: impl Fn(usize) -> &'a [u8]) -> Result<Buf<u32>> {
    let template = match item {
        Item::Vertex => "vertices {} and {} have the same name",
        Item::Edge => "edges {} and {} have the same name",
        Item::Label => "labels {} and {} have the same name",
    };
    let refuse_equal = |first, second| match name(first) == name(second) {
        true => Err(Error::invalid(template, [ids.get(first), ids.get(second)])),
        false => Ok(()),
    };
    slots::build(ids.len(), |index| slots::hash_text(name(index)), refuse_equal)
}
