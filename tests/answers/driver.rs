//! Makes each call on an enumerator and on the model, and asserts that they agree.

use dsw::{Batch, Db, Error, Multiplicity, Pair, Result, Walks};
use fastrand::Rng;

use crate::oracle::bridge;
use crate::oracle::generate::{Case, pick};
use crate::oracle::model::{Model, Outcome};
use crate::oracle::solve::{PairAnswer, Walk, solve};

pub struct Driver<'a> {
    pub walks: Walks,
    pub model: Model<'a>,
    pub answer: &'a [PairAnswer],
    case: &'a Case,
}

/// Runs `check` on a new enumerator. Returns whether the answer had a walk with an edge in it.
pub fn drive_on(db: &Db, case: &Case, check: impl FnOnce(Driver<'_>)) -> bool {
    let Some(answer) = solve(&case.graph, &case.question) else { return false };
    let model = Model::new(&case.question, &answer);
    match bridge::ask(db, &case.question) {
        Ok(walks) => check(Driver { walks, model, answer: &answer, case }),
        Err(error) => match answer.first().map(|first| model.walks_of(first)) {
            Some(Err(first)) => assert_failure(&error, first),
            _ => panic!("{error}"),
        },
    }
    answer.iter().flat_map(|pair| &pair.walks).any(|walk| !walk.edges.is_empty())
}

/// [`drive_on`] the built-in store.
pub fn drive(case: &Case, rng: &mut Rng, check: impl FnOnce(Driver<'_>, &mut Rng)) -> bool {
    drive_on(&bridge::load(&case.graph, rng), case, |driver| check(driver, rng))
}

/// Whether a plain reading was telling; it must agree with the oracle.
pub fn agrees(case: &Case, rng: &mut Rng) -> bool {
    drive(case, rng, |mut driver, _| driver.read_to_end())
}

fn assert_failure(error: &Error, pair: &PairAnswer) {
    match error {
        Error::Overflow(_) => assert!(pair.overflows(), "{error}, at {pair:?}"),
        Error::Infinite { edge, .. } => assert!(pair.free_cycles.contains(edge), "{error}, at {pair:?}"),
        _ => panic!("{error}, at {pair:?}"),
    }
}

/// Both results, unless both are the same failure.
#[track_caller]
fn both<T: std::fmt::Debug, U>(found: Result<T>, expected: Outcome<'_, U>) -> Option<(T, U)> {
    match expected {
        Ok(expected) => Some((found.unwrap(), expected)),
        Err(pair) => {
            assert_failure(&found.unwrap_err(), pair);
            None
        }
    }
}

#[track_caller]
fn assert_pair(found: Option<Pair>, expected: Option<&PairAnswer>) {
    let found = found.map(|pair| (pair.source, pair.target, u128::from(pair.distance)));
    assert_eq!(found, expected.map(|pair| (pair.source, pair.target, pair.distance)));
}

fn multiplicity_of(walk: &Walk) -> Multiplicity {
    walk.multiplicity.try_into().map_or(Multiplicity::Saturated, Multiplicity::Exact)
}

/// The readers return whether they moved.
impl<'a> Driver<'a> {
    pub fn fork(&self) -> Self {
        Self { walks: self.walks.try_clone().unwrap(), model: self.model.clone(), ..*self }
    }

    pub fn next_walk(&mut self) -> bool {
        let Some((found, expected)) = both(self.walks.next_walk(), self.model.next_walk()) else {
            return false;
        };
        assert_eq!(found, expected.map(|(_, walk)| &walk.edges[..]), "in {:?}", expected.map(|next| next.0));
        expected.is_some()
    }

    pub fn next_pair(&mut self) -> bool {
        let Some((found, expected)) = both(self.walks.next_pair(), self.model.next_pair()) else {
            return false;
        };
        assert_pair(found, expected);
        expected.is_some()
    }

    /// The shared part must be as long as it can be, on the side by which walks are sorted.
    pub fn next_delta(&mut self) -> bool {
        let (last_pair, last) = (self.model.pair(), self.model.current);
        let Some((found, expected)) = both(self.walks.next_delta(), self.model.next_walk()) else {
            return false;
        };
        assert_eq!(found.is_some(), expected.is_some());
        let Some((delta, (pair, walk))) = found.zip(expected) else { return false };
        let last = last.filter(|_| last_pair.is_some_and(|last| std::ptr::eq(last, pair)));
        let (last, edges) = (last.map_or(&[][..], |last| &last.edges), &walk.edges);
        let (prefix, suffix) = match self.case.question.is_mirrored() {
            true => (last.iter().zip(edges).take_while(|(a, b)| a == b).count(), 0),
            false => (0, last.iter().rev().zip(edges.iter().rev()).take_while(|(a, b)| a == b).count()),
        };
        assert_eq!(
            (delta.prefix, delta.changed, delta.suffix),
            (prefix, &edges[prefix..edges.len() - suffix], suffix)
        );
        true
    }

    /// Each of the low five bits of `columns` asks for one of the optional columns.
    pub fn next_batch(&mut self, rows: usize, room: usize, columns: u8) -> bool {
        let (mut edges, mut offsets) = (vec![0; room], vec![usize::MAX; rows + 1]);
        let mut found = [room + rows, rows, rows, rows, rows].map(|size| vec![0; size]);
        let wanted = |column: usize| columns >> column & 1 == 1;
        let mut batch = Batch::new(&mut edges, &mut offsets);
        let adders =
            [Batch::vertices, Batch::sources, Batch::targets, Batch::distances, Batch::multiplicities];
        for (column, buffer) in found.iter_mut().enumerate().filter(|entry| wanted(entry.0)) {
            batch = adders[column](batch, buffer);
        }
        let outcome = self.walks.next_batch(&mut batch);

        let (mut flat, mut ends, mut expected) = (vec![], vec![0], [const { Vec::new() }; 5]);
        while ends.len() <= rows {
            let mut ahead = self.model.clone();
            match ahead.next_walk() {
                Ok(Some((pair, walk))) if flat.len() + walk.edges.len() <= room => {
                    flat.extend(&walk.edges);
                    ends.push(flat.len());
                    let runs = walk.multiplicity.try_into().unwrap_or(u64::MAX);
                    let row = [
                        &walk.vertices[..],
                        &[pair.source],
                        &[pair.target],
                        &[pair.distance as u64],
                        &[runs],
                    ];
                    expected.iter_mut().zip(row).for_each(|(column, items)| column.extend_from_slice(items));
                    self.model = ahead;
                }
                Ok(None) if ends.len() == 1 => {
                    self.model = ahead;
                    break;
                }
                Ok(None) => break,
                _ if ends.len() > 1 => break,
                Ok(Some((_, walk))) => {
                    let Err(Error::BufferTooSmall { needed, .. }) = outcome else { panic!("{outcome:?}") };
                    assert_eq!(needed, walk.edges.len());
                    return false;
                }
                Err(pair) => return both(outcome, Err::<(), _>(pair)).is_some(),
            }
        }
        assert_eq!(outcome, Ok(ends.len() - 1));
        assert_eq!((&offsets[..ends.len()], &edges[..flat.len()]), (&ends[..], &flat[..]));
        for column in (0..5).filter(|&column| wanted(column)) {
            assert_eq!(found[column][..expected[column].len()], expected[column], "column {column}");
        }
        ends.len() > 1
    }

    pub fn seek(&mut self, n: u64) {
        both(self.walks.seek(n), self.model.seek(n));
    }

    pub fn resume_after(&mut self, source: u64, target: u64, edges: &[u64]) -> bool {
        let found = self.walks.resume_after(source, target, edges);
        match self.model.resume_after(source, target, edges) {
            Ok(false) => {
                assert!(
                    matches!(found, Err(Error::InvalidArgument(_))),
                    "{found:?} for {source} {edges:?} {target}"
                );
                false
            }
            expected => both(found, expected).is_some(),
        }
    }

    /// Resumes after an answer, or after a near miss: a walk or its ends, changed in one place.
    pub fn resume_near_an_answer(&mut self, rng: &mut Rng) -> bool {
        let Some(pair) = rng.choice(self.answer) else { return self.resume_after(0, 0, &[]) };
        let (mut source, mut target) = (pair.source, pair.target);
        let mut edges = rng.choice(&pair.walks).map_or(vec![], |walk| walk.edges.clone());
        let other = rng.choice(&self.case.graph.edges).map_or(0, |edge| edge.id);
        let at = rng.usize(..edges.len().max(1));
        match rng.u8(..12) {
            0 => edges.insert(at, other),
            1 => edges.push(other),
            2 if !edges.is_empty() => edges[at] = other,
            3 if !edges.is_empty() => edges[at] ^= 1,
            4 if !edges.is_empty() => _ = edges.remove(at),
            5 => edges.reverse(),
            6 => (source, target) = (target, source),
            7 => target = *rng.choice(&self.case.graph.vertices).unwrap(),
            _ => {}
        }
        self.resume_after(source, target, &edges)
    }

    pub fn check_totals(&mut self) {
        if let Some((found, expected)) = both(self.walks.count(), self.model.count()) {
            assert_eq!(found, expected);
        }
        if let Some((found, expected)) = both(self.walks.count_decimal(), self.model.count()) {
            assert_eq!(found, expected.to_string());
        }
        if let Some((found, expected)) = both(self.walks.edge_set(), self.model.edge_set()) {
            assert_eq!(found, expected);
        }
    }

    /// Checks the accessors, none of which moves.
    pub fn check_position(&mut self) {
        let pair = self.model.pair().or(self.answer.last());
        assert_pair(self.walks.pair(), pair);
        if let Some(pair) = pair {
            // Under a limit, it may or may not allow for the walks that the limit leaves out.
            let longest = |walks: &[Walk]| walks.iter().map(|walk| walk.edges.len()).max().unwrap_or(0);
            if let Some((found, allowed)) = both(self.walks.edge_capacity(), self.model.walks_of(pair)) {
                let least = longest(if self.case.question.cheapest { allowed } else { &pair.walks });
                assert!((least..=longest(&pair.walks)).contains(&found), "{found} for {pair:?}");
            }
        }
        let current = self.model.current;
        assert_eq!(self.walks.vertices().ok().as_ref(), current.map(|walk| &walk.vertices));
        assert_eq!(self.walks.multiplicity().ok(), current.map(multiplicity_of), "for {current:?}");
    }

    /// Reads every walk that is left, skipping the pairs that fail for as long as that can be done.
    pub fn read_to_end(&mut self) {
        self.check_position();
        while self.next_walk() || self.next_pair() {
            self.check_position();
        }
        assert!(!self.next_walk() && !self.next_pair());
        self.check_position();
    }

    /// Makes random calls on the enumerator and on clones of it, then reads each to its end.
    pub fn interleave(self, calls: usize, rng: &mut Rng) {
        let total = self.answer.iter().map(|pair| pair.walks.len() as u64).sum::<u64>();
        let mut drivers = vec![self];
        for _ in 0..calls {
            let index = rng.usize(..drivers.len());
            let driver = &mut drivers[index];
            match rng.u8(..20) {
                0..4 => _ = driver.next_walk(),
                4..7 => _ = driver.next_delta(),
                7..9 => _ = driver.next_batch(rng.usize(1..6), rng.usize(..16), rng.u8(..)),
                9..11 => _ = driver.next_pair(),
                11..13 => {
                    let within = rng.u64(..=total);
                    driver.seek(pick(rng, &[0, within, within, within / 2, total + 1, u64::MAX]));
                }
                13..17 => _ = driver.resume_near_an_answer(rng),
                17 => driver.check_totals(),
                _ => {
                    let clone = driver.fork();
                    drivers.insert(0, clone);
                    drivers.truncate(3);
                }
            }
            if rng.bool() {
                drivers[index].check_position();
            }
        }
        drivers.iter_mut().for_each(Self::read_to_end);
    }
}
