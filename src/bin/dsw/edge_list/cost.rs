//! Turns the cost column into whole numbers of one common unit, so that sums and ties are exact.

use std::ops::Range;

use super::builder::CostStyle;
use super::decimal::{Decimal, DecimalMark, Fault};
use super::{Delimiter, EdgeList, ReadOptions, Remark, Texts, quoted};

/// Stands for the cost of an edge that no cheapest walk may take.
pub const CLOSED: u64 = u64::MAX;
/// Stands for a cost that the file does not give.
pub const MISSING: u64 = u64::MAX - 1;

const INFINITIES: [&str; 4] = ["inf", "+inf", "infinity", "+infinity"];
const BLANKS: [&str; 7] = ["", "NA", "N/A", "NaN", "null", "None", "\\N"];

/// More decimals than this were printed by a program, and nobody relies on the last of them.
const TYPED_DECIMALS: u32 = 9;
/// Rounded costs leave room for a walk that costs this many times as much as all the edges.
const HEADROOM: f64 = 100.0;

pub struct Costs {
    /// Each edge's cost times ten to the `decimals`.
    pub units: Vec<u64>,
    pub decimals: u32,
    /// Whether `units` holds [`CLOSED`] or [`MISSING`] in place of some costs.
    pub has_gaps: bool,
}

impl Costs {
    #[allow(dead_code, reason = "for tests and fuzzers")]
    pub fn format(&self, units: u64) -> String {
        format_cost(units, self.decimals)
    }
}

fn is_among(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Whether `cell` is empty, or a word for that.
pub fn is_blank(cell: &str) -> bool {
    is_among(cell, &BLANKS)
}

/// Whether `cell` is a word that a column of numbers may hold.
pub fn is_gap(cell: &str) -> bool {
    is_among(cell, &INFINITIES) || is_blank(cell)
}

/// Writes a sum of `units` as the shortest exact decimal.
pub fn format_cost(units: u64, decimals: u32) -> String {
    let decimals = decimals as usize;
    let digits = format!("{units:0>width$}", width = decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    match fraction.trim_end_matches('0') {
        "" => whole.to_owned(),
        fraction => format!("{whole}.{fraction}"),
    }
}

/// The costs of all the files, as they were typed.
#[derive(Default)]
pub struct CostCells {
    cells: Texts,
    /// The edges of each file that has costs.
    files: Vec<(Range<usize>, CostStyle)>,
}

/// An edge, and what there is to say of its cost.
type CostRemark = (usize, String);

impl CostCells {
    pub fn append(&mut self, cells: Texts, style: Option<CostStyle>, count: usize) {
        let first = self.cells.count();
        self.files.extend(style.map(|style| (first..first + count, style)));
        self.cells.append(if style.is_some() { cells } else { std::iter::repeat_n("", count).collect() });
    }

    pub fn are_given(&self) -> bool {
        !self.files.is_empty()
    }
}

/// Gives `list` its costs.
pub fn read(typed: &CostCells, list: &mut EdgeList, options: &ReadOptions) -> Result<(), Remark> {
    let locate = |(edge, cause)| list.remark_on(edge, cause);
    let (mut marks, mut doubts) = (Vec::new(), Vec::new());
    for (edges, style) in &typed.files {
        let mut doubt = None;
        let mark = match (*style, options.decimal_mark) {
            (CostStyle::Fixed(mark), _) | (_, Some(mark)) => mark,
            (CostStyle::Beside(delimiter), None) => {
                detect_mark(&typed.cells, edges.clone(), delimiter, &mut doubt).map_err(locate)?
            }
        };
        marks.push((edges.end, mark));
        doubts.extend(doubt.map(locate));
    }
    // Without labels, a query cannot keep off the edges that lack a cost.
    let may_lack = options.lenient_costs && !list.label_cells.texts().joined().is_empty();
    let column = Column { cells: &typed.cells, marks, is_lenient: options.lenient_costs, may_lack };
    let (costs, note) = column.scale(options.cost_decimals).map_err(locate)?;
    list.warnings.extend(doubts);
    list.notes.extend(note);
    list.costs = Some(costs);
    Ok(())
}

struct Column<'a> {
    cells: &'a Texts,
    /// Where each file's edges end, and its decimal mark.
    marks: Vec<(usize, DecimalMark)>,
    is_lenient: bool,
    may_lack: bool,
}

enum Cost {
    Number(Decimal),
    /// [`CLOSED`] or [`MISSING`].
    Gap(u64),
}

impl Column<'_> {
    fn complain(&self, edge: usize, cause: &str) -> CostRemark {
        (edge, format!("the cost {} {cause}", quoted(self.cells.get(edge))))
    }

    #[inline]
    fn parse(&self, edge: usize) -> Result<Cost, CostRemark> {
        let file = self.marks.partition_point(|&(end, _)| end <= edge).min(self.marks.len() - 1);
        let (cell, mark) = (self.cells.get(edge), self.marks[file].1);
        Decimal::parse(cell, mark).map(Cost::Number).or_else(|fault| {
            if self.is_lenient && is_among(cell, &INFINITIES) {
                Ok(Cost::Gap(CLOSED))
            } else if self.may_lack && is_among(cell, &BLANKS) {
                Ok(Cost::Gap(MISSING))
            } else {
                Err(self.complain(edge, explain(fault, cell, mark)))
            }
        })
    }

    /// Returns the costs, and a note if they were rounded unasked.
    fn scale(&self, chosen: Option<u32>) -> Result<(Costs, Option<String>), CostRemark> {
        let (mut needed, mut finest, mut has_gaps) = (0, 0, false);
        for edge in 0..self.cells.count() {
            match self.parse(edge)? {
                Cost::Number(cost) if cost.decimals() > needed => (needed, finest) = (cost.decimals(), edge),
                Cost::Number(_) => {}
                Cost::Gap(_) => has_gaps = true,
            }
        }
        let decimals = match chosen {
            Some(most) => most.min(needed),
            None if self.is_lenient && needed > TYPED_DECIMALS => self.decimals_that_fit(needed),
            None => needed,
        };
        let (mut units, mut raised) = (Vec::with_capacity(self.cells.count()), 0);
        for edge in 0..self.cells.count() {
            units.push(match self.parse(edge)? {
                Cost::Gap(gap) => gap,
                Cost::Number(cost) => match cost.in_units(decimals) {
                    // A cost of zero would make a cycle free.
                    Some(0) if !cost.is_zero() && chosen.is_none() => {
                        raised += 1;
                        1
                    }
                    Some(0) if !cost.is_zero() => {
                        return Err(self.complain(edge, "would round to zero; raise --cost-decimals"));
                    }
                    Some(whole) if whole < MISSING || !has_gaps => whole,
                    _ => return Err(self.too_large(edge, cost, decimals, finest)),
                },
            });
        }
        let note = (chosen.is_none() && decimals < needed).then(|| {
            let tiny = match raised {
                0 => String::new(),
                _ => format!(", and those too small for that were rounded up ({raised} in all)"),
            };
            format!(
                "costs were rounded to {decimals} decimals, so that their sums fit in 64 bits{tiny}; \
                 --cost-decimals sets another number"
            )
        });
        Ok((Costs { units, decimals, has_gaps }, note))
    }

    fn too_large(&self, edge: usize, cost: Decimal, decimals: u32, finest: usize) -> CostRemark {
        if decimals == 0 || cost.in_units(0).is_none() {
            return self.complain(edge, "is too large for 64 bits");
        }
        let cause = format!(
            "is too large for 64 bits with the {decimals} decimals kept for {}; \
             --cost-decimals rounds costs to fewer",
            quoted(self.cells.get(finest))
        );
        self.complain(edge, &cause)
    }

    /// All `needed` decimals if the sum of all costs fits with them, and otherwise fewer.
    fn decimals_that_fit(&self, needed: u32) -> u32 {
        let (mut total, mut least) = (0.0, f64::INFINITY);
        for edge in 0..self.cells.count() {
            if let Ok(Cost::Number(cost)) = self.parse(edge)
                && !cost.is_zero()
            {
                let value = cost.approximately();
                (total, least) = (total + value, least.min(value));
            }
        }
        let room = (u64::MAX as f64).log10() - total.log10();
        if f64::from(needed) < room {
            return needed;
        }
        // The headroom goes first, if that lets the least cost keep a digit.
        let (roomy, for_least) = ((room - HEADROOM.log10()).floor(), (-least.log10()).ceil());
        (if for_least < room { roomy.max(for_least) } else { roomy }).min(needed.into()) as u32
    }
}

