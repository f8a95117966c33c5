//! Whole numbers of any size, as 64-bit limbs, least first, with no zero limb on top.
//! Counting needs only addition, and needs it to fail rather than abort when memory runs out.

use std::io::Write;

use crate::error::Result;
use crate::support::{Buf, Poller};

/// Adds `addend` to the number that is `limbs[start..]`.
pub(crate) fn add(limbs: &mut Buf<u64>, start: usize, addend: &[u64]) -> Result<()> {
    limbs.lengthen(start + addend.len(), 0)?;
    let mut carry = false;
    for (at, limb) in limbs[start..].iter_mut().enumerate() {
        (*limb, carry) = limb.carrying_add(addend.get(at).copied().unwrap_or(0), carry);
    }
    if carry { limbs.push(1) } else { Ok(()) }
}

pub(crate) fn to_u128(limbs: &[u64]) -> Option<u128> {
    (limbs.len() <= 2).then(|| limbs.iter().rev().fold(0, |high, &limb| high << 64 | u128::from(limb)))
}

/// The number's decimal digits, in ASCII.
pub(crate) fn to_decimal(mut limbs: Buf<u64>, poller: &mut Poller) -> Result<Buf<u8>> {
    const GROUP_DIGITS: usize = 19;
    const GROUP: u128 = 10_u128.pow(GROUP_DIGITS as u32);
    let mut digits = Buf::new(poller.meter());
    while !limbs.is_empty() {
        poller.spend(limbs.len())?;
        let mut remainder = 0;
        for limb in limbs.iter_mut().rev() {
            let value = remainder << 64 | u128::from(*limb);
            (*limb, remainder) = ((value / GROUP) as u64, value % GROUP);
        }
        if limbs.last() == Some(&0) {
            limbs.pop();
        }
        let mut group = [0; GROUP_DIGITS];
        write!(&mut group[..], "{remainder:0GROUP_DIGITS$}").expect("a remainder fills one group");
        digits.extend(group.into_iter().rev())?;
    }
    digits.truncate(digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1));
    digits.lengthen(1, b'0')?;
    digits.reverse();
    Ok(digits)
}
