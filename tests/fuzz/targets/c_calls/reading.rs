//! One call on an enumerator, and the same on the model.

use std::ptr::null_mut;

use crate::api::*;
use crate::choices::Choices;
use crate::oracle::model::Model;
use crate::oracle::solve::{PairAnswer, Walk};
use crate::{INFINITE, OVERFLOW};

pub fn failure(pair: &PairAnswer) -> i32 {
    if pair.overflows() { OVERFLOW } else { INFINITE }
}

pub struct Reader<'a> {
    pub walks: Handle,
    pub model: Model<'a>,
    pub answer: &'a [PairAnswer],
}

impl Drop for Reader<'_> {
    fn drop(&mut self) {
        unsafe { dsw_enum_free(self.walks) }
    }
}

/// What a call that fills a buffer gives: the items, or its status and any capacity that it needs.
type Filled = Result<Vec<u64>, (i32, usize)>;

fn fill(capacity: usize, call: impl FnOnce(*mut u64, *mut usize) -> i32) -> Filled {
    let (mut items, mut count) = (vec![0; capacity], 0);
    match call(items.as_mut_ptr(), &mut count) {
        OK => Ok(items[..count].to_vec()),
        status => Err((status, if status == BUFFER_TOO_SMALL { count } else { 0 })),
    }
}

fn fit(capacity: usize, items: &[u64]) -> Filled {
    if items.len() <= capacity { Ok(items.to_vec()) } else { Err((BUFFER_TOO_SMALL, items.len())) }
}

/// For an enumerator whose answer is not known. Any call may fail, but none may panic.
pub fn read_blindly(status: Status, mut walks: Handle, choices: &mut Choices<'_>) {
    const ROOM: usize = 64;
    let (mut items, mut count, none) = ([0; ROOM], 0, null_mut());
    let items = items.as_mut_ptr();
    assert_ne!(status, INTERNAL);
    for _ in 0..if status == OK { 24 } else { 0 } {
        let status = unsafe {
            match choices.below(12) {
                5 => dsw_enum_next_pair(walks, null_mut(), null_mut(), items, none),
                6 => dsw_enum_seek(walks, choices.below(32) as u64, none),
                7 => dsw_enum_multiplicity(walks, items, none),
                8 => dsw_enum_count(walks, items, none),
                9 => dsw_enum_edge_set(walks, items, ROOM, &mut count, none),
                10 => dsw_enum_next_binding(walks, items.cast(), null_mut(), ROOM, &mut count, none),
                11 => {
                    let original = walks;
                    let status = dsw_enum_clone(original, &mut walks, none);
                    dsw_enum_free(original);
                    status
                }
                _ => dsw_enum_next(walks, items, ROOM, &mut count, none),
            }
        };
        assert_ne!(status, INTERNAL);
    }
    unsafe { dsw_enum_free(walks) };
}

impl<'a> Reader<'a> {
    /// Each pair must get as many walks as its limit allows, each once and each from its answer.
    pub fn read_in_any_order(&mut self) {
        const ROOM: usize = 1024;
        let mut found = vec![Vec::new(); self.answer.len()];
        let wanted = Vec::from_iter(self.answer.iter().map(|pair| self.model.walks_of(pair).unwrap().len()));
        loop {
            let next = fill(ROOM, |edges, length| unsafe {
                dsw_enum_next(self.walks, edges, ROOM, length, null_mut())
            });
            if next == Err((DONE, 0)) {
                return assert_eq!(Vec::from_iter(found.iter().map(Vec::len)), wanted);
            }
            let (edges, [mut source, mut target]) = (next.unwrap(), [0; 2]);
            assert_eq!(
                unsafe { dsw_enum_pair(self.walks, &mut source, &mut target, null_mut(), null_mut()) },
                OK
            );
            // A list may have a pair twice.
            let takes = |&index: &usize| {
                let pair = &self.answer[index];
                (pair.source, pair.target) == (source, target)
                    && pair.walks.iter().any(|walk| walk.edges == edges)
                    && found[index].len() < wanted[index]
                    && !found[index].contains(&edges)
            };
            let index = (0..found.len()).find(takes).expect("a walk is no answer, or came twice");
            found[index].push(edges);
        }
    }

    pub fn call(&mut self, choices: &mut Choices<'_>) {
        let (walks, kind, size) = (self.walks, choices.below(10), choices.below(16));
        match kind {
            0 | 1 => {
                let found = fill(size, |edges, length| unsafe {
                    dsw_enum_next(walks, edges, size, length, null_mut())
                });
                assert_eq!(found, self.next_within(size).map(|walk| walk.edges.clone()));
            }
            2 => self.delta(),
            3 => self.batch(size, choices.below(4) + 1),
            4 => {
                let [mut source, mut target, mut distance] = [0; 3];
                let status =
                    unsafe { dsw_enum_next_pair(walks, &mut source, &mut target, &mut distance, null_mut()) };
                let expected = self.model.next_pair().map_err(failure).and_then(|pair| pair.ok_or(DONE));
                let found = if status == OK { Ok((source, target, distance.into())) } else { Err(status) };
                assert_eq!(found, expected.map(|pair| (pair.source, pair.target, pair.distance)));
            }
            5 => {
                let expected = self.model.seek(size as u64).map_or_else(failure, |()| OK);
                assert_eq!(unsafe { dsw_enum_seek(walks, size as u64, null_mut()) }, expected);
            }
            6 => self.resume(size, choices),
            7 => unsafe {
                assert_eq!(dsw_enum_clone(walks, &mut self.walks, null_mut()), OK);
                dsw_enum_free(walks);
            },
            8 => self.totals(size),
            _ => self.accessors(size),
        }
    }

