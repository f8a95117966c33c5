//! Makes each call on an enumerator, and asserts what a finite answer says that it must give.

use std::collections::BTreeSet;

use dsw::{Batch, Direction, Error, Multiplicity, PairBatch, Walks};
use fastrand::Rng;

use crate::naive::case::Question;
use crate::naive::product::{MOST_RUNS, Product};
use crate::naive::solve::{PairAnswer, Path};
use crate::oracle::generate::pick;

/// The index of a pair, and one of its paths.
pub type Row<'a> = (usize, &'a Path);

pub struct Expected<'a> {
    pub question: &'a Question,
    pub product: &'a Product,
    pub pairs: &'a [PairAnswer],
    pub rows: Vec<Row<'a>>,
}

#[derive(Clone, Copy, Default)]
struct Position {
    /// The row that comes next.
    row: usize,
    /// The pair that has been entered. At the end, it is past the last.
    pair: Option<usize>,
    /// Whether the last move returned the row before, and whether its bindings have been read.
    is_returned: bool,
    is_bound: bool,
}

pub struct Driver<'a> {
    walks: Walks,
    expected: &'a Expected<'a>,
    at: Position,
}

/// The readers return whether they moved.
impl<'a> Driver<'a> {
    pub fn new(walks: Walks, expected: &'a Expected<'a>) -> Self {
        Self { walks, expected, at: Position::default() }
    }

    fn fork(&self) -> Self {
        Self { walks: self.walks.try_clone().unwrap(), ..*self }
    }