fn explain(fault: Fault, cell: &str, mark: DecimalMark) -> &'static str {
    let reads_with = |mark| Decimal::parse(cell, mark).is_ok();
    match (fault, mark) {
        (Fault::Negative, _) => "is negative",
        (Fault::OutOfRange, _) => "is too large or has too many digits",
        _ if cell.is_empty() => "is empty",
        (_, DecimalMark::Point) if reads_with(DecimalMark::Comma) => {
            "has a decimal comma, but the column has decimal points"
        }
        (_, DecimalMark::Comma) if reads_with(DecimalMark::Point) => {
            "has a decimal point, but the column has decimal commas"
        }
        _ => "is not a number",
    }
}

/// The first cell that can be read only one way settles the column. If there is none, `1.234` and
/// `1,234` are decimals only where that is the custom for the file's delimiter, and `doubt` is set
/// unless the delimiter is a comma.
fn detect_mark(
    cells: &Texts,
    edges: Range<usize>,
    delimiter: Delimiter,
    doubt: &mut Option<CostRemark>,
) -> Result<DecimalMark, CostRemark> {
    let (customary, foreign) = match delimiter {
        Delimiter::Byte(b';') => (DecimalMark::Comma, '.'),
        _ => (DecimalMark::Point, ','),
    };
    let (mut first_customary, mut first_foreign) = (None, None);
    for (edge, cell) in
        edges.map(|edge| (edge, cells.get(edge))).filter(|(_, cell)| cell.contains(['.', ',']))
    {
        let reads_with = |mark| Decimal::parse(cell, mark).err() != Some(Fault::NotANumber);
        match (reads_with(DecimalMark::Point), reads_with(DecimalMark::Comma)) {
            (true, false) => return Ok(DecimalMark::Point),
            (false, true) => return Ok(DecimalMark::Comma),
            (true, true) if cell.contains(foreign) => first_foreign = first_foreign.or(Some(edge)),
            (true, true) => first_customary = first_customary.or(Some(edge)),
            (false, false) => {}
        }
    }
    let remark = |edge: usize, verdict: &str| {
        let advice = "`--decimal-mark point` or `--decimal-mark comma` decides";
        (edge, format!("the cost {} {verdict}; {advice}", quoted(cells.get(edge))))
    };
    if let Some(edge) = first_foreign {
        return Err(remark(edge, "is ambiguous: its mark may separate decimals or thousands"));
    }
    if delimiter != Delimiter::Byte(b',') {
        *doubt = first_customary.map(|edge| remark(edge, "was read as a decimal, not as thousands"));
    }
    Ok(customary)
}
