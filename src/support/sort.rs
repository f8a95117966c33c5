//! A sort that takes linear time and can be interrupted.

use super::{Buf, Poller};
use crate::error::Result;

const DIGIT_BITS: u32 = 11;
const DIGITS: usize = 1 << DIGIT_BITS;

/// Sorts by `key`; equal keys come in no fixed order. After a failure the items are unspecified.
#[inline]
pub(crate) fn sort_by_key<T: Copy>(
    items: &mut [T],
    key: impl Fn(&T) -> u64,
    poller: &mut Poller,
) -> Result<()> {
    if items.len() > Poller::STRIDE {
        return radix_sort(items, key, poller);
    }
    items.sort_unstable_by_key(key);
    poller.spend(items.len())
}

/// Least significant digit first, over only the bits in which keys differ.
fn radix_sort<T: Copy>(items: &mut [T], key: impl Fn(&T) -> u64, poller: &mut Poller) -> Result<()> {
    let first = key(&items[0]);
    let (mut differing, mut previous, mut sorted) = (0, first, true);
    for chunk in items.chunks(Poller::STRIDE) {
        poller.spend(chunk.len())?;
        for key in chunk.iter().map(&key) {
            differing |= key ^ first;
            sorted &= previous <= key;
            previous = key;
        }
    }
    if sorted {
        return Ok(());
    }
    let mut scratch = Buf::filled(poller.meter(), items.len(), items[0])?;
    let mut starts = Buf::filled(poller.meter(), DIGITS, 0)?;
    let (mut from, mut to) = (items, &mut *scratch);
    let mut in_scratch = false;
    while differing != 0 {
        let shift = differing.trailing_zeros();
        differing &= !((DIGITS as u64 - 1) << shift);
        distribute(from, to, &mut starts, |item| (key(item) >> shift) as usize % DIGITS, poller)?;
        (from, to, in_scratch) = (to, from, !in_scratch);
    }
    if in_scratch {
        for (to, from) in to.chunks_mut(Poller::STRIDE).zip(from.chunks(Poller::STRIDE)) {
            poller.spend(from.len())?;
            to.copy_from_slice(from);
        }
    }
    Ok(())
}

fn distribute<T: Copy>(
    from: &[T],
    to: &mut [T],
    starts: &mut [usize],
    digit: impl Fn(&T) -> usize,
    poller: &mut Poller,
) -> Result<()> {
    starts.fill(0);
    for chunk in from.chunks(Poller::STRIDE) {
        poller.spend(chunk.len())?;
        chunk.iter().for_each(|item| starts[digit(item)] += 1);
    }
    let mut total = 0;
    for start in starts.iter_mut() {
        total += std::mem::replace(start, total);
    }
    for chunk in from.chunks(Poller::STRIDE) {
        poller.spend(chunk.len())?;
        for item in chunk {
            let start = &mut starts[digit(item)];
            to[*start] = *item;
            *start += 1;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for mask in [0, 0x7ff, 0xf_ffff, 0xff00_0000_0000_00ff, u64::MAX] {
            for len in [0, 5, Poller::STRIDE + 1, 10_000] {
                let mut keys: Vec<u64> = (0..len).map(|_| rng.u64(..) & mask).collect();
                let mut expected = keys.clone();
                expected.sort();
                sort_by_key(&mut keys, |&key| key, &mut Poller::default()).unwrap();
                assert_eq!(keys, expected);
            }
        }
    }
}
