//! The hash table of a stored graph: a column of slots, each the index of a key or vacant.
//!
//! Saved graphs hold these tables, so the hash functions and the probing are part of the file
//! format and can never change. docs/file-format.md states them.

use crate::error::Result;
use crate::support::{Buf, Meter, prefetch};

const VACANT: u32 = u32::MAX;
/// How many keys are hashed, and have their slots fetched, before the first of them is placed.
const BATCH: usize = 32;

#[inline]
pub(super) fn hash_integer(value: u64) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * u128::from(GOLDEN);
    (product as u64 ^ (product >> 64) as u64).wrapping_mul(GOLDEN)
}

#[inline]
pub(super) fn hash_text(text: &[u8]) -> u64 {
    let (words, rest) = text.as_chunks();
    let last = rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
    let words = words.iter().map(|&word| u64::from_le_bytes(word)).chain([last]);
    words.fold(hash_integer(text.len() as u64), |hash, word| hash_integer(hash ^ word))
}

/// The slots to try for a hash, in order. Each comes once, so a damaged table cannot trap a search.
#[inline]
fn probes(hash: u64, size: usize) -> impl Iterator<Item = usize> {
    let home = home(hash, size);
    (home..size).chain(0..home)
}

#[inline]
fn home(hash: u64, size: usize) -> usize {
    ((u128::from(hash) * size as u128) >> 64) as usize
}

#[inline]
pub(super) fn find(slots: &[u32], hash: u64, is_key: impl Fn(usize) -> bool) -> Option<usize> {
    let filled = probes(hash, slots.len()).map(|slot| slots[slot]).take_while(|&index| index != VACANT);
    filled.map(|index| index as usize).find(|&index| is_key(index))
}

/// A half-full table of the indices below `count`. `refuse_equal` sees each pair of indices whose
/// keys may be equal.
pub(super) fn build(
    count: usize,
    hash: impl Fn(usize) -> u64,
    refuse_equal: impl Fn(usize, usize) -> Result<()>,
) -> Result<Buf<u32>> {
    let meter = Meter::default();
    let mut slots = Buf::filled(&meter, 2 * count, VACANT)?;
    // A byte of each slot's hash spares nearly every comparison of keys.
    let mut tags = Buf::filled(&meter, 2 * count, 0_u8)?;
    for first in (0..count).step_by(BATCH) {
        let (batch, mut hashes) = (first..count.min(first + BATCH), [0; BATCH]);
        for (index, hashed) in batch.clone().zip(&mut hashes) {
            *hashed = hash(index);
            prefetch(&slots, home(*hashed, 2 * count));
            prefetch(&tags, home(*hashed, 2 * count));
        }
        for (index, hash) in batch.zip(hashes) {
            for slot in probes(hash, 2 * count) {
                if slots[slot] == VACANT {
                    (slots[slot], tags[slot]) = (index as u32, hash as u8);
                    break;
                }
                if tags[slot] == hash as u8 {
                    refuse_equal(slots[slot] as usize, index)?;
                }
            }
        }
    }
    Ok(slots)
}