    /// Moves the model, unless the next walk does not fit.
    fn next_within(&mut self, capacity: usize) -> Result<&'a Walk, (i32, usize)> {
        let mut ahead = self.model.clone();
        let next = ahead.next_walk().map_err(|pair| (failure(pair), 0))?;
        next.map(|(_, walk)| fit(capacity, &walk.edges)).transpose()?;
        self.model = ahead;
        next.map(|(_, walk)| walk).ok_or((DONE, 0))
    }

    fn delta(&mut self) {
        const ROOM: usize = 1024;
        let (last, mut prefix, mut suffix) = (self.model.current.map_or(&[][..], |walk| &walk.edges), 0, 0);
        let changed = fill(ROOM, |edges, length| unsafe {
            dsw_enum_next_delta(self.walks, edges, ROOM, length, &mut prefix, &mut suffix, null_mut())
        });
        let found = changed.map(|changed| [&last[..prefix], &changed, &last[last.len() - suffix..]].concat());
        assert_eq!(found, self.next_within(ROOM).map(|walk| walk.edges.clone()));
    }

    fn batch(&mut self, room: usize, rows: usize) {
        let (mut edges, mut offsets, mut vertices) = (vec![0; room], vec![0; rows + 1], vec![0; room + rows]);
        let (mut count, none) = (0, null_mut());
        let status = unsafe {
            dsw_enum_next_batch(
                self.walks,
                edges.as_mut_ptr(),
                room,
                offsets.as_mut_ptr(),
                rows,
                vertices.as_mut_ptr(),
                none,
                none,
                none,
                none,
                &mut count,
                null_mut(),
            )
        };
        let mut row = 0;
        while row < rows {
            let before = self.model.clone();
            match self.next_within(room - offsets[row]) {
                Ok(walk) => {
                    assert_eq!(edges[offsets[row]..offsets[row + 1]], walk.edges);
                    assert_eq!(vertices[offsets[row] + row..=offsets[row + 1] + row], walk.vertices);
                }
                Err(_) if row > 0 => {
                    // The batch's last walk stays the current one.
                    self.model = before;
                    break;
                }
                Err(expected) => {
                    return assert_eq!(
                        (status, if status == BUFFER_TOO_SMALL { count } else { 0 }),
                        expected
                    );
                }
            }
            row += 1;
        }
        assert_eq!((status, count), (OK, row));
    }

    /// After walk number `n` if there is one, and otherwise after whatever the input says.
    fn resume(&mut self, n: usize, choices: &mut Choices<'_>) {
        let mut answers = self.answer.iter().flat_map(|pair| pair.walks.iter().map(move |walk| (pair, walk)));
        let (source, target, edges) = match answers.nth(n) {
            Some((pair, walk)) => (pair.source, pair.target, walk.edges.clone()),
            None => {
                (choices.vertex(), choices.vertex(), (0..n % 4).map(|_| choices.below(256) as u64).collect())
            }
        };
        let outcome = self.model.resume_after(source, target, &edges);
        let expected =
            outcome.map_or_else(failure, |is_answer| if is_answer { OK } else { INVALID_ARGUMENT });
        let status = unsafe {
            dsw_enum_resume_after(self.walks, source, target, edges.as_ptr(), edges.len(), null_mut())
        };
        // The search for a pair that has no walk may first meet another whose cost overflows.
        let met_overflow = expected == INVALID_ARGUMENT && self.answer.iter().any(PairAnswer::overflows);
        assert!(status == expected || (met_overflow && status == OVERFLOW), "{status}, not {expected}");
    }

    fn totals(&mut self, capacity: usize) {
        let mut count = 0;
        let status = unsafe { dsw_enum_count(self.walks, &mut count, null_mut()) };
        assert_eq!(if status == OK { Ok(count) } else { Err(status) }, self.model.count().map_err(failure));
        let found = fill(capacity, |edges, count| unsafe {
            dsw_enum_edge_set(self.walks, edges, capacity, count, null_mut())
        });
        let expected = self.model.edge_set().map_err(|pair| (failure(pair), 0));
        assert_eq!(found, expected.and_then(|edges| fit(capacity, &edges)));
    }

    fn accessors(&mut self, capacity: usize) {
        let current = self.model.current.ok_or((INVALID_ARGUMENT, 0));
        let found = fill(capacity, |vertices, count| unsafe {
            dsw_enum_vertices(self.walks, vertices, capacity, count, null_mut())
        });
        assert_eq!(found, current.and_then(|walk| fit(capacity, &walk.vertices)));
        let mut runs = 0;
        let status = unsafe { dsw_enum_multiplicity(self.walks, &mut runs, null_mut()) };
        let expected = current.ok().and_then(|walk| u64::try_from(walk.multiplicity).ok());
        assert_eq!((status == OK).then_some(runs), expected);
    }
}
