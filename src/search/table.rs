//! What one side knows of each vertex, for one block of states: which it has reached, and how far
//! away they are.
//!
//! A vertex has a *slot*: a few bits in `seen`, and as many distances. While few vertices are
//! reached, a hash table numbers the slots, so a small query does no work that grows with the
//! graph. Once that has cost about as much as arrays would, the slot is the vertex's own index.
//! Only the bits are ever cleared, since a distance is read only where its bit is set.

use super::product::contradiction;
use crate::error::Result;
use crate::graph::Vertex;
use crate::support::{Buf, Meter, Numbering, Poller, try_clone};

/// Arrays this small are cheaper than any hash table.
const SMALL_BYTES: usize = 4096;
/// About what a slot takes in the hash table, besides its distances.
const HASHED_SLOT_BYTES: usize = 24;
/// Hashing a vertex takes as long as clearing about this many bytes.
const BYTES_PER_HASH: usize = 256;

/// Some states of one block, at one vertex.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub vertex: Vertex,
    pub mask: u32,
}

/// Which distances a table keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keeps {
    Nothing,
    Lengths,
    Costs,
}

/// The bits of a table whose slots are vertex indices. A hashed table lends an empty one.
#[derive(Clone, Copy, Default)]
pub(super) struct Bits<'a> {
    words: &'a [u64],
    /// The bits for each vertex. Multiplying by it takes fewer instructions than a variable shift.
    width: usize,
}

impl Bits<'_> {
    /// The states reached at `vertex` in the low bits, and those of other vertices above them.
    #[inline(always)]
    pub fn unmasked(self, vertex: Vertex) -> u32 {
        let bit = vertex.0 as usize * self.width;
        self.words.get(bit / 64).map_or(0, |word| (word >> (bit % 64)) as u32)
    }
}

/// The costs of a table whose slots are vertex indices. A hashed table lends an empty one.
#[derive(Clone, Copy)]
pub(super) struct KnownCosts<'a> {
    bits: Bits<'a>,
    costs: &'a [u64],
}

impl KnownCosts<'_> {
    /// Whether `mask` is one state, which has been reached at `vertex` for less than `cost`.
    #[inline(always)]
    pub fn beat(self, vertex: Vertex, mask: u32, cost: u64) -> bool {
        let at = vertex.0 as usize * self.bits.width + mask.trailing_zeros() as usize;
        match (self.costs.get(at), self.bits.words.get(at / 64)) {
            (Some(&known), Some(word)) if mask & mask.wrapping_sub(1) == 0 => {
                (known < cost) & (word >> (at % 64) & 1 == 1)
            }
            _ => false,
        }
    }
}

pub(super) struct Table {
    /// A slot has `width` states, which is 2 to the power `shift`.
    shift: u32,
    width: usize,
    keeps: Keeps,
    dense: bool,
    slots: Numbering,
    seen: Buf<u64>,
    lengths: Buf<u32>,
    costs: Buf<u64>,
    /// How many vertices earlier searches have hashed with this table.
    hashed_before: usize,
}

try_clone!(Table { shift, width, keeps, dense, slots, seen, lengths, costs, hashed_before });

impl Table {
    pub fn new(meter: &Meter) -> Self {
        Self {
            shift: 0,
            width: 1,
            keeps: Keeps::Nothing,
            dense: false,
            slots: Numbering::new(meter),
            seen: Buf::new(meter),
            lengths: Buf::new(meter),
            costs: Buf::new(meter),
            hashed_before: 0,
        }
    }

