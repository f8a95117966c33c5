//! Gives a finished graph's labels and label sets their final numbers.
//!
//! Labels are numbered in the order of their names, and sets in the order of first use. A saved
//! graph therefore does not depend on the order in which the builder learnt its labels.

use super::{Packed, names};
use crate::error::Result;
use crate::graph::column::Column;
use crate::graph::sections::{NameSections, SetSections};
use crate::graph::{Class, Classes, Item};
use crate::support::{Buf, Interner, Meter, Poller, sort_by_key};

pub(super) struct Renumbering {
    /// The final number of each of the builder's labels.
    numbers: Buf<u32>,
    sets: Classes,
    scratch: Buf<u32>,
}

impl Renumbering {
    /// Also returns the names, by their final numbers.
    pub fn new(labels: &Interner<u8>) -> Result<(Self, NameSections<Packed>)> {
        let mut sorted = Buf::default();
        sorted.extend(0..labels.len() as u32)?;
        sorted.sort_unstable_by_key(|&label| labels.get(label));
        let mut numbers = Buf::filled(&Meter::default(), sorted.len(), 0)?;
        for (number, &label) in sorted.iter().enumerate() {
            numbers[label as usize] = number as u32;
        }
        let names = label_names(0, sorted.len(), |number| labels.get(sorted[number]))?;
        Ok((Self { numbers, sets: Classes::starting_with_empty()?, scratch: Buf::default() }, names))
    }

    /// The final class of each edge. `classes` refers to the builder's `sets`.
    pub fn edge_classes(&mut self, classes: Column<'_>, sets: &Classes) -> Result<Packed> {
        let mut of_set = Buf::filled(&Meter::default(), sets.sets().len(), None)?;
        let classes = classes.iter().map(|class| Class(class as u32));
        if !of_set.is_empty() {
            for class in classes.clone() {
                if let Some(set) = class.set().filter(|&set| of_set[set].is_none()) {
                    of_set[set] = Some(self.class_of(sets.labels(&class).iter().copied())?);
                }
            }
        }
        Packed::collect(classes.map(|class| match class.set() {
            Some(set) => of_set[set].map_or(0, |class| class.0.into()),
            None => self.numbers[class.0 as usize].into(),
        }))
    }

    /// The final class of each of `len` indices, where `vertices[i]` carries `labels[i]`.
    pub fn vertex_classes(&mut self, len: usize, vertices: &[u32], labels: &[u32]) -> Result<Packed> {
        if vertices.is_empty() {
            return Ok(Packed::repeat(Class::EMPTY.0.into(), len));
        }
        let mut pairs = Buf::default();
        pairs.extend(vertices.iter().copied().zip(labels.iter().copied()))?;
        sort_by_key(&mut pairs, |&(vertex, _)| vertex.into(), &mut Poller::default())?;
        let mut classes = Buf::filled(&Meter::default(), len, Class::EMPTY)?;
        for pairs in pairs.chunk_by(|left, right| left.0 == right.0) {
            classes[pairs[0].0 as usize] = self.class_of(pairs.iter().map(|&(_, label)| label))?;
        }
        Packed::collect(classes.iter().map(|class| class.0.into()))
    }

    pub fn finish(self) -> Result<SetSections<Packed>> {
        list_sets(&self.sets)
    }

    fn class_of(&mut self, labels: impl ExactSizeIterator<Item = u32>) -> Result<Class> {
        self.scratch.clear();
        self.scratch.extend(labels.map(|label| self.numbers[label as usize]))?;
        self.sets.class_of(&self.scratch)
    }
}

/// The names of the labels numbered from `first`, `count` of them.
pub(in crate::graph) fn label_names<'a>(
    first: usize,
    count: usize,
    name: impl Fn(usize) -> &'a [u8] + Copy,
) -> Result<NameSections<Packed>> {
    names::index(Item::Label, Packed::Sequence { start: first as u64, step: 1, len: count }, name)
}

pub(in crate::graph) fn list_sets(classes: &Classes) -> Result<SetSections<Packed>> {
    let mut labels = Buf::default();
    classes.sets().try_for_each(|set| labels.extend_from_slice(set))?;
    Ok(SetSections { offsets: Packed::offsets(classes.sets().map(<[_]>::len))?, labels: Packed::U32(labels) })
}
