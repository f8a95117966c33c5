//! Turns a column of costs into whole units, so that sums and ties are exact.

use std::borrow::Cow;

use pyo3::prelude::*;

use crate::errors::input_error;
use crate::table::{Cell, Column};

pub const NEGATIVE: &str = "it must not be negative";

const MOST_DECIMALS: u32 = 19;
/// Below this, a double tells any two decimals apart.
const DIGITS: f64 = 1e15;
/// With all costs together below this, no path that repeats no edge can overflow.
const TOTAL: f64 = 1e19;

/// A cost in units of 10^-`decimals`, or the rule that it breaks.
#[inline]
pub fn units(cost: &Cell<'_>, decimals: u32) -> Result<u64, &'static str> {
    const TOO_LARGE: &str = "it must fit in 64 bits with its decimal places";
    let power = 10_u64.pow(decimals);
    match *cost {
        Cell::Integer(..0) | Cell::Float(..0.0) => Err(NEGATIVE),
        Cell::Integer(cost) => {
            u64::try_from(cost).ok().and_then(|cost| cost.checked_mul(power)).ok_or(TOO_LARGE)
        }
        Cell::Float(cost) if !cost.is_finite() => Err("it must be finite"),
        Cell::Float(cost) => {
            // Most costs have few digits, and need no rounding.
            let scaled = (cost * power as f64 + 0.5) as u64;
            if (scaled as f64) < DIGITS && scaled as f64 / power as f64 == cost {
                return Ok(scaled);
            }
            dsw::scale_cost(0, cost, decimals).map_err(|_| match scaled {
                0 | 1 => "it would round to zero at the decimal places kept",
                _ => TOO_LARGE,
            })
        }
        _ => Err("it must be a number"),
    }
}

/// The most decimal places that floats like these can be given, or `None` if none is a float.
fn room<'a>(costs: impl Iterator<Item = Cell<'a>>) -> Option<u32> {
    let (mut largest, mut total, mut floats) = (0.0_f64, 0.0, false);
    for cost in costs {
        floats |= matches!(cost, Cell::Float(_));
        let value = match cost {
            Cell::Float(value) if value.is_finite() && value > 0.0 => value,
            Cell::Integer(value @ 1..) => value as f64,
            _ => continue,
        };
        (largest, total) = (largest.max(value), total + value);
    }
    let fits = |&decimals: &u32| {
        let power = 10_u64.pow(decimals) as f64;
        largest * power < DIGITS && total * power < TOTAL
    };
    floats.then(|| (1..=MOST_DECIMALS).rev().find(fits).unwrap_or(0))
}

/// Scales `costs`, and returns the decimal places with them. A failure gives the row and the rule.
///
/// Unless `decimals` is given, floats get as many places as they need and have room for. They get at
/// least one, as that is what marks a graph's distances as floats.
pub fn scale<'a, I: Iterator<Item = Cell<'a>>>(
    costs: impl Fn() -> I,
    decimals: Option<u32>,
) -> Result<(Vec<u64>, u32), (usize, &'static str)> {
    let places = decimals.or_else(|| room(costs())).unwrap_or(0);
    let scaled = costs().enumerate().map(|(row, cost)| units(&cost, places).map_err(|rule| (row, rule)));
    let mut scaled = scaled.collect::<Result<Vec<_>, _>>()?;
    let mut spare = if decimals.is_none() { places.saturating_sub(1) } else { 0 };
    for cost in &scaled {
        while spare > 0 && cost % 10_u64.pow(spare) != 0 {
            spare -= 1;
        }
    }
    if spare > 0 {
        scaled.iter_mut().for_each(|cost| *cost /= 10_u64.pow(spare));
    }
    Ok((scaled, places - spare))
}

pub fn check_decimals(decimals: Option<i64>) -> PyResult<Option<u32>> {
    let check = |given| u32::try_from(given).ok().filter(|&places| places <= MOST_DECIMALS);
    let refusal = || input_error(format!("decimals must be from 0 to {MOST_DECIMALS}"));
    decimals.map(|given| check(given).ok_or_else(refusal)).transpose()
}

/// The costs of a whole column.
pub fn read<'a>(column: &Column<'a>, decimals: Option<u32>) -> PyResult<(Cow<'a, [u64]>, u32)> {
    let naturals: Option<Vec<_>> = column.chunks.iter().map(|(_, chunk)| chunk.naturals()).collect();
    match (naturals.as_deref(), decimals) {
        (Some(&[only]), None | Some(0)) => Ok((Cow::Borrowed(only), 0)),
        (Some(chunks), None | Some(0)) => Ok((Cow::Owned(chunks.concat()), 0)),
        _ => match scale(|| column.cells(), decimals) {
            Ok((costs, decimals)) => Ok((Cow::Owned(costs), decimals)),
            Err((row, rule)) => Err(column.refuse(row, rule)),
        },
    }
}