    /// Forgets every state. `reached` lists them all, if it is given.
    #[inline]
    pub fn clear(&mut self, reached: Option<&[Entry]>) -> Result<()> {
        let words = if self.dense {
            self.seen.len()
        } else {
            self.words_for(self.slots.keys().len()).min(self.seen.len())
        };
        match reached {
            Some(reached) if self.dense && reached.len() * 8 < words => {
                let (seen, shift) = (&mut *self.seen, self.shift);
                reached.iter().for_each(|entry| seen[((entry.vertex.0 as usize) << shift) / 64] = 0);
            }
            _ if words < 64 * Poller::STRIDE => self.seen[..words].fill(0),
            _ => {
                let len = self.seen.len();
                self.seen.clear();
                self.seen.lengthen(len, 0)?;
            }
        }
        // Setting up the hash table costs about as much as a few vertices do.
        self.hashed_before += if self.slots.keys().is_empty() { 0 } else { self.slots.keys().len() + 8 };
        self.slots.clear();
        Ok(())
    }

    /// Sets up an empty table for `width` states a vertex.
    #[inline]
    pub fn prepare(&mut self, width: u32, keeps: Keeps, vertex_count: usize) {
        (self.shift, self.width, self.keeps) = (width.trailing_zeros(), width as usize, keeps);
        self.dense = self.holds(vertex_count);
    }

    /// Whether a list of `count` entries is worth keeping for [`Self::clear`].
    #[inline]
    pub fn is_worth_listing(&self, count: usize) -> bool {
        count * 8 < self.seen.len().max(1 << 10)
    }

    #[inline]
    fn words_for(&self, slots: usize) -> usize {
        (slots << self.shift).div_ceil(64)
    }

    #[inline]
    fn holds(&self, slots: usize) -> bool {
        self.seen.len() >= self.words_for(slots)
            && match self.keeps {
                Keeps::Nothing => true,
                Keeps::Lengths => self.lengths.len() >= slots << self.shift,
                Keeps::Costs => self.costs.len() >= slots << self.shift,
            }
    }

    fn bytes_for(&self, slots: usize) -> usize {
        let distance = [0, size_of::<u32>(), size_of::<u64>()][self.keeps as usize];
        self.words_for(slots) * size_of::<u64>() + (slots << self.shift) * distance
    }

    fn lengthen(&mut self, slots: usize) -> Result<()> {
        self.seen.lengthen(self.words_for(slots), 0)?;
        match self.keeps {
            Keeps::Nothing => Ok(()),
            Keeps::Lengths => self.lengths.lengthen(slots << self.shift, 0),
            Keeps::Costs => self.costs.lengthen(slots << self.shift, 0),
        }
    }

    /// Makes room for the vertices below `vertex_count`, and changes to arrays if that now pays.
    /// `is_only` says that the program has no other block, and so no other table.
    #[inline(always)]
    pub fn cover(&mut self, vertex_count: usize, is_only: bool) -> Result<()> {
        if self.dense && self.holds(vertex_count) { Ok(()) } else { self.reconsider(vertex_count, is_only) }
    }

    #[inline(never)]
    fn reconsider(&mut self, vertex_count: usize, is_only: bool) -> Result<()> {
        let used = self.slots.keys().len();
        let mut allowance = 4 * (used * HASHED_SLOT_BYTES + self.bytes_for(used));
        if is_only {
            allowance += SMALL_BYTES + self.hashed_before.saturating_mul(BYTES_PER_HASH);
        }
        if self.dense || self.bytes_for(vertex_count) <= allowance {
            self.make_dense(vertex_count)
        } else {
            Ok(())
        }
    }

