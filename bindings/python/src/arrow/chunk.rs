//! Reads the values of an Arrow array in place.
//!
//! As in every consumer of the interface, the producer is trusted to lay out what its schema says.

use std::ops::Range;
use std::slice;

use super::{Array, Schema};
use crate::table::Cell;

impl Array {
    pub(super) fn child(&self, place: usize) -> &Self {
        assert!(place < self.n_children as usize, "the Arrow array lacks a child that its schema has");
        // SAFETY: there are that many children.
        unsafe { &**self.children.add(place) }
    }

    fn buffer<T>(&self, place: usize) -> *const T {
        assert!(place < self.n_buffers as usize, "the Arrow array lacks a buffer that its type has");
        // SAFETY: there are that many buffers.
        unsafe { *self.buffers.add(place) }.cast()
    }
}

enum Kind<'a> {
    Null,
    /// The letter of its format.
    Integer(u8),
    Float32,
    Float64,
    /// 128 bits, with this many decimal places.
    Decimal(i32),
    Text {
        large: bool,
    },
    TextView,
    List {
        large: bool,
        items: Box<Chunk<'a>>,
    },
    Dictionary {
        index: u8,
        values: Box<Chunk<'a>>,
    },
    Struct,
    Other,
}

/// One column of one batch.
pub struct Chunk<'a> {
    kind: Kind<'a>,
    format: &'a str,
    array: &'a Array,
    offset: usize,
    len: usize,
}

impl<'a> Chunk<'a> {
    pub(super) fn new(schema: &'a Schema, array: &'a Array) -> Self {
        let format = schema.format();
        let items = || schema.children().next().map(|child| Box::new(Self::new(child, array.child(0))));
        // SAFETY: a dictionary is null or lives as long as its owner.
        let dictionary = unsafe { schema.dictionary.as_ref().zip(array.dictionary.as_ref()) };
        let kind = match format.as_bytes() {
            b"n" => Kind::Null,
            b"+s" => Kind::Struct,
            &[letter] if b"cCsSiIlL".contains(&letter) => match dictionary {
                Some((schema, array)) => {
                    Kind::Dictionary { index: letter, values: Box::new(Self::new(schema, array)) }
                }
                None => Kind::Integer(letter),
            },
            b"f" => Kind::Float32,
            b"g" => Kind::Float64,
            b"u" | b"U" => Kind::Text { large: format == "U" },
            b"vu" => Kind::TextView,
            b"+l" | b"+L" => items().map_or(Kind::Other, |items| Kind::List { large: format == "+L", items }),
            [b'd', b':', ..] => match format.split(',').collect::<Vec<_>>()[..] {
                [_, scale] | [_, scale, "128"] => scale.parse().map_or(Kind::Other, Kind::Decimal),
                _ => Kind::Other,
            },
            _ => Kind::Other,
        };
        Self { kind, format, array, offset: array.offset as usize, len: array.length as usize }
    }

    pub(super) fn slice(self, start: usize, len: usize) -> Self {
        assert!(start + len <= self.len, "an Arrow column is shorter than its table");
        Self { offset: self.offset + start, len, ..self }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The values in place, if they are 64-bit integers and none is null or has its top bit set.
    pub fn naturals(&self) -> Option<&'a [u64]> {
        if !matches!(self.kind, Kind::Integer(b'l' | b'L')) || self.len == 0 || self.may_have_nulls() {
            return None;
        }
        let values = self.array.buffer::<u64>(1);
        // SAFETY: the buffer has `offset + len` values.
        let values = values
            .is_aligned()
            .then(|| unsafe { slice::from_raw_parts(values.add(self.offset), self.len) })?;
        (values.iter().fold(0, |all, value| all | value) >> 63 == 0).then_some(values)
    }

    #[inline]
    pub fn may_have_nulls(&self) -> bool {
        match self.kind {
            Kind::Null => true,
            Kind::Other => false,
            _ => self.array.null_count != 0 && !self.array.buffer::<u8>(0).is_null(),
        }
    }

    /// Item `at` of a buffer, which `cell` picks to fit the column's type.
    #[inline]
    fn item<T>(&self, buffer: usize, at: usize) -> T {
        // SAFETY: `cell` has checked the row, and the type gives the buffer's layout.
        unsafe { self.array.buffer::<T>(buffer).add(at).read_unaligned() }
    }

    #[inline]
    fn integer(&self, letter: u8, at: usize) -> i128 {
        match letter {
            b'c' => self.item::<i8>(1, at).into(),
            b'C' => self.item::<u8>(1, at).into(),
            b's' => self.item::<i16>(1, at).into(),
            b'S' => self.item::<u16>(1, at).into(),
            b'i' => self.item::<i32>(1, at).into(),
            b'I' => self.item::<u32>(1, at).into(),
            b'l' => self.item::<i64>(1, at).into(),
            _ => self.item::<u64>(1, at).into(),
        }
    }

    fn span(&self, large: bool, at: usize) -> Range<usize> {
        let offset = |at| self.integer(if large { b'l' } else { b'i' }, at) as usize;
        offset(at)..offset(at + 1)
    }

    fn text(&self, buffer: usize, span: Range<usize>) -> Cell<'_> {
        if span.is_empty() {
            return Cell::Text("");
        }
        // SAFETY: the producer's offsets lie within its buffer.
        let bytes =
            unsafe { slice::from_raw_parts(self.array.buffer::<u8>(buffer).add(span.start), span.len()) };
        str::from_utf8(bytes).map_or(Cell::Other("text that is not UTF-8"), Cell::Text)
    }

    #[inline]
    pub fn cell(&self, row: usize) -> Cell<'_> {
        assert!(row < self.len, "an index in an Arrow column is out of range");
        let at = self.offset + row;
        if matches!(self.kind, Kind::Null)
            || self.may_have_nulls() && self.item::<u8>(0, at / 8) >> (at % 8) & 1 == 0
        {
            return Cell::Null;
        }
        match self.kind {
            Kind::Integer(letter) => Cell::Integer(self.integer(letter, at)),
            Kind::Float64 => Cell::Float(self.item(1, at)),
            _ => self.rarer_cell(at),
        }
    }

    fn rarer_cell(&self, at: usize) -> Cell<'_> {
        match &self.kind {
            Kind::Float32 => Cell::from_f32(self.item(1, at)),
            Kind::Decimal(0) => Cell::Integer(self.item(1, at)),
            Kind::Decimal(places) => Cell::Float(self.item::<i128>(1, at) as f64 / 10_f64.powi(*places)),
            Kind::Text { large } => self.text(2, self.span(*large, at)),
            Kind::TextView => match self.item::<[i32; 4]>(1, at).map(|field| field as usize) {
                // A short text lies in its view, after its length.
                [len @ ..=12, ..] => self.text(1, at * 16 + 4..at * 16 + 4 + len),
                [len, _, buffer, start] => self.text(2 + buffer, start..start + len),
            },
            Kind::List { large, items } => Cell::ArrowList(items, self.span(*large, at)),
            Kind::Dictionary { index, values } => values.cell(self.integer(*index, at) as usize),
            _ => Cell::Other(match self.format.as_bytes() {
                b"b" => "a Boolean",
                b"z" | b"Z" | b"vz" | [b'w', ..] => "binary",
                [b't', ..] => "a date or a time",
                _ => "of an Arrow type that dsw does not read",
            }),
        }
    }
}
