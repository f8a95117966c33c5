//! A file's text, of which the head can be looked at before it is parsed.

use std::io::Read;

use super::decode::Blocks;
use super::lines::{count_line_ends, split_line};
use super::{GraphFile, ReadOptions, Remark, compression};

/// Enough rows to tell which columns share a vocabulary.
const HEAD_BYTES: usize = 1 << 20;

pub struct Input<'a> {
    blocks: Blocks<Box<dyn Read + 'a>>,
    head: String,
    /// The line on which the head starts.
    pub first_line: u64,
    pub compression: Option<&'static str>,
}

impl<'a> Input<'a> {
    pub fn open(bytes: impl Read + 'a, options: &ReadOptions, file: &GraphFile) -> Result<Self, Remark> {
        let (plain, compression) = compression::open(bytes)?;
        let blocks = Blocks::new(plain, options.encoding)?;
        let mut input = Self { blocks, head: String::new(), first_line: 1, compression };
        let skipped = if file.holds_vertices { 0 } else { options.skip_lines };
        while input.first_line <= skipped && input.grow_head()? {
            let lines = (skipped - input.first_line + 1).min(count_line_ends(input.head.as_bytes()));
            let rest = (0..lines).fold(input.head(), |rest, _| split_line(rest).1);
            input.pass(input.head.len() - rest.len());
        }
        input.grow_head_to(HEAD_BYTES)?;
        Ok(input)
    }

    /// The text that has been read but not yet handed out.
    pub fn head(&self) -> &str {
        &self.head
    }

    /// Returns false at the end of the file.
    pub fn grow_head_to(&mut self, bytes: usize) -> Result<bool, Remark> {
        while self.head.len() < bytes {
            if !self.grow_head()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn grow_head(&mut self) -> Result<bool, Remark> {
        Ok(self.blocks.next_block()?.map(|block| self.head.push_str(&block)).is_some())
    }

    /// Drops the first `bytes` of the head.
    pub fn pass(&mut self, bytes: usize) {
        self.first_line += count_line_ends(&self.head.as_bytes()[..bytes]);
        self.head.drain(..bytes);
    }

    /// The head, and then the rest. A block is whole lines, except in XML.
    pub fn next_block(&mut self) -> Result<Option<String>, Remark> {
        if self.head.is_empty() { self.blocks.next_block() } else { Ok(Some(std::mem::take(&mut self.head))) }
    }

    /// Visits each line that is not blank, trimmed, with its number.
    pub fn for_each_line(
        &mut self,
        mut visit: impl FnMut(&str, u64) -> Result<(), String>,
    ) -> Result<(), Remark> {
        let mut number = self.first_line;
        while let Some(block) = self.next_block()? {
            let mut rest = &block[..];
            while !rest.is_empty() {
                let (line, after) = split_line(rest);
                let line = line.trim();
                if !line.is_empty() {
                    visit(line, number).map_err(|cause| Remark::at(number, cause))?;
                }
                (rest, number) = (after, number + 1);
            }
        }
        Ok(())
    }

    pub fn warning(&self) -> Option<Remark> {
        self.blocks.warning()
    }
}