    pub fn make_dense(&mut self, vertex_count: usize) -> Result<()> {
        if self.dense || self.slots.keys().is_empty() {
            self.dense = true;
            return self.lengthen(vertex_count);
        }
        let meter = self.seen.meter().clone();
        let (mut dense, mut poller) = (Self::new(&meter), Poller::new(&meter));
        // Arrays that an earlier query left for the other metric stay.
        match self.keeps {
            Keeps::Lengths => std::mem::swap(&mut dense.costs, &mut self.costs),
            _ => std::mem::swap(&mut dense.lengths, &mut self.lengths),
        }
        (dense.shift, dense.width, dense.keeps, dense.dense, dense.hashed_before) =
            (self.shift, self.width, self.keeps, true, self.hashed_before);
        dense.lengthen(vertex_count)?;
        for (slot, &key) in self.slots.keys().iter().enumerate() {
            poller.spend(1)?;
            let (place, mask) = (dense.claim(Vertex(key as u32))?, self.states_at(slot << self.shift));
            dense.mark(place, mask);
            let (from, width) = (slot << self.shift, 1 << self.shift);
            match self.keeps {
                Keeps::Nothing => {}
                Keeps::Lengths => dense
                    .lengths
                    .get_mut(place..place + width)
                    .ok_or_else(contradiction)?
                    .copy_from_slice(&self.lengths[from..from + width]),
                Keeps::Costs => dense
                    .costs
                    .get_mut(place..place + width)
                    .ok_or_else(contradiction)?
                    .copy_from_slice(&self.costs[from..from + width]),
            }
        }
        *self = dense;
        Ok(())
    }

    #[inline(always)]
    pub fn is_dense(&self) -> bool {
        self.dense
    }

