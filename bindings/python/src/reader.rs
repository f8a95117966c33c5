//! A position in an answer. Every method here runs without the GIL.

use std::sync::Arc;

use dsw::{Error, Walks};
use pyo3::prelude::*;

use crate::errors::input_error;
use crate::path::Row;
use crate::request::{Request, Shape};
use crate::rows::{Filler, Tail};
use crate::watch::noting_exceptions;
use crate::workers::Workers;

enum State {
    /// The search starts at the first read, so an interrupted one can be taken up again.
    Unopened,
    Direct(Box<Walks>),
    Threaded(Workers),
}

pub struct Reader {
    request: Arc<Request>,
    shape: Shape,
    state: State,
    filler: Filler,
    /// What is left of the workers' last batch, or of one that an exception cut short.
    held: Option<Tail>,
    /// How many rows the workers have given.
    received: u64,
    /// How many rows have been read. New workers skip that many.
    passed: u64,
}

impl Reader {
    pub fn new(request: Arc<Request>, shape: Shape) -> Self {
        let filler = Filler::default();
        Self { request, shape, state: State::Unopened, filler, held: None, received: 0, passed: 0 }
    }

    /// A reader at the same position. Workers cannot be shared, so new ones catch up.
    pub fn fork(&self) -> PyResult<Self> {
        let mut fork = Self { passed: self.passed, ..Self::new(self.request.clone(), self.shape) };
        if let State::Direct(walks) = &self.state {
            fork.state = State::Direct(Box::new(walks.try_clone().map_err(|error| self.fail(error))?));
            fork.held.clone_from(&self.held);
        }
        Ok(fork)
    }

    fn fail(&self, error: Error) -> PyErr {
        self.request.store.exception(error)
    }

    fn uses_threads(&self) -> bool {
        !matches!(self.state, State::Direct(_))
            && self.request.threads > 1
            && self.request.scope.origins().len() > 1
    }

    /// Runs `job` on the enumerator, or else on a new one, which is kept if `keep` says so.
    fn with_walks<T>(&mut self, keep: bool, job: impl FnOnce(&mut Walks) -> Result<T, Error>) -> PyResult<T> {
        if let State::Direct(walks) = &mut self.state {
            return job(walks).map_err(|error| self.fail(error));
        }
        let mut walks = Box::new(self.request.open(self.shape).map_err(|error| self.fail(error))?);
        let outcome = job(&mut walks).map_err(|error| self.fail(error));
        if !self.uses_threads() || keep && (outcome.is_ok() || self.passed == 0) {
            (self.state, self.held) = (State::Direct(walks), None);
        }
        outcome
    }

    /// For a question about the whole answer, which does not move.
    pub fn total<T>(&mut self, job: impl FnOnce(&mut Walks) -> Result<T, Error>) -> PyResult<T> {
        let total = self.with_walks(false, job)?;
        self.request.watch.finish().map(|()| total)
    }

    /// For a move that workers cannot make. From there on, the answer is read on one thread.
    pub fn steer<T>(&mut self, job: impl FnOnce(&mut Walks) -> Result<T, Error>) -> PyResult<T> {
        self.with_walks(true, job).inspect(|_| self.held = None)
    }

    /// For a question about the last path, or the search so far.
    pub fn ask<T>(&mut self, job: impl FnOnce(&mut Walks) -> Result<T, Error>) -> PyResult<T> {
        if self.uses_threads() {
            return Err(input_error("this needs an answer that is read on one thread: pass threads=1"));
        }
        if self.held.is_some() {
            return Err(input_error("the last path is part of a batch that an exception cut short"));
        }
        self.with_walks(false, job)
    }

    /// Stops any workers until the next read.
    pub fn pause(&self) {
        if let State::Threaded(workers) = &self.state {
            workers.pause();
        }
    }

    fn take_held(&mut self) -> Option<Tail> {
        self.held.take().filter(|tail| tail.len() > 0)
    }

    /// The workers' rows from this position to the end of a batch.
    fn receive(&mut self) -> PyResult<Option<Tail>> {
        if matches!(self.state, State::Unopened) {
            self.state = State::Threaded(Workers::start(&self.request, self.shape)?);
        }
        let State::Threaded(workers) = &mut self.state else { unreachable!("the reader uses threads") };
        while let Some(rows) = workers.next()? {
            let start = (self.passed - self.received.min(self.passed)) as usize;
            self.received += rows.len as u64;
            if start < rows.len {
                return Ok(Some(Tail { rows, start }));
            }
        }
        Ok(None)
    }

    /// Reads a batch on this thread.
    ///
    /// After an error, the library gives the rows so far and keeps the error for its next call.
    /// Ctrl-C cannot wait for a call that may never come, so here the rows wait instead.
    fn fill(&mut self) -> PyResult<Option<Tail>> {
        let (shape, first_place) = (self.shape, self.request.has_pair_list().then_some(0));
        let (mut filler, mut cut_short) = (std::mem::take(&mut self.filler), None);
        let rows = self.with_walks(false, |walks| {
            match noting_exceptions(|| filler.next(walks, shape, first_place)) {
                (Ok(Some(rows)), true) => {
                    cut_short = Some(rows);
                    Err(filler.next(walks, shape, first_place).err().expect("the library kept the error"))
                }
                (outcome, _) => outcome,
            }
        });
        (self.filler, self.held) = (filler, cut_short.map(Tail::whole));
        Ok(rows?.map(Tail::whole))
    }

    /// Gives the first row of `tail`, and holds the rest.
    fn split(&mut self, Tail { rows, start }: Tail) -> Row {
        let row = rows.row(start);
        (self.held, self.passed) = (Some(Tail { rows, start: start + 1 }), self.passed + 1);
        row
    }

    pub fn next_row(&mut self) -> PyResult<Option<Row>> {
        let (shape, listed) = (self.shape, self.request.has_pair_list());
        let row = match self.take_held() {
            Some(tail) => Some(self.split(tail)),
            None if self.uses_threads() => self.receive()?.map(|tail| self.split(tail)),
            None => self.with_walks(false, |walks| Row::read(walks, shape, listed))?,
        };
        match &row {
            Some(row) => self.request.reached(row.source, row.target, row.place),
            None => self.request.watch.finish()?,
        }
        Ok(row)
    }

    pub fn next_batch(&mut self) -> PyResult<Option<Tail>> {
        let batch = match self.take_held() {
            Some(tail) => Some(tail),
            None if self.uses_threads() => self.receive()?,
            None => self.fill()?,
        };
        match &batch {
            Some(tail) => {
                let (source, target, place) = tail.rows.ends(tail.rows.len - 1);
                self.request.reached(source, target, place);
                self.passed += tail.len() as u64;
            }
            None => self.request.watch.finish()?,
        }
        Ok(batch)
    }
}
