//! Label sets, each named by one number: its class.

use super::column::{Column, Plain};
use crate::error::Result;
use crate::support::{Buf, Interner, Meter, try_clone};

/// Marks the number of a listed set. Any other class is the one label of that number, which needs
/// no look-up.
const LISTED: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Class(pub u32);

// SAFETY: it is a 32-bit integer.
unsafe impl Plain for Class {}

impl Class {
    /// The class of a deleted edge. It matches nothing.
    pub const DELETED: Self = Self(u32::MAX);
    /// No labels: a stored graph lists the empty set first.
    pub(super) const EMPTY: Self = Self(LISTED);

    /// A small number for a table: single labels and listed sets take turns.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0.rotate_left(1) as usize
    }

    /// The number of its set, unless it is a single label.
    #[inline]
    pub(super) fn set(self) -> Option<usize> {
        (self.0 & LISTED != 0).then_some((self.0 & !LISTED) as usize)
    }
}

/// Gives classes to label sets as they are met.
#[derive(Default)]
pub(crate) struct Classes {
    sets: Interner<u32>,
    sorted: Buf<u32>,
}

try_clone!(Classes { sets, sorted });

impl Classes {
    pub fn new(meter: &Meter) -> Self {
        Self { sets: Interner::new(meter), sorted: Buf::new(meter) }
    }

    /// Classes for a stored graph, where no labels are [`Class::EMPTY`].
    pub(super) fn starting_with_empty() -> Result<Self> {
        let mut classes = Self::default();
        classes.class_of(&[])?;
        Ok(classes)
    }

    /// Whether each of `labels`, alone on an edge, is its own class.
    #[inline]
    pub fn are_classes(labels: &[u32]) -> bool {
        labels.iter().fold(0, |all, label| all | label) < LISTED
    }

    #[inline]
    pub fn class_of(&mut self, labels: &[u32]) -> Result<Class> {
        match *labels {
            [label] if label < LISTED => Ok(Class(label)),
            _ => self.intern(labels),
        }
    }

    fn intern(&mut self, labels: &[u32]) -> Result<Class> {
        self.sorted.assign(labels)?;
        self.sorted.sort_unstable();
        self.sorted.dedup_by(|label, kept| label == kept);
        match *self.sorted {
            [label] if label < LISTED => Ok(Class(label)),
            _ => Ok(Class(LISTED | self.sets.intern(&self.sorted)?)),
        }
    }

    pub fn labels<'a>(&'a self, class: &'a Class) -> &'a [u32] {
        class.set().map_or(std::slice::from_ref(&class.0), |set| self.sets.get(set as u32))
    }

    /// The listed sets, in the order of their numbers.
    pub(super) fn sets(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.sets.len() as u32).map(|set| self.sets.get(set))
    }
}

/// The listed sets of a stored graph.
#[derive(Clone, Copy, Default)]
pub(super) struct Sets<'a> {
    pub offsets: Column<'a>,
    pub labels: &'a [u32],
}

impl<'a> Sets<'a> {
    /// A set that is not listed is empty.
    #[inline]
    pub fn labels<'b>(&self, class: &'b Class) -> &'b [u32]
    where
        'a: 'b,
    {
        let Some(set) = class.set() else { return std::slice::from_ref(&class.0) };
        self.offsets.span(set).and_then(|span| self.labels.get(span)).unwrap_or_default()
    }
}
