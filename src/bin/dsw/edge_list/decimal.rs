//! Exact decimal numbers, as spreadsheets and programs write them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// `digits` times ten to the `exponent`, with no zero at the end of its decimals.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    digits: u128,
    exponent: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NotANumber,
    Negative,
    OutOfRange,
}

/// A little more than a double's range.
const MAX_EXPONENT: i64 = 400;

impl Decimal {
    /// Reads `12`, `0.5`, `.5`, `1e-3` and `1,234.5`, or the same with the marks swapped.
    #[inline]
    pub fn parse(text: &str, mark: DecimalMark) -> Result<Self, Fault> {
        let (point, thousands) = match mark {
            DecimalMark::Point => ('.', ','),
            DecimalMark::Comma => (',', '.'),
        };
        Self::parse_plain(text.as_bytes(), point as u8)
            .map_or_else(|| Self::parse_any(text, point, thousands), Ok)
    }

    /// The usual case, several times faster: a few digits, with at most one mark among them.
    #[inline]
    fn parse_plain(text: &[u8], point: u8) -> Option<Self> {
        if text.len() > 19 || !text.first()?.is_ascii_digit() {
            return None;
        }
        let (mut digits, mut decimals) = (0u64, None);
        for (index, &byte) in text.iter().enumerate() {
            if byte.is_ascii_digit() {
                digits = digits * 10 + u64::from(byte - b'0');
            } else if byte != point || decimals.replace(text.len() - index - 1).is_some() {
                return None;
            }
        }
        let mut exponent = -(decimals.unwrap_or(0) as i32);
        while exponent < 0 && digits.is_multiple_of(10) {
            digits /= 10;
            exponent += 1;
        }
        Some(Self { digits: digits.into(), exponent })
    }

    fn parse_any(text: &str, point: char, thousands: char) -> Result<Self, Fault> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (number, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| Fault::NotANumber)?;
        let (whole, fraction) = number.split_once(point).unwrap_or((number, ""));
        let is_whole = is_digits(whole) || is_grouped(whole, thousands);
        if !is_whole || !is_digits(fraction) || (whole.is_empty() && fraction.is_empty()) {
            return Err(Fault::NotANumber);
        }
        let fraction = fraction.trim_end_matches('0');
        let digits = (whole.bytes().chain(fraction.bytes()).filter(u8::is_ascii_digit))
            .try_fold(0u128, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))
            .ok_or(Fault::OutOfRange)?;
        if text.starts_with('-') && digits != 0 {
            return Err(Fault::Negative);
        }
        Self::new(digits, i64::from(exponent) - fraction.len() as i64)
    }

    fn new(mut digits: u128, mut exponent: i64) -> Result<Self, Fault> {
        if digits == 0 {
            return Ok(Self { digits, exponent: 0 });
        }
        while digits.is_multiple_of(10) {
            digits /= 10;
            exponent += 1;
        }
        if exponent.abs() > MAX_EXPONENT {
            return Err(Fault::OutOfRange);
        }
        Ok(Self { digits, exponent: exponent as i32 })
    }

    pub fn is_zero(self) -> bool {
        self.digits == 0
    }

    pub fn approximately(self) -> f64 {
        self.digits as f64 * 10f64.powi(self.exponent)
    }

    /// How many decimals it takes to write this number.
    pub fn decimals(self) -> u32 {
        self.exponent.min(0).unsigned_abs()
    }

    /// This number in units of its `decimals`-th decimal, rounded half up, if that fits.
    pub fn in_units(self, decimals: u32) -> Option<u64> {
        dsw::scale_decimal(self.digits, self.exponent, decimals)
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `text` is digits in groups of three, such as `12,345,678` or `12 345`.
fn is_grouped(text: &str, thousands: char) -> bool {
    let mut groups = text.split([thousands, ' ', '\u{a0}', '\u{202f}', '\'', '’']);
    let leads = |group: &str| (1..=3).contains(&group.len()) && is_digits(group) && !group.starts_with('0');
    groups.next().is_some_and(leads) && groups.all(|group| group.len() == 3 && is_digits(group))
}
