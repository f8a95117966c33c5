//! The enumerator as a standard iterator.

use super::pairs::Pair;
use super::walks::Walks;
use crate::error::{Error, Result};

/// One walk, with its own copy of the ids.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Walk {
    /// Its end points, and its length or cost.
    pub pair: Pair,
    /// Its edges, from source to target.
    pub edges: Vec<u64>,
    /// Its vertices, from source to target: one more than its edges.
    pub vertices: Vec<u64>,
}

impl Walks {
    /// Iterates over the walks that are left. The iterator ends after an error; the enumerator
    /// keeps its place, so a new iterator goes on from there. It allocates for each walk, so
    /// [`Self::next_walk`] and [`Self::next_batch`] are faster.
    ///
    /// ```
    /// use dsw::{DbBuilder, Ends, Nfa, Options, Walks};
    ///
    /// let mut builder = DbBuilder::new();
    /// let road = builder.label("road")?;
    /// builder.add_edge(1, 10, 20, &[road])?;
    /// builder.add_edge(2, 20, 30, &[road])?;
    /// let (db, nfa) = (builder.finish()?, Nfa::parse("road+")?);
    ///
    /// let mut walks = Walks::between(&db, &nfa, Ends::Only(&[10]), Ends::All, &Options::new())?;
    /// let routes = walks.iter().map(|walk| Ok(walk?.vertices)).collect::<dsw::Result<Vec<_>>>()?;
    /// assert_eq!(routes, [vec![10, 20], vec![10, 20, 30]]);
    /// # Ok::<(), dsw::Error>(())
    /// ```
    pub fn iter(&mut self) -> impl Iterator<Item = Result<Walk>> {
        let mut ended = false;
        std::iter::from_fn(move || {
            let next = if ended { None } else { self.next_owned().transpose() };
            ended = !matches!(next, Some(Ok(_)));
            next
        })
    }

    /// Allocates before it moves, so that running out of memory loses no walk.
    fn next_owned(&mut self) -> Result<Option<Walk>> {
        let (mut edges, mut vertices) = (Vec::new(), Vec::new());
        let mut room = self.state.walk().len();
        loop {
            let reserved = edges.try_reserve_exact(room).and(vertices.try_reserve_exact(room + 1));
            reserved.map_err(|_| Error::OutOfMemory { bytes: room * size_of::<u64>() })?;
            match self.next_within(room) {
                Ok(Some(walk)) => break edges.extend_from_slice(walk),
                Ok(None) => return Ok(None),
                Err(Error::BufferTooSmall { needed, .. }) if needed > room => room = needed,
                Err(error) => return Err(error),
            }
        }
        vertices.resize(edges.len() + 1, 0);
        self.write_vertices(&mut crate::support::Output::new(&mut vertices))?;
        Ok(self.pair().map(|pair| Walk { pair, edges, vertices }))
    }
}
