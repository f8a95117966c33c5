//! Numbers of paths, of any size.

use dsw::{Error, Item, Pair, Walks};
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::request::Request;

/// Groups of 19 digits, the highest first. Python's `int` refuses text of over 4,300 digits.
pub struct Count(Vec<u64>);

impl Count {
    pub fn of_all(walks: &mut Walks) -> Result<Self, Error> {
        let value =
            |digits: &[u8]| digits.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'));
        Ok(Self(walks.count_decimal()?.as_bytes().rchunks(19).rev().map(value).collect()))
    }

    /// A count past 64 bits takes a search of its own.
    fn of_pair(walks: &mut Walks, pair: Pair, request: &Request) -> Result<Self, Error> {
        match walks.count_pair() {
            Err(Error::Overflow(_)) => {
                let Request { store, query, options, .. } = request;
                Self::of_all(&mut Walks::new(&store.db, &query.nfa, pair.source, pair.target, options)?)
            }
            count => Ok(Self(vec![count?])),
        }
    }

    pub fn object(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let highest = self.0[0].into_pyobject(py)?.into_any();
        self.0[1..].iter().try_fold(highest, |count, group| count.mul(10_u64.pow(19))?.add(group))
    }
}

/// An iterator of (source, target, least distance, number of paths).
#[pyclass(module = "dsw")]
pub struct Counts {
    answer: Answer,
    /// A pair that was entered and whose count then failed. The next read counts it again.
    uncounted: Option<(Pair, Option<u64>)>,
    /// For the last row, the row of the table of pairs that it answers.
    #[pyo3(get)]
    pair: Option<u64>,
}

impl Counts {
    pub fn new(answer: Answer) -> Self {
        Self { answer, uncounted: None, pair: None }
    }
}

#[pymethods]
impl Counts {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, pyo3::types::PyTuple>>> {
        let (request, uncounted) = (&*self.answer.request, &mut self.uncounted);
        let next = |walks: &mut Walks| {
            if uncounted.is_none()
                && let Some(pair) = walks.next_pair()?
            {
                *uncounted =
                    Some((pair, if request.has_pair_list() { Some(walks.places()?[0]) } else { None }));
            }
            let count = uncounted.map(|(pair, _)| Count::of_pair(walks, pair, request)).transpose()?;
            Ok(uncounted.take().zip(count))
        };
        let Some(((pair, place), count)) = self.answer.read(py, |reader| reader.steer(next))? else {
            return request.watch.finish().map(|()| None);
        };
        self.pair = place;
        request.reached(pair.source, pair.target, place);
        let vertex = |id| request.store.object(py, Item::Vertex, id);
        let distance = request.unit.object(py, pair.distance)?;
        (vertex(pair.source)?, vertex(pair.target)?, distance, count.object(py)?).into_pyobject(py).map(Some)
    }
}
