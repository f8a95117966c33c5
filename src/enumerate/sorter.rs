//! Sorts the vertices of one level. A large level is a fair share of the graph, so it is marked in a
//! bitmap and read back. A second bitmap says which words of the first have a mark.

use crate::error::Result;
use crate::graph::Vertex;
use crate::search::contradiction;
use crate::support::{Buf, Meter, Poller, sort_by_key, try_clone};

/// Both bitmaps are all zeros between calls.
pub(super) struct Sorter {
    words: Buf<u64>,
    summary: Buf<u64>,
}

try_clone!(Sorter { words, summary });

impl Sorter {
    pub fn new(meter: &Meter) -> Self {
        Self { words: Buf::new(meter), summary: Buf::new(meter) }
    }

    /// Sorts distinct vertices, all below `vertex_count`.
    #[inline]
    pub fn sort(&mut self, vertices: &mut [Vertex], vertex_count: usize, poller: &mut Poller) -> Result<()> {
        match vertices.len() {
            0 | 1 => Ok(()),
            len if len < 24 || len * 4096 < vertex_count => {
                sort_by_key(vertices, |vertex| vertex.0.into(), poller)
            }
            _ => self.sort_by_marks(vertices, vertex_count, poller),
        }
    }

    fn sort_by_marks(
        &mut self,
        vertices: &mut [Vertex],
        vertex_count: usize,
        poller: &mut Poller,
    ) -> Result<()> {
        if vertices.len() <= 1 << 18 && vertices.is_sorted() {
            return poller.spend(vertices.len() / 8);
        }
        self.words.lengthen(vertex_count.div_ceil(64), 0)?;
        self.summary.lengthen(self.words.len().div_ceil(64), 0)?;
        let (words, summary) = (&mut *self.words, &mut *self.summary);
        for chunk in vertices.chunks(Poller::STRIDE) {
            poller.spend(chunk.len() / 2)?;
            for index in chunk.iter().map(|vertex| vertex.0 as usize) {
                *words.get_mut(index / 64).ok_or_else(contradiction)? |= 1 << (index % 64);
                summary[index / 4096] |= 1 << (index / 64 % 64);
            }
        }
        let mut sorted = 0;
        for (group, marked) in summary.iter_mut().enumerate() {
            let (mut marked, before) = (std::mem::take(marked), sorted);
            while marked != 0 {
                let at = group * 64 + marked.trailing_zeros() as usize;
                // One vertex a turn, with no inner loop whose end would be hard to predict.
                let word = &mut words[at];
                vertices[sorted] = Vertex(at as u32 * 64 + word.trailing_zeros());
                sorted += 1;
                *word &= *word - 1;
                marked &= marked - u64::from(*word == 0);
            }
            poller.spend((sorted - before) / 2)?;
        }
        Ok(())
    }
}