    #[inline(always)]
    pub fn bits(&self) -> Bits<'_> {
        Bits { words: if self.dense { &self.seen } else { &[] }, width: self.width }
    }

    #[inline(always)]
    pub fn known_costs(&self) -> KnownCosts<'_> {
        KnownCosts { bits: self.bits(), costs: &self.costs }
    }

    /// The words of a dense table, and the number of bits that each vertex has in them.
    pub fn words(&self) -> (&[u64], u32) {
        (&self.seen, 1 << self.shift)
    }

    /// The *place* of a vertex is where its slot starts: the index of its first bit and distance.
    #[inline(always)]
    fn place(&self, vertex: Vertex) -> Option<usize> {
        let slot = if self.dense { vertex.0 } else { self.slots.find(vertex.0.into())? };
        Some((slot as usize) << self.shift)
    }

    /// The place of a vertex, which gets a slot if it has none.
    #[inline(always)]
    fn claim(&mut self, vertex: Vertex) -> Result<usize> {
        let place = if self.dense { (vertex.0 as usize) << self.shift } else { self.claim_hashed(vertex)? };
        if place / 64 < self.seen.len() { Ok(place) } else { Err(contradiction()) }
    }

    #[inline(never)]
    fn claim_hashed(&mut self, vertex: Vertex) -> Result<usize> {
        let slot = self.slots.number(vertex.0.into())?.0 as usize;
        if !self.holds(slot + 1) {
            self.lengthen(slot + 1 + slot / 4)?;
        }
        Ok(slot << self.shift)
    }

    #[inline(always)]
    fn states_at(&self, place: usize) -> u32 {
        let all = ((1_u64 << self.width) - 1) as u32;
        self.seen.get(place / 64).map_or(0, |word| (word >> (place % 64)) as u32 & all)
    }

    #[inline(always)]
    fn mark(&mut self, place: usize, mask: u32) {
        self.seen[place / 64] |= u64::from(mask) << (place % 64);
    }

    /// The states reached at `vertex`.
    #[inline(always)]
    pub fn states(&self, vertex: Vertex) -> u32 {
        self.place(vertex).map_or(0, |place| self.states_at(place))
    }

    #[inline(always)]
    fn distance_at(&self, at: usize) -> u64 {
        match self.keeps {
            Keeps::Costs => self.costs.get(at).map_or(0, |&cost| cost),
            Keeps::Lengths => self.lengths.get(at).map_or(0, |&length| length.into()),
            Keeps::Nothing => 0,
        }
    }

    /// The distance of one state, if it has been reached.
    #[inline(always)]
    pub fn distance(&self, vertex: Vertex, bit: u32) -> Option<u64> {
        let at = self.place(vertex)? + bit as usize;
        (self.seen.get(at / 64)? >> (at % 64) & 1 == 1).then(|| self.distance_at(at))
    }

    /// Those of `mask`'s states that have been reached, at a distance for which `keep` holds.
    #[inline(always)]
    pub fn select(&self, vertex: Vertex, mask: u32, mut keep: impl FnMut(u64) -> bool) -> u32 {
        let Some(place) = self.place(vertex) else { return 0 };
        let (mut left, mut kept) = (self.states_at(place) & mask, 0);
        while left != 0 {
            let bit = left.trailing_zeros();
            kept |= u32::from(keep(self.distance_at(place + bit as usize))) << bit;
            left &= left - 1;
        }
        kept
    }

    /// The least distance of any of `mask`'s states.
    #[inline(always)]
    pub fn least(&self, vertex: Vertex, mask: u32) -> Option<u64> {
        let mut least = u64::MAX;
        let reached = self.select(vertex, mask, |distance| {
            least = least.min(distance);
            true
        });
        (reached != 0).then_some(least)
    }

    /// Marks the states of `entry`, and returns those that are new.
    #[inline(always)]
    pub fn insert(&mut self, entry: Entry) -> Result<u32> {
        let place = self.claim(entry.vertex)?;
        let new = entry.mask & !self.states_at(place);
        self.mark(place, new);
        Ok(new)
    }

    /// Marks all of `entries`, and moves to the front those that add anything, with only what they
    /// add. Returns how many those are.
    #[inline]
    pub fn insert_all(&mut self, entries: &mut [Entry]) -> Result<usize> {
        let mut kept = 0;
        if !self.dense {
            for at in 0..entries.len() {
                entries[kept] = Entry { mask: self.insert(entries[at])?, ..entries[at] };
                kept += usize::from(entries[kept].mask != 0);
            }
            return Ok(kept);
        }
        let (seen, width) = (&mut *self.seen, self.width);
        for at in 0..entries.len() {
            let Entry { vertex, mask } = entries[at];
            let place = vertex.0 as usize * width;
            let word = seen.get_mut(place / 64).ok_or_else(contradiction)?;
            let new = mask & !((*word >> (place % 64)) as u32);
            *word |= u64::from(new) << (place % 64);
            entries[kept] = Entry { vertex, mask: new };
            kept += usize::from(new != 0);
        }
        Ok(kept)
    }

    pub fn remove_all(&mut self, entries: &[Entry]) {
        for entry in entries {
            if let Some(place) = self.place(entry.vertex) {
                self.seen[place / 64] &= !(u64::from(entry.mask) << (place % 64));
            }
        }
    }

    /// Records the length of states that have just been inserted, if lengths are kept.
    #[inline]
    pub fn set_lengths(&mut self, entries: &[Entry], length: u32) -> Result<()> {
        if self.keeps != Keeps::Lengths {
            return Ok(());
        }
        if self.dense && self.shift == 0 {
            let lengths = &mut *self.lengths;
            return entries
                .iter()
                .try_for_each(|entry| lengths.get_mut(entry.vertex.0 as usize).map(|known| *known = length))
                .ok_or_else(contradiction);
        }
        for entry in entries {
            let place = self.place(entry.vertex).unwrap_or(0);
            for bit in crate::support::bits(entry.mask) {
                *self.lengths.get_mut(place + bit as usize).ok_or_else(contradiction)? = length;
            }
        }
        Ok(())
    }

    /// Lowers the cost of `entry`'s states to `cost`. Returns those that improve, and of them those that are new.
    #[inline(always)]
    pub fn improve(&mut self, entry: Entry, cost: u64) -> Result<(u32, u32)> {
        let place = self.claim(entry.vertex)?;
        let new = entry.mask & !((self.seen[place / 64] >> (place % 64)) as u32);
        let (mut left, mut improved) = (entry.mask, 0);
        loop {
            let bit = left.trailing_zeros();
            let known = self.costs.get_mut(place + bit as usize).ok_or_else(contradiction)?;
            if (new >> bit & 1 == 1) | (cost < *known) {
                *known = cost;
                improved |= 1 << bit;
            }
            left &= left - 1;
            if left == 0 {
                break;
            }
        }
        if improved != 0 {
            self.mark(place, new);
        }
        Ok((improved, new))
    }
}
