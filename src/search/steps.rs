//! Tables of the steps that have been worked out.
//!
//! Classes that differ only in labels which the query never mentions are of one *kind*, and act
//! alike. So a step takes two small look-ups: the kind of the class, then the step for that kind.

use super::alphabet::{Letter, Reading, Step};
use crate::error::Result;
use crate::graph::Class;
use crate::query::{BLOCK_STATES, States};
use crate::support::{Buf, Interner, Meter, Poller, try_clone};

/// A class with a higher index gets no kind.
const MOST_CLASSES: usize = 1 << 17;
/// Every set of the first few states has a table. Most programs have no other states.
const SMALL_SETS: u32 = 1 << 8;
/// So has each single state below this one.
const SINGLE_STATES: u32 = 1 << 8;
const KINDS: usize = 64;
/// In place of a kind: the class has not been met, or it came after the kinds had run out.
const UNMET: u8 = 0;
const TOO_LATE: u8 = KINDS as u8 - 1;
/// A real step into all 32 states looks the same, which only means that it is looked up again.
const UNKNOWN: Step = Step { next: u32::MAX, letter: Letter(0) };

/// The steps of one reading, by kind.
pub(super) type StepTable = [Step; KINDS];
/// Stands for a table that has not been made.
pub(super) static NO_TABLE: StepTable = [UNKNOWN; KINDS];

/// An index among the tables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct TableId(u16);
const NO_ID: TableId = TableId(u16::MAX);

pub(super) struct Steps {
    /// By the index of a class.
    kinds: Buf<u8>,
    /// Each set of the query's labels that has been met, and the first class that had it. Its kind
    /// is its number plus one.
    label_sets: Interner<u32>,
    first_classes: Buf<Class>,
    /// By reading.
    table_of: Buf<TableId>,
    tables: Buf<StepTable>,
}

try_clone!(Steps { kinds, label_sets, first_classes, table_of, tables });

impl Step {
    #[inline(always)]
    pub fn is_known(self) -> bool {
        self.next != UNKNOWN.next
    }
}

/// Those of at most `ROOM` edges that lead to a state. `ROOM` is at most 256.
pub(super) struct Selection<const ROOM: usize> {
    pub len: usize,
    /// Where each was among all the edges, and its step.
    pub indices: [u8; ROOM],
    pub steps: [Step; ROOM],
}

impl<const ROOM: usize> Selection<ROOM> {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { len: 0, indices: [0; ROOM], steps: [Step { next: 0, letter: Letter(0) }; ROOM] }
    }
}

impl Steps {
    pub fn new(meter: &Meter) -> Self {
        Self {
            kinds: Buf::new(meter),
            label_sets: Interner::new(meter),
            first_classes: Buf::new(meter),
            table_of: Buf::new(meter),
            tables: Buf::new(meter),
        }
    }

    /// Where a reading is in `table_of`, if it can have a table.
    #[inline(always)]
    fn place(reading: Reading) -> Option<usize> {
        let States { block, mask } = reading.states;
        let set = if block == 0 && mask < SMALL_SETS {
            mask
        } else {
            let state = block * BLOCK_STATES + mask.trailing_zeros();
            (mask.is_power_of_two() && state < SINGLE_STATES).then_some(SMALL_SETS + state)?
        };
        Some((set as usize) << 2 | reading.way())
    }

    #[inline(always)]
    pub fn table_id(&self, reading: Reading) -> TableId {
        Self::place(reading).and_then(|place| self.table_of.get(place)).copied().unwrap_or(NO_ID)
    }

    #[inline(always)]
    pub fn table(&self, reading: Reading) -> &StepTable {
        self.tables.get(usize::from(self.table_id(reading).0)).unwrap_or(&NO_TABLE)
    }

    /// Whether the step will never be in a table.
    #[inline(always)]
    pub fn has_no_room_for(&self, reading: Reading, class: Class) -> bool {
        class.index() >= MOST_CLASSES || self.kind(class) == TOO_LATE || Self::place(reading).is_none()
    }

    #[inline(always)]
    pub fn known(&self, table: TableId, class: Class) -> Option<Step> {
        let step = self.tables.get(usize::from(table.0))?[usize::from(self.kind(class)) % KINDS];
        step.is_known().then_some(step)
    }

    /// Selects, with no branch that depends on the graph, the edges that may lead to a state. Returns
    /// false if some of their steps may be unknown.
    #[inline(always)]
    pub fn select<'a, const ROOM: usize>(
        &self,
        edges: impl Iterator<Item = (Class, &'a StepTable)>,
        selection: &mut Selection<ROOM>,
    ) -> bool {
        let (kinds, mut len, mut all) = (&*self.kinds, 0, 0);
        for (index, (class, table)) in edges.enumerate() {
            let step = table[usize::from(kinds.get(class.index()).copied().unwrap_or(UNMET)) % KINDS];
            (selection.indices[len % ROOM], selection.steps[len % ROOM]) = (index as u8, step);
            len += usize::from(step.next != 0);
            all |= step.next;
        }
        selection.len = len;
        all != UNKNOWN.next
    }

    #[inline(always)]
    fn kind(&self, class: Class) -> u8 {
        self.kinds.get(class.index()).copied().unwrap_or(UNMET)
    }

    /// Whether `class` still needs [`Self::assign_kind`].
    #[inline(always)]
    pub fn is_new(&self, class: Class) -> bool {
        self.kind(class) == UNMET && class.index() < MOST_CLASSES
    }

    /// Gives a kind to a new class. `labels` are the same for all the classes that act as it does.
    pub fn assign_kind(&mut self, class: Class, labels: &[u32], poller: &mut Poller) -> Result<()> {
        poller.spend((class.index() + 1).saturating_sub(self.kinds.len()) / 64)?;
        self.kinds.reserve_tightly((class.index() + 1).saturating_sub(self.kinds.len()))?;
        self.kinds.lengthen(class.index() + 1, UNMET)?;
        let number = if self.first_classes.len() + 1 < TOO_LATE.into() {
            self.first_classes.reserve(1)?;
            Some(self.label_sets.intern(labels)?)
        } else {
            self.label_sets.find(labels)
        };
        if number == Some(self.first_classes.len() as u32) {
            self.first_classes.push(class)?;
        }
        self.kinds[class.index()] = number.map_or(TOO_LATE, |number| number as u8 + 1);
        Ok(())
    }

    /// The first class of the kind of `class`, or `class` itself if it has no kind.
    #[inline(always)]
    pub fn representative(&self, class: Class) -> Class {
        self.first_classes.get(usize::from(self.kind(class)).wrapping_sub(1)).copied().unwrap_or(class)
    }

    /// Puts a step in its table, if it can have one.
    #[inline]
    pub fn record(&mut self, reading: Reading, class: Class, step: Step) -> Result<()> {
        let kind = self.kind(class);
        let Some(place) = Self::place(reading).filter(|_| !matches!(kind, UNMET | TOO_LATE)) else {
            return Ok(());
        };
        self.table_of.lengthen(place + 1, NO_ID)?;
        let index = &mut self.table_of[place];
        if *index == NO_ID {
            *index = TableId(self.tables.push_indexed(NO_TABLE)? as u16);
        }
        self.tables[usize::from(index.0)][usize::from(kind)] = step;
        Ok(())
    }
}
