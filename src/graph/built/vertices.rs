//! Gives each vertex id an index, so that indices rise with ids.

use std::ops::Deref;

use super::Packed;
use crate::error::Result;
use crate::graph::sections::VertexSections;
use crate::graph::slots;
use crate::limits;
use crate::support::{Buf, IndexTable, Meter, Poller, hash_id, sort_by_key};

/// A column of ids, as indices.
pub(super) enum Indices<'a> {
    /// The ids are their own indices.
    Same(&'a [u32]),
    Made(Buf<u32>),
}

impl Deref for Indices<'_> {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        match self {
            Self::Same(indices) => indices,
            Self::Made(indices) => indices,
        }
    }
}

pub(super) struct Numbered<'a, const N: usize> {
    /// Without the classes.
    pub sections: VertexSections<Packed>,
    /// How many vertices there are, gaps apart.
    pub count: usize,
    pub indices: [Indices<'a>; N],
}

/// Numbers every id in `columns`.
pub(super) fn number<const N: usize>(columns: [&Packed; N]) -> Result<Numbered<'_, N>> {
    dense(columns)?.map_or_else(|| sparse(columns), Ok)
}

/// An index is the id less the lowest id, if at least half of such indices are then in use.
fn dense<const N: usize>(columns: [&Packed; N]) -> Result<Option<Numbered<'_, N>>> {
    let (mut base, mut last, mut mentions) = (u64::MAX, 0, 0);
    for column in columns {
        if let Some((least, most)) = column.extremes() {
            (base, last) = (base.min(least), last.max(most));
        }
        mentions += column.len() as u64;
    }
    if mentions == 0 || last - base >= 2 * mentions {
        return Ok(None);
    }
    let len = (last - base + 1) as usize;
    let mut present = Buf::filled(&Meter::default(), len.div_ceil(8), 0_u8)?;
    for column in columns {
        column.for_each(|id| present[(id - base) as usize / 8] |= 1 << ((id - base) % 8));
    }
    let count = present.iter().map(|byte| byte.count_ones() as usize).sum();
    if len > 2 * count || limits::VERTICES.check(len).is_err() {
        return Ok(None);
    }
    let mut indices = [(); N].map(|()| Indices::Same(&[]));
    for (column, indices) in columns.into_iter().zip(&mut indices) {
        *indices = match column.column().as_u32() {
            Some(ids) if base == 0 => Indices::Same(ids),
            _ => Indices::Made(column.map(|id| (id - base) as u32)?),
        };
    }
    let ids = Packed::Sequence { start: base, step: 1, len };
    let sections = VertexSections { ids, lookup: Packed::U8(present), ..VertexSections::default() };
    Ok(Some(Numbered { sections, count, indices }))
}

/// An index is the id's rank.
fn sparse<const N: usize>(columns: [&Packed; N]) -> Result<Numbered<'_, N>> {
    // Ids are first numbered as they are met, so that only the distinct ones are sorted.
    let (mut met, mut table) = (Buf::<u64>::default(), IndexTable::default());
    let mut indices = [(); N].map(|()| Buf::default());
    for (column, indices) in columns.iter().zip(&mut indices) {
        indices.reserve(column.len())?;
        for id in column.column().iter() {
            indices.push(intern(&mut met, &mut table, id)?)?;
        }
    }
    let mut sorted = Buf::default();
    sorted.extend(met.iter().copied().zip(0..met.len() as u32))?;
    drop((met, table));
    sort_by_key(&mut sorted, |&(id, _)| id, &mut Poller::default())?;
    let mut ranks = Buf::filled(&Meter::default(), sorted.len(), 0)?;
    for (rank, &(_, number)) in sorted.iter().enumerate() {
        ranks[number as usize] = rank as u32;
    }
    for indices in &mut indices {
        indices.iter_mut().for_each(|index| *index = ranks[*index as usize]);
    }
    let slots = slots::build(sorted.len(), |rank| slots::hash_integer(sorted[rank].0), |_, _| Ok(()))?;
    let ids = Packed::collect(sorted.iter().map(|&(id, _)| id))?;
    let sections = VertexSections { ids, lookup: Packed::U32(slots), ..VertexSections::default() };
    Ok(Numbered { sections, count: sorted.len(), indices: indices.map(Indices::Made) })
}

fn intern(ids: &mut Buf<u64>, table: &mut IndexTable, id: u64) -> Result<u32> {
    let hash = hash_id(id);
    if let Some(index) = table.find(hash, |index| ids[index] == id) {
        return Ok(index);
    }
    limits::VERTICES.check(ids.len() + 1)?;
    let index = ids.push_indexed(id)?;
    table.insert(hash, index)?;
    Ok(index)
}
