//! Tests on the labels of one edge or vertex: a single label, or a formula over labels.

use super::name::Name;
use crate::error::Result;
use crate::support::{Buf, Interner};

/// The label number that [`EdgeTests::evaluate`] asks about for the wildcard `%`. It is true of an
/// edge or vertex that has at least one label.
pub(crate) const ANY_LABEL: u32 = u32::MAX;

/// The number of a label, or the number of a formula with the top bit set. Labels sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Test(u32);

impl Test {
    const FORMULA: u32 = 1 << 31;

    pub fn label(label: u32) -> Self {
        Self(label)
    }

    pub fn as_label(self) -> Option<u32> {
        (self.0 < Self::FORMULA).then_some(self.0)
    }
}

/// An operand or operator of a formula, which is stored in postfix order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Op {
    Label(u32),
    /// `%`: there is at least one label.
    Wildcard,
    /// `.`: always true.
    Any,
    Not,
    And,
    Or,
}

/// The value of a test. It may be unknown, so that a predicate is called only when it matters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Truth {
    Known(bool),
    /// The value depends on this label, and perhaps on others.
    Awaits(u32),
}

/// The label names and formulas of one query. Edge tests and vertex tests share them.
#[derive(Default)]
pub(crate) struct EdgeTests {
    names: Interner<u8>,
    formulas: Interner<Op>,
}

/// What each label and formula became in [`EdgeTests::renamed`].
#[derive(Default)]
pub(super) struct Renaming {
    labels: Buf<u32>,
    formulas: Buf<Test>,
}

impl Renaming {
    pub fn apply(&self, test: Test) -> Test {
        match test.as_label() {
            Some(label) => Test::label(self.labels[label as usize]),
            None => self.formulas[(test.0 & !Test::FORMULA) as usize],
        }
    }
}

impl EdgeTests {
    pub(super) fn label(&mut self, name: &str) -> Result<u32> {
        self.names.intern(name.as_bytes())
    }

    /// The number of a name as it was written, with its escapes removed.
    pub(super) fn written_label(&mut self, name: Name<'_>) -> Result<u32> {
        name.unescaped(|bytes| self.names.intern(bytes))
    }

    pub(super) fn formula(&mut self, postfix: &[Op]) -> Result<Test> {
        match *postfix {
            [Op::Label(label)] => Ok(Test::label(label)),
            _ => Ok(Test(Test::FORMULA | self.formulas.intern(postfix)?)),
        }
    }

    pub(super) fn renamed(&self, mut rename: impl FnMut(&str) -> Option<String>) -> Result<(Self, Renaming)> {
        let (mut new, mut renaming, mut postfix) = (Self::default(), Renaming::default(), Buf::default());
        for name in self.names() {
            renaming.labels.push(new.label(rename(name).as_deref().unwrap_or(name))?)?;
        }
        for number in 0..self.formulas.len() as u32 {
            postfix.clear();
            postfix.extend(self.formulas.get(number).iter().map(|&op| match op {
                Op::Label(label) => Op::Label(renaming.labels[label as usize]),
                other => other,
            }))?;
            renaming.formulas.push(new.formula(&postfix)?)?;
        }
        Ok((new, renaming))
    }

    pub fn find_label(&self, name: &str) -> Option<u32> {
        self.names.find(name.as_bytes())
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.names.len() as u32)
            .map(|label| str::from_utf8(self.names.get(label)).expect("names come as text"))
    }

    fn postfix(&self, formula: Test) -> &[Op] {
        self.formulas.get(formula.0 & !Test::FORMULA)
    }

    pub fn labels_in_formula(&self, formula: Test) -> impl Iterator<Item = u32> {
        self.postfix(formula)
            .iter()
            .filter_map(|&op| if let Op::Label(label) = op { Some(label) } else { None })
    }

    /// Whether evaluating `test` asks about [`ANY_LABEL`].
    pub fn has_wildcard(&self, test: Test) -> bool {
        test.as_label().is_none() && self.postfix(test).contains(&Op::Wildcard)
    }

    /// The work that evaluating `test` takes.
    pub fn size(&self, test: Test) -> usize {
        test.as_label().map_or_else(|| self.postfix(test).len(), |_| 1)
    }

    /// Evaluates `test`, given the value of each label and of [`ANY_LABEL`]. `stack` is scratch space.
    pub fn evaluate(
        &self,
        test: Test,
        truth_of: impl Fn(u32) -> Truth,
        stack: &mut Buf<Truth>,
    ) -> Result<Truth> {
        if let Some(label) = test.as_label() {
            return Ok(truth_of(label));
        }
        let pop = |stack: &mut Buf<Truth>| stack.pop().expect("the parser writes whole formulas");
        stack.clear();
        for &op in self.postfix(test) {
            let value = match op {
                Op::Label(label) => truth_of(label),
                Op::Wildcard => truth_of(ANY_LABEL),
                Op::Any => Truth::Known(true),
                Op::Not => match pop(stack) {
                    Truth::Known(value) => Truth::Known(!value),
                    open => open,
                },
                Op::And | Op::Or => {
                    let deciding = Truth::Known(op == Op::Or);
                    match (pop(stack), pop(stack)) {
                        (right, left) if left == deciding || right == deciding => deciding,
                        (right, Truth::Known(_)) => right,
                        (_, left) => left,
                    }
                }
            };
            stack.push(value)?;
        }
        Ok(pop(stack))
    }
}