    fn current(&self) -> Option<Row<'a>> {
        self.at.is_returned.then(|| self.expected.rows[self.at.row - 1])
    }

    /// Moves the model to just after `count` rows, or to the end.
    fn land(&mut self, count: usize, is_returned: bool) {
        let Expected { rows, pairs, .. } = self.expected;
        self.at = match count.checked_sub(1).map(|last| rows.get(last)) {
            None => Position::default(),
            Some(Some(&(pair, _))) => Position { row: count, pair: Some(pair), is_returned, is_bound: false },
            Some(None) => Position { row: rows.len(), pair: Some(pairs.len()), ..Position::default() },
        };
    }

    fn advance(&mut self) -> Option<Row<'a>> {
        if self.expected.question.walks_per_pair != Some(0) {
            self.land(self.at.row + 1, true);
        }
        self.current()
    }

    #[track_caller]
    fn assert_places(&self, pairs: impl IntoIterator<Item = usize>) {
        let places: Option<Vec<u64>> =
            pairs.into_iter().map(|pair| self.expected.pairs[pair].place).collect();
        match places {
            Some(places) if places.is_empty() => {}
            Some(places) => assert_eq!(self.walks.places().unwrap(), places),
            None => assert!(matches!(self.walks.places(), Err(Error::InvalidArgument(_)))),
        }
    }

    pub fn next_walk(&mut self) -> bool {
        let row = self.advance();
        assert_eq!(
            self.walks.next_walk().unwrap(),
            row.map(|row| &row.1.edges[..]),
            "after {} rows",
            self.at.row
        );
        self.assert_places(row.map(|row| row.0));
        row.is_some()
    }

    fn next_delta(&mut self) {
        let (last, row) = (self.current().map_or(&[][..], |row| &row.1.edges), self.advance());
        let delta = self.walks.next_delta().unwrap();
        let rebuilt =
            delta.map(|it| [&last[..it.prefix], it.changed, &last[last.len() - it.suffix..]].concat());
        assert_eq!(rebuilt.as_ref(), row.map(|row| &row.1.edges), "{delta:?} after {last:?}");
    }

    fn next_batch(&mut self, most: usize, room: usize, rng: &mut Rng) {
        let (mut edges, mut offsets, mut vertices) = (vec![0; room], vec![0; most + 1], vec![0; room + most]);
        let [mut sources, mut targets, mut distances, mut runs] = [(); 4].map(|()| vec![0; most]);
        let (with_vertices, with_runs) = (rng.bool(), rng.u8(..3) == 0);
        let mut batch = Batch::new(&mut edges, &mut offsets);
        batch = batch.sources(&mut sources).targets(&mut targets).distances(&mut distances);
        batch = if with_vertices { batch.vertices(&mut vertices) } else { batch };
        batch = if with_runs { batch.multiplicities(&mut runs) } else { batch };
        let outcome = self.walks.next_batch(&mut batch);

        let (ahead, mut used) = (&self.expected.rows[self.at.row..], 0);
        let fits = |row: &&Row<'_>| {
            used += row.1.edges.len();
            used <= room
        };
        let rows = &ahead[..ahead.iter().take(most).take_while(fits).count()];
        match (rows, ahead) {
            ([], [(_, path), ..]) => {
                let is_refused = matches!(outcome, Err(Error::BufferTooSmall { needed, .. }) if needed == path.edges.len());
                return assert!(is_refused, "{outcome:?} for {path:?}");
            }
            ([], []) => _ = self.advance(),
            _ => self.land(self.at.row + rows.len(), true),
        }
        assert_eq!(outcome, Ok(rows.len()));
        for (index, &(pair, path)) in rows.iter().enumerate() {
            let (pair, start, end) = (&self.expected.pairs[pair], offsets[index], offsets[index + 1]);
            let found = (sources[index], targets[index], distances[index].into(), &edges[start..end]);
            assert_eq!(found, (pair.source, pair.target, path.distance, &path.edges[..]));
            assert!(!with_vertices || vertices[start + index..=end + index] == path.vertices, "{vertices:?}");
            if with_runs {
                let expected = self.expected.product.runs(pair.source, &path.edges).count;
                assert_eq!(runs[index], expected.try_into().unwrap_or(u64::MAX), "{path:?}");
            }
        }
        self.assert_places(rows.iter().map(|row| row.0));
    }

    /// Reads up to `most` pairs in a batch or, for `None`, one by itself.
    pub fn next_pairs(&mut self, most: Option<usize>) -> bool {
        let Expected { pairs, rows, .. } = self.expected;
        let mut found = Vec::new();
        if let Some(most) = most {
            let [mut sources, mut targets, mut distances] = [(); 3].map(|()| vec![0; most]);
            let mut batch =
                PairBatch::new(most).sources(&mut sources).targets(&mut targets).distances(&mut distances);
            let count = self.walks.next_pair_batch(&mut batch).unwrap();
            found.extend((0..count).map(|index| (sources[index], targets[index], distances[index].into())));
        } else {
            found
                .extend(self.walks.next_pair().unwrap().map(|it| (it.source, it.target, it.distance.into())));
        }
        let first = self.at.pair.map_or(0, |pair| pair + 1).min(pairs.len());
        let end = first + most.unwrap_or(1);
        let read = first..end.min(pairs.len());
        assert_eq!(
            found,
            Vec::from_iter(pairs[read.clone()].iter().map(|it| (it.source, it.target, it.distance)))
        );
        let pair = (end - 1).min(pairs.len());
        self.at = Position {
            row: rows.partition_point(|row| row.0 < pair),
            pair: Some(pair),
            ..Position::default()
        };
        self.assert_places(read);
        !found.is_empty()
    }

    fn seek(&mut self, count: u64) {
        self.walks.seek(count).unwrap();
        self.land(count as usize, false);
    }

    /// Resumes after a path of the answer, one that the limit leaves out, or a near miss.
    fn resume(&mut self, rng: &mut Rng) {
        let Expected { pairs, rows, question, product } = self.expected;
        let Some(pair) = rng.choice(*pairs) else { return };
        let mut edges = rng.choice(&pair.paths).unwrap().edges.clone();
        match rng.u8(..8) {
            0 => _ = edges.pop(),
            1 => edges.extend(rng.choice(&product.steps).map(|step| step.edge)),
            2 => edges.extend_from_within(..),
            _ => {}
        }
        let ends = (pair.source, pair.target);
        let rank = rows
            .iter()
            .position(|&(it, path)| (pairs[it].source, pairs[it].target) == ends && path.edges == edges);
        match (self.walks.resume_after(pair.source, pair.target, &edges), rank) {
            (Ok(()), Some(rank)) => self.land(rank + 1, false),
            (Err(Error::InvalidArgument(_)), None) => {}
            (Err(Error::Unsupported(_)), _) if question.any_order => {}
            (outcome, _) => {
                panic!("{outcome:?} on resuming after {edges:?} of {ends:?}, which is row {rank:?}")
            }
        }
    }

    pub fn check_totals(&mut self) {
        let Expected { pairs, rows, .. } = self.expected;
        assert_eq!(self.walks.count(), Ok(rows.len() as u64));
        assert_eq!(self.walks.count_decimal().unwrap(), rows.len().to_string());
        let edges = BTreeSet::from_iter(
            pairs.iter().flat_map(|pair| &pair.paths).flat_map(|path| path.edges.clone()),
        );
        assert_eq!(self.walks.edge_set().unwrap(), Vec::from_iter(edges));
    }

    fn check_pair_totals(&mut self) {
        let Some(pair) = self.expected.pairs.get(self.at.pair.unwrap_or(0)) else { return };
        let longest = |paths: &[Path]| paths.iter().map(|path| path.edges.len()).max().unwrap_or(0);
        let capacity = self.walks.edge_capacity().unwrap();
        assert!((longest(&pair.paths[..pair.kept])..=longest(&pair.paths)).contains(&capacity), "{capacity}");
        assert_eq!(self.walks.count_pair(), Ok(pair.kept as u64));
    }

    /// Checks the accessors, none of which moves.
    pub fn check_position(&mut self) {
        let Some((pair, path)) = self.current() else {
            return assert!(self.walks.vertices().is_err() && self.walks.next_binding().is_err());
        };
        let (pair, found) = (&self.expected.pairs[pair], self.walks.pair().unwrap());
        assert_eq!(
            (found.source, found.target, found.distance.into()),
            (pair.source, pair.target, path.distance)
        );
        assert_eq!(self.walks.vertices().unwrap(), path.vertices);
    }

    /// Neither asking for the multiplicity nor cloning may disturb the listing of bindings.
    pub fn check_bindings(&mut self, rng: &mut Rng) {
        let Some((_, path)) = self.current() else { return };
        let runs = self.expected.product.runs(path.vertices[0], &path.edges);
        let multiplicity = runs.count.try_into().map_or(Multiplicity::Saturated, Multiplicity::Exact);
        assert_eq!(self.walks.multiplicity(), Ok(multiplicity), "{path:?}");
        if runs.count > MOST_RUNS as u128 {
            return;
        }
        let mut found = Vec::new();
        while let Some(bindings) = self.walks.next_binding().unwrap() {
            found.push(Vec::from_iter(
                bindings.iter().map(|it| (it.step, it.direction == Direction::Backward)),
            ));
            assert!(found.len() <= MOST_RUNS, "{path:?}");
            match rng.u8(..8) {
                0 => assert_eq!(self.walks.multiplicity(), Ok(multiplicity)),
                1 => *self = self.fork(),
                _ => {}
            }
        }
        found.sort();
        assert_eq!(found, if self.at.is_bound { Vec::new() } else { runs.listed }, "{path:?}");
        self.at.is_bound = true;
    }

    pub fn read_to_end(&mut self) {
        while self.next_walk() {
            self.check_position();
        }
        assert!(!self.next_walk());
    }

    /// Makes random calls on the enumerator and on clones of it, then reads each to its end.
    pub fn interleave(self, calls: usize, rng: &mut Rng) {
        let (total, is_sorted) = (self.expected.rows.len() as u64, !self.expected.question.any_order);
        let mut drivers = vec![self];
        for _ in 0..calls {
            let index = rng.usize(..drivers.len());
            let driver = &mut drivers[index];
            match rng.u8(..24) {
                0..3 => driver.next_delta(),
                3..6 => driver.next_batch(rng.usize(1..8), rng.usize(..24), rng),
                6 | 7 if is_sorted => _ = driver.next_pairs(rng.bool().then(|| rng.usize(1..4))),
                8 if is_sorted => driver.check_pair_totals(),
                9..12 => {
                    let within = rng.u64(..=total);
                    driver.seek(pick(rng, &[0, within, within, within, total + 1, u64::MAX]));
                }
                12..15 => driver.resume(rng),
                15 => driver.check_totals(),
                16..18 => driver.check_bindings(rng),
                18 => {
                    let clone = driver.fork();
                    drivers.insert(0, clone);
                    drivers.truncate(3);
                }
                _ => _ = driver.next_walk(),
            }
            drivers[index].check_position();
        }
        drivers.iter_mut().for_each(Self::read_to_end);
    }
}
