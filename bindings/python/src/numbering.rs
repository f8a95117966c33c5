//! Gives the vertices or the edges of a table their 64-bit ids.

use std::borrow::Cow;

use dsw::{DbBuilder, Item};
use foldhash::HashMap;
use pyo3::prelude::*;

use crate::errors::exception;
use crate::table::{Cell, Column};

/// An integer is its own id, in two's complement. Strings are numbered as they are met.
#[derive(Default)]
pub struct Numbering<'a> {
    numbers: HashMap<&'a str, u64>,
    text: String,
    /// Where each name ends in `text`.
    ends: Vec<usize>,
    integers: bool,
    negative: bool,
    unsigned: bool,
}

impl<'a> Numbering<'a> {
    /// The ids of each chunk of `column`.
    pub fn ids(&mut self, column: &'a Column<'a>) -> PyResult<Vec<Cow<'a, [u64]>>> {
        let mut ids = vec![];
        for (first, chunk) in &column.chunks {
            if let Some(naturals) = chunk.naturals().filter(|_| self.ends.is_empty()) {
                self.integers = true;
                ids.push(Cow::Borrowed(naturals));
                continue;
            }
            let mut numbered = Vec::with_capacity(chunk.len());
            for row in 0..chunk.len() {
                numbered.push(self.id(chunk.cell(row)).map_err(|rule| column.refuse(first + row, rule))?);
            }
            ids.push(Cow::Owned(numbered));
        }
        Ok(ids)
    }

    #[inline]
    fn id(&mut self, cell: Cell<'a>) -> Result<u64, &'static str> {
        match cell {
            Cell::Integer(_) if !self.ends.is_empty() => Err("others are strings"),
            Cell::Text(_) if self.integers => Err("others are integers"),
            Cell::Integer(value) if value < i64::MIN.into() || value > u64::MAX.into() => {
                Err("it must fit in 64 bits")
            }
            Cell::Integer(value) => {
                self.integers = true;
                self.negative |= value < 0;
                self.unsigned |= value > i64::MAX.into();
                match self.negative && self.unsigned {
                    true => Err("negative integers cannot be mixed with those of 2**63 or more"),
                    false => Ok(value as u64),
                }
            }
            Cell::Text(name) => Ok(*self.numbers.entry(name).or_insert_with(|| {
                self.text.push_str(name);
                self.ends.push(self.text.len());
                self.ends.len() as u64 - 1
            })),
            _ => Err("it must be a string or an integer"),
        }
    }

    pub fn signed(&self) -> bool {
        !self.unsigned
    }

    /// Hands the names, if there are any, to `builder`.
    pub fn finish(mut self, builder: &mut DbBuilder, item: Item) -> PyResult<()> {
        if self.ends.is_empty() {
            return Ok(());
        }
        self.ends.insert(0, 0);
        builder.set_names(item, None, &self.text, &self.ends).map_err(exception)
    }
}
