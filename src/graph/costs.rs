//! Fractional costs, rounded once to whole units so that sums and ties are exact.

use std::io::Write;

use crate::error::{Error, Result};
use crate::limits;

/// `cost` in units of 10^-`decimals`, rounded half up: at 2 decimals, 0.1 is 10.
///
/// It rounds the shortest decimal that reads back as `cost`, which is what a person typed. A cost
/// that is negative, NaN, infinite, too large for 64 bits, or positive but rounds to zero is
/// refused, with `edge` in the message. `decimals` is at most 19.
pub fn scale_cost(edge: u64, cost: f64, decimals: u32) -> Result<u64> {
    limits::DECIMALS.check(decimals as usize)?;
    let refuse = |template| Err(Error::invalid(template, [edge, decimals.into()]));
    match cost {
        0.0 => return Ok(0),
        _ if cost.is_nan() => return refuse("the cost of edge {} is NaN"),
        ..0.0 => return refuse("the cost of edge {} is negative"),
        f64::INFINITY => return refuse("the cost of edge {} is infinite"),
        _ => {}
    }
    let (digits, exponent) = shortest_decimal(cost);
    match scale_decimal(digits, exponent, decimals) {
        None => refuse("the cost of edge {} is too large for 64 bits at {} decimal places"),
        Some(0) => refuse("the cost of edge {} is positive but rounds to zero at {} decimal places"),
        Some(scaled) => Ok(scaled),
    }
}

/// `digits` × 10^`exponent` in units of 10^-`decimals`, rounded half up; `None` if that is too
/// large for 64 bits. It is [`scale_cost`]'s rounding, for a cost that was read as text.
pub fn scale_decimal(digits: u128, exponent: i32, decimals: u32) -> Option<u64> {
    let shift = i64::from(exponent) + i64::from(decimals);
    let power = u32::try_from(shift.unsigned_abs()).ok().and_then(|places| 10_u128.checked_pow(places));
    let scaled = match shift {
        _ if digits == 0 => 0,
        0.. => digits.checked_mul(power?)?,
        _ => power.map_or(0, |power| digits / power + u128::from(digits % power >= power / 2)),
    };
    scaled.try_into().ok()
}

/// Scales a column. Without `edges`, errors name an edge by its position.
pub(crate) fn scale_costs(
    edges: Option<&[u64]>,
    costs: &[f64],
    decimals: u32,
    mut scaled: crate::support::Output<'_, u64>,
) -> Result<()> {
    for (position, &cost) in costs.iter().enumerate() {
        scaled.set(
            position,
            scale_cost(edges.map_or(position as u64, |edges| edges[position]), cost, decimals)?,
        );
    }
    Ok(())
}

/// A positive, finite `value` as digits × 10^exponent.
fn shortest_decimal(value: f64) -> (u128, i32) {
    let mut bytes = [0; 32];
    write!(&mut bytes[..], "{value:e}").expect("a float takes at most 24 bytes");
    let text = str::from_utf8(&bytes).expect("a float is ASCII").trim_end_matches('\0');
    let (mantissa, exponent) = text.split_once('e').expect("the format has an exponent");
    let exponent: i32 = exponent.parse().expect("the exponent is a number");
    let digits = mantissa.bytes().filter(u8::is_ascii_digit);
    let fraction = digits.clone().count() as i32 - 1;
    (digits.fold(0, |all, digit| all * 10 + u128::from(digit - b'0')), exponent - fraction)
}
