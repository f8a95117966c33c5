//! A compact list of strings.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;

/// Strings stored end to end.
pub struct Texts {
    text: String,
    bounds: Vec<usize>,
}

impl Default for Texts {
    fn default() -> Self {
        Self { text: String::new(), bounds: vec![0] }
    }
}

impl<T: AsRef<str>> FromIterator<T> for Texts {
    fn from_iter<I: IntoIterator<Item = T>>(texts: I) -> Self {
        let mut all = Self::default();
        texts.into_iter().for_each(|text| all.push(text.as_ref()));
        all
    }
}

impl Texts {
    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn get(&self, index: usize) -> &str {
        &self.text[self.bounds[index]..self.bounds[index + 1]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.bounds.windows(2).map(|span| &self.text[span[0]..span[1]])
    }

    /// Faster than `iter`, which checks character boundaries.
    pub(super) fn iter_bytes(&self, range: Range<usize>) -> impl Iterator<Item = &[u8]> + Clone {
        self.bounds[range.start..=range.end].windows(2).map(|span| &self.text.as_bytes()[span[0]..span[1]])
    }

    /// All the strings, with nothing between them.
    pub fn joined(&self) -> &str {
        &self.text
    }

    /// Where each string starts in the joined text, and where the last ends.
    pub fn bounds(&self) -> &[usize] {
        &self.bounds
    }

    /// An empty list with room for about as much as this one holds.
    pub(super) fn empty_alike(&self) -> Self {
        let mut bounds = Vec::with_capacity(self.bounds.len());
        bounds.push(0);
        Self { text: String::with_capacity(self.text.len() + self.text.len() / 8), bounds }
    }

    #[inline]
    pub(super) fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.bounds.push(self.text.len());
    }

    /// Adds one string that comes in two pieces. The first is usually empty.
    #[inline]
    pub(super) fn push_joined(&mut self, [start, rest]: [&str; 2]) {
        if !start.is_empty() {
            self.text.push_str(start);
        }
        self.push(rest);
    }

    pub(super) fn append(&mut self, more: Self) {
        if self.count() == 0 { *self = more } else { more.iter().for_each(|text| self.push(text)) }
    }

    /// The earliest entry that equals one before it, as (original, repeat).
    pub(super) fn first_repeat(&self) -> Option<(usize, usize)> {
        // Ids usually count upwards, which settles it.
        if self
            .iter_bytes(0..self.count())
            .is_sorted_by(|a, b| a.len().cmp(&b.len()).then_with(|| a.iter().cmp(*b)).is_lt())
        {
            return None;
        }
        let hasher = RandomState::default();
        let mut hashes: Vec<u64> = self.iter().map(|text| hasher.hash_one(text)).collect();
        hashes.sort_unstable();
        let shared: Vec<u64> =
            hashes.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
        let mut seen = std::collections::HashMap::new();
        let mut suspects =
            self.iter().enumerate().filter(|(_, text)| shared.binary_search(&hasher.hash_one(text)).is_ok());
        suspects.find_map(|(index, text)| Some((seen.insert(text, index)?, index)))
    }
}
